"""Runs in a folder with the examples' index, against an installed Python package."""
import datetime
import threading
import unittest
from pathlib import Path

import xylem


class PythonTest(unittest.TestCase):
    def test_rows_values_and_nodes(self):
        plays = xylem.open(Path("plays.xylem"))
        self.assertEqual(list(plays.query("//line[$n][$yes]/@by", {"n": 2, "yes": True}, doc=["ham*"])),
                         [("hamlet.xml", "/2", "/play[1]/line[2]/@by", "attribute", "Hamlet")])
        self.assertEqual(next(plays.query("count(//line)")), xylem.Value(2))
        self.assertEqual([plays.at(1).count_hits("ghost"), plays.count_hits("ghost")], [0, 1])
        self.assertEqual(plays.get("hamlet.xml", "/2", version=1).source(), b"<line by='Hamlet'/>")
        self.assertEqual([line.attributes() for line in next(plays.nodes("//line")).parent().children()],
                         [{"by": "Horatio"}, {"by": "Hamlet"}])
        self.assertEqual(list(plays.documents()), ["hamlet.xml"])
        self.assertEqual([row.match.lower() for row in plays.kwic("ghost")], ["ghost"])
        self.assertEqual([row.documents for row in plays.words(prefix="ghos")], [1])

    def test_rows_outlive_their_index_and_its_memory(self):
        with xylem.open_memory(Path("plays.xpack").read_bytes()) as plays:
            rows = plays.query("//line")
        self.assertRaises(xylem.UsageError, plays.query, "//line")
        self.assertEqual(next(rows).text, "Look, it comes")
        self.assertEqual(rows.count(), 1)

    def test_tables(self):
        plays = xylem.open("plays.xylem")
        columns = {"by": "@by", "n:integer": "string-length()", "who's:list": "../line/@by",
                   "day:date": "'1600-01-02'"}
        table = plays.query("//line", column=columns, sort="n:desc", limit=1)
        self.assertEqual(table.fields[1:3], [("n", "integer"), ("who's", "list")])
        self.assertEqual(list(table), [("Hamlet", 16, ["Horatio", "Hamlet"], "1600-01-02")])
        self.assertEqual(table.total(), 2)
        frame = table.to_pandas()
        self.assertEqual((list(frame["who's"]), str(frame.n.dtype), frame.day[0].year),
                         ([["Horatio", "Hamlet"]], "Int64", 1600))
        self.assertEqual(list(plays.search("ghost", in_="//line", group_by="@by")), [("Hamlet", 1)])
        self.assertEqual([row.version for row in plays.ask("log", "hamlet.xml")], [1, 2])
        with self.assertWarnsRegex(xylem.CellWarning, "Horatio"):
            self.assertEqual([row.n for row in plays.query("//line", column="n:integer=@by")], [None, None])

    def test_hits_and_relative_queries(self):
        plays = xylem.open("plays.xylem")
        hit = next(plays.search("ghost"))
        self.assertEqual((len(hit), hit.passage), (6, "/2"))
        self.assertEqual([hit.snippet[begin:end] for begin, end in hit.matches], ["ghost"])
        line = plays.get(hit.doc, hit.passage)
        self.assertEqual([line.query("count(../*) + $n", {"n": 1}), line.query("@by")[0].text()],
                         [[3], "Hamlet"])
        self.assertEqual(line.parent().plain_text(), "Look, it comes Alas, poor ghost")

    def test_history(self):
        plays = xylem.open("plays.xylem")
        self.assertEqual([row.commit for row in plays.log("hamlet.xml")], [1, 2])
        self.assertEqual([(row.commit, row.after) for row in plays.log(search="ghost")], [(2, 1)])
        self.assertEqual([row.after for row in plays.diff("hamlet.xml")], ["Alas, poor ghost"])
        self.assertEqual([row.commit for row in plays.blame("hamlet.xml")], [1, 1, 2])
        self.assertEqual(plays.at(datetime.datetime.now(datetime.timezone.utc)).commit(), 2)
        self.assertRaises(xylem.NotFoundError, plays.at, datetime.date(1600, 1, 1))
        self.assertEqual(list(plays.attachments("hamlet.xml")), [])
        self.assertRaises(xylem.NotFoundError, plays.attachment, "hamlet.xml", "skull.png")

    def test_errors(self):
        plays = xylem.open("plays.xpack")
        self.assertRaises(xylem.NotAnIndexError, xylem.open, __file__)
        self.assertRaises(xylem.DamagedError, xylem.open_memory, Path("plays.xpack").read_bytes()[:-9])
        self.assertRaises(xylem.QuerySyntaxError, plays.query, "//[")
        self.assertRaises(xylem.NotFoundError, plays.get, "lear.xml")
        self.assertRaises(xylem.UsageError, plays.get, "hamlet.xml\0x")
        self.assertRaises(xylem.UsageError, plays.search, "ghost", limit=-1)

    def test_another_thread_runs_while_a_query_does(self):
        for_ages = "//line" + "[count(../line" * 26 + ") > 1]" * 26
        rows = xylem.open("plays.xpack").query(for_ages)
        threading.Timer(0.05, rows.cancel).start()
        self.assertRaises(xylem.CancelledError, list, rows)


unittest.main()
