"""Rows as lines of JSONL or CSV. No line holds a line break, since every value is escaped."""

import codecs
import datetime
import json
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from linktrail.output.rows import Rows

_EPOCH = datetime.datetime(1970, 1, 1)
_YEAR_1700 = -8520336000_000_000
_json = json.JSONEncoder(ensure_ascii=False, check_circular=False, separators=(",", ":")).encode

Line = tuple[int, bytes]


@lru_cache(maxsize=4096)
def iso_time(timestamp: int, precision: str = "microseconds") -> str:
    moment = _EPOCH + datetime.timedelta(microseconds=timestamp)
    return f"{moment.isoformat('T', precision)}+00:00"


class JsonLines:
    """What Timesketch takes as JSONL."""

    header = b""

    def lines(self, rows: Rows) -> Iterator[Line]:
        rest = _json(rows.values)[1:].encode() + b"\n"
        for timestamp, description in rows.times:
            time = f'"datetime":"{iso_time(timestamp)}","timestamp":{timestamp}'
            yield timestamp, f'{{{time},"timestamp_desc":"{description}",'.encode() + rest


class Csv:
    """What Excel and Timesketch both take."""

    def __init__(self, columns: Sequence[str]) -> None:
        self._columns = columns
        self.header = csv_header(("datetime", "timestamp", "timestamp_desc", *columns))

    def lines(self, rows: Rows) -> Iterator[Line]:
        rest = csv_line([*map(rows.values.get, self._columns)])
        for timestamp, description in rows.times:
            text = iso_time(timestamp)
            if timestamp < _YEAR_1700:  # Timesketch would drop the row without a word
                text, description = iso_time(0), f"{description} (before 1700: {text})"
            yield timestamp, f"{text},{timestamp},{description},".encode() + rest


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


def csv_header(columns: Sequence[str]) -> bytes:
    """Excel knows UTF-8 only by its byte order mark."""
    return codecs.BOM_UTF8 + ",".join(columns).encode() + b"\r\n"


def csv_line(values: Sequence[object]) -> bytes:
    """Text that a spreadsheet would take for a formula gets an apostrophe before it."""
    return ",".join(["" if value is None else _cell(value) for value in values]).encode() + b"\r\n"
