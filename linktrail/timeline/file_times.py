"""Which of a file's own times make rows, and which of them stand for a use of its target."""

from linktrail.files.provenance import FileTimes
from linktrail.formats.link_info import DriveType
from linktrail.formats.shell_link import Link
from linktrail.formats.times import FAT_STEP, Time
from linktrail.timeline.event_times import Times, present_times

# Tolerances, in microseconds.
SAME_MOMENT = FAT_STEP
SERVER_CLOCK = 300_000_000  # what a Windows domain lets two clocks differ by

_DATED_FOLDERS = ("startup", "pinned")


def same_moment(one: int, other: int) -> bool:
    """Whether two times, in microseconds, are as near as a file system can tell."""
    return abs(one - other) <= SAME_MOMENT


def _is_later(one: Time | None, other: Time | None, tolerance: int) -> bool:
    if one is None or other is None:
        return False
    return one.microseconds - other.microseconds > tolerance


def dated_by_a_server(link: Link) -> bool:
    """Whether the target is on a share, so that another machine's clock gave its times."""
    info = link.link_info
    if not info:
        return False
    return info.volume.drive_type == DriveType.REMOTE if info.volume else bool(info.share)


def _predates_target(link: Link, created: Time | None) -> bool:
    """Such a shortcut was made for an earlier file of the same name."""
    tolerance = SERVER_CLOCK if dated_by_a_server(link) else SAME_MOMENT
    return _is_later(link.header.creation_time, created, tolerance)


def _neutral_times(own: FileTimes) -> Times:
    return present_times(
        shortcut_creation_time=own.created, shortcut_modification_time=own.modified
    )


def _recent_times(link: Link, own: FileTimes, automatic: bool) -> Times:
    if not own.original:  # a copy is created anew, and may or may not keep its modification time
        return present_times(shortcut_modification_time=own.modified)
    # It may have been copied or restored here, or the clock may have been set back.
    modified_before_creation = _is_later(own.created, own.modified, SAME_MOMENT)
    if automatic or modified_before_creation:
        return _neutral_times(own)
    if _predates_target(link, own.created):
        return present_times(shortcut_creation_time=own.created, latest_use_time=own.modified)
    return present_times(first_use_time=own.created, latest_use_time=own.modified)


def shortcut_times(
    link: Link, own: FileTimes | None, *, role: str | None, flagged: bool, automatic: bool = False
) -> Times:
    """Return the rows for a shortcut file's own times. `role` is its folder's.

    An `automatic` shortcut is one that Windows wrote by itself, so its times date no use.
    """
    if not own:
        return []
    if role == "recent":
        return _recent_times(link, own, automatic)
    if own.original and (flagged or role in _DATED_FOLDERS):
        return _neutral_times(own)
    return []


def custom_list_times(own: FileTimes | None) -> Times:
    """Return the row for a custom list's own time, which is all that dates its links."""
    return present_times(list_modification_time=own.modified) if own and own.original else []
