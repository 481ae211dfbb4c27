"""The disk in an E01 image, as bytes that can be read at any offset."""

from bisect import bisect_right
from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from itertools import pairwise

from linktrail.formats.stream import Extent
from linktrail.images.damage import Doubt, Log, shared_part
from linktrail.images.ewf import chunks
from linktrail.images.ewf.cache import ChunkCache
from linktrail.images.ewf.chunks import Bytes
from linktrail.images.ewf.index import Index
from linktrail.images.ewf.segments import Gap
from linktrail.images.ewf.tables import Entries, Place, Table
from linktrail.images.open_files import OpenFiles

_MOST_TABLES = 64


def _byte_range(extent: Extent) -> str:
    return f"bytes {extent.offset} to {extent.end - 1} of the disk"


class _Fetcher:
    """Takes chunks from the segments, and remembers those that fail."""

    def __init__(self, index: Index) -> None:
        self.failed: dict[int, str] = {}  # what is wrong with each
        self._index = index
        self._chunk_size = index.geometry.chunk_size
        self._span_starts = [span.first for span in index.spans]
        self._read = OpenFiles().read
        read_entries = partial(Entries, geometry=index.geometry, read=self._read)
        self._entries = lru_cache(_MOST_TABLES)(read_entries)

    def fetch(self, first: int, count: int) -> list[Bytes]:
        """Return chunks from `first` on: as many as asked for, or as its table has left."""
        span = self._index.spans[bisect_right(self._span_starts, first) - 1]
        count = min(count, span.first + span.chunks - first)
        if isinstance(span.holder, Gap):
            return [bytes(self._chunk_size)] * count
        places = self._entries(span.holder).places(first - span.first, count)
        all_packed = self._read_packed(span.holder, places)
        are_compressed = (place.is_compressed for place in places)
        return [*map(self._unpack, range(first, first + count), all_packed, are_compressed)]

    def fetch_sound(self, first: int, count: int) -> list[Bytes]:
        """Return fewer, or none: those before a chunk that fails, and before the disk's last."""
        count = min(count, self._index.geometry.chunk_count - 1 - first)
        fetched = self.fetch(first, count) if count > 0 else []
        failed = (at for at in range(len(fetched)) if first + at in self.failed)
        return fetched[: next(failed, None)]

    def _read_packed(self, table: Table, places: list[Place]) -> list[Bytes]:
        if any(before.end != after.start for before, after in pairwise(places)):
            return [self._read(table.path, start, end - start) for start, end, _ in places]
        base = places[0].start
        data = memoryview(self._read(table.path, base, places[-1].end - base))
        return [data[start - base : end - base] for start, end, _ in places]

    def _unpack(self, number: int, packed: Bytes, is_compressed: bool) -> Bytes:
        data = chunks.unpack(packed, is_compressed, self._chunk_size) or b""
        if len(data) == self._chunk_size:
            return data
        size = self._index.geometry.extent_of(number).size
        if len(data) >= size:
            return data
        self.failed[number] = "the checksum fails for" if packed else "a segment ends before"
        return chunks.salvage(packed, is_compressed, size)


def _gaps(index: Index) -> Iterator[Doubt]:
    """Yield the parts of the disk that no segment holds."""
    for first, count, holder in index.spans:
        if isinstance(holder, Gap):
            extent = index.geometry.extent_of(first, count)
            yield extent, f"{holder.cause}: {_byte_range(extent)} are lost"


class Disk:
    """Damage makes no read fail: it gives what can be saved, and is told to `log`."""

    def __init__(self, index: Index) -> None:
        self.index = index
        self.size = index.geometry.size
        self.log = Log()
        self._chunk_size = index.geometry.chunk_size
        self._fetcher = _Fetcher(index)
        self._cache = ChunkCache(self._fetcher.fetch, self._fetcher.fetch_sound, self._chunk_size)
        self._gaps = [*_gaps(index)]
        self._unacquired_ends = [extent.end for extent in index.unacquired]

    def warn_through(self, warn: Callable[[str], None]) -> None:
        """Warn of what is known to be lost, and from here on of the damage that a read meets."""
        self.log.warn_through(warn)
        losses = [cause for _, cause in self._gaps]
        for fault in self.index.faults:
            if not any(fault in loss for loss in losses):
                self.log.name(fault)
        for loss in losses:
            self.log.name(loss)

    def read_at(self, offset: int, size: int) -> bytes:
        size = min(size, self.size - offset)
        if size <= 0:
            return b""
        first, skipped = divmod(offset, self._chunk_size)
        last, last_byte = divmod(offset + size - 1, self._chunk_size)
        parts = self._cache.chunks(first, last + 1)
        parts[-1] = memoryview(parts[-1])[: last_byte + 1]
        parts[0] = memoryview(parts[0])[skipped:]
        if self._fetcher.failed or self._gaps or self._unacquired_ends:
            self._tell_flaws(Extent(offset, size), range(first, last + 1))
        return b"".join(parts)

    def _tell_flaws(self, read: Extent, numbers: range) -> None:
        flaws = [*self._failed_in(numbers), *self._gaps_in(read), *self._unacquired_in(read)]
        if flaws:
            self.log.touch(read, sorted(flaws))

    def _failed_in(self, numbers: range) -> Iterator[Doubt]:
        for number in numbers:
            if what := self._fetcher.failed.get(number):
                extent = self.index.geometry.extent_of(number)
                yield extent, f"{what} chunk {number}, {_byte_range(extent)}"

    def _gaps_in(self, read: Extent) -> Iterator[Doubt]:
        return (gap for gap in self._gaps if shared_part(gap[0], read))

    def _unacquired_in(self, read: Extent) -> Iterator[Doubt]:
        runs = self.index.unacquired
        for position in range(bisect_right(self._unacquired_ends, read.offset), len(runs)):
            if runs[position].offset >= read.end:
                return
            yield runs[position], f"the imager could not read {_byte_range(runs[position])}"
