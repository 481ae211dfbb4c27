"""Shell items for virtual folders: roots, control panel, libraries, searches and applications."""

import struct

from linktrail.formats.context import Context
from linktrail.formats.property_store import find_property_stores, read_property_store
from linktrail.formats.shell_items.item import Kind, ShellItem
from linktrail.formats.text import guid, utf16_at

_KNOWN_FOLDER_VIEW = b"\xee\xbb\xfe\x23"
_SEARCH_VIEW = b"\xd5\xdf\xa3\x23"


def read_root(item: ShellItem, raw: bytes, context: Context) -> None:
    item.identifier, item.kind = guid(raw[4:20]), Kind.ROOT
    item.note(sort_index=raw[3])


def read_control_panel_item(item: ShellItem, raw: bytes, context: Context) -> None:
    item.identifier, item.kind = guid(raw[14:30]), Kind.FOLDER


def read_category(item: ShellItem, raw: bytes, context: Context) -> None:
    item.note(category=struct.unpack_from("<I", raw, 8)[0])
    item.kind = Kind.CATEGORY


def is_unicode_applet(raw: bytes) -> bool:
    """Whether the 8-bit fields are empty and followed by the mark of the Unicode form."""
    return raw[8:14] == b"\0\0\0\0\0\x6a" or (
        raw[4:8] == b"\x38\xff\xff\xff" and raw[12:13] == b"\0"
    )


def read_applet(item: ShellItem, raw: bytes, context: Context) -> None:
    """A control panel applet: the module that Explorer loads, then a name and a comment."""
    read, at = (utf16_at, 24) if is_unicode_applet(raw) else (context.ansi_at, 12)
    module, at = read(raw, at, len(raw))
    name, at = read(raw, at, len(raw))
    if len(module) < 3 or not module.isprintable():
        raise ValueError("no module path")
    item.kind, item.name = Kind.APPLET, name or None
    item.note(module=module, comment=read(raw, at, len(raw))[0])


def read_game(item: ShellItem, raw: bytes, context: Context) -> None:
    item.identifier, item.kind = guid(raw[8:24]), Kind.GAME


def read_property_view(item: ShellItem, raw: bytes, context: Context) -> None:
    """An item that is a known folder's GUID, a property store, or both."""
    store_size, identifier_size = struct.unpack_from("<HH", raw, 10)
    if raw[6:10] == _KNOWN_FOLDER_VIEW and identifier_size == 16:
        item.identifier = guid(raw[14:30])
    at = 14 + identifier_size
    item.properties = read_property_store(raw[at : at + store_size], item.offset + at, context)
    item.kind = Kind.SEARCH if raw[6:10] == _SEARCH_VIEW else Kind.PROPERTY_VIEW


def read_application(item: ShellItem, raw: bytes, context: Context) -> None:
    """An entry of the Applications folder, such as a Store application."""
    item.properties = find_property_stores(raw, item.offset, context)
    item.kind = Kind.APPLICATION


def read_described(item: ShellItem, raw: bytes, context: Context) -> None:
    """Any other item that describes itself in a property store, as many folders' items do."""
    item.properties = find_property_stores(raw, item.offset, context)
    if not item.properties:
        raise ValueError("no property store")
    item.kind = Kind.PROPERTY_VIEW


def read_user_documents(item: ShellItem, raw: bytes, context: Context) -> None:
    """A documents folder under XP's My Computer: a user's if it names one, else the shared one."""
    item.kind = Kind.USER_DOCUMENTS
    item.note(user=utf16_at(raw, 10, 6 + struct.unpack_from("<H", raw, 4)[0])[0])
