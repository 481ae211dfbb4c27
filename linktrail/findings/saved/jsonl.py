"""Timelines in JSONL, as `linktrail timeline` and `psort -o json_line` write them."""

import codecs
import json
import re
from collections.abc import Callable, Iterator, Mapping
from datetime import datetime, timedelta
from types import SimpleNamespace
from typing import Any

from linktrail.findings.case import ATTRIBUTES_READ
from linktrail.findings.origins import Origin
from linktrail.findings.saved.rows import Row, containers_of
from linktrail.timeline.contract import NEW_ATTRIBUTES, STOCK_ATTRIBUTES
from linktrail.timeline.events import DROID, ENTRY, LINK, SHELL_ITEM

_BEGINNING = re.compile(r'\s*\{\s*"')
_OF_EVERY_ROW = {"data_type": str, "timestamp": int, "timestamp_desc": str}
OF_THE_FILE = dict.fromkeys(("evidence_source", "display_name", "sha256_hash", "source_host"), str)
_OF_A_RECORD = {
    name: kind
    for name, kind in (STOCK_ATTRIBUTES | NEW_ATTRIBUTES).items()
    if name in ATTRIBUTES_READ
}
# Most rows are of these, and they say nothing that their link does not.
_OF_NO_USE = re.compile(f'"data_type": ?"(?:{SHELL_ITEM}|{DROID})"')
# The further times of a row of `--per-item`.
_ITEM_TIMES = {
    "last_used": (ENTRY, "Content Modification Time"),
    "target_created": (LINK, "Creation Time"),
    "target_modified": (LINK, "Content Modification Time"),
    "target_accessed": (LINK, "Last Access Time"),
}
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
    for name in types.keys() & values.keys():
        if not isinstance(values[name], types[name]) and values[name] is not None:
            raise ValueError(f"its {name} is not of the type {types[name].__name__}")


def _checked(values: object) -> dict[str, Any]:
    if not isinstance(values, dict) or any(values.get(name) is None for name in _OF_EVERY_ROW):
        raise ValueError(f"it lacks one of {', '.join(_OF_EVERY_ROW)}")
    _check_types(values, _OF_EVERY_ROW | OF_THE_FILE)
    if values["data_type"] in (LINK, ENTRY):
        _check_types(values, _OF_A_RECORD)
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
    return Origin(
        source=values.get("evidence_source") or containers_of(_path_spec(values.get("pathspec"))),
        display_name=values.get("display_name") or "",
        sha256=values.get("sha256_hash") or "",
        host=values.get("source_host") or "",
    )


def _microseconds(text: str) -> int:
    time = datetime.strptime(text[: len("2026-03-02T09:15:00.000000")], "%Y-%m-%dT%H:%M:%S.%f")
    return (time - _EPOCH) // _MICROSECOND


def _rows_of_line(line: str) -> list[Row]:
    values = _checked(json.loads(line))
    origin = origin_of(values)
    rows = [Row(values, origin, values["timestamp"], values["timestamp_desc"])]
    for column in _ITEM_TIMES.keys() & values.keys() if "linktrail_version" in values else ():
        data_type, description = _ITEM_TIMES[column]
        of_type = {**values, "data_type": data_type}
        rows.append(Row(of_type, origin, _microseconds(values[column]), description))
    return rows


def _cause(error: Exception) -> str:
    is_broken = isinstance(error, (json.JSONDecodeError, RecursionError))
    return "it is not whole JSON" if is_broken else str(error)


def read(path: str, head: bytes, warn: Callable[[str], None]) -> Iterator[Row]:
    """Yield the rows. A bad line costs only itself."""
    with open(path, encoding=_encoding(head), errors="backslashreplace") as file:
        for number, line in enumerate(file, 1):
            line = line.strip().lstrip("\ufeff")  # each of several joined files may have the mark
            if not line or (line.endswith("}") and _OF_NO_USE.search(line)):
                continue
            try:
                yield from _rows_of_line(line)
            except (ValueError, TypeError, RecursionError) as error:
                warn(f"line {number} is left out: {_cause(error)}")
