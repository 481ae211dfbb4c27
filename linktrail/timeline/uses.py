"""Whether a DestList entry shows a use: Windows and the cloud make entries too."""

import re
from collections.abc import Iterator

from linktrail.evidence.records import JumpList, StoredEntry
from linktrail.formats.dest_list import DestListEntry
from linktrail.formats.droid import NULL_GUID
from linktrail.targets.candidates import is_key
from linktrail.targets.paths import is_in_file_system
from linktrail.timeline.facts.cloud import is_cloud_item

USED, DEFAULT, PINNED_ONLY = "used", "default", "pinned_only"
SYNCED, SUGGESTED, AUTOMATIC = "synced", "suggested", "automatic"

PRESET_COUNT = 3  # of a default folder that nobody has used

# Windows keeps this list itself, whichever program opened the file.
QUICK_ACCESS = "5f7b5f1e01b83767"
CLOUD_LISTS = {"5a2098e080cf7ac4": SYNCED, "5b60ff9d777810f7": SUGGESTED}
EXPLORER_LISTS = ("f01b4d95cf55d32a", "1b4dd67f29cb1962")

# Windows opens Game Bar's addresses whenever a game starts. In the name of a Recent shortcut, a
# dash stands for the colon and for each slash.
_GAME_BAR_LIST = "dd7c3b1adb1c168b"
_GAME_BAR_ADDRESS = re.compile(r"ms-(?:gamingoverlay|gamebar(?:services)?)(?::|--|-$)", re.I)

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


def shortcut_evidence(target: object) -> str:
    """Return the `use_evidence` of a Recent shortcut, by its target's path or its own name."""
    return AUTOMATIC if isinstance(target, str) and _GAME_BAR_ADDRESS.match(target) else USED


def _item_identities(entry: DestListEntry) -> Iterator[str]:
    """Yield what tells the entry's item. The object ID beside a key is its program's."""
    if entry.path and not entry.path_partial:
        yield entry.path.lower()
    if entry.droid.file != NULL_GUID and not is_key(entry):
        yield entry.droid.file


def earlier_copies(jump_list: JumpList) -> set[StoredEntry]:
    """Return the recovered entries for whose item the list has a later one."""
    recovered = [each for each in jump_list.entries if each.recovered_from]
    if not recovered or jump_list.kind == "carved":  # carved entries are of many lists
        return set()
    latest: dict[object, int] = {}
    for entry in (each.entry for each in jump_list.entries):
        for identity in (entry.entry_number, *_item_identities(entry)):
            latest[identity] = max(latest.get(identity, 0), entry.last_used or 0)

    def is_earlier(entry: DestListEntry) -> bool:
        last = max((latest[identity] for identity in _item_identities(entry)), default=0)
        if entry.path_partial or not entry.path:
            last = max(last, latest[entry.entry_number])
        return bool(entry.last_used and entry.last_used < last)

    return {each for each in recovered if is_earlier(each.entry)}


class UseEvidence:
    """Classifies the entries of one list. A list without an AppID may be any application's."""

    def __init__(self, jump_list: JumpList, app_id: str | None) -> None:
        self._of_cloud_list = CLOUD_LISTS.get(app_id or "")
        self._is_game_bars = app_id == _GAME_BAR_LIST
        self._may_have_defaults = app_id is None or app_id in EXPLORER_LISTS
        self._set_up = _set_up_time(jump_list) if app_id in EXPLORER_LISTS else None

    def of(self, entry: DestListEntry) -> str | None:
        """Return the entry's `use_evidence`, or None if it has no time, count or pin."""
        if self._of_cloud_list:
            return self._of_cloud_list
        if is_cloud_item(entry.properties):
            return SYNCED
        if self._is_automatic(entry.path):
            return AUTOMATIC
        if self._may_have_defaults and _looks_untouched(entry) and self._dates_from_set_up(entry):
            return DEFAULT
        return _by_own_fields(entry)

    def began_as_default(self, entry: DestListEntry) -> bool:
        """Whether the entry's count includes what Windows preset."""
        has_more = (entry.access_count or 0) > PRESET_COUNT
        return self._may_have_defaults and has_more and _is_default_place(entry)

    def _is_automatic(self, path: str) -> bool:
        if self._is_game_bars:
            return not is_in_file_system(path)
        return bool(_GAME_BAR_ADDRESS.match(path))

    def _dates_from_set_up(self, entry: DestListEntry) -> bool:
        if not entry.last_used or self._set_up is None:
            return True
        return entry.last_used.microseconds - self._set_up <= _SET_UP_TIME
