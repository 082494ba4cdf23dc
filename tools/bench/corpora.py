"""Real corpora. Each is copied into a folder of plain *.xml files, so that all programs read the same."""
import gzip
import os
from dataclasses import dataclass
from pathlib import Path

from . import checksums, generate
from .harness import MB, Bench, Failure, execute


@dataclass(frozen=True)
class Source:
    package: str
    suffix: str
    is_prose: bool


DEBIAN = {"cldr": Source("unicode-cldr-core", ".xml", False),
          "gnome": Source("gnome-user-docs", ".page", True),
          "handbook": Source("debian-handbook", ".html", True),
          "kanjidic": Source("kanjidic-xml", ".xml.gz", False)}
USUAL = [*DEBIAN, "checksums"]


@dataclass(frozen=True)
class Corpus:
    name: str
    folder: Path
    files: list[Path]
    is_prose: bool

    @property
    def size(self) -> int:
        return sum(file.stat().st_size for file in self.files)

    def index(self, bench: Bench) -> Path:
        """Built once for all parts."""
        index = self.folder.with_suffix(".xylem")
        if not index.exists():
            bench.xylem("index", index, self.folder)
        return index


def originals(bench: Bench, name: str) -> list[Path]:
    if name not in DEBIAN:
        return sorted(path for path in Path(name).rglob("*")
                      if path.suffix.lower() == ".xml" and path.is_file())
    source = DEBIAN[name]
    bench.require(source.package)
    listed = map(Path, sorted(execute(["dpkg-query", "-L", source.package]).text.splitlines()))
    return [path for path in listed if path.name.endswith(source.suffix) and path.is_file()
            and not path.is_symlink()]


def copy(bench: Bench, name: str, folder: Path) -> None:
    files = originals(bench, name)
    if not files:
        raise Failure(f"{name} has no XML files; for a package, see that dpkg's path-exclude lets them in")
    if bench.quick:
        small = [file for file in files if file.stat().st_size < MB // 10] or files
        files = small[::len(small) // 40 + 1]
    folder.mkdir()
    for position, file in enumerate(files):
        content = gzip.decompress(file.read_bytes()) if file.suffix == ".gz" else file.read_bytes()
        (folder / f"{position:06}-{file.name.partition('.')[0][:100]}.xml").write_bytes(content)


def chosen(bench: Bench) -> list[Corpus]:
    corpora = []
    for position, name in enumerate(bench.corpora):
        folder = bench.work / f"corpus-{position}"
        if not folder.exists() and name == "generated":
            generate.write_folder(folder, bench.scale(100 * MB, MB))
        elif not folder.exists() and name == "checksums":
            checksums.write_folder(folder, bench.scale(60 * MB, MB // 10))
        elif not folder.exists():
            copy(bench, name, folder)
        corpora.append(Corpus(os.path.basename(os.path.abspath(name)), folder, sorted(folder.iterdir()),
                              DEBIAN[name].is_prose if name in DEBIAN else name != "checksums"))
    return corpora
