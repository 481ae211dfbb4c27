"""Records as plain data, with codes and identifiers spelled out beside their values."""

import math
from collections.abc import Callable, Mapping
from dataclasses import fields, is_dataclass
from enum import Enum, IntFlag
from typing import Any

from linktrail.cli.progress import Progress
from linktrail.cli.reading import Found
from linktrail.evidence.reading import Evidence
from linktrail.evidence.records import StoredEntry
from linktrail.files.selection import File
from linktrail.formats import extra_blocks
from linktrail.formats.dest_list import DestListEntry
from linktrail.formats.link_header import Header
from linktrail.formats.link_info import DriveType, LinkInfo, Share, Volume
from linktrail.formats.shell_items.item import IdList, Property, ShellItem
from linktrail.formats.times import LocalTime, Time
from linktrail.names.folders import csidl_name, folder_name
from linktrail.names.providers import network_provider
from linktrail.targets import locations
from linktrail.timeline.attributes import file_reference
from linktrail.timeline.contract import NEW_ATTRIBUTES
from linktrail.timeline.values import key_name

_HEXADECIMAL = {
    "signature",
    "class_type",
    "value_type",
    "serial_number",
    "checksum",
    "provider_type",
}
_LEFT_OUT_OF_SUMMARY = ("properties", "linktrail_version", "indicator_summary")
_DRIVE_TYPES = {int(each): each.name.lower() for each in DriveType}
# What a record's own fields leave unsaid.
_DERIVED: dict[type, Callable[[Any], dict[str, object]]] = {
    Header: lambda each: {"window_state": each.window_state, "hot_key": each.hot_key},
    LinkInfo: lambda each: {"local_path": each.local_path, "network_path": each.network_path},
    Volume: lambda each: {"drive": _DRIVE_TYPES.get(each.drive_type)},
    Share: lambda each: {"provider": network_provider(each.provider_type)},
    IdList: lambda each: {"path": (place := locations.location(each)) and place.path},
    ShellItem: lambda each: {
        "shown_as": locations.segment(each),
        "file_reference": file_reference(each),
    },
    Property: lambda each: {"name": key_name(each)},
    DestListEntry: lambda each: {"pinned": each.pin_status >= 0},
    extra_blocks.Tracker: lambda each: {"moved": each.moved},
    extra_blocks.KnownFolder: lambda each: {"name": folder_name(each.identifier)},
    extra_blocks.SpecialFolder: lambda each: {"name": csidl_name(each.identifier)},
    Evidence: lambda each: {"list_bytes": None},
    # Its link is shown among the links.
    StoredEntry: lambda each: {"link": None, "link_offset": each.link and each.link.offset},
}


class _Describer:
    def __init__(self, summaries: dict[int, dict[str, Any]]) -> None:
        self._summaries = summaries

    def record(self, record: Any) -> dict[str, Any]:
        values: dict[str, Any] = {"summary": self._summaries.get(id(record))}
        if isinstance(record, extra_blocks.Block):
            known = type(record) is not extra_blocks.Block
            values["block"] = type(record).__name__ if known else "unknown"
        names = [field.name for field in fields(record)] if is_dataclass(record) else record._fields
        values |= {name: getattr(record, name) for name in names}
        values |= _DERIVED.get(type(record), lambda _: {})(record)
        return {
            name: f"0x{value:x}" if name in _HEXADECIMAL else self.value(value)
            for name, value in values.items()
            if value is not None and value != [] and value != ()
        }

    def value(self, value: Any) -> Any:
        if isinstance(value, IntFlag):
            names = [each.name for each in type(value) if each & value]
            return " ".join([f"0x{value:08x}", *filter(None, names)])
        if isinstance(value, (Time, LocalTime)):
            return str(value)
        if isinstance(value, float) and not math.isfinite(value):  # which JSON cannot hold
            return str(value)
        if isinstance(value, Enum):
            return value.value
        if isinstance(value, bytes):
            return value.hex()
        if is_dataclass(value) or hasattr(value, "_fields"):
            return self.record(value)
        if isinstance(value, (list, tuple)):
            return [*map(self.value, value)]
        return value


def _summary(attributes: Mapping[str, Any]) -> dict[str, Any]:
    shown = (name for name in NEW_ATTRIBUTES if name not in _LEFT_OUT_OF_SUMMARY)
    return {name: attributes[name] for name in shown if name in attributes}


def file_names(file: File) -> dict[str, Any]:
    return {"file": file.display_name, **({"evidence_source": file.source} if file.source else {})}


def describe(found: Found, progress: Progress) -> dict[str, Any]:
    """Return all of a file. Each link and entry begins with what its events say of it."""
    events = found.events(progress)
    summaries = {id(event.record): _summary(event.attributes) for event in events if event.record}
    described = _Describer(summaries).record(found.evidence)
    described.get("jump_list", {}).pop("problems", None)  # they are the file's
    return {**file_names(found.file), "size": found.reader.size, **described}
