"""The records of a whole timeline, gathered from its rows so that they can be correlated."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from linktrail.findings import meanings, older_rows, programs
from linktrail.findings.origins import EvidenceFile, Origin, evidence_files
from linktrail.findings.records import (
    JOURNAL,
    TARGET_TIMES,
    Dated,
    Meaning,
    Record,
    grouped,
    lay_outside_its_list,
)
from linktrail.timeline.events import ENTRY, LINK

FILE_STAT = "fs:stat"

_BIRTH = "birth_droid_volume_identifier", "birth_droid_file_identifier"
_CURRENT = "droid_volume_identifier", "droid_file_identifier"
_OF_THE_LINK = "link_target", "local_path", "network_path"
_PLACE_IN_FILE = "entry_number", "offset", "source_offset", "recovered_from"
_OF_THE_LINKED_FILE = (
    *("volume_serial", "volume_label", "drive_type", "target_size", "file_reference"),
    *("file_attribute_flags", "left_birth_volume", *_BIRTH, *_CURRENT),
)
_KEPT = frozenset(
    (
        *("target_path", "path", "partial_path", "title", "shown_arguments", "remote_host"),
        *("mapped_drive", "device_identifier", "machine_identifier", "mac_address", "mac_vendor"),
        *("application_identifier", "application_name", "application_source", "category"),
        *("highest_entry_number", "access_count", "usage_summary", "pin_position", "found_in"),
        *("use_evidence", "time_source", "target_source", "target_status", "current_path"),
        *("indicator_summary", "damage", "uncertain_text", "linktrail_version"),
        *("link_refreshed", "earlier_use", "journal_period", "source_path"),
        *(*_PLACE_IN_FILE, *_OF_THE_LINKED_FILE),
    )
)
ATTRIBUTES_READ = _KEPT.union(_OF_THE_LINK)


@dataclass(slots=True, eq=False)
class _Gathered:
    """The rows of one link or one entry."""

    origin: Origin
    is_entry: bool
    values: dict[str, Any]
    place: tuple[object, ...]  # tells it from the others of its file
    joint: tuple[object, ...] | None  # equal on an entry and its link
    times: list[Dated] = field(default_factory=list)
    rows: list[object] = field(default_factory=list)


def _links_to_a_program(values: Mapping[str, Any]) -> bool:
    """Whether the target is in the arguments, so that the link's other facts are not of it."""
    return values.get("target_source") == "arguments"


def _kept(values: Mapping[str, Any], is_entry: bool) -> dict[str, Any]:
    kept = {name: values[name] for name in _KEPT.intersection(values) if values[name] is not None}
    # An entry's attributes keep stock plaso's order, which has the two droids the wrong way round.
    stored = (*_CURRENT, *_BIRTH) if is_entry else (*_BIRTH, *_CURRENT)
    for name, stored_as in zip((*_BIRTH, *_CURRENT), stored, strict=True):
        kept[name] = (values.get(stored_as) or "").strip("{}")
    if _links_to_a_program(kept):
        return {name: value for name, value in kept.items() if name not in _OF_THE_LINKED_FILE}
    return kept


def _joint(values: Mapping[str, Any]) -> tuple[object, ...] | None:
    if (number := values.get("entry_number")) is None:
        return None
    was_recovered = values.get("recovered_from") is not None
    return number, was_recovered, *map(values.get, _OF_THE_LINK)


def _place_in_file(values: Mapping[str, Any], journal_time: int | None) -> tuple[object, ...]:
    """A journal has many records of one shortcut, and an MFT may hold several of one path."""
    target = values.get("source_path") and values.get("target_path")
    return values["data_type"], journal_time, target or None, *map(values.get, _PLACE_IN_FILE)


def _each_once(of_file: list[_Gathered]) -> list[_Gathered]:
    """Two timelines may tell of one record. The first prevails, and the other adds its times."""
    if len({each.origin for each in of_file}) == 1:
        return of_file
    first_of: dict[tuple[object, ...], _Gathered] = {}
    for each in of_file:
        first = first_of.setdefault(each.place, each)
        first.times = meanings.merged(first.times, each.times)
    return [*first_of.values()]


def _order(each: _Gathered) -> tuple[object, ...]:
    numbers = (each.values.get(name, -1) for name in ("entry_number", "source_offset", "offset"))
    state = lay_outside_its_list(each.values), each.values.get("recovered_from", "")
    journal_time = each.place[1] or 0
    return journal_time, *state, *numbers, each.is_entry, each.values.get("target_path", "")


class Case:
    """Takes the rows of a timeline in any order. A row that comes twice counts once.

    `folders` are the absolute paths of the sources that are folders, if they are known.
    """

    def __init__(self, folders: Iterable[str] = ()) -> None:
        self.stock_rows = 0  # of our data types, but made without linktrail
        self._folders = [*folders]
        self._gathered: dict[tuple[object, ...], _Gathered] = {}
        self._stat_times: dict[Origin, dict[Meaning, int]] = {}
        self._program_paths: dict[str, Origin] = {}

    def add(
        self,
        values: Mapping[str, Any],
        origin: Origin,
        timestamp: int,
        description: str,
        row: object = None,
    ) -> None:
        """Take one row, of any data type. `row` comes back in the `rows` of its record."""
        data_type = values["data_type"]
        if data_type not in (LINK, ENTRY):
            self._add_program_paths(values, origin)
            if data_type == FILE_STAT:
                self._add_stat(origin, timestamp, description)
        elif values.get("linktrail_version") is None:
            self.stock_rows += 1
        else:
            self.add_event(values, origin, [(timestamp, description)], row)

    def add_event(
        self,
        values: Mapping[str, Any],
        origin: Origin,
        times: Iterable[tuple[int, str]],
        row: object = None,
    ) -> None:
        """Take rows of one of our links or entries that differ only in time and description."""
        if values.get("time_source") != JOURNAL:
            self._add_times(self._gathered_for(values, origin), values, times, row)
            return
        for time in times:
            self._add_times(self._gathered_for(values, origin, time[0]), values, [time], row)

    @staticmethod
    def _add_times(
        gathered: _Gathered,
        values: Mapping[str, Any],
        times: Iterable[tuple[int, str]],
        row: object,
    ) -> None:
        if row is not None:
            gathered.rows.append(row)
        for timestamp, description in times:
            meaning = meanings.OF_ROWS.get((values["data_type"], description))
            if meaning and not (meaning in TARGET_TIMES and _links_to_a_program(values)):
                gathered.times.append((meaning, timestamp))

    def _add_program_paths(self, values: Mapping[str, Any], origin: Origin) -> None:
        for path in programs.program_paths(values):
            self._program_paths[path] = min(origin, self._program_paths.get(path, origin))

    def _add_stat(self, origin: Origin, timestamp: int, description: str) -> None:
        if meaning := older_rows.stat_meaning(origin.display_name, description):
            times = self._stat_times.setdefault(origin.of_stat(), {})
            times[meaning] = timestamp

    def _gathered_for(
        self, values: Mapping[str, Any], origin: Origin, journal_time: int | None = None
    ) -> _Gathered:
        place = _place_in_file(values, journal_time)
        if not (gathered := self._gathered.get((origin, place))):
            is_entry = values["data_type"] == ENTRY
            gathered = self._gathered[origin, place] = _Gathered(
                place=place,
                origin=origin,
                is_entry=is_entry,
                values=_kept(values, is_entry),
                joint=_joint(values),
            )
            self._add_program_paths(values, origin)
        return gathered

    @cached_property
    def files(self) -> dict[Origin, EvidenceFile]:
        origins = {each.origin for each in self._gathered.values()}
        return evidence_files(origins.union(self._program_paths.values()), self._folders)

    def _record(self, gathered: _Gathered, link: _Gathered | None = None) -> Record:
        values, origin = gathered.values, gathered.origin
        times = gathered.times + link.times if link else gathered.times
        latest = dict(times)
        created = latest.get(Meaning.TARGET_CREATED)
        if gathered.is_entry and "use_evidence" not in values:
            values["use_evidence"] = older_rows.use_evidence(values)
        is_older_shortcut = "found_in" in values and "time_source" not in values
        if is_older_shortcut and (stat := self._stat_times.get(origin.of_stat())):
            times = [*times, *older_rows.shortcut_times(stat, created).items()]
        return Record(
            file=self.files[origin],
            is_entry=gathered.is_entry,
            values=values,
            all_times=meanings.settled(times, values, gathered.is_entry),
            target_created=created,
            target_modified=latest.get(Meaning.TARGET_MODIFIED),
            rows=gathered.rows + link.rows if link else gathered.rows,
        )

    def _records_of_file(self, of_file: list[_Gathered]) -> Iterator[Record]:
        links = {each.joint: each for each in of_file if each.joint and not each.is_entry}
        claimed = {links.get(each.joint) for each in of_file if each.joint and each.is_entry}
        for each in of_file:
            if each.is_entry:
                yield self._record(each, links.get(each.joint or ()))
            elif each not in claimed:
                yield self._record(each)

    def records(self) -> list[Record]:
        """Return the records in the order of their files, each link merged into its entry."""
        by_file = grouped(self._gathered.values(), lambda each: self.files[each.origin])
        return [
            record
            for file in sorted(by_file)
            for record in self._records_of_file(sorted(_each_once(by_file[file]), key=_order))
        ]

    def find_programs(
        self, identifiers: Iterable[str]
    ) -> dict[str, tuple[programs.Match, EvidenceFile]]:
        """Return a path that hashes to each of these AppIDs, if there is one, and its file."""
        names = {path: origin.display_name for path, origin in self._program_paths.items()}
        return {
            identifier: (match, self.files[self._program_paths[match.path]])
            for identifier, match in programs.find_programs(names, identifiers).items()
        }
