"""Putting the rows of a saved timeline back together, file by file and in bounded memory."""

import json
import zlib
from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby
from typing import Any

from linktrail.files.selection import File
from linktrail.findings import older_rows
from linktrail.findings.case import FILE_STAT
from linktrail.findings.origins import Origin
from linktrail.findings.records import Meaning
from linktrail.findings.saved.events import SavedFile, SavedRow, saved_file
from linktrail.findings.saved.rows import Row
from linktrail.output import sorting
from linktrail.output.rows import NO_TIME, time_descriptions
from linktrail.printable import escape
from linktrail.timeline.contract import NEW_ATTRIBUTES, STOCK_ATTRIBUTES
from linktrail.timeline.events import ENTRY, LINK

_ATTRIBUTES = frozenset((*STOCK_ATTRIBUTES, *NEW_ATTRIBUTES))
_ascii_json = json.JSONEncoder(check_circular=False, separators=(",", ":")).encode


def _attributes(values: Mapping[str, Any]) -> dict[str, Any]:
    """A timeline may have been edited since linktrail escaped its text."""
    found = {
        name: value for name, value in values.items() if name in _ATTRIBUTES and value is not None
    }
    for name, value in found.items():
        if type(value) is list:
            found[name] = [escape(str(each)) for each in value]
        elif type(value) is str and not value.isprintable():
            found[name] = escape(value)
    return found


class SavedFiles:
    """Takes a timeline's rows, which come by time, and gives the events of one file after another.

    With `every_type`, these include the events of shell items and object IDs.
    """

    def __init__(self, sorter: sorting.Sorter, every_type: bool) -> None:
        self.stock_rows = 0  # of links and entries, but made without linktrail
        self.unknown_rows = 0  # with a description of their time that this release does not have
        self.lacks_journal_rows = False  # as one that was written with --per-item does
        self._sorter = sorter
        self._time_names = {
            data_type: {text: name for name, text in descriptions.items()} | {NO_TIME[1]: ""}
            for data_type, descriptions in time_descriptions().items()
            if every_type or data_type in (LINK, ENTRY)
        }

    def _content(self, row: Row) -> list[object] | None:
        values, origin, timestamp, description = row
        data_type = values["data_type"]
        if data_type == FILE_STAT:
            meaning = older_rows.stat_meaning(origin.display_name, description)
            return ["", meaning, timestamp] if meaning else None
        if data_type not in self._time_names:
            return None
        if values.get("linktrail_version") is None:
            self.stock_rows += data_type in (LINK, ENTRY)
            return None
        if (time_name := self._time_names[data_type].get(description)) is None:
            self.unknown_rows += 1
            return None
        self.lacks_journal_rows |= "file_modified" in values and "journal_period" in values
        parser = escape(str(values.get("parser") or values.get("_parser_chain") or ""))
        return [origin.sha256, data_type, parser, _attributes(values), time_name, timestamp]

    def _lines(self, rows: Iterable[Row]) -> Iterator[bytes]:
        for row in rows:
            if content := self._content(row):
                place = _place(row.origin)
                line = b"%b\t%b\n" % (place, _ascii_json(content).encode())
                yield sorting.keyed((zlib.crc32(place), line))

    def add(self, rows: Iterable[Row]) -> None:
        self._sorter.add(self._lines(rows))

    def __iter__(self) -> Iterator[SavedFile]:
        lines = (line.partition(b"\t") for line in self._sorter.lines())
        for place, parts in groupby(lines, key=lambda parts: parts[0]):
            source, display_name, _ = json.loads(place)
            file = File(name="", display_name=display_name, source=source)
            yield from _files_at(file, (json.loads(content) for _, _, content in parts))


def _place(origin: Origin) -> bytes:
    """Many shortcuts share the display name of the table or journal that told of them."""
    return _ascii_json([origin.source, origin.display_name, origin.source_path]).encode()


def _files_at(file: File, contents: Iterable[list[Any]]) -> Iterator[SavedFile]:
    """A deleted file may have had the path of a live one, and so their hashes tell them apart."""
    stat: dict[Meaning, int] = {}
    by_hash: dict[str, list[SavedRow]] = {}
    for sha256, *content in contents:
        if len(content) == len(SavedRow._fields):
            by_hash.setdefault(sha256, []).append(SavedRow(*content))
        else:
            stat[Meaning(content[0])] = content[1]
    return (saved_file(file, sha256 or None, rows, stat) for sha256, rows in by_hash.items())
