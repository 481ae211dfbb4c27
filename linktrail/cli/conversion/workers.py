"""Spreading batches of work over the processor's cores, when there is more than one batch."""

import gc
import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from typing import Any, Generic, TypeVar

from linktrail import processes
from linktrail.errors import Failure

_B = TypeVar("_B")
_R = TypeVar("_R")
_MOST_WORKERS = 4  # one process reads the evidence and sorts, and cannot feed more
_WAITING_PER_WORKER = 4


_work: Callable[[Any], Any]  # in a worker


def _start_worker(work: Callable[[Any], Any]) -> None:
    """A forked worker inherits its work, which can so hold things that cannot be pickled."""
    global _work
    _work = work
    gc.freeze()  # searching what it inherits for garbage would copy the parent's memory
    processes.reset_signals()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent ends its workers in order
    signal.pthread_sigmask(signal.SIG_SETMASK, ())
    threading.Thread(target=_end_with_parent, daemon=True).start()


@contextmanager
def _signals_held() -> Iterator[None]:
    """Python forgets an interrupt that comes while it forks, so let it come afterwards."""
    before = signal.pthread_sigmask(signal.SIG_BLOCK, processes.ENDING_SIGNALS)
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _do_work(batch: Any) -> Any:
    return _work(batch)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
    os._exit(1)


def _new_pool(count: int, work: Callable[[Any], Any]) -> ProcessPoolExecutor | None:
    if count == 1:
        return None
    try:
        return ProcessPoolExecutor(
            max_workers=count,
            mp_context=multiprocessing.get_context("fork"),
            initializer=_start_worker,
            initargs=(work,),
        )
    except (OSError, NotImplementedError):  # some containers have no semaphores
        return None


class Workers(Generic[_B, _R]):
    """Gives `take` each batch with its result, in order. Only a few are held at a time."""

    def __init__(self, work: Callable[[_B], _R], take: Callable[[_B, _R], None]) -> None:
        self._work, self._take = work, take
        self._count = min(processes.cores_for_forking(), _MOST_WORKERS)
        self._pool: ProcessPoolExecutor | None = None
        self._pending: deque[tuple[_B, Future[_R]]] = deque()

    def submit(self, batch: _B) -> None:
        """Start on a batch that others will follow."""
        self._pool = self._pool or _new_pool(self._count, self._work)
        if not self._pool:
            self._take(batch, self._work(batch))
            return
        try:
            with _signals_held():
                self._pending.append((batch, self._pool.submit(_do_work, batch)))
        except BrokenProcessPool:
            raise _lost_worker() from None
        self._take_results(leave=_WAITING_PER_WORKER * self._count)

    def finish(self, last: _B) -> None:
        """Do a last batch and end the workers. Later batches get new ones."""
        if self._pool:
            self.submit(last)
            self._take_results(leave=0)
            self.close()
        else:
            self._take(last, self._work(last))

    def close(self) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)
        self._pool = None
        self._pending.clear()

    def _take_results(self, leave: int) -> None:
        pending = self._pending
        while pending and (len(pending) > leave or pending[0][1].done()):
            batch, future = pending.popleft()
            try:
                result = future.result()
            except BrokenProcessPool:
                raise _lost_worker() from None
            self._take(batch, result)


def _lost_worker() -> Failure:
    return Failure("a worker process was ended, perhaps for want of memory")
