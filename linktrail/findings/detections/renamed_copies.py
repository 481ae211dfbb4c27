"""Copies under another name: a copy keeps the size and the modification time."""

import re
from collections.abc import Iterable, Iterator
from itertools import combinations, starmap
from typing import NamedTuple

from linktrail.findings import locations, movement
from linktrail.findings.detections.runs import runs
from linktrail.findings.records import Record, grouped
from linktrail.timeline.file_times import SAME_MOMENT, same_moment

# More names with one size and time are one program's output, such as the parts of an archive.
_MOST_NAMES = 4
_MOST_ORIGINALS_TRIED = 20
_SECOND = 1_000_000
_SHORT_NAME = re.compile(r"[^.]{1,6}~\d+(?:\.[^.]{1,3})?")

_File = list[Record]  # the records of one path, with one size and modification time


class RenamedCopy(NamedTuple):
    """Two files that look alike. `copy` is only the likelier of them to be the copy."""

    original: _File
    copy: _File

    @property
    def records(self) -> list[Record]:
        return [*self.copy, *self.original]

    @property
    def across_volumes(self) -> bool:
        return _on_two_volumes(self.original[0], self.copy[0])


def _name(record: Record) -> str:
    return locations.file_name(record.target).lower()


def _modified(record: Record) -> int:
    return record.target_modified or 0


def _size(record: Record) -> int | None:
    return record.values.get("target_size") if record.target_modified else None


def _is_comparable(record: Record) -> bool:
    if not record.target or "partial_path" in record.values or _SHORT_NAME.fullmatch(_name(record)):
        return False
    return not locations.is_folder(record) and not locations.is_installed(record)


def _on_two_volumes(one: Record, other: Record) -> bool:
    volumes = {locations.location_of(each).volume for each in (one, other)}
    return len(volumes) == 2 and "" not in volumes


def _may_be_rounded(record: Record) -> bool:
    return _modified(record) % _SECOND == 0 or locations.is_removable(record)


def _has_one_mft_record(one: Record, other: Record) -> bool:
    reference = one.text("file_reference")
    is_equal = bool(reference) and reference == other.text("file_reference")
    return is_equal and locations.on_one_volume(one, other)


def _was_created_later(copy: Record, original: Record) -> bool:
    """On one volume a renamed file keeps its creation time, and a copy gets a new one."""
    if not copy.target_created or not original.target_created:
        return False
    return copy.target_created > max(original.target_created, _modified(copy)) + SAME_MOMENT


def _may_be_copy(copy: Record, original: Record) -> bool:
    if _name(copy) == _name(original) or _has_one_mft_record(copy, original):
        return False
    is_equal = _modified(copy) == _modified(original)
    if not _on_two_volumes(copy, original):
        return is_equal and _was_created_later(copy, original)
    is_near = same_moment(_modified(copy), _modified(original))
    return is_equal or (is_near and (_may_be_rounded(copy) or _may_be_rounded(original)))


def _age(file: _File) -> tuple[object, ...]:
    first = file[0]
    is_later_place = first.is_refreshed or movement.left_birth_volume(first)
    return is_later_place, first.target_created or 0, locations.is_removable(first), first.target


def _files(records: Iterable[Record]) -> list[_File]:
    """Return the files by age. One that moved is compared only at the first of its paths."""
    places = sorted(grouped(records, locations.location_of).values(), key=_age)
    by_identity = grouped(places, lambda place: movement.birth_of(place[0]) or place[0])
    return [of_one_file[0] for of_one_file in by_identity.values()]


def _were_made_together(one: Record, other: Record) -> bool:
    """Whether two files are surely two, on one volume and of one age, as from one archive."""
    identities = (
        {movement.birth_of(one), movement.birth_of(other)},
        {one.values.get("file_reference"), other.values.get("file_reference")},
    )
    are_two = any(len(each - {None}) == 2 for each in identities)
    created = one.target_created, other.target_created
    is_one_age = created[0] and created[1] and same_moment(created[0], created[1])
    return bool(are_two and is_one_age) and locations.on_one_volume(one, other)


def _is_distinctive(files: list[_File]) -> bool:
    """A size and time that a batch of files has does not point to any one of them."""
    of_each_name = {_name(file[0]): file[0] for file in reversed(files)}.values()
    return not any(starmap(_were_made_together, combinations(of_each_name, 2)))


def _copies_among(alike: list[Record]) -> Iterator[RenamedCopy]:
    if not 1 < len({*map(_name, alike)}) <= _MOST_NAMES:
        return
    files = _files(filter(_is_comparable, alike))
    for number, file in enumerate(files if _is_distinctive(files) else ()):
        older = files[: min(number, _MOST_ORIGINALS_TRIED)]
        if original := next((each for each in older if _may_be_copy(file[0], each[0])), None):
            yield RenamedCopy(original=original, copy=file)


def renamed_copies(records: Iterable[Record]) -> list[RenamedCopy]:
    """Return the pairs of files with two names, one size and one modification time."""
    of_one_size = (group for group in grouped(records, _size).values() if len(group) > 1)
    alike = (run for group in of_one_size for run in runs(group, _modified, SAME_MOMENT))
    return [copy for run in alike if len(run) > 1 for copy in _copies_among(run)]
