"""One log of a collector, and the row in it that fits a file."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cache, cached_property, partial

from linktrail.collectors.rows import Complain, Digest, Row
from linktrail.errors import cause
from linktrail.files.trees.streams import size_of
from linktrail.files.trees.tree import Node

Warn = Callable[[str, str], None]  # where, and what
RowReader = Callable[[Node, Complain], Iterator[Row]]

_MOST_NAMED_ROWS = 5
_MOST_BAD_ROWS = 100_000
_MOST_ALIKE = 100  # rows with one hash, whose paths differ only in lost letters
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


class Copy:
    """A collected file, measured and hashed once however many rows it is compared with."""

    def __init__(self, file: Node) -> None:
        self._file = file
        self.digest = cache(partial(_digest, file))

    @cached_property
    def _size(self) -> int:
        with self._file.open() as content:
            return size_of(content)

    def difference(self, row: Row) -> str | None:
        """Say in what the file is not the one that the row describes."""
        if row.size not in (None, self._size):
            return f"it has {self._size:,} bytes, and not {row.size:,}"
        if row.digest and row.digest != self.digest(row.digest.algorithm):
            return f"it has another {row.digest.algorithm.upper()} hash"
        return None


class Log:
    """Reads its rows when it is made, and warns of those that cannot be used."""

    def __init__(self, node: Node, read_rows: RowReader, warn: Warn) -> None:
        self.node = node
        self.uncollected: list[str] = []  # the paths of the rows that have no copy
        self.is_whole = False
        self._rows: dict[str, list[Row]] = defaultdict(list)
        self._garbled: dict[tuple[str, Digest], list[Row]] = defaultdict(list)  # by masked key
        self._algorithms: set[str] = set()  # of those rows' hashes
        self._faults: list[tuple[int, str]] = []
        try:
            for row in read_rows(node, self._complain):
                self._add(row)
            self.is_whole = not self._faults
        except Exception as error:  # each kind of container raises its own kinds
            warn(node.place, f"the collector's log cannot be read: {cause(error)}")
        self._report_faults(warn)

    def _add(self, row: Row) -> None:
        if not row.key:
            self.uncollected.append(row.source)
            return
        self._rows[row.key].append(row)
        if row.digest and _OUTSIDE_ASCII.search(row.key):
            self._garbled[_masked(row.key), row.digest].append(row)
            self._algorithms.add(row.digest.algorithm)

    def _complain(self, line: int, why: str) -> None:
        self._faults.append((line, why))
        if len(self._faults) > _MOST_BAD_ROWS:
            raise ValueError(f"over {_MOST_BAD_ROWS:,} of its rows cannot be used")

    def _report_faults(self, warn: Warn) -> None:
        for line, why in sorted(self._faults)[:_MOST_NAMED_ROWS]:
            warn(self.node.place, f"line {line} gives no times: {why}")
        if (others := len(self._faults) - _MOST_NAMED_ROWS) > 0:
            warn(self.node.place, f"further lines that give no times: {others:,}")

    def _by_hash(self, key: str, copy: Copy) -> list[Row]:
        """In a log that lost its encoding, the hash stands in for the lost letters."""
        algorithms = sorted(self._algorithms) if _OUTSIDE_ASCII.search(key) else []
        alike = (self._garbled.get((_masked(key), copy.digest(each)), []) for each in algorithms)
        rows = next(filter(None, alike), [])
        if len(rows) > _MOST_ALIKE:
            raise Mismatch(f"{len(rows):,} lines in {self.node.name} may be its own")
        return [row for row in rows if not copy.difference(row)]

    def _fitting(self, key: str, copy: Copy) -> list[Row]:
        if not (exact := self._rows.get(key)):
            return self._by_hash(key, copy)
        if fitting := [row for row in exact if not copy.difference(row)]:
            return fitting
        row = exact[-1]
        raise Mismatch(
            f"it is not the file of line {row.line} in {self.node.name}: {copy.difference(row)}"
        )

    def row_for(self, key: str, copy: Copy) -> Row | None:
        """Return the row of the file's path, checked by size and hash, or None if there is none."""
        fitting = self._fitting(key, copy)
        timed = [row for row in fitting if row.has_times]
        if len({(row.created, row.modified) for row in timed}) > 1:
            lines = ", ".join(str(row.line) for row in timed[:_MOST_NAMED_ROWS])
            raise Mismatch(f"lines {lines} in {self.node.name} give it different times")
        # A file may have a row for each of its names, and the shorter may be its 8.3 name.
        return max(timed or fitting, key=lambda row: len(row.source), default=None)


def best_row(logs: Iterable[Log], key: str, file: Node) -> Row | None:
    """Return the file's row, with times if any log has them.

    One log may describe the file of another run. Only a row with the file's hash outweighs that.
    """
    copy, rows, mismatches = Copy(file), [], []
    for log in logs:
        try:
            rows.append(log.row_for(key, copy))
        except Mismatch as mismatch:
            mismatches.append(mismatch)
    usable = [row for row in rows if row and (not mismatches or (row.digest and row.has_times))]
    if mismatches and not usable:
        raise mismatches[0]
    return max(usable, key=lambda row: (row.has_times, bool(row.digest)), default=None)
