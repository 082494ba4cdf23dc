"""The page, as a reader uses it."""
import csv
import io
import os
import subprocess
import time
from pathlib import Path
from urllib.parse import parse_qs, urlencode, urlsplit

from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver import Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import Select, WebDriverWait

from browser import start_chromium
from library import ODD_JOURNAL, make_library
from served import HOSTILE, HOSTILE_NAME, XYLEM, ServedTest


class BrowserTest(ServedTest):
    """`open` shows the index that all tests of the server have, and `visit` the library's."""

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.library = cls.serve(make_library(cls.folder))
        cls.browser = start_chromium()
        cls.addClassCleanup(cls.browser.quit)

    def tearDown(self):
        """No script failed and the policy blocked nothing. A refused query is logged as a network error."""
        logged = self.browser.get_log("browser")
        self.assertEqual([entry for entry in logged if entry["source"] != "network"], [])

    def open(self, server=None, **values):
        self.browser.get(f"{(server or self.server).address}?{urlencode(values, doseq=True)}")
        self.find("main[aria-busy=false]:not(:has([aria-busy=true]))")

    def visit(self, **values):
        self.open(self.library, **values)

    def address(self):
        return parse_qs(urlsplit(self.browser.current_url).query)

    def texts(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)"
        return self.browser.execute_script(script, selector)

    def is_in_view(self, element):
        script = "const {top} = arguments[0].getBoundingClientRect(); return top > 0 && top < innerHeight"
        return self.browser.execute_script(script, element)

    def all(self, selector):
        return self.browser.find_elements(By.CSS_SELECTOR, selector)

    def find(self, selector, text=""):
        """Waits for a visible element that holds `text`."""
        script = ("return [...document.querySelectorAll(arguments[0])]"
                  ".find(e => e.offsetParent && e.textContent.includes(arguments[1]))")
        wait = WebDriverWait(self.browser, 20, 0.05, [StaleElementReferenceException])
        return wait.until(lambda browser: browser.execute_script(script, selector, text), (selector, text))

    def press(self, *keys):
        self.browser.switch_to.active_element.send_keys(*keys)

    def test_search_open_a_hit_and_walk_the_tree(self):
        self.open()
        self.press("heron", Keys.ENTER)
        self.find(".hit mark", "heron")
        self.assertEqual(self.browser.current_url, self.server.address + "?q=heron")
        self.find(".hit a", "The River").click()
        self.assertEqual(self.find(".chosen").text, "A heron stood in the cold water.")
        self.find(".chosen mark", "heron")

        self.find(".tree [aria-selected]").send_keys(Keys.LEFT)
        self.press(Keys.DOWN, Keys.ENTER)
        self.find(".chosen", "The ferry was early.")
        self.press(Keys.LEFT, Keys.LEFT)
        self.assertFalse(self.all(".tree [data-label='/2/2']")[0].is_displayed())
        self.find(".switch a", "Source").click()
        self.find(".source .chosen", "<p>The ferry was early.</p>")
        self.browser.refresh()
        self.find(".source .chosen", "<p>The ferry was early.</p>")
        self.browser.back()
        self.find(".text .chosen", "The ferry was early.")

    def test_a_long_document_opens_at_the_hit(self):
        self.open(doc="long.xml", q="needle")
        for selector in [".chosen", ".tree [aria-selected]"]:
            self.assertTrue(self.is_in_view(self.find(selector, "needle 7000")))
        chosen = self.find(".chosen")
        self.assertLess(len(self.all(".text .run")), 1000)
        self.find(".content button", "earlier").click()
        self.find(".text .run", "hay 6600")
        self.browser.execute_script("arguments[0].scrollIntoView()", self.all(".text .run")[-1])
        self.find(".text .run", "hay 7600")
        numbers = [int(text.split()[-1]) for text in self.texts(".text .run") if text]
        self.assertEqual(numbers, list(range(numbers[0], numbers[-1] + 1)))
        self.assertEqual(chosen.text, "entry needle 7000")  # It would be stale after a redrawing.
        self.find(".tree button", "2,951 more").click()
        self.find(".tree a", "hay 7100")

    def test_a_hit_opens_at_its_snippet_and_back_finds_the_results_as_they_were(self):
        self.open(q="needle", **{"in": "/list"})
        self.find(".hit a").click()
        self.find(".chosen mark", "needle")
        self.assertEqual(self.browser.switch_to.active_element.get_attribute("class"), "content")
        self.open(q="//item[. contains text 'HAY']")
        self.find(".hit mark", "hay")
        self.find(".hit:last-child a").click()
        self.find(".chosen mark", "hay")
        self.browser.back()
        self.find(".hit")
        self.assertGreater(self.find("main").get_property("scrollTop"), 0)

    def test_xpath_may_give_values(self):
        self.open(q="for $p in //p return string-length($p)")
        self.assertEqual(self.texts(".value"), ["32", "20"])

    def test_an_attribute_opens_in_the_source(self):
        self.open(q="//part/@n")
        self.find(".hit a").click()
        self.find(".source .chosen", "n='1'")

    def test_show_more_adds_to_the_ranked_elements(self):
        self.open(q="hay")
        Select(self.find("select[name=rank]")).select_by_value("in")
        self.press("item", Keys.ENTER)
        self.find(".summary", "9,999 results")
        first = self.find(".hit")
        self.find("button.more").send_keys(Keys.ENTER)
        self.assertEqual(self.find(".hit:nth-child(11)", "hay 11"), self.browser.switch_to.active_element)
        self.assertIn("hay 1", first.text)  # It would be stale after a redrawing.
        self.browser.refresh()
        self.find(".hit:nth-child(20):last-child", "hay 20")

    def test_a_hit_has_its_title_columns_and_section(self):
        self.visit(q="plankton", filter="year=2003")
        self.assertEqual(self.texts(".hit h2"), ["Paper 3"])
        self.assertEqual(self.texts(".hit .columns span"), ["2003", "Tides", "Lee Ann; Kim Bo", "pages 30"])
        self.assertEqual(self.texts(".hit .headings span"), ["Methods", "2.1 Nets"])

    def test_facets_filter_and_hits_sort(self):
        self.visit(q="plankton")
        self.assertEqual(self.texts("[aria-label=Journal] li"), ["Tides 8", "Reefs 3", f"{ODD_JOURNAL} 1"])
        self.find(".facet a", "Reefs").send_keys(Keys.ENTER)
        self.find("h1", "3 results")
        self.find(".facet a[aria-current]:focus", "Reefs 3")
        self.find(".facet a", "onerror").click()
        self.find("h1", "4 results")
        Select(self.find("select[name=sort]")).select_by_value("year:desc")
        self.find(".hit:first-child", "Paper 12")
        self.browser.refresh()
        self.find(".histogram [aria-label='2004: 1 result']").click()
        self.find("h1", "1 result")
        self.assertEqual(self.address()["filter"], ["journal=Reefs", f'journal="{ODD_JOURNAL}"', "year=2004"])
        self.assertEqual(self.all("main img"), [])
        self.find(".chips a", "Clear all").click()
        self.find("h1", "12 results")
        self.find("[name='pages to']").send_keys("110", Keys.ENTER)
        self.find("h1", "11 results")
        self.find("[name='year from']").send_keys("2010", Keys.ENTER)
        self.find("h1", "2 results")

    def test_a_table_is_picked_and_taken_away(self):
        self.visit(view="table", **{"in": "//paper"}, column="journal")
        for path, name in [("/paper/@year", "year"), ("/paper/by", "by")]:
            self.find(f".tree a[title='{path}']").send_keys(Keys.ENTER)
            self.find("th", name)
        self.find("th button", "year").click()
        self.find("th[aria-sort=ascending] button").click()
        self.find("th[aria-sort=descending]")
        self.assertEqual(self.address()["column"], ["journal", "year:integer=@year", "by:list=by"])
        self.assertEqual(self.texts("tbody tr:first-child td")[1:], ["Reefs", "2012", "Lee Ann; Kim Bo"])
        self.browser.refresh()

        downloads = {"behavior": "allow", "downloadPath": str(self.folder)}
        self.browser.execute_cdp_cmd("Browser.setDownloadBehavior", downloads)
        self.find("button", "Download CSV").click()
        file = self.folder / "query.csv"
        deadline = time.monotonic() + 20
        while not (file.exists() and file.stat().st_size):
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.05)
        rows = list(csv.reader(io.StringIO(file.read_text())))
        self.assertEqual((len(rows), rows[0]), (13, ["journal", "year", "by"]))
        self.assertEqual(rows[-1][0], "'" + ODD_JOURNAL)
        self.assertEqual(self.run_recipe("command", "bash"), file.read_text())

    def run_recipe(self, what, program, epilogue=""):
        self.find("button", f"Copy {what}").click()
        text = self.find(f".recipe [aria-label={what}]").get_property("textContent")
        build = Path(XYLEM).parent
        environment = dict(os.environ, PATH=f"{build}:{os.environ['PATH']}", PYTHONDONTWRITEBYTECODE="1",
                           LD_LIBRARY_PATH=build, PYTHONPATH=Path(__file__).parents[3] / "reader/python")
        done = subprocess.run([program, "-c", text + epilogue], cwd=self.folder, env=environment,
                              capture_output=True, text=True)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        return done.stdout

    def test_values_stay_values_in_the_copied_command_and_python(self):
        self.visit(view="table", q="plankton", filter=f'journal="{ODD_JOURNAL}"',
                   column=["year", "it's $x=concat('a\\', \n'b')"])
        self.assertEqual(self.run_recipe("command", "bash"), "year,it's $x\n2001,a\\b\n")
        self.assertEqual(self.run_recipe("Python", "/usr/bin/python3", "\nprint(frame.to_csv(index=False))"),
                         "year,it's $x\n2001,a\\b\n\n")
        self.assertFalse((self.folder / "owned").exists())

    def test_a_concordance_and_word_lists(self):
        self.visit(q="plankton", filter="year<=2002")
        self.find("header a", "Concordance").click()
        self.find("h1", "2 matches")
        self.assertTrue(self.texts("td.left")[0].endswith("We caught"))
        self.assertEqual(self.texts("td.right mark"), ["plankton", "plankton"])
        self.find("header a", "Words").click()
        self.find("h1", "Words near plankton")
        self.find("td a", "caught").click()
        self.find("h1", "2 matches")
        self.find("td.right a").click()
        self.find(".chosen mark")
        self.visit(view="words", prefix="pla")
        self.assertEqual(self.texts("tbody tr:first-child td")[:3], ["plankton", "12", "12"])

    def test_the_box_completes_words_fields_and_steps(self):
        self.visit()
        self.press("jou")
        self.find("[role=option]", "journal:").click()
        self.press("ree")
        self.find("[role=option]", "Reefs")
        self.press(Keys.DOWN, Keys.ENTER)
        self.find("h1", "3 results")
        self.assertEqual(self.address()["q"], ["journal:Reefs"])
        self.press("/")
        self.press("//pap")
        self.find("[role=option]", "paper")
        self.press(Keys.ESCAPE)
        self.assertEqual(self.find("#search input").get_attribute("aria-expanded"), "false")

    def test_a_search_that_finds_nothing_offers_words(self):
        self.visit(q="plankten")
        self.find(".empty", "Nothing matches")
        self.find(".notice a", "plankton").click()
        self.find("h1", "12 results")

    def test_documents_read_as_documents(self):
        self.visit(doc="law.xml")
        self.assertEqual(self.texts(".text :is(h2, h3, h4)"),
                         ["TITLE I Ferries", "SEC. 1. Fares", "SEC. 2. Dogs"])
        self.assertEqual(self.find(".text p", "(a) A fare").value_of_css_property("font-weight"), "400")
        self.assertEqual(self.texts(".text table tr td"), ["Adult", "2"])
        self.assertEqual(self.texts(".text ul li"), ["on a lead", "in a basket"])
        self.assertEqual(self.texts(".outline a"), self.texts(".text :is(h2, h3, h4)"))
        self.find(".outline a", "Dogs").click()
        self.find(".chosen h4", "Dogs")
        self.visit(doc="play.xml")
        self.assertEqual(self.texts(".speaker, .verse"), ["Marta", "Trim the wick,", "and watch the reef."])

    def test_html_in_a_value_is_shown_as_its_text(self):
        self.visit(doc="post.xml")
        self.assertEqual(self.texts(".text :is(h2, p, pre)"), ["Why?", "Is a < b?", "<img src=x>"])
        self.assertEqual(self.all(".text :is(img, script, a)"), [])

    def test_next_and_previous_match(self):
        self.open(doc="long.xml", q="10 7000 9990", label="/10")
        for key, place, text in [("n", "2 of 3", "7000"), ("n", "3 of 3", "9990"), ("n", "1 of 3", "10"),
                                 ("p", "3 of 3", "9990")]:
            self.press(key)
            self.find(".stepper", place)
            self.assertTrue(self.is_in_view(self.find(f".chosen[data-label='/{text}'] mark.current", text)))

    def test_dates_blame_and_a_folded_diff(self):
        self.visit(view="history", doc="law.xml")
        self.assertEqual(self.texts("tbody time"), ["2004-05-06", "1999-01-02"])
        self.find("[name=search]").send_keys("sunset", Keys.ENTER)
        self.find("tbody tr", "0 → 1")
        self.find(".controls a", "Blame").click()
        self.find("p:has(.blame)", "2004-05-06 v2(a) A fare")
        self.assertEqual(self.texts(".blame"),
                         ["1999-01-02 v1"] * 2 + ["2004-05-06 v2"] + ["1999-01-02 v1"] * 2)
        self.find(".blame", "v2").click()
        self.assertEqual((self.find("del").text.strip(), self.find("ins").text.strip()), ("noon", "sunset"))
        self.assertNotIn("stop 20 ", self.find(".change").text)
        self.find("button.fold").click()
        self.find(".change", "stop 20 ")

    def test_a_path_writes_its_query(self):
        self.open(view="structure")
        self.find(".row", "part").find_element(By.CSS_SELECTOR, ".handle").click()
        self.find("a[title='/story/part/p']", "2").click()
        self.find(".summary", "2 results")
        self.assertEqual(self.find("#search input").get_property("value"), "/story/part/p")

    def test_history(self):
        self.open(doc="river.xml")
        self.find("a", "Version 2").click()
        self.find("button", "Compare").click()
        self.assertEqual((self.find("del").text, self.find("ins").text), ("late", "early"))
        self.find("header a", "History").click()
        self.find("a", "1 changed").click()
        self.find("a", "Changes").click()
        self.find("ins", "early")
        self.find("header a", "History").click()
        self.find("a", "first").click()
        self.find(".notice", "first")
        self.press("/")
        self.press("late", Keys.ENTER)
        self.find(".hit mark", "late")
        self.find(".notice a", "newest").click()
        self.find(".empty")

    def test_korean_marks_and_carets(self):
        self.open(q="검색")
        self.assertEqual(self.find("mark").text, "검색")
        self.open(q="//제목[. = ]")
        self.assertEqual(self.find(".problem .unseen").get_property("textContent").strip(), "//제목[. =")

    def test_hostile_text_stays_text(self):
        for values, shown in [({"q": "trap"}, "<img src=x"), ({"q": "//title"}, HOSTILE),
                              ({"q": f'string("{HOSTILE}")'}, HOSTILE), ({"q": "//" + HOSTILE}, "<img src=x"),
                              ({"doc": HOSTILE_NAME}, HOSTILE), ({"doc": HOSTILE}, HOSTILE),
                              ({"doc": HOSTILE_NAME, "show": "source"}, "<script xmlns="),
                              ({"view": "documents"}, HOSTILE_NAME), ({"view": "history"}, HOSTILE),
                              ({"at": HOSTILE}, HOSTILE)]:
            self.open(**values)
            self.find("main", shown)
            self.assertEqual(self.all("main img, main script"), [], values)
            self.assertTrue(self.browser.title.endswith("Xylem"), values)

    def test_every_view_fits_a_phone_and_labels_its_controls(self):
        phone = {"width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": True}
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", phone)
        self.addCleanup(self.browser.execute_cdp_cmd, "Emulation.clearDeviceMetricsOverride", {})
        views = [{"view": view, "q": "plankton"}
                 for view in ["", "table", "concordance", "words", "documents", "structure", "history"]]
        views += [{}, {"doc": "law.xml", "q": "fare"}, {"doc": "law.xml", "show": "blame"},
                  {"view": "diff", "doc": "law.xml"}]
        for values in views:
            self.visit(**values)
            self.assertEqual(self.texts(".problem"), [], values)
            widths = [element.get_property("scrollWidth") for element in self.all("html, main")]
            self.assertLessEqual(max(widths), 360, values)
            nodes = self.browser.execute_cdp_cmd("Accessibility.getFullAXTree", {})["nodes"]
            controls = [node for node in nodes if not node["ignored"] and node["role"]["value"] in
                        ("button", "link", "textbox", "searchbox", "combobox", "spinbutton", "treeitem")]
            unnamed = [node["role"] for node in controls if not node["name"]["value"].strip()]
            self.assertEqual(unnamed, [], values)
