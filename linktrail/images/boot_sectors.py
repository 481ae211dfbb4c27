"""What a boot sector says of its volume's size, and of where its own copy lies. No I/O."""

import struct
from collections.abc import Iterator
from typing import NamedTuple

from linktrail.images import volume_kinds
from linktrail.images.volume_kinds import END_MARK, END_MARK_AT

SIZE = 512
NTFS, EXFAT, BITLOCKER = "NTFS", "exFAT", "BitLocker"

RECORD_SIZES = 1024, 2048, 4096

_SECTOR_SIZES = 512, 1024, 2048, 4096
_NTFS = struct.Struct("<11xH27xQ")  # sector size, sectors before the copy
# Sector size, sectors in a cluster, the clusters of $MFT and $MFTMirr, the size of a record.
_NTFS_LAYOUT = struct.Struct("<11xHB34xQQb")
# Sector size, sectors, sectors in a table (0 on FAT32), sectors again, the copy's sector.
_FAT = struct.Struct("<11xH6xHxH8xI14xH")
_EXFAT = struct.Struct("<72xQ28xB")  # sectors, the exponent of their size
_EXFAT_COPY_SECTOR = 12


class BootSector(NamedTuple):
    file_system: str
    sector_size: int
    volume_size: int  # 0 if it does not say
    copy_at: int = 0  # in the volume; 0 if there is none


class NtfsLayout(NamedTuple):
    cluster_size: int
    record_size: int
    table_at: int
    mirror_at: int


def ntfs_layout(sector: bytes) -> NtfsLayout | None:
    """Return None if its sizes are impossible."""
    sector_size, sectors, table, mirror, record_code = _NTFS_LAYOUT.unpack_from(sector)
    is_exponent = sectors > 128
    cluster_size = sector_size * (1 << 256 - sectors if is_exponent else sectors)
    record_size = record_code * cluster_size if record_code > 0 else 1 << -record_code
    if not cluster_size or record_size not in RECORD_SIZES:
        return None
    return NtfsLayout(cluster_size, record_size, table * cluster_size, mirror * cluster_size)


def _stated(sector: bytes) -> BootSector | None:
    name = volume_kinds.file_system(sector)
    if name == NTFS:
        unit, sectors = _NTFS.unpack_from(sector)
        return BootSector(name, unit, (sectors + 1) * unit, copy_at=sectors * unit)
    if name == EXFAT:
        sectors, exponent = _EXFAT.unpack_from(sector)
        unit = 1 << exponent
        return BootSector(name, unit, sectors * unit, copy_at=_EXFAT_COPY_SECTOR * unit)
    unit, sectors, table_sectors, sectors_32, copy = _FAT.unpack_from(sector)
    if volume_kinds.is_bitlocker(sector):
        return BootSector(BITLOCKER, unit, volume_size=0)
    if not name or not (sectors or sectors_32):
        return None
    copy_at = 0 if table_sectors else copy * unit
    return BootSector(name, unit, (sectors or sectors_32) * unit, copy_at)


def read(sector: bytes) -> BootSector | None:
    """Return None unless it is the boot sector of NTFS, FAT, exFAT or BitLocker."""
    boot = _stated(sector) if sector.startswith(END_MARK, END_MARK_AT) else None
    return boot if boot and boot.sector_size in _SECTOR_SIZES else None


def among(sectors: bytes) -> Iterator[tuple[int, BootSector]]:
    """Yield the boot sectors in these bytes, with their offsets."""
    marks, number = sectors[END_MARK_AT::SIZE], -1
    while (number := marks.find(END_MARK[0], number + 1)) >= 0:
        if boot := read(sectors[number * SIZE : (number + 1) * SIZE]):
            yield number * SIZE, boot
