"""The page, as a reader uses it."""
from urllib.parse import urlencode

from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver import Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import Select, WebDriverWait

from browser import start_chromium
from served import HOSTILE, HOSTILE_NAME, ServedTest


class BrowserTest(ServedTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.browser = start_chromium()
        cls.addClassCleanup(cls.browser.quit)

    def tearDown(self):
        """No script failed and the policy blocked nothing. A refused query is logged as a network error."""
        logged = self.browser.get_log("browser")
        self.assertEqual([entry for entry in logged if entry["source"] != "network"], [])

    def open(self, **values):
        self.browser.get(f"{self.server.address}?{urlencode(values)}")
        self.find("main[aria-busy=false]")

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
        self.find(".hit a", "river.xml").click()
        self.assertEqual(self.find(".chosen").text, "A heron stood in the cold water.")
        self.find(".chosen mark", "heron")

        self.find("[aria-selected]").send_keys(Keys.LEFT)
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
        in_view = "const {top} = arguments[0].getBoundingClientRect(); return top > 0 && top < innerHeight"
        for selector in [".chosen", "[aria-selected]"]:
            self.assertTrue(self.browser.execute_script(in_view, self.find(selector, "needle 7000")))
        self.assertLess(len(self.all(".text .block")), 1000)
        self.find(".content button", "earlier").click()
        self.find(".text .block", "hay 6600")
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

    def test_an_attribute_opens_in_the_source(self):
        self.open(q="//part/@n")
        self.find(".hit a").click()
        self.find(".source .chosen", "n='1'")

    def test_ranking_elements_and_paging(self):
        self.open(q="hay")
        Select(self.find("select")).select_by_value("in")
        self.press("item", Keys.ENTER)
        self.find(".summary", "9,999 results")
        self.find("[rel=next]").click()
        self.find(".hit:first-child", "hay 11")

    def test_a_path_writes_its_query(self):
        self.open(view="structure")
        self.find(".row", "part").find_element(By.CSS_SELECTOR, ".handle").click()
        self.find("a[title='/story/part/p']", "2").click()
        self.find(".summary", "2 results")
        self.assertEqual(self.find("#search input").get_property("value"), "/story/part/p")

    def test_history(self):
        self.open(doc="river.xml")
        self.find("a", "Versions").click()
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
        self.find(".notice a").click()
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

    def test_nothing_overflows_a_phone(self):
        phone = {"width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": True}
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", phone)
        self.addCleanup(self.browser.execute_cdp_cmd, "Emulation.clearDeviceMetricsOverride", {})
        for values in [{"q": "trap"}, {"doc": HOSTILE_NAME}, {"view": "structure"}, {"view": "history"}]:
            self.open(**values)
            widths = [element.get_property("scrollWidth") for element in self.all("html, main")]
            self.assertLessEqual(max(widths), 360, values)
