"""The manual's commands run as typed, and its rows, tables and links are the product's."""

import os
import re
import shutil
import sys
import sysconfig
import venv
from collections import Counter
from functools import cache
from pathlib import Path

import plaso
import pytest

from linktrail.timeline.contract import NEW_ATTRIBUTES
from tests.browser import Report, chromium
from tests.manual import PAGES, commands, page, questions
from tests.support import BIN, ROOT, csv_rows, run

MOST_WORDS = 14_400
TEST_COMMAND = page(".ci/run").splitlines()[-1]
# The README's pip installs from the clone alone, since plaso is there already.
OFFLINE = {"PIP_NO_INDEX": "1", "PIP_NO_BUILD_ISOLATION": "false", "PIP_NO_COMPILE": "false"}

# By the builder's story: the names that answer each question, and no others of these do.
ON_THE_STICK = {"budget.txt", "salaries.xlsx", "packrat.exe", "q1.zip"}
ON_MARCH_3 = ON_THE_STICK | {"reviews.xlsx", "job-offer.pdf", "customers.csv", "mstsc.exe"}
USED = ON_MARCH_3 | {"merger-notes.docx", "agenda.docx", "whiteboard.jpg", "todo.txt"}
ANSWERS = [
    USED,
    ON_MARCH_3,
    {"merger-notes.docx"},
    ON_THE_STICK,
    {"reviews.xlsx"},
    {"budget.txt", "merger-notes.docx"},
    {"customers.csv", "job-offer.pdf", "merger-notes.docx"},
    {"job-offer.pdf", "salaries.xlsx"},
    {"powershell.exe"},
    {"powershell.exe"},
]
each_question = pytest.mark.parametrize(
    ("question", "answer"), [*zip(questions(), ANSWERS, strict=True)], ids=range(1, 11)
)


def can_run_here(command):
    is_marked = command.text.startswith("# Needs ")
    return not (is_marked or command.language == "bat" or command.text == TEST_COMMAND)


def clone_with_plaso(folder):
    """Copy the project, with a `.venv` that sees the tests' libraries and has no linktrail."""
    for name in ("linktrail", "plugins", "formatters"):
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for file in filter(Path.is_file, ROOT.glob("[!.]*")):
        shutil.copy(file, folder)
    environment = folder / ".venv"
    venv.create(environment, symlinks=True)
    packages = environment / Path(sysconfig.get_path("purelib")).relative_to(sys.prefix)
    (packages / "libraries.pth").write_text(str(Path(plaso.__file__).parent.parent))
    for name in ("pip", "log2timeline", "psort"):
        script = Path(shutil.copy(BIN / name, environment / "bin"))
        code = script.read_text().partition("\n")[2]
        script.write_text(f"#!{environment}/bin/python\n{code}")


def type_in(command, folder):
    path = {"PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}", "LC_ALL": "C.UTF-8"}
    program = [sys.executable] if command.language == "python" else ["/bin/sh", "-e"]
    printed = run(*program, "-c", command.text, cwd=folder, env=path | OFFLINE).stdout
    assert not command.shown or printed == command.shown, command.text


@pytest.fixture(scope="module")
def outputs_of(tmp_path_factory):
    """Run a page's commands, once, in a folder of its own. Return what they made, by name."""

    @cache
    def run_page(name):
        folder = tmp_path_factory.mktemp(Path(name).stem)
        (folder / "test_data").symlink_to(ROOT / "test_data")
        if name == "README.md":
            clone_with_plaso(folder)
        before = {*folder.iterdir()}
        for command in filter(can_run_here, commands(name)):
            type_in(command, folder)
        return {path.name: path for path in {*folder.iterdir()} - before}

    return run_page


@pytest.mark.parametrize("name", PAGES)
def test_a_pages_commands_run_in_order_and_print_what_is_shown(name, outputs_of):
    assert any(commands(name)) or name == "docs/glossary.md"
    outputs_of(name)


def test_one_folder_serves_for_all_pages(outputs_of):
    made = Counter(output for name in PAGES for output in outputs_of(name))
    assert [name for name, pages in made.items() if pages > 1 and ".log" not in name] == []


def test_the_readmes_first_command_makes_a_timeline_with_the_plugin(outputs_of):
    messages = [row["message"] for row in csv_rows(outputs_of("README.md")["timeline.csv"])]
    assert any(r"mara last used E:\plans\budget.txt with Notepad" in each for each in messages)


def test_ci_calls_the_readmes_test_command():
    assert TEST_COMMAND in [command.text for command in commands("README.md")]


def named_in(text):
    return {name for name in USED | {"powershell.exe"} if name in text}


@each_question
def test_psort_answers_the_question(question, answer, outputs_of):
    output = outputs_of("docs/questions.md")[question.psort[question.psort.index("-w") + 1]]
    assert named_in(" ".join(row["message"] for row in csv_rows(output))) == answer


@pytest.fixture(scope="module")
def report(outputs_of):
    with chromium() as browser:
        yield Report(browser, outputs_of("docs/questions.md")["case.html"])


@each_question
def test_the_named_part_of_the_report_answers_the_question(question, answer, report):
    parts = report.page.get_by_role("navigation")
    if question.place == "History":
        report.rows("#uses").get_by_text(*answer).first.click()
    part = parts.get_by_role("link", name=question.place, exact=True).get_attribute("href")
    if question.place == "Copies":  # the page sends its reader to History for this one
        answer = answer - {"merger-notes.docx"}
    assert answer <= named_in(report.page.locator(part).text_content())


@pytest.mark.parametrize(
    ("where", "count"), re.findall(r"(?m)^\| `(.+)` \| (\d+) \|$", page("docs/events.md"))
)
def test_filter_examples(sample, where, count):
    assert len(sample.rows(where=where)) == int(count)


def test_every_attribute_and_time_is_documented():
    times = re.findall(r"description: '(.+)'", page("formatters/timeliner.yaml"))
    assert [
        name for name in (*NEW_ATTRIBUTES, *times) if f"`{name}`" not in page("docs/events.md")
    ] == []
    assert len(NEW_ATTRIBUTES) < 64  # the command adds evidence_source


def leads_somewhere(path, name, anchor):
    target = path.parent / name if name else path
    if not (anchor and target.exists()):
        return target.exists()
    headings = re.findall(r"(?m)^#+ (.+)", page(target).lower())
    return anchor in (re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings)


@pytest.mark.parametrize("name", PAGES)
def test_a_pages_links_lead_somewhere(name):
    links = re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page(name))
    assert [link for link in links if not leads_somewhere(ROOT / name, *link)] == []


def test_the_readme_lists_every_page():
    assert [name for name in PAGES[1:] if f"]({name})" not in page("README.md")] == []


def test_the_manual_is_short():
    assert sum(len(page(name).split()) for name in PAGES) < MOST_WORDS
