"""Questions with loops, joins and tokenize, against a warm BaseX.

They are written for kanjidic, gnome and cldr, and other corpora are left out. Both programs must give the
same sequence of values. Times are taken in process, as in the part xpath, but BaseX has fewer runs.
"""
from .. import corpora
from ..harness import Bench
from ..peers import BaseX
from ..report import Table, code
from .xpath import evaluate

# The programs may put documents in different orders, so whatever spans documents is sorted or summed.
QUESTIONS = {
    "kanjidic": {
        "How many characters does each school year teach?":
            "for $g in sort(distinct-values(//grade ! number())) return count(//misc[grade = $g])",
        "Which characters are the variants of those of the first year?":
            "for $v in //character[misc/grade = '1']/misc/variant[@var_type = 'jis208'] "
            "return //character[codepoint/cp_value = $v]/literal",
        "How many of all variants are in the dictionary?":
            "count(for $v in //variant[@var_type = 'jis212'] return //cp_value[. = $v])",
        "How many different words do the English meanings have?":
            r"count(distinct-values(//meaning[not(@m_lang)]/tokenize(lower-case(.), '[^a-z]+')))",
        "Which character has the most Japanese readings?":
            "let $most := max(//rmgroup/count(reading[@r_type = 'ja_kun'])) return "
            "//character[count(.//reading[@r_type = 'ja_kun']) eq $most]/literal",
    },
    "gnome": {
        "Which pages are named as a guide, but do not exist?":
            "sort(for $id in distinct-values(//*:link[@type = 'guide']/tokenize(@xref, '#')[1]) "
            "return if (/*:page[@id = $id]) then () else $id)",
        "How many pages has each style?":
            "for $s in sort(distinct-values(/*:page/tokenize(@style))) "
            "return $s || ' ' || count(/*:page[tokenize(@style) = $s])",
        "Who is credited on more than a thousand pages?":
            "sort(for $n in distinct-values(//*:credit[@type = 'author']/*:name) "
            "return if (count(/*:page[*:info/*:credit/*:name = $n]) gt 1000) then $n else ())",
    },
    "cldr": {
        "What is German for the languages of Switzerland?":
            "sort(for $l in //territoryInfo/territory[@type = 'CH']/languagePopulation/@type return "
            "/ldml[identity/language/@type = 'de']/localeDisplayNames/languages/language[@type = $l])",
        "How many people live in each group of territories?":
            "sort(for $g in //territoryContainment/group return $g/@type || ' ' || format-number(sum("
            "//territoryInfo/territory[@type = tokenize($g/@contains)]/@population), '#,##0'))",
    },
}


def run(bench: Bench) -> Table:
    basex = BaseX(bench)
    table = Table("corpus", "question", "query", "Xylem, ms", "BaseX, ms", "times as fast")
    ratios = []
    for name, corpus in zip(bench.corpora, corpora.chosen(bench)):
        if not (questions := QUESTIONS.get(name)):
            continue
        queries = [f"string-join({query}, '|')" for query in questions.values()]
        answers = zip(evaluate(bench, corpus, queries), basex.evaluate(corpus, queries, bench.scale(3, 1)))
        for (question, query), (ours, theirs) in zip(questions.items(), answers, strict=True):
            if bench.agree(f"{query} on {name}, in Xylem and BaseX", ours.text, theirs.text):
                ratios.append(theirs.seconds / ours.seconds)
                table.add(name, question, code(query), ours.seconds * 1000, theirs.seconds * 1000, ratios[-1])
    if ratios:
        table.at_least(1, "speed of loops and joins over BaseX's, worst question", min(ratios))
    return table
