"""Saying what a volume holds when no file system in it opens, and what to do. No I/O."""

HEAD_SIZE = 0x10100  # Btrfs has its mark last
END_MARK_AT, END_MARK = 510, b"\x55\xaa"  # of an MBR, and of a boot sector
GPT_MARK = b"EFI PART"
PROTECTIVE = 0xEE  # the type of the one partition in the MBR before a GPT

_PARTITION_ENTRIES = range(446, END_MARK_AT, 16)
_CARVE = "`linktrail carve` reads its bytes"
_EXPORT = "copy its files out with a tool that reads it, and give the folder"

# An offset, the bytes there, and what the volume holds.
_NOT_READ = (
    (32, b"NXSB", "an APFS file system"),
    (3, b"ReFS\0\0\0\0", "a ReFS file system"),
    (0, b"SPACEDB ", "a part of a Storage Spaces pool"),
    (1024, b"\x10\x20\xf5\xf2", "an F2FS file system"),
    (0x10040, b"_BHRfS_M", "a Btrfs file system"),
    (0x8001, b"BEA01", "a UDF file system"),
)
_READ = (
    (3, b"NTFS    ", "NTFS"),
    (3, b"EXFAT   ", "exFAT"),
    (54, b"FAT1", "FAT"),
    (82, b"FAT32", "FAT"),
)
_BITLOCKER = 3, b"-FVE-FS-"

PART_OF_A_VOLUME = (
    "the dynamic disk holds data in no whole volume, as of a spanned, striped or RAID volume, "
    "which linktrail does not read: join the disks with `ldmtool`, or attach them read-only to "
    "Windows, and give an image of the joined volume"
)
UNKNOWN = f"it holds no file system that can be read; {_CARVE}"


def file_system(head: bytes) -> str | None:
    """Name the file system, if it is one of Windows that is read."""
    return next((name for offset, mark, name in _READ if head.startswith(mark, offset)), None)


def partition_types(head: bytes) -> set[int]:
    """Return the types in an MBR; none if the disk does not start with one."""
    if not head.startswith(END_MARK, END_MARK_AT):
        return set()
    has_boot_flags = {head[entry] for entry in _PARTITION_ENTRIES} <= {0, 0x80}
    return {head[entry + 4] for entry in _PARTITION_ENTRIES} - {0} if has_boot_flags else set()


def why_unread(head: bytes) -> str | None:
    """Say why a volume that starts so gave no files, or None if its start says nothing."""
    for offset, mark, what in _NOT_READ:
        if head.startswith(mark, offset):
            return f"it holds {what}, which linktrail does not read: {_EXPORT}; {_CARVE}"
    if name := file_system(head):
        return f"its {name} file system is damaged or cut short, and does not open; {_CARVE}"
    return None


def is_bitlocker(head: bytes) -> bool:
    offset, mark = _BITLOCKER
    return head.startswith(mark, offset)


def is_known(head: bytes) -> bool:
    return is_bitlocker(head) or bool(why_unread(head))
