"""An index in a scratch folder, and `xylem serve` over it on the loopback address."""
import http.client
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from urllib.parse import urlencode

XYLEM = os.environ["XYLEM"]

HOSTILE = "<img src=x onerror=document.title='owned'><script>document.title='owned'</script>"
HOSTILE_NAME = "<img src=x onerror=alert(1)> & \"[1]\".xml"

DOCUMENTS = {
    "river.xml": "<story><title>The River</title><part n='1'><p>A heron stood in the <em>cold</em> water.</p>"
                 "<p>The ferry was late.</p></part></story>",
    "korean.xml": "<story><title>𝒜 문서 검색을 위한 색인</title></story>",
    "long.xml": "<list>" + "".join(f"<item>entry {'needle' if n == 7000 else 'hay'} {n}</item>\n"
                                   for n in range(1, 10001)) + "</list>",
    HOSTILE_NAME: f"<story><title><![CDATA[trap {HOSTILE}]]></title>"
                  "<script xmlns='http://www.w3.org/1999/xhtml'>document.title='owned'</script></story>",
}


class Server:
    def __init__(self, index, *options):
        self.process = subprocess.Popen([XYLEM, "serve", index, "--port", "0", *options],
                                        stdout=subprocess.PIPE, text=True)
        self.address = self.process.stdout.readline().split()[-1]
        self.port = int(self.address.removeprefix("http://127.0.0.1:").rstrip("/"))

    def stop(self):
        self.process.terminate()
        self.process.communicate()

    def connect(self):
        return http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)

    def fetch(self, target, method="GET", **headers):
        connection = self.connect()
        try:
            connection.request(method, target, headers=headers)
            response = connection.getresponse()
            return response, response.read()
        finally:
            connection.close()

    def api(self, route, status=200, **parameters):
        response, body = self.fetch(f"/api/{route}?{urlencode(parameters)}")
        assert response.status == status, (route, parameters, response.status, body)
        return json.loads(body)


class ServedTest(unittest.TestCase):
    """Commit 1, tagged `first`, adds DOCUMENTS. Commit 2 changes a word of river.xml."""

    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.folder = Path(scratch.name)
        cls.index = cls.folder / "index"
        (cls.folder / "in").mkdir()
        for name, text in DOCUMENTS.items():
            (cls.folder / "in" / name).write_text(text, encoding="utf-8")
        cls.xylem("index", cls.folder / "in")
        cls.xylem("tag", "first")
        cls.xylem("edit", "river.xml", "set-text", "/2/2", "The ferry was early.", "-m", HOSTILE)
        cls.server = cls.serve(cls.index)

    @classmethod
    def serve(cls, index, *options):
        server = Server(index, *options)
        cls.addClassCleanup(server.stop)
        return server

    @classmethod
    def xylem(cls, command, *words):
        done = subprocess.run([XYLEM, command, cls.index, *words], capture_output=True, encoding="utf-8")
        assert done.returncode == 0, done.stderr
        return done.stdout
