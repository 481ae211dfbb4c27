"""A customDestinations-ms file: categories of links that an application chose itself."""

import re
import struct
from dataclasses import dataclass, field
from typing import NamedTuple

from linktrail.formats import limits, link_header
from linktrail.formats.context import Problem
from linktrail.formats.link_budget import LinkBudget
from linktrail.formats.shell_link import Link
from linktrail.formats.text import guid, utf16

# The header: version, the count of categories, and four bytes of unknown meaning.
VERSION = b"\2\0\0\0"
_COUNT_AT, _COUNT_END, HEADER_SIZE = 4, 8, 12
_MOST_LIKELY_CATEGORIES = 0xFFFF

# A category: its type, a heading by that type, its entries, and the footer.
NAMED, KNOWN, TASKS = 0, 1, 2
TASKS_NAME = "Tasks"
_TYPE_AND_NUMBER = struct.Struct("<Ii")  # a known category's identifier, or the count of tasks
_TYPE_AND_NAME_LENGTH = struct.Struct("<IH")
_ENTRY_COUNT = struct.Struct("<I")  # after the name
FOOTER = b"\xab\xfb\xbf\xba"
_LONGEST_NAME = 2048  # characters; anything longer is not a heading
_KNOWN_NAMES = {1: "Frequent", 2: "Recent"}

# An entry: a class identifier and then the object, with no length.
_CLASS_SIZE = len(link_header.CLASS_IDENTIFIER)
LINK_ENTRY = link_header.CLASS_IDENTIFIER + link_header.SIGNATURE
_LINKS_OWN_CLASS_AT = len(LINK_ENTRY) - _CLASS_SIZE
_LONGEST_CARRIER = 1 << 14  # of a link that holds an entry's signature in its content

_BOUNDARY = re.compile(b"%b|%b" % (re.escape(LINK_ENTRY), re.escape(FOOTER)))


@dataclass(slots=True)
class Category:
    """A heading of the list. A known category only marks where Windows inserts its own items."""

    offset: int
    category_type: int | None  # None for links whose heading was lost
    name: str | None
    entry_count: int = 0
    known_identifier: int | None = None


class ListedLink(NamedTuple):
    offset: int
    link: Link
    category: Category


@dataclass(slots=True)
class CustomDestinations:
    """The live part of a list."""

    categories: list[Category] = field(default_factory=list)
    links: list[ListedLink] = field(default_factory=list)
    end: int = 0  # where the list ends; what follows is left over from older ones


class _Heading(NamedTuple):
    category: Category
    end: int


def _read_named_heading(data: bytes, at: int) -> _Heading | None:
    _, length = _TYPE_AND_NAME_LENGTH.unpack_from(data, at)
    if length > _LONGEST_NAME:
        return None
    name_at = at + _TYPE_AND_NAME_LENGTH.size
    count_at = name_at + 2 * length
    end = count_at + _ENTRY_COUNT.size
    (count,) = _ENTRY_COUNT.unpack_from(data, count_at)
    name = utf16(data[name_at:count_at]).rstrip("\0")
    is_only_zeros = not (name or count or data.startswith(FOOTER, end))
    if "\0" in name or is_only_zeros:
        return None
    return _Heading(Category(at, NAMED, name, entry_count=count), end)


def _read_heading(data: bytes, at: int) -> _Heading | None:
    end = at + _TYPE_AND_NUMBER.size
    try:
        category_type, number = _TYPE_AND_NUMBER.unpack_from(data, at)
        if category_type == NAMED:
            return _read_named_heading(data, at)
    except struct.error:
        return None
    if category_type == KNOWN:
        return _Heading(Category(at, KNOWN, _KNOWN_NAMES.get(number), known_identifier=number), end)
    if category_type == TASKS and number >= 0:
        return _Heading(Category(at, TASKS, TASKS_NAME, entry_count=number), end)
    return None


def _category_count(data: bytes) -> int:
    return int.from_bytes(data[_COUNT_AT:_COUNT_END], "little")


def starts_like_list(head: bytes, ends_with_footer: bool = False) -> bool:
    """Whether a file's first bytes hold a header and a first category that is borne out."""
    if not head.startswith(VERSION) or not 0 < _category_count(head) <= _MOST_LIKELY_CATEGORIES:
        return False
    first = _read_heading(head, HEADER_SIZE)
    if first and head.startswith((FOOTER, link_header.CLASS_IDENTIFIER), first.end):
        return True
    return LINK_ENTRY in head or bool(first and ends_with_footer)


@dataclass(slots=True)
class _Entries:
    """What lies between a heading and its footer."""

    links: list[ListedLink] = field(default_factory=list)
    count: int = 0
    first_gap: int | None = None  # how many links came before the first damage

    def note_gap(self) -> None:
        if self.first_gap is None:
            self.first_gap = len(self.links)


class _Reader:
    """Reads one list from front to back. After damage, it goes on at the next link or footer."""

    def __init__(self, data: bytes, budget: LinkBudget, problems: list[Problem]) -> None:
        self.data = data
        self.budget = budget
        self.problems = problems
        self.found = CustomDestinations()
        self.at = HEADER_SIZE

    def read(self) -> CustomDestinations:
        count = _category_count(self.data)
        for index in range(count):
            if self.at >= len(self.data) or self.budget.exhausted:
                cause = f"the header counts {count} categories, {index} were read"
                self.problems.append(Problem(_COUNT_AT, cause))
                break
            if index == limits.LOOSE_RECORDS:
                cause = f"the limit of {index:,} categories was reached"
                self.problems.insert(0, Problem(self.at, cause))
                break
            self._read_category(is_last=index == count - 1)
        self.found.end = min(self.at, len(self.data))
        return self.found

    def _next_boundary(self, start: int) -> int:
        match = _BOUNDARY.search(self.data, start)
        return match.start() if match else len(self.data)

    def _read_category(self, is_last: bool) -> None:
        lost = Category(self.at, category_type=None, name=None)
        if heading := _read_heading(self.data, self.at):
            category, self.at = heading
        else:
            self.problems.append(Problem(self.at, "a category's heading is unreadable"))
            category, self.at = lost, self._next_boundary(self.at)
        entries = self._read_entries(category)
        # A gap may have swallowed a footer and the next heading, unless no category is left.
        sure = len(entries.links) if entries.first_gap is None or is_last else entries.first_gap
        self.found.categories.append(category)
        self.found.links += entries.links[:sure]
        self.found.links += [each._replace(category=lost) for each in entries.links[sure:]]

    def _read_entries(self, category: Category) -> _Entries:
        """Read up to and past the footer."""
        data, entries = self.data, _Entries()
        while self.at < len(data) and not data.startswith(FOOTER, self.at):
            entries.count += 1
            if not data.startswith(link_header.CLASS_IDENTIFIER, self.at + _LINKS_OWN_CLASS_AT):
                self._skip_other_entry(entries)
                continue
            offset = self.at + _CLASS_SIZE
            if not (link := self._read_link(offset)):
                self.at = len(data)
                return entries
            entries.links.append(ListedLink(offset, link, category))
            self.at = offset + link.size
            if not link.terminated:
                entries.note_gap()
        if self.at >= len(data):
            self.problems.append(Problem(len(data), "the file ends before the category's footer"))
        self.at += len(FOOTER)
        if entries.count == category.entry_count or category.category_type is None:
            entries.first_gap = None  # the count shows that no gap has swallowed a heading
        else:
            counts = f"counts {category.entry_count} entries, {entries.count} were found"
            self.problems.append(Problem(category.offset, f"the category {counts}"))
        return entries

    def _skip_other_entry(self, entries: _Entries) -> None:
        at, end = self.at, self._next_boundary(self.at + 1)
        identifier = self.data[at : at + _CLASS_SIZE]
        if entries.links and not any(identifier):
            last = entries.links[-1].link
            last.problems.append(Problem(last.size, "zeros follow the link"))
        elif end - at < len(LINK_ENTRY) and end == len(self.data):
            self.problems.append(Problem(at, "an entry is cut short"))
        else:
            what = f"class {guid(identifier)}" if end - at >= _CLASS_SIZE else "no class"
            self.problems.append(
                Problem(at, f"an entry of {end - at} bytes is not a link ({what})")
            )
        self.at = end
        entries.note_gap()

    def _read_link(self, at: int) -> Link | None:
        """An entry has no length, so a damaged link is kept from running into what follows it."""
        following = self.data.find(LINK_ENTRY, at)
        raw = self.data[at : following if following >= 0 else None]
        link = self.budget.decode(raw, at)
        if not link or link.terminated:
            return link
        if 0 < following < at + _LONGEST_CARRIER and (carrier := self._read_carrier(at)):
            return carrier
        footer = raw.find(FOOTER)
        return self.budget.decode(raw[:footer], at) if footer >= 0 else link

    def _read_carrier(self, at: int) -> Link | None:
        """Return the link if it is whole with the next entry's signature as part of its content."""
        link = self.budget.decode(self.data[at : at + _LONGEST_CARRIER], at)
        if (
            link
            and link.blocks
            and not link.problems
            and _BOUNDARY.match(self.data, at + link.size)
        ):
            return link
        return None


def read_custom_destinations(
    data: bytes, budget: LinkBudget, problems: list[Problem]
) -> CustomDestinations:
    """Read the live part of a list. Problem offsets are the file's."""
    if len(data) < HEADER_SIZE or not data.startswith(VERSION):
        problems.append(Problem(0, "the custom list's header is missing or cut short"))
        return CustomDestinations()
    return _Reader(data, budget, problems).read()
