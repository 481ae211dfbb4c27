"""Sorting lines by time in bounded memory."""

import heapq
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from typing import IO

RUN_BYTES = 32 << 20

_KEY_SIZE = 16
_BEFORE_ALL_TIMES = 1 << 62


def sorted_lines(lines: Iterable[tuple[int, bytes]], scratch: str | None) -> Iterator[bytes]:
    """Lines with equal times are in the order of their bytes, so that a run can be repeated."""
    with ExitStack() as files:
        runs: list[IO[bytes]] = []
        run: list[bytes] = []
        size = 0
        for timestamp, line in lines:
            run.append(b"%016x%b" % (timestamp + _BEFORE_ALL_TIMES, line))
            size += len(line)
            if size >= RUN_BYTES:
                run.sort()
                runs.append(files.enter_context(tempfile.TemporaryFile(dir=scratch)))
                runs[-1].writelines(run)
                runs[-1].seek(0)
                run, size = [], 0
        run.sort()
        for line in heapq.merge(run, *runs):
            yield line[_KEY_SIZE:]
