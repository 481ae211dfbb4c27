"""Volumes that no partition table lists, found by their boot sectors.

They are deleted partitions, those of a lost table, and the simple volumes of a dynamic disk.
"""

from collections.abc import Callable, Iterable, Iterator
from heapq import merge
from typing import NamedTuple

from linktrail.formats.stream import Extent
from linktrail.images import boot_sectors
from linktrail.images.boot_sectors import BootSector
from linktrail.images.disk_files import Disk

_SECTOR, _MIB = boot_sectors.SIZE, 1 << 20
_TRACK, _CYLINDER = 63 * _SECTOR, 255 * 63 * _SECTOR  # by which partitions lay before Vista
_AFTER_AN_EDGE, _BEFORE_THE_END = 64 * _MIB, 4 * _MIB  # here every sector is looked at
_SAMPLES, _SAMPLE_SIZE = 64, 4096


class Found(NamedTuple):
    offset: int  # on the disk
    boot: BootSector
    is_whole: bool  # it ends within the searched space, and on NTFS in its boot sector's copy

    def within(self, space: Extent) -> Extent:
        room = space.end - self.offset
        return Extent(self.offset, min(self.boot.volume_size or room, room))


def outside(space: Extent, taken: Iterable[Extent]) -> Iterator[Extent]:
    """Yield the parts of a space that none of these extents covers."""
    reached = space.offset
    for start, size in [*sorted(taken), Extent(space.end, 0)]:
        if (end := min(start, space.end)) > reached:
            yield Extent(reached, end - reached)
        reached = max(reached, start + size)


def holds_data(disk: Disk, space: Extent) -> bool:
    """Whether any of some samples of the space is more than zeros."""
    step = max(space.size // _SAMPLES // _SECTOR * _SECTOR, _SAMPLE_SIZE)
    starts = *range(space.offset, space.end - _SAMPLE_SIZE, step), space.end - _SAMPLE_SIZE
    return any(any(disk.read_at(max(start, 0), _SAMPLE_SIZE)) for start in starts)


def _aligned(start: int, end: int, step: int, phase: int = 0) -> range:
    return range(start + (phase - start) % step, end, step)


def _places_to_look(start: int, end: int) -> Iterator[Extent]:
    """Reading all of a large space would take hours, so look where partitions are made to begin."""
    middle = min(start + _AFTER_AN_EDGE, end)
    tail = max(middle, (end - _BEFORE_THE_END) // _SECTOR * _SECTOR)
    for at in range(start, middle, _MIB):
        yield Extent(at, min(_MIB, middle - at))
    steps = (_MIB, 0), (_CYLINDER, 0), (_CYLINDER, _TRACK)
    for at in merge(*(_aligned(middle, tail, *step) for step in steps)):
        yield Extent(at, _SECTOR)
    yield Extent(tail, end - tail)


class Search:
    """`opens` tells whether a file system opens in an extent of the disk."""

    def __init__(
        self, disk: Disk, opens: Callable[[Extent], bool], tick: Callable[[], None]
    ) -> None:
        self.unopened: list[int] = []  # where boot sectors lie whose volumes are not read
        self._disk, self._opens, self._tick = disk, opens, tick

    def volumes(self, space: Extent, only_whole: bool = False) -> Iterator[Found]:
        start = space.offset
        while found := self._next(Extent(start, space.end - start), only_whole):
            yield found
            start = min(found.offset + (found.boot.volume_size or _SECTOR), space.end)

    def _next(self, space: Extent, only_whole: bool) -> Found | None:
        for place in _places_to_look(space.offset, space.end):
            self._tick()
            for at, boot in boot_sectors.among(self._disk.read_at(*place)):
                for found in self._readings(place.offset + at, boot, space):
                    if (found.is_whole or not only_whole) and self._is_readable(found, space):
                        return found
                self.unopened.append(place.offset + at)
        return None

    def _readings(self, offset: int, boot: BootSector, space: Extent) -> Iterator[Found]:
        """A boot sector starts its volume, or is the copy of one that is lost."""
        has_copy = boot_sectors.read(self._disk.read_at(offset + boot.copy_at, _SECTOR)) == boot
        if not has_copy and (start := offset - boot.copy_at) >= space.offset:
            yield Found(start, boot, is_whole=start + boot.volume_size <= space.end)
        has_its_end = has_copy or boot.file_system != boot_sectors.NTFS
        yield Found(offset, boot, is_whole=has_its_end and offset + boot.volume_size <= space.end)

    def _is_readable(self, found: Found, space: Extent) -> bool:
        """Of a volume that mostly lies under a later partition, too little is left."""
        extent = found.within(space)
        is_mostly_left = 2 * extent.size >= found.boot.volume_size or space.end >= self._disk.size
        return is_mostly_left and self._opens(extent)
