"""An update removes only what is gone, and says what it takes away."""
import gzip
import shutil
import subprocess
import tarfile

from session import ENVIRONMENT, ROOT, Session


def dump(*keys: int) -> str:
    return "<set>" + "".join(f"<r k='{key}'/>" for key in keys) + "</set>"


class Updates(Session):
    def names(self, index: str = "ix") -> list[str]:
        return self.call("ls", index).split()

    def told(self, *words: str) -> str:
        return subprocess.run(["xylem", *words], cwd=self.work, env=ENVIRONMENT, text=True,
                              capture_output=True, check=True).stderr

    def test_a_given_name_is_no_part_of_another_file(self) -> None:
        for name in ("issue#1", "issue#2", "issue#3", "issue#1", "issue"):
            self.call("index", "first", "-", "--name", name, given="<i/>")
        self.call("rebuild", "first", "ix")
        self.call("index", "ix", "-", "--name", "issue", given="<i>new</i>")
        self.assertEqual(self.names(), ["issue", "issue#1", "issue#2", "issue#3"])
        two = "<?xml version='1.0'?><r/>" * 2
        self.assertIn("issue#1", self.call("index", "ix", "-", "--name", "issue", given=two, status=1))

    def test_version_1_did_not_mark_given_names_and_they_stay_too(self) -> None:
        # Each has two documents. Those of `issue` and `note` were files; `both` was one file.
        shutil.copytree(ROOT / "tests/format_samples/v1_numbered_names", self.work / "old")
        self.call("rebuild", "old", "new")
        for name in "issue", "note", "note#1", "note#2", "both":
            self.write(name, "<i/>")
        for index in "old", "new":
            self.call("index", index, "issue", "note", "both")
            self.assertEqual(sorted(self.names(index)),
                             ["both", "issue", "issue#1", "issue#2", "note", "note#1", "note#2"])

    def test_skip_bad_spares_only_the_file_that_is_bad(self) -> None:
        for name in "ab":
            self.write(f"in/{name}.xml", dump(1, 2, 3))
        self.call("index", "ix", "in", "--record", "r")
        self.write("in/a.xml", "<set><r k='1'/><r k=2/></set>")
        self.write("in/b.xml", dump(1))
        self.call("index", "ix", "in", "--skip-bad")
        self.assertEqual(self.names(), ["a.xml#1", "a.xml#2", "a.xml#3", "b.xml#1"])

    def test_sync_keeps_the_records_of_what_it_passes_over(self) -> None:
        self.write("in/a.xml", dump(1, 2))
        (self.work / "in/B.DAT.GZ").write_bytes(gzip.compress(dump(3).encode()))
        self.write("c.dat", dump(4))
        self.write("d.xml", dump(5))
        with tarfile.open(self.work / "in/t.tar", "w") as archive:
            archive.add(self.work / "c.dat", "c.dat")
            archive.add(self.work / "d.xml", "d.xml")
        self.call("index", "ix", "in", "--record", "r", "--key", "@k", "--include", "*")
        self.write("in/a.xml~", dump(1, 2))
        self.write("in/README", "no XML")
        self.write("in/a.xml", dump(1))
        self.assertIn("B.DAT", self.told("index", "ix", "in", "--sync"))
        self.assertEqual(self.names(), ["1", "3", "4", "5"])
        self.call("index", "ix", "in", "--sync", "--include", "*.xml", "--include", "*.tar")
        self.assertEqual(self.names(), ["1", "3", "4", "5"])

    def test_sync_keeps_the_records_of_a_failed_download(self) -> None:
        self.write("in/a.xml", dump(1, 2))
        self.write("in/b.xml", dump(3))
        self.write("in/contents.xml", "<parts><part>a</part></parts>")
        self.call("index", "ix", "in", "--record", "r", "--key", "@k")
        self.write("in/b.xml", "<html><body>Service unavailable</body></html>")
        for _ in range(2):
            self.assertRegex(self.told("index", "ix", "in", "--sync"), r"--sync keeps .* b\.xml")
            self.assertEqual(self.names(), ["1", "2", "3"])
        self.write("in/b.xml", dump())
        self.call("index", "ix", "in", "--sync")
        self.assertEqual(self.names(), ["1", "2"])

    def test_sync_names_removals_and_replaced_edits(self) -> None:
        for name in "abc":
            self.write(f"in/{name}.xml", "<r>old</r>")
        self.call("index", "ix", "in")
        self.call("edit", "ix", "a.xml", "set-text", "/", "corrected")
        self.call("compact", "ix", "--drop-before", "2")
        (self.work / "in/b.xml").unlink()
        self.write("in/c.xml", "<r>new</r>")
        before = self.files("ix")
        self.assertEqual(self.told("index", "ix", "in", "--sync", "--dry-run"),
                         "would remove b.xml\nwould replace the edits to a.xml\n")
        self.assertEqual(self.files("ix"), before)
        self.assertIn("removed b.xml\nreplaced the edits to a.xml\nThe",
                      self.told("index", "ix", "in", "--sync"))
        self.write("in/a.xml", "<r>new</r>")
        self.assertNotIn("edits", self.told("index", "ix", "in", "--sync"))

    def test_the_places_of_dtds_are_remembered(self) -> None:
        self.write("dtds/r.dtd", "<!ENTITY tree 'oak'>")
        self.write("dtds/catalog.xml", "<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>"
                                       "<system systemId='r.dtd' uri='r.dtd'/></catalog>")
        document = "<!DOCTYPE r SYSTEM 'r.dtd'><r>&tree;</r>"
        self.write("in/a.xml", document)
        self.write("more/b.xml", document)
        for index, option, place in (("x", "--dtd-dir", "dtds"), ("y", "--catalog", "dtds/catalog.xml")):
            self.call("index", "first-" + index, "in", option, place)
            self.call("rebuild", "first-" + index, index)
            self.call("index", index, "in", "more")
            self.assertEqual(self.call("search", index, "oak", "--count"), "2\n")
        (self.work / "dtds").rename(self.work / "moved")
        self.assertIn("is gone", self.told("index", "x", "in"))
        self.assertEqual(len(self.rows("log", "x", "a.xml")), 1)
        self.call("pack", "x", "packed")
        self.assertNotIn(b"dtds", (self.work / "packed").read_bytes())

    def test_a_run_that_found_nothing_changes_nothing(self) -> None:
        for text in ("<a>1</a>", "<a>2</a>"):
            self.call("index", "ix", "-", "--record", "typo", given=text)
            self.call("index", "ix", "-", given=text)
            self.assertEqual(self.call("get", "ix", "stdin"), text)

    def test_a_run_of_only_bad_documents_fails(self) -> None:
        self.write("bad.xml", "<r>")
        self.assertRegex(self.call("index", "ix", "bad.xml", "--skip-bad", status=1),
                         r"(?s)bad\.xml:1.*every")
        self.assertFalse((self.work / "ix").exists())

    def test_export_writes_no_document_over_another(self) -> None:
        for index in ("x", "y"):
            self.call("index", index, "-", "--name", "../a", given=f"<{index}/>")
        self.assertIn("../a", self.call("export", "x", "out", "--with", "y", status=1))
        self.assertFalse((self.work / "out").exists())
        self.call("export", "x", "out")
        [flat_name] = self.files("out")
        self.call("index", "x", "-", "--name", flat_name, given="<z/>")
        self.call("export", "x", "out")
        self.assertEqual(sorted(self.files("out").values()), [b"<x/>", b"<z/>"])
