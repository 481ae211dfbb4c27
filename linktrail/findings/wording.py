"""The codes of events in plain words, none of which says more than the code does."""

from collections.abc import Iterable

from linktrail.findings import locations
from linktrail.findings.records import Action, Record, path_of_file
from linktrail.timeline.uses import USED

_INDICATORS = {
    "overlong_string": "a text in it is longer than Windows reads",
    "padded_arguments": "its arguments are padded with blank space",
    "hidden_arguments": "the Properties dialog would not show its arguments",
    "target_mismatch": "its parts name different targets",
    "appended_data": "other data follows its end",
    "encoded_command": "its command is encoded",
    "download_command": "its command is one that fetches from a network",
    "hidden_window": "it asks for a hidden or minimized window",
    "remote_icon": "its icon lies on another machine",
    "document_icon": "it shows a document's icon for a program",
    "bidi_override": "it holds a character that reverses how text is shown",
    "checksum_mismatch": "its checksum fails",
}
_OF_A_LIST = "entry_number", "offset", "application_identifier"
_UNKNOWN_INDICATOR = "it has an indicator that this version does not know"
_RECOVERED_FROM = {
    "deleted_file": "The shortcut or jump list had been deleted",
    "free_space": "It lay in free space of its jump list",
    "slack": "It lay in the unused end of a part of its jump list",
    "orphan_stream": "No entry of its jump list names it",
    "trailing_data": "It lay after the end of its jump list",
    "carved": "It was found in raw bytes",
}
FATES = {
    "present": "The same file is at this path",
    "moved": "The same file is under another path",
    "recycled": "The same file is in the recycle bin",
    "deleted": "Nothing is at this path: the file was deleted, or moved to another volume",
    "replaced": "Another file is at this path, as after many an ordinary save",
    "missing": "Nothing is at this path, and the link cannot show why",
}
_LATER_PATH, _NAME_ONLY, _FOLDER_UNCERTAIN = "later path", "name only", "folder not certain"
_MARKS = {
    "indicator_summary": "flagged",
    "recovered_from": "recovered",
    "damage": "damaged",
    "partial_path": "partial path",
    "uncertain_text": "uncertain text",
    "link_refreshed": _LATER_PATH,
}
_EXPLAINED_MARKS = {
    _LATER_PATH: "Windows rewrote the entry after the action, so the item may then have been at "
    "another path, or on another volume.",
    _NAME_ONLY: "Only the name of the shortcut is left.",
    _FOLDER_UNCERTAIN: "The journal has the time and the name. The path is the one that the "
    "shortcut has now.",
}


def listed(names: list[str], most: int = 3) -> str:
    """Return `a, b and c`, or `a, b, c and 4 more`."""
    shown = names if len(names) <= most else [*names[:most], f"{len(names) - most:,} more"]
    return f"{', '.join(shown[:-1])} and {shown[-1]}" if len(shown) > 1 else "".join(shown)


def as_sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def indicators(record: Record) -> list[str]:
    """Return a clause for each. They are our own words, whatever a timeline holds."""
    codes = filter(None, record.text("indicator_summary").split(", "))
    return [_INDICATORS.get(code, _UNKNOWN_INDICATOR) for code in codes]


def recovery(record: Record) -> str:
    code = record.text("recovered_from")
    return _RECOVERED_FROM.get(code, code)


def status(record: Record) -> str:
    code = record.text("target_status")
    return FATES.get(code, code)


def _is_in_a_list(record: Record) -> bool:
    has_place = any(name in record.values for name in _OF_A_LIST)
    return record.is_entry or (has_place and not record.is_from_journal)


def kind_of_record(record: Record) -> str:
    if record.is_from_journal:
        return "Journal record"
    if record.is_entry:
        return "Jump list entry"
    if _is_in_a_list(record):
        return "Link in a jump list"
    folder = record.text("found_in").replace("_", " ")
    return as_sentence(f"{folder} shortcut".lstrip())


def detail(record: Record) -> str:
    """Return what tells a record from others of the same target."""
    if host := record.text("remote_host"):
        return f"to {host}"
    return record.text("shown_arguments") or record.text("title")


def tally(record: Record) -> str:
    """Return how often the list counted a use, and whether the item is pinned."""
    if record.text("use_evidence") == USED:
        return record.text("usage_summary")
    return "pinned" if "pin_position" in record.values else ""


def marks(record: Record) -> list[str]:
    """Return what a reader must know before relying on a record's values."""
    found = [mark for name, mark in _MARKS.items() if record.values.get(name)]
    if record.has_name_only:
        return [*found, _NAME_ONLY]
    return [*found, _FOLDER_UNCERTAIN] if record.is_from_journal else found


def explained_marks(actions: Iterable[Action]) -> str:
    """Return a sentence for each mark on these actions that does not explain itself."""
    present = {mark for action in actions for mark in marks(action.record)}
    explained = _EXPLAINED_MARKS.items()
    return " ".join(f"{as_sentence(mark)}: {text}" for mark, text in explained if mark in present)


def shortcut_name(record: Record) -> str:
    """Return the name of the shortcut's own file. A record in a jump list has none."""
    return "" if _is_in_a_list(record) else locations.file_name(path_of_file(record))
