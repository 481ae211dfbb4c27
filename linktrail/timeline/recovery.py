"""Finding removed entries and links in bytes that no live structure owns."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

from linktrail.formats import dest_list, limits, link_header
from linktrail.formats.context import Problem
from linktrail.formats.crc64 import crc64
from linktrail.formats.dest_list import CHECKED_SIZE
from linktrail.formats.droid import NULL_GUID, Droid
from linktrail.formats.link_budget import LinkBudget
from linktrail.formats.sectors import Area
from linktrail.formats.stream import Stream
from linktrail.timeline import fragments, splicing
from linktrail.timeline.records import JumpList, StoredEntry, StoredLink, UnusedSpace
from linktrail.timeline.target import names_file

_SECTOR = 512
_MOST_COMPARED = 16  # links with one header or one droid; more would take quadratic time
_TIME_AND_PIN = re.compile(rb"\x01(?=\xff\xff\xff\xff|..\0\0)", re.DOTALL)
_UNPINNED = Stream(b"\xff" * 4, [])


def link_starts(data: bytes) -> Iterator[int]:
    """Yield the offsets of link headers."""
    at = data.find(link_header.SIGNATURE)
    while at >= 0:
        if link_header.is_plausible(data, at):
            yield at
        at = data.find(link_header.SIGNATURE, at + link_header.SIZE // 4)


def _origin(area: Area, position: int) -> str:
    return "slack" if position < area.slack else area.origin


def _spans(starts: Iterable[int], size: int) -> Iterator[tuple[int, int]]:
    """Yield each start with the next one, or with `size`."""
    previous = None
    for start in starts:
        if previous is not None:
            yield previous, start
        previous = start
    if previous is not None:
        yield previous, size


def _sector_edges(area: Area) -> Iterator[int]:
    position = 0
    for extent in area.stream.extents:
        yield from range(position + -extent.offset % _SECTOR, position + extent.size + 1, _SECTOR)
        position += extent.size


def _split_entries(areas: list[Area]) -> Iterator[Area]:
    """Yield entries whose checksummed part begins in one sector and ends in a distant one.

    Freed sectors lose their chain, but the checksum shows which two belong together. A CRC is
    linear, so each half is hashed once and the halves are matched through a dictionary.
    """
    edges = [(area, edge) for area in areas for edge in dict.fromkeys(_sector_edges(area))]
    tails: dict[int, dict[int, tuple[Area, int]]] = defaultdict(dict)
    for area, edge in edges:
        for match in _TIME_AND_PIN.finditer(area.stream.data, edge, edge + CHECKED_SIZE - 8):
            tail = area.stream.data[edge : match.end() + 4]
            tails[CHECKED_SIZE - len(tail)].setdefault(crc64(tail, 0), (area, edge))
    for area, edge in edges:
        data = area.stream.data
        for size in (*tails, 108, 110):
            head = data[edge - size : edge] if size <= edge else b""
            if len(head) < size or head.count(0, 0, 8) > 2 or (size > 96 and any(head[92:96])):
                continue
            rest = CHECKED_SIZE - size
            needed = crc64(bytes(8) + head[8:] + bytes(rest)) ^ int.from_bytes(head[:8], "little")
            if size >= 108 and needed == crc64(b"\xff" * rest, 0):
                tail_stream = _UNPINNED  # nothing is missing but the end of "not pinned"
            elif size < 108 and needed in tails[size]:
                other, at = tails[size][needed]
                # Without most of the time, a tail is too common to vouch for the path after it.
                tail_stream = other.stream.gather([(at, at + (rest if size > 102 else 4096))])
            else:
                continue
            first = area.stream.locate(edge - size, edge)
            joined = Stream(head + tail_stream.data[: None if tail_stream.extents else rest], first + tail_stream.extents)
            yield Area(joined, _origin(area, edge - size), 0)


def read_entry(area: Area, start: int, end: int, code_page: str) -> StoredEntry:
    """Return the entry whose checksum holds at `start`."""
    entry = fragments.read_entry_fragment(area.stream, start, end, code_page)
    known = sum(extent.size for extent in area.stream.extents)
    extents = area.stream.locate(start, min(start + entry.size, known))
    return StoredEntry(entry, extents[0].offset, extents, recovered_from=_origin(area, start))


def _recover_entries(jump_list: JumpList, areas: list[Area], code_page: str) -> None:
    live = {(each.entry.entry_number, each.entry.last_used) for each in jump_list.entries}
    best: dict[object, StoredEntry] = {}

    def candidates() -> Iterator[StoredEntry]:
        for area in areas:
            data = area.stream.data
            for start, end in _spans(dest_list.find_entries(data), len(data)):
                yield read_entry(area, start, max(end, start + CHECKED_SIZE), code_page)
        for area in _split_entries(areas):
            yield read_entry(area, 0, len(area.stream.data), code_page)

    for count, found in enumerate(candidates()):
        if count == limits.LIST_RECORDS:
            cause = f"the limit of {count:,} recovered entries in one file was reached"
            jump_list.problems.insert(0, Problem(found.offset, cause))
            break
        entry = found.entry
        key = entry.entry_number, entry.last_used
        if key in live:
            continue
        other = best.setdefault((key, entry.droid), found).entry
        if (not entry.path_partial, len(entry.path)) > (not other.path_partial, len(other.path)):
            best[key, entry.droid] = found
    jump_list.entries += best.values()


class _KnownLinks:
    """Tells whether bytes are a stale copy, whole or in part, of a link that is already listed."""

    def __init__(self, links: Iterable[bytes]) -> None:
        self._whole: set[bytes] = set()
        self._by_header: dict[bytes, list[bytes]] = defaultdict(list)
        for raw in links:
            self.add(raw, True)

    def add(self, raw: bytes, whole: bool) -> bool:
        """Remember the link; return whether it is new."""
        digest = hashlib.sha256(raw).digest()
        alike = self._by_header[raw[: link_header.SIZE]]
        if digest in self._whole or (not whole and any(each.startswith(raw) for each in alike)):
            return False
        self._whole.add(digest)
        if len(alike) < _MOST_COMPARED:
            alike.append(raw[:4096])
        return True


def read_link(area: Area, start: int, end: int, budget: LinkBudget) -> StoredLink | None:
    """Return the link at `start`, unless nothing of it is left but a bare header."""
    stream = area.stream
    offset = stream.file_offset(start)
    end = min(max(end, start + link_header.SIZE), start + limits.LINK_BYTES)
    link = fragments.read_link_fragment(stream, start, end, lambda raw: budget.decode(raw, offset))
    if not link:
        return None
    if not (link.id_lists or link.link_info or link.strings or link.blocks or link.header.modification_time):
        return None
    extents = stream.locate(start, start + link.size)
    return StoredLink(link, offset, extents, recovered_from=_origin(area, start))


def _find_links(areas: list[Area], budget: LinkBudget) -> Iterator[StoredLink]:
    for area in areas:
        for start, end in _spans(link_starts(area.stream.data), len(area.stream.data)):
            if budget.exhausted:
                return
            if stored := read_link(area, start, end, budget):
                yield stored


def _join_by_droid(jump_list: JumpList) -> None:
    """Give recovered links to the entries that have none. Of several, a matching name decides."""
    links: dict[Droid, list[StoredLink]] = defaultdict(list)
    for stored in jump_list.links:
        tracker = stored.link.tracker
        if stored.recovered_from and tracker and tracker.droid.file != NULL_GUID:
            links[tracker.droid].append(stored)
    for each in jump_list.entries:
        if each.link or not (same := links.get(each.entry.droid)):
            continue
        alike = (link for link in same[:_MOST_COMPARED] if names_file(link.link, each.entry.path))
        each.link = next(alike, same[0] if each.recovered_from else None)


def recover(jump_list: JumpList, file: Stream, areas: list[Area], budget: LinkBudget) -> None:
    """Add to the list what its unused areas still hold, without stale copies of what it has."""
    for stream, origin, slack in areas:
        parts = ("slack", stream.locate(0, slack)), (origin, stream.locate(slack, len(stream.data)))
        jump_list.unused += [UnusedSpace(*part) for part in parts if part[1]]
    areas = [area for area in areas if len(area.stream.data) >= link_header.SIZE]
    if jump_list.kind == "automatic":
        _recover_entries(jump_list, areas, budget.code_page)
    found = splicing.complete([*_find_links(areas, budget)], file, jump_list, budget)
    if found:
        known = _KnownLinks(file.at(each.extents) for each in jump_list.links)
        found.sort(key=lambda each: -each.link.size)  # so that a part meets its whole
        new = [each for each in found if known.add(file.at(each.extents), each.link.terminated)]
        jump_list.links += sorted(new, key=lambda stored: stored.offset)
    _join_by_droid(jump_list)
