"""The narrow columns, which tell a person who used what."""

from collections.abc import Mapping
from typing import Any

from linktrail.files.selection import File
from linktrail.formats.link_info import DriveType
from linktrail.printable import clean
from linktrail.timeline.attributes import Attribute
from linktrail.timeline.meanings import JOURNAL_USE
from linktrail.timeline.uses import QUICK_ACCESS

_DRIVES = {DriveType.REMOVABLE: "removable", DriveType.CDROM: "optical"}
# What Windows may have rewritten after the use, in an entry that has `link_refreshed`.
_AFTER_THE_USE = {
    "target": "(perhaps a later path)",
    "volume": "(perhaps a later volume)",
    "fate": "(of that later path)",
}

_Values = Mapping[str, Any]


def _joined(*parts: object, separator: str = " ") -> str:
    return separator.join([str(part) for part in parts if part])


def _target(values: _Values) -> str:
    """An entry's own `path` is its target's, or else only a key."""
    path = values.get("target_path")
    partial = values.get("partial_path") and "(partial path)"
    return _joined(path, partial, values.get("shown_arguments")) or "(an item whose name is lost)"


def _program(values: _Values) -> str:
    app_id = values.get("application_identifier")
    if app_id == QUICK_ACCESS:
        return ""
    name = values.get("application_name") or (app_id and f"AppID {app_id}")
    return _joined(name and values.get("application_source") == "journal" and "probably", name)


def _volume(values: _Values) -> str:
    drive = _DRIVES.get(values.get("drive_type", DriveType.UNKNOWN))
    return _joined(values.get("volume_label"), values.get("volume_serial"), drive)


def _machine(values: _Values) -> str:
    """Name the machine that held the target, and the one of the evidence if that is another."""
    holder = values.get("remote_host") or values.get("machine_identifier") or values.get("hostname")
    host = values.get("source_host")
    if not host or host.lower() == (holder or "").lower():
        return holder or ""
    return _joined(holder, f"(recorded on {host})")


def _fate(values: _Values) -> str:
    path = values.get("current_path")
    return _joined(values.get("target_status"), path and f"to {path}")


def _place(values: _Values, file: File) -> str:
    """Name the shortcut itself too, where the file that was read is a table or a journal."""
    place, own_path = clean(file.place), values.get("source_path")
    if not own_path or place.replace("/", "\\").endswith(own_path):
        return place
    return f"{place} > {own_path}"


def _doubt_of_folder(values: _Values) -> str:
    if values.get("target_source") == "shortcut_name":
        return "folder unknown"
    return "the folder may have been another" if values["use_kind"] == JOURNAL_USE else ""


def _evidence(values: _Values, file: File) -> str:
    entry, origin = values.get("entry_number"), values.get("recovered_from")
    return _joined(
        _place(values, file),
        entry and f"entry {entry}",
        origin and f"recovered ({origin.replace('_', ' ')})",
        values.get("earlier_use") and "earlier use",
        _doubt_of_folder(values),
        values.get("damage") and "damaged",
        values.get("uncertain_text") and "uncertain text",
        separator=", ",
    )


def narrow_values(values: _Values, file: File) -> dict[str, Attribute]:
    """Return the narrow columns that have something to say of a use with these attributes."""
    columns = {
        "user": values.get("user_profile"),
        "target": _target(values),
        "program": _program(values),
        "volume": _volume(values),
        "machine": _machine(values),
        "fate": _fate(values),
        "evidence": _evidence(values, file),
    }
    if values.get("link_refreshed"):
        for name, caution in _AFTER_THE_USE.items():
            columns[name] = columns[name] and f"{columns[name]} {caution}"
    return {name: text for name, text in columns.items() if text}
