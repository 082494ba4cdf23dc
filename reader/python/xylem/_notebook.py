"""The first rows of a table as HTML, which is what a notebook shows. All text in it stays text."""
import re
from collections.abc import Sequence
from html import escape
from typing import Any

from .rows import Hit

MOST_ROWS = 20
_MOST_CHARACTERS = 400
_UNPRINTABLE = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]")


def table_html(names: Sequence[str], rows: Sequence[Sequence[Any]]) -> str:
    """One row more than MOST_ROWS tells that the table goes on."""
    shown = names[:len(rows[0])] if rows else names  # a Hit has two fields beside its tuple
    head = "".join(f"<th>{_escaped(name)}</th>" for name in shown)
    body = "".join(f"<tr>{_cells(row)}</tr>" for row in rows[:MOST_ROWS])
    note = f"<p>The first {MOST_ROWS} rows.</p>" if len(rows) > MOST_ROWS else ""
    # The classes keep Jupyter from reading what stands between two dollar signs as a formula.
    return (f'<table class="tex2jax_ignore mathjax_ignore"><thead><tr>{head}</tr></thead>'
            f"<tbody>{body}</tbody></table>{note}")


def _cells(row: Any) -> str:
    cells = [_escaped(_text_of(value)) for value in row]
    if isinstance(row, Hit):
        cells[row._fields.index("snippet")] = _marked(row.snippet, row.matches)
    return "".join(f'<td style="text-align:left">{cell}</td>' for cell in cells)


def _text_of(value: object) -> str:
    if isinstance(value, list):
        text = "; ".join(map(_text_of, value))
    else:
        text = "" if value is None else f"{value:.15g}" if isinstance(value, float) else str(value)
    return text if len(text) <= _MOST_CHARACTERS else text[:_MOST_CHARACTERS] + "…"


def _marked(snippet: str, matches: Sequence[Sequence[int]]) -> str:
    html, done = "", 0
    for begin, end in matches:
        html += f"{_escaped(snippet[done:begin])}<mark>{_escaped(snippet[max(begin, done):end])}</mark>"
        done = max(done, end)
    return html + _escaped(snippet[done:])


def _escaped(text: str) -> str:
    return escape(_UNPRINTABLE.sub("\N{REPLACEMENT CHARACTER}", text))
