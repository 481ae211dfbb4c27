"""What the rows of release 1.0.0 lack, made good from what they hold."""

from collections.abc import Mapping
from typing import Any

from linktrail.files.places import folder_role
from linktrail.findings.origins import IN_FILE_SYSTEM
from linktrail.findings.records import Meaning
from linktrail.timeline import uses
from linktrail.timeline.file_times import SAME_MOMENT

_STAT_TIMES = {"Creation Time": Meaning.FIRST_USE, "Content Modification Time": Meaning.LATEST_USE}


def _is_default(entry: Mapping[str, Any]) -> bool:
    """Windows 7 and 8 begin Explorer's list with libraries, and count no uses."""
    is_early = entry.get("entry_number") in uses.DEFAULT_FOLDER_NUMBERS
    if not is_early or entry.get("application_identifier") not in uses.EXPLORER_LISTS:
        return False
    path: str = entry.get("path", "").replace("\\\\", "\\")
    if "access_count" not in entry:
        return path.endswith(".library-ms")
    return entry["access_count"] == uses.PRESET_COUNT and bool(uses.DEFAULT_FOLDER.fullmatch(path))


def use_evidence(entry: Mapping[str, Any]) -> str:
    """Return what an entry without that attribute shows."""
    if of_cloud_list := uses.CLOUD_LISTS.get(entry.get("application_identifier", "")):
        return of_cloud_list
    if entry.get("access_count") == 0 and "pin_position" in entry:
        return uses.PINNED_ONLY
    return uses.DEFAULT if _is_default(entry) else uses.USED


def stat_meaning(display_name: str, description: str) -> Meaning | None:
    """Return the use that a row of plaso's `filestat` may date. A copy's times date none."""
    if description not in _STAT_TIMES or folder_role(display_name) != "recent":
        return None
    return _STAT_TIMES[description] if IN_FILE_SYSTEM.match(display_name) else None


def shortcut_times(stat: Mapping[Meaning, int], target_created: int | None) -> dict[Meaning, int]:
    """Return a Recent shortcut's own times, as uses only where they can stand for one."""
    created, modified = stat.get(Meaning.FIRST_USE), stat.get(Meaning.LATEST_USE)
    if created is None or modified is None:
        return dict(stat)
    if modified + SAME_MOMENT < created:
        return {Meaning.SHORTCUT_CREATED: created, Meaning.SHORTCUT_MODIFIED: modified}
    if target_created is not None and created + SAME_MOMENT < target_created:
        return {Meaning.SHORTCUT_CREATED: created, Meaning.LATEST_USE: modified}
    return dict(stat)
