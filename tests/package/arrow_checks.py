"""The Arrow stream against real consumers. `tools/check arrow` installs them and runs this."""
import gc
import os
import subprocess
import tempfile
import unittest
from datetime import datetime
from pathlib import Path

import duckdb
import polars
import pyarrow

import xylem

COLUMNS = {"word": "w", "n:integer": "@n", "x:number": "@x", "yes:boolean": "@yes", "day:date": "@day",
           "tags:list": "t"}
FULL = {"word": "검색 é", "n": -2**62, "x": 0.5, "yes": True, "day": datetime(1600, 1, 2, 2, 4, 5),
        "tags": ["a", "", "b"]}
EMPTY = dict.fromkeys(FULL) | {"tags": []}
PAIRS = 40_000  # more rows than one batch holds


class ArrowTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        pair = (f"<e n='{FULL['n']}' x='.5' yes='true' day='1600-01-02T03:04:05+01:00'>"
                "<w>검색 é</w><t>a</t><t/><t>b</t></e><e/>")
        (cls.folder / "in").mkdir()
        (cls.folder / "in" / os.fsdecode(b"caf\xe9.xml")).write_text(f"<r>{pair * PAIRS}</r>")
        for words in ["index", "index", "in"], ["pack", "index", "pack"]:
            subprocess.run([os.environ["XYLEM"], *words], cwd=cls.folder, check=True, capture_output=True)
        cls.index = xylem.open(cls.folder / "index")

    def table(self, **options):
        return self.index.query("//e", column=COLUMNS, **options)

    def test_pyarrow(self):
        table = pyarrow.table(self.table())
        table.validate(full=True)
        self.assertGreater(table.column("n").num_chunks, 1)
        self.assertEqual(table.to_pylist(), [FULL, EMPTY] * PAIRS)

    def test_polars(self):
        self.assertEqual(polars.DataFrame(self.table()).to_dicts(), [FULL, EMPTY] * PAIRS)

    def test_duckdb(self):
        rows = self.table()
        self.assertEqual(duckdb.sql("select *, count(*) from rows group by all order by n").fetchall(),
                         [(*FULL.values(), PAIRS), (*EMPTY.values(), PAIRS)])
        self.assertEqual(rows.warnings(), [])

    def test_pandas(self):
        frame = self.table(limit=2).to_pandas()
        self.assertEqual(frame.iloc[0].to_dict(), FULL)
        self.assertEqual(frame.iloc[1].isna().tolist(), [True] * 5 + [False])

    def test_no_rows_keep_their_types(self):
        self.assertEqual(pyarrow.table(self.table(limit=0)).schema, pyarrow.table(self.table(limit=1)).schema)

    def test_values_names_and_warnings(self):
        self.assertEqual(pyarrow.table(self.index.query("count(//e)")).to_pylist(), [{"value": 2 * PAIRS}])
        self.assertEqual(pyarrow.table(self.index.ask("ls"))["doc"].to_pylist(), ["caf\\xe9.xml"])
        wrong = self.index.query("//w", column="n:integer=.", limit=3)
        self.assertEqual(pyarrow.table(wrong)["n"].null_count, 3)
        self.assertIn("3 empty cells", wrong.warnings()[0])

    def test_a_failure_reaches_the_consumer(self):
        table = self.table()
        reader = pyarrow.RecordBatchReader.from_stream(table)
        table.cancel()
        self.assertRaisesRegex(OSError, "cancelled", reader.read_all)

    def test_a_stream_outlives_an_index_in_memory(self):
        packed = xylem.open_memory((self.folder / "pack").read_bytes())
        reader = pyarrow.RecordBatchReader.from_stream(packed.query("//w", fields="text"))
        del packed
        gc.collect()
        self.assertEqual(reader.read_all()["text"].to_pylist(), [FULL["word"]] * PAIRS)


unittest.main()
