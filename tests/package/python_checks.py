"""Runs in a folder with the examples' index, against an installed Python package."""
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

    def test_rows_outlive_their_index_and_its_memory(self):
        with xylem.open_memory(Path("plays.xpack").read_bytes()) as plays:
            rows = plays.query("//line")
        self.assertRaises(xylem.UsageError, plays.query, "//line")
        self.assertEqual(next(rows).text, "Look, it comes")
        self.assertEqual(rows.count(), 1)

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
