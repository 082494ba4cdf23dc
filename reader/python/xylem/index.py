"""Opening an index, and asking it questions."""
import datetime
import os
from ctypes import c_size_t
from typing import Any

from ._native import TEXT, Handle, encode, library, unsigned
from ._options import Option, Variables, make_options
from .rows import Node, Rows
from .table import Table

# One set of options may serve both kinds of question.
_ONLY_FOR_SEARCHES = {"in", "focused", "model", "weight", "decay", "feedback", "snippets", "no_stem", "plain"}
_HIT_FIELDS = "doc,label,path,kind,score,snippet,matches,passage"
_SHAPING = {"fields", "detail", "column", "facet", "group_by", "explain"}


class Index:
    """An index as one commit left it. It is safe to share between threads.

    Options are those of the command, as in `in_="//p", limit=5, filter=["year>=2015"], sort="year:desc",
    column={"pages:integer": "count(.//pb)"}, ns={"m": "urn:m"}, strict_ns=True`.
    """

    def __init__(self, handle: Handle) -> None:
        self._handle = handle

    def __enter__(self) -> "Index":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        self._handle.close()

    def commit(self) -> int:
        return self._handle.count(library.xylem_commit)

    def at(self, commit: int | str | datetime.date) -> "Index":
        """The same index at a commit's number, a tag, or the end of a date (in UTC unless it has a zone)."""
        return Index(self._handle.make(library.xylem_at, encode(str(commit))))

    def ask(self, question: str, subject: str = "", variables: Variables = None,
            **options: Option) -> Table[Any]:
        """What the reading command of that name prints, such as `ask("log", "hamlet.xml")`."""
        given = make_options(variables, options)
        return Table(self._handle.make(library.xylem_ask, encode(question), encode(subject), given), given)

    def query(self, xpath: str, variables: Variables = None, **options: Option) -> Table[Any]:
        """Rows are of the type Row or Value, unless options choose their fields."""
        own = {name: value for name, value in options.items() if name.rstrip("_") not in _ONLY_FOR_SEARCHES}
        return self.ask("query", xpath, variables, **own)

    def nodes(self, xpath: str, variables: Variables = None, **options: Option) -> Rows[Node]:
        given = make_options(variables, options)
        return Rows(self._handle.make(library.xylem_query, encode(xpath), given), Node, given)

    def search(self, words: str, variables: Variables = None, **options: Option) -> Table[Any]:
        """Rows are of the type Hit, unless options choose their fields."""
        if not any(options.get(name) for name in _SHAPING):
            options["fields"] = _HIT_FIELDS
        return self.ask("search", words, variables, **options)

    def kwic(self, words: str, variables: Variables = None, **options: Option) -> Table[Any]:
        """Every match, in rows of doc, label, path, left, match and right."""
        return self.ask("kwic", words, variables, **options)

    def words(self, variables: Variables = None, **options: Option) -> Table[Any]:
        """The commonest words, or with `near` the collocates, in rows of word, count and documents."""
        return self.ask("words", "", variables, **options)

    def count_hits(self, words: str, variables: Variables = None, **options: Option) -> int:
        given = make_options(variables, options)
        return self._handle.count(library.xylem_count_hits, encode(words), given)

    def documents(self, **options: Option) -> Rows[str]:
        given = make_options(None, options)
        return Rows(self._handle.make(library.xylem_documents, given), lambda item: item.text(TEXT), given)

    def columns(self) -> Table[Any]:
        """The index's columns: those to filter, sort and count by."""
        return self.ask("columns")

    def get(self, doc: str, label: str | None = None, version: int = 0) -> Node:
        """The element with a label or path, or else the document node. Version 0 is the current one."""
        element = None if label is None else encode(label)
        return Node(self._handle.make(library.xylem_get, encode(doc), element, unsigned(version)))

    def log(self, doc: str = "", **options: Option) -> Table[Any]:
        """The commits, or a document's versions. With `search=WORDS`, where the number of matches changed."""
        return self.ask("log", doc, None, **options)

    def diff(self, doc: str, from_: int | None = None, to: int | None = None,
             **options: Option) -> Table[Any]:
        """What changed between two versions; by default the last change."""
        return self.ask("diff", doc, None, from_=from_, to=to, **options)

    def blame(self, doc: str, label: str | None = None, **options: Option) -> Table[Any]:
        """Each element, with the commit that last changed its name, attributes or own text."""
        return self.ask("blame", doc, None, label=label, **options)

    def attachments(self, doc: str, version: int = 0) -> Table[Any]:
        return self.ask("attachments", doc, version=version)

    def attachment(self, doc: str, name: str, label: str | None = None, version: int = 0) -> bytes:
        """`label` is needed only if several elements have a file of that name."""
        element = None if label is None else encode(label)
        return self._handle.make(library.xylem_get_attachment, encode(doc), encode(name), element,
                                 unsigned(version)).raw(TEXT)


def open(path: str | os.PathLike[str]) -> Index:
    """A folder, or a file that `xylem pack` wrote."""
    return Index(Handle(library.xylem_open, encode(os.fsdecode(path))))


def open_descriptor(descriptor: int, offset: int = 0, size: int = 0) -> Index:
    """A packed index inside an open file. A size of 0 means up to its end."""
    return Index(Handle(library.xylem_open_descriptor, descriptor, unsigned(offset), unsigned(size)))


def open_memory(data: bytes) -> Index:
    """A packed index in a bytes object, which is not copied."""
    data = bytes(data)
    return Index(Handle(library.xylem_open_memory, data, c_size_t(len(data)), memory=data))
