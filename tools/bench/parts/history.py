"""Questions to a long history, against git.

One generated document of 500 paragraphs, each on a line, has 1,000 versions. Each changes three paragraphs,
and a phrase comes and goes every hundred versions. Git has the same revisions, packed. Both must name the
same commits. Times are those of whole processes; the median of seven.
"""
import random
from collections.abc import Iterator

from .. import generate
from ..harness import Bench, Run, execute, in_turns
from ..report import Table

PARAGRAPHS, CHANGED, PHRASE = 500, 3, "twenty crowns"


def revisions(count: int) -> Iterator[bytes]:
    chance = random.Random(1)
    texts = [generate.words(chance, 25) for _ in range(PARAGRAPHS)]
    for version in range(count):
        fee = PHRASE if version * 10 // count % 2 else "ten crowns"
        lines = (f'<p id="p{n}">{text}</p>\n' for n, text in enumerate([f"The fee is {fee}.", *texts]))
        yield f"<law>\n{''.join(lines)}</law>\n".encode()
        for changed in chance.sample(range(PARAGRAPHS), CHANGED):
            texts[changed] = f"{texts[changed].split(' ', 1)[1]} v{version}"


def git_commits(count: int) -> Iterator[bytes]:
    """The input of `git fast-import`. A commit's time is its number."""
    for number, revision in enumerate(revisions(count), 1):
        yield (b"commit refs/heads/main\ncommitter A <a@example.org> %d +0000\ndata 0\n"
               b"M 644 inline law.xml\ndata %d\n%s\n" % (number, len(revision), revision))


def run(bench: Bench) -> Table:
    bench.require("git")
    count = bench.scale(1000, 10)
    index, repository = bench.scratch / "index", bench.scratch / "git"

    def git(*words: str) -> Run:
        return execute(["git", "-C", repository, *words])

    for revision in revisions(count):
        execute([bench.program, "index", index, "-", "--name", "law.xml", "--quiet"], [revision])
    execute(["git", "init", "--quiet", "--bare", repository])
    execute(["git", "-C", repository, "fast-import", "--quiet"], git_commits(count))
    git("gc", "--quiet")

    blame, git_blame, log, git_log = in_turns(
        bench.scale(7, 1),
        lambda: bench.xylem("blame", index, "law.xml", "--fields", "commit"),
        lambda: git("blame", "-t", "main", "law.xml"),
        lambda: bench.xylem("log", index, "--search", f'"{PHRASE}"', "--fields", "commit"),
        lambda: git("log", "--reverse", "--format=%ct", "-S", PHRASE, "main"))
    # Git has a line for each of the root's tags.
    bench.agree("blame", blame.text.split(), [line.split()[2] for line in git_blame.text.splitlines()[:-1]])
    bench.agree("log --search", log.text.split(), git_log.text.split())
    table = Table("question", "Xylem, ms", "git, ms")
    for name, ours, theirs in (("`blame`", blame, git_blame), ("`log --search`", log, git_log)):
        table.add(name, ours.seconds * 1000, theirs.seconds * 1000)
        table.at_most(1, f"time of {name} over git's", ours.seconds / theirs.seconds)
    return table
