"""compare_processors.py XYLEM EMULATOR OTHER_XYLEM: both write the same bytes, and give the same answers."""
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

SAMPLES = Path(__file__).resolve().parents[1] / "format_samples/sources"
WORDS = "sap bark Über naïve running 나무 검색 木材 ДЕРЕВО 3.14 x_y".split()
STEPS = [["index", SAMPLES, "--config", SAMPLES / "settings.toml", "--schema", SAMPLES / "log.xsd"],
         ["index", "../corpus", "--memory", "32M"],
         ["edit", "7.xml", "append", "//p", "<b>fresh sap</b>", "--all"],
         ["rm", "9.xml"],
         ["search", "sap 나무 w3", "--in", "//p", "--format", "jsonl"],
         ["query", "sum(//@n) div count(//p[. contains text 'über'])"],
         ["compact"], ["pack", "packed"], ["verify"]]


def write_corpus(folder):
    chance = random.Random(1)
    folder.mkdir()
    for number in range(300):
        lines = (f"<p n='{chance.uniform(-9, 9)}'>{' '.join(chance.choices(WORDS, k=chance.randrange(9)))} "
                 f"w{int(chance.paretovariate(0.5))}</p>" for _ in range(chance.randrange(1, 90)))
        (folder / f"{number}.xml").write_text(f"<d>{''.join(lines)}</d>")


def states(command, folder):
    """What each step prints, and the files after it."""
    folder.mkdir()
    for name, *words in STEPS:
        printed = subprocess.check_output([*command, name, "index", *words], cwd=folder,
                                          env=os.environ | {"SOURCE_DATE_EPOCH": "1000000000"})
        files = filter(Path.is_file, folder.rglob("*"))
        yield printed, {path.relative_to(folder): path.read_bytes() for path in files}


def main():
    with tempfile.TemporaryDirectory() as scratch:
        write_corpus(Path(scratch, "corpus"))
        for step, here, there in zip(STEPS, states(sys.argv[1:2], Path(scratch, "here")),
                                     states(sys.argv[2:], Path(scratch, "there"))):
            if here != there:
                sys.exit(f"the processors differ after {step}")
    print("both processors write the same bytes")


if __name__ == "__main__":
    main()
