"""What commands show on a terminal, and that a pipe gets none of it."""
import re
import shlex
import unicodedata

from session import Session

PAPERS = {
    "a.xml": "<paper year='2015'><title>문서 검색을 위한 색인과 그 구조에 대한 아주 긴 제목의 논문</title>"
             "<sec><title>방법</title><p>검색 " + "색인을 만든다 " * 12 + "</p></sec></paper>",
    "b.xml": "<paper year='987'><title>Cafe\u0301 plankton</title>"
             "<sec><title>Nets</title><p>We caught\n plankton.</p></sec></paper>",
}


def width(line):
    return sum(0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) == "W") for c in line)


class TerminalTest(Session):
    def setUp(self):
        super().setUp()
        for name, text in PAPERS.items():
            self.write(f"in/{name}", text)
        self.call("index", "ix", "in")
        self.call("columns", "ix", "--add", "year:integer=@year")

    def lines(self, *words, columns=0):
        return re.sub(r"\x1b\[[\d;]*[mK]", "", self.on_a_terminal(*words, columns=columns)).splitlines()

    def test_a_hit_has_its_title_columns_and_section(self):
        lines = self.lines("search", "ix", "caught", columns=60)
        self.assertRegex(lines[0], r"^ 1\. Cafe\u0301 plankton  \d\.\d\d$")
        self.assertEqual(lines[1:4], ["    987", "    b.xml  /paper[1]", "    Nets"])
        self.assertRegex(self.call("search", "ix", "caught", "--explain"),
                         r"^1\. b\.xml  /paper\[1\]  \d\.\d{4}\n    \S.*caught")

    def test_hits_fit_the_window_and_lose_no_word_of_the_snippet(self):
        snippet = self.rows("search", "ix", "만든다")[0]["snippet"]
        for columns in (30, 41, 80):
            lines = self.lines("search", "ix", "만든다", columns=columns)
            self.assertLessEqual(max(map(width, lines)), columns)
            self.assertEqual(" ".join(lines[4:]).split(), snippet.split())

    def test_columns_are_aligned_and_fit_the_window(self):
        words = ["query", "ix", "//p", "--fields", "title,year,text"]
        for columns in (40, 61):
            *table, remark = self.lines(*words, columns=columns)
            self.assertEqual(table[0].split(), ["title", "year", "text"])
            self.assertLessEqual(max(map(width, table)), columns)
            ends = {width(re.match(r".*(year|2015|987)", line)[0]) for line in table}
            self.assertEqual((len(table), len(ends)), (3, 1))
            self.assertIn("cut to fit", remark)
        self.assertEqual(self.call(*words).splitlines()[1],
                         "Cafe\u0301 plankton\t987\tWe caught\\n plankton.")

    def test_rows_after_those_that_set_the_widths(self):
        self.call("index", "many", "-", given="<r>" + "".join(f"<n>{n}</n>" for n in range(1100)) + "</r>")
        lines = self.lines("query", "many", "//n", "--column", "n:integer=.",
                           "--column", "word=concat('w', .)")
        self.assertEqual([line.split() for line in lines[1:]], [[str(n), f"w{n}"] for n in range(1100)])

    def test_get_shows_another_encoding_as_text(self):
        for label in ("EUC-KR", "UTF-16"):
            source = f"<?xml version='1.0' encoding='{label}'?><r><p>검색</p></r>"
            (self.work / "old.xml").write_bytes(source.encode(label))
            self.call("index", label, "old.xml")
            self.assertEqual(self.lines("get", label, "old.xml", "/1")[0], "<p>검색</p>")
            self.assertIn("<r><p>검색</p></r>", self.lines("get", label, "old.xml"))

    def test_index_suggests_three_commands_that_find_something(self):
        self.write("bare/map.xml", "<map><node lat='1'/><node lat='2'/></map>")
        for index, folder in [("my papers", "in"), ("map", "bare")]:
            lines = self.lines("index", index, folder)
            commands = [shlex.split(line) for line in lines[lines.index("Next, try:") + 1:]]
            self.assertEqual([words[2] for words in commands], [index] * 3)
            self.assertEqual(commands[2][1], "serve")
            for words in commands[:2]:
                self.assertTrue(self.call(*words[1:]), words)

    def test_help_starts_with_two_examples(self):
        for name in re.findall(r"^  (\w+)  ", self.call("--help"), re.M):
            self.assertRegex(self.call(name, "--help"),
                             rf"\A.+\n\nExamples:\n(  .*xylem {name}\b.*\n){{2}}\nUsage:")
