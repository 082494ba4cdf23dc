"""The xylem command as a user runs it."""
import random
import re
from xml.etree.ElementTree import canonicalize

from session import Session


class Commands(Session):
    def test_extract_gives_the_structure_model(self):
        self.call("index", "ix", "-", given="<paper><head><title/><author a='1'/><author/></head></paper>")
        fields = "label,ssord,oetid,etid,etid_path,solst,ccount,start"
        self.assertEqual([list(row.values()) for row in self.rows("extract", "ix", "--fields", fields)],
                         [["/", "/", "11", "00", "/", ["/"], 1, 0],
                          ["/1", "/1", "1111", "0001", "/1", ["/1"], 3, 7],
                          ["/1/1", "/1/1", "111111", "000102", "/1/1", ["/1/1"], 0, 13],
                          ["/1/2", "/1/1", "111121", "000103", "/1/2", ["/1/2", "/1/3"], 0, 21],
                          ["/1/3", "/1/2", "111132", "000103", "/1/2", [], 0, 36]])
        self.assertEqual(self.rows("extract", "ix", "--attributes")[3]["attributes"], {"a": "1"})
        self.assertEqual(self.call("get", "ix", "stdin", "--oetid", "111121"), "<author a='1'/>")

    def test_shuffled_fragments_give_the_document_back(self):
        xml = "<!--top--><r xmlns='urn:r' xmlns:m='urn:m'>a<m:b k='&lt;'>b<?p d?></m:b><c>&amp;</c>d</r>"
        self.call("index", "ix", "-", given=xml)
        lines = self.call("extract", "ix", "stdin", "--fragments").splitlines(keepends=True)
        random.Random(1).shuffle(lines)
        self.assertEqual(canonicalize(self.call("assemble", "-", given="".join(lines)), with_comments=True),
                         canonicalize(xml, with_comments=True))

    def test_a_schema_fixes_ids_and_types(self):
        self.write("s.xsd", """<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="r">
            <complexType><sequence><element name="a" type="string"/><element name="n" type="integer"/>
            </sequence></complexType></element></schema>""")
        self.call("index", "ix", "-", "--schema", "s.xsd", given="<r><n>7</n></r>")
        self.call("edit", "ix", "stdin", "append", "/", "<a/>")
        fields = ("--fields", "path,etid,etid_path,type")
        self.assertCountEqual(self.rows("paths", "ix", *fields), self.rows("schema", "s.xsd", *fields))
        self.call("index", "late", "-", given="<r><n>7</n><a/></r>")
        self.assertIn("rebuild", self.call("index", "late", "-", "--schema", "s.xsd", status=2))
        self.call("rebuild", "late", "typed", "--schema", "s.xsd")
        self.assertCountEqual(self.rows("paths", "typed", *fields), self.rows("paths", "ix", *fields))

    def test_bad_input_leaves_things_as_they_were(self):
        self.write("in/a.xml", "<r/>")
        self.call("index", "ix", "in")
        before = self.files("ix")
        self.write("in/b.xml", "<r/>")
        self.write("in/c.xml", "<r>\n<p></r>")
        self.assertRegex(self.call("index", "ix", "in", status=1), r"c\.xml:2:\d+: ")
        self.assertEqual(self.files("ix"), before)
        self.call("index", "new", "in", status=1)
        self.assertIn("absent", self.call("index", "new", "absent", status=1))
        self.assertFalse((self.work / "new").exists())
        self.assertIn("not an index", self.call("index", "in", "in/a.xml", status=1))
        self.assertEqual(sorted(self.files("in")), ["a.xml", "b.xml", "c.xml"])
        self.assertIn("32M", self.call("index", "ix", "in", "--memory", "1M", status=2))
        self.assertIn("--frob", self.call("ls", "ix", "--frob", status=2))
        self.call("index", "ix", "in", "--skip-bad")
        self.assertEqual(self.call("ls", "ix"), "a.xml\nb.xml\n")

    def test_a_run_that_fails_after_commits_says_what_is_kept(self):
        for name, text in {"a": "<r/>", "b": "<r/>", "c": "<r>"}.items():
            self.write(f"in/{name}.xml", text)
        self.assertNotIn("keeps", self.call("index", "ix", "in", "--commit-every", "1M", status=1))
        self.assertIn("up to commit 2", self.call("index", "ix", "in", "--commit-every", "1", status=1))
        self.write("in/c.xml", "<r/>")
        self.call("index", "ix", "in", "--commit-every", "1")
        self.assertEqual([row["added"] for row in self.rows("log", "ix")], [1, 1, 1])
        self.assertIn("needs a name", self.call("tag", "ix", "", status=2))

    def test_no_command_sends_control_codes_to_a_terminal(self):
        self.call("index", "ix", "-", given="<r><p>one</p></r>")
        self.call("edit", "ix", "stdin", "append", "/", "<p a='\x9b'>two é\x9b2J<!--\x9d--></p>")
        self.write("lines", self.call("extract", "ix", "stdin", "--fragments"))
        for words in (["get", "ix", "stdin"], ["query", "ix", "//p", "--format", "xml"],
                      ["assemble", "lines"], ["query", "ix", "//p[. = 'é\x1b']", "--explain"],
                      ["search", "ix", "two"], ["diff", "ix", "stdin", "1", "2", "--format", "xml"]):
            shown = re.sub(r"\x1b\[[\d;]+m", "", self.on_a_terminal(*words))
            self.assertIn("é", shown, words)
            self.assertNotRegex(shown, "[\x1b\x80-\x9f]", words)
        self.assertIn("\x9b", self.call("query", "ix", "//p", "--format", "xml"))

    def test_search_tells_where_a_hit_is_and_why_there_is_none(self):
        self.call("index", "ix", "-", given="<r><p>one</p><p>and <b>two</b></p></r>")
        self.assertEqual(self.call("search", "ix", "two", "--fields", "label,passage"), "/\t/2/1\n")
        self.assertIn("//p names", self.on_a_terminal("search", "ix", "two", "--in", "p"))

    def test_sync_removes_only_what_is_gone(self):
        for name in ("a.xml", "b.xml", "c.tei"):
            self.write(f"in/{name}", "<r/>")
        self.call("index", "ix", "in", "--include", "*")
        (self.work / "in/a.xml").unlink()
        self.write("in/bad.xml", "<r>")
        self.call("index", "ix", "in", "--sync", "--skip-bad")
        self.assertEqual(self.call("ls", "ix"), "a.xml\nb.xml\nc.tei\n")
        (self.work / "in/bad.xml").unlink()
        self.call("index", "ix", "in", "--sync", "--shard", "1/2", status=2)
        self.call("index", "ix", "in", "--sync")
        self.assertEqual(self.call("ls", "ix"), "b.xml\nc.tei\n")

    def test_a_file_with_fewer_documents_leaves_none_behind(self):
        for count, names in ((3, "d#1 d#2 d#3"), (2, "d#1 d#2"), (1, "d"), (2, "d#1 d#2")):
            self.call("index", "ix", "-", "--name", "d", given="<?xml version='1.0'?><r/>" * count)
            self.assertEqual(self.call("ls", "ix").split(), names.split())

    def test_a_key_that_found_nothing_is_not_remembered(self):
        dump = "<set><r k='1'/></set>"
        self.call("index", "ix", "-", "--record", "r", "--key", "@k", given=dump)
        self.call("index", "ix", "-", "--key", "@typo", "--skip-bad", given=dump, status=1)
        self.assertIn("@k", self.rows("stats", "ix")[0]["configuration"])

    def test_a_patch_applies_where_entities_changed(self):
        head = "<!DOCTYPE r [<!ENTITY e 'x <i>y</i> z'>]>"
        for index in ("ix", "copy"):
            self.call("index", index, "-", given=head + "<r><p>a &e; b</p><q>c</q></r>")
        self.call("index", "ix", "-", given=head + "<r><p>a b</p><q>d</q></r>")
        patch = self.call("diff", "ix", "stdin", "1", "2", "--format", "xml")
        self.call("edit", "copy", "stdin", "patch", "-", given=patch)
        self.assertEqual(self.call("get", "copy", "stdin"), self.call("get", "ix", "stdin"))

    def test_no_name_leads_an_export_out_of_its_folder(self):
        keys = ["../up", "/absolute", "a", "a/b", "link/x", "x" * 300]
        dump = "<set>" + "".join(f"<r k='{key}'/>" for key in keys) + "</set>"
        self.call("index", "ix", "-", "--record", "r", "--key", "@k", given=dump)
        (self.work / "out").mkdir()
        (self.work / "out/link").symlink_to(self.work)
        self.call("export", "ix", "out")
        self.assertEqual(sorted(path.name for path in self.work.iterdir()), ["ix", "out"])
        self.assertEqual(sum(path.is_file() for path in (self.work / "out").iterdir()), len(keys))

    def test_a_pack_is_read_only(self):
        self.call("index", "ix", "-", given="<r/>")
        self.call("pack", "ix", "one")
        self.assertIn("read-only", self.call("rm", "one", "stdin", status=1))
        self.assertEqual(self.rows("stats", "one")[0]["documents"], 1)

    def test_the_deepest_query_that_can_be_allowed_runs(self):
        self.call("index", "ix", "-", given="<a>" * 401 + "w" + "</a>" * 401)
        for command, opening, core, closing in (("query", "a[", "a", "]"), ("query", "(", "a", ")"),
                                                ("search", "(x ", "w", ")")):
            query = (command, "ix", opening * 400 + core + closing * 400, "--count")
            self.assertIn("--limit-nesting", self.call(*query, status=2))
            self.assertEqual(self.call(*query, "--limit-nesting", "400"), "1\n")
