"""The workload of the dynamic-index research.

1,000 generated papers of 50 KB and about 1,150 elements each are queried before and after one element is
inserted into each, at a random place. Times are those of whole processes; the median of nine. Answers are
checked against a scan with Python's ElementTree. Plain ordinals would renumber the following siblings and
all inside them.
"""
import random
import statistics
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from .. import generate
from ..harness import Bench, Run, in_turns
from ..report import Table, code, number

WORD = generate.word(300)


def with_word(elements: list[Element]) -> list[Element]:
    return [element for element in elements if WORD in (element.text or "").split()]


QUERIES: dict[str, tuple[str, Callable[[Element], list[Element]]]] = {
    "content": (f"//para[. contains text '{WORD}']", lambda paper: with_word(paper.findall(".//para"))),
    "structure": ("/paper/body/chapter[2]/section/para[3]",
                  lambda paper: paper.findall("body/chapter[2]/section/para[3]")),
    "attribute": ("//section[@kind = 'proof']", lambda paper: paper.findall(".//section[@kind='proof']")),
    "hybrid": (f"//section[@kind = 'proof']/para[. contains text '{WORD}']",
               lambda paper: with_word(paper.findall(".//section[@kind='proof']/para")))}


def add_text(parent: Element, name: str, chance: random.Random) -> Element:
    element = SubElement(parent, name)
    element.text = generate.words(chance, 7)
    return element


def make_paper(chance: random.Random) -> Element:
    paper = Element("paper")
    head, body = SubElement(paper, "head"), SubElement(paper, "body")
    for name in ("title", "author", "author", "abstract"):
        add_text(head, name, chance)
    for _ in range(10):
        chapter = SubElement(body, "chapter")
        add_text(chapter, "title", chance)
        for _ in range(8):
            section = SubElement(chapter, "section", kind=chance.choice(["text", "proof", "example", "note"]))
            for name in ["title"] + ["para"] * chance.randint(9, 15):
                add_text(section, name, chance)
    return paper


def ordinals(element: Element, label: str = "") -> dict[Element, str]:
    """Plain ordinal labels, in document order."""
    labels = {element: label or "/"}
    for position, child in enumerate(element, 1):
        labels |= ordinals(child, f"{label}/{position}")
    return labels


def insert(bench: Bench, index: Path, name: str, paper: Element, level: str, chance: random.Random,
           changed: Counter[str]) -> Run:
    """Inserts an element called `level` into the index and the tree, and counts the labels that change."""
    def our_labels() -> dict[Element, str]:
        said = bench.xylem("query", index, "//*", "--doc", name, "--fields", "label")
        return dict(zip(paper.iter(), said.text.split(), strict=True))

    ours, plain = our_labels(), ordinals(paper)
    parent = chance.choice(paper.findall(f".//{level}/.."))
    position, new = chance.randrange(len(parent)), Element(level)
    (new if level == "para" else SubElement(new, "para")).text = f"{generate.words(chance, 6)} {WORD}"
    edit = bench.xylem("edit", index, name, "insert-before", ours[parent[position]],
                       ElementTree.tostring(new, encoding="unicode"))
    parent.insert(position, new)
    for scheme, before, after in (("ours", ours, our_labels()), ("plain", plain, ordinals(paper))):
        changed[scheme] += sum(after[element] != label for element, label in before.items())
    changed["inserts"] += 1
    return edit


def query_all(bench: Bench, index: Path, papers: list[Element]) -> list[Run]:
    runs = in_turns(bench.scale(9, 1),
                    *(bench.count(index, ["query", query]) for query, _ in QUERIES.values()))
    for found, (query, scan) in zip(runs, QUERIES.values()):
        bench.agree(f"{query}, in Xylem and a scan", int(found.text),
                    sum(len(scan(paper)) for paper in papers))
    return runs


def run(bench: Bench) -> Table:
    chance, folder, index = random.Random(1), bench.scratch / "papers", bench.scratch / "index"
    papers = {f"{n:04}.xml": make_paper(chance) for n in range(bench.scale(1000, 6))}
    folder.mkdir()
    for name, paper in papers.items():
        (folder / name).write_bytes(ElementTree.tostring(paper))
    built = bench.xylem("index", index, folder)
    before = query_all(bench, index, list(papers.values()))
    changed: dict[str, Counter[str]] = {level: Counter() for level in ("chapter", "section", "para")}
    edits = [insert(bench, index, name, paper, level, chance, changed[level])
             for (name, paper), level in zip(papers.items(), list(changed) * len(papers))]
    after = query_all(bench, index, list(papers.values()))

    table = Table("kind", "query", "nodes before", "ms before", "nodes after", "ms after")
    for (kind, (query, _)), old, new in zip(QUERIES.items(), before, after):
        table.add(kind, code(query), int(old.text), old.seconds * 1000, int(new.text), new.seconds * 1000)
    labels = Table("inserting a", "labels changed under plain ordinals, mean", "in Xylem")
    for level, counts in changed.items():
        labels.add(code(level), counts["plain"] / counts["inserts"], counts["ours"] / counts["inserts"])
    typical = statistics.median(edit.seconds for edit in edits)
    table.notes += [f"Indexing took {number(built.seconds)} s, and an insert {number(typical * 1000)} ms.",
                    labels.markdown()]
    table.at_most(0, "labels that the inserts changed", sum(counts["ours"] for counts in changed.values()))
    return table
