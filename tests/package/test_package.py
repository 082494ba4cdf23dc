"""Uses Xylem in each way that it is shipped, outside the checkout."""
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
BUILD = Path(os.environ["XYLEM_BUILD"])
PYTHON = "/usr/bin/python3"
PIP = ["-m", "pip", "--disable-pip-version-check", "--no-cache-dir"]
OFFLINE = ["--no-index", "--no-build-isolation", "--no-deps"]
REUSE = {"CMAKE_CXX_COMPILER_LAUNCHER": str(HERE / "reuse_object.sh")}


class PackageTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        shutil.copytree(ROOT / "docs/examples", self.folder / "examples")

    def call(self, *command, **environment):
        done = subprocess.run(command, cwd=self.folder, env=os.environ | environment, text=True,
                              capture_output=True)
        self.assertEqual(done.returncode, 0, f"{command}\n{done.stdout}{done.stderr}")
        return done.stdout

    def git_url(self):
        """A repository with the files as they are now, committed or not."""
        copy = self.folder / "repository"
        for name in "indexfmt", "formats", "reader", "pipeline", "tools", "docs":
            shutil.copytree(ROOT / name, copy / name)
        shutil.copy(ROOT / "CMakeLists.txt", copy)
        for words in ["init", "-b", "main"], ["add", "."], ["commit", "-m", "Copy"]:
            self.call("git", "-C", copy, "-c", "user.name=Test", "-c", "user.email=test@localhost", *words)
        return copy.as_uri()

    def run_examples(self, folder):
        self.call(f"{folder}/write")
        self.assertEqual(self.call(f"{folder}/read"), "Look, it comes / Alas, poor ghost\n")
        self.assertEqual(self.call(f"{folder}/table"), "Hamlet 16\nHoratio 14\n")
        self.assertEqual(self.call(f"{folder}/search"), "hamlet.xml\n")

    def test_the_manual_shows_the_examples(self):
        for example in (self.folder / "examples").iterdir():
            self.assertIn(example.read_text(), (ROOT / "docs/embedding.md").read_text())

    def test_the_shared_library_exports_the_header_and_cannot_parse(self):
        header = (ROOT / "reader/include/xylem/xylem.h").read_text()
        symbols = self.call("nm", "-Dj", "--defined-only", "--without-symbol-versions", BUILD / "libxylem.so")
        self.assertEqual(set(symbols.split()) - {"XYLEM_0", "XYLEM_0.2"},
                         set(re.findall(r"(xylem_\w+)\(", header)))
        self.assertRegex(self.call("objdump", "-p", BUILD / "libxylem.so"), r"SONAME +libxylem\.so\.0\n")
        self.assertNotRegex(self.call("ldd", BUILD / "libxylem.so"), "expat|archive")

    def test_find_package_pkg_config_and_python(self):
        self.call("cmake", "--install", BUILD, "--prefix", self.folder / "elsewhere")
        prefix = (self.folder / "elsewhere").rename(self.folder / "prefix")
        self.call("cmake", "-G", "Ninja", "-S", "examples", "-B", "out", f"-DCMAKE_PREFIX_PATH={prefix}")
        self.call("cmake", "--build", "out")
        packages = next(prefix.rglob("pkgconfig"))
        self.run_examples("out")

        for name, *command in (["xylem", "cc", "-std=c99", "-Wpedantic", "-Werror", "examples/search.c"],
                               ["xylem-reader", "c++", "out/CMakeFiles/read.dir/read.cpp.o"],
                               ["xylem-writer", "c++", "out/CMakeFiles/write.dir/write.cpp.o"]):
            flags = self.call("pkg-config", "--cflags", "--libs", name, PKG_CONFIG_PATH=str(packages))
            self.call(*command, *flags.split(), "-o", name)
        self.assertEqual(self.call("./xylem", LD_LIBRARY_PATH=str(packages.parent)), "hamlet.xml\n")

        self.call(PYTHON, *PIP, "install", *OFFLINE, "--target", "from_git",
                  f"git+{self.git_url()}#subdirectory=reader/python", **REUSE)
        self.call(PYTHON, HERE / "python_checks.py", PYTHONPATH="from_git")
        self.call(PYTHON, HERE / "notebook_checks.py", PYTHONPATH="from_git")
        self.assertIn("--port", self.call("from_git/bin/xylem", "serve", "--help"))
        self.assertEqual(self.call(PYTHON, "examples/frame.py", PYTHONPATH="from_git"),
                         'label,text\n/2,"Alas, poor ghost"\n')

    def test_the_wheel_in_an_empty_environment_runs_the_readme(self):
        self.git_url()
        self.call(PYTHON, *PIP, "wheel", *OFFLINE, "repository/reader/python",
                  XYLEM_LIBRARY=str(BUILD / "libxylem.so"))
        self.call(PYTHON, "-m", "venv", "--without-pip", "empty")
        self.call(PYTHON, *PIP, "--python", "empty/bin/python", "install", *OFFLINE,
                  next(self.folder.glob("xylem-*-py3-none-linux_*.whl")))
        self.assertIn("Usage: xylem", self.call("empty/bin/xylem", "--help"))
        self.assertTrue((self.folder / "empty/share/man/man1/xylem.1").exists())

        # The README's lines use pandas, which Xylem itself does not need.
        debian = self.call(PYTHON, "-c", "import pandas; print(pandas.__path__[0])").strip()
        lines = re.findall(r"```pycon\n(.*?)```", (ROOT / "README.md").read_text(), re.S)[0]
        (self.folder / "readme.txt").write_text(f">>> import os; os.chdir('repository')\n{lines}")
        shown = self.call("empty/bin/python", "-m", "doctest", "-v", "readme.txt",
                          PYTHONPATH=str(Path(debian).parent))
        self.assertIn("Jonas", shown)

    def test_the_demo_lists_what_it_cannot_install_and_builds_nothing(self):
        shutil.copytree(ROOT / "tools", self.folder / "tools")
        path = self.folder / "path"
        path.mkdir()
        for name in "bash", "dirname", "awk", "g++", "make":
            (path / name).symlink_to(shutil.which(name))
        done = subprocess.run([self.folder / "tools/demo"], env={"PATH": path}, text=True,
                              capture_output=True)
        self.assertEqual((done.returncode, re.findall(r"^  (.*)", done.stderr, re.M)), (1, ["cmake"]))
        self.assertFalse((self.folder / "build").exists())

    def test_fetch_content(self):
        (self.folder / "CMakeLists.txt").write_text(f"""
            cmake_minimum_required(VERSION 3.25)
            project(Outer C CXX)
            include(FetchContent)
            FetchContent_Declare(Xylem GIT_REPOSITORY {self.git_url()} GIT_TAG main OVERRIDE_FIND_PACKAGE)
            add_subdirectory(examples)""")
        self.call("cmake", "-G", "Ninja", "-B", "out", **REUSE)
        self.call("cmake", "--build", "out", "--target", "write", "read", "search", "table")
        self.run_examples("out/examples")

    def test_the_deb(self):
        self.call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder)
        deb = next(self.folder.glob("xylem_*.deb"))
        self.call("dpkg-deb", "-x", deb, "root")
        depends = {item.split()[0] for item in self.call("dpkg-deb", "-f", deb, "Depends").split(",")}
        self.assertLessEqual({"libc6", "libzstd1", "libxxhash0", "libstemmer0d"}, depends)
        self.assertFalse([name for name in depends if name.endswith("-dev")])
        xylem = self.folder / "root/usr/bin/xylem"
        for binary in xylem, next(self.folder.glob("root/**/libxylem.so.0")):
            self.assertNotRegex(self.call("objdump", "-p", binary), "RUNPATH|RPATH")

        shutil.copytree(ROOT / "tools/sample", self.folder / "sample")
        self.call(xylem, "index", "index", "sample")
        self.assertIn("lighthouse.xml", self.call(xylem, "search", "index", "keeper"))
        self.assertIn("--port", self.call(xylem, "serve", "--help"))
        self.assertTrue(os.access(xylem.with_name("xylem-cluster"), os.X_OK))
        page = self.call("groff", "-man", "-Tascii", "-P-cbou", "root/usr/share/man/man1/xylem.1")
        self.assertRegex(page, r"--focused\s+Rank")
        for words, expected in ("sea", "search"), ("search --foc", "--focused"), ("ls --format cs", "csv"):
            script = f"""source root/usr/share/bash-completion/completions/xylem
                COMP_WORDS=(xylem {words}); COMP_CWORD={len(words.split())}
                _xylem "$0" "${{COMP_WORDS[-1]}}" "${{COMP_WORDS[-2]}}"; echo "${{COMPREPLY[@]}}" """
            self.assertEqual(self.call("bash", "-c", script, xylem), expected + "\n")


if __name__ == "__main__":
    unittest.main()
