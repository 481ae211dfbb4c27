"""The rows that the change journal adds to a Recent shortcut."""

from collections.abc import Iterator
from dataclasses import replace

from linktrail.files.provenance import JOURNAL, JournalUse, ShortcutHistory
from linktrail.formats.times import FileTime
from linktrail.names import applications
from linktrail.timeline import uses
from linktrail.timeline.attributes import Attributes, short
from linktrail.timeline.event_times import Times
from linktrail.timeline.events import Event, with_values
from linktrail.timeline.file_times import SAME_MOMENT

_USE_TIMES = ("first_use_time", "latest_use_time")
# Windows writes these at every use, whichever program it was.
_OF_NO_PROGRAM = {uses.QUICK_ACCESS, *uses.EXPLORER_LISTS, *uses.CLOUD_LISTS}


def _probable_program(use: JournalUse, user: str | None) -> Attributes:
    app_ids = {*map(applications.app_id_from_file_name, use.lists)} - _OF_NO_PROGRAM
    if len(app_ids) != 1 or not (app_id := app_ids.pop()):
        return {}
    name = applications.application_name(app_id)
    if not name and user:
        name = applications.application_in_profile(app_id, user)
    return {
        "application_identifier": app_id,
        "application_name": short(name),
        "application_source": JOURNAL,
    }


def _is_known(use: JournalUse, known: list[int]) -> bool:
    start, end = use.first.microseconds - SAME_MOMENT, use.last.microseconds + SAME_MOMENT
    return any(start <= time <= end for time in known)


def journal_events(
    shortcut: Event, own_times: Times, history: ShortcutHistory, user: str | None
) -> Iterator[Event]:
    """Yield the uses that the shortcut's own times do not show, and its deletions."""
    known = [time.microseconds for name, time in own_times if name in _USE_TIMES]
    known += [FileTime(ticks).microseconds for ticks in history.known_times]
    is_use = shortcut.attributes.get("use_evidence") == uses.USED
    for use in history.uses if is_use else ():
        if not _is_known(use, known):
            attributes = shortcut.attributes | with_values(_probable_program(use, user))
            times: Times = [("journal_use_time", use.first)]
            yield replace(shortcut, attributes=attributes, times=times, record=None)
    if history.deletions:
        times = [("shortcut_deletion_time", time) for time in history.deletions]
        yield replace(shortcut, times=times, record=None)
