"""32 clients read while a writer edits and compacts. XYLEM_LOAD_SECONDS sets for how long."""
import os
import re
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median

from served import ServedTest

SECONDS = float(os.environ.get("XYLEM_LOAD_SECONDS", "4"))
CLIENTS = 32


class LoadTest(ServedTest):
    def read_until(self, done):
        """Each commit after the second adds one note, so every answer can be checked against its commit."""
        api = self.server.api
        requests = 0
        while not done.is_set():
            acknowledged = self.commit
            counted = api("query", q="count(//note)")
            self.assertGreaterEqual(counted["commit"], acknowledged)
            self.assertEqual(counted["rows"], [{"value": counted["commit"] - 2}])
            for answer, others in [(api("search", q="remark", **{"in": "//note"}), 0),
                                   (api("children", doc="river.xml", label="/", limit=10), 2),
                                   (api("log", doc="river.xml", limit=10), 2)]:
                self.assertEqual(answer["total"], answer["commit"] - 2 + others)
            self.assertEqual(api("search", q="late", at="first")["total"], 1)
            self.assertEqual(api("diff", doc="river.xml", to=2, **{"from": 1})["total"], 1)
            requests += 6
        return requests

    def server_file(self, name):
        return Path(f"/proc/{self.server.process.pid}/{name}")

    def write(self):
        """Gives the server's memory, in kB, after each edit."""
        memory = []
        start = time.monotonic()
        is_compacted = False
        while time.monotonic() < start + SECONDS or not is_compacted or len(memory) < 6:
            if not is_compacted and time.monotonic() > start + SECONDS / 2:
                self.xylem("compact")
                is_compacted = True
            self.xylem("edit", "river.xml", "append", "/", f"<note>remark {self.commit}</note>")
            self.commit += 1
            memory.append(int(re.search(r"VmRSS:\s*(\d+)", self.server_file("status").read_text())[1]))
            time.sleep(0.1)
        return memory

    def test_no_error_and_flat_memory(self):
        self.commit = 2
        done = threading.Event()
        with ThreadPoolExecutor(CLIENTS) as pool:
            clients = [pool.submit(self.read_until, done) for _ in range(CLIENTS)]
            try:
                memory = self.write()
            finally:
                done.set()
            requests = [client.result() for client in clients]
        third = len(memory) // 3
        early, late = median(memory[:third]), median(memory[-third:])
        print(f"{sum(requests)} requests, {len(memory)} edits; {early:.0f} kB early, {late:.0f} kB late")
        self.assertGreater(min(requests), 0)
        self.assertLess(late, early + 16_000)

        # Nothing of an earlier commit is held on to.
        self.assertEqual(self.server.api("log")["commit"], self.commit)
        self.assertNotIn("(deleted)", self.server_file("maps").read_text())
        self.assertLess(len(list(self.server_file("fd").iterdir())), 10 + CLIENTS)
