"""Generated input, the same in every run: records whose words follow Zipf's law and never stop being new.

Python cannot choose gigabytes of words as fast as Xylem reads them. So a few megabytes of blocks are
chosen once, and each use of a block puts its own number into the keys and into one word in fifty.
"""
import functools
import itertools
import random
from collections.abc import Iterator
from pathlib import Path

RECORDS_IN_BLOCK = 350
WORDS_IN_RECORD = 50
TEMPLATES = 64
SYLLABLES = [consonant + vowel for consonant in "bcdfghjklmnprstvwxyz" for vowel in "aeiou"]


def word(rank: int) -> str:
    """Common words are short."""
    return (word(rank // len(SYLLABLES)) if rank >= len(SYLLABLES) else "") + SYLLABLES[rank % len(SYLLABLES)]


@functools.cache
def vocabulary() -> tuple[list[str], list[float]]:
    ranks = range(50_000)
    return [word(rank) for rank in ranks], list(itertools.accumulate(1 / (rank + 1) for rank in ranks))


def words(chance: random.Random, count: int) -> str:
    known, weights = vocabulary()
    return " ".join(chance.choices(known, cum_weights=weights, k=count))


@functools.cache
def template(seed: int) -> bytes:
    chance = random.Random(seed)
    return "".join(
        f'<rec id="{key("@", n)}"><title>{words(chance, 4)} {own_word("@", n)}</title>'
        f"<p>{words(chance, WORDS_IN_RECORD - 6)}</p><year>{chance.randrange(1900, 2020)}</year></rec>\n"
        for n in range(RECORDS_IN_BLOCK)).encode()


def key(block: int | str, record: int) -> str:
    return f"r{block}-{record}"


def own_word(block: int | str, record: int) -> str:
    """A word that only this record has."""
    return f"k{block}x{record}"


def blocks_in(size: int) -> int:
    return max(1, round(size / len(template(0))))


def document(blocks: range) -> Iterator[bytes]:
    yield b"<set>\n"
    for block in blocks:
        yield template(block % TEMPLATES).replace(b"@", b"%d" % block)
    yield b"</set>\n"


def write(path: Path, blocks: range) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as out:
        out.writelines(document(blocks))
    return path


def write_folder(folder: Path, size: int) -> Path:
    """A file for each block."""
    for block in range(blocks_in(size)):
        write(folder / f"{block:06}.xml", range(block, block + 1))
    return folder
