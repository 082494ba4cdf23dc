"""Queries as people type and save them, concordances, and word lists."""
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
        self.assertEqual(self.topics("q.tsv", 'a\twinter (in\nb\t5" orchard\n', "--plain"), ["a", "1", "b", "2"])
        self.assertRegex(self.call("search", "ix", "--queries", "q.tsv", status=2), r"(?s)q\.tsv:1: .*--plain")

    def test_topics_from_a_spreadsheet(self):
        self.assertEqual(self.topics("a.csv", 'Query ID,query\r\n"q1","bare,\nwinter"\r\nq2,"""bare winter"""\r\n,\r\n'),
                         ["q1", "2", "q2", "0"])
        self.assertEqual(self.topics("b.CSV", "\ufeffq1;winter, bare;\nq2;bloom;\n"), ["q1", "2", "q2", "1"])
        self.assertEqual(self.topics("c.csv", "query\nwinter\n"), ["2", "1"])
        for text, cause in ("q1,a\nq2,a,b\n", "d.csv:2: there are more"), ('q1,"a\n', "d.csv:1: this cell's quote"):
            self.write("d.csv", text)
            self.assertIn(cause, self.call("search", "ix", "--queries", "d.csv", status=2))
