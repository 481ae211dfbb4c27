"""The events of a jump list: each link, followed by the entries that name it."""

from collections import defaultdict
from collections.abc import Iterator

from linktrail.evidence.records import JumpList, StoredEntry, StoredLink
from linktrail.files.provenance import Source
from linktrail.formats.custom_destinations import TASKS_NAME
from linktrail.formats.dest_list import DestListEntry
from linktrail.targets import keys
from linktrail.targets.candidates import is_key
from linktrail.targets.resources import readable
from linktrail.timeline import indicators
from linktrail.timeline.attributes import Attributes, short
from linktrail.timeline.attribution import Application, find_application
from linktrail.timeline.detail import Detail
from linktrail.timeline.event_times import GivenTimes, Times
from linktrail.timeline.events import Event, Facts
from linktrail.timeline.facts.entry import entry_facts, usage_facts
from linktrail.timeline.facts.link import link_facts, outline_facts
from linktrail.timeline.facts.marks import add_indicators
from linktrail.timeline.file_times import custom_list_times
from linktrail.timeline.record_events import RecordEvents
from linktrail.timeline.refreshed import is_refreshed
from linktrail.timeline.uses import USED, UseEvidence, earlier_copies

_ENTRY_NUMBER_BITS = 0xFFFFFFFF  # stock plaso reads no more of the 64


def _application(jump_list: JumpList, source: Source, detail: Detail) -> Application:
    is_in_no_row = detail is Detail.USES and not jump_list.entries
    if jump_list.kind == "carved" or is_in_no_row:
        return Application()
    return find_application(jump_list, source)


def _application_facts(application: Application) -> Attributes:
    return {
        "application_identifier": application.identifier,
        "application_name": short(application.name),
        "application_source": application.source,
    }


def _version(jump_list: JumpList) -> int | None:
    header = jump_list.header
    return header.version if header and header.version else None


def _highest_entry_number(jump_list: JumpList) -> int | None:
    header = jump_list.header
    return header.highest_entry_number & _ENTRY_NUMBER_BITS if header and header.version else None


def _place_in_list(stored: StoredLink, entry: DestListEntry | None) -> Attributes:
    place: Attributes = {"category": short(readable(stored.category or ""))}
    if entry:
        place["entry_number"] = entry.entry_number & _ENTRY_NUMBER_BITS
    elif stored.stream_name:
        place["entry_number"] = int(stored.stream_name, 16) & _ENTRY_NUMBER_BITS
    elif not stored.recovered_from:
        place["offset"] = stored.offset
    return place


def _entry_indicators(entry: DestListEntry) -> Iterator[str]:
    if not entry.checksum_valid:
        yield indicators.CHECKSUM_MISMATCH
    if indicators.has_override(entry.path):
        yield indicators.BIDI_OVERRIDE


def _only_repeats_number(stored: StoredEntry, first: StoredEntry) -> bool:
    """Such an entry is about another file, and cannot claim the first one's link."""
    return not stored.recovered_from and stored.entry.path != first.entry.path


class ListEvents:
    """Makes the events of one jump list."""

    def __init__(self, jump_list: JumpList, source: Source, detail: Detail) -> None:
        self._detail = detail
        self._list = jump_list
        self._source = source
        self._records = RecordEvents(jump_list.kind, source, detail)
        application = _application(jump_list, source, detail)
        self._uses = UseEvidence(jump_list, application.identifier)
        self._earlier = earlier_copies(jump_list)
        self._of_list = _application_facts(application)
        self._of_list["dest_list_version"] = _version(jump_list)

    def __iter__(self) -> Iterator[Event]:
        entries_by_link: dict[StoredLink | None, list[StoredEntry]] = defaultdict(list)
        for stored in self._list.entries:
            entries_by_link[stored.link].append(stored)
        for link in self._list.links:
            yield from self._link_with_entries(link, entries_by_link.get(link, []))
        for stored in entries_by_link[None]:
            yield from self._entry(stored, None, GivenTimes([stored.entry.last_used]))

    def _link_with_entries(self, link: StoredLink, entries: list[StoredEntry]) -> Iterator[Event]:
        first = entries[0].entry if entries else None
        is_item = not first and self._is_item(link)
        if not first and self._detail is Detail.USES:
            outline = outline_facts(link.link, self._source, is_item=is_item)
            yield self._records.outline_of_link(link, outline)
            return
        shared = link_facts(link.link, first, self._source, self._detail, is_item=is_item)
        if any(self._is_refreshed(each, link) for each in entries):
            shared.attributes["link_refreshed"] = True
        given = GivenTimes(each.entry.last_used for each in entries)
        if self._detail is Detail.USES:
            yield self._records.outline_of_link(link, shared)
        else:
            add_indicators(shared.attributes)
            facts = Facts(
                attributes={**shared.attributes, **self._of_list, **_place_in_list(link, first)},
                times=shared.times + self._list_times(link),
            )
            yield from self._records.of_link(link.link, facts, link, given)
        for stored in entries:
            of_link = None if _only_repeats_number(stored, entries[0]) else shared
            yield from self._entry(stored, of_link, given)

    def _is_item(self, link: StoredLink) -> bool:
        """A carved link may be a shortcut, but only one from a list has a title."""
        if self._list.kind == "carved":
            return keys.TITLE in keys.by_key(link.link.properties)
        return link.category != TASKS_NAME

    def _is_refreshed(self, stored: StoredEntry, link: StoredLink) -> bool:
        """An earlier copy's link is that of the later use, and a key's link is its program's."""
        entry = stored.entry
        if stored in self._earlier or is_key(entry) or not is_refreshed(entry, link.link):
            return False
        return self._uses.of(entry) == USED

    def _list_times(self, link: StoredLink) -> Times:
        """A leftover link dates from some earlier version of the list."""
        is_dated = self._list.kind == "custom" and not link.recovered_from
        return custom_list_times(self._source.times) if is_dated else []

    def _entry(
        self, stored: StoredEntry, of_link: Facts | None, given: GivenTimes
    ) -> Iterator[Event]:
        entry, recovered = stored.entry, bool(stored.recovered_from)
        facts = entry_facts(stored, of_link, self._detail)
        facts.attributes.update(
            self._of_list | usage_facts(entry, self._uses),
            mru_position=stored.mru_position,
            highest_entry_number=_highest_entry_number(self._list),
            offset=None if recovered else entry.offset,
        )
        if stored in self._earlier:
            is_use = facts.attributes["use_evidence"] == USED
            facts.attributes.update(earlier_use=is_use or None, link_refreshed=None)
        if entry.uncertain_text and not self._source.code_page_stated:
            facts.attributes["uncertain_text"] = True
        add_indicators(facts.attributes, *_entry_indicators(entry))
        return self._records.of_entry(stored, facts, given)
