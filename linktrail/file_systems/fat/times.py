"""FAT's times, which are local, and exFAT's, which may say their zone."""

import datetime
from typing import NamedTuple

import pytz

from linktrail.files.provenance import FILE_SYSTEM, FileTimes
from linktrail.formats.times import FileTime, fat_time

_UNIX_EPOCH = datetime.datetime(1970, 1, 1)
_SECONDS_FROM_1601 = 11_644_473_600
_TICKS_IN_SECOND, _TICKS_IN_HUNDREDTH = 10_000_000, 100_000
_HAS_OFFSET, _OFFSET_IS_NEGATIVE = 0x80, 0x40
_OFFSET_STEP = 15 * 60


class Stamp(NamedTuple):
    """A time as a directory entry holds it."""

    date: int
    time: int
    hundredths: int = 0
    zone_code: int = 0  # exFAT's

    @property
    def has_zone(self) -> bool:
        return bool(self.zone_code & _HAS_OFFSET)

    def _seconds_ahead_of_utc(self, local_seconds: int, zone: str | None) -> int:
        if self.has_zone:
            steps = self.zone_code % _OFFSET_IS_NEGATIVE - (self.zone_code & _OFFSET_IS_NEGATIVE)
            return steps * _OFFSET_STEP
        local = _UNIX_EPOCH + datetime.timedelta(seconds=local_seconds)
        # Plaso too takes the hour that comes twice in autumn for standard time.
        offset = pytz.timezone(zone or "UTC").localize(local, is_dst=False).utcoffset()
        return int(offset.total_seconds()) if offset else 0

    def in_utc(self, zone: str | None) -> FileTime | None:
        """Return None if it is not set, or no calendar has it."""
        try:
            local_seconds = fat_time(self.time << 16 | self.date).microseconds // 1_000_000
        except ValueError:
            return None
        seconds = local_seconds - self._seconds_ahead_of_utc(local_seconds, zone)
        ticks = (seconds + _SECONDS_FROM_1601) * _TICKS_IN_SECOND
        return FileTime(ticks + self.hundredths * _TICKS_IN_HUNDREDTH)


class Stamps(NamedTuple):
    created: Stamp
    modified: Stamp

    def in_utc(self, zone: str | None) -> FileTimes:
        return FileTimes(FILE_SYSTEM, self.created.in_utc(zone), self.modified.in_utc(zone))
