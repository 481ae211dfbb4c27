"""Dates as people type them. One that can be read in two ways is refused, never guessed."""

import calendar
import re
from datetime import datetime, timedelta, timezone
from typing import NamedTuple

from linktrail.findings.zones import Zone, microseconds_of

_MICROSECOND = timedelta(microseconds=1)
_MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july"),
    *("august", "september", "october", "november", "december"),
)
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]*\s+")
# A minus begins a zone only after a clock or a space, since it also joins the parts of a date.
_ZONE = re.compile(
    r"""(?P<before> .*? (?: :[\d.,]+ | [ap]m | \s | (?=[+zug]) ) )
    (?: z | utc | gmt | (?:utc|gmt)? (?P<sign>[+-]) (?P<hours>\d\d?) (?::?(?P<minutes>\d\d))? )""",
    re.VERBOSE,
)
_CLOCK = re.compile(
    r"""(?: (?<=\d)t | ,?\s+(?:at\s+)? ) (?P<hour>\d\d?) (?=:|\s*[ap]\.?m)
    (?::(?P<minute>\d\d) (?::(?P<second>\d\d) (?:[.,](?P<fraction>\d{1,9}))? )? )?
    \s*(?:(?P<half>[ap])\.?m\.?)?$""",
    re.VERBOSE,
)
_COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)")
_ORDINAL = re.compile(r"(?<=\d)(?:st|nd|rd|th)\b|\bof\b")
_ADVICE = "write it as 2026-03-31 or 2026-03-31 17:45"


class Period(NamedTuple):
    """The first and last microsecond since 1970 that a date covers: a day lasts a day."""

    first: int
    last: int


class _Date(NamedTuple):
    year: int
    month: int | None = None
    day: int | None = None


def _month_number(word: str) -> int:
    for number, name in enumerate(_MONTHS, 1):
        if len(word) >= 3 and name.startswith(word):
            return number
    raise ValueError(f"{word!r} is no English month")


def _with_month_name(word: str, numbers: list[str]) -> _Date:
    month = _month_number(word)
    year, *day = sorted(numbers, key=len, reverse=True)
    if len(day) > 1:
        raise ValueError("it has too many numbers")
    return _Date(int(year), month, *map(int, day))


def _with_year_last(one: int, other: int, year: int) -> _Date:
    if one > 12 or one == other:
        return _Date(year, month=other, day=one)
    if other > 12:
        return _Date(year, month=one, day=other)
    raise ValueError(
        f"it is ambiguous, and can mean {year}-{other:02}-{one:02} or {year}-{one:02}-{other:02}"
    )


def _read_date(text: str) -> _Date:
    text = _ORDINAL.sub("", text)
    if compact := _COMPACT.fullmatch(text):
        return _Date(*map(int, compact.groups()))
    words, numbers = re.findall("[a-z]+", text), re.findall(r"\d+", text)
    if len(words) > 1 or not 1 <= len(numbers) <= 3 or re.search(r"[^a-z\d\s.,/-]", text):
        raise ValueError("it is no date")
    if sum(len(number) == 4 for number in numbers) != 1:
        raise ValueError("it is ambiguous without a year of four digits")
    if words:
        return _with_month_name(words[0], numbers)
    if len(numbers[0]) == 4:
        return _Date(*map(int, numbers))
    if len(numbers) == 2:
        return _Date(year=int(numbers[1]), month=int(numbers[0]))
    return _with_year_last(*map(int, numbers))


def _read_zone(text: str) -> tuple[str, timezone | None]:
    """Return the text without its offset from UTC, and the offset if it has one."""
    found = _ZONE.fullmatch(text)
    if not found:
        return text, None
    offset = timedelta(hours=int(found["hours"] or 0), minutes=int(found["minutes"] or 0))
    return found["before"].rstrip(), timezone(-offset if found["sign"] == "-" else offset)


def _hour(clock: re.Match[str]) -> int:
    hour = int(clock["hour"])
    if not clock["half"]:
        return hour
    if not 1 <= hour <= 12:
        raise ValueError("am and pm go with hours from 1 to 12")
    return hour % 12 + (12 if clock["half"] == "p" else 0)


def _moment(day: datetime, clock: re.Match[str]) -> tuple[datetime, timedelta]:
    """Return a time of day, and the length of the last unit that was typed."""
    fraction = (clock["fraction"] or "")[:6]
    start = day.replace(
        hour=_hour(clock),
        minute=int(clock["minute"] or 0),
        second=int(clock["second"] or 0),
        microsecond=int(fraction.ljust(6, "0")),
    )
    if clock["second"]:
        return start, 10 ** (6 - len(fraction)) * _MICROSECOND
    return start, timedelta(minutes=1)


def _length(date: _Date) -> timedelta:
    if date.day:
        return timedelta(days=1)
    first_month, last_month = (date.month, date.month) if date.month else (1, 12)
    months = range(first_month, last_month + 1)
    return timedelta(days=sum(calendar.monthrange(date.year, month)[1] for month in months))


def _in_zone(start: datetime, length: timedelta, zone: Zone) -> Period:
    """A day on which summer time begins or ends is not 24 hours long. In doubt, more is covered."""
    firsts, lasts = zone.readings(start), zone.readings(start + (length - _MICROSECOND))
    shown = (first for first in firsts if zone.local(first).replace(tzinfo=None) >= start)
    return Period(min(shown, default=firsts[0]), lasts[-1])


def _read_period(text: str, zone: Zone) -> Period:
    text, offset = _read_zone(_WEEKDAY.sub("", text.strip().lower()))
    clock = _CLOCK.search(text)
    date = _read_date(text[: clock.start()] if clock else text)
    if 0 in date:
        raise ValueError("no calendar has it")
    if clock and not date.day:
        raise ValueError("a time of day needs a whole date")
    day = datetime(date.year, date.month or 1, date.day or 1)
    start, length = _moment(day, clock) if clock else (day, _length(date))
    if not offset:
        return _in_zone(start, length, zone)
    first = microseconds_of(start.replace(tzinfo=offset))
    return Period(first, first + length // _MICROSECOND - 1)


def read_period(text: str, zone: Zone | None = None) -> Period:
    """Return what a year, month, day or time covers: in `zone`, or UTC, unless it has an offset.

    A ValueError says why it cannot be read.
    """
    try:
        return _read_period(text, zone or Zone())
    except (ValueError, OverflowError) as error:
        raise ValueError(f"{text!r} is refused: {error}; {_ADVICE}") from None
