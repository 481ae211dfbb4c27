"""A whole shell link (MS-SHLLINK 2)."""

import re
import struct
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TypeVar

from linktrail.formats import code_pages, limits, link_header
from linktrail.formats.context import Context, Problem
from linktrail.formats.extra_blocks import (
    Block,
    PropertyStore,
    StringBlock,
    Tracker,
    VistaIdList,
    find_block,
    is_foreign,
    read_blocks,
)
from linktrail.formats.link_header import Header, LinkFlags
from linktrail.formats.link_info import LinkInfo, is_left_out, read_link_info
from linktrail.formats.shell_items.id_list import TERMINATOR, read_id_list
from linktrail.formats.shell_items.item import IdList, Property, SharedItems
from linktrail.formats.text import DEFAULT_CODE_PAGE, MAX_PATH, utf16

_B = TypeVar("_B", bound=Block)
_COUNT = struct.Struct("<H")  # before an item ID list and before each string
_LINK_INFO_SIZE = struct.Struct("<I")
_NOT_ZERO = re.compile(rb"[^\0]")
_LINK_INFO_START = re.compile(
    rb"(?:[\x1c-\xff]\0|.[^\0])\0\0[\x1c\x24]\0\0\0[\x01-\x03]\0\0\0", re.DOTALL
)

# Windows reads at most 260 characters of the first three, whatever their count says, and takes
# the next structure to begin there. Sources differ on the icon location; its count is believed.
_ANY_LENGTH = 0xFFFF
# The flags are plain numbers here, which are many times faster to test.
_STRINGS = (
    (LinkFlags.HAS_NAME.value, "description", MAX_PATH),
    (LinkFlags.HAS_RELATIVE_PATH.value, "relative_path", MAX_PATH),
    (LinkFlags.HAS_WORKING_DIR.value, "working_directory", MAX_PATH),
    (LinkFlags.HAS_ARGUMENTS.value, "arguments", _ANY_LENGTH),
    (LinkFlags.HAS_ICON_LOCATION.value, "icon_location", _ANY_LENGTH),
)
_HAS_ID_LIST = LinkFlags.HAS_LINK_TARGET_ID_LIST.value
_HAS_LINK_INFO = LinkFlags.HAS_LINK_INFO.value
_IS_UNICODE = LinkFlags.IS_UNICODE.value
_ANY_FLAG = -1


@dataclass(slots=True)
class StringData:
    """One counted string as stored (2.4), with whatever follows a NUL in it."""

    offset: int
    name: str
    count: int
    text: str
    overlong: bool  # whether the count exceeds what Windows reads


@dataclass(slots=True)
class Link:
    """A decoded shell link. All offsets count from its first byte."""

    header: Header
    code_page: str
    problems: list[Problem]
    size: int = 0  # up to and including the terminal block; all bytes given, if that is lost
    terminated: bool = False
    foreign_offset: int | None = None  # where other data stands in place of the terminal block
    id_list: IdList | None = None
    link_info: LinkInfo | None = None
    description: str | None = None
    relative_path: str | None = None
    working_directory: str | None = None
    arguments: str | None = None
    icon_location: str | None = None
    strings: list[StringData] = field(default_factory=list)
    blocks: list[Block] = field(default_factory=list)
    proven_code_pages: code_pages.Proof = ()  # by the link's own Unicode text
    uncertain_text: bool = False  # it has 8-bit text outside ASCII, and no proof of how to read it

    @property
    def code_page_proven(self) -> bool:
        """Whether the link's own Unicode text bears out `code_page`, and no other."""
        return len(self.proven_code_pages) == 1

    def block(self, kind: type[_B]) -> _B | None:
        """Return the first extra data block of this class."""
        for block in self.blocks:
            if type(block) is kind:
                return block
        return None

    @property
    def tracker(self) -> Tracker | None:
        return self.block(Tracker)

    @property
    def properties(self) -> list[Property]:
        """The properties of all property store blocks."""
        return [
            p for block in self.blocks if type(block) is PropertyStore for p in block.properties
        ]

    @property
    def id_lists(self) -> list[IdList]:
        """The main item ID list and the Vista block's, as far as the link has them."""
        vista = self.block(VistaIdList)
        return [each for each in (self.id_list, vista and vista.id_list) if each and each.items]


def _read_id_list(link: Link, data: bytes, at: int, context: Context) -> int:
    size: int = _COUNT.unpack_from(data, at)[0]
    start = at + _COUNT.size
    link.id_list = read_id_list(data[start : start + size], start, context)
    if start + size <= len(data):
        return start + size
    if not link.id_list.complete:
        raise struct.error
    context.problem(at, f"the item ID list's size of {size} bytes runs past the link")
    return start + sum(item.size for item in link.id_list.items) + len(TERMINATOR)


def _read_link_info(link: Link, data: bytes, at: int, context: Context) -> int | None:
    size: int = _LINK_INFO_SIZE.unpack_from(data, at)[0]
    if size == 0 and is_left_out(data, at):
        return at + _LINK_INFO_SIZE.size
    if size < _LINK_INFO_SIZE.size and (match := _LINK_INFO_START.search(data, at)):
        context.problem(at, "the bytes before LinkInfo are zeroed")
        return _read_link_info(link, data, match.start(), context)
    link.link_info = read_link_info(data[at : at + size], at, context)
    if size == 0 and (match := _NOT_ZERO.search(data, at)):
        return match.start()  # zeroed with its size; the next string's count ends the zeros
    if not _LINK_INFO_SIZE.size <= size <= len(data) - at:
        context.problem(at, f"LinkInfo of {size} bytes is cut short or does not fit the link")
        return None
    return at + size


def _read_strings(link: Link, data: bytes, at: int, context: Context) -> int | None:
    flags = int(link.header.flags)
    decode, character_size = (utf16, 2) if flags & _IS_UNICODE else (context.ansi, 1)
    for flag, name, most in _STRINGS:
        if not flags & flag:
            continue
        (count,) = _COUNT.unpack_from(data, at)
        start = at + _COUNT.size
        overlong = count > most
        end = start + (most if overlong else count) * character_size
        is_cut = end > len(data)
        next_block = find_block(data, at) if is_cut else None
        text = decode(data[start : next_block or end])
        link.strings.append(
            StringData(offset=at, name=name, count=count, text=text, overlong=overlong)
        )
        setattr(link, name, text.partition("\0")[0])
        if is_cut:
            what = name.replace("_", " ")
            context.problem(at, f"the {what} of {count} characters is cut short")
            return None
        at = end
    return at


# What lies between the header and the blocks. Each reader returns where the next part begins.
_PARTS = (
    (_HAS_ID_LIST, _read_id_list),
    (_HAS_LINK_INFO, _read_link_info),
    (_ANY_FLAG, _read_strings),
)


def _read_up_to_blocks(link: Link, data: bytes, context: Context) -> int | None:
    """Return where the blocks begin. After damage, that is the next one that can be found."""
    flags, at = int(link.header.flags), link_header.SIZE
    for flag, read_part in _PARTS:
        if not flags & flag:
            continue
        try:
            after = read_part(link, data, at, context)
        except struct.error:
            context.problem(len(data), "the link is cut short")
            after = None
        if after is None:
            return find_block(data, at)
        at = after
    return at


def _read_body(link: Link, data: bytes, context: Context) -> None:
    at = _read_up_to_blocks(link, data, context)
    if at is None:
        return
    intact_so_far = not context.problems
    if end := read_blocks(data, at, context, link.blocks):
        link.size, link.terminated = end, True
    elif intact_so_far:
        after_blocks = link.blocks[-1].offset + link.blocks[-1].size if link.blocks else at
        if is_foreign(data, after_blocks):
            link.foreign_offset = after_blocks


def _decode(data: bytes, context: Context) -> Link:
    link = Link(
        header=link_header.read_header(data, context),
        code_page=context.code_page,
        problems=context.problems,
        size=len(data),
    )
    if len(data) >= link_header.SIZE:
        try:
            _read_body(link, data, context)
        except limits.LimitExceeded as error:
            context.problem(link.blocks[-1].offset if link.blocks else 0, str(error))
    return link


def _unicode_copies(link: Link) -> Iterator[str]:
    for id_list in link.id_lists:
        for item in id_list.items:
            if item.long_name or (item.name and item.unicode_name):
                yield item.long_name or item.name or ""
    if link.header.flags & _IS_UNICODE:
        yield from (string.text for string in link.strings)
    yield from (block.unicode for block in link.blocks if isinstance(block, StringBlock))
    yield from (each.value for each in link.properties if isinstance(each.value, str))
    if (info := link.link_info) and not info.eight_bit:
        yield info.local_path or info.network_path or ""


def _in_proven_code_page(
    link: Link,
    data: bytes,
    read_in: Context,
    given: str,
    known_path: str,
    of_others: code_pages.Proof,
) -> Link:
    """Return a link that has 8-bit strings outside ASCII, read again if they read otherwise."""
    strings, copies = [*read_in.non_ascii], [*_unicode_copies(link), known_path]
    own = code_pages.find_proof(strings, copies, preferred=(given, *of_others))
    proof = code_pages.narrowed(own, of_others)
    code_page = code_pages.readable_first(strings, proof) if proof else given
    right = Context(code_page, code_page_proven=bool(proof))
    if any(right.reading(raw) != read_in.reading(raw) for raw in strings):
        link = _decode(data, right)
    link.code_page, link.proven_code_pages = code_page, own
    link.uncertain_text = not code_pages.is_settled(strings, proof)
    return link


def decode_link(
    data: bytes,
    code_page: str = DEFAULT_CODE_PAGE,
    known_path: str = "",
    shared_items: SharedItems | None = None,
    proven: code_pages.Proof = (),
    likely: str | None = None,
) -> tuple[Link, int]:
    """Decode the link at the start of `data`; return it and the number of its parts.

    If the link's Unicode text, or `known_path`, shows its 8-bit text to be in another code page
    than the one given, that one is used. Failing that, one that other links of its file have
    `proven` is used. Damage never raises: it is listed in `problems`.

    The `likely` code page changes no result. If it is the right one, the link is decoded only once.
    """
    too_large = len(data) > limits.LINK_BYTES
    data = data[: limits.LINK_BYTES]
    context = Context(likely or code_page, code_page_proven=bool(likely), shared_items=shared_items)
    link = _decode(data, context)
    if context.non_ascii:
        link = _in_proven_code_page(link, data, context, code_page, known_path, proven)
    else:
        link.code_page = code_page
    if too_large and not link.terminated:
        cause = f"the limit of {limits.LINK_BYTES >> 20} MiB for a link's structures was reached"
        link.problems.insert(0, Problem(limits.LINK_BYTES, cause))
    return link, context.parts + 2 * len(link.problems)  # a list keeps its own copy of each
