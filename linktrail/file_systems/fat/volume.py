"""The clusters of a FAT12, FAT16, FAT32 or exFAT volume: where they lie, and which are in use."""

import struct
from array import array
from collections.abc import Iterable, Iterator
from functools import cached_property, lru_cache
from itertools import islice
from typing import NamedTuple

from linktrail.file_systems.runs import (
    BOOT_SECTOR_SIZE,
    Unsound,
    VolumeBytes,
    laid_end_to_end,
    read_runs,
)
from linktrail.formats.stream import Extent
from linktrail.images.damage import Run

ENTRY_SIZE = 32
FIRST_CLUSTER = 2

# Sector size, sectors in a cluster, reserved sectors, tables, root entries, sectors, sectors in a
# table; then the last two again for larger volumes.
_BOOT = struct.Struct("<11xHBHBHHxH8xII")
_FAT16 = struct.Struct("<39xI11x3s")  # serial, and the start of the file system's name
_FAT32 = struct.Struct("<44xI19xI11x3s")  # the root's cluster, and the same two
# Name, the table's sector, the first cluster's sector, clusters, the root's cluster, serial, and
# the exponents of the sector size and of the sectors in a cluster.
_EXFAT = struct.Struct("<3x8s69xI4xIIII4xBB")
_EXFAT_NAME = b"EXFAT   "
_MOST_FAT12_CLUSTERS = 4084
_BITMAP_ENTRY = struct.Struct("<B19xIQ")  # in exFAT's root: type, first cluster, size
_BITMAP_TYPE, _UPPER_CASE_TYPE = 0x81, 0x82
_BAD_CLUSTER = {12: 0xFF7, 16: 0xFFF7, 32: 0x0FFFFFF7}
_LARGEST_FOLDER = 256 << 20
_PAGE = 4096
_CACHED_PAGES = 1024


class _Geometry(NamedTuple):
    bits: int  # of a cluster's number in the table
    table_at: int
    clusters_at: int
    cluster_size: int
    cluster_count: int
    root: Extent | int  # a place of its own, or its first cluster
    copy_at: int = 0  # of the table, if there is one


def fat_serial(boot_sector: bytes) -> int | None:
    """Return the volume's serial, or None if this is no kind of FAT."""
    name, *_, serial, _, _ = _EXFAT.unpack_from(boot_sector)
    if name == _EXFAT_NAME:
        return int(serial)
    for layout in (_FAT16, _FAT32):
        *_, serial, name = layout.unpack_from(boot_sector)
        if name == b"FAT":
            return int(serial)
    return None


def _exfat_geometry(boot_sector: bytes) -> _Geometry:
    _, table, heap, count, root, _, sector_shift, cluster_shift = _EXFAT.unpack_from(boot_sector)
    return _Geometry(
        bits=32,
        table_at=table << sector_shift,
        clusters_at=heap << sector_shift,
        cluster_size=1 << sector_shift + cluster_shift,
        cluster_count=count,
        root=root,
    )


def _fat_geometry(boot_sector: bytes) -> _Geometry:
    fields = _BOOT.unpack_from(boot_sector)
    sector_size, cluster_sectors, reserved, tables, root_entries = fields[:5]
    sectors, table_sectors, sectors_32, table_sectors_32 = fields[5:]
    cluster_size = sector_size * cluster_sectors
    if not cluster_size:
        raise Unsound("the boot sector is damaged")
    root_at = (reserved + tables * (table_sectors or table_sectors_32)) * sector_size
    root = Extent(root_at, root_entries * ENTRY_SIZE)
    clusters_at = root.end + -root.end % sector_size
    count = ((sectors or sectors_32) * sector_size - clusters_at) // cluster_size
    small_bits = 12 if count <= _MOST_FAT12_CLUSTERS else 16
    return _Geometry(
        bits=small_bits if table_sectors else 32,
        table_at=reserved * sector_size,
        clusters_at=clusters_at,
        cluster_size=cluster_size,
        cluster_count=count,
        root=root if table_sectors else _FAT32.unpack_from(boot_sector)[0],
        copy_at=(reserved + (table_sectors or table_sectors_32)) * sector_size if tables > 1 else 0,
    )


class FatVolume:
    def __init__(self, volume: VolumeBytes) -> None:
        self.bytes = volume
        boot_sector = volume.read_at(0, BOOT_SECTOR_SIZE)
        self.is_exfat: bool = _EXFAT.unpack_from(boot_sector)[0] == _EXFAT_NAME
        self._geometry = (_exfat_geometry if self.is_exfat else _fat_geometry)(boot_sector)
        self.is_fat32 = self._geometry.bits == 32 and not self.is_exfat
        self.cluster_size = self._geometry.cluster_size
        self.clusters = range(FIRST_CLUSTER, FIRST_CLUSTER + self._geometry.cluster_count)
        self.root_cluster = 0 if isinstance(self._geometry.root, Extent) else self._geometry.root
        self.has_used_table_copy = False
        self._read_page = lru_cache(_CACHED_PAGES)(volume.read_at)

    def clusters_for(self, size: int) -> int:
        return -(-size // self.cluster_size)

    def clusters_in(self, runs: Iterable[Run]) -> int:
        """The root of FAT12 and FAT16 lies in none."""
        in_clusters = (run for run in runs if run.volume_offset >= self._geometry.clusters_at)
        return sum(self.clusters_for(run.size) for run in in_clusters)

    def extent(self, cluster: int) -> Extent:
        offset = self._geometry.clusters_at + (cluster - FIRST_CLUSTER) * self.cluster_size
        return Extent(offset, self.cluster_size)

    def _in_table(self, table_at: int, cluster: int) -> int:
        bits = self._geometry.bits
        byte, shift = divmod(cluster * bits, 8)
        page_number, at = divmod(byte, _PAGE)
        overlap = 4  # an entry of FAT12 can lie across two pages
        page = self._read_page(table_at + page_number * _PAGE, _PAGE + overlap)
        used_bits = 28 if self.is_fat32 else bits
        return int.from_bytes(page[at : at + overlap], "little") >> shift & (1 << used_bits) - 1

    def _next(self, cluster: int) -> int:
        """A zeroed part of the table would pass for free clusters, so its copy is asked too."""
        following = self._in_table(self._geometry.table_at, cluster)
        if not following and self._geometry.copy_at:
            following = self._in_table(self._geometry.copy_at, cluster)
            self.has_used_table_copy |= bool(following)
        return following

    def chain(self, cluster: int) -> Iterator[int]:
        """Yield a cluster and those that the table says follow it."""
        seen = set()
        while cluster in self.clusters and cluster not in seen:
            seen.add(cluster)
            yield cluster
            cluster = self._next(cluster)

    def chained_runs(self, first: int, size: int = _LARGEST_FOLDER) -> list[Run]:
        clusters = islice(self.chain(first), self.clusters_for(size))
        return laid_end_to_end(map(self.extent, clusters))

    def folder_runs(self, first: int) -> tuple[list[Run], bool]:
        """Return the runs of a folder that is in use, and whether its chain has a proper end."""
        clusters = [*islice(self.chain(first), _LARGEST_FOLDER // self.cluster_size + 1)]
        is_whole = bool(clusters) and self._next(clusters[-1]) >= self.clusters.stop
        return laid_end_to_end(map(self.extent, clusters)), is_whole

    def unbroken_runs(self, first: int, size: int) -> list[Run]:
        """Return the one run of a file that is in one piece, as far as the volume goes."""
        if first not in self.clusters or not size:
            return []
        room = (self.clusters.stop - first) * self.cluster_size
        return laid_end_to_end([Extent(self.extent(first).offset, min(size, room))])

    def root_runs(self) -> tuple[list[Run], bool]:
        root = self._geometry.root
        return (
            (laid_end_to_end([root]), True) if isinstance(root, Extent) else self.folder_runs(root)
        )

    def _own_files(self, *kinds: int) -> Iterator[tuple[int, int]]:
        """Yield the first cluster and the size of exFAT's bitmap or table of upper case letters."""
        first_entries = read_runs(self.bytes, self.root_runs()[0], 0, self.cluster_size)
        for kind, first, size in _BITMAP_ENTRY.iter_unpack(first_entries):
            if kind in kinds and size <= self.bytes.size:
                yield first, size

    @cached_property
    def _bitmap(self) -> bytes:
        for first, size in self._own_files(_BITMAP_TYPE):
            runs = self.chained_runs(first, size)
            return read_runs(self.bytes, runs, 0, sum(run.size for run in runs))
        raise Unsound("the bitmap of used clusters is missing")

    def count_used_by_files(self) -> int:
        """Return how many clusters the table or the bitmap gives to files and folders."""
        if self.is_exfat:
            own = self._own_files(_BITMAP_TYPE, _UPPER_CASE_TYPE)
            bits = int.from_bytes(self._bitmap, "little") & (1 << len(self.clusters)) - 1
            return bits.bit_count() - sum(self.clusters_for(size) for _, size in own)
        bits, table_at = self._geometry.bits, self._geometry.table_at
        if bits == 12:
            table = array("H", (self._in_table(table_at, each) for each in self.clusters))
        else:
            first_at, size = table_at + FIRST_CLUSTER * bits // 8, len(self.clusters) * bits // 8
            table = array("H" if bits == 16 else "I", self.bytes.read_at(first_at, size))
        return len(table) - table.count(0) - table.count(_BAD_CLUSTER[bits])

    def is_in_use(self, cluster: int) -> bool:
        if cluster not in self.clusters:
            return True
        if not self.is_exfat:
            return self._next(cluster) != 0
        byte, bit = divmod(cluster - FIRST_CLUSTER, 8)
        return byte >= len(self._bitmap) or bool(self._bitmap[byte] >> bit & 1)

    def is_in_use_at(self, offset: int) -> bool:
        distance = offset - self._geometry.clusters_at
        return self.is_in_use(FIRST_CLUSTER + distance // self.cluster_size)
