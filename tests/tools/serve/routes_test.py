"""The JSON routes against the command line and the source files, and the server's refusals."""
import json
import shutil
import subprocess
import time
import xml.etree.ElementTree as ElementTree
from pathlib import Path
from urllib.parse import urlencode

from library import make_library
from served import DOCUMENTS, HOSTILE, HOSTILE_NAME, XYLEM, ServedTest

ENDLESS = "count(//item[count(../item[count(../item[string-length() mod 3 = 1]) mod 2 = 1]) mod 2 = 1])"


class RoutesTest(ServedTest):
    def assert_same_rows(self, answer, *command, own=()):
        """Every field of the route, but for its `own`, is the command's."""
        fields = [name for name in answer["rows"][0] if name not in own]
        printed = self.xylem(*command, "--format", "jsonl", "--fields", ",".join(fields))
        self.assertEqual([{name: row[name] for name in fields} for row in answer["rows"]],
                         [json.loads(line) for line in printed.splitlines()])

    def test_rows_are_those_of_the_command_line(self):
        api = self.server.api
        self.assert_same_rows(api("search", q="heron 검색 trap"), "search", "heron 검색 trap")
        self.assert_same_rows(api("search", q="hay", offset=5, **{"in": "//item"}),
                              "search", "hay", "--in", "//item", "--offset", "5")
        for xpath in ["//title | //@n", "count(//p)", "1 div 0"]:
            self.assert_same_rows(api("query", q=xpath), "query", xpath, own=["truncated"])
        self.assert_same_rows(api("kwic", q="heron trap", context=3), "kwic", "heron trap", "--context", "3")
        self.assert_same_rows(api("words", near="needle"), "words", "--near", "needle")
        self.assert_same_rows(api("documents"), "ls")
        self.assert_same_rows(api("paths"), "paths", "--attributes", own=["leaf"])
        self.assert_same_rows(api("log"), "log")
        self.assert_same_rows(api("log", doc="river.xml"), "log", "river.xml")
        self.assert_same_rows(api("log", search="river"), "log", "--search", "river")
        self.assert_same_rows(api("blame", doc="river.xml"), "blame", "river.xml")
        self.assert_same_rows(api("diff", doc="river.xml"), "diff", "river.xml", own=["truncated"])
        self.assert_same_rows(api("diff", doc="river.xml", to=2, **{"from": 1}),
                              "diff", "river.xml", "1", "2", own=["truncated"])

    def test_a_file_is_what_the_command_prints(self):
        for route, q, options in [("query", "//item", {"column": "n:integer=substring-after(., 'hay ')"}),
                                  ("search", "hay", {"in": "//item", "limit": "2000"}), ("kwic", "trap", {})]:
            asked = urlencode({"q": q, "format": "csv", **options})
            response, body = self.server.fetch(f"/api/{route}?{asked}")
            words = [word for name, value in options.items() for word in (f"--{name}", value)]
            self.assertEqual(body.decode(), self.xylem(route, q, *words, "--format", "csv"))
            self.assertEqual(response.headers["Content-Type"], "application/octet-stream")

    def test_a_file_that_is_too_large_is_refused_whole(self):
        server = self.serve(self.index, "--time-limit", "1000")
        refusal = server.api("query", 400, q="//item", format="csv", column=f"wide='{'x' * 7000}'")
        self.assertIn("over 64 MB", refusal["error"])

    def test_totals_do_not_depend_on_the_page(self):
        for offset in [0, 9995, 20000]:
            self.assertEqual(self.server.api("query", q="//item", offset=offset)["total"], 10000)
            found = self.server.api("search", q="entry", offset=offset, **{"in": "//item"})
            self.assertEqual(found["total"], 10000)
            self.assertEqual(self.server.api("documents", limit=1, offset=offset)["total"], len(DOCUMENTS))
        self.assertEqual(self.server.api("documents", doc="*r*r*.xml", limit=1)["total"], 2)

    def test_the_documents_that_a_commit_changed(self):
        rows = self.server.api("documents", changed=1)["rows"]
        self.assertEqual([(row["doc"], row["version"]) for row in rows], [("river.xml", 2)])
        self.assertEqual(self.server.api("documents", changed=1, at=1)["total"], 0)

    def test_an_equals_sign_needs_no_escape(self):
        _, body = self.server.fetch("/api/query?q=count(//part[@n=1])")
        self.assertEqual(json.loads(body)["rows"], [{"value": 1}])

    def test_a_question_mark_needs_no_escape(self):
        _, body = self.server.fetch("/api/query?q=concat('why?','??')&limit=1")
        self.assertEqual(json.loads(body)["rows"], [{"value": "why???"}])

    def test_pieces_add_up_to_the_document(self):
        piece = self.server.api("content", doc="long.xml", label="/7000")
        rows = piece["rows"]
        self.assertLess(len(rows), 2000)
        self.assertIn("entry needle 7000", [row.get("text") for row in rows])
        previous, following = piece["previous"], piece["next"]
        while previous:
            piece = self.server.api("content", doc="long.xml", before=previous)
            rows, previous = piece["rows"] + rows, piece["previous"]
        while following:
            piece = self.server.api("content", doc="long.xml", **{"from": following})
            rows, following = rows + piece["rows"], piece["next"]
        self.assertEqual("".join(row["source"] for row in rows), DOCUMENTS["long.xml"])
        self.assertEqual("".join(row.get("text", "") for row in rows),
                         "".join(ElementTree.fromstring(DOCUMENTS["long.xml"]).itertext()))

    def test_the_outline_and_the_headings_of_a_result(self):
        server = self.serve(make_library(self.folder))
        rows = server.api("outline", doc="law.xml")["rows"]
        self.assertEqual([(row["depth"], row["heading"]) for row in rows],
                         [(1, "TITLE I Ferries"), (2, "SEC. 1. Fares"), (2, "SEC. 2. Dogs")])
        for route, q in [("search", "basket"), ("query", "//item[2]")]:
            self.assertEqual(server.api(route, q=q, fields="headings")["rows"],
                             [{"headings": ["TITLE I Ferries", "SEC. 2. Dogs"]}])
        self.assertEqual(server.api("columns")["index"], "the library.xylem")

    def test_children_start_anywhere(self):
        found = self.server.api("children", doc="long.xml", label="/", around="/7000", limit=3)
        self.assertEqual((found["offset"], found["total"]), (6998, 10000))
        self.assertEqual([row["label"] for row in found["rows"]], ["/6999", "/7000", "/7001"])

    def test_source_and_attachments_are_only_downloads(self):
        index = shutil.copytree(self.index, self.folder / "attached")
        (self.folder / "page.html").write_text(HOSTILE)
        subprocess.run([XYLEM, "attach", index, "river.xml", "/1", self.folder / "page.html"],
                       check=True, capture_output=True)
        server = self.serve(index)
        for asked, expected in [({"doc": HOSTILE_NAME}, DOCUMENTS[HOSTILE_NAME]),
                                ({"doc": "long.xml"}, DOCUMENTS["long.xml"]),
                                ({"doc": "river.xml", "label": "/2/2", "at": 1},
                                 "<p>The ferry was late.</p>"),
                                ({"doc": "river.xml", "attachment": "page.html"}, HOSTILE)]:
            response, body = server.fetch("/api/get?" + urlencode(asked))
            self.assertEqual(body.decode(), expected)
            self.assertEqual(response.headers["Content-Type"], "application/octet-stream")
            self.assertRegex(response.headers["Content-Disposition"], r"^attachment; [\w*=']+-8''[\w%.-]+$")
            self.assertEqual(response.headers["X-Content-Type-Options"], "nosniff")
            self.assertIn("default-src 'none'", response.headers["Content-Security-Policy"])

    def test_refusals_say_why(self):
        for target, status, words in [
            ("/api/query?q=//a[", 400, "^"), ("/api/search", 400, "needs the parameter q"),
            ("/api/search?q=a&limt=1", 400, "no parameter 'limt'"), ("/api/search?q=a&q=b", 400, "only once"),
            ("/api/search?q=50%", 400, "%25"), ("/api/query?q=/&limit=1001", 400, "1000 at most"),
            ("/api/query?q=/&offset=-1", 400, "whole number"), ("/api/search?q=a&at=9", 404, "no commit 9"),
            ("/api/content?doc=river.xml&from=99999", 400, "cursor"),
            ("/api/query?q=/&format=xls", 400, "json or csv"),
            ("/api/search?q=a&format=csv&limit=100001", 400, "100000 at most"),
            ("/api/get?doc=../index/manifest", 404, "no document"), ("/../index/manifest", 404, "nothing at"),
            ("/api/search?q=" + "a" * 9000, 414, "8 KB"),
        ]:
            response, body = self.server.fetch(target)
            self.assertEqual(response.status, status, target)
            self.assertIn(words, json.loads(body)["error"])
        self.assertEqual(self.server.fetch("/api/search?q=a", "POST")[0].status, 405)
        self.assertEqual(self.server.fetch("/", **{f"X-{n}": "x" * 4000 for n in range(20)})[0].status, 400)

    def test_the_host_header_is_checked(self):
        server = self.serve(self.index, "--allow-host", "library.test")
        for host, status in [("localhost:1", 200), ("[::1]:80", 200), ("Library.test", 200), ("", 403),
                             ("other.test", 403), ("127.0.0.1.other.test", 403)]:
            self.assertEqual(server.fetch("/", Host=host)[0].status, status, host)

    def test_slow_work_is_cancelled_while_others_are_served(self):
        server = self.serve(self.index, "--time-limit", "1")
        costly = {"q": "//item", "column": "n=" + ENDLESS}
        requests = [{"q": ENDLESS}, {**costly, "facet": "n"}, {**costly, "sort": "n"},
                    {**costly, "format": "csv"}]
        connections = [server.connect() for _ in requests]
        for slow, values in zip(connections, requests):
            self.addCleanup(slow.close)
            slow.request("GET", "/api/query?" + urlencode(values))
        self.assertEqual(server.api("search", q="heron")["total"], 1)
        for slow in connections:
            response = slow.getresponse()
            self.assertEqual(response.status, 503)
            self.assertIn("time limit of 1 s", json.load(response)["error"])

    def test_work_stops_when_its_client_leaves(self):
        server = self.serve(self.index, "--time-limit", "1000")

        def is_working():
            states = Path(f"/proc/{server.process.pid}/task").glob("*/stat")
            return any(state.read_text().split()[2] == "R" for state in states)

        slow = server.connect()
        slow.request("GET", "/api/query?" + urlencode({"q": ENDLESS}))
        time.sleep(0.3)
        self.assertTrue(is_working())
        slow.close()
        deadline = time.monotonic() + 10
        while is_working():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.02)

    def test_a_packed_index_up_to_a_tag(self):
        self.xylem("pack", self.folder / "packed")
        server = self.serve(self.folder / "packed", "--at", "first")
        self.assertEqual([server.api("search", q=word)["total"] for word in ["late", "early"]], [1, 0])
        server.api("search", 404, q="early", at=2)
        server.api("content", 404, doc="river.xml", version=2)

    def test_failures_to_start(self):
        alone = shutil.copy(XYLEM, self.folder)
        taken = str(self.server.port)
        for command, words in [([XYLEM, "serve", self.index, "--port", taken], "cannot listen"),
                               ([XYLEM, "serve", self.folder / "in"], "not an index"),
                               ([alone, "serve", self.index], "xylem-serve is in neither")]:
            done = subprocess.run(command, capture_output=True, text=True, timeout=30)
            self.assertEqual(done.returncode, 1)
            self.assertIn(words, done.stderr)
