"""The events of one link, and of one DestList entry."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from linktrail.evidence.records import StoredEntry, StoredLink
from linktrail.files.provenance import Source
from linktrail.formats.shell_items.item import Property
from linktrail.formats.shell_link import Link
from linktrail.timeline.attributes import Attribute, Attributes
from linktrail.timeline.detail import Detail
from linktrail.timeline.event_times import (
    GivenTimes,
    Times,
    cloud_times,
    main_times,
    present_times,
    property_times,
)
from linktrail.timeline.events import ENTRY, LINK, Event, Facts, with_values
from linktrail.timeline.facts.marks import file_marks, record_marks
from linktrail.timeline.facts.summary import link_summary
from linktrail.timeline.object_id_events import ObjectIdEvents
from linktrail.timeline.shell_item_events import ShellItemEvents
from linktrail.timeline.values import fit_message


class _Parsers(NamedTuple):
    """Stock plaso's parser chains."""

    link: str
    entry: str = ""


_PARSERS_BY_KIND = {
    "link": _Parsers(link="lnk"),
    "custom": _Parsers(link="custom_destinations/lnk"),
    "automatic": _Parsers(
        link="olecf/olecf_automatic_destinations/lnk", entry="olecf/olecf_automatic_destinations"
    ),
    "carved": _Parsers(link="carve/lnk", entry="carve"),
}


def _identified(facts: Facts) -> Attribute | None:
    """Return the path that a record's object IDs are of: never a document in the arguments."""
    attributes = facts.attributes
    return None if attributes.get("target_source") == "arguments" else attributes.get("target_path")


class RecordEvents:
    """Makes the events of one file's records."""

    def __init__(self, kind: str, source: Source, detail: Detail) -> None:
        self._detail = detail
        self._parsers = parsers = _PARSERS_BY_KIND[kind]
        self._file_marks = file_marks(source)
        self._time_source: Attributes = {"time_source": source.times.source} if source.times else {}
        self._shell_items = ShellItemEvents(parsers.link, origin=source.name_with_stream)
        self._object_ids = ObjectIdEvents(
            source, link_parser=parsers.link, entry_parser=parsers.entry
        )

    def _values(self, facts: Facts, more: Attributes) -> dict[str, Attribute]:
        return fit_message(with_values({**facts.attributes, **self._time_source, **more}))

    def _property_times(self, properties: Sequence[Property], given: GivenTimes) -> Times:
        """Whether one of these repeats another time is known only with the shell items' events."""
        return given.take_new(property_times(properties)) if self._detail is Detail.ALL else []

    def _entry_property_times(self, properties: Sequence[Property], given: GivenTimes) -> Times:
        if self._detail is not Detail.ALL:
            return []
        return given.take_new(property_times(properties) + cloud_times(properties))

    def of_link(
        self, link: Link, facts: Facts, stored: StoredLink | None, given: GivenTimes
    ) -> Iterator[Event]:
        """Yield a link's events, and add their times to `given`."""
        marks = self._file_marks | record_marks(link.problems, stored)
        target = facts.attributes.get("target_path")
        summary = None if self._detail is Detail.USES else link_summary(link, target)
        values = self._values(facts, {"link_summary": summary, **marks})
        if facts.attributes.get("uncertain_text") and not str(target).isascii():
            marks["uncertain_text"] = True  # the path is in its other events too
        times = main_times(link.header)
        given.add(times)
        yield Event(LINK, self._parsers.link, values, times, record=link)
        if self._detail is Detail.ALL:
            yield from self._shell_items.as_stock(link, given, marks)
            yield from self._object_ids.of_link(link, stored, _identified(facts), marks)
        # An event of its own, so that a link without header times keeps its "Not a time" row.
        if times := self._property_times(link.properties, given) + facts.times:
            yield Event(LINK, self._parsers.link, values, times)
        if self._detail is Detail.ALL:
            yield from self._shell_items.others(link, given, marks)

    def outline_of_link(self, stored: StoredLink, facts: Facts) -> Event:
        """A link in a list dates no use, but it is counted, and its target may name an AppID."""
        outline: Attributes = {
            "target_path": facts.attributes.get("target_path"),
            "uncertain_text": facts.attributes.get("uncertain_text"),
            "recovered_from": stored.recovered_from or self._file_marks.get("recovered_from"),
        }
        return Event(LINK, self._parsers.link, with_values(outline), [], record=stored.link)

    def of_entry(self, stored: StoredEntry, facts: Facts, given: GivenTimes) -> Iterator[Event]:
        """Yield a DestList entry's events, and add their times to `given`."""
        entry = stored.entry
        link_problems = stored.link.link.problems if stored.link else []
        marks = self._file_marks | record_marks(entry.problems + link_problems, stored)
        values = self._values(facts, marks)
        times = present_times(modification_time=entry.last_used)
        yield Event(ENTRY, self._parsers.entry, values, times, record=stored)
        if times := self._entry_property_times(entry.properties, given) + facts.times:
            yield Event(ENTRY, self._parsers.entry, values, times)
        if self._detail is Detail.ALL:
            own_marks = self._file_marks | record_marks(entry.problems, stored)
            yield from self._object_ids.of_entry(stored, _identified(facts), own_marks)
