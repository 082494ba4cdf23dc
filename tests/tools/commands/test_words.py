"""Queries as people type and save them, concordances, and word lists."""
import re
import subprocess

from session import ENVIRONMENT, Session


class Words(Session):
    def setUp(self):
        super().setUp()
        self.write("in/a.xml", "<d n='x'><year>1993</year><p>The winter orchard, in bloom.</p></d>")
        self.write("in/b.xml", "<d><year>2001</year><p>東京 orchards\n   stand bare</p></d>")
        self.call("index", "ix", "in", "--language", "english")

    def said(self, *words):
        return subprocess.run(["xylem", *words], cwd=self.work, env=ENVIRONMENT, text=True, check=True,
                              capture_output=True).stderr

    def topics(self, name, text, *options):
        self.write(name, text)
        return self.call("search", "ix", "--queries", name, "--count", *options).split()

    def test_no_stem(self):
        self.assertEqual(self.call("search", "ix", "orchards", "--count"), "2\n")
        self.assertEqual(self.call("search", "ix", "orchards", "--count", "--no-stem"), "1\n")

    def test_a_field_that_is_none_gets_a_hint(self):
        self.assertIn("the nearest is 'year'", self.said("search", "ix", "yaer:1993"))
        self.assertIn("text_attributes", self.said("search", "ix", "n:x"))
        self.assertEqual(self.said("search", "ix", "year:1993 http://winter"), "")

    def test_topics_with_stray_punctuation(self):
        self.assertEqual(self.topics("q.tsv", 'a\twinter (in\nb\t5" orchard\n', "--plain"),
                         ["a", "1", "b", "2"])
        self.assertRegex(self.call("search", "ix", "--queries", "q.tsv", status=2),
                         r"(?s)q\.tsv:1: .*--plain")

    def test_topics_from_a_spreadsheet(self):
        quoted = 'Query ID,query\r\n"q1","bare,\nwinter"\r\nq2,"""bare winter"""\r\n,\r\n'
        self.assertEqual(self.topics("a.csv", quoted), ["q1", "2", "q2", "0"])
        self.assertEqual(self.topics("b.CSV", "\ufeffq1;winter, bare;\nq2;bloom;\n"), ["q1", "2", "q2", "1"])
        self.assertEqual(self.topics("c.csv", "query\nwinter\n"), ["2", "1"])
        for text, cause in ("q1,a\nq2,a,b\n", "2: there are more"), ('q1,"a\n', "1: this cell's quote"):
            self.write("d.csv", text)
            self.assertIn("d.csv:" + cause, self.call("search", "ix", "--queries", "d.csv", status=2))

    def test_a_search_that_finds_nothing_offers_words(self):
        shown = self.on_a_terminal("search", "ix", "wintre")
        self.assertIn("nothing matches", shown)
        self.assertIn("no document has the word 'wintre'; the nearest is 'winter'", shown)
        self.assertEqual(self.said("search", "ix", "wintre bloom"), "")

    def test_a_concordance_is_aligned_in_any_script(self):
        lines = re.sub("\x1b.*?m", "", self.on_a_terminal("kwic", "ix", "orchard")).splitlines()
        self.assertEqual(lines[0].index("orchard"), lines[1].index("orchards") + len("東京"))
        self.assertTrue(lines[0].endswith("1993 The winter  orchard  , in bloom."), lines[0])

    def test_kwic_and_words_in_a_pipe(self):
        self.assertEqual(self.rows("kwic", "ix", "orchards", "--no-stem", "--context", "2"),
                         [dict(doc="b.xml", label="/2", path="/d[1]/p[1]", left="東京", match="orchards",
                               right="stand bare")])
        self.assertEqual(self.call("kwic", "ix", "the orchard", "--count"), "3\n")
        self.assertEqual(self.rows("words", "ix", "--prefix", "Th"), [dict(word="The", count=1, documents=1)])
        self.assertIn("0 to 1000", self.call("kwic", "ix", "the", "--context", "1001", status=2))
        self.assertIn("1 to 100", self.call("words", "ix", "--near", "the", "--window", "101", status=2))

    def test_a_word_without_accents_finds_its_other_forms(self):
        for language, text, queries in (("spanish", "Las informaciones que comían", ("informacion", "comia")),
                                        ("portuguese", "As informações", ("informacao",))):
            self.write("d.xml", f"<d>{text}</d>")
            self.call("index", language, "d.xml", "--language", language)
            for query in queries:
                self.assertEqual(self.call("search", language, query, "--count"), "1\n", query)

    def test_running_text_gets_no_blanks(self):
        self.write("d.xml", "<d><p>Hello <b>wor</b>ld and CO<sub>2</sub> rise<br/>fast</p><p>Next</p></d>")
        self.call("index", "plain", "d.xml")
        self.assertEqual(self.rows("kwic", "plain", "and", "--fields", "left,right"),
                         [dict(left="Hello world", right="CO2 rise fast Next")])
        self.assertEqual(self.rows("kwic", "plain", "ld", "--context", "1", "--fields", "left,match,right"),
                         [dict(left="wor", match="ld", right="and")])
        self.assertEqual(self.rows("search", "plain", "ld")[0]["snippet"],
                         "Hello world and CO2 rise fast Next")
        near = self.rows("words", "plain", "--near", "and", "--window", "2")
        self.assertEqual({row["word"] for row in near}, {"wor", "ld", "CO", "2"})

    def test_eq_takes_one_node_with_any_plan(self):
        self.write("d.xml", "<d><a><n>Wang</n><n>Li</n></a><b><n>Wang</n></b></d>")
        self.call("index", "names", "d.xml")
        self.assertIn("XPTY0004", self.call("query", "names", "count(//a[n eq 'Wang'])", status=2))
        self.assertEqual(self.call("query", "names", "count(//b[n eq 'Wang'])"), "1\n")
