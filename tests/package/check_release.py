"""check_release.py BUILD: uses the packages of tools/release in a root with an old glibc and no locale."""
import os
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
import urllib.request
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(sys.argv.pop(1))
PACKAGES = BUILD / "packages"
GLIBC = next(BUILD.glob("conda/*/sysroot"))
CHROOT = [*([] if os.geteuid() == 0 else [shutil.which("unshare"), "--map-root-user"]),
          shutil.which("chroot", path="/usr/sbin:/usr/bin")]
KOREAN = "<?xml version='1.0' encoding='EUC-KR'?><글>물관은 뿌리에서 잎으로 물을 나른다</글>"


def package(pattern):
    return next(PACKAGES.glob(pattern))


def output(*command, **options):
    return subprocess.check_output(command, text=True, **options)


class ReleaseTest(unittest.TestCase):
    def setUp(self):
        self.root = Path(self.enterContext(tempfile.TemporaryDirectory()))
        shutil.copytree(GLIBC / "lib64", self.root / "lib64", symlinks=True,
                        ignore=shutil.ignore_patterns("locale", "*.a"))
        shutil.copytree(GLIBC / "usr/lib64/gconv", self.root / "usr/lib64/gconv")
        (self.root / "tmp").mkdir()
        with zipfile.ZipFile(self.root / "korean.zip", "w") as archive:
            archive.writestr("나무/물관.xml", KOREAN.encode("euc-kr"))

    def start(self, *command, **environment):
        return subprocess.Popen([*CHROOT, self.root, *command], env=environment, text=True,
                                stdout=subprocess.PIPE, stderr=subprocess.STDOUT)

    def call(self, *command, status=0, **environment):
        process = self.start(*command, **environment)
        said = process.communicate()[0]
        self.assertEqual(process.returncode, status, said)
        return said

    def use(self, xylem):
        self.call(xylem, "index", "ix", "korean.zip")
        self.assertEqual(self.call(xylem, "search", "ix", "뿌리에서", "--fields", "doc"), "나무/물관.xml\n")
        self.assertIn("column 3", self.call(xylem, "query", "ix", "//[", status=2))
        with self.start(xylem, "serve", "ix", "--port", "0") as server:
            try:
                address = re.search(r"http://\S+/", server.stdout.readline())[0]
                fetch = urllib.request.build_opener(urllib.request.ProxyHandler({})).open
                self.assertIn("<title>", fetch(address).read().decode())
                self.assertIn("물관.xml", fetch(address + "api/documents").read().decode())
            finally:
                server.terminate()

    def test_the_archive(self):
        output("tar", "-xf", package("*.tar.gz"), "-C", self.root)
        folder = next(self.root.glob("xylem-*"))
        self.assertTrue((folder / "share/doc/xylem/licenses/libarchive.txt").exists())
        xylem = f"/{folder.name}/bin/xylem"
        self.use(xylem)

        shutil.copytree(ROOT / "tests/fuzz/seeds/containers", self.root / "seeds")
        self.assertIn("added", self.call(xylem, "index", "from-7z", "seeds/good-7z"))
        for modules in self.root.glob("**/gconv"):
            shutil.rmtree(modules)
        self.assertRegex(self.call(xylem, "index", "other", "korean.zip", status=1), "물관.xml.* lacks .*CP949")

    def test_the_wheel(self):
        wheel, python = package("*.whl"), BUILD / "python"
        tag = wheel.stem.rpartition("-")[2]
        verdict = " ".join(output(python / "bin/auditwheel", "show", wheel).split())
        self.assertIn(f'consistent with the following platform tag: "{tag}"', verdict)

        shutil.copytree(python, self.root / "python", symlinks=True)
        output(python / "bin/python", "-m", "pip", "install", "--no-index", "--root-user-action=ignore",
               "--prefix", self.root / "python", wheel)
        self.use("/python/bin/xylem")
        lines = "import xylem; print(next(xylem.build('py', 'korean.zip', progress=False).search('물을')).doc)"
        # Python would take its seed from /dev.
        said = self.call("/python/bin/python", "-X", "utf8", "-c", lines, PYTHONHASHSEED="1")
        self.assertEqual(said, "나무/물관.xml\n")

    def test_the_deb_and_the_checksums(self):
        self.assertEqual(output("dpkg-deb", "-f", package("*.deb"), "Depends"), "libc6 (>= 2.17)\n")
        output("dpkg-deb", "-x", package("*.deb"), self.root)
        self.use("/usr/bin/xylem")
        self.assertEqual(output("sha256sum", "--check", "SHA256SUMS", cwd=PACKAGES).count(": OK"), 3)


if __name__ == "__main__":
    unittest.main()
