"""Sorting lines by time in bounded memory."""

import heapq
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from itertools import islice
from typing import IO

RUN_BYTES = 32 << 20
BEFORE_ALL_TIMES = -1 << 62

_KEY_SIZE = 16
_BLOCK_LINES = 512


def keyed(line: tuple[int, bytes]) -> bytes:
    """Put a line's time before it, in a form that sorts as bytes do."""
    return b"%016x%b" % (line[0] - BEFORE_ALL_TIMES, line[1])


class Sorter(ExitStack):
    """Lines with equal times come in the order of their bytes, so that a run can be repeated."""

    def __init__(self, scratch: str | None) -> None:
        super().__init__()
        self.count = 0
        self.scratch = scratch
        self._runs: list[IO[bytes]] = []
        self._lines: list[bytes] = []
        self._size = 0

    def add(self, keyed_lines: Iterable[bytes]) -> None:
        keyed_lines = iter(keyed_lines)
        while lines := [*islice(keyed_lines, _BLOCK_LINES)]:
            self._lines += lines
            self._size += sum(map(len, lines))
            self.count += len(lines)
            if self._size >= RUN_BYTES:
                run = tempfile.TemporaryFile(dir=self.scratch)  # noqa: SIM115
                self.enter_context(run)
                run.writelines(sorted(self._lines))
                run.seek(0)
                self._runs.append(run)
                self._lines, self._size = [], 0

    def lines(self) -> Iterator[bytes]:
        """Yield all lines in order, without their keys."""
        self._lines.sort()
        return (line[_KEY_SIZE:] for line in heapq.merge(self._lines, *self._runs))

    def blocks(self) -> Iterator[bytes]:
        """Yield the same, many at a time."""
        lines = self.lines()
        while block := [*islice(lines, _BLOCK_LINES)]:
            yield b"".join(block)
