"""Reading a volume's bytes, and data that lies in runs of them."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from typing import Any

from linktrail.formats.stream import Extent
from linktrail.images.damage import Run

BOOT_SECTOR_SIZE = 512


class Unsound(OSError):
    """A structure of the file system is not as it must be. The message says which."""


class VolumeBytes:
    """A volume's dfvfs file object, which libfsntfs or libfsfat may be reading too."""

    def __init__(self, file: Any) -> None:
        self._file = file
        self.size: int = file.get_size()

    def read_at(self, offset: int, size: int) -> bytes:
        if not 0 <= offset <= self.size - size:
            raise Unsound(f"offset {offset + size} lies beyond the end of the volume")
        position = self._file.get_offset()  # libyal does not seek if it thinks it is there
        try:
            self._file.seek(offset)
            data: bytes = self._file.read(size)
        finally:
            self._file.seek(position)
        if len(data) < size:
            raise Unsound(f"the image ends within the volume, at offset {offset + len(data)}")
        return data


def laid_end_to_end(extents: Iterable[Extent]) -> list[Run]:
    """Return the runs of a file that is made of these extents. Those that meet become one."""
    runs: list[Run] = []
    file_offset = 0
    for offset, size in extents:
        if runs and runs[-1].volume_offset + runs[-1].size == offset:
            runs[-1] = runs[-1]._replace(size=runs[-1].size + size)
        else:
            runs.append(Run(file_offset=file_offset, volume_offset=offset, size=size))
        file_offset += size
    return runs


def parts_within(runs: Sequence[Run], offset: int, size: int) -> Iterator[Run]:
    """Yield the parts of a file's runs that hold these of its bytes."""
    first = bisect_right(runs, offset, key=lambda run: run.file_offset + run.size)
    for index in range(first, len(runs)):
        run = runs[index]
        start, end = max(offset, run.file_offset), min(offset + size, run.file_offset + run.size)
        if start >= end:
            return
        volume_offset = run.volume_offset + start - run.file_offset
        yield Run(file_offset=start, volume_offset=volume_offset, size=end - start)


def read_runs(volume: VolumeBytes, runs: Sequence[Run], offset: int, size: int) -> bytes:
    """Return bytes of a file. What no run holds is sparse, and reads as zeros."""
    pieces, position = [], offset
    for part in parts_within(runs, offset, size):
        if part.file_offset > position:
            pieces.append(bytes(part.file_offset - position))
        pieces.append(volume.read_at(part.volume_offset, part.size))
        position = part.file_offset + part.size
    return b"".join(pieces).ljust(size, b"\0")


class Extents:
    """Parts of a volume, to be asked whether any of them holds a byte."""

    def __init__(self) -> None:
        self._extents: list[Extent] = []
        self._reach: list[int] = []  # how far each one, or any before it, goes

    def add(self, extent: Extent) -> None:
        self._extents.append(extent)

    def holds(self, offset: int) -> bool:
        if len(self._reach) < len(self._extents):
            self._extents.sort()
            self._reach = [*accumulate((each.end for each in self._extents), max)]
        count = bisect_right(self._extents, offset, key=lambda each: each.offset)
        return bool(count) and offset < self._reach[count - 1]
