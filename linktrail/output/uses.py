"""What an examiner means by use, and the narrow CSV that lists it."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from linktrail.files.selection import File
from linktrail.formats.link_info import DriveType
from linktrail.output import encoding
from linktrail.output.rows import NO_TIME, Rows
from linktrail.printable import clean
from linktrail.timeline.events import Event
from linktrail.timeline.meanings import use_events
from linktrail.timeline.uses import QUICK_ACCESS

_COLUMNS = ("user", "target", "program", "volume", "machine", "fate", "evidence")
_DRIVES = {DriveType.REMOVABLE: "removable", DriveType.CDROM: "optical"}

_Values = Mapping[str, Any]


def only_uses(events: Iterable[Event]) -> Iterator[Event]:
    """Yield an event for each use that these show."""
    return (use for event in events for use in use_events(event))


def _joined(*parts: object, separator: str = " ") -> str:
    return separator.join(str(part) for part in parts if part)


def _target(values: _Values) -> str:
    path = values.get("target_path") or values.get("path")
    partial = values.get("partial_path") and "(partial path)"
    return _joined(path, partial, values.get("shown_arguments"))


def _program(values: _Values) -> str:
    app_id = values.get("application_identifier")
    if app_id == QUICK_ACCESS:
        return ""
    return _joined(values.get("application_name") or (app_id and f"AppID {app_id}"))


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


def _evidence(values: _Values, file: File) -> str:
    entry, origin = values.get("entry_number"), values.get("recovered_from")
    return _joined(
        clean(file.place),
        entry and f"entry {entry}",
        origin and f"recovered ({origin.replace('_', ' ')})",
        values.get("damage") and "damaged",
        values.get("uncertain_text") and "uncertain text",
        separator=", ",
    )


def narrow_rows(events: Iterable[Event], file: File, _sha256: str | None) -> Iterator[Rows]:
    """Yield the uses of a file's events, each with its kind as the description of its time."""
    for event in events:
        if not (uses := use_events(event)):
            continue
        values: _Values = event.attributes
        columns = {
            "user": values.get("user_profile", ""),
            "target": _target(values),
            "program": _program(values),
            "volume": _volume(values),
            "machine": _machine(values),
            "fate": _fate(values),
            "evidence": _evidence(values, file),
        }
        times = [
            (time.microseconds, str(use.attributes["use_kind"]))
            for use in uses
            for _, time in use.times
        ]
        yield Rows(columns, times or [NO_TIME])


class NarrowCsv:
    """For people. Timesketch takes the JSONL."""

    header = encoding.csv_header(("time", "kind_of_use", *_COLUMNS))

    def lines(self, rows: Rows) -> Iterator[encoding.Line]:
        rest = encoding.csv_line([rows.values[name] or None for name in _COLUMNS])
        for timestamp, kind in rows.times:
            if (timestamp, kind) == NO_TIME:
                yield timestamp, b",jump list entry without a time," + rest
            else:
                time = encoding.iso_time(timestamp, "seconds")
                yield timestamp, f"{time},{kind},".encode() + rest
