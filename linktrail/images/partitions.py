"""The partitions of a disk, or the volumes of any other volume system."""

import struct
from collections.abc import Callable
from typing import Any, NamedTuple

import pytsk3
from dfvfs.lib import definitions
from dfvfs.lib.tsk_image import TSKFileSystemImage
from dfvfs.path.factory import Factory
from dfvfs.resolver.resolver import Resolver

from linktrail.errors import cause
from linktrail.formats.stream import Extent
from linktrail.images import volume_kinds

_GPT_TYPES_WITHOUT_FILES = (
    "e3c9e316-0b5c-4db8-817d-f92df00215ae",  # Microsoft reserved
    "5808c8aa-7e8f-42e0-85d2-e1e90434cfb3",  # LDM metadata
    "21686148-6449-6e6f-744e-656564454649",  # BIOS boot
)
# As GPT has the type, and as libtsk describes that in an MBR and in a GPT.
_DYNAMIC = "af9b60a0-1431-4f62-bc68-3311714a69ad", "(0x42)", "LDM data partition"
_PROTECTIVE = "(0xee)"
_SMALL_SECTOR, _LARGE_SECTOR = 512, 4096
_BOOT_SECTOR = struct.Struct("<11xH")  # bytes per sector, on NTFS, FAT and BitLocker
_EXT_MARK_AT, _EXT_MARK = 1080, b"\x53\xef"


class _Fit(NamedTuple):
    """How well a size of sector explains an MBR. The greater is the better."""

    volumes: int  # partitions that start like a volume
    agreeing: int  # those of them that state this size


class Partition(NamedTuple):
    name: str
    path_spec: Any
    extent: Extent | None = None  # on the disk; None in other volume systems than MBR and GPT
    kind: str = ""

    @property
    def may_hold_files(self) -> bool:
        return self.kind not in _GPT_TYPES_WITHOUT_FILES

    @property
    def is_dynamic(self) -> bool:
        """Whether it holds the volumes of a dynamic disk, whole or in parts."""
        return self.kind.endswith(_DYNAMIC)


def _partition(entry: Any) -> Partition:
    found = Partition(entry.name, entry.path_spec)
    if entry.type_indicator == definitions.TYPE_INDICATOR_GPT:
        own = entry.GetGPTPartition()
        return found._replace(extent=Extent(own.volume_offset, own.size), kind=own.type_identifier)
    if entry.type_indicator == definitions.TYPE_INDICATOR_TSK_PARTITION:
        own, unit = entry.GetTSKVsPart(), entry.GetFileSystem().GetTSKVolume().info.block_size
        extent = Extent(own.start * unit, own.len * unit)
        return found._replace(extent=extent, kind=own.desc.decode(errors="replace"))
    return found


def _listed(system: Any) -> list[Partition]:
    """Return a table's entries, without those that libtsk adds for tables and free space."""
    listed = Resolver.OpenFileEntry(system).sub_file_entries
    found = (_partition(each) for each in listed if getattr(each.path_spec, "location", None))
    return [each for each in found if not each.kind.endswith(_PROTECTIVE)]


def _through_libtsk(disk: Any, sector_size: int | None = None) -> Any:
    kind = definitions.TYPE_INDICATOR_TSK_PARTITION
    return Factory.NewPathSpec(kind, location="/", parent=disk, sector_size=sector_size)


def _partition_heads(disk: Any, sector_size: int) -> list[bytes]:
    try:
        table = pytsk3.Volume_Info(TSKFileSystemImage(disk, sector_size), pytsk3.TSK_VS_TYPE_DOS)
    except OSError:
        return []
    heads = []
    for partition in list(table):
        if partition.flags & pytsk3.TSK_VS_PART_FLAG_ALLOC:
            disk.seek(partition.start * sector_size)
            heads.append(disk.read(_LARGE_SECTOR))
    return heads


def _starts_a_volume(head: bytes) -> bool:
    is_ext = head.startswith(_EXT_MARK, _EXT_MARK_AT)
    return len(head) >= _BOOT_SECTOR.size and (is_ext or volume_kinds.is_known(head))


def _fit(heads: list[bytes], sector_size: int) -> _Fit:
    stated = [_BOOT_SECTOR.unpack_from(head)[0] for head in heads if _starts_a_volume(head)]
    return _Fit(volumes=len(stated), agreeing=stated.count(sector_size))


def _has_large_sectors(disk: Any) -> bool:
    """An MBR counts in sectors and does not say their size, so see where the volumes lie."""
    file = Resolver.OpenFileObject(disk)
    heads = _partition_heads(file, _SMALL_SECTOR)
    small = _fit(heads, _SMALL_SECTOR)
    if heads and small.agreeing == len(heads):
        return False
    return _fit(_partition_heads(file, _LARGE_SECTOR), _LARGE_SECTOR) > small


def with_sector_size(system: Any, disk: Any) -> Any:
    """Correct what dfvfs's scan found on a disk, which is None or takes sectors for 512 bytes."""
    may_be_mbr = not system or system.type_indicator == definitions.TYPE_INDICATOR_TSK_PARTITION
    if may_be_mbr and _has_large_sectors(disk):
        return _through_libtsk(disk, _LARGE_SECTOR)
    return system


def entries(system: Any, fault: Callable[[str], None]) -> list[Partition]:
    if system.type_indicator != definitions.TYPE_INDICATOR_GPT:
        return _listed(system)
    try:
        if found := _listed(system):
            return found
    except Exception as error:  # each dfvfs back end raises its own kinds
        fault(f"its GPT is damaged: {cause(error)}")
    # libtsk needs no backup GPT, and finds the MBR beside a stale one.
    return _listed(with_sector_size(None, system.parent) or _through_libtsk(system.parent))
