"""What a volume can show of a target, and how a creation time tells a file from its successor."""

from linktrail.files.provenance import TargetStatus
from linktrail.formats.times import Time

PRESENT, MOVED, RECYCLED = "present", "moved", "recycled"
DELETED, REPLACED, MISSING = "deleted", "replaced", "missing"

_SECOND = 1_000_000
_MINUTE = 60 * _SECOND
_TOLERANCE = 2 * _SECOND  # a link may hold the time in FAT's steps
_FAT_CREATION_STEP = _SECOND // 100
_ZONE_STEP, _WIDEST_ZONE_GAP = 15 * _MINUTE, 26 * 60 * _MINUTE


class CannotTell(Exception):
    """A sound volume does not show whether anything is at a path."""


def by_creation_time(in_link: Time | None, on_volume: Time | None) -> TargetStatus | None:
    """Return the status of the file that lies at the target's path."""
    if in_link is None or on_volume is None:
        return None
    is_same = abs(in_link.microseconds - on_volume.microseconds) <= _TOLERANCE
    return TargetStatus(PRESENT if is_same else REPLACED)


def by_local_creation_time(in_link: Time | None, on_volume: Time | None) -> TargetStatus | None:
    """Do likewise on FAT, where the link's machine may have been in another zone than ours."""
    if in_link is None or on_volume is None:
        return None
    gap = abs(in_link.microseconds - on_volume.microseconds)
    off_a_zone_step = min(gap % _ZONE_STEP, -gap % _ZONE_STEP)
    may_be_the_zone = _TOLERANCE < gap <= _WIDEST_ZONE_GAP and off_a_zone_step <= _TOLERANCE
    if not may_be_the_zone:
        return by_creation_time(in_link, on_volume)
    is_round = in_link.microseconds % _MINUTE == 0
    agrees_beyond_chance = off_a_zone_step < _FAT_CREATION_STEP and not is_round
    return TargetStatus(PRESENT) if agrees_beyond_chance else None
