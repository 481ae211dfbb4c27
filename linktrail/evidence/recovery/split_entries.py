"""Entries whose checksummed part begins in one free sector and ends in a distant one.

Freed sectors lose their chain, but the checksum shows which two belong together. A CRC is linear,
so each half is hashed once and the halves are matched through a dictionary.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from linktrail.formats.compound_file.header import SECTOR_SIZE
from linktrail.formats.dest_list.checksum import (
    FIRST_BITS,
    EntrySearch,
    checksum_holds,
    checksum_lack,
    checksum_share,
    first_bits_lacking,
)
from linktrail.formats.dest_list.layout import (
    CHECKED_SIZE,
    CHECKSUM_SIZE,
    NOT_PINNED,
    NUMBER_AT,
    NUMBER_TOP_AT,
    PIN_AT,
    PIN_PATTERN,
    SCORE_AT,
    TIME_AT,
)
from linktrail.formats.stream import Area, Stream

_MOST_TAIL = 4096
_MOST_ZEROS_IN_CHECKSUM = 2
_END_OF_TIME = re.compile(rb"\x01(?=%b)" % PIN_PATTERN, re.DOTALL)  # its top byte, 1829 to 2057
_SPLITS_IN_PIN = PIN_AT, PIN_AT + 2
_LAST_SPLIT_WITH_OWN_TAIL = TIME_AT + 2  # with less of the time, many entries have the same tail


class _Edge(NamedTuple):
    """A place at which two sectors meet."""

    area: Area
    position: int


class SplitEntry(NamedTuple):
    area: Area  # which begins with the entry
    path_is_sure: bool  # not if only a time ties it to the head: entries can share a time


_Tails = dict[int, dict[int, _Edge]]  # by the size of the head that they lack, and by their CRC


def _sector_edges(area: Area) -> Iterator[int]:
    position = 0
    for extent in area.stream.extents:
        first = position + -extent.offset % SECTOR_SIZE
        position += extent.size
        yield from range(first, position + 1, SECTOR_SIZE)


def _index_tails(edges: list[_Edge], search: EntrySearch) -> _Tails:
    """Index the sectors that may begin with an entry's end."""
    tails: _Tails = defaultdict(dict)
    for edge in edges:
        data, start = edge.area.stream.data, edge.position
        for match in _END_OF_TIME.finditer(data, start, start + CHECKED_SIZE - CHECKSUM_SIZE):
            search.spend()
            tail = data[start : match.end() + len(NOT_PINNED)]
            tails[CHECKED_SIZE - len(tail)].setdefault(checksum_share(tail), edge)
    return tails


def _may_be_head(head: bytes) -> bool:
    is_padding = head.count(0, 0, CHECKSUM_SIZE) > _MOST_ZEROS_IN_CHECKSUM
    return not is_padding and not any(head[NUMBER_TOP_AT:SCORE_AT])


def _tail_for(head: bytes, tails: _Tails) -> Stream | None:
    """Return the bytes with which the head's checksum holds, and the path after them."""
    missing = CHECKED_SIZE - len(head)
    if len(head) >= PIN_AT:
        end_of_pin = NOT_PINNED[:missing]
        return Stream(end_of_pin, []) if checksum_holds(head + end_of_pin, 0) else None
    if not (edge := tails[len(head)].get(checksum_lack(head))):
        return None
    vouches_for_path = len(head) <= _LAST_SPLIT_WITH_OWN_TAIL
    end = edge.position + (_MOST_TAIL if vouches_for_path else missing)
    return edge.area.stream.gather([(edge.position, end)])


def split_entries(areas: list[Area], search: EntrySearch) -> Iterator[SplitEntry]:
    edges = [_Edge(area, at) for area in areas for at in dict.fromkeys(_sector_edges(area))]
    tails = _index_tails(edges, search)
    sizes = (*tails, *_SPLITS_IN_PIN)
    first_bits = {size: {share & FIRST_BITS for share in tails[size]} for size in tails}
    for area, edge in edges:
        for size in sizes:
            start = edge - size
            head = area.stream.data[start:edge]
            if start < 0 or not _may_be_head(head):
                continue
            search.spend()
            if size < PIN_AT and first_bits_lacking(head) not in first_bits[size]:
                continue
            if tail := _tail_for(head, tails):
                extents = area.stream.locate(start, edge) + tail.extents
                joined = Area(Stream(head + tail.data, extents), area.origin_at(start))
                yield SplitEntry(area=joined, path_is_sure=size <= NUMBER_AT)
