"""Each preset's columns, on records in the forms that publishers use."""
from session import Session

CASES = [
    ("pubmed", """<PubmedArticleSet><PubmedArticle><MedlineCitation><PMID>1</PMID><Article>
        <Journal><JournalIssue><PubDate><MedlineDate>Winter 2008-2009</MedlineDate></PubDate></JournalIssue>
        <Title>Tides</Title></Journal><ArticleTitle/><VernacularTitle>CO<sub>2</sub> en mer</VernacularTitle>
        <AuthorList><Author><LastName>Lee</LastName><ForeName>Ann B</ForeName><Initials>AB</Initials></Author>
        <Author><CollectiveName>The Crew</CollectiveName></Author></AuthorList>
        <PublicationTypeList><PublicationType>Letter</PublicationType></PublicationTypeList></Article>
        <MeshHeadingList><MeshHeading><DescriptorName>Seas</DescriptorName></MeshHeading></MeshHeadingList>
        </MedlineCitation></PubmedArticle></PubmedArticleSet>""",
     {"title": "CO2 en mer", "year": 2008, "journal": "Tides", "authors": ["Lee Ann B", "The Crew"],
      "mesh": ["Seas"], "publication_type": ["Letter"]}),
    ("jats", """<article article-type="letter"><front><article-meta>
        <title-group><article-title>On <italic>Larus</italic></article-title></title-group><contrib-group>
        <contrib contrib-type="author"><name><surname>Lee</surname><given-names>Ann</given-names></name>
        <xref>1</xref></contrib><contrib contrib-type="author"><collab>The Crew</collab></contrib>
        <contrib contrib-type="editor"><name><surname>Ray</surname></name></contrib></contrib-group>
        <pub-date><year>2021</year></pub-date><pub-date><year>2020</year></pub-date></article-meta></front>
        <back><article-title>Cited</article-title><year>1900</year></back></article>""",
     {"title": "On Larus", "year": 2020, "authors": ["Lee Ann", "The Crew"], "article_type": "letter"}),
    ("tei", """<TEI xmlns="http://www.tei-c.org/ns/1.0" xml:lang="en"><teiHeader><fileDesc><titleStmt>
        <title>The Ferry</title><title>A farce</title><author><persName>Ann Lee</persName><idno>7</idno>
        </author></titleStmt><publicationStmt><date>2024</date></publicationStmt>
        <sourceDesc><date>about 1842</date></sourceDesc></fileDesc></teiHeader></TEI>""",
     {"title": "The Ferry", "year": 1842, "language": "en", "authors": ["Ann Lee"]}),
    ("docbook", """<book><bookinfo><title>The Lamp</title><authorgroup><author><firstname>Ann</firstname>
        <surname>Lee</surname></author></authorgroup><pubdate>May 2003</pubdate></bookinfo></book>""",
     {"title": "The Lamp", "year": 2003, "authors": ["Lee Ann"]}),
    ("mediawiki", """<mediawiki><page><title>Tide</title><ns>4</ns>
        <revision><timestamp>2001-01-01T00:00:00Z</timestamp></revision>
        <revision><timestamp>2016-04-22T10:19:33Z</timestamp></revision></page></mediawiki>""",
     {"title": "Tide", "year": 2016, "edited": "2016-04-22T10:19:33Z", "ns": 4, "redirect": False}),
    ("stackexchange", """<posts><row Id="1" PostTypeId="1" CreationDate="2021-04-27T15:06:44.553" Score="-2"
        Title="Why?" Tags="&lt;c#&gt;&lt;tides&gt;"/></posts>""",
     {"title": "Why?", "year": 2021, "votes": -2, "post_type": 1, "tags": ["c#", "tides"]}),
    ("stackexchange", '<posts><row Id="1" Tags="|c#|tides|"/></posts>',
     {"title": None, "year": None, "tags": ["c#", "tides"]}),
    ("dblp", """<dblp><inproceedings key="k"><author>Ann Lee</author><title>Leaves.</title><year>2020</year>
        <booktitle>Trees</booktitle></inproceedings></dblp>""",
     {"title": "Leaves.", "year": 2020, "authors": ["Ann Lee"], "venue": "Trees"}),
    ("osm", '<osm><way id="2" timestamp="2010-03-17T08:07:44Z"><tag k="name" v="Stairs"/></way></osm>',
     {"title": "Stairs", "year": 2010, "element": "way", "tags": ["name"]}),
    ("marcxml", """<record><controlfield tag="001">b1</controlfield>
        <controlfield tag="008">850423s1984    nyu           000 1 eng  </controlfield>
        <datafield tag="100"><subfield code="a">Lee, Ann</subfield></datafield><datafield tag="245">
        <subfield code="a">Frost :</subfield><subfield code="b">poems</subfield></datafield></record>""",
     {"title": "Frost : poems", "year": 1984, "language": "eng", "authors": ["Lee, Ann"]}),
    ("oai", """<OAI-PMH><record><header><identifier>o:1</identifier><datestamp>2023-01-02</datestamp></header>
        <metadata><dc xmlns:d="urn:dc"><d:title>Ice</d:title><d:date>1999-05</d:date></dc></metadata>
        </record></OAI-PMH>""", {"title": "Ice", "year": 1999}),
    ("alto", """<alto><Description><sourceImageInformation><fileName>p1.tif</fileName>
        </sourceImageInformation><processingDateTime>2012-02-03</processingDateTime></Description></alto>""",
     {"title": "p1.tif", "year": 2012}),
]


class PresetColumns(Session):
    def test_each_preset_has_a_title_a_year_and_its_own_columns(self):
        self.assertEqual({preset for preset, _, _ in CASES}, set(self.call("preset").split()))
        for number, (preset, xml, expected) in enumerate(CASES):
            with self.subTest(preset):
                self.write("d.xml", xml)
                self.call("index", f"ix{number}", "d.xml", "--preset", preset)
                self.assertEqual(self.rows("query", f"ix{number}", "/*", "--fields", ",".join(expected)),
                                 [expected])
