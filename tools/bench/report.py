"""What a part finds, and its Markdown."""
import re
from dataclasses import dataclass


def number(value: float) -> str:
    """Three significant digits, and never an exponent."""
    return f"{value:,.{0 if value >= 100 else 1 if value >= 10 else 2 if value >= 1 else 3}f}"


def code(text: str) -> str:
    return f"`{text}`"


@dataclass(frozen=True)
class Goal:
    what: str
    measured: float
    wanted: float
    is_ceiling: bool

    def row(self) -> list[str]:
        met = self.measured <= self.wanted if self.is_ceiling else self.measured >= self.wanted
        return [self.what, number(self.measured),
                f"at {'most' if self.is_ceiling else 'least'} {self.wanted:g}", "yes" if met else "**no**"]


@dataclass(frozen=True)
class Lead:
    """How many times as fast as a peer: one bar of the chart."""
    contest: str
    corpus: str
    ratio: float


class Table:
    def __init__(self, *columns: str) -> None:
        self.columns = columns
        self.rows: list[list[str]] = []
        self.notes: list[str] = []
        self.goals: list[Goal] = []
        self.leads: list[Lead] = []

    def add(self, *cells: str | float) -> None:
        self.rows.append([cell if isinstance(cell, str) else f"{cell:,}" if isinstance(cell, int)
                          else number(cell) for cell in cells])

    def at_most(self, wanted: float, what: str, measured: float) -> None:
        self.goals.append(Goal(what, measured, wanted, True))

    def at_least(self, wanted: float, what: str, measured: float) -> None:
        self.goals.append(Goal(what, measured, wanted, False))

    def markdown(self) -> str:
        rules = ["--:" if all(re.fullmatch(r"[\d,.]*", row[i]) for row in self.rows) else "---"
                 for i in range(len(self.columns))]
        lines = ["| " + " | ".join(re.sub(r"[\0-\x1f]", " ", cell).replace("|", "\\|") for cell in row) + " |"
                 for row in [list(self.columns), rules, *self.rows]]
        return "\n\n".join(["\n".join(lines), *self.notes])
