"""One log of a collector, and the row in it that fits a file."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import partial

from linktrail.collectors.rows import Complain, Digest, Row
from linktrail.errors import cause
from linktrail.files.trees.streams import size_of
from linktrail.files.trees.tree import Node

Warn = Callable[[str, str], None]  # where, and what
RowReader = Callable[[Node, Complain], Iterator[Row]]

_MOST_NAMED_ROWS = 5
_MOST_BAD_ROWS = 100_000
_OUTSIDE_ASCII = re.compile(r"[^\0-\x3e\x40-\x7f]+")  # or the ? that took its place
_CHUNK = 1 << 20


class Mismatch(Exception):
    """A log has rows for a file's path, and they do not give its times. The message says why."""


def _masked(key: str) -> str:
    return _OUTSIDE_ASCII.sub("?", key)


def _digest(file: Node, algorithm: str) -> Digest:
    digest = hashlib.new(algorithm, usedforsecurity=False)
    with file.open() as content:
        for chunk in iter(partial(content.read, _CHUNK), b""):
            digest.update(chunk)
    return Digest(algorithm, digest.hexdigest())


def _difference(row: Row, file: Node) -> str | None:
    """Say in what a file is not the one that the row describes."""
    with file.open() as content:
        size = size_of(content)
    if row.size not in (None, size):
        return f"it has {size:,} bytes, and not {row.size:,}"
    if row.digest and row.digest != _digest(file, row.digest.algorithm):
        return f"it has another {row.digest.algorithm.upper()} hash"
    return None


class Log:
    """Reads its rows when it is made, and warns of those that cannot be used."""

    def __init__(self, node: Node, read_rows: RowReader, warn: Warn) -> None:
        self.node = node
        self._rows: dict[str, list[Row]] = defaultdict(list)  # by their masked keys
        self._faults: list[tuple[int, str]] = []
        self.is_whole = False
        self.has_left_out_files = False
        try:
            for row in read_rows(node, self._complain):
                self._rows[_masked(row.key)].append(row)
            self.is_whole = not self._faults
        except Exception as error:  # each kind of container raises its own kinds
            warn(node.place, f"the collector's log cannot be read: {cause(error)}")
        self._report_faults(warn)

    def _complain(self, line: int, why: str) -> None:
        self._faults.append((line, why))
        if len(self._faults) > _MOST_BAD_ROWS:
            raise ValueError(f"over {_MOST_BAD_ROWS:,} of its rows cannot be used")

    def _report_faults(self, warn: Warn) -> None:
        for line, why in sorted(self._faults)[:_MOST_NAMED_ROWS]:
            warn(self.node.place, f"line {line} gives no times: {why}")
        if (others := len(self._faults) - _MOST_NAMED_ROWS) > 0:
            warn(self.node.place, f"further lines that give no times: {others:,}")

    def _fitting(self, key: str, file: Node) -> list[Row]:
        alike = self._rows.get(_masked(key), [])
        exact = [row for row in alike if row.key == key]
        if not exact:  # in a log that lost its encoding, the hash stands in for the lost letters
            return [row for row in alike if row.digest and not _difference(row, file)]
        differences = {row: _difference(row, file) for row in exact}
        if all(differences.values()):
            row = exact[-1]
            raise Mismatch(
                f"it is not the file of line {row.line} in {self.node.name}: {differences[row]}"
            )
        return [row for row in exact if not differences[row]]

    def row_for(self, key: str, file: Node) -> Row | None:
        """Return the row of the file's path, checked by size and hash, or None if there is none."""
        fitting = self._fitting(key, file)
        if len({(row.created, row.modified) for row in fitting}) > 1:
            lines = ", ".join(str(row.line) for row in fitting[:_MOST_NAMED_ROWS])
            raise Mismatch(f"lines {lines} in {self.node.name} give it different times")
        return fitting[0] if fitting else None


def first_fitting_row(logs: Iterable[Log], key: str, file: Node) -> Row | None:
    """Return a row with times. One log may well describe the file of another run."""
    mismatches = []
    for log in logs:
        try:
            row = log.row_for(key, file)
        except Mismatch as mismatch:
            mismatches.append(mismatch)
            continue
        if row and (row.created or row.modified):
            return row
    if mismatches:
        raise mismatches[0]
    return None
