"""Shell items for virtual folders: roots, control panel, libraries, searches and applications."""

import struct

from linktrail.formats.context import Context
from linktrail.formats.property_store import find_property_stores, read_property_store
from linktrail.formats.shell_items import delegates
from linktrail.formats.shell_items.item import Kind, ShellItem
from linktrail.formats.text import GUID_SIZE, guid_at, utf16_at

_SORT_INDEX_AT, _ROOT_GUID_AT = 3, 4
_CONTROL_PANEL_GUID_AT = 14
_GAME_GUID_AT = 8
_CATEGORY = struct.Struct("<8xI")

# An applet has three strings: in 8 bits, or in Unicode after 8-bit fields that are empty.
_APPLET_STRINGS_AT, _UNICODE_APPLET_STRINGS_AT = 12, 24
_UNICODE_APPLET_MARK, _UNICODE_APPLET_MARK_AT = b"\0\0\0\0\0\x6a", 8
_APPLET_ICON, _APPLET_ICON_AT = b"\x38\xff\xff\xff", 4
_SHORTEST_MODULE = 3

_VIEW = struct.Struct("<6x4sHH")  # signature, the sizes of store and identifier; those two follow
KNOWN_FOLDER_VIEW = b"\xee\xbb\xfe\x23"
SEARCH_VIEW = b"\xd5\xdf\xa3\x23"

_USER_AT = 10


def read_root(item: ShellItem, raw: bytes, context: Context) -> None:
    item.identifier, item.kind = guid_at(raw, _ROOT_GUID_AT), Kind.ROOT
    item.details = {"sort_index": raw[_SORT_INDEX_AT]}


def read_control_panel_item(item: ShellItem, raw: bytes, context: Context) -> None:
    item.identifier, item.kind = guid_at(raw, _CONTROL_PANEL_GUID_AT), Kind.FOLDER


def read_category(item: ShellItem, raw: bytes, context: Context) -> None:
    (number,) = _CATEGORY.unpack_from(raw)
    item.note(category=number)
    item.kind = Kind.CATEGORY


def is_unicode_applet(raw: bytes) -> bool:
    """Whether the 8-bit fields are empty and followed by the mark of the Unicode form."""
    return raw.startswith(_UNICODE_APPLET_MARK, _UNICODE_APPLET_MARK_AT) or (
        raw.startswith(_APPLET_ICON, _APPLET_ICON_AT) and raw.startswith(b"\0", _APPLET_STRINGS_AT)
    )


def read_applet(item: ShellItem, raw: bytes, context: Context) -> None:
    """A control panel applet: the module that Explorer loads, then a name and a comment."""
    in_unicode = is_unicode_applet(raw)
    read = utf16_at if in_unicode else context.ansi_at
    at = _UNICODE_APPLET_STRINGS_AT if in_unicode else _APPLET_STRINGS_AT
    module, at = read(raw, at, len(raw))
    name, at = read(raw, at, len(raw))
    if len(module) < _SHORTEST_MODULE or not module.isprintable():
        raise ValueError("no module path")
    item.kind, item.name = Kind.APPLET, name or None
    item.note(module=module, comment=read(raw, at, len(raw))[0])


def read_game(item: ShellItem, raw: bytes, context: Context) -> None:
    item.identifier, item.kind = guid_at(raw, _GAME_GUID_AT), Kind.GAME


def read_property_view(item: ShellItem, raw: bytes, context: Context) -> None:
    """An item that is a known folder's GUID, a property store, or both."""
    signature, store_size, identifier_size = _VIEW.unpack_from(raw)
    if signature == KNOWN_FOLDER_VIEW and identifier_size == GUID_SIZE:
        item.identifier = guid_at(raw, _VIEW.size)
    at = _VIEW.size + identifier_size
    item.properties = read_property_store(raw[at : at + store_size], item.offset + at, context)
    item.kind = Kind.SEARCH if signature == SEARCH_VIEW else Kind.PROPERTY_VIEW


def read_installed(item: ShellItem, raw: bytes, context: Context) -> None:
    """An entry of Programs and Features. The layout of its identifier is not known."""
    read_property_view(item, raw, context)
    item.kind = Kind.INSTALLED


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
    item.note(user=utf16_at(raw, _USER_AT, delegates.data_end(raw))[0])
