"""Times as collectors write them, and as spreadsheets write them again.

A time is taken only if it is still exact to the second and can be read in one way.
"""

import datetime
import re
from collections.abc import Iterable

from linktrail.collectors.rows import BadRow, quoted
from linktrail.files.trees.copy_times import from_file_time
from linktrail.formats.times import FileTime

_DATE = r"(?P<first>\d{1,4})[-/.] ?(?P<second>\d\d?)[-/.] ?(?P<third>\d{1,4})\.?"
_CLOCK = r"(?P<hour>\d\d?):(?P<minute>\d\d):(?P<seconds>\d\d)(?:[.,](?P<fraction>\d+))?"
_ZONE = r"(?:Z|UTC|GMT)?\s?(?:(?P<sign>[-+])(?P<zone_hours>\d\d)(?::?(?P<zone_minutes>\d\d))?)?"
_ZONE_NAME = r"(?:(?<=[-+]\d{4}) [A-Z]{3,4})?"  # as Go writes it, after the offset
_TIME = re.compile(rf"{_DATE}(?:T|,?\s+){_CLOCK}\s?(?P<half>[AP]M)?\s?{_ZONE}{_ZONE_NAME}", re.I)
_MONTH_NAMES = "jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"
_MONTH_NAME = rf"(?P<month>{'|'.join(_MONTH_NAMES)})[a-z]*\.?"
_NAMED_MONTH_DATES = (
    re.compile(rf"(?P<day>\d\d?)[- ]{_MONTH_NAME}[- ](?P<year>\d{{4}})", re.I | re.ASCII),
    re.compile(rf"{_MONTH_NAME} (?P<day>\d\d?),? (?P<year>\d{{4}})", re.I | re.ASCII),
)
_YEAR_LAST = re.compile(r"(\d\d?)[-/](\d\d?)[-/]\d{4}")

_START = datetime.datetime(1601, 1, 1)
_SECOND = datetime.timedelta(seconds=1)
_FRACTION_DIGITS = 7
_MONTHS = 12
_ADVICE = "a spreadsheet may have rewritten it, so use the log as the collector wrote it"


def is_day_first(texts: Iterable[str]) -> bool | None:
    """Whether a log's dates show that they start with the day. None if they do not settle it."""
    pairs = [(int(match[1]), int(match[2])) for match in map(_YEAR_LAST.match, texts) if match]
    day_first = any(first > _MONTHS for first, _ in pairs)
    month_first = any(second > _MONTHS for _, second in pairs)
    return day_first if day_first != month_first else None


def _with_numbered_month(text: str) -> str:
    for pattern in _NAMED_MONTH_DATES:
        if date := pattern.match(text):
            month = _MONTH_NAMES.index(date["month"].lower()) + 1
            return f"{date['year']}-{month}-{date['day']}{text[date.end() :]}"
    return text


def _date(match: re.Match[str], day_first: bool | None) -> tuple[int, int, int]:
    first, second, third = map(int, match.group("first", "second", "third"))
    if len(match["first"]) == 4:
        return first, second, third
    if len(match["third"]) != 4:
        raise BadRow(f"the time {quoted(match[0])} has lost its century: {_ADVICE}")
    has_dots = match[0][match.end("first")] == "."
    if has_dots or first == second:
        day_first = True
    if day_first is None:
        raise BadRow(f"the time {quoted(match[0])} may start with the day or the month: {_ADVICE}")
    return (third, second, first) if day_first else (third, first, second)


def _hour(match: re.Match[str]) -> int:
    hour = int(match["hour"])
    if not match["half"]:
        return hour
    return hour % 12 + (12 if match["half"].upper() == "PM" else 0)


def _seconds_east(match: re.Match[str]) -> int:
    minutes = int(match["zone_hours"] or 0) * 60 + int(match["zone_minutes"] or 0)
    return -60 * minutes if match["sign"] == "-" else 60 * minutes


def read_time(text: str, day_first: bool | None = None) -> FileTime | None:
    """Return the time, which is in UTC unless it names a zone, or None if it is unset."""
    if not text:
        return None
    if not (match := _TIME.fullmatch(_with_numbered_month(text))):
        raise BadRow(f"{quoted(text)} is not a date and time with seconds: {_ADVICE}")
    date = _date(match, day_first)
    try:
        moment = datetime.datetime(*date, _hour(match), int(match["minute"]), int(match["seconds"]))
    except ValueError:
        raise BadRow(f"no calendar has the time {quoted(text)}") from None
    seconds = (moment - _START) // _SECOND - _seconds_east(match)
    fraction = (match["fraction"] or "")[:_FRACTION_DIGITS].ljust(_FRACTION_DIGITS, "0")
    return from_file_time(seconds * 10**_FRACTION_DIGITS + int(fraction))
