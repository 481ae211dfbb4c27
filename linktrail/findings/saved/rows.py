"""The rows of a timeline, whichever way it is stored."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from linktrail.findings.origins import Origin, of_row

_VOLUME_SYSTEMS = ("TSK_PARTITION", "GPT", "APM", "LVM")
_ARCHIVES = ("ZIP", "TAR")
_FILE_SYSTEMS = ("NTFS", "FAT", "TSK", "EXT", "HFS", "APFS", "XFS")


class Row(NamedTuple):
    """The arguments of `Case.add`."""

    values: Mapping[str, Any]
    origin: Origin
    timestamp: int
    description: str


def containers_of(path_spec: Any) -> str:
    """Return what holds a file, as the command's `evidence_source` would name it."""
    parent = getattr(path_spec, "parent", None)
    if not parent:
        return ""
    outer, kind = containers_of(parent), parent.type_indicator
    location = getattr(parent, "location", None) or ""
    if kind == "OS":
        return location
    if kind in _VOLUME_SYSTEMS and location:
        return f"{outer} {location.strip('/')}"
    if kind == "VSHADOW" and getattr(parent, "store_index", None) is not None:
        return f"{outer} vss{parent.store_index + 1}"
    return f"{outer} > {location.lstrip('/')}" if kind in (*_ARCHIVES, *_FILE_SYSTEMS) else outer


def plaso_origin(display_name: str | None, event_data: Any, stream: Any) -> Origin:
    """Return the origin of one of plaso's events, given its event data stream."""
    return of_row(
        vars(event_data),
        source=containers_of(getattr(stream, "path_spec", None)),
        display_name=display_name or "",
        sha256=getattr(stream, "sha256_hash", None) or "",
    )
