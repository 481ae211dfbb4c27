"""Item ID lists (MS-SHLLINK 2.2): telling the items apart, and the lists nested in them."""

import struct
from collections.abc import Callable, Iterator, Sequence

from linktrail.formats import limits
from linktrail.formats.context import Context
from linktrail.formats.link_header import FileAttributes
from linktrail.formats.property_store import CONTENT_AT
from linktrail.formats.shell_items import (
    archives,
    delegates,
    devices,
    file_system,
    namespace,
    network,
)
from linktrail.formats.shell_items.extensions import read_extensions
from linktrail.formats.shell_items.item import (
    CLASS_TYPE_AT,
    FILE,
    VOLUME,
    Extension,
    IdList,
    Kind,
    Property,
    SharedItems,
    ShellItem,
)

# A reader may return where the item's extension blocks would begin.
_Reader = Callable[[ShellItem, bytes, Context], int | None]

TERMINATOR = b"\0\0"
_ITEM_SIZE = struct.Struct("<H")
_LEAST_ITEM = 3
_LEAST_FILE_ENTRY = 32
_LEAST_LIST = 20  # one root folder
_MOST_PADDING = 8  # of a list in a property, with the terminator
_BYTES_IN_PROPERTY_AT = CONTENT_AT + 4  # after their count
_LIST_IN_EXTENSION = {0xBEEF0005: 24, 0xBEEF000E: 10}
_CD_BURN = struct.Struct("<8xI")  # how many 16-bit units come before the wrapped entry

_PLAIN_FILE_TYPES = (0x31, 0x32)
_BACKUP_SIGNATURE = b"\x52\x67\xb1\xac"  # in place of a class type
_USERS_FILES = "59031a47-3f72-44a7-89c5-5595fe6b30ee"
_CONTROL_PANELS = ("21ec2020-3aea-1069-a2dd-08002b30309d", "26ee0668-a00a-44d7-9371-beb064c98683")
_DIRECTORY = FileAttributes.DIRECTORY.value
_ARCHIVE_KINDS = (Kind.ARCHIVED, Kind.PROPERTY_VIEW, Kind.CD_BURN)
_ARCHIVE_SUFFIXES = (".zip", ".7z", ".rar", ".tar", ".gz", ".tgz", ".bz2", ".xz", ".zst")
_MOST_SHARED = 4096


def _read_cd_burn(item: ShellItem, raw: bytes, context: Context) -> None:
    """A file on a writable disc or staged for it, as the file entry that it wraps."""
    (units,) = _CD_BURN.unpack_from(raw)
    at = _CD_BURN.size + 2 * units
    item.nested = _read_nested(raw[at:], item.offset + at, context)
    if not item.nested:
        raise ValueError("no file entry inside")
    item.kind = Kind.CD_BURN


_AT_4, _AT_6 = slice(4, 8), slice(6, 10)
_SIGNATURES_AT_4: dict[bytes, _Reader] = {
    b"\x84\x21\xde\x39": namespace.read_category,
    b"AugM": _read_cd_burn,
    b"GFSI": namespace.read_game,
    b"\x00\xb0\x01\xc0": network.read_web_site,
}
_SIGNATURES_AT_6: dict[bytes, _Reader] = {
    b"CFSF": delegates.read_wrapped,
    b"\x10\xb7\xa6\xf5": delegates.read_wrapped,
    b"APPS": namespace.read_application,
    b"\x06\x20\x31\x08": devices.read_device,
    b"\x05\x20\x31\x10": devices.read_storage,
    b"\x06\x20\x19\x07": devices.read_device_file,
    b"\x81\x19\x14\x10": namespace.read_property_view,
    namespace.SEARCH_VIEW: namespace.read_property_view,
    namespace.KNOWN_FOLDER_VIEW: namespace.read_property_view,
    b"\xbb\xaf\x93\x3b": namespace.read_property_view,
    b"\x00\xee\xeb\xbe": namespace.read_property_view,
    b"ARPI": namespace.read_installed,
}
_CLASS_TYPES: dict[int, _Reader] = {
    0x1F: namespace.read_root,
    **dict.fromkeys(range(0x20, 0x30), file_system.read_volume),
    **dict.fromkeys([*range(0x30, 0x40), *range(0xB0, 0xC0)], file_system.read_file_entry),
    **dict.fromkeys([*range(0x40, 0x50), *range(0xC0, 0xD0)], network.read_network_location),
    0x61: network.read_uri,
    0x71: namespace.read_control_panel_item,
    0xFF: network.read_connection,
}


def _is_plain_folder(item: ShellItem) -> bool:
    """Whether it is a drive, or a folder that is not named like an archive."""
    if item.file_attributes is None:
        return item.kind is VOLUME
    if item.kind is not FILE or not int(item.file_attributes) & _DIRECTORY:
        return False
    name = item.long_name or item.name or ""
    return "." not in name or not name.lower().endswith(_ARCHIVE_SUFFIXES)


def _may_be_archive(item: ShellItem) -> bool:
    """Any file that has items below it may be, as may one that a library or search lists."""
    return not _is_plain_folder(item) if item.kind is FILE else item.kind in _ARCHIVE_KINDS


def _readers_by_parent(parent: ShellItem) -> tuple[_Reader, ...]:
    """Some items have no mark of their own, and are known by what they lie in."""
    if _may_be_archive(parent):
        return archives.read_zip_member, archives.read_member
    if parent.kind is Kind.FTP or (parent.kind is Kind.URI and parent.detail("host")):
        return (network.read_ftp_entry,)
    return ()


def _lists_applets(folder: ShellItem) -> bool:
    return folder.identifier in _CONTROL_PANELS or folder.kind is Kind.CATEGORY


def _candidates(item: ShellItem, raw: bytes, parent: ShellItem | None) -> Iterator[_Reader]:
    """Yield the readers to try, surest first. The class type alone proves little."""
    if reader := _SIGNATURES_AT_6.get(raw[_AT_6]) or _SIGNATURES_AT_4.get(raw[_AT_4]):
        yield reader
    if parent:
        yield from _readers_by_parent(parent)
    if item.class_type not in _PLAIN_FILE_TYPES and (folder := delegates.folder_of(raw)):
        # The class type of a delegate item is its parent folder's, not its own.
        item.identifier = folder
        if folder == _USERS_FILES:
            yield namespace.read_user_documents
    elif reader := _CLASS_TYPES.get(item.class_type):
        yield reader
    if raw.startswith(_BACKUP_SIGNATURE, CLASS_TYPE_AT):
        yield archives.read_backup_entry
    yield namespace.read_described
    yield archives.read_zip_member
    if (parent and _lists_applets(parent)) or namespace.is_unicode_applet(raw):
        yield namespace.read_applet
    if parent and parent.kind is Kind.URI:
        yield network.read_ftp_entry


def _read_list_in_extension(
    item: ShellItem, raw: bytes, block: Extension, context: Context
) -> None:
    start = block.offset - item.offset
    at = start + _LIST_IN_EXTENSION[block.signature]
    item.nested = _read_nested(raw[at : start + block.size], item.offset + at, context)


def _read_as_first_that_fits(
    item: ShellItem, raw: bytes, parent: ShellItem | None, context: Context
) -> int | None:
    for reader in _candidates(item, raw, parent):
        try:
            return reader(item, raw, context)
        except (struct.error, ValueError, IndexError):
            continue
    return None


def _read_item(raw: bytes, offset: int, parent: ShellItem | None, context: Context) -> ShellItem:
    context.spend()
    item = ShellItem(offset, len(raw), raw[CLASS_TYPE_AT])
    is_like_file = item.class_type in _PLAIN_FILE_TYPES and item.size >= _LEAST_FILE_ENTRY
    if is_like_file and parent and _is_plain_folder(parent):  # as most items are
        after_name: int | None = file_system.read_file_entry(item, raw, context)
    else:
        after_name = _read_as_first_that_fits(item, raw, parent, context)
    read_extensions(item, raw, after_name, context)
    for block in item.extensions:
        if block.signature in _LIST_IN_EXTENSION and not item.nested:
            _read_list_in_extension(item, raw, block, context)
    if item.properties:
        read_nested_lists(item.properties, context)
    return item


def _read_or_share(
    raw: bytes, offset: int, parent: ShellItem | None, context: Context
) -> ShellItem:
    shared: SharedItems | None = context.shared_items
    if shared is None or context.depth:
        return _read_item(raw, offset, parent, context)
    if known := shared.get((offset, raw)):
        known_parent, known_item = known
        if known_parent is parent:
            context.spend()
            return known_item
    traces_before = len(context.problems) + len(context.non_ascii)
    item = _read_item(raw, offset, parent, context)
    left_traces = len(context.problems) + len(context.non_ascii) > traces_before
    if not (left_traces or item.properties or item.nested):
        if len(shared) == _MOST_SHARED:
            shared.clear()
        shared[offset, raw] = parent, item
    return item


def _is_terminator(data: bytes, at: int) -> bool:
    """Whether a size of zero ends the list, and is not the start of items that were zeroed.

    Writers may pad a list a little, but not by the size of a file entry.
    """
    return len(data) - at < _LEAST_FILE_ENTRY or any(data[at : at + _MOST_PADDING])


def read_id_list(data: bytes, base: int, context: Context) -> IdList:
    """Read items up to the terminator. `base` is where `data` lies in the record."""
    items: list[ShellItem] = []
    id_list = IdList(base, items, complete=False)
    at, end, parent = 0, len(data), None
    read_item = _read_item if context.shared_items is None else _read_or_share
    try:
        while at + _ITEM_SIZE.size <= end:
            (size,) = _ITEM_SIZE.unpack_from(data, at)
            if not size:
                id_list.complete = context.depth > 0 or _is_terminator(data, at)
                break
            if size < _LEAST_ITEM or at + size > end:
                context.problem(base + at, f"a shell item of {size} bytes does not fit its list")
                return id_list
            if len(items) == limits.ID_LIST_ITEMS:
                raise limits.LimitExceeded(
                    f"the limit of {limits.ID_LIST_ITEMS} items in an item ID list was reached"
                )
            parent = read_item(data[at : at + size], base + at, parent, context)
            items.append(parent)
            at += size
        if end and not id_list.complete:
            context.problem(base + at, "an item ID list is zeroed or cut short before its end")
    except limits.LimitExceeded as error:
        context.problem(base + at, str(error))
    return id_list


def _read_nested(data: bytes, base: int, context: Context) -> IdList | None:
    """Return the list that these bytes hold, or None if they hold something else."""
    if context.depth >= limits.NESTING:
        context.problem(base, f"the limit of {limits.NESTING} nested item ID lists was reached")
        return None
    known_problems = len(context.problems)
    context.depth += 1
    id_list = read_id_list(data, base, context)
    context.depth -= 1
    if id_list.items and id_list.items[0].kind is not Kind.UNKNOWN:
        # Undocumented wrappers may end a list without a terminator.
        context.problems[known_problems:] = [
            each for each in context.problems[known_problems:] if "limit" in each.cause
        ]
        return id_list
    del context.problems[known_problems:]
    return None


def _is_whole_list(data: bytes) -> bool:
    """Whether the sizes of items lead to a terminator that ends the data."""
    at = 0
    while at + _ITEM_SIZE.size <= len(data):
        (size,) = _ITEM_SIZE.unpack_from(data, at)
        if size < _LEAST_ITEM:
            break
        at += size
    return at > 0 and data.startswith(TERMINATOR, at) and len(data) - at < _MOST_PADDING


def read_nested_lists(properties: Sequence[Property], context: Context) -> None:
    """Decode the binary values that are whole item ID lists."""
    for each in properties:
        value = each.value
        if isinstance(value, bytes) and len(value) >= _LEAST_LIST and _is_whole_list(value):
            each.id_list = _read_nested(value, each.offset + _BYTES_IN_PROPERTY_AT, context)
