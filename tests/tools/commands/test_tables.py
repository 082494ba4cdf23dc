"""Columns, filters, sorting and facets on the command line, and the formats of a table."""
import csv
import io
import json

from session import Session

SHOP = """<shop><item><name>=1+1</name><price>-4.5</price><tag>x</tag><tag>y</tag></item>
<item><name>back\\slash "and" more</name><price>9</price></item></shop>"""
COLUMNS = ["--column", "item=name", "--column", "price:number=price", "--column", "tags:list=tag"]


class Tables(Session):
    def setUp(self):
        super().setUp()
        self.write("shop.xml", SHOP)
        self.call("index", "ix", "shop.xml", "--record", "item")

    def table(self, form, *words):
        return self.call("query", "ix", "/item", *words, "--format", form)

    def test_each_format_keeps_a_cell_whole_and_harmless(self):
        self.assertEqual(json.loads(self.table("json", *COLUMNS))[0],
                         {"item": "=1+1", "price": -4.5, "tags": ["x", "y"]})
        self.assertEqual(json.loads(self.table("json", *COLUMNS, "--limit", "0")), [])
        self.assertEqual(list(csv.reader(io.StringIO(self.table("csv", *COLUMNS)))),
                         [["item", "price", "tags"], ["'=1+1", "-4.5", "x; y"],
                          ['back\\slash "and" more', "9", ""]])
        self.write("lines.xml", "<item>a\tb\nc</item>")
        self.call("index", "ix", "lines.xml", "--record", "/item")
        lines = self.table("tsv", "--fields", "text,kind").splitlines()
        self.assertEqual([line.count("\t") for line in lines], [1] * 4)
        self.assertTrue(lines[1].startswith("'=1+1"))

    def test_columns_are_added_used_and_dropped(self):
        self.assertIn("xylem columns", self.call("query", "ix", "/*", "--filter", "price>0", status=2))
        self.call("columns", "ix", "--add", "price:number=price", "--add", "tags:list=tag")
        self.assertEqual([(row["name"], row["type"]) for row in self.rows("columns", "ix")],
                         [("price", "number"), ("tags", "list")])
        self.assertEqual(self.call("query", "ix", "//name", "--filter", "price>0", "--count"), "1\n")
        self.assertEqual(self.call("query", "ix", "/*", "--sort", "price:desc", "--fields", "price"),
                         "9\n-4.5\n")
        self.assertEqual(len(self.rows("log", "ix")), 1)
        self.call("columns", "ix", "--drop", "price")
        self.assertIn("'price'", self.call("query", "ix", "/*", "--sort", "price", status=2))

    def test_built_in_fields_are_facets_too(self):
        self.assertEqual(self.call("query", "ix", "/item/*", "--facet=doc", "--facet=name", "--limit=1"),
                         "doc\tshop.xml#1\t4\nname\tname\t2\n")
        self.assertEqual(self.call("kwic", "ix", "1 more", "--facet", "match"),
                         "match\t1\t2\nmatch\tmore\t1\n")

    def test_a_guessed_title_is_not_that_of_the_journal(self):
        self.write("c.xml", "<c><Journal><Title>Tides</Title></Journal><ArticleTitle>Ebb</ArticleTitle></c>")
        self.call("index", "citations", "c.xml")
        self.assertEqual(self.call("query", "citations", "/*", "--fields", "title"), "Ebb\n")

    def test_a_batch_of_searches_is_counted_and_faceted(self):
        self.call("columns", "ix", "--add", "tags:list=tag")
        self.write("topics.txt", "more\nx\n")
        batch = ["search", "ix", "--queries", "topics.txt"]
        self.assertEqual(self.rows(*batch, "--facet", "tags", "--limit", "1"),
                         [{"query": "2", "facet": "tags", "value": "x", "count": 1}])
        self.assertEqual(self.call(*batch, "--filter", "tags=y", "--count"), "1\t0\n2\t1\n")

    def test_a_wrong_column_in_a_configuration_is_refused(self):
        for column, status, message in (("score = '.'", 2, "built-in"), ("a = '//['", 2, "column 'a'"),
                                        ("a = { path = '.', type = 'int' }", 2, "'integer'"),
                                        ("a = { xpath = '.' }", 1, "c.toml:2")):
            self.write("c.toml", f"[column]\n{column}\n")
            said = self.call("index", "other", "shop.xml", "--config", "c.toml", status=status)
            self.assertIn(message, said)
