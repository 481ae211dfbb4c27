"""The backup copies that GPT, NTFS, FAT32 and exFAT keep of the structures that open them."""

import struct
import zlib
from collections.abc import Iterator
from typing import NamedTuple

from linktrail.images import boot_sectors, volume_kinds
from linktrail.images.disk_files import Disk
from linktrail.images.views import Patch

_SECTOR_SIZES = 512, 4096
# Its own size and checksum, its sector, the other header's, the first that partitions may have;
# the entries' sector, count, size and checksum (UEFI 2.10, 5.3.2).
_GPT = struct.Struct("<12xII4xQQQ24xQIII")
_GPT_CHECKSUM = slice(16, 20)
_GPT_SECTORS, _GPT_ENTRIES_SECTOR = slice(24, 40), slice(72, 80)
_LARGEST_GPT = 1 << 20
_FIRST_ENTRIES_SECTOR = 2

_NEAR_THE_START, _NEAR_THE_END = 13 * 4096, 2 << 20  # where a boot sector's copy can lie
_MIRRORED_RECORDS, _SECURE = 4, 9
_UPDATE_SEQUENCE_AT, _OWN_NUMBER = slice(4, 6), slice(44, 48)

_EXFAT = struct.Struct("<88xI4xI8xBB")  # first cluster's sector, root's cluster, two exponents
_LABEL_TYPE, _LONGEST_LABEL, _ENTRY_SIZE = 0x83, 11, 32


class Backup(NamedTuple):
    patches: list[Patch]
    warning: str | None  # None if nothing is damaged


class _Gpt(NamedTuple):
    header: bytes
    entries: bytes


def _with_checksum(header: bytes) -> bytes:
    changed = bytearray(header)
    changed[_GPT_CHECKSUM] = bytes(4)
    changed[_GPT_CHECKSUM] = struct.pack("<I", zlib.crc32(changed))
    return bytes(changed)


def _sound_gpt(disk: Disk, sector: int, unit: int) -> _Gpt | None:
    """Return the table whose header is in this sector, if both of its checksums hold."""
    header = disk.read_at(sector * unit, unit) if sector > 0 else b""
    if not header.startswith(volume_kinds.GPT_MARK) or len(header) < _GPT.size:
        return None
    size, _, own_sector, _, _, entries_sector, count, entry_size, crc = _GPT.unpack_from(header)
    header = header[: max(size, _GPT.size)]
    if header != _with_checksum(header) or own_sector != sector:
        return None
    entries = disk.read_at(entries_sector * unit, min(count * entry_size, _LARGEST_GPT))
    return _Gpt(header, entries) if zlib.crc32(entries) == crc else None


def _is_meant_to_have_gpt(disk: Disk, unit: int) -> bool:
    """A disk that was given an MBR, or one file system, can keep an old backup at its end."""
    first = disk.read_at(0, boot_sectors.SIZE)
    if boot_sectors.read(first):
        return False
    types = volume_kinds.partition_types(first)
    has_header = disk.read_at(unit, unit).startswith(volume_kinds.GPT_MARK)
    return volume_kinds.PROTECTIVE in types or (has_header and not types)


def of_gpt(disk: Disk) -> Backup | None:
    """Return the backup GPT as a primary one, if that is damaged."""
    for unit in _SECTOR_SIZES:
        if _sound_gpt(disk, 1, unit):
            return None
        last = disk.size // unit - 1
        if _is_meant_to_have_gpt(disk, unit) and (backup := _sound_gpt(disk, last, unit)):
            header = bytearray(backup.header)
            header[_GPT_SECTORS] = struct.pack("<QQ", 1, last)
            header[_GPT_ENTRIES_SECTOR] = struct.pack("<Q", _FIRST_ENTRIES_SECTOR)
            table = _with_checksum(bytes(header)).ljust(unit, b"\0") + backup.entries
            warning = "its GPT is damaged; the backup copy at the end of the disk is used"
            return Backup([Patch(unit, table)], warning)
    return None


def _boot_sector_copies(volume: Disk) -> Iterator[int]:
    """Yield the offsets of boot sectors that lie where they say that their volume's copy does."""
    tail_at = max(volume.size - _NEAR_THE_END, 0) // boot_sectors.SIZE * boot_sectors.SIZE
    for start, size in ((tail_at, volume.size - tail_at), (0, _NEAR_THE_START)):
        for at, boot in boot_sectors.among(volume.read_at(start, size)):
            if start + at == boot.copy_at > 0:
                yield start + at


def of_boot_sector(volume: Disk) -> Backup | None:
    """For a volume that does not open."""
    for offset in _boot_sector_copies(volume):
        copy = volume.read_at(offset, boot_sectors.SIZE)
        if copy != volume.read_at(0, boot_sectors.SIZE):
            return Backup([Patch(0, copy)], "its boot sector is damaged; the backup copy is used")
    return None


def _is_whole_record(record: bytes) -> bool:
    """Each of its sectors ends in the update sequence number."""
    number_at = int.from_bytes(record[_UPDATE_SEQUENCE_AT], "little")
    ends = {record[end - 2 : end] for end in range(512, len(record) + 1, 512)}
    return record.startswith(b"FILE") and ends == {record[number_at : number_at + 2]}


def _in_place_of_secure(volume: Disk, layout: boot_sectors.NtfsLayout) -> Patch | None:
    """libfsntfs refuses a volume whose $Secure is damaged, but not one with another file there."""
    size = layout.record_size
    if _is_whole_record(volume.read_at(at := layout.table_at + _SECURE * size, size)):
        return None
    other = bytearray(volume.read_at(layout.mirror_at + size, size))
    other[_OWN_NUMBER] = struct.pack("<I", _SECURE)
    return Patch(at, bytes(other)) if _is_whole_record(bytes(other)) else None


def _of_first_records(volume: Disk, boot_sector: bytes) -> Backup | None:
    if not (layout := boot_sectors.ntfs_layout(boot_sector)):
        return None
    patches: dict[int, Patch] = {}
    size = layout.record_size
    for index in range(_MIRRORED_RECORDS):
        at = layout.table_at + index * size
        if not _is_whole_record(volume.read_at(at, size)):
            copy = volume.read_at(layout.mirror_at + index * size, size)
            patches |= {index: Patch(at, copy)} if _is_whole_record(copy) else {}
    numbers = ", ".join(map(str, patches))
    remedies = [f"$MFTMirr gives record {numbers}"] if patches else []
    if stand_in := _in_place_of_secure(volume, layout):
        patches[_SECURE] = stand_in
        remedies.append(f"record {_SECURE}, $Secure, is not needed")
    warning = "; ".join(["its MFT is damaged", *remedies])
    return Backup([*patches.values()], warning) if patches else None


def _with_shorter_label(volume: Disk, boot_sector: bytes) -> Backup | None:
    """Linux writes exFAT labels of up to 15 letters, and libfsfat refuses more than 11."""
    heap, root, sector_shift, cluster_shift = _EXFAT.unpack_from(boot_sector)
    root_at = heap + (max(root - 2, 0) << cluster_shift) << sector_shift
    entries = volume.read_at(root_at, _NEAR_THE_START)
    for at in range(0, len(entries) - 1, _ENTRY_SIZE):
        if entries[at] == _LABEL_TYPE and entries[at + 1] > _LONGEST_LABEL:
            return Backup([Patch(root_at + at + 1, bytes([_LONGEST_LABEL]))], warning=None)
        if entries[at] in (0, _LABEL_TYPE):
            break
    return None


def of_file_system(volume: Disk) -> Backup | None:
    """Return what a library needs to have put right behind the boot sector."""
    first = volume.read_at(0, boot_sectors.SIZE)
    boot = boot_sectors.read(first)
    if boot and boot.file_system == boot_sectors.NTFS:
        return _of_first_records(volume, first)
    if boot and boot.file_system == boot_sectors.EXFAT:
        return _with_shorter_label(volume, first)
    return None
