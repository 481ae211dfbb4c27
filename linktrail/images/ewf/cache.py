"""Keeping the chunks that were read last, and reading ahead of a reader that goes in order."""

from collections import OrderedDict

from linktrail.images.ewf.chunks import Bytes
from linktrail.images.ewf.read_ahead import Fetch, ReadAhead, has_a_core_to_spare

_MOST_CHUNKS = 512
_MOST_BYTES = 96 << 20  # a file system reads in several places by turns, also in chunks of 16 MiB
_LARGEST_FETCH = 1 << 20
_WORTH_A_PROCESS = 32  # fetches of the largest size
_STEPS_WHILE_WAITING = 8


class ChunkCache:
    """`fetch` gives at least one chunk. `fetch_sound` stops before any that needs a closer look."""

    def __init__(self, fetch: Fetch, fetch_sound: Fetch, chunk_size: int) -> None:
        self._fetch, self._fetch_sound = fetch, fetch_sound
        self._chunk_size = chunk_size
        self._chunks: OrderedDict[int, Bytes] = OrderedDict()
        self._most_kept = max(min(_MOST_CHUNKS, _MOST_BYTES // chunk_size), 1)
        self._most_fetched = max(_LARGEST_FETCH // chunk_size, 1)
        self._next_in_order = -1
        self._stride = 0  # how many chunks to fetch at once; it grows while reads are in order
        self._full_strides = 0
        self._read_ahead: ReadAhead | None = None

    def chunks(self, first: int, end: int) -> list[Bytes]:
        found: list[Bytes] = []
        while (number := first + len(found)) < end:
            if number in self._chunks:
                self._chunks.move_to_end(number)
                found.append(self._chunks[number])
            else:
                found += self._load(number, end - number)
        return found

    def _load(self, first: int, wanted: int) -> list[Bytes]:
        is_in_order = first == self._next_in_order
        self._stride = min(2 * self._stride + 1, self._most_fetched) if is_in_order else 0
        count = min(max(wanted, self._stride), self._most_fetched)
        fetched = self._take_read_ahead(first) or self._fetch(first, count)
        self._next_in_order = first + len(fetched)
        if self._stride == self._most_fetched:
            self._go_on_ahead()
        self._chunks.update(enumerate(fetched, first))
        while len(self._chunks) > self._most_kept:
            self._chunks.popitem(last=False)
        return fetched[:wanted]

    def _take_read_ahead(self, first: int) -> list[Bytes]:
        """Return what was read ahead if it begins with `first`, and else keep it for later."""
        if not self._read_ahead:
            return []
        following = self._fetch_meanwhile(self._read_ahead, first)
        run = self._read_ahead.take()
        if not run or min(run) != first:
            self._chunks.update(run)
            return []
        return [*run.values(), *following] if len(run) == self._most_fetched else [*run.values()]

    def _fetch_meanwhile(self, read_ahead: ReadAhead, first: int) -> list[Bytes]:
        """Return chunks that follow its run, rather than wait idly for that."""
        following: list[Bytes] = []
        step = max(self._most_fetched // _STEPS_WHILE_WAITING, 1)
        while len(following) < self._most_fetched and read_ahead.is_busy_with(first):
            if not (more := self._fetch_sound(first + self._most_fetched + len(following), step)):
                break
            following += more
        return following

    def _go_on_ahead(self) -> None:
        self._full_strides += 1
        if self._full_strides == _WORTH_A_PROCESS and has_a_core_to_spare():
            self._read_ahead = ReadAhead(self._fetch_sound, self._chunk_size, self._most_fetched)
        if self._read_ahead:
            self._read_ahead.ask_for(self._next_in_order)
