"""A CSV table that a spreadsheet may have saved again. Each line is one row."""

import csv
import re
from collections.abc import Iterator, Sequence
from itertools import islice

from linktrail.collectors.rows import BadRow, Complain
from linktrail.errors import Failure

_DELIMITERS = ",;\t|"
_LINES_BEFORE_HEADER = 20
_NOT_IN_A_NAME = re.compile("[^a-z0-9]")
_AS_TEXT = re.compile(r'="(.*)"|\'(.*)')  # ways to keep a spreadsheet from converting a value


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


def _find_header(lines: Iterator[tuple[int, str]], columns: Sequence[str]) -> _Header:
    for _, line in islice(lines, _LINES_BEFORE_HEADER):
        if _plain(columns[0]) not in _plain(line):
            continue
        for delimiter in _DELIMITERS:
            header = _Header(line, delimiter, columns)
            if columns[0] in header.places:
                return header
    raise Failure(f"it is not a CSV table with the column {columns[0]}")


def read_table(
    lines: Iterator[tuple[int, str]], columns: Sequence[str], complain: Complain
) -> Iterator[tuple[int, dict[str, str]]]:
    """Yield each row's line and those of the columns that the table has. It needs the first."""
    header = _find_header(lines, columns)
    for number, line in lines:
        try:
            if values := header.read(line):
                yield number, values
        except BadRow as error:
            complain(number, str(error))
