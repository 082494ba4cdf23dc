"""What a notebook does: xylem.build, and results as HTML. It runs against an installed Python package."""
import contextlib
import io
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

import xylem


class NotebookTest(unittest.TestCase):
    def setUp(self):
        self.enterContext(contextlib.chdir(self.enterContext(tempfile.TemporaryDirectory())))
        self.said = self.enterContext(contextlib.redirect_stderr(io.StringIO()))
        Path("-dump.xml").write_text("<set><a id='1'>sap</a><b id='2'>bark & sap</b><c id='3'/></set>")

    def test_options_are_the_commands(self):
        index = xylem.build("ix", "-dump.xml", record=["a", "b"], key="@id", repair=True, strict=False,
                            preset=None, message="", threads=1)
        self.assertEqual(sorted(hit.doc for hit in index.search("sap")), ["1", "2"])
        self.assertRegex(self.said.getvalue(), r"(?s)100%.*2 documents added")

    def test_a_function_gets_the_progress_and_can_stop_the_run(self):
        calls = []
        xylem.build(Path("ix"), [Path("-dump.xml")], repair=True, progress=lambda *read: calls.append(read))
        self.assertEqual(calls[-1], (Path("-dump.xml").stat().st_size,) * 2)
        self.assertEqual(self.said.getvalue(), "")

        Path("large.xml").write_text("<d>" + "<p>sap rises</p>" * 2_000_000 + "</d>")
        with self.assertRaises(ZeroDivisionError):
            xylem.build("ix", "large.xml", progress=lambda done, total: done / 0)
        self.assertEqual(list(xylem.open("ix").documents()), ["-dump.xml"])

    def test_results_show_as_a_table_of_text(self):
        text = "é <script>sap</script> & $1"
        Path("<i>.xml").write_text("<d>" + f"<p><![CDATA[{text}]]></p>" * 30 + "</d>")
        index = xylem.build("ix", "<i>.xml")
        for result, shown, marked in ((index.query("//p"), 20, []),
                                      (index.search("sap", in_="//p", limit=2), 2, ["sap"])):
            page = ElementTree.fromstring(f"<div>{result._repr_html_()}</div>")
            rows = [["".join(cell.itertext()) for cell in row] for row in page.iter("tr")]
            self.assertEqual((rows[0], len(rows) - 1), (list(next(result)._fields), shown))
            self.assertEqual((rows[1][0], rows[1][1], rows[1][-1]), ("<i>.xml", "/1", text))
            self.assertEqual([mark.text for mark in page.iter("mark")], marked * shown)

    def test_errors(self):
        with self.assertRaisesRegex(xylem.Error, r"^-dump\.xml:1:\d+: .*--repair"):
            xylem.build("ix", "-dump.xml")
        with self.assertRaisesRegex(xylem.UsageError, "--no-such-option"):
            xylem.build("ix", "-dump.xml", no_such_option=1)
        self.assertFalse(Path("ix").exists())


if __name__ == "__main__":
    unittest.main()
