"""Queries for any corpus: fixed forms, filled with its commonest names, values and words.

Nobody picks them, so they favour no program.
"""
import itertools
import re
from collections import Counter
from collections.abc import Iterator
from xml.etree import ElementTree

from .corpora import Corpus
from .harness import Failure

SAMPLE_FILES, SAMPLE_ELEMENTS = 200, 100_000
PLAIN_VALUE = re.compile(r"[A-Za-z0-9][\w .-]{2,30}", re.ASCII)


def local(tag: str) -> str:
    """A wildcard only where it is needed, as it may keep a peer from using its statistics."""
    return "*:" + tag.rpartition("}")[2] if "}" in tag else tag


def elements(corpus: Corpus) -> Iterator[ElementTree.Element]:
    files = corpus.files[::len(corpus.files) // SAMPLE_FILES + 1]
    for file in files:
        try:
            with file.open("rb") as stream:
                events = itertools.islice(ElementTree.iterparse(stream), SAMPLE_ELEMENTS // len(files))
                yield from (element for _, element in events)
        except (ElementTree.ParseError, ValueError):
            continue  # it needs a DTD or an encoding that ElementTree lacks; the others will do


class Sample:
    """Counts of what a sample of the corpus holds. Each key is a pair, or a triple for attributes."""

    def __init__(self, corpus: Corpus) -> None:
        self.children: Counter[tuple[str, ...]] = Counter()
        self.attributes: Counter[tuple[str, ...]] = Counter()
        self.values: Counter[tuple[str, ...]] = Counter()
        self.words: Counter[tuple[str, ...]] = Counter()
        self.phrases: Counter[tuple[str, ...]] = Counter()
        for element in elements(corpus):
            name, text = local(element.tag), element.text or ""
            self.children.update((name, local(child.tag)) for child in element)
            self.attributes.update((name, key, value) for key, value in element.items()
                                   if "{" not in key and PLAIN_VALUE.fullmatch(value))
            if len(element) == 0 and PLAIN_VALUE.fullmatch(text):
                self.values[name, text] += 1
            plain = [word if re.fullmatch("[a-z]{4,}", word) else "" for word in text.split()]
            self.words.update((name, word) for word in plain if word)
            self.phrases.update((name, f"{a} {b}") for a, b in itertools.pairwise(plain) if a and b)
        if not self.children or not self.words:
            raise Failure(f"{corpus.name} has no nested elements or no Latin words to make queries from")


def ranked(counts: Counter[tuple[str, ...]], *ranks: int) -> list[tuple[str, ...]]:
    order = counts.most_common(max(ranks) + 1)
    return [order[rank][0] for rank in ranks if rank < len(order)]


def xpath(corpus: Corpus) -> list[str]:
    sample = Sample(corpus)
    forms = [(sample.children, 0, "//{0}/{1}"), (sample.children, 1, "//{0}[{1}]"),
             (sample.children, 2, "//{1}/ancestor::{0}"), (sample.children, 0, "//{0}/{1}[last()]"),
             (sample.children, 1, "//{0}/{1}[2]/following-sibling::*"),
             (sample.attributes, 0, "//{0}[@{1} = '{2}']"), (sample.attributes, 50, "//*[@{1} = '{2}']"),
             (sample.values, 10, "//{0}[. = '{1}']"), (sample.words, 10, "//{0}[contains(., '{1}')]"),
             (sample.words, 20, "//{0}[text() contains text '{1}']"),
             (sample.phrases, 0, "//{0}[text() contains text '{1}']")]
    return [form.format(*found) for counts, rank, form in forms for found in ranked(counts, rank)]


def search(corpus: Corpus) -> list[str]:
    sample = Sample(corpus)
    words = list(dict.fromkeys(word for _, word in ranked(sample.words, 0, 10, 30, 100, 300, 1000)))
    return list(dict.fromkeys([*words[::2], " ".join(words[:2]), " ".join(words),
                               " ".join(f"+{word}" for word in words[:2]),
                               *(f'"{phrase}"' for _, phrase in ranked(sample.phrases, 0, 30))]))
