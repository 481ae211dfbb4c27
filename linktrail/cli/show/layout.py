"""A described file as lines of text, in colour on a terminal."""

from collections.abc import Iterator
from itertools import chain, islice
from typing import Any, NamedTuple

from linktrail.printable import escape

_ALARMING = ("problems", "indicators", "damage")
_LINES_AT_ONCE = 2000
_SHORT_LABELS = {
    "shown_arguments": "arguments",
    "application_name": "program",
    "volume_label": "volume",
    "volume_serial": "serial",
    "machine_identifier": "machine",
}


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


def _short_line(record: dict[str, Any]) -> _Line:
    number = record.get("entry_number")
    label = f"entry {number}" if number is not None else record["record"]
    facts = [
        f"{_SHORT_LABELS.get(name) or name.replace('_', ' ')} {_text(name, value)}"
        for name, value in record.items()
        if name not in ("record", "entry_number", "target_path")
    ]
    target = escape(record.get("target_path", "(no target)"))
    style = "red" if record.keys() & _ALARMING else "cyan"
    return _Line(f"  {label:9} ", style, " | ".join([target, *facts]))


def print_short(described: dict[str, Any]) -> None:
    source = described.get("evidence_source")
    heading = f"{source}: {described['file']}" if source else described["file"]
    problems = {"problems": described["problems"]} if "problems" in described else {}
    _print(heading, chain(map(_short_line, described["records"]), _lines(problems, "  ")))


def print_all(described: dict[str, Any]) -> None:
    _print(described.pop("file"), _lines(described, "  "))


def _print(heading: str, lines: Iterator[_Line]) -> None:
    from rich.console import Console
    from rich.text import Text

    console = Console(soft_wrap=True)
    console.on_broken_pipe = _stop  # type: ignore[method-assign]
    console.print(Text(escape(heading), "bold reverse"))
    while batch := [*islice(lines, _LINES_AT_ONCE)]:
        if console.is_terminal:
            styled = (Text.assemble((line.label, line.style), line.value) for line in batch)
            console.print(Text("\n").join(styled))
        else:  # nothing to style, and many times faster
            print(*(line.label + line.value for line in batch), sep="\n")
    print()


def _stop() -> None:
    raise BrokenPipeError
