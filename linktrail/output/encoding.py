"""Rows as lines of JSONL or CSV. No line holds a line break, since every value is escaped."""

import codecs
import json
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby

from linktrail.findings.zones import Zone
from linktrail.output.rows import NO_TIME, Rows
from linktrail.timeline.attributes import Attribute

_YEAR_1700 = -8520336000_000_000
_UNDATED = Zone().iso(0)

Line = tuple[int, bytes]
compact_json = json.JSONEncoder(
    ensure_ascii=False, check_circular=False, separators=(",", ":")
).encode


@lru_cache(maxsize=4096)
def _iso_time(timestamp: int, zone_name: str) -> str:
    return Zone(zone_name).iso(timestamp) if timestamp else _UNDATED


class JsonLines:
    """What Timesketch takes as JSONL."""

    header = b""

    def __init__(self, zone: Zone) -> None:
        self._zone_name = zone.name

    def written(self, values: dict[str, Attribute]) -> dict[str, Attribute]:
        """Return the values that a line shows."""
        return values

    def lines(self, rows: Rows) -> Iterator[Line]:
        rest = compact_json(rows.values)[1:].encode() + b"\n"
        for timestamp, description in rows.times:
            time = f'"datetime":"{_iso_time(timestamp, self._zone_name)}","timestamp":{timestamp}'
            yield timestamp, f'{{{time},"timestamp_desc":"{description}",'.encode() + rest


class Csv:
    """What Excel and Timesketch both take, if it has Timesketch's columns."""

    def __init__(self, columns: Sequence[str], zone: Zone) -> None:
        self.header = csv_header(columns)
        self._columns, self._zone = columns, zone
        of_the_time = {
            "datetime": self._datetime,
            "timestamp": self._timestamp,
            "timestamp_desc": self._description,
            "time": self._time,
            "kind_of_use": self._kind_of_use,
        }
        # Neighbours that no time changes are encoded together, and once for all times.
        self._runs = [(cell, [*names]) for cell, names in groupby(columns, of_the_time.get)]

    def _datetime(self, time: tuple[int, str], _: Rows) -> str:
        """Timesketch would drop a row from before 1700 without a word."""
        return _iso_time(time[0], self._zone.name) if time[0] >= _YEAR_1700 else _UNDATED

    def _timestamp(self, time: tuple[int, str], _: Rows) -> str:
        return str(time[0])

    def _description(self, time: tuple[int, str], _: Rows) -> str:
        timestamp, description = time
        if timestamp >= _YEAR_1700:
            return description
        return f"{description} (before 1700: {self._zone.iso(timestamp)})"

    def _time(self, time: tuple[int, str], _: Rows) -> str:
        return "" if time == NO_TIME else self._zone.iso(time[0], "seconds")

    def _kind_of_use(self, time: tuple[int, str], rows: Rows) -> str:
        kind = str(rows.values["use_kind"])
        return f"{kind} without a time" if time == NO_TIME else kind

    def written(self, values: dict[str, Attribute]) -> dict[str, Attribute]:
        """Return the values that a line shows."""
        return {name: values[name] for name in (*self._columns, "use_kind") if name in values}

    def lines(self, rows: Rows) -> Iterator[Line]:
        value_of = rows.values.get
        parts = [cell or _cells([*map(value_of, names)]) for cell, names in self._runs]
        for time in rows.times:
            cells = [part if isinstance(part, str) else part(time, rows) for part in parts]
            yield time[0], (",".join(cells) or '""').encode() + b"\r\n"


# Where Excel's separator is the semicolon, a cell also begins after one inside a value.
_FORMULA = re.compile(r'(?:^|(?<=;))(?=[\s"]*[=+\-@\uff1d\uff0b\uff0d\uff20])')


def _cell(value: object) -> str:
    if isinstance(value, list):
        value = ",".join(value) if all(map(str.isidentifier, value)) else " | ".join(value)
    if not isinstance(value, str):
        return str(value)
    if ";" in value or not value[:1].isalnum():  # or else no formula can begin in it
        value = _FORMULA.sub("'", value)
    return '"' + value.replace('"', '""') + '"'


def _cells(values: Sequence[object]) -> str:
    return ",".join(["" if value is None else _cell(value) for value in values])


def csv_header(columns: Sequence[str]) -> bytes:
    """Excel knows UTF-8 only by its byte order mark."""
    return codecs.BOM_UTF8 + ",".join(columns).encode() + b"\r\n"


def csv_line(values: Sequence[object]) -> bytes:
    """Text that a spreadsheet would take for a formula gets an apostrophe before it."""
    return _cells(values).encode() + b"\r\n"
