"""Inflating the next chunks on another core, while the last ones are being searched.

This takes a process. A thread would wait for Python's lock after every chunk, and gains nothing.
"""

import mmap
import multiprocessing
import os
import select
import weakref
from collections.abc import Callable
from contextlib import suppress
from itertools import compress
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess

from linktrail import processes
from linktrail.images.ewf.chunks import Bytes

Fetch = Callable[[int, int], list[Bytes]]  # at most so many chunks, from a first


def has_a_core_to_spare() -> bool:
    """A process that is itself a worker has its share already."""
    is_worker = multiprocessing.parent_process() is not None
    return not is_worker and processes.cores_for_forking() > 1


class _Handover:
    """Memory that both processes share. Empty chunks, which are most of many disks, skip it."""

    def __init__(self, chunk_size: int, count: int) -> None:
        self.count = count
        self._memory = mmap.mmap(-1, count * chunk_size)
        self._empty = bytes(chunk_size)

    def put(self, chunks: list[Bytes]) -> bytes:
        """Return a flag for each chunk that is set if it was stored."""
        flags = bytes(chunk != self._empty for chunk in chunks)
        self._memory.seek(0)
        for chunk in compress(chunks, flags):
            self._memory.write(chunk)
        return flags

    def get(self, flags: bytes) -> list[Bytes]:
        self._memory.seek(0)
        size = len(self._empty)
        return [self._memory.read(size) if is_stored else self._empty for is_stored in flags]


def _serve(fetch: Fetch, handover: _Handover, ours: Connection, theirs: Connection) -> None:
    theirs.close()  # so that the end of the asking process ends this one
    processes.reset_signals()
    with suppress(EOFError, OSError):  # fetching the chunks again will tell of a failed read
        while True:
            first = int(ours.recv_bytes())
            ours.send_bytes(handover.put(fetch(first, handover.count)))


def _end(process: BaseProcess, owner: int) -> None:
    if os.getpid() == owner:
        process.kill()
        process.join()


class ReadAhead:
    """Fetches one run of whole chunks at a time. Whatever goes wrong, it just gives none."""

    def __init__(self, fetch: Fetch, chunk_size: int, count: int) -> None:
        self._handover = _Handover(chunk_size, count)
        self._owner = os.getpid()
        self._asked_for: int | None = None
        self._connection, theirs = multiprocessing.Pipe()
        self._answers = select.poll()  # the connection's own makes a selector at every call
        self._answers.register(self._connection, select.POLLIN)
        process = multiprocessing.get_context("fork").Process(
            target=_serve, args=(fetch, self._handover, theirs, self._connection), daemon=True
        )
        with theirs, suppress(OSError):
            process.start()
            weakref.finalize(self, _end, process, self._owner)

    def ask_for(self, first: int) -> None:
        """Start on the run from this chunk on. The last one must have been taken."""
        if os.getpid() == self._owner:
            with suppress(OSError):
                self._connection.send_bytes(b"%d" % first)
                self._asked_for = first

    def is_busy_with(self, first: int) -> bool:
        is_asked_for = self._asked_for == first and os.getpid() == self._owner
        return is_asked_for and not self._answers.poll(0)

    def take(self) -> dict[int, Bytes]:
        """Wait for the run that was asked for, and return its chunks by their numbers."""
        first, self._asked_for = self._asked_for, None
        if first is None or os.getpid() != self._owner:
            return {}
        try:
            flags = self._connection.recv_bytes()
        except (EOFError, OSError):
            return {}
        return dict(enumerate(self._handover.get(flags), first))
