"""`xylem index` on files as other programs write them: archives, histories and faulty XML."""
import io
import os
import re
import subprocess
import tarfile
import zipfile

from session import ENVIRONMENT, Session


class Unseekable(io.BytesIO):
    """A zip written to this has its sizes after each member's data."""

    def seek(self, *_: int) -> int:
        raise OSError


def zipped(members: dict[str | zipfile.ZipInfo, str | bytes], method: int = zipfile.ZIP_DEFLATED,
           comment: bytes = b"") -> bytes:
    out = Unseekable()
    with zipfile.ZipFile(out, "w", method) as archive:
        archive.comment = comment
        for name, content in members.items():
            archive.writestr(name, content)
    return out.getvalue()


def history(*objects: str) -> str:
    """`7a` is a state of node 7, and `7-` its deletion."""
    nodes = (f"<node id='{key}' visible='false'/>" if state == "-" else
             f"<node id='{key}'><tag v='{state}'/></node>" for key, state in objects)
    return f"<osm>{''.join(nodes)}</osm>"


class Inputs(Session):
    def index(self, *words: str, given: bytes = b"", status: int = 0) -> str:
        """What the run says."""
        done = subprocess.run(["xylem", "index", *words], cwd=self.work, env=ENVIRONMENT, input=given,
                              capture_output=True)
        self.assertEqual(done.returncode, status, done.stderr)
        return done.stderr.decode()

    def put(self, name: str, content: bytes) -> str:
        (self.work / name).parent.mkdir(exist_ok=True)
        (self.work / name).write_bytes(content)
        return name

    def names(self, index: str) -> list[str]:
        return self.call("ls", index).splitlines()

    def states(self, name: str) -> str:
        versions = {row["version"] for row in self.rows("log", "ix", name)}
        return "".join(self.call("get", "ix", name, "--version", str(n)).split("'")[3]
                       for n in sorted(versions))

    def test_zips_from_a_file_and_from_a_pipe(self) -> None:
        link = zipfile.ZipInfo("link.xml")
        link.create_system, link.external_attr = 3, 0o120777 << 16
        text = "<d>" + "sap rises " * 9999 + "</d>"
        members: dict[str | zipfile.ZipInfo, str | bytes] = {
            "inner.zip": zipped({"b.xml": "<b/>"}), link: "a.xml", "a.xml": text, "mXller.xml": "<m/>"}
        for method in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA):
            archive = zipped(members, method, b"c" * 30000).replace(b"mXller", "müller".encode("cp437"))
            for source in (self.put("all.zip", archive), "-"):
                with self.subTest(method=method, source=source):
                    self.index(index := f"ix{method}{source}", source, given=archive)
                    self.assertEqual(self.names(index), ["a.xml", "müller.xml"])
                    self.assertEqual(self.call("get", index, "a.xml"), text)
        self.assertIn("--limit-dictionary",
                      self.index("ix", "all.zip", "--limit-dictionary", "64K", status=1))

    def test_names_in_the_code_page_of_the_content(self) -> None:
        self.put("k.zip", zipped({"XXXX.xml": "<d/>"}).replace(b"XXXX", "검색".encode("cp949")))
        self.index("ix", "k.zip", "--encoding", "euc-kr")
        self.assertEqual(self.names("ix"), ["검색.xml"])

    def test_names_in_utf8_need_no_locale(self) -> None:
        self.put("k.zip", zipped({"검색.xml": "<d/>", "색인\\나무.xml": "<d/>"}))
        with tarfile.open(self.work / "k.tar", "w", format=tarfile.PAX_FORMAT) as archive:
            archive.add(self.work / self.put("물관.xml", b"<d/>"), "물관.xml")
        subprocess.run(["xylem", "index", "ix", "k.zip", "k.tar", "-q"], cwd=self.work, check=True,
                       env={**ENVIRONMENT, "LOCPATH": str(self.work), "LC_ALL": "C"})
        self.assertEqual(self.names("ix"), ["검색.xml", "물관.xml", "색인/나무.xml"])

    def test_hard_links_are_read_and_symbolic_ones_passed_over(self) -> None:
        self.write("in/a.xml", "<a/>")
        os.link(self.work / "in/a.xml", self.work / "in/hard.xml")
        (self.work / "in/soft.xml").symlink_to("a.xml")
        with tarfile.open(self.work / "all.tar.bz2", "w:bz2") as archive:
            archive.add(self.work / "in", "in")
        self.assertIn("1 file passed over", self.index("ix", "all.tar.bz2"))
        self.assertEqual(self.names("ix"), ["in/a.xml", "in/hard.xml"])

    def test_equal_member_names_are_parted_by_their_archives_for_good(self) -> None:
        def document(name: str) -> str:
            return self.put(name, zipped({"word/document.xml": f"<d>{name}</d>"}))

        self.index("one", document("in/a.docx"))
        self.assertEqual(self.names("one"), ["word/document.xml"])
        self.assertIn("--archive-names", self.index("one", "in/a.docx", document("in/b.docx"), status=1))
        self.assertIn("archive/member", self.index("ix", "in", "--include", "*.docx"))
        self.index("ix", document("c.docx"))
        self.assertEqual(self.names("ix"), [f"{name}.docx/word/document.xml" for name in "abc"])
        self.index("asked", "c.docx", "--archive-names")
        self.assertEqual(self.names("asked"), ["c.docx/word/document.xml"])

    def test_a_member_that_replaces_that_of_another_package_is_told(self) -> None:
        for name, text, is_told in ("a", "one", False), ("a", "two", False), ("b", "three", True):
            package = self.put(f"{name}.docx", zipped({"word/document.xml": f"<d>{text}</d>"}))
            self.assertEqual("--archive-names" in self.index("ix", package), is_told)

    def test_the_rows_of_two_sites_do_not_replace_one_another(self) -> None:
        sites = [self.put(f"{site}.zip", zipped({"Posts.xml": "<posts><row Id='1'/></posts>"}))
                 for site in "ab"]
        self.index("ix", *sites, "--preset", "stackexchange")
        self.assertEqual(self.names("ix"), ["a.zip/Posts.xml/1", "b.zip/Posts.xml/1"])

    def test_repeats_become_versions_once(self) -> None:
        first = ["1a", "1b", "1b", "1a", "2x", "2-", "3p", "3-", "3q", "4k"]
        self.write("h.osm", history(*first))
        self.assertIn("--keep-repeats", self.index("last", "h.osm", "--preset", "osm"))
        self.index("ix", "h.osm", "--preset", "osm", "--keep-repeats")
        self.assertEqual([self.states(f"node/{n}") for n in range(1, 5)], ["aba", "x", "pq", "k"])
        self.assertEqual(self.names("ix"), self.names("last"))
        self.assertEqual(len(self.rows("log", "ix")), 4)

        self.assertIn("nothing more to commit", self.index("ix", "h.osm", "--keep-repeats"))
        self.write("h.osm", history(*first, "1c", "2y", "4l", "1d"))
        self.index("ix", "h.osm", "--keep-repeats")
        self.assertEqual([self.states(f"node/{n}") for n in range(1, 5)], ["abacd", "xy", "pq", "kl"])
        self.call("verify", "ix")

    def test_a_history_in_several_files_is_stored_once(self) -> None:
        self.write("1.osm", history("1a", "1b"))
        self.write("2.osm", history("1c", "1d"))
        for name in "1221":
            self.index("ix", f"{name}.osm", "--preset", "osm", "--keep-repeats")
        self.assertEqual(self.states("node/1"), "abcd")

        self.call("edit", "ix", "node/1", "replace", "/1", "<tag v='X'/>")
        for states in "abcd", "abcd", "abcde":
            self.write("all.osm", history(*("1" + state for state in states)))
            self.index("ix", "all.osm", "--keep-repeats")
        self.assertEqual(self.states("node/1"), "abcdXde")

    def test_a_run_names_its_last_commit_though_nothing_was_left_for_the_end(self) -> None:
        self.write("h.osm", history("1a", "1b", "1c", "1c"))
        self.assertIn("; commit 3", self.index("ix", "h.osm", "--preset", "osm", "--keep-repeats"))

    def test_a_change_file_needs_a_configuration_that_deletes(self) -> None:
        self.write("day.osc", "<osmChange><delete><node id='1'/></delete></osmChange>")
        self.assertIn("no `delete`", self.index("ix", "day.osc", "--record", "node", "--key", "@id"))

    def test_a_repaired_document_can_be_edited_and_copied(self) -> None:
        source = "<all><m t='a&#x0E;b & c'/><n>fish & chips\x0b</n></all>"
        self.write("d.xml", source)
        self.assertIn("4 repairs", self.index("ix", "d.xml", "--repair"))
        self.assertEqual(self.call("get", "ix", "d.xml"), source)
        self.assertIn("1 unchanged", self.index("ix", "d.xml", "--repair"))
        self.call("edit", "ix", "d.xml", "rename", "/", "every")
        self.call("edit", "ix", "d.xml", "set-attr", "/1", "k", "v")
        self.assertNotIn("--repair", self.call("edit", "ix", "d.xml", "append", "/", "a & b", status=1))
        self.call("rebuild", "ix", "copy")
        self.assertEqual(self.rows("query", "copy", "concat(/every/m[@k]/@t, '|', //n)"),
                         [{"value": "a\ufffdb & c|fish & chips\ufffd"}])

    def test_a_missing_dtd_is_told_once_and_only_where_it_matters(self) -> None:
        for name in "abc":
            self.write(f"in/{name}.xml", f"<!DOCTYPE article SYSTEM '{name}.dtd'><article/>")
        self.assertEqual(self.index("plain", "in").count("the DTD is incomplete"), 1)
        self.assertNotIn("DTD", self.index("jats", "in", "--preset", "jats"))
        self.assertEqual(self.index("quiet", "in", "-q"), "")

    def test_the_hint_for_a_dump_is_a_command_that_works(self) -> None:
        self.write("it's a.osm", history("1a", "2b"))
        command = re.findall(r"`(xylem index .*)`", self.index("ix/", "it's a.osm"))[0]
        subprocess.run(command, shell=True, cwd=self.work, env=ENVIRONMENT, check=True, capture_output=True)
        self.assertEqual(self.names("osm-ix"), ["node/1", "node/2"])
        refusal = self.index("ix", "it's a.osm", "--preset", "osm", status=2)
        self.assertIn("xylem index NEW INPUT --preset osm", refusal)
        self.assertNotIn("rebuild", refusal)

    def test_an_index_under_a_folder_that_cannot_be_read(self) -> None:
        self.write("box/d.xml", "<d/>")
        (self.work / "box").chmod(0o333)
        self.addCleanup((self.work / "box").chmod, 0o700)
        # Root reads any folder, unless it gives up the right to.
        plain_user = ["setpriv", "--bounding-set=-dac_override,-dac_read_search"] if os.geteuid() == 0 else []
        listing = subprocess.run([*plain_user, "ls", self.work / "box"], capture_output=True)
        self.assertNotEqual(listing.returncode, 0)
        subprocess.run([*plain_user, "xylem", "index", "-q", "box/ix", "box/d.xml"], cwd=self.work,
                       env=ENVIRONMENT, check=True)
        self.assertEqual(self.names("box/ix"), ["d.xml"])
