"""The change journals whose records a case holds, and the period that each covers."""

from collections.abc import Iterable
from typing import NamedTuple

from linktrail.findings.records import Record
from linktrail.findings.zones import read_iso


class Journal(NamedTuple):
    machine: str
    source: str
    start: int
    end: int


def journals(records: Iterable[Record]) -> list[Journal]:
    stated = {
        (record.machine, record.file.source, period)
        for record in records
        if (period := record.values.get("journal_period"))
    }
    found = []
    for machine, source, period in stated:
        try:
            start, end = map(read_iso, period.split("/"))
        except ValueError:  # the timeline was edited
            continue
        found.append(Journal(machine, source, start, end))
    return sorted(found)
