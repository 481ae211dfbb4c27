"""The time zone in which an output shows its times. Inside linktrail, every time is in UTC."""

import re
from dataclasses import dataclass
from datetime import MAXYEAR, MINYEAR, datetime, timedelta, timezone
from functools import cache
from typing import Any

UTC = "UTC"

_EPOCH = datetime(1970, 1, 1, tzinfo=timezone.utc)
_MICROSECOND = timedelta(microseconds=1)
_ISO = re.compile(r"(?P<clock>.{19})(?:\.(?P<fraction>\d+))?(?P<offset>Z|[+-]\d\d:\d\d)")


@cache
def _rules(name: str) -> Any:
    import pytz  # plaso's list of zones, which is slow to load

    return pytz.timezone(name)


def microseconds_of(moment: datetime) -> int:
    """Return the microseconds since 1970 of a time that has an offset."""
    return (moment - _EPOCH) // _MICROSECOND


def _iso_parts(text: str) -> tuple[int, str]:
    """Python 3.10 reads neither a `Z` nor the seven decimals of a FILETIME."""
    parts = _ISO.fullmatch(text)
    if not parts:
        raise ValueError(f"{text!r} is no time with an offset")
    whole = datetime.fromisoformat(parts["clock"] + parts["offset"].replace("Z", "+00:00"))
    return microseconds_of(whole), parts["fraction"] or ""


def read_iso(text: str) -> int:
    """Return the microseconds since 1970 of a time such as `2026-03-02T09:15:00.1234567Z`."""
    whole, fraction = _iso_parts(text)
    return whole + int(fraction[:6].ljust(6, "0"))


@dataclass(frozen=True, slots=True)
class Zone:
    """A zone of the IANA database, such as `Europe/Oslo`."""

    name: str = UTC

    def local(self, microseconds: int) -> datetime:
        """Return a time since 1970. It stays in UTC if the zone would put it in no calendar."""
        moment = _EPOCH + timedelta(microseconds=microseconds)
        try:
            return moment if self.name == UTC else moment.astimezone(_rules(self.name))
        except OverflowError:
            return moment

    def iso(self, microseconds: int, precision: str = "microseconds") -> str:
        """Return a time as `2026-04-09T19:55:00+02:00`."""
        return self.local(microseconds).isoformat("T", precision)

    def converted(self, text: str) -> str:
        """Return a time that `read_iso` reads on this zone's clock, with all its decimals."""
        whole, fraction = _iso_parts(text)
        local = self.iso(whole, "seconds")
        return f"{local[:19]}.{fraction}{local[19:]}" if fraction else local

    def readings(self, clock: datetime) -> list[int]:
        """Return what a time without an offset can mean here, the earliest first.

        There are two readings in the hour in which summer time begins or ends.
        """
        if self.name == UTC or clock.year in (MINYEAR, MAXYEAR):  # pytz would leave the calendar
            return [microseconds_of(clock.replace(tzinfo=timezone.utc))]
        both = (_rules(self.name).localize(clock, is_dst=summer) for summer in (True, False))
        return sorted({*map(microseconds_of, both)})
