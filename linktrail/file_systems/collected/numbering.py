"""Which of the volume's records lies where in a collected table that may lack some.

Velociraptor leaves out a file's sparse ranges, and old versions lose the table's start.
"""

from bisect import bisect_right
from collections.abc import Iterator
from typing import NamedTuple

import numpy

from linktrail.file_systems.collected.scan import UNKNOWN, Column


class _Part(NamedTuple):
    """Records that follow each other on the volume as they do in the file."""

    position: int
    first_index: int


def _parts(numbers: Column) -> Iterator[_Part]:
    """One record with an odd number is damage. Two in a row that agree show a gap."""
    positions = numpy.flatnonzero(numbers != UNKNOWN)
    shifts = numbers[positions] - positions
    is_confirmed = numpy.append(shifts[1:] == shifts[:-1], len(shifts) == 1)[: len(shifts)]
    positions, shifts = positions[is_confirmed], shifts[is_confirmed]
    shift = int(shifts[0]) if len(shifts) else 0
    yield _Part(position=max(-shift, 0), first_index=max(shift, 0))
    for change in numpy.flatnonzero(numpy.diff(shifts)) + 1:
        if shifts[change] > shift:
            shift, position = int(shifts[change]), int(positions[change])
            yield _Part(position, position + shift)


class Numbering:
    def __init__(self, numbers: Column) -> None:
        self._parts = [*_parts(numbers)]
        self._ends = [*(part.position for part in self._parts[1:]), len(numbers)]
        self.end = self._parts[-1].first_index + len(numbers) - self._parts[-1].position

    def position(self, index: int) -> int | None:
        part_number = bisect_right(self._parts, index, key=lambda part: part.first_index) - 1
        if part_number < 0:
            return None
        part = self._parts[part_number]
        position = part.position + index - part.first_index
        return position if position < self._ends[part_number] else None

    def indexes(self, positions: Column) -> Column:
        starts, indexes = numpy.array(self._parts).T
        part_numbers = numpy.maximum(numpy.searchsorted(starts, positions, "right") - 1, 0)
        return numpy.asarray(positions + (indexes - starts)[part_numbers])

    def gaps(self) -> Iterator[range]:
        """Yield the indexes that the file lacks before its end."""
        reached = 0
        for part, end in zip(self._parts, self._ends, strict=True):
            if part.first_index > reached:
                yield range(reached, part.first_index)
            reached = part.first_index + end - part.position
