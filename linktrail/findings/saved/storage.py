"""Timelines in plaso's storage files."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any

from plaso.engine.path_helper import PathHelper
from plaso.storage.factory import StorageFactory

from linktrail.errors import cause
from linktrail.findings.saved.rows import Row, containers_of, plaso_origin

_WARNINGS = ("extraction_warning", "recovery_warning", "timelining_warning")
_OUR_PARSERS = {"lnk", "custom_destinations", "olecf_automatic_destinations"}
_STREAMS_HELD = 4096


class _Storage:
    def __init__(self, reader: Any) -> None:
        self._reader = reader
        self._file = lru_cache(_STREAMS_HELD)(self._read_file)

    def _read_file(self, number: int) -> tuple[str | None, Any]:
        stream = self._reader.GetAttributeContainerByIndex("event_data_stream", number - 1)
        return PathHelper.GetDisplayNameForPathSpec(stream.path_spec), stream

    def _row(self, event: Any) -> Row:
        identifier = event.GetEventDataIdentifier()
        data = self._reader.GetAttributeContainerByIdentifier("event_data", identifier)
        of_stream = data.GetEventDataStreamIdentifier()
        display_name, stream = self._file(of_stream.sequence_number) if of_stream else (None, None)
        origin = plaso_origin(display_name, data, stream)
        return Row(vars(data), origin, event.timestamp, event.timestamp_desc)

    def rows(self, warn: Callable[[str], None]) -> Iterator[Row]:
        for number, event in enumerate(self._reader.GetAttributeContainers("event"), 1):
            try:
                yield self._row(event)
            except Exception as error:  # SQLite, zlib and plaso each raise their own kinds
                warn(f"event {number} is left out: {cause(error)}")

    def stored_warnings(self) -> Iterator[tuple[str, str]]:
        """Yield those on our files, and those that no parser gave, such as on a whole volume."""
        for kind in _WARNINGS:
            for warning in self._reader.GetAttributeContainers(kind):
                parsers = (warning.parser_chain or "").split("/")
                if parsers == [""] or _OUR_PARSERS.intersection(parsers):
                    name = PathHelper.GetDisplayNameForPathSpec(warning.path_spec)
                    place = filter(None, (containers_of(warning.path_spec), name))
                    yield ": ".join(place), warning.message


def read(
    path: str, warn: Callable[[str], None], stored_warnings: list[tuple[str, str]]
) -> Iterator[Row]:
    """Yield the rows, and add the warnings of the extraction, with their places, to the list."""
    reader = StorageFactory.CreateStorageReaderForFile(path)
    if not reader:
        raise OSError("it is damaged, or is no storage file that this plaso reads")
    try:
        storage = _Storage(reader)
        yield from storage.rows(warn)
        stored_warnings += storage.stored_warnings()
    finally:
        reader.Close()
