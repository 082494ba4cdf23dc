"""Runs the manual's examples. Those that show no answer get small inputs, and must find something."""
import bz2
import gzip
import re
import subprocess
import tarfile

from examples import BLOCK, Examples
from session import ENVIRONMENT, ROOT, Session

ARTICLE = """<article xml:lang="en"><article-meta><article-id pub-id-type="doi">10.1/x</article-id>
<pub-date><year>2020</year></pub-date><abstract>A gene in cancer</abstract></article-meta>
<sec><title>Methods</title>protein folding<fig/><xref rid="gone"/></sec></article>"""
PLAY = """<TEI><titleStmt><title>Hamlet</title></titleStmt><div type="act"><div/><div/><div><sp>
<speaker>HAMLET</speaker><stage/><l>Mond, Liebe, Ehre</l><l>my father's ghost</l></sp></div></div></TEI>"""
BOOK = """<book><chapter lang="en"><title>The index</title><section>install it</section></chapter>
<item><price>101</price></item><event><when>2020-06-01</when></event></book>"""
CITATION = """<PubmedArticleSet><PubmedArticle><MedlineCitation><PMID>{}</PMID><ArticleTitle>Pitch perception
</ArticleTitle><DescriptorName>Humans</DescriptorName></MedlineCitation></PubmedArticle></PubmedArticleSet>"""
INPUTS = {
    "articles/a.xml": ARTICLE,
    "drama/hamlet.xml": PLAY,
    "book/book.xml": BOOK,
    "baseline/1.xml": CITATION.format(1),
    "updatefiles/2.xml": CITATION.format(2),
    "enwiki-latest-pages-articles.xml.bz2":
        "<mediawiki><page><title>Anarchism</title><ns>0</ns><text>A philosophy</text></page></mediawiki>",
    "dblp.xml.gz": "<dblp><book key='k'><author>Wolfgang Wahlster</author><title>T</title></book></dblp>",
    "dump/Posts.xml": "<posts><row Id='1' PostTypeId='1' Score='11' Body='A smart contract'/></posts>",
    "extract.osm.bz2":
        "<osm><way id='1'><tag k='highway' v='steps'/><tag k='name' v='Subway steps'/></way></osm>",
    "records.marcxml": "<record xmlns='http://www.loc.gov/MARC21/slim'><controlfield tag='001'>1</controlfield>"
                       "<datafield tag='245'><subfield code='a'>Moby Dick</subfield></datafield></record>",
    "harvest/1.xml": "<record><header><identifier>oai:x:1</identifier></header><title>A glacier</title></record>",
    "pages/1.xml": "<alto><TextBlock><TextLine><String CONTENT='Harbour'/></TextLine></TextBlock></alto>",
    "papers/paper.xml": "<paper><head><title/><author>A</author><author>B</author></head></paper>",
    "paper.dtd": "<!ELEMENT paper (head)><!ELEMENT head (title, author+)><!ELEMENT title EMPTY>"
                 "<!ELEMENT author (#PCDATA)>",
    "topics.tsv": "1\tprotein\n",
}


def page(name):
    return (ROOT / f"docs/{name}.md").read_text()


def blocks(name, language):
    return re.findall(rf"```{language}\n(.*?)```", page(name), re.S)


class Manual(Session):
    def setUp(self):
        super().setUp()
        for name, text in INPUTS.items():
            self.write(name, text)
            if codec := {"gz": gzip, "bz2": bz2}.get(name.rpartition(".")[2]):
                (self.work / name).write_bytes(codec.compress(text.encode()))
        with tarfile.open(self.work / "articles.tar.gz", "w:gz") as archive:
            archive.add(self.work / "articles", "articles")

    def shell(self, command):
        return subprocess.run(command, shell=True, cwd=self.work, env={**ENVIRONMENT, "TITLE": "Methods"},
                              text=True, capture_output=True)

    def run_example(self, command):
        done = self.shell(command)
        with self.subTest(command):
            self.assertEqual(done.returncode, 0, done.stderr)
            if re.match(r"xylem (query|search|get) ", command) and " > " not in command:
                self.assertNotIn(done.stdout.strip(), ("", "0", "false"))

    def run_examples(self, text):
        """Synopses have FILE or [--option] in them."""
        commands = [line for line in re.findall(r"^ *(xylem .*)", text, re.M)
                    if not re.search(r" FILE| \[--", line)]
        self.assertTrue(commands)
        for command in commands:
            self.run_example(command)

    def test_every_command_has_an_example_and_is_in_the_manual(self):
        names = re.findall(r"^  (\w+)  ", self.call("--help"), re.M)
        self.assertIn("assemble", names)
        for name in names:
            self.assertRegex(self.call(name, "--help"), rf"Examples:\n.*xylem {name}")
            self.assertIn(f"`{name} ", page("commands"))

    def test_the_examples_of_the_help_work_on_the_sample(self):
        (self.work / "plays").symlink_to(ROOT / "tools/sample")
        self.call("index", "plays.xylem", "plays")
        self.call("tag", "plays.xylem", "first-edition")
        self.write("portrait.png", "")
        self.write("topics.tsv", "1\tstorm")
        self.write("changes.xml", "<diff><remove sel='play/title'/></diff>")
        for name in ("get attach edit revert diff blame query search ls log paths stats verify dump "
                     "extract assemble export pack rebuild salvage compact").split():
            self.run_examples(self.call(name, "--help").partition("Examples:")[2])

    def test_xpath(self):
        self.call("index", "plays.xylem", "drama", "articles", "book")
        self.run_examples(page("xpath"))
        table = page("xpath").partition("## Cookbook")[2].partition("##")[0]
        cookbook = re.findall(r"`(.*)` \|$", table, re.M)
        self.assertGreater(len(cookbook), 10)
        for arguments in cookbook:
            self.run_example(f"xylem query plays.xylem {arguments}")


PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text()), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


class Pages(Session):
    """Has a test for each page, which runs its examples."""

    def test_links_lead_somewhere(self):
        for page in PAGES:
            for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
                with self.subTest(page=page.name, target=target, anchor=anchor):
                    linked = page.parent / target if target else page
                    self.assertTrue(linked.exists())
                    if anchor:
                        self.assertIn(anchor, anchors(linked))

    def test_the_files_that_are_named_exist(self):
        layers = "docs|formats|indexfmt|pipeline|reader|tests|tools"
        for page in PAGES:
            for path in re.findall(rf"`((?:{layers})/[\w./*-]*)[ `]", page.read_text()):
                with self.subTest(page=page.name, path=path):
                    self.assertTrue(any(ROOT.glob(path)))

    def test_the_readme_lists_every_page(self):
        for page in ROOT.glob("docs/*.md"):
            self.assertIn(f"(docs/{page.name})", (ROOT / "README.md").read_text())


for each in PAGES:
    name = each.relative_to(ROOT).with_suffix("").as_posix()
    setattr(Pages, "test_" + re.sub(r"\W", "_", name), lambda test, page=each: Examples(test, page).run())
