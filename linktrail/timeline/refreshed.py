"""Whether Windows rewrote an entry's link after the use that the entry records.

When a file moves, Windows can follow it: it writes the new path and link, and keeps the time.
"""

from linktrail.formats.dest_list import DestListEntry
from linktrail.formats.droid import on_two_volumes
from linktrail.formats.shell_items.item import Kind
from linktrail.formats.shell_link import Link
from linktrail.formats.times import Time
from linktrail.timeline.file_times import SERVER_CLOCK, dated_by_a_server

_TIME_TO_WRITE = 60_000_000  # microseconds from a use to the writing of its link

# The times of these items come from another clock, or are in local time.
_DATED_ELSEWHERE = (Kind.ARCHIVED, Kind.FTP, Kind.DEVICE)


def _has_time_after(link: Link, limit: int) -> bool:
    header = link.header
    times: list[Time | None] = [header.creation_time, header.modification_time, header.access_time]
    for id_list in link.id_lists:
        for item in id_list.items:
            if item.kind in _DATED_ELSEWHERE:
                return False
            times += item.creation_time, item.modification_time, item.access_time
    return any(time.microseconds > limit for time in times if time)


def is_refreshed(entry: DestListEntry, link: Link) -> bool:
    """Whether the link is on another volume than its entry, or knows of a later time."""
    if link.tracker and on_two_volumes(link.tracker.droid, entry.droid):
        return True
    if not entry.last_used:
        return False
    tolerance = SERVER_CLOCK if dated_by_a_server(link) else _TIME_TO_WRITE
    return _has_time_after(link, entry.last_used.microseconds + tolerance)
