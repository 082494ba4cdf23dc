"""Citations shaped like PubMed's, of 1.8 KB each. A shorter run gives the first records of a longer one.

Titles and abstracts are cut from English prose, so words have their natural frequencies and neighbours. Half
of a citation's phrases come from one passage, which gives it a subject. It also repeats a few coined terms,
drawn from a long tail, so the vocabulary grows as a science's does. Journals, authors and headings have long
tails too, and each year has 5% more citations than the one before.
"""
import functools
import hashlib
import html
import math
import random
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice, pairwise
from pathlib import Path

from . import corpora
from .harness import Bench, Failure

COLUMNS = """
[column]
title = "MedlineCitation/Article/ArticleTitle"
year = { path = "MedlineCitation/Article/Journal/JournalIssue/PubDate/Year", type = "integer" }
journal = "MedlineCitation/Article/Journal/Title"
"""
FIRST_PMID, FIRST_YEAR, LAST_YEAR = 10_000_000, 1950, 2024
TERMS, JOURNALS, SURNAMES, FORENAMES, HEADINGS = 5_000_000, 8_000, 400_000, 20_000, 28_000
PASSAGE_WORDS = 600
PARTS = ("BACKGROUND", "METHODS", "RESULTS", "CONCLUSIONS")


@functools.cache
def words_in(files: tuple[Path, ...]) -> list[str]:
    text = html.unescape(re.sub(r"<[^>]*>", " ", " ".join(file.read_text() for file in files)))
    return re.findall(r"\b[a-z]{1,20}\b", text.lower())


def prose(bench: Bench) -> list[str]:
    """The words of the Debian handbook in English; for --quick, of the licences that every Debian has."""
    files = (sorted(Path("/usr/share/common-licenses").iterdir()) if bench.quick else
             [file for file in corpora.originals(bench, "handbook") if file.parent.name == "en-US"])
    if not files:
        raise Failure("debian-handbook has no pages; see that dpkg's path-exclude lets them in")
    return words_in(tuple(files))


def subjects(words: list[str]) -> list[str]:
    """The longer words that follow an article, the commonest first. None is a stop word."""
    found = Counter(word for before, word in pairwise(words) if before in ("a", "the") and len(word) >= 6)
    return [word for word, _ in found.most_common()]


class Writer:
    """Writes one citation after another."""

    def __init__(self, words: list[str]) -> None:
        self.words, self.subjects = words, subjects(words)
        self.chance = random.Random(1)

    def below(self, bound: int) -> int:
        return int(self.chance.random() * bound)

    def rank(self, kinds: int, flat: int) -> int:
        """Zipf's law, but about the first `flat` ranks are alike in frequency."""
        return int(flat * math.pow(kinds / flat + 1, self.chance.random())) - flat

    def subject(self, number: int) -> str:
        return self.subjects[number * 7919 % len(self.subjects)]

    def coined(self, number: int) -> str:
        """The beginnings of two or three words, run together."""
        rest, last = divmod(number, len(self.subjects))
        third, second = divmod(rest, len(self.subjects))
        parts = [last, last + second + 1, third] if third else [last, last + second + 1]
        return "".join(self.subject(part)[:4] for part in parts)

    def named(self, number: int) -> str:
        rest, last = divmod(number, len(self.subjects))
        return f"{self.subject(last)} {self.subject(rest + last + 1)}".title()

    def sentence(self, phrases: int, passage: int, terms: list[str]) -> str:
        words: list[str] = []
        for _ in range(phrases):
            start = passage + self.below(PASSAGE_WORDS) if self.below(2) else self.below(len(self.words))
            words += self.words[start:start + 3 + self.below(5)]
            if self.below(2):
                words.append(terms[self.below(len(terms))])
        return " ".join(words).capitalize() + "."

    def abstract(self, passage: int, terms: list[str]) -> str:
        def text(sentences: int) -> str:
            return " ".join(self.sentence(2 + self.below(3), passage, terms) for _ in range(sentences))

        kind = self.below(20)
        if kind < 3:
            return ""
        if kind < 15:
            return f"<Abstract><AbstractText>{text(2 + self.below(9))}</AbstractText></Abstract>\n"
        parts = (f'<AbstractText Label="{name}">{text(1 + self.below(3))}</AbstractText>' for name in PARTS)
        return f"<Abstract>{''.join(parts)}</Abstract>\n"

    def person(self) -> str:
        last, fore = (self.coined(self.rank(kinds, 30)).title() for kinds in (SURNAMES, FORENAMES))
        return f"<Author><LastName>{last}</LastName><ForeName>{fore}</ForeName></Author>\n"

    def heading(self, number: int) -> str:
        return (f'<MeshHeading><DescriptorName UI="D{number:06}">{self.named(number)}</DescriptorName>'
                "</MeshHeading>\n")

    def citation(self, pmid: int, is_revised: bool) -> str:
        """A revised one has a later date and status, and one more heading."""
        passage, journal = self.below(len(self.words) - PASSAGE_WORDS), self.rank(JOURNALS, 20)
        terms = [self.coined(self.rank(TERMS, 50)) for _ in range(4)]
        year = LAST_YEAR - int(self.chance.expovariate(0.05)) % (LAST_YEAR - FIRST_YEAR + 1)
        page = 1 + self.below(2000)
        headings = [self.rank(HEADINGS, 2) for _ in range(self.below(6))] + [pmid % HEADINGS] * is_revised
        listed = "".join(map(self.heading, dict.fromkeys(headings)))
        mesh = f"<MeshHeadingList>{listed}</MeshHeadingList>" if listed else ""
        authors = "".join(self.person() for _ in range(1 + self.rank(12, 3)))
        return (
            f'<PubmedArticle><MedlineCitation Status="{"MEDLINE" if is_revised else "In-Process"}">\n'
            f'<PMID Version="1">{pmid}</PMID>'
            f'<DateRevised><Year>{LAST_YEAR + is_revised}</Year></DateRevised>\n'
            f"<Article><Journal><JournalIssue><Volume>{year - FIRST_YEAR + 1 + journal % 40}</Volume>"
            f"<PubDate><Year>{year}</Year></PubDate></JournalIssue>"
            f"<Title>Journal of {self.named(HEADINGS + journal)}</Title></Journal>\n"
            f"<ArticleTitle>{self.sentence(2 + self.below(2), passage, terms)}</ArticleTitle>\n"
            f"<Pagination><MedlinePgn>{page}-{page + 1 + self.below(15)}</MedlinePgn></Pagination>\n"
            f"{self.abstract(passage, terms)}"
            f"<AuthorList>{authors}</AuthorList></Article>\n"
            f"{mesh}</MedlineCitation></PubmedArticle>\n")


def document(words: list[str], count: int, is_revised: bool) -> Iterator[str]:
    writer = Writer(words)
    yield "<PubmedArticleSet>\n"
    for number in range(count):
        yield writer.citation(FIRST_PMID + number, is_revised)
    yield "</PubmedArticleSet>\n"


def dump(bench: Bench, count: int, is_revised: bool = False) -> Path:
    """Its name has a digest of the prose and of this file, so that a cache never gives an outdated one."""
    words = prose(bench)
    digest = hashlib.sha256(Path(__file__).read_bytes() + " ".join(words).encode()).hexdigest()[:8]

    def write(path: Path) -> None:
        with path.open("w") as out:
            out.writelines(document(words, count, is_revised))

    return bench.cached(f"citations-{count}{'-revised' * is_revised}-{digest}.xml", write)


def settings(bench: Bench, columns: str = COLUMNS) -> str:
    """The option for the `pubmed` preset, with the columns that the parts ask for in place of its own."""
    config = bench.work / f"citations-{len(columns)}.toml"
    if not config.exists():
        preset = bench.xylem("preset", "pubmed").text
        config.write_text(re.sub(r"(?ms)^\[column\b.*?(?=^\[|\Z)", "", preset) + columns)
    return f"--config={config}"


def index(bench: Bench) -> Path:
    """Of all the citations, built once for all parts."""
    path = bench.work / "citations.xylem"
    if not path.exists():
        bench.xylem("index", path, dump(bench, bench.citations), settings(bench))
    return path


def queries(bench: Bench) -> list[str]:
    """Twelve of one to three words, whose ranks among the subjects are spread as Zipf's law has it."""
    writer = Writer(prose(bench))
    words = iter(dict.fromkeys(writer.subjects[writer.rank(len(writer.subjects), 10)] for _ in range(200)))
    return [" ".join(islice(words, 1 + number % 3)) for number in range(12)]
