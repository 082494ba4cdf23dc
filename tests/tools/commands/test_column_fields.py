"""The presets' columns as fields of a search."""
from session import Session
from test_preset_columns import CASES


class ColumnFields(Session):
    def build(self, preset, *documents):
        for number, xml in enumerate(documents or [xml for name, xml, _ in CASES if name == preset][:1]):
            self.write(f"{preset}-in/{number}.xml", xml)
        self.call("index", preset, f"{preset}-in", "--preset", preset)

    def counts(self, index, *queries):
        return [int(self.call("search", index, query, "--count")) for query in queries]

    def test_a_list_of_authors_has_the_authors_alone(self):
        for preset, found, others in (("jats", "lee ann crew", "larus ray cited 1"),
                                      ("pubmed", "lee ann crew", "ab tides seas"),
                                      ("tei", "lee ann", "ferry 7 about"),
                                      ("docbook", "lee ann", "lamp may")):
            with self.subTest(preset):
                self.build(preset)
                for words, count in (found, 1), (others, 0):
                    queries = [f"authors:{word}" for word in words.split()]
                    self.assertEqual(self.counts(preset, *queries), [count] * len(queries))

    def test_a_computed_title_has_its_own_parts_alone(self):
        self.build("marcxml")
        self.assertEqual(self.counts("marcxml", "title:poems", "title:lee"), [1, 0])

    def test_a_year_is_the_one_that_is_stored(self):
        play = """<TEI><teiHeader><fileDesc><publicationStmt><date>2024</date></publicationStmt></fileDesc>
            </teiHeader><standOff><event type="print" when="{}"/></standOff></TEI>"""
        self.build("tei", play.format(1510), play.format("1890-02"))
        for query, year in ("year:>1800", 1890), ("year:<1800", 1510), ("year:1890", 1890):
            self.assertEqual(self.rows("search", "tei", query, "--fields", "year"), [{"year": year}])
        self.assertEqual(self.counts("tei", "year:2024", "year:(1510 1890)"), [0, 2])

    def test_numbers_in_attributes(self):
        self.build("stackexchange")
        self.assertEqual(self.counts("stackexchange", "year:2021", "year:2020", "post_type:1", "post_type:2",
                                     "votes:<0", "tags:tides", "tags:why"), [1, 0, 1, 0, 1, 1, 0])

    def test_what_is_not_indexed_is_refused(self):
        for preset, query in ("jats", "article_type:letter"), ("osm", "element:way"), ("alto", "title:p1"):
            self.build(preset)
            self.assertIn(f"--filter {query.split(':')[0]}=", self.call("search", preset, query, status=2))
