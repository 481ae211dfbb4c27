"""Reading the manual: its pages, their commands, and the examiner's questions."""

import re
import shlex
from typing import NamedTuple

from tests.support import ROOT

PAGES = ["README.md", *sorted(f"docs/{path.name}" for path in ROOT.glob("docs/*.md"))]

_FENCED = r"^```(?P<language>\w*)\n(?P<block>.*?)^```"
_IN_A_SENTENCE = r"`(?P<span>[^`]+)`"
_PROGRAMS = "linktrail|log2timeline|psort|psteal|pinfo|image_export"
# In a sentence, a program with its options is only a name. A whole command needs no further word.
_IS_WHOLE = re.compile(rf"(\w+=\w+ )?({_PROGRAMS}) (.*\w\.\w|info$)", re.DOTALL)


class Command(NamedTuple):
    language: str
    text: str
    shown: str = ""  # what the page says that it prints


class Question(NamedTuple):
    title: str
    psort: list[str]  # the command's words, of which the last is the filter
    timesketch: str
    place: str


def page(name):
    return (ROOT / name).read_text("utf-8")


def _of_block(language, block):
    if language == "console":
        for step in re.split(r"(?m)^\$ ", block)[1:]:
            text, shown = re.split(r"(?<!\\)\n", step, maxsplit=1)
            yield Command("sh", text, shown)
    elif language not in ("", "text", "yaml"):
        yield Command(language, block.strip())


def commands(name):
    """Yield what a page tells its reader to type, in order."""
    for found in re.finditer(f"{_FENCED}|{_IN_A_SENTENCE}", page(name), re.DOTALL | re.MULTILINE):
        if found["block"]:
            yield from _of_block(found["language"], found["block"])
        elif _IS_WHOLE.match(found["span"]):
            yield Command("sh", found["span"].replace("\n", " "))


def questions():
    numbered = re.findall(r"(?ms)^## \d+\. (.+?)\n(.+?)(?=^## |\Z)", page("docs/questions.md"))
    return [
        Question(
            title,
            psort=shlex.split(re.search(r"(?m)^psort .+", text)[0]),
            timesketch=re.search(r"Timesketch: `(.+)`", text)[1],
            place=re.search(r"Report: \*\*(.+?)\*\*", text)[1],
        )
        for title, text in numbered
    ]
