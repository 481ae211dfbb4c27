"""The 0xbeefNNNN extension blocks that may end any shell item."""

import struct
from collections.abc import Callable
from functools import lru_cache

from linktrail.formats.context import Context
from linktrail.formats.property_store import SIGNATURE, find_property_stores
from linktrail.formats.shell_items.item import Extension, Kind, ShellItem
from linktrail.formats.text import guid, utf16_at

_HEADER = struct.Struct("<HHI").unpack_from
_FILE_TIMES = struct.Struct("<8xIIH").unpack_from
_NTFS = struct.Struct("<20xQIIH").unpack_from
_LONG_NAME_OFFSETS = {3: 20, 7: 38, 8: 42, 9: 46}
_REPARSE_POINT = 0x400
_HAS_TIMES = 0x10

_Reader = Callable[[ShellItem, bytes, Extension, Context], None]


def _read_file_entry(item: ShellItem, raw: bytes, block: Extension, context: Context) -> None:
    created, accessed, name_offset = _FILE_TIMES(raw)
    at, end = block.offset, len(raw) - 2
    item.creation_time = context.fat_time(created, at + 8, "a shell item's creation time")
    item.access_time = context.fat_time(accessed, at + 12, "a shell item's access time")
    if block.version >= 7:
        reference, size_high, reparse_tag, localized = _NTFS(raw)
        item.file_reference = reference or None
        if size_high and item.file_size is not None:
            item.file_size |= size_high << 32
        if reparse_tag and int(item.file_attributes or 0) & _REPARSE_POINT:
            item.note(reparse_tag=f"0x{reparse_tag:08x}")
    else:
        (localized,) = struct.unpack_from("<H", raw, 18)
    start = _LONG_NAME_OFFSETS.get(block.version, name_offset)
    name, after = utf16_at(raw, start, end)
    item.long_name = name or None
    if localized and after < end:
        read = utf16_at if block.version >= 7 else context.ansi_at
        item.localized_name = read(raw, after, end)[0]


def _read_folder_times(item: ShellItem, raw: bytes, block: Extension, context: Context) -> None:
    """Up to three FILETIMEs of a folder that the item names only by GUID."""
    if SIGNATURE in raw:
        return _read_properties(item, raw, block, context)
    if item.kind is Kind.FILE or not raw[8] & _HAS_TIMES:
        return None
    for at, name in ((12, "creation_time"), (20, "modification_time"), (28, "access_time")):
        if at + 10 <= len(raw):
            (value,) = struct.unpack_from("<Q", raw, at)
            setattr(item, name, context.filetime(value, block.offset + at, "a folder's time"))
    return None


def _read_recycled(item: ShellItem, raw: bytes, block: Extension, context: Context) -> None:
    (deleted,) = struct.unpack_from("<Q", raw, 16)
    item.deletion_time = context.filetime(deleted, block.offset + 16, "a deletion time")
    item.note(
        original_path=utf16_at(raw, 24, min(544, len(raw)))[0],
        recycled_path=utf16_at(raw, 544, len(raw))[0],
    )


def _read_properties(item: ShellItem, raw: bytes, block: Extension, context: Context) -> None:
    item.properties = [*item.properties, *find_property_stores(raw, block.offset, context)]


def _text(name: str, at: int) -> _Reader:
    return lambda item, raw, block, _: item.note(**{name: utf16_at(raw, at, len(raw) - 2)[0]})


def _guid(name: str) -> _Reader:
    return lambda item, raw, block, _: item.note(**{name: guid(raw[8:24])})


_READERS: dict[int, _Reader] = {
    0xBEEF0003: _guid("folder_class"),
    0xBEEF0004: _read_file_entry,
    0xBEEF0006: _text("user", 8),
    0xBEEF0008: _read_recycled,
    0xBEEF0016: _text("search_text", 10),
    0xBEEF0019: _guid("folder_type"),
    0xBEEF001A: _text("document_type", 10),
    0xBEEF001B: _text("handler", 10),
    0xBEEF001D: _text("handler_identifier", 10),
    0xBEEF001E: _text("pin_origin", 10),
    0xBEEF0025: _read_folder_times,
    0xBEEF0026: _read_folder_times,
}


@lru_cache(maxsize=4096)
def _alone(offset: int, size: int, version: int, signature: int) -> tuple[Extension]:
    """Most items have one block, and many have the same, so a large list need not hold each."""
    return (Extension(offset, size, version, signature),)


def read_extensions(item: ShellItem, raw: bytes, at: int, context: Context) -> None:
    """Read the chain of blocks that begins at `at`, if one does."""
    blocks: list[tuple[Extension]] = []
    end = len(raw)
    while raw[at + 6 : at + 8] == b"\xef\xbe":
        size, version, signature = _HEADER(raw, at)
        blocks.append(_alone(item.offset + at, size, version, signature))
        (block,) = blocks[-1]
        context.spend()
        fits = 10 <= size <= end - at
        try:
            body = raw[at : at + size] if fits else raw[at:]
            _READERS.get(signature, _read_properties)(item, body, block, context)
        except (struct.error, ValueError, IndexError):
            fits = False
        if not fits:
            cause = f"extension block 0x{signature:08x} of {size} bytes does not fit its item"
            context.problem(block.offset, cause)
            break
        at += size
    item.extensions = blocks[0] if len(blocks) == 1 else tuple(each for (each,) in blocks)
