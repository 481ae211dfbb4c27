"""The change journals whose records a case holds, and the period that each covers."""

from collections.abc import Iterable
from datetime import datetime, timedelta, timezone
from typing import NamedTuple

from linktrail.findings.records import Record

_EPOCH, _MICROSECOND = datetime(1970, 1, 1, tzinfo=timezone.utc), timedelta(microseconds=1)


class Journal(NamedTuple):
    machine: str
    source: str
    start: int
    end: int


def _microseconds(text: str) -> int:
    return (datetime.fromisoformat(text.replace("Z", "+00:00")) - _EPOCH) // _MICROSECOND


def journals(records: Iterable[Record]) -> list[Journal]:
    stated = {
        (record.machine, record.file.source, period)
        for record in records
        if (period := record.values.get("journal_period"))
    }
    found = []
    for machine, source, period in stated:
        try:
            start, end = map(_microseconds, period.split("/"))
        except (ValueError, TypeError):  # the timeline was edited
            continue
        found.append(Journal(machine, source, start, end))
    return sorted(found)
