"""A CSV table that a spreadsheet may have saved again. A bad line costs only itself."""

import csv
import re
from collections.abc import Iterator, Sequence
from itertools import islice

from linktrail.collectors.log_text import numbered_lines
from linktrail.collectors.rows import BadRow, Complain
from linktrail.errors import Failure
from linktrail.files.trees.tree import Node

Lines = Iterator[tuple[int, str]]

_DELIMITERS = ",;\t|"
_LINES_BEFORE_HEADER = 20
_MOST_LINES_IN_A_ROW = 200
_NOT_IN_A_NAME = re.compile("[^a-z0-9]")
_AS_TEXT = re.compile(r'="(.*)"|\'(.*)')  # ways to keep a spreadsheet from converting a value


class NoTable(Failure):
    """A file is not the table that was expected."""


def _cells(line: str, delimiter: str) -> list[str]:
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise BadRow(f"it is not a row of a CSV table ({error})") from None
    return [cell.strip() for cell in cells]


def _plain(name: str) -> str:
    return _NOT_IN_A_NAME.sub("", name.lower())


def _value(cell: str) -> str:
    match = _AS_TEXT.fullmatch(cell)
    return match[1] or match[2] or "" if match else cell


class _Header:
    def __init__(self, line: str, delimiter: str, columns: Sequence[str]) -> None:
        self._delimiter = delimiter
        self._names = [*map(_plain, _cells(line, delimiter))]
        self.places = {
            column: self._names.index(_plain(column))
            for column in columns
            if _plain(column) in self._names
        }

    def read(self, line: str) -> dict[str, str] | None:
        """Return a row's values by column, or None if it is empty or repeats the header."""
        cells = _cells(line, self._delimiter)
        if not any(cells) or self._is_repeated(cells):
            return None
        if any(cells[len(self._names) :]) or self._may_be_cut(cells):
            raise BadRow(f"it has {len(cells)} cells, and the header {len(self._names)}")
        return {column: _value(cells[place]) for column, place in self.places.items()}

    def _is_repeated(self, cells: list[str]) -> bool:
        return _plain(cells[0]) == self._names[0] and [*map(_plain, cells)] == self._names

    def _may_be_cut(self, cells: list[str]) -> bool:
        """Whether a short row may end within or before a cell that is read."""
        return len(cells) < len(self._names) and len(cells) - 1 <= max(self.places.values())


def _find_header(lines: Lines, paths: Sequence[str], columns: Sequence[str]) -> _Header:
    for _, line in islice(lines, _LINES_BEFORE_HEADER):
        if not any(_plain(column) in _plain(line) for column in paths):
            continue
        for delimiter in _DELIMITERS:
            header = _Header(line, delimiter, [*paths, *columns])
            if any(column in header.places for column in paths):
                return header
    raise NoTable(f"it is not a CSV table with the column {paths[0]}")


def _rows(lines: Lines) -> Lines:
    """A row is one line, but for a cell of indented JSON, which goes on until its quotes close."""
    for number, line in lines:
        parts, quotes = [line], line.count('"')
        if quotes % 2 and line.endswith(("{", "[")):
            for _, part in islice(lines, _MOST_LINES_IN_A_ROW):
                parts.append(part)
                quotes += part.count('"')
                if not quotes % 2:
                    break
        yield number, " ".join(parts)


def read_table(
    log: Node, paths: Sequence[str], columns: Sequence[str], complain: Complain
) -> Iterator[tuple[int, dict[str, str]]]:
    """Yield each row's line, and those of the columns that are there. One of `paths` must be."""
    lines = numbered_lines(log)
    header = _find_header(lines, paths, columns)
    for number, line in _rows(lines):
        try:
            if values := header.read(line):
                yield number, values
        except BadRow as error:
            complain(number, str(error))
