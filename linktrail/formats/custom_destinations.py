"""A customDestinations-ms file: categories of links that an application chose itself."""

import re
import struct
from dataclasses import dataclass, field

from linktrail.formats import limits, link_header
from linktrail.formats.context import Problem
from linktrail.formats.link_budget import LinkBudget
from linktrail.formats.shell_link import Link
from linktrail.formats.text import guid, utf16

FOOTER = b"\xab\xfb\xbf\xba"
VERSION = b"\2\0\0\0"
HEADER_SIZE = 12
NAMED, KNOWN, TASKS = 0, 1, 2

_ENTRY = link_header.CLASS_IDENTIFIER + link_header.SIGNATURE
_BOUNDARY = re.compile(b"%b|%b" % (re.escape(_ENTRY), re.escape(FOOTER)))
_LONGEST_NAME = 2048  # characters; anything longer is not a heading
_LONGEST_CARRIER = 1 << 14
_KNOWN_NAMES = {1: "Frequent", 2: "Recent"}


@dataclass(slots=True)
class Category:
    """A heading of the list. A known category only marks where Windows inserts its own items."""

    offset: int
    category_type: int | None  # None for links whose heading was lost
    name: str | None
    entry_count: int = 0
    known_identifier: int | None = None


@dataclass(slots=True)
class CustomDestinations:
    """Each link comes with its offset and category. Problem offsets are the file's."""

    categories: list[Category] = field(default_factory=list)
    links: list[tuple[int, Link, Category]] = field(default_factory=list)
    end: int = 0  # where the list ends; what follows is left over from older ones


def _read_category(data: bytes, at: int) -> tuple[Category, int] | None:
    try:
        category_type, value = struct.unpack_from("<Ii", data, at)
        if category_type == KNOWN:
            return Category(at, KNOWN, _KNOWN_NAMES.get(value), 0, value), at + 8
        if category_type == TASKS and value >= 0:
            return Category(at, TASKS, "Tasks", value), at + 8
        if category_type != NAMED or value & 0xFFFF > _LONGEST_NAME:
            return None
        end = at + 6 + 2 * (value & 0xFFFF)
        (count,) = struct.unpack_from("<I", data, end)
    except struct.error:
        return None
    name = utf16(data[at + 6 : end]).rstrip("\0")
    if "\0" in name or not (name or count or data.startswith(FOOTER, end + 4)):
        return None
    return Category(at, NAMED, name, count), end + 4


def starts_like_list(head: bytes, ends_with_footer: bool = False) -> bool:
    """Whether a file's first bytes hold a header and a first category that is borne out."""
    if not head.startswith(VERSION) or not 0 < int.from_bytes(head[4:8], "little") < 0x10000:
        return False
    first = _read_category(head, HEADER_SIZE)
    if first and head.startswith((FOOTER, link_header.CLASS_IDENTIFIER), first[1]):
        return True
    return _ENTRY in head or bool(first and ends_with_footer)


def _read_link(data: bytes, at: int, budget: LinkBudget) -> Link | None:
    """An entry has no length, so a damaged link is kept from running into what follows it."""
    following = data.find(_ENTRY, at)
    raw = data[at : following if following >= 0 else None]
    link = budget.decode(raw, at)
    if not link or link.terminated:
        return link
    if 0 < following < at + _LONGEST_CARRIER:  # the signature may be part of this link's content
        whole = budget.decode(data[at : at + _LONGEST_CARRIER], at)
        if whole and whole.blocks and not whole.problems and _BOUNDARY.match(data, at + whole.size):
            return whole
    footer = raw.find(FOOTER)
    return budget.decode(raw[:footer], at) if footer >= 0 else link


def _read_entries(
    data: bytes, at: int, category: Category, budget: LinkBudget, problems: list[Problem]
) -> tuple[list[tuple[int, Link]], int, int | None]:
    """Read up to the footer. Return the links, the offset after it, and the first gap's index."""
    links: list[tuple[int, Link]] = []
    entries, gap = 0, None
    while at < len(data) and not data.startswith(FOOTER, at):
        is_link = data.startswith(link_header.CLASS_IDENTIFIER, at + 20)
        entries += 1
        if is_link:
            link = _read_link(data, at + 16, budget)
            if not link:
                return links, len(data), gap
            links.append((at + 16, link))
            at += 16 + link.size
            if not link.terminated:
                gap = len(links) if gap is None else gap
            continue
        match = _BOUNDARY.search(data, at + 1)
        end = match.start() if match else len(data)
        if links and not any(data[at : at + 16]):
            links[-1][1].problems.append(Problem(links[-1][1].size, "zeros follow the link"))
        elif end - at < 36 and not match:
            problems.append(Problem(at, "an entry is cut short"))
        else:
            what = f"class {guid(data[at : at + 16])}" if end - at >= 16 else "no class"
            problems.append(Problem(at, f"an entry of {end - at} bytes is not a link ({what})"))
        at, gap = end, len(links) if gap is None else gap
    if at >= len(data):
        problems.append(Problem(len(data), "the file ends before the category's footer"))
    if entries != category.entry_count and category.category_type is not None:
        cause = f"the category counts {category.entry_count} entries, {entries} were found"
        problems.append(Problem(category.offset, cause))
        return links, at + len(FOOTER), gap
    return links, at + len(FOOTER), None


def read_custom_destinations(
    data: bytes, budget: LinkBudget, problems: list[Problem]
) -> CustomDestinations:
    """Read the live part of a list. After damage, go on at the next link or footer."""
    found = CustomDestinations()
    if len(data) < HEADER_SIZE or not data.startswith(VERSION):
        problems.append(Problem(0, "the custom list's header is missing or cut short"))
        return found
    count = int.from_bytes(data[4:8], "little")
    at = HEADER_SIZE
    for index in range(count):
        if at >= len(data) or budget.exhausted:
            problems.append(Problem(4, f"the header counts {count} categories, {index} were read"))
            break
        if index == limits.LIST_RECORDS:
            problems.insert(0, Problem(at, f"the limit of {index:,} categories was reached"))
            break
        lost = Category(at, None, None)
        category, start = _read_category(data, at) or (lost, at)
        if category is lost:
            problems.append(Problem(at, "a category's heading is unreadable"))
            match = _BOUNDARY.search(data, at)
            start = match.start() if match else len(data)
        links, at, gap = _read_entries(data, start, category, budget, problems)
        # A gap may have swallowed a footer and the next heading, unless no category is left.
        sure = len(links) if gap is None or index == count - 1 else gap
        found.categories.append(category)
        found.links += [(*each, category if i < sure else lost) for i, each in enumerate(links)]
    found.end = min(at, len(data))
    return found
