"""Completing removed links whose sectors were not adjacent.

A list's streams grow in turn, so a link often goes on after a sector or two of another stream.
The chain that said so is wiped when the sectors are freed. A continuation is therefore a guess:
it is taken only if the whole then fits together, and the link is marked.
"""

from collections.abc import Iterator
from dataclasses import replace

from linktrail.evidence.records import JumpList, StoredLink
from linktrail.evidence.recovery.edges import Edges
from linktrail.evidence.recovery.link_faults import first_fault
from linktrail.evidence.recovery.link_fragments import is_of_one_moment, names_two_files
from linktrail.formats import link_header
from linktrail.formats.context import Problem
from linktrail.formats.link_budget import LinkBudget
from linktrail.formats.shell_link import Link
from linktrail.formats.stream import Extent, Stream

_MOST_SKIPPED = 4  # sectors
_MOST_LINKS = 1000
_LOW_32_BITS = 0xFFFFFFFF
_LONGEST = 4096  # a longer link has sectors of its own, which are adjacent


def _fits_together(link: Link) -> bool:
    """Whether the parts before and after the gap tell of the same target."""
    if not (link.id_list and link.id_list.items and link.link_info):
        return False
    # A sound link's header may lack the size, but a guessed one must prove that it fits.
    item_size = (link.id_list.items[-1].file_size or 0) & _LOW_32_BITS
    has_size_in_item_only = item_size and not link.header.file_size
    return not has_size_in_item_only and is_of_one_moment(link) and not names_two_files(link)


def _attempts(stored: StoredLink, file: bytes, free: set[int], size: int) -> Iterator[list[Extent]]:
    """Yield the likeliest layouts first: one gap, at a sector edge near where the link broke."""
    start, broke = stored.offset, stored.offset + stored.link.size
    first = broke + -broke % size
    for edge in (first, first + size):
        if edge > first and first not in free:
            return
        for skipped in range(edge, edge + _MOST_SKIPPED * size, size):
            if link_header.SIGNATURE in file[skipped : skipped + size]:
                break  # the stream of links has gone on without this one's end
            end = resume = skipped + size
            while end in free and end - resume < _LONGEST:
                end += size
            if end > resume:
                yield [Extent(start, edge - start), Extent(resume, end - resume)]


def _spliced(
    stored: StoredLink, file: Stream, free: set[int], size: int, budget: LinkBudget
) -> StoredLink:
    for extents in _attempts(stored, file.data, free, size):
        stream = Stream(file.at(extents), extents)
        link, gap = budget.decode(stream.data, stored.offset), extents[0].size
        if not link or not link.terminated or link.size <= gap or link.problems:
            continue
        if first_fault(link, stream.data, Edges(stream, 0)) is None and _fits_together(link):
            cause = (
                f"its sector chain is lost: the bytes from {gap} on were matched to it by content"
            )
            link.problems.append(Problem(gap, cause))
            return replace(stored, link=link, extents=stream.locate(0, link.size))
    return stored


def complete(
    links: list[StoredLink], file: Stream, jump_list: JumpList, budget: LinkBudget
) -> list[StoredLink]:
    """Return the links, with those made whole that can be."""
    partial = [each for each in links if not each.link.terminated and len(each.extents) == 1]
    if not partial or not jump_list.container:
        return links
    size = jump_list.container.sector_size
    free = {
        sector
        for space in jump_list.unused
        if space.origin == "free_space"
        for offset, length in space.extents
        for sector in range(offset + -offset % size, offset + length - size + 1, size)
    }
    whole = {each: _spliced(each, file, free, size, budget) for each in partial[:_MOST_LINKS]}
    return [whole.get(each, each) for each in links]
