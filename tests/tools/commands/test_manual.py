"""Runs the examples of the manual and of the commands' help, and follows the manual's links."""
import re
import subprocess

from examples import BLOCK, Examples
from session import ENVIRONMENT, ROOT, Session

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


class Help(Session):
    def run_examples(self, text):
        """They show no answer, so they must only succeed, and find something."""
        commands = re.findall(r"^ *(xylem .*)", text, re.M)
        self.assertTrue(commands)
        for command in commands:
            done = subprocess.run(command, shell=True, cwd=self.work, env=ENVIRONMENT, text=True,
                                  capture_output=True)
            with self.subTest(command):
                self.assertEqual(done.returncode, 0, done.stderr)
                if re.match(r"xylem (query|search|get) ", command) and " > " not in command:
                    self.assertNotIn(done.stdout.strip(), ("", "0", "false"))

    def test_every_command_has_an_example_and_is_in_the_manual(self):
        names = re.findall(r"^  (\w+)  ", self.call("--help"), re.M)
        self.assertIn("assemble", names)
        for name in names:
            self.assertRegex(self.call(name, "--help"), rf"Examples:\n.*xylem {name}")
            self.assertIn(f"`{name} ", (ROOT / "docs/commands.md").read_text())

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

    def test_no_example_is_left_out_of_the_blocks_that_are_run(self):
        for page in PAGES:
            with self.subTest(page.name):
                self.assertNotRegex(BLOCK.sub("", page.read_text()), r"(?m)^    (\$ )?xylem ")

    def test_the_readme_lists_every_page(self):
        for page in ROOT.glob("docs/*.md"):
            self.assertIn(f"(docs/{page.name})", (ROOT / "README.md").read_text())


for each in PAGES:
    name = each.relative_to(ROOT).with_suffix("").as_posix()
    setattr(Pages, "test_" + re.sub(r"\W", "_", name), lambda test, page=each: Examples(test, page).run())
