"""Events for the object IDs (droids) that hold a time."""

from collections.abc import Iterable, Iterator

from linktrail.evidence.records import StoredEntry, StoredLink
from linktrail.files.provenance import Source
from linktrail.formats.droid import uuid_origin
from linktrail.formats.shell_link import Link
from linktrail.names.vendors import mac_vendor
from linktrail.printable import clean
from linktrail.timeline.attributes import Attribute, Attributes
from linktrail.timeline.events import DROID, Event, with_values
from linktrail.timeline.repeats import SeenTimes


def _link_origin(link: Link, stored: StoredLink | None, source: Source) -> str:
    """Return the `origin` that stock plaso gives, which depends on where the link lies."""
    if link.id_list and (link.id_list.items or link.id_list.complete):
        return source.name_with_stream
    if not stored:
        return source.display_name
    if stored.stream_name:
        return f"{source.display_name} # {stored.stream_name}"
    return f"{source.name} # 0x{stored.offset:08x}"


def _entry_origin(stored: StoredEntry) -> str:
    offset = stored.offset if stored.recovered_from else stored.entry.offset
    return f"DestList entry at offset: 0x{offset:08x}"


class ObjectIdEvents:
    """Makes the object ID events of one file, each once."""

    def __init__(self, source: Source, *, link_parser: str, entry_parser: str) -> None:
        self._source = source
        self._link_parser = link_parser
        self._entry_parser = entry_parser
        self._seen = SeenTimes()

    def of_link(
        self, link: Link, stored: StoredLink | None, path: Attribute | None, marks: Attributes
    ) -> Iterator[Event]:
        if tracker := link.tracker:
            yield from self._events(
                identifiers=(tracker.droid.file, tracker.birth_droid.file),
                parser=self._link_parser,
                origin=_link_origin(link, stored, self._source),
                path=path,
                marks=marks,
            )

    def of_entry(
        self, stored: StoredEntry, path: Attribute | None, marks: Attributes
    ) -> Iterator[Event]:
        first, second = stored.entry.droids_in_stock_order
        return self._events(
            identifiers=(*first, *second),
            parser=self._entry_parser,
            origin=_entry_origin(stored),
            path=path,
            marks=marks,
        )

    def _events(
        self,
        *,
        identifiers: Iterable[str],
        parser: str,
        origin: str,
        path: Attribute | None,
        marks: Attributes,
    ) -> Iterator[Event]:
        for identifier in dict.fromkeys(identifiers):
            issued = uuid_origin(identifier)
            if not issued:
                continue
            time, address = issued
            if times := self._seen.unseen((identifier, origin, path), [("creation_time", time)]):
                attributes: Attributes = {
                    "mac_address": address,
                    "origin": clean(origin),
                    "uuid": identifier,
                    "mac_vendor": mac_vendor(address),
                    "item_path": path,
                    **marks,
                }
                yield Event(DROID, parser, with_values(attributes), times)
