"""History as the command shows it."""
import random
import re

from session import Session


class History(Session):
    def edition(self, text, *options, status=0):
        return self.call("index", "ix", "-", "--name", "d", *options, given=text, status=status)

    def shown(self):
        return re.sub("\x1b\\[[0-9;]*m|\r", "", self.on_a_terminal("diff", "ix", "d"))

    def test_every_writing_command_takes_a_date(self):
        self.edition("<r><p>one</p></r>", "--date", "1999-01-05")
        self.call("edit", "ix", "d", "set-text", "/r[1]/p[1]", "two", "--date", "2000-01-01")
        self.call("attach", "ix", "d", "/r[1]/p[1]", "-", "--name", "f", "--date", "2001-01-01")
        self.call("rm", "ix", "d", "--date", "2002-01-01")
        self.call("revert", "ix", "--to", "1999-12", "--date", "2003-01-01")
        self.assertIn("before", self.edition("<r/>", "--date", "2002-12-31", status=1))
        self.assertIn("ambiguous", self.edition("<r/>", "--date", "01/02/2020", status=2))
        self.assertEqual([row["time"][:4] for row in self.rows("log", "ix")],
                         ["1999", "2000", "2001", "2002", "2003"])
        self.assertEqual(self.call("get", "ix", "d", "/r[1]/p[1]", "--at", "2000-06-01"), "<p>two</p>")
        self.assertEqual(self.call("diff", "ix", "d", "1999-12", "2000-12"),
                         "content\t/1\t/r[1]/p[1]\tone\ttwo\n")

    def test_a_date_never_shows_what_came_later(self):
        self.edition("<r>old</r>", "--date", "2010-01-01")
        self.edition("<r>new</r>", "--date", "2020-01-01")
        self.call("index", "other", "-", "--name", "b", "--date", "2005-01-01", given="<b/>")
        self.call("merge", "both", "ix", "other")
        self.assertIn("merge", self.call("get", "both", "d", "--at", "2006-01-01", status=1))
        self.assertEqual(self.call("get", "both", "d", "--at", "2015-01-01"), "<r>old</r>")
        self.assertEqual(self.call("get", "both", "b", "--at", "2021-01-01"), "<b/>")

    def test_the_clock_does_not_date_a_commit_before_the_last(self):
        self.edition("<a/>", "--date", "2999-01-01")
        self.edition("<b/>")
        self.assertEqual([row["time"][:4] for row in self.rows("log", "ix")], ["2999", "2999"])

    def test_a_terminal_shows_changed_words_in_their_context(self):
        filler = "and so on " * 30
        for fee, end in (("ten crowns", "now"), ("five euros", "now\u009b")):
            self.edition(f"<r><p>{filler}the fee is {fee}, {filler}{end}</p></r>")
        self.assertRegex(self.shown(), r"/r\[1\]/p\[1\]  /1  content\n"
                                       r"    … [a-z ]{30,45} "
                                       r"\[-ten crowns-\]\{\+five euros\+\}, [a-z ]{30,45} …\n"
                                       r"    … [a-z ]+ \[-now-\]\{\+now\\xc2\\x9b\+\}\n$")

    def test_the_marks_lead_from_one_text_to_the_other(self):
        chance = random.Random(1)
        before = ["a"]
        self.edition("<r>a</r>")
        for length in range(2, 17):
            after = chance.choices("abc", k=length)
            self.edition(f"<r>{' '.join(after)}</r>")
            line = self.shown().splitlines()[-1]
            self.assertEqual(re.findall("[abc]", re.sub(r"\{.*?\}", "", line)), before)
            self.assertEqual(re.findall("[abc]", re.sub(r"\[.*?\]", "", line)), after)
            before = after

    def test_a_dry_run_counts_and_changes_nothing(self):
        for name in "ab":
            self.write(f"in/{name}.xml", "<r><p/><p/></r>")
        self.call("index", "ix", "in")
        before = self.files("ix")
        edit = ["edit", "ix", "*.xml", "rename", "//p", "q", "--glob", "--all"]
        self.assertEqual(self.call(*edit, "--dry-run"), "4\n")
        self.assertEqual(self.files("ix"), before)
        self.assertEqual(self.call(*edit), "a.xml\t/1\na.xml\t/2\nb.xml\t/1\nb.xml\t/2\n")
