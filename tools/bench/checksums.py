"""A software repository's lists of packages: short elements, many attributes, and unique values."""
import random
from pathlib import Path

from . import generate

FILES = 20


def package(chance: random.Random) -> str:
    name = f"{generate.word(chance.randrange(10_000))}-{generate.word(chance.randrange(100))}"
    version, size = f"{chance.randrange(9)}.{chance.randrange(40)}", chance.randrange(10**7)
    built = 1_500_000_000 + chance.randrange(2 * 10**8)
    files = "".join(
        f' <file name="{generate.word(chance.randrange(3000))}" mode="{chance.choice(["644", "755"])}" '
        f'size="{chance.randrange(10**5)}" md5="{chance.randbytes(16).hex()}"/>\n'
        for _ in range(chance.randint(1, 4)))
    needs = "".join(
        f' <needs name="lib{generate.word(int(chance.paretovariate(0.5)) % 5000)}" flags="GE" epoch="0" '
        f'version="{chance.randrange(9)}"/>\n' for _ in range(chance.randint(1, 5)))
    return (f'<package name="{name}" arch="{chance.choice(["amd64", "arm64", "all"])}" version="{version}">\n'
            f' <summary>{generate.words(chance, 5)}</summary>\n'
            f' <checksum type="sha256">{chance.randbytes(32).hex()}</checksum>\n'
            f' <time built="{built}" added="{built + chance.randrange(10**5)}"/>\n'
            f' <size packed="{size}" installed="{size * 3 + chance.randrange(1000)}"/>\n'
            f' <location href="pool/{name[0]}/{name}_{version}.tar"/>\n{needs}{files}</package>\n')


def write_folder(folder: Path, size: int) -> None:
    chance = random.Random(1)
    folder.mkdir()
    for number in range(FILES):
        with (folder / f"{number:02}.xml").open("w") as out:
            written = out.write("<packages>\n")
            while written < size / FILES:
                written += out.write(package(chance))
            out.write("</packages>\n")
