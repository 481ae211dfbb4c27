"""The events of one file again, from the rows that a timeline holds of it."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from linktrail.files.places import profile_name
from linktrail.files.provenance import FILE_SYSTEM, FileTimes
from linktrail.files.selection import File
from linktrail.findings import older_rows
from linktrail.findings.records import Meaning
from linktrail.formats.times import Time
from linktrail.timeline.event_times import Times
from linktrail.timeline.events import ENTRY, LINK, Event
from linktrail.timeline.meanings import ONLY_USE
from linktrail.timeline.uses import USED

_TICKS_IN_MICROSECOND = 10
_MAIN_TIMES = "access_time", "creation_time", "modification_time"
_FILE_CREATED = "first_use_time", "shortcut_creation_time"
_FILE_MODIFIED = "latest_use_time", "shortcut_modification_time", "list_modification_time"
_STAT_TIMES = {
    Meaning.FIRST_USE: "first_use_time",
    Meaning.LATEST_USE: "latest_use_time",
    Meaning.SHORTCUT_CREATED: "shortcut_creation_time",
    Meaning.SHORTCUT_MODIFIED: "shortcut_modification_time",
}
# An entry has these of its link.
_OF_THE_LINK = "entry_number", "link_target", "local_path", "network_path"


class SavedRow(NamedTuple):
    data_type: str
    parser: str
    attributes: dict[str, Any]
    time_name: str | None  # None if the row is `Not a time`
    timestamp: int


@dataclass(frozen=True, slots=True)
class SavedFile:
    file: File
    sha256: str | None
    events: list[Event]
    records: list[Event]  # each link and entry once, with its main times

    def items(self) -> Iterator[tuple[Event, Event | None]]:
        """Yield each entry with its link, and each link that has no entry with itself."""
        links = [event for event in self.records if event.data_type == LINK]
        numbered = {_joint(link): link for link in links if "entry_number" in link.attributes}
        claimed = set()
        for entry in (event for event in self.records if event.data_type == ENTRY):
            link = numbered.get(_joint(entry))
            claimed.add(id(link))
            yield entry, link
        yield from ((link, link) for link in links if id(link) not in claimed)


def _joint(event: Event) -> tuple[object, ...]:
    return "recovered_from" in event.attributes, *map(event.attributes.get, _OF_THE_LINK)


def _time(microseconds: int) -> Time:
    return Time(microseconds * _TICKS_IN_MICROSECOND)


def _as_of_today(event: Event, display_name: str, stat: Mapping[Meaning, int]) -> None:
    """Give a link or entry of release 1.0.0 its user and its uses."""
    values = event.attributes
    if user := profile_name(display_name):
        values["user_profile"] = user
    if event.data_type == ENTRY:
        values["use_evidence"] = older_rows.use_evidence(values)
    elif values.get("found_in") == "recent":
        values["use_evidence"] = USED
        created = dict(event.times).get("creation_time")
        own = older_rows.shortcut_times(stat, created and created.microseconds)
        event.times += [(_STAT_TIMES[meaning], _time(time)) for meaning, time in own.items()]


def _file_times(events: list[Event]) -> FileTimes:
    """A timeline has a file's own times only where they made rows."""
    times = {name: time for event in events for name, time in event.times}
    created, modified = (
        next(filter(None, map(times.get, names)), None) for names in (_FILE_CREATED, _FILE_MODIFIED)
    )
    return FileTimes(FILE_SYSTEM, created, modified)


def _with_times(event: Event, times: Times, **more: str) -> Event:
    return Event(event.data_type, event.parser, {**event.attributes, **more}, times)


class _Gathered:
    """The rows of one record, or of one shell item or object ID."""

    def __init__(self, row: SavedRow) -> None:
        self.event = Event(row.data_type, row.parser, row.attributes, [])
        self.is_undated = self.was_used_once = False

    def add(self, row: SavedRow, use_kind: str | None) -> None:
        self.was_used_once |= use_kind == ONLY_USE
        if row.time_name:
            self.event.times.append((row.time_name, _time(row.timestamp)))
        else:
            self.is_undated = True

    def events(self) -> Iterator[Event]:
        event = self.event
        if self.is_undated:
            yield _with_times(event, [])
        # A timeline of uses has no row for a first use that is also the latest.
        lacks_first = self.was_used_once and "first_use_time" not in dict(event.times)
        latest = [each for each in event.times if lacks_first and each[0] == "latest_use_time"]
        if latest:
            yield _with_times(event, latest, use_kind=ONLY_USE)
        if others := [each for each in dict.fromkeys(event.times) if each not in latest]:
            yield _with_times(event, others)

    def record(self) -> Event | None:
        """The journal's rows are of no record."""
        event = self.event
        if event.data_type not in (LINK, ENTRY) or event.attributes.get("time_source") == "journal":
            return None
        if event.attributes.get("target_source") == "shortcut_name":  # its file's are all it has
            return event
        return _with_times(event, [each for each in event.times if each[0] in _MAIN_TIMES])


def saved_file(
    file: File, sha256: str | None, rows: Iterable[SavedRow], stat: Mapping[Meaning, int]
) -> SavedFile:
    """`stat` has the times that plaso's `filestat` gave the file. A repeated row counts once."""
    by_values: dict[str, _Gathered] = {}
    for row in rows:
        use_kind = row.attributes.pop("use_kind", None)
        key = repr(row[:3])
        if key not in by_values:
            by_values[key] = _Gathered(row)
        by_values[key].add(row, use_kind)
    gathered = by_values.values()
    for event in (each.event for each in gathered if each.event.data_type in (LINK, ENTRY)):
        if event.attributes["linktrail_version"] == "1.0.0":
            _as_of_today(event, file.display_name, stat)
    events = [event for each in gathered for event in each.events()]
    records = [record for each in gathered if (record := each.record())]
    return SavedFile(file._replace(times=_file_times(events)), sha256, events, records)
