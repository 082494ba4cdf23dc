"""Builds a wheel with libxylem and the programs inside.

They are taken from the folder of the library that XYLEM_LIBRARY names, or else built from this checkout.
XYLEM_PLATFORM replaces the wheel's platform tag, for a build that needs less than this system has.
"""
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.install import install

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:  # before setuptools 70
    from wheel.bdist_wheel import bdist_wheel

ROOT = Path(__file__).resolve().parents[2]


def copy_into(folder: Path, *files: Path) -> None:
    """A build of the reader alone lacks most of the files."""
    for file in filter(Path.exists, files):
        folder.mkdir(parents=True, exist_ok=True)
        copy = shutil.copy(file, folder)
        if file.read_bytes().startswith(b"\x7fELF"):
            subprocess.run(["strip", "--strip-unneeded", copy], check=True)


class InstallWithPrograms(install):  # type: ignore
    def run(self) -> None:
        super().run()
        if library := os.environ.get("XYLEM_LIBRARY"):
            return self.take(Path(library).resolve())
        with tempfile.TemporaryDirectory() as build:
            subprocess.run(["cmake", "-S", ROOT, "-B", build], check=True)
            cores = len(os.sched_getaffinity(0))
            subprocess.run(["cmake", "--build", build, "-j", str(cores)], check=True)
            self.take(Path(build, "libxylem.so").resolve(strict=True))

    def take(self, library: Path) -> None:
        build, package = library.parent, Path(self.install_lib, "xylem")
        copy_into(package, library)
        (package / library.name).rename(package / "libxylem.so.0")
        copy_into(package / "licenses", ROOT / "docs/LICENSE", *build.glob("package/licenses/*"))
        # The command is the program itself. A script before it would take longer than most queries.
        copy_into(Path(self.install_scripts), build / "xylem", build / "xylem-serve",
                  ROOT / "tools/cluster/xylem-cluster")
        copy_into(Path(self.install_data, "share/man/man1"), build / "package/xylem.1")
        cluster = Path(self.install_scripts, "xylem-cluster")
        cluster.write_text("#!python\n" + cluster.read_text().partition("\n")[2])  # pip completes this


class NativeDistribution(Distribution):  # type: ignore
    def has_ext_modules(self) -> bool:
        return True


class WheelForAnyPython(bdist_wheel):  # type: ignore
    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", os.environ.get("XYLEM_PLATFORM") or super().get_tag()[2]


setup(name="xylem", version=re.findall(r"Xylem VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
      description="A search engine for XML corpora", license="Apache-2.0",
      python_requires=">=3.11", packages=["xylem"], package_data={"xylem": ["py.typed"]},
      distclass=NativeDistribution, options={"build": {"force": True}},
      cmdclass={"install": InstallWithPrograms, "bdist_wheel": WheelForAnyPython})
