"""Disks behind an MBR that `images.partitioned` does not make."""

from tests.builder.basics import patched, u32

_SECTOR = 4096
_GAP = 256  # sectors from a table to its partition
_NTFS, _EXTENDED = 0x07, 0x0F


def _entry(kind: int, first: int, sectors: int) -> bytes:
    return bytes([0, 254, 255, 255, kind, 254, 255, 255]) + u32(first, sectors)


def _table(*entries: bytes) -> bytes:
    table = (bytes(446) + b"".join(entries)).ljust(510, b"\0") + b"\x55\xaa"
    return table.ljust(_GAP * _SECTOR, b"\0")


def with_large_sectors(primary: bytes, logical: bytes = b"") -> bytes:
    entries, extended = [_entry(_NTFS, _GAP, len(primary) // _SECTOR)], b""
    if logical:
        extended = _table(_entry(_NTFS, _GAP, len(logical) // _SECTOR)) + logical
        first = _GAP + len(primary) // _SECTOR
        entries.append(_entry(_EXTENDED, first, len(extended) // _SECTOR))
    return _table(*entries) + primary + extended


def laid_out(contents: dict[int, bytes], *partitions: tuple[int, int, int]) -> bytes:
    """Put contents at these offsets, whatever the partitions (type, offset, size) say."""
    entries = (_entry(kind, offset // 512, size // 512) for kind, offset, size in partitions)
    ends = (offset + len(data) for offset, data in contents.items())
    size = max(*ends, *(offset + size for _, offset, size in partitions), 0)
    disk = _table(*entries).ljust(size, b"\0")
    for offset, data in contents.items():
        disk = patched(disk, offset, data)
    return disk
