"""The columns of the CSV timelines. A column keeps its place for good: new ones go at the end."""

from collections.abc import Iterable, Sequence
from difflib import get_close_matches

from linktrail.errors import Failure
from linktrail.timeline.contract import LATER_ATTRIBUTES, LATEST_ATTRIBUTES

# Spelled out, so that no change to the order of the contract can move one.
_FIRST_FORMAT = """
    target_path target_source partial_path other_targets target_size shown_arguments title
    application_name application_identifier application_source category found_in entry_number
    highest_entry_number dest_list_version access_count score mru_position pin_position
    usage_summary volume_serial mapped_drive device_identifier remote_host file_reference
    machine_identifier left_birth_volume mac_address mac_vendor owner_sid origin_url
    installer_product window_state hot_key properties item_path indicators indicator_summary
    appended_size appended_sha256 damage recovered_from source_offset linktrail_version

    volume_label local_path network_path relative_path link_target env_var_location
    command_line_arguments working_directory icon_location description path hostname drive_type
    drive_serial_number file_size file_attribute_flags pin_status offset droid_file_identifier
    droid_volume_identifier birth_droid_file_identifier birth_droid_volume_identifier name
    long_name localized_name shell_item_path origin uuid

    data_type parser tag display_name evidence_source sha256_hash
"""
_FIXED = tuple(_FIRST_FORMAT.split())
_FOR_TIMESKETCH = ("datetime", "timestamp", "timestamp_desc", "message")
_FILE_TIMES = ("file_created", "file_modified")
_MOST_SUGGESTED = 5

RECORD_TIMES = ("last_used", "target_created", "target_modified", "target_accessed")
ITEM_TIMES = (*RECORD_TIMES, *_FILE_TIMES)
SUPPORTING_RECORDS = "supporting_records"

EVENT_COLUMNS = (*_FOR_TIMESKETCH, *_FIXED, *LATER_ATTRIBUTES, *LATEST_ATTRIBUTES)
ITEM_COLUMNS = (
    *(*_FOR_TIMESKETCH, *RECORD_TIMES, *_FIXED, *LATER_ATTRIBUTES, *_FILE_TIMES),
    *LATEST_ATTRIBUTES,
)
USE_COLUMNS = (
    *("time", "kind_of_use", "user", "target", "program"),
    *("volume", "machine", "fate", "evidence"),
)
ACTION_COLUMNS = (*USE_COLUMNS, SUPPORTING_RECORDS)

_OPTIONS_THAT_ADD = {"--uses": USE_COLUMNS, "--distinct": ACTION_COLUMNS, "--per-item": ITEM_TIMES}


def _unknown(name: str, available: Sequence[str]) -> str:
    """Say which columns are spelled alike or hold the name, and which option would add it."""
    alike = get_close_matches(name, available, _MOST_SUGGESTED)
    longer = sorted((column for column in available if name in column), key=len)
    nearest = [*dict.fromkeys(alike[:2] + longer + alike)][:_MOST_SUGGESTED]
    nearest = nearest or get_close_matches(name, available, _MOST_SUGGESTED, cutoff=0)
    option = next((option for option, added in _OPTIONS_THAT_ADD.items() if name in added), None)
    without = f" without {option}" if option else ""
    return f"there is no column {name!r}{without}; the nearest are {', '.join(nearest)}"


def picked(lists: Iterable[str], available: Sequence[str]) -> list[str]:
    """Return the columns that are named between commas, in any letter case and each once."""
    typed = (name.strip().lower() for names in lists for name in names.split(","))
    names = [*dict.fromkeys(filter(None, typed))]
    if not names:
        raise Failure("--columns names no column")
    if unknown := [_unknown(name, available) for name in names if name not in available]:
        raise Failure(f"--columns: {'. And '.join(unknown)}")
    return names
