"""The format's page is true: a reader written from it gets back what went in."""
import os
import random
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

from format_reader import Index


class FormatTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.index = self.folder / "index"

    def xylem(self, command, *arguments):
        subprocess.run([os.environ["XYLEM"], command, self.index, *arguments], cwd=self.folder, check=True,
                       capture_output=True)

    def add(self, documents):
        for name, xml in documents.items():
            (self.folder / name.decode()).write_bytes(xml)
        self.xylem("index", *documents)

    def check(self, path, commits):
        index = Index(path)
        self.assertEqual(index.head, len(commits))
        for commit, documents in enumerate(commits, 1):
            self.assertEqual({name: index.get(name, commit) for name in index.documents(commit)}, documents)
            words = {name: re.sub(b"<.*?>", b" ", xml).split() for name, xml in documents.items()}
            for word in b"w1", b"w7", b"u150x99", b"fresh", b"absent":
                self.assertEqual(index.look_up(word, commit),
                                 {name: found.count(word) for name, found in words.items() if word in found})

    def test_every_commit_of_a_folder_a_pack_and_a_compacted_index(self):
        chance = random.Random(int(os.environ.get("XYLEM_SEED", 1)))
        first = {b"%d.xml" % i: b"<d>%s</d>" % b"".join(
            b"<p>w%d u%dx%d</p>" % (min(chance.paretovariate(1), 999), i, j) for j in range(100))
            for i in range(160)}
        self.add(first)
        self.xylem("edit", "3.xml", "append", "//p", "<b>fresh</b>", "--all")
        second = first | {b"3.xml": first[b"3.xml"].replace(b"</p>", b"<b>fresh</b></p>")}
        self.xylem("rm", "150.xml")
        third = {name: xml for name, xml in second.items() if name != b"150.xml"}
        changes = {b"new.xml": b"<d>fresh</d>", b"4.xml": first[b"4.xml"].replace(b"u4x50", b"fresh w7")}
        self.add(changes)
        commits = [first, second, third, third | changes]
        self.check(self.index, commits)
        self.xylem("pack", "pack")
        self.check(self.folder / "pack", commits)
        self.xylem("compact")
        self.check(self.index, commits)

    def test_the_example_and_its_checksums(self):
        self.add({b"a.xml": b"<a>to be or not to be</a>"})
        page = (Path(__file__).parents[2] / "docs/format.md").read_text()
        shown = bytes.fromhex("".join(re.findall(r"^    ((?:[0-9a-f]{2} +)+)  ", page, re.MULTILINE)))
        self.assertEqual(Index(self.index).segments[0]["words"][:24], shown)
        for file in [self.index / "manifest", *self.index.glob("*.xseg")]:
            sound = file.read_bytes()
            for at in range(len(sound)):
                file.write_bytes(sound[:at] + bytes([sound[at] ^ 1]) + sound[at + 1:])
                self.assertRaises(ValueError, Index, self.index)
            file.write_bytes(sound)


if __name__ == "__main__":
    unittest.main()
