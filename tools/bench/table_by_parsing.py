"""The script that one would write for a table of citations: table_by_parsing.py lxml|etree FILE."""
import csv
import sys
from collections.abc import Iterator
from typing import Any
from xml.etree import ElementTree


def by_lxml(file: str) -> Iterator[Any]:
    from lxml import etree
    for _, record in etree.iterparse(file, tag="PubmedArticle"):
        yield record
        record.clear()
        while record.getprevious() is not None:
            del record.getparent()[0]


def by_etree(file: str) -> Iterator[Any]:
    for _, element in ElementTree.iterparse(file):
        if element.tag == "PubmedArticle":
            yield element
            element.clear()


def main(parser: str, file: str) -> None:
    out = csv.writer(sys.stdout)
    out.writerow(["doc", "title", "year", "journal", "pages", "surnames"])
    for record in (by_lxml if parser == "lxml" else by_etree)(file):
        article = record.find("MedlineCitation/Article")
        out.writerow([record.findtext("MedlineCitation/PMID"), article.findtext("ArticleTitle"),
                      article.findtext("Journal/JournalIssue/PubDate/Year"),
                      article.findtext("Journal/Title"), article.findtext("Pagination/MedlinePgn"),
                      "; ".join(name.text for name in article.iterfind("AuthorList/Author/LastName"))])


if __name__ == "__main__":
    main(*sys.argv[1:])
