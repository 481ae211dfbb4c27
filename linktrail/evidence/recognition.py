"""Telling shortcuts and jump lists from other files: by content, and by name only when damaged."""

import re
from collections.abc import Callable

from linktrail.evidence.jump_lists import DEST_LIST, LINK_SIZE_FIELD, LINK_STREAM, PROPERTY_STORE
from linktrail.evidence.records import JumpList
from linktrail.formats import compound_file, custom_destinations, link_header
from linktrail.formats.context import Context
from linktrail.formats.stream import Stream

LINK, AUTOMATIC, CUSTOM = "link", "automatic", "custom"
CONTAINER = "container"  # asks for any compound file to be read as a list
HEAD_SIZE = 4096

_EXTENSIONS = {"lnk": LINK, "automaticdestinations-ms": AUTOMATIC, "customdestinations-ms": CUSTOM}
_DFIR_ORC_ENDING = re.compile(r"_\{[0-9a-f-]{36}\}\.data$|_data$", re.IGNORECASE)


def kind_by_name(name: str) -> str | None:
    """Return what a file's name claims. The recycle bin and macOS borrow names for other data."""
    if name.startswith(("$I", "._")):
        return None
    name = _DFIR_ORC_ENDING.sub("", name)
    return _EXTENSIONS.get(name.rpartition(".")[2].lower()) if "." in name else None


def _is_foreign(stream_name: str) -> bool:
    return stream_name not in (DEST_LIST, PROPERTY_STORE) and not LINK_STREAM.fullmatch(stream_name)


def is_other_compound_file(head: bytes, read_at: Callable[[int, int], bytes]) -> bool:
    """Whether the first directory sector shows, without reading further, that this is no list."""
    header = compound_file.read_compound_header(head)
    sector = read_at(header.sector_offset(header.first_directory_sector), header.sector_size)
    entries = compound_file.read_directory(Stream(sector), Context())
    names = [entry.name for entry in entries if entry.entry_type != compound_file.ROOT]
    return any(map(_is_foreign, names)) and DEST_LIST not in names


def _is_custom_list(head: bytes, read_at: Callable[[int, int], bytes], size: int) -> bool:
    if not head.startswith(custom_destinations.VERSION):
        return False
    footer = custom_destinations.FOOTER
    ends_with_footer = read_at(size - len(footer), len(footer)) == footer
    return custom_destinations.starts_like_list(head, ends_with_footer)


def _may_be_damaged_link(head: bytes) -> bool:
    """Whether a link's signature is cut short, zeroed, or has kept its first field."""
    start = head[: len(link_header.SIGNATURE)]
    is_cut = link_header.SIGNATURE.startswith(start)
    return is_cut or not any(start) or start.startswith(LINK_SIZE_FIELD)


def likely_kind(
    name: str, head: bytes, read_at: Callable[[int, int], bytes], size: int
) -> str | None:
    """Return what a file is to be read as. A compound file must then pass `is_automatic_list`."""
    named = kind_by_name(name)
    if head.startswith(link_header.CLASS_IDENTIFIER, len(LINK_SIZE_FIELD)):
        return LINK
    if head.startswith(compound_file.SIGNATURE):
        other = named != AUTOMATIC and is_other_compound_file(head, read_at)
        return None if other else AUTOMATIC
    if _is_custom_list(head, read_at, size):
        return CUSTOM
    if not head or (named == LINK and not _may_be_damaged_link(head)):
        return None
    return named


def has_foreign_streams(jump_list: JumpList) -> bool:
    """Whether a sound container holds anything that a jump list does not."""
    names = [each.name for each in jump_list.directory if each.entry_type != compound_file.ROOT]
    return any(_is_foreign(name) and name.isascii() and name for name in names)


def is_automatic_list(name: str, jump_list: JumpList) -> bool:
    """Whether a compound file, once read, has shown itself to be a jump list."""
    if jump_list.entries or any(each.name == DEST_LIST for each in jump_list.directory):
        return True
    if any(link.stream_name for link in jump_list.links):
        return True
    return kind_by_name(name) == AUTOMATIC and not has_foreign_streams(jump_list)
