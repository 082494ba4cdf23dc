"""Builds a wheel with libxylem inside: the one that XYLEM_LIBRARY names, or else one from this checkout."""
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py
from wheel.bdist_wheel import bdist_wheel

ROOT = Path(__file__).resolve().parents[2]


class BuildWithLibrary(build_py):  # type: ignore
    def run(self) -> None:
        super().run()
        with tempfile.TemporaryDirectory() as build:
            library = os.environ.get("XYLEM_LIBRARY")
            if not library:
                subprocess.run(["cmake", "-S", ROOT, "-B", build, "-DXYLEM_READER_ONLY=ON"], check=True)
                subprocess.run(["cmake", "--build", build, "-j", str(os.cpu_count() or 1)], check=True)
            shutil.copy(library or Path(build, "libxylem.so.0"), Path(self.build_lib, "xylem/libxylem.so.0"))


class NativeDistribution(Distribution):  # type: ignore
    def has_ext_modules(self) -> bool:
        return True


class WheelForAnyPython(bdist_wheel):  # type: ignore
    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


setup(name="xylem", version=re.findall(r"Xylem VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
      description="Query and search Xylem indexes of XML, in-process", license="Apache-2.0",
      python_requires=">=3.11", packages=["xylem"], package_data={"xylem": ["py.typed"]},
      distclass=NativeDistribution, cmdclass={"build_py": BuildWithLibrary, "bdist_wheel": WheelForAnyPython})
