"""Events as timeline rows, with the messages and time descriptions that the plugin gives plaso."""

from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

import yaml

from linktrail import formatters
from linktrail.evidence.records import StoredEntry
from linktrail.files.selection import File
from linktrail.formats.times import Time
from linktrail.output.messages import Messages
from linktrail.printable import clean
from linktrail.timeline.attributes import Attribute
from linktrail.timeline.events import ENTRY, LINK, Event
from linktrail.timeline.meanings import by_meaning

NO_TIME = 0, "Not a time"
_TIME_COLUMNS = {
    (ENTRY, "modification_time"): "last_used",
    (LINK, "creation_time"): "target_created",
    (LINK, "modification_time"): "target_modified",
    (LINK, "access_time"): "target_accessed",
}


class Rows(NamedTuple):
    """Rows that differ only in their time: microseconds since 1970, and its description."""

    values: dict[str, Attribute]
    times: list[tuple[int, str]]


@cache
def time_descriptions() -> dict[str, dict[str, str]]:
    """Return the `timestamp_desc` of each time, by data type and then by the time's name."""
    return {
        each["data_type"]: {
            time["name"]: time["description"] for time in each["attribute_mappings"]
        }
        for each in yaml.safe_load_all(formatters.TIME_MAPPINGS.read_text("utf-8"))
    }


def described_times(event: Event) -> list[tuple[int, str]]:
    """Return the time and description of each of an event's rows."""
    descriptions = time_descriptions()[event.data_type]
    times = [(time.microseconds, descriptions[name]) for name, time in event.times]
    return [*dict.fromkeys(times)] if len(times) > 1 else times or [NO_TIME]


def unsplit_rows(events: Iterable[Event], file: File, sha256: str | None) -> Iterator[Rows]:
    """Yield each event with all its times, for a reader that needs no message or `use_kind`."""
    of_file = _of_file(file, sha256)
    for event in events:
        values = {"data_type": event.data_type, **event.attributes, **of_file}
        yield Rows(values, described_times(event))


class RowMaker:
    def __init__(self) -> None:
        self._messages = Messages()

    def _rows(self, event: Event, of_file: dict[str, Attribute]) -> Rows:
        """Return the rows of an event whose times have one meaning."""
        values: dict[str, Attribute] = {
            "message": self._messages.of(event),
            "data_type": event.data_type,
            "parser": event.parser,
            **event.attributes,
            **of_file,
        }
        if labels := event.labels:
            values["tag"] = labels
        return Rows(values, described_times(event))

    def all_rows(self, events: Iterable[Event], file: File, sha256: str | None) -> Iterator[Rows]:
        of_file = _of_file(file, sha256)
        return (self._rows(part, of_file) for event in events for part in by_meaning(event))

    def item_rows(
        self, items: Iterable[tuple[Event, Event | None]], file: File, sha256: str | None
    ) -> Iterator[Rows]:
        """Yield one row for each event and its link's, with the message of its latest time."""
        of_file, file_times = _of_file(file, sha256), _file_times(file)
        for event, link in items:
            latest = max(by_meaning(event), key=lambda part: max(described_times(part)))
            rows = self._rows(latest, of_file)
            times = _record_times(event, link) | file_times
            yield Rows(
                values=rows.values | {column: str(time) for column, time in times.items()},
                times=[max(rows.times)],
            )


def items_of(events: Iterable[Event]) -> Iterator[tuple[Event, Event | None]]:
    """Yield the event of each item with that of its link. An entry's events follow its link's."""
    link: Event | None = None
    claimed = True
    for event in events:
        record = event.record
        if isinstance(record, StoredEntry):
            own = link if link and record.link and record.link.link is link.record else None
            claimed |= bool(own)
            yield event, own
        elif record:
            if link and not claimed:
                yield link, link
            link, claimed = event, False
    if link and not claimed:
        yield link, link


def _record_times(event: Event, link: Event | None) -> dict[str, Time]:
    return {
        _TIME_COLUMNS[each.data_type, name]: time
        for each in filter(None, (event, link))
        for name, time in each.times
        if (each.data_type, name) in _TIME_COLUMNS
    }


def _file_times(file: File) -> dict[str, Time]:
    """A copy's creation time is that of the copying, and says nothing of the evidence."""
    own = file.times
    if not own:
        return {}
    times = {"file_created": own.created if own.original else None, "file_modified": own.modified}
    return {column: time for column, time in times.items() if time}


def _of_file(file: File, sha256: str | None) -> dict[str, Attribute]:
    values = {
        "display_name": file.display_name,
        "evidence_source": file.source,
        "sha256_hash": sha256,
    }
    return {name: clean(value) for name, value in values.items() if value}
