"""The five version policies.

The research workload is 1,000 generated documents of 10 KB, with 7 of their 124 elements changed in each of
six versions; the fourth is tagged. Its read prints all documents of one commit. A real history's read
prints one version. Space is taken after `compact`, indexes included. Every version that is read must equal
its input.
"""
import functools
import random
from dataclasses import dataclass
from pathlib import Path
from statistics import mean

from .. import generate
from ..harness import Bench, Failure, Run, fresh, in_turns, size_of
from ..report import Table

# With the kilobytes a document that Yoo, Son and Cho measured.
POLICIES = {"full": 91, "deltas": 22, "checkpoints": 34, "latest": 32, "latest-checkpoints": 40}
VERSIONS, TAGGED, SECTIONS, PARAGRAPHS, CHANGED = 6, 4, 3, 40, 7  # 1 + 3 + 3 * 40 elements


@dataclass(frozen=True)
class Cost:
    size: int
    reads: list[float]


def write_workload(folder: Path, documents: int) -> list[Path]:
    chance, versions = random.Random(1), [folder / str(version) for version in range(VERSIONS)]
    for document in range(documents):
        texts = [generate.words(chance, 17) for _ in range(SECTIONS * PARAGRAPHS)]
        for version in versions:
            version.mkdir(parents=True, exist_ok=True)
            sections = ("".join(f"<p>{text}</p>\n" for text in texts[i::SECTIONS]) for i in range(SECTIONS))
            (version / f"{document:04}.xml").write_text(
                "<doc>" + "".join(f"<sec>{section}</sec>" for section in sections) + "</doc>")
            for changed in chance.sample(range(len(texts)), CHANGED):
                texts[changed] = generate.words(chance, 17)
    return versions


def store(bench: Bench, versions: list[Path], policy: str, *options: str) -> Path:
    index = fresh(bench.scratch / policy)
    for commit, version in enumerate(versions, 1):
        bench.xylem("index", index, version, "--policy", policy, *options)
        if commit == TAGGED:
            bench.xylem("tag", index, "release")
    bench.xylem("compact", index)
    return index


def read_all(bench: Bench, commands: dict[str, list[str | Path]]) -> dict[str, Run]:
    actions = (functools.partial(bench.xylem, *command) for command in commands.values())
    return dict(zip(commands, in_turns(bench.scale(7, 1), *actions)))


def workload_costs(bench: Bench, versions: list[Path]) -> dict[str, Cost]:
    indexes = {policy: store(bench, versions, policy) for policy in POLICIES}
    costs = {policy: Cost(size_of(index), []) for policy, index in indexes.items()}
    for commit, version in enumerate(versions, 1):
        expected = b"".join(file.read_bytes() for file in sorted(version.iterdir()))
        reads = read_all(bench, {policy: ["query", index, "/*", "--format", "xml", "--at", str(commit)]
                                 for policy, index in indexes.items()})
        for policy, read in reads.items():
            documents = (part[part.find(b"<doc>"):] + b"</doc>" for part in read.output.split(b"</doc>")[:-1])
            bench.agree(f"commit {commit} under {policy}", b"".join(documents), expected)
            costs[policy].reads.append(read.seconds)
    return costs


def history_costs(bench: Bench, revisions: list[Path]) -> dict[str, Cost]:
    indexes = {policy: store(bench, revisions, policy, "--name", "doc") for policy in POLICIES}
    costs = {policy: Cost(size_of(index), []) for policy, index in indexes.items()}
    for version, revision in enumerate(revisions, 1):
        reads = read_all(bench, {policy: ["get", index, "doc", "--version", str(version)]
                                 for policy, index in indexes.items()})
        for policy, read in reads.items():
            bench.agree(f"{revision} under {policy}", read.output, revision.read_bytes())
            costs[policy].reads.append(read.seconds)
    return costs


def distinct_revisions(folder: Path) -> list[Path]:
    """One that equals the one before makes no version."""
    files = sorted(file for file in folder.iterdir() if file.suffix.lower() == ".xml")
    if not files:
        raise Failure(f"{folder} has no *.xml files")
    return files[:1] + [new for old, new in zip(files, files[1:]) if old.read_bytes() != new.read_bytes()]


def slowest(costs: dict[str, Cost], policy: str) -> float:
    return max(ours / full for ours, full in zip(costs[policy].reads, costs["full"].reads))


def add_rows(table: Table, name: str, costs: dict[str, Cost], documents: int, one_version: int) -> None:
    for policy, cost in costs.items():
        table.add(name, policy, cost.size / documents / 1000, cost.size / one_version,
                  mean(cost.reads) * 1000, cost.reads[-1] * 1000, slowest(costs, policy))


def run(bench: Bench) -> Table:
    table = Table("input", "policy", "KB a document", "times the index of one version", "mean read, ms",
                  "newest, ms", "worst read over `full`")
    documents = bench.scale(1000, 5)
    versions = write_workload(bench.scratch / "versions", documents)
    one_version = size_of(store(bench, versions[-1:], "full"))
    costs = workload_costs(bench, versions)
    add_rows(table, "research workload", costs, documents, one_version)
    for policy, kilobytes in POLICIES.items():
        table.at_most(kilobytes, f"KB a document under `{policy}`", costs[policy].size / documents / 1000)
    table.at_most(2, "worst read over `full`, of any policy", max(slowest(costs, p) for p in POLICIES))
    for folder in bench.histories:
        revisions = distinct_revisions(folder)[:bench.scale(None, 3)]
        one_version = size_of(store(bench, revisions[-1:], "full"))
        costs = history_costs(bench, revisions)
        name = f"{len(revisions)} revisions of {folder.resolve().name}"
        add_rows(table, name, costs, 1, one_version)
        table.at_most(4, f"space of {name} over that of one", costs["checkpoints"].size / one_version)
        table.at_most(1.5, f"worst read, `checkpoints` over `full`, {name}", slowest(costs, "checkpoints"))
    return table
