"""Shell items for drives, files and what lies in archives."""

import struct

from linktrail.formats.context import Context
from linktrail.formats.link_header import file_attributes
from linktrail.formats.shell_items.item import Kind, ShellItem
from linktrail.formats.text import guid, utf16, utf16_at

_FILE_ENTRY = struct.Struct("<4xIIH").unpack_from
_HAS_UNICODE_NAME = 0x04
_VOLUME_SIZES = 25, 41


def read_volume(item: ShellItem, raw: bytes, context: Context) -> None:
    """A drive letter, or with class 0x2e a folder that My Computer lists by its GUID."""
    if raw[2] == 0x2E:
        item.kind, item.identifier = Kind.FOLDER, guid(raw[4:20])
        return
    name = context.ansi_at(raw, 3, min(23, len(raw)))[0]
    if name[1:2] != ":" and not (name and len(raw) in _VOLUME_SIZES):
        raise ValueError("no drive letter")
    item.kind, item.name = Kind.VOLUME, name
    if any(raw[25:41]) and len(raw) == 41:
        item.note(folder_class=guid(raw[25:41]))


def read_file_entry(item: ShellItem, raw: bytes, context: Context) -> int:
    """A file or folder. Return where its extension blocks would begin."""
    item.file_size, modified, attributes = _FILE_ENTRY(raw)
    item.kind = Kind.FILE
    item.file_attributes = file_attributes(attributes)
    item.modification_time = context.fat_time(
        modified, item.offset + 8, "a shell item's modification time"
    )
    end = len(raw)
    # SolidWorks writes UTF-16 without setting the flag.
    item.unicode_name = bool(raw[2] & _HAS_UNICODE_NAME) or raw[-30:-23] == b"S.W.N.1"
    read_name = utf16_at if item.unicode_name else context.ansi_at
    item.name, after = read_name(raw, 14, end)
    aligned = after + (after & 1)
    if raw[aligned + 6 : aligned + 8] != b"\xef\xbe" and after + 2 < end and raw[after]:
        # Before Windows XP the long name comes first and the 8.3 name follows it.
        item.note(short_name=read_name(raw, after, end)[0])
    return aligned


def read_archived(item: ShellItem, raw: bytes, context: Context) -> None:
    """A member of a ZIP folder. It has no signature, so its two counted names must fit exactly."""
    for counts, date in ((84, 36), (60, 24)):  # Vista and later; XP
        if len(raw) < counts + 12:
            continue
        name_length, folder_length = struct.unpack_from("<II", raw, counts)
        name, after = utf16_at(raw, counts + 8, len(raw))
        folder, end = utf16_at(raw, after, len(raw))
        lengths = (after - counts - 10) // 2, (end - after - 2) // 2
        if name and after <= len(raw) and lengths == (name_length, folder_length):
            item.kind, item.name, item.unicode_name = Kind.ARCHIVED, name.rstrip("/"), True
            # The time is text in the user's date format and an unstated zone.
            item.note(folder=folder, modified=utf16_at(raw, date, counts)[0])
            if counts == 84:
                item.file_size, packed, method, crc = struct.unpack_from("<QQH2xI", raw, 8)
                item.note(compressed_size=packed, compression_method=method, crc32=f"{crc:08x}")
            return
    raise ValueError("not a member of a ZIP folder")


def read_backup_entry(item: ShellItem, raw: bytes, context: Context) -> None:
    """A member of an Acronis backup: an internal name, then the one displayed."""
    names, at = [], 46
    for _ in range(2):
        (length,) = struct.unpack_from("<I", raw, at)
        names.append(utf16(raw[at + 4 : at + 4 + 2 * length]).partition("\0")[0])
        at += 4 + 2 * length
    item.kind, item.name, item.unicode_name = Kind.ARCHIVED, names[1] or names[0], True
