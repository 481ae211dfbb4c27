"""The time zone in which an output shows its times. Inside linktrail, every time is in UTC."""

from dataclasses import dataclass
from datetime import MAXYEAR, MINYEAR, datetime, timedelta, timezone
from functools import cache
from typing import Any

UTC = "UTC"

_EPOCH = datetime(1970, 1, 1, tzinfo=timezone.utc)
_MICROSECOND = timedelta(microseconds=1)


@cache
def _rules(name: str) -> Any:
    import pytz  # plaso's list of zones, which is slow to load

    return pytz.timezone(name)


def microseconds_of(moment: datetime) -> int:
    """Return the microseconds since 1970 of a time that has an offset."""
    return (moment - _EPOCH) // _MICROSECOND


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

    def readings(self, clock: datetime) -> list[int]:
        """Return what a time without an offset can mean here, the earliest first.

        There are two readings in the hour in which summer time begins or ends.
        """
        if self.name == UTC or clock.year in (MINYEAR, MAXYEAR):  # pytz would leave the calendar
            return [microseconds_of(clock.replace(tzinfo=timezone.utc))]
        both = (_rules(self.name).localize(clock, is_dst=summer) for summer in (True, False))
        return sorted({*map(microseconds_of, both)})
