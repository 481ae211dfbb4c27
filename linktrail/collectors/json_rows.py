"""JSON objects, one to a line, or as an editor has indented them or put them in an array."""

import json
import re
from collections.abc import Iterator
from itertools import chain, islice
from typing import Any

from linktrail.collectors.log_text import numbered_lines
from linktrail.collectors.rows import Complain
from linktrail.files.trees.tree import Node

_BETWEEN_OBJECTS = " \t,[]"
_NEXT_OBJECT = re.compile(r"[\s,\[\]]*")
_LINES_TO_TELL = 3  # at most "[" and "{" come before an indented key
_DECODER = json.JSONDecoder()


def _indented_objects(lines: Iterator[tuple[int, str]]) -> Iterator[tuple[int, str]]:
    """Join the lines of each object, by the braces that end and start them."""
    pending: list[str] = []
    start = depth = 0
    for number, line in lines:
        bare = line.strip(_BETWEEN_OBJECTS)
        if not pending and not bare:
            continue
        if not pending:
            start = number
        pending.append(line)
        depth += bare.endswith("{") - bare.startswith("}")
        if depth <= 0:
            yield start, " ".join(pending)
            pending, depth = [], 0
    if pending:
        yield start, " ".join(pending)


def _objects_in(text: str) -> Iterator[Any]:
    at = 0
    while (gap := _NEXT_OBJECT.match(text, at)) and gap.end() < len(text):
        value, at = _DECODER.raw_decode(text, gap.end())
        if not isinstance(value, dict):
            raise ValueError("another kind of value")
        yield value


def read_objects(log: Node, complain: Complain) -> Iterator[tuple[int, dict[str, Any]]]:
    """Yield each object with its line. Keys are in lower case."""
    lines = numbered_lines(log)
    start = [*islice(lines, _LINES_TO_TELL)]
    is_indented = any(line.startswith('"') for _, line in start)
    lines = chain(start, lines)
    for number, text in _indented_objects(lines) if is_indented else lines:
        try:
            for value in _objects_in(text):
                yield number, {key.lower(): each for key, each in value.items()}
        except (ValueError, RecursionError):
            complain(number, "it is not a whole JSON object")
