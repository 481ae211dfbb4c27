"""Timelines in JSONL, as `linktrail timeline` and `psort -o json_line` write them."""

import codecs
import json
import re
from collections.abc import Callable, Iterator, Mapping
from datetime import datetime, timedelta
from types import SimpleNamespace
from typing import Any

from linktrail.findings import older_rows
from linktrail.findings.meanings import OF_ROWS
from linktrail.findings.origins import Origin, of_row
from linktrail.findings.records import Meaning
from linktrail.findings.saved.rows import Row, containers_of
from linktrail.findings.zones import read_iso
from linktrail.timeline.contract import NEW_ATTRIBUTES, STOCK_ATTRIBUTES
from linktrail.timeline.events import DROID, ENTRY, LINK, SHELL_ITEM
from linktrail.timeline.uses import USED

_BEGINNING = re.compile(r'\s*\{\s*"')
_OF_EVERY_ROW = {"data_type": str, "timestamp": int, "timestamp_desc": str}
OF_THE_FILE = dict.fromkeys(
    (
        *("evidence_source", "display_name", "sha256_hash"),
        *("source_host", "user_profile", "source_path", "linktrail_version"),
    ),
    str,
)
_OF_AN_EVENT = STOCK_ATTRIBUTES | NEW_ATTRIBUTES
# Most rows are of these, and they say nothing that their link does not.
_OF_NO_USE = re.compile(f'"data_type": ?"(?:{SHELL_ITEM}|{DROID})"')
# The further times of a row of `--per-item`.
_ITEM_TIMES = {
    "last_used": (ENTRY, "Content Modification Time"),
    "target_created": (LINK, "Creation Time"),
    "target_modified": (LINK, "Content Modification Time"),
    "target_accessed": (LINK, "Last Access Time"),
}
_FILE_TIMES = {"file_created": Meaning.FIRST_USE, "file_modified": Meaning.LATEST_USE}
_DESCRIPTIONS = {meaning: text for (kind, text), meaning in OF_ROWS.items() if kind == LINK}
_EPOCH, _MICROSECOND = datetime(1970, 1, 1), timedelta(microseconds=1)
_EARLIEST, _LATEST = ((time - _EPOCH) // _MICROSECOND for time in (datetime.min, datetime.max))


def _encoding(head: bytes) -> str:
    """Windows PowerShell turns what is redirected to a file into UTF-16."""
    is_wide = head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return "utf-16" if is_wide else "utf-8-sig"


def begins_so(head: bytes) -> bool:
    text = head.decode(_encoding(head), "replace")
    return bool(_BEGINNING.match(text)) and '"timestamp_desc"' in text


def _check_types(values: Mapping[str, Any], types: Mapping[str, type]) -> None:
    """A tool such as jq may write 1.0 as 1."""
    for name in types.keys() & values.keys():
        kind = (int, float) if types[name] is float else types[name]
        if not isinstance(values[name], kind) and values[name] is not None:
            raise ValueError(f"its {name} is not of the type {types[name].__name__}")


def _checked(values: object) -> dict[str, Any]:
    if not isinstance(values, dict) or any(values.get(name) is None for name in _OF_EVERY_ROW):
        raise ValueError(f"it lacks one of {', '.join(_OF_EVERY_ROW)}")
    _check_types(values, _OF_EVERY_ROW | OF_THE_FILE)
    if values["data_type"] in (LINK, ENTRY) or "linktrail_version" in values:
        _check_types(values, _OF_AN_EVENT)
        if not _EARLIEST <= values["timestamp"] <= _LATEST:
            raise ValueError("its timestamp is in no calendar")
    return values


def _path_spec(fields: object) -> SimpleNamespace | None:
    """Return one that psort wrote, in the shape of dfvfs's own."""
    if not isinstance(fields, dict):
        return None
    return SimpleNamespace(
        type_indicator=fields.get("type_indicator"),
        location=str(fields.get("location") or ""),
        store_index=int(fields.get("store_index") or 0),
        parent=_path_spec(fields.get("parent")),
    )


def origin_of(values: Mapping[str, Any]) -> Origin:
    return of_row(
        values,
        source=values.get("evidence_source") or containers_of(_path_spec(values.get("pathspec"))),
        display_name=values.get("display_name") or "",
        sha256=values.get("sha256_hash") or "",
    )


def _times_of_recent_shortcut(item: Mapping[str, Any]) -> list[tuple[int, str]]:
    """A row of `--per-item` has its file's creation time only if the times are original."""
    if "file_created" not in item or item["data_type"] != LINK or item.get("use_evidence") != USED:
        return []
    own = {meaning: read_iso(item[name]) for name, meaning in _FILE_TIMES.items() if name in item}
    target_created = read_iso(item["target_created"]) if "target_created" in item else None
    times = older_rows.shortcut_times(own, target_created)
    return [(time, _DESCRIPTIONS[meaning]) for meaning, time in times.items()]


def _rows_of_line(line: str) -> list[Row]:
    values = _checked(json.loads(line))
    origin = origin_of(values)
    rows = [Row(values, origin, values["timestamp"], values["timestamp_desc"])]
    for column in _ITEM_TIMES.keys() & values.keys() if "linktrail_version" in values else ():
        data_type, description = _ITEM_TIMES[column]
        of_type = {**values, "data_type": data_type}
        rows.append(Row(of_type, origin, read_iso(values[column]), description))
    return rows + [Row(values, origin, *time) for time in _times_of_recent_shortcut(values)]


def _cause(error: Exception) -> str:
    is_broken = isinstance(error, (json.JSONDecodeError, RecursionError))
    return "it is not whole JSON" if is_broken else str(error)


def read(
    path: str, head: bytes, warn: Callable[[str], None], every_type: bool = False
) -> Iterator[Row]:
    """Yield the rows, with `every_type` also of shell items and object IDs.

    A bad line costs only itself.
    """
    with open(path, encoding=_encoding(head), errors="backslashreplace") as file:
        for number, line in enumerate(file, 1):
            line = line.strip().lstrip("\ufeff")  # each of several joined files may have the mark
            is_unwanted = not every_type and line.endswith("}") and _OF_NO_USE.search(line)
            if not line or is_unwanted:
                continue
            try:
                yield from _rows_of_line(line)
            except (ValueError, TypeError, RecursionError) as error:
                warn(f"line {number} is left out: {_cause(error)}")
