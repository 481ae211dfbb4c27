"""A file's history: the places where it was, and what ties each to another."""

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from enum import Enum
from itertools import filterfalse
from typing import NamedTuple

from linktrail.findings import locations, movement
from linktrail.findings.detections.renamed_copies import RenamedCopy
from linktrail.findings.locations import Location
from linktrail.findings.movement import Trail
from linktrail.findings.records import Record, first_use, grouped, last_use

_NEVER = 1 << 63


class Relation(Enum):
    """Why two places are in one history: what happened, what shows it, and whether it proves it."""

    MOVED_AWAY = "Moved", "same object ID, born on the first volume", True
    RENAMED = "Moved or renamed", "same object ID", True
    FOUND_ELSEWHERE = "Moved or renamed", "same MFT record", True
    SAME_RECORD = "Same file, another path", "same MFT record", True
    RECYCLED = "Put in the recycle bin", "same MFT record", True
    SAME_IDENTIFIER = "Same file, or a copy", "same object ID", False
    OTHER_NAME = "Probably the same file", "another way to one server", False
    LIKELY_COPY = "Likely copy", "same name, size and modification time", False
    RENAMED_COPY = "Likely copy under another name", "same size and modification time", False
    SAME_NAME = "Perhaps the same file", "same name and user; the folder is not known", False

    def __init__(self, label: str, ground: str, proven: bool) -> None:
        self.label, self.ground, self.proven = label, ground, proven


@dataclass(slots=True, eq=False)
class Place:
    """A spot where a file was. One that only the volume itself shows has no records."""

    path: str
    main_record: Record  # the latest record that names it, or the one whose target was found here
    records: list[Record]
    ties: list["Tie"] = field(default_factory=list)


class Tie(NamedTuple):
    earlier: Place
    later: Place
    relation: Relation
    directed: bool  # whether the evidence shows that `earlier` was earlier


class Step(NamedTuple):
    """A place of a history, and its tie to one that comes before it in the list."""

    place: Place
    tie: Tie | None = None


History = list[Step]


def _place(records: list[Record]) -> Place:
    """A journal's record has at most what its shortcut has."""

    def rank(record: Record) -> tuple[bool, bool, int]:
        latest = max(record.uses, default=-_NEVER)
        return not record.has_name_only, not record.is_from_journal, latest

    main_record = max(records, key=rank) if len(records) > 1 else records[0]
    return Place(path=main_record.target, main_record=main_record, records=records)


def _location(record: Record) -> Location:
    """A bare name is at the path that another record of its action gives."""
    if record.has_name_only:
        for other in (each for action in record.actions for each in action.records):
            if not other.is_refreshed and not other.has_name_only and _name(other) == _name(record):
                return locations.location_of(other)
    return locations.location_of(record)


def _name(record: Record) -> tuple[str, str, str]:
    return record.machine, record.user, locations.file_name(record.target).lower()


def _age(place: Place) -> tuple[object, ...]:
    """Order places as the file may have passed through them."""
    created = place.main_record.target_created or _NEVER
    has_travelled = any(map(movement.left_birth_volume, place.records))
    is_vague = not place.records or place.main_record.has_name_only
    return is_vague, has_travelled, created, first_use(place.records) or _NEVER, place.path


def _used_in_turn(earlier: Place, later: Place) -> bool:
    left, arrived = movement.last_known(earlier.records), movement.last_known(later.records)
    return left is not None and arrived is not None and left < arrived


def _renaming(one: Place, other: Place) -> Tie:
    earlier, later = (other, one) if _used_in_turn(other, one) else (one, other)
    return Tie(earlier, later, Relation.RENAMED, directed=_used_in_turn(earlier, later))


def _tie_by_droid(first: Place, other: Place) -> Tie:
    was_born_at_first = any(map(movement.is_on_birth_volume, first.records))
    if was_born_at_first and any(map(movement.left_birth_volume, other.records)):
        return Tie(first, other, Relation.MOVED_AWAY, directed=True)
    if locations.on_one_volume(first.main_record, other.main_record):
        return _renaming(first, other)
    return Tie(first, other, Relation.SAME_IDENTIFIER, directed=False)


def _tie_by_likeness(first: Place, other: Place) -> Tie:
    is_alias = locations.may_be_one_file(first.main_record, other.main_record)
    relation = Relation.OTHER_NAME if is_alias else Relation.LIKELY_COPY
    return Tie(first, other, relation, directed=False)


class _Places:
    """The places of a case, and the ties that the evidence offers between them."""

    def __init__(self, records: Iterable[Record]) -> None:
        named = (record for record in records if record.target)
        by_location = grouped(named, _location)
        self.at: dict[Location, Place] = {
            location: _place(group) for location, group in by_location.items()
        }
        self._of = {record: place for place in self.at.values() for record in place.records}

    def _pairs(self, records: list[Record]) -> Iterator[tuple[Place, Place]]:
        """Pair the oldest place of these records with each of the others."""
        whole = (each for each in records if each in self._of and "partial_path" not in each.values)
        places = sorted(dict.fromkeys(self._of[record] for record in whole), key=_age)
        return ((places[0], other) for other in places[1:])

    def ties_by_droid(self, trails: Iterable[Trail]) -> Iterator[Tie]:
        for trail in trails:
            yield from (_tie_by_droid(*pair) for pair in self._pairs(trail.records))

    def ties_by_likeness(self, lookalikes: Iterable[Trail]) -> Iterator[Tie]:
        for trail in lookalikes:
            yield from (_tie_by_likeness(*pair) for pair in self._pairs(trail.records))

    def ties_by_size_and_time(self, copies: Iterable[RenamedCopy]) -> Iterator[Tie]:
        for copy in copies:
            places = self._of[copy.original[0]], self._of[copy.copy[0]]
            yield Tie(*places, Relation.RENAMED_COPY, directed=False)

    def ties_by_name(self) -> Iterator[Tie]:
        """Tie a bare name to the user's file of that name, if there is only one."""
        bare = [place for place in self.at.values() if place.main_record.has_name_only]
        by_name = grouped(self._of if bare else (), _name)
        for place in bare:
            others = {self._of[each] for each in by_name[_name(place.main_record)]} - {place}
            if len(others) == 1:
                yield Tie(others.pop(), place, Relation.SAME_NAME, directed=False)

    def ties_by_file_reference(self) -> Iterator[Tie]:
        """A hard link or a short name gives a file two paths too, as Windows' own files have."""

        def identity(each: tuple[Location, Place]) -> tuple[object, ...] | None:
            location, main_record = each[0], each[1].main_record
            reference = main_record.text("file_reference")
            created = main_record.target_created
            is_known = location.volume and reference and created
            return (location.volume, location.machine, reference, created) if is_known else None

        for group in grouped(self.at.items(), identity).values():
            if len(group) > 1:
                main_records = filterfalse(
                    locations.is_installed, (each.main_record for _, each in group)
                )
                for one, other in self._pairs([*main_records]):
                    yield Tie(one, other, Relation.SAME_RECORD, directed=False)

    def ties_by_status(self) -> Iterator[Tie]:
        """Tie each target to where its volume has it now, which may be a new place."""
        for record, place in self._of.items():
            if path := record.text("current_path"):
                unnamed = Place(path=path, main_record=record, records=[])
                now = self.at.setdefault(locations.location_of(record, path), unnamed)
                is_recycled = record.text("target_status") == "recycled"
                relation = Relation.RECYCLED if is_recycled else Relation.FOUND_ELSEWHERE
                yield Tie(place, now, relation, directed=True)


def _tie_without_circles(ties: Iterable[Tie]) -> None:
    """Make each tie whose places are not joined yet, so the surest must come first."""
    leaders: dict[Place, Place] = {}

    def leader(place: Place) -> Place:
        while place in leaders:
            above = leaders[place]
            leaders[place] = leaders.get(above, above)  # halves the way for the next search
            place = above
        return place

    for tie in ties:
        one, other = leader(tie.earlier), leader(tie.later)
        if one is not other:
            leaders[other] = one
            tie.earlier.ties.append(tie)
            tie.later.ties.append(tie)


def _walk(start: Place) -> History:
    history, pending = [], deque([Step(start)])
    while pending:
        history.append(step := pending.popleft())
        for tie in step.place.ties:
            if tie is not step.tie:
                pending.append(Step(tie.later if tie.earlier is step.place else tie.earlier, tie))
    return history


def _was_arrived_at(place: Place) -> bool:
    return any(tie.directed and tie.later is place for tie in place.ties)


def _prominence(history: History) -> tuple[int, int]:
    records = (record for step in history for record in step.place.records)
    return -len(history), -(last_use(records) or -_NEVER)


def histories(
    records: list[Record], trails: list[Trail], lookalikes: list[Trail], copies: list[RenamedCopy]
) -> list[History]:
    """Return the history of every target: those with most places first, then the latest used."""
    places = _Places(records)
    _tie_without_circles(
        [
            *places.ties_by_status(),
            *places.ties_by_droid(trails),
            *places.ties_by_file_reference(),
            *places.ties_by_likeness(lookalikes),
            *places.ties_by_size_and_time(copies),
            *places.ties_by_name(),
        ]
    )
    found = [[Step(place)] for place in places.at.values() if not place.ties]
    tied = (place for place in places.at.values() if place.ties)
    walked: set[Place] = set()
    for place in sorted(tied, key=lambda place: (_was_arrived_at(place), _age(place))):
        if place not in walked:
            found.append(_walk(place))
            walked.update(step.place for step in found[-1])
    return sorted(found, key=_prominence)
