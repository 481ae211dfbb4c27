"""The segments of an image together: which table lists each chunk of the disk, or why none does.

No segment says which chunk it starts with. So tables are counted off from the disk's start up to
the first gap, and back from its end up to the last.
"""

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from linktrail.formats.stream import Extent
from linktrail.images.ewf import names, sections
from linktrail.images.ewf.sections import Geometry
from linktrail.images.ewf.segments import Gap, Segment, read_segment
from linktrail.images.ewf.tables import Table

_HEAD_SIZE = 16
_MOST_CAUSES = 2


class Span(NamedTuple):
    """Consecutive chunks of the disk."""

    first: int
    chunks: int
    holder: Table | Gap


class Index(NamedTuple):
    geometry: Geometry
    spans: list[Span]  # in order, and of the whole disk
    unacquired: list[Extent]  # what the imager could not read, in order and apart
    faults: list[str]


def _number_of(path: str) -> int | None:
    if os.path.isfile(path):
        with suppress(OSError), open(path, "rb") as file:
            return sections.segment_number(file.read(_HEAD_SIZE))
    return None


def _segment_paths(first: str) -> dict[int, str]:
    folder, name = os.path.split(first)
    candidates = names.later_segments(name, os.listdir(folder) if names.is_first(name) else ())
    paths = {number: os.path.join(folder, each) for number, each in candidates.items()}
    return {1: first} | {
        number: path for number, path in paths.items() if _number_of(path) == number
    }


def _is_of_another_image(segment: Segment, geometry: Geometry) -> bool:
    if not (own := segment.geometry):
        return False
    identifiers = {each for each in (own.identifier, geometry.identifier) if any(each)}
    has_same_sizes = own.size == geometry.size and own.chunk_size == geometry.chunk_size
    return len(identifiers) > 1 or not has_same_sizes


def _missing(first: int, last: int) -> Gap:
    if first == last:
        return Gap(f"segment {first} is missing or is no part of this image")
    return Gap(f"segments {first} to {last} are missing or are no part of this image")


def _pieces(segments: dict[int, Segment], geometry: Geometry) -> Iterator[Table | Gap]:
    expected = 1
    for number, segment in sorted(segments.items()):
        if number > expected:
            yield _missing(expected, number - 1)
        yield from segment.pieces(geometry)
        expected = number + 1
    if segments[expected - 1].is_followed:
        yield Gap(f"the segments from number {expected} on are missing")


def _up_to_a_gap(pieces: Iterable[Table | Gap]) -> list[Table]:
    tables = []
    for piece in pieces:
        if isinstance(piece, Gap):
            break
        tables.append(piece)
    return tables


def _close_gaps(pieces: Sequence[Table | Gap], total: int) -> list[tuple[Table | Gap, int]]:
    """Return the pieces that can be placed, each with its number of chunks."""
    tables = [piece for piece in pieces if isinstance(piece, Table)]
    gaps = [piece for piece in pieces if isinstance(piece, Gap)]
    listed = sum(table.count for table in tables)
    if listed == total or (listed > total and not gaps):
        return [(table, table.count) for table in tables]
    before = _up_to_a_gap(pieces)
    after = _up_to_a_gap(reversed(pieces))[::-1] if gaps and listed < total else []
    lost = total - sum(table.count for table in before + after)
    causes = " and ".join([*dict.fromkeys(gap.cause for gap in gaps)][:_MOST_CAUSES])
    gap = Gap(causes or "its tables list fewer chunks than the disk has")
    return [
        *((table, table.count) for table in before),
        (gap, lost),
        *((table, table.count) for table in after),
    ]


def _spans(pieces: Sequence[Table | Gap], total: int) -> Iterator[Span]:
    first = 0
    for holder, count in _close_gaps(pieces, total):
        if (count := min(count, total - first)) > 0:
            yield Span(first, count, holder)
            first += count


def _unacquired(segments: dict[int, Segment], geometry: Geometry) -> list[Extent]:
    merged: list[Extent] = []
    for first, count in sorted(run for segment in segments.values() for run in segment.errors):
        start = first * geometry.sector_size
        end = min(start + count * geometry.sector_size, geometry.size)
        if merged and start <= merged[-1].end:
            last = merged.pop()
            start, end = last.offset, max(end, last.end)
        if start < end:
            merged.append(Extent(start, end - start))
    return merged


def _own_segments(segments: dict[int, Segment], geometry: Geometry) -> dict[int, Segment]:
    """Leave out the segments of another image, and any after the one that ends this image."""
    own = {}
    for number, segment in sorted(segments.items()):
        if not _is_of_another_image(segment, geometry):
            own[number] = segment
            if segment.is_final:
                break
    return own


def read_index(first: str) -> Index | None:
    """Return the index of the image with this first segment, or None if it is not understood."""
    if _number_of(first) != 1:
        return None
    found = {number: read_segment(path) for number, path in sorted(_segment_paths(first).items())}
    geometries = (segment.geometry for segment in found.values())
    if not (geometry := next(filter(None, geometries), None)):
        return None
    segments = _own_segments(found, geometry)
    pieces = [*_pieces(segments, geometry)]
    return Index(
        geometry=geometry,
        spans=[*_spans(pieces, geometry.chunk_count)],
        unacquired=_unacquired(segments, geometry),
        faults=[fault for segment in segments.values() for fault in segment.faults],
    )
