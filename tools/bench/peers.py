"""BaseX, Lucene and Expat's xmlwf, as Debian has them."""
import hashlib
import re
import shutil
from dataclasses import dataclass
from pathlib import Path

from .corpora import Corpus
from .harness import Bench, Failure, Run, Word, execute, fresh, installed_version
from .searching import Answers


@dataclass(frozen=True)
class Answer:
    count: int
    seconds: float


def read_latencies(run: Run) -> list[Answer]:
    """Lines of a count and microseconds, as LucenePeer and xylem-bench-search print them."""
    return [Answer(int(count), float(time) / 1e6) for count, time in map(str.split, run.text.splitlines())]


class BaseX:
    def __init__(self, bench: Bench) -> None:
        bench.require("basex")
        self.name = f"BaseX {installed_version('basex')}"
        self.home = bench.work / "basex"
        self.home.mkdir(exist_ok=True)

    def run(self, *arguments: str) -> Run:
        options = f"-XX:MaxRAMPercentage=60 -Dorg.basex.path={self.home} -Dorg.basex.DBPATH={self.home}"
        return execute(["basex", *arguments], JAVA_ARGS=options)

    def database(self, corpus: Corpus) -> Path:
        return self.home / corpus.folder.name

    def build(self, corpus: Corpus) -> Run:
        """It keeps white space and indexes words, as Xylem does, and follows no reference to another file."""
        fresh(self.database(corpus))
        return self.run("-c", "SET CHOP false\nSET FTINDEX true\nSET INTPARSE true\nSET DTD false\n"
                              f"SET XINCLUDE false\nCREATE DB {corpus.folder.name} {corpus.folder}")

    def evaluate(self, corpus: Corpus, queries: list[str], runs: int) -> list[Run]:
        """Each gives one value. All are run twice over in one JVM, and the first pass only warms it."""
        if not self.database(corpus).exists():
            self.build(corpus)
        said = self.run("-V", f"-r{runs}", "-smethod=text", "-i", corpus.folder.name,
                        *(f"-qconcat('value=', {query})" for query in queries * 2)).text
        values = re.findall(r"^value=(.*)", said, re.M)
        times = re.findall(r"^Compiling: ([\d.]+) ms.*\nEvaluating: ([\d.]+) ms", said, re.M)
        if not len(values) == len(times) == 2 * len(queries):
            raise Failure(f"cannot read what BaseX printed: {said[:500]}")
        return [Run(value.encode(), max(sum(map(float, time)), 0.01) / 1000)
                for value, time in zip(values, times)][len(queries):]


class LuceneProgram:
    """One of the Java files in this folder, compiled."""

    def __init__(self, bench: Bench, program: str) -> None:
        bench.require("liblucene8-java", *([] if shutil.which("javac") else ["default-jdk-headless"]))
        self.name = f"Lucene {installed_version('liblucene8-java')}"
        self.home = bench.work / "lucene"
        self.milliseconds = bench.scale(500, 5)
        jars = [jar for jar in execute(["dpkg-query", "-L", "liblucene8-java"]).text.splitlines()
                if re.fullmatch(r"/usr/share/java/lucene-(core|analyzers-common|queryparser)-.*\.jar", jar)]
        self.classes = ":".join([str(self.home), *jars])
        self.source = Path(__file__).with_name(f"{program}.java")
        if not (self.home / f"{program}.class").exists():
            execute(["javac", "-cp", self.classes, "-d", self.home, self.source])

    def run(self, *arguments: Word) -> Run:
        return execute(["java", "-cp", self.classes, self.source.stem, *arguments])


class Lucene(LuceneProgram):
    def __init__(self, bench: Bench) -> None:
        super().__init__(bench, "LucenePeer")

    def index(self, corpus: Corpus) -> Path:
        return self.home / corpus.folder.name

    def build(self, corpus: Corpus) -> Run:
        """Prints the number of documents."""
        return self.run("index", fresh(self.index(corpus)), corpus.folder)

    def search(self, corpus: Corpus, queries: Path) -> list[Answer]:
        if not self.index(corpus).exists():
            self.build(corpus)
        return read_latencies(self.run("search", self.index(corpus), queries, str(self.milliseconds)))


class CitationLucene(LuceneProgram):
    def __init__(self, bench: Bench) -> None:
        super().__init__(bench, "CitationPeer")
        self.bench = bench

    def index(self, dump: Path) -> Path:
        digest = hashlib.sha256(self.source.read_bytes() + self.name.encode()).hexdigest()[:8]
        return self.bench.cached(f"{dump.stem}-lucene-{digest}", lambda path: self.run("index", path, dump))

    def search(self, dump: Path, queries: list[str], requests: list[str]) -> dict[str, Answers]:
        batch = self.bench.scratch / "queries.txt"
        batch.write_text("".join(f"{query}\n" for query in queries))
        said = self.run("search", self.index(dump), batch, str(2 * self.milliseconds), *requests)
        return {name: Answers([answer.split() for answer in answers], float(time) / 1e6)
                for name, time, *answers in (line.split("\t") for line in said.text.splitlines())}


class Expat:
    def __init__(self, bench: Bench) -> None:
        bench.require("expat")
        self.name = f"Expat {installed_version('expat')}"

    def parse(self, corpus: Corpus) -> Run:
        return execute(["xargs", "-0", "xmlwf", "-n"], [b"\0".join(map(bytes, corpus.files))])
