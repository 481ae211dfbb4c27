"""Whether a DestList entry shows a use: Windows and the cloud make entries too."""

import re

from linktrail.evidence.records import JumpList
from linktrail.formats.dest_list import DestListEntry
from linktrail.timeline.facts.cloud import is_cloud_item

USED, DEFAULT, PINNED_ONLY = "used", "default", "pinned_only"
SYNCED, SUGGESTED = "synced", "suggested"

PRESET_COUNT = 3  # of a default folder that nobody has used

# Windows keeps this list itself, whichever program opened the file.
QUICK_ACCESS = "5f7b5f1e01b83767"
CLOUD_LISTS = {"5a2098e080cf7ac4": SYNCED, "5b60ff9d777810f7": SUGGESTED}
EXPLORER_LISTS = ("f01b4d95cf55d32a", "1b4dd67f29cb1962")

# Explorer's list begins with six folders. On Windows 7 and 8, whose entries have no count, it
# begins with four libraries, and a use adds to their scores.
DEFAULT_FOLDER_NUMBERS = range(1, 7)
DEFAULT_FOLDER = re.compile(
    r"knownfolder:.*|.:\\users\\.+\\(?:desktop|downloads|documents|pictures|music|videos)",
    re.IGNORECASE,
)
_PRESET_SCORES = {1: 4.0, 2: 3.9, 3: 3.8, 4: 3.7}
_LIBRARY = ".library-ms"
_SET_UP_TIME = 300_000_000  # microseconds within which Windows writes them all


def _is_default_place(entry: DestListEntry) -> bool:
    if entry.access_count is None:
        return entry.entry_number in _PRESET_SCORES and entry.path.endswith(_LIBRARY)
    numbered_so = entry.entry_number in DEFAULT_FOLDER_NUMBERS
    return numbered_so and bool(DEFAULT_FOLDER.fullmatch(entry.path))


def _has_preset_weight(entry: DestListEntry) -> bool:
    if entry.access_count is None:
        return round(entry.score or 0, 2) <= _PRESET_SCORES[entry.entry_number]
    return entry.access_count == PRESET_COUNT


def _looks_untouched(entry: DestListEntry) -> bool:
    return _is_default_place(entry) and _has_preset_weight(entry)


def _set_up_time(jump_list: JumpList) -> int | None:
    """Return when Windows wrote the first of the list's default entries."""
    live = (each.entry for each in jump_list.entries if not each.recovered_from)
    times = [entry.last_used for entry in live if _looks_untouched(entry)]
    return min((time.microseconds for time in times if time), default=None)


def _by_own_fields(entry: DestListEntry) -> str | None:
    is_pinned = entry.pin_status >= 0
    if is_pinned and entry.access_count == 0:
        return PINNED_ONLY
    if entry.last_used or entry.access_count:
        return USED
    return PINNED_ONLY if is_pinned else None


class UseEvidence:
    """Classifies the entries of one list. A list without an AppID may be any application's."""

    def __init__(self, jump_list: JumpList, app_id: str | None) -> None:
        self._of_cloud_list = CLOUD_LISTS.get(app_id or "")
        self._may_have_defaults = app_id is None or app_id in EXPLORER_LISTS
        self._set_up = _set_up_time(jump_list) if app_id in EXPLORER_LISTS else None

    def of(self, entry: DestListEntry) -> str | None:
        """Return the entry's `use_evidence`, or None if it has no time, count or pin."""
        if self._of_cloud_list:
            return self._of_cloud_list
        if is_cloud_item(entry.properties):
            return SYNCED
        if self._may_have_defaults and _looks_untouched(entry) and self._dates_from_set_up(entry):
            return DEFAULT
        return _by_own_fields(entry)

    def began_as_default(self, entry: DestListEntry) -> bool:
        """Whether the entry's count includes what Windows preset."""
        has_more = (entry.access_count or 0) > PRESET_COUNT
        return self._may_have_defaults and has_more and _is_default_place(entry)

    def _dates_from_set_up(self, entry: DestListEntry) -> bool:
        if not entry.last_used or self._set_up is None:
            return True
        return entry.last_used.microseconds - self._set_up <= _SET_UP_TIME
