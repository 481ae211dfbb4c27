"""The rows of one made-up file in given provenance_of."""

from functools import cache

from linktrail.files.places import locate
from linktrail.files.provenance import Source
from linktrail.files.selection import File
from linktrail.formats.times import FileTime, iso_seconds
from linktrail.output.rows import RowMaker
from linktrail.timeline.builder import build_events
from linktrail.timeline.events import ENTRY, LINK
from tests.builder.basics import filetime
from tests.support import Read, base_name, check_contract

RECENT = "NTFS:/Users/ann/AppData/Roaming/Microsoft/Windows/Recent"

_row_maker = cache(RowMaker)


def time(text):
    return FileTime(filetime(text)) if text else None


def rows(data, place, **provenance_of):
    """Return a dictionary for each row, with its `time` to the second and its `timestamp_desc`."""
    name = base_name(place)
    provenance_of.setdefault("location", locate(place)._replace(path=None))
    events = [*build_events(Read(data, name).evidence, Source(name, name, place, **provenance_of))]
    for event in events:
        check_contract(event)
    return [
        {**each.values, "time": iso_seconds(microseconds), "timestamp_desc": description}
        for each in _row_maker().all_rows(events, File(name, place, ""), None)
        for microseconds, description in each.times
    ]


def link_rows(*arguments, **provenance_of):
    return [row for row in rows(*arguments, **provenance_of) if row["data_type"] == LINK]


def entry_rows(*arguments, **provenance_of):
    return [row for row in rows(*arguments, **provenance_of) if row["data_type"] == ENTRY]


def times(found):
    return {row["timestamp_desc"]: row["time"] for row in found}
