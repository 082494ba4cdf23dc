"""The first page of hits in Chromium, with facets and without.

A time runs from asking for the address to the moment when the page has all its parts, with nothing cached.
The page without facets shows a copy of the citations' index whose columns were dropped.
"""
import json
import os
import shutil
import statistics
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from .. import citations
from ..harness import Bench
from ..report import Table

# It is there before the page's own scripts, so that no change escapes it.
WATCHER = """window.finished = new Promise(resolve => new MutationObserver(() => {
  if (document.querySelector('main[aria-busy=false]:not(:has([aria-busy=true]))')) resolve(performance.now());
}).observe(document, {subtree: true, childList: true, attributes: true}));"""


@contextmanager
def served(bench: Bench, index: Path) -> Iterator[str]:
    command = [str(bench.program), "serve", str(index), "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            yield server.stdout.readline().split()[-1]
        finally:
            server.terminate()


def start_browser() -> Any:
    from selenium import webdriver
    options: Any = webdriver.ChromeOptions()
    for flag in ["headless", "disable-gpu", "disable-background-networking", "disable-component-update",
                 "window-size=1200,800", "host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                 *(["no-sandbox"] if os.geteuid() == 0 else [])]:
        options.add_argument("--" + flag)
    service = webdriver.chrome.service.Service(str(shutil.which("chromedriver")))
    browser = webdriver.Chrome(service=service, options=options)
    browser.execute_cdp_cmd("Page.addScriptToEvaluateOnNewDocument", {"source": WATCHER})
    return browser


def load(browser: Any, address: str) -> tuple[float, str]:
    """The milliseconds, and the number of results that the page states."""
    browser.get(address)
    milliseconds = browser.execute_async_script("finished.then(arguments[0])")
    return milliseconds, browser.execute_script("return document.querySelector('h1').textContent")


def prepare(bench: Bench) -> None:
    citations.dump(bench, bench.citations)


def run(bench: Bench) -> Table:
    bench.require("chromium", "chromium-driver", "python3-selenium")
    index = citations.index(bench)
    bare = shutil.copytree(index, bench.scratch / "bare")
    for column in json.loads(bench.xylem("columns", bare, "--format", "json").text):
        bench.xylem("columns", bare, "--drop", column["name"])

    times: list[list[float]] = [[], []]
    with served(bench, index) as faceted, served(bench, bare) as plain, start_browser() as browser:
        for words in citations.queries(bench)[:bench.scale(None, 1)] * bench.scale(3, 1):
            loads = [load(browser, f"{site}?{urlencode({'q': words})}") for site in (faceted, plain)]
            bench.agree(f"the page of {words}", *(results for _, results in loads))
            for its, (milliseconds, _) in zip(times, loads):
                its.append(milliseconds)
    with_facets, without = (statistics.median(its) for its in times)
    table = Table("with facets, ms", "without, ms", "ratio")
    table.add(with_facets, without, with_facets / without)
    table.at_most(2, "time of a page with facets, over one without", with_facets / without)
    return table
