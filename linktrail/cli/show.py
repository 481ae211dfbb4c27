"""`linktrail show`: every decoded field."""

import json
import sys
from argparse import Namespace
from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple

from linktrail.cli.describe import describe
from linktrail.cli.progress import Progress
from linktrail.cli.reading import read_sources
from linktrail.files.options import Options
from linktrail.printable import escape

_ALARMING = ("problems", "indicators", "damage")
_LINES_AT_ONCE = 2000


class _Line(NamedTuple):
    label: str
    style: str  # of the label
    value: str = ""


def _is_nested(value: Any) -> bool:
    return isinstance(value, dict) or (isinstance(value, list) and isinstance(value[0], dict))


def _text(name: str, value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(_text("", each) for each in value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int) and name.endswith("offset"):
        return f"{value} (0x{value:x})"
    return escape(str(value))


def _compact(name: str, value: Any) -> Any:
    """Return extents and problems in a form that needs no heading for each."""
    if name == "extents":
        return [f"{each['offset']}+{each['size']}" for each in value]
    if name == "problems":
        return {
            f"at {_text('offset', each['offset'])} #{number}": each["cause"]
            for number, each in enumerate(value, 1)
        }
    return value


def _singular(label: str) -> str:
    return label.removesuffix("ies") + "y" if label.endswith("ies") else label.removesuffix("s")


def _with_headings(label: str, value: Any) -> list[tuple[str, dict[str, Any]]]:
    if isinstance(value, dict):
        return [(label, value)]
    return [
        (f"{_singular(label)} {number} of {len(value)}", record)
        for number, record in enumerate(value, 1)
    ]


def _lines(values: dict[str, Any], indent: str, alarming: bool = False) -> Iterator[_Line]:
    width = max(map(len, values), default=0)
    for name, described in values.items():
        label, value = name.replace("_", " "), _compact(name, described)
        alarm = alarming or name in _ALARMING
        if value and _is_nested(value):
            for heading, record in _with_headings(label, value):
                yield _Line(indent + heading, "bold red" if alarm else "bold")
                yield from _lines(record, indent + "  ", alarm)
        else:
            yield _Line(
                f"{indent}{label:{width}}  ", "red" if alarm else "cyan", _text(name, value)
            )


def _print(described: dict[str, Any]) -> None:
    from rich.console import Console
    from rich.text import Text

    console = Console(soft_wrap=True)
    console.on_broken_pipe = _stop  # type: ignore[method-assign]
    console.print(Text(escape(described.pop("file")), "bold reverse"))
    lines = _lines(described, "  ")
    while batch := [*islice(lines, _LINES_AT_ONCE)]:
        if console.is_terminal:
            styled = (Text.assemble((line.label, line.style), line.value) for line in batch)
            console.print(Text("\n").join(styled))
        else:  # nothing to style, and many times faster
            print(*(line.label + line.value for line in batch), sep="\n")
    print()


def _stop() -> None:
    raise BrokenPipeError


def show(arguments: Namespace, options: Options, progress: Progress) -> None:
    before = "["
    for found in read_sources(options, progress):
        described = describe(found, progress)
        progress.clear()
        if arguments.json:
            print(before, json.dumps(described, indent=1), sep="\n", end="")
            before = ","
        else:
            _print(described)
    if arguments.json:
        print("[]" if before == "[" else "\n]")
    sys.stdout.flush()
