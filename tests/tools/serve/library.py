"""An index with columns, dated versions, and documents of several kinds."""
import subprocess
from xml.sax.saxutils import escape, quoteattr

from served import XYLEM

# It would mean something to a spreadsheet, a filter, a browser, a shell and Python.
ODD_JOURNAL = "=1+1 <img src=x onerror=alert(1)> '$(touch owned)' \"`touch owned`\" \\ & #"

COLUMNS = ["year:integer=@year", "journal=journal", "authors:list=by", "pages:integer=@pages"]

POST_BODY = ("<p>Is <a href='x'>a</a> &lt; b?<img src=x onerror=alert(1)></p>\n"
             "<pre><code>&lt;img src=x&gt;</code></pre>")


def paper(n):
    journal = ODD_JOURNAL if n == 1 else "Reefs" if n % 4 == 0 else "Tides"
    return (f"<paper year='{2000 + n}' pages='{10 * n}'><title>Paper {n}</title>"
            f"<journal>{escape(journal)}</journal>"
            "<by><last>Lee</last><first>Ann</first></by><by><last>Kim</last><first>Bo</first></by>"
            "<sec><title>Methods</title><sec><label>2.1</label><title>Nets</title>"
            "<p>We caught plankton at dawn.</p></sec></sec></paper>")


def law(hour):
    stops = " ".join(f"stop {n}" for n in range(40))
    return ("<law><title><num>TITLE I </num><heading>Ferries</heading>"
            "<section><num>SEC. 1. </num><heading>Fares</heading><subsection><num>(a) </num>"
            f"<content>A fare is due at {stops} until {hour} each day.</content></subsection>"
            "<table><tr><td>Adult</td><td>2</td></tr></table></section>"
            "<section><num>SEC. 2. </num><heading>Dogs</heading>"
            "<list><item>on a lead</item><item>in a basket</item></list></section></title></law>")


def make_library(parent):
    index, folder = parent / "the library.xylem", parent / "library"
    folder.mkdir()

    def xylem(command, *words):
        subprocess.run([XYLEM, command, index, *words], check=True, capture_output=True)

    documents = {f"paper{n:02}.xml": paper(n) for n in range(1, 13)} | {
        "law.xml": law("noon"),
        "play.xml": "<play><sp><speaker>Marta</speaker>"
                    "<l>Trim the wick,</l><l>and watch the reef.</l></sp></play>",
        "post.xml": f"<row Id='1' Body={quoteattr(POST_BODY)} Title='Why?'/>",
    }
    for name, text in documents.items():
        (folder / name).write_text(text)
    xylem("index", folder, "--date", "1999-01-02")
    (folder / "law.xml").write_text(law("sunset"))
    xylem("index", folder, "--date", "2004-05-06")
    xylem("columns", *[word for column in COLUMNS for word in ("--add", column)])
    return index
