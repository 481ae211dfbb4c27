"""What a table of findings is made of."""

from collections.abc import Iterable
from typing import NamedTuple

from linktrail.findings.records import (
    Citation,
    Record,
    dating_first,
    distinct,
    distinct_values,
    first_use,
    last_use,
)


class When(int):
    """A time in microseconds since 1970, which each report writes in its own way."""

    __slots__ = ()


Cell = str | int | When | None


class Row(NamedTuple):
    """Cells by their column, and the records that they rest on."""

    cells: dict[str, Cell]
    records: list[Record]
    other_evidence: Citation | None = None
    stands_out: str = ""  # why it does
    in_order: bool = False  # whether the records are to be cited as they stand

    @property
    def cited_records(self) -> list[Record]:
        return self.records if self.in_order else dating_first(self.records)

    @property
    def evidence(self) -> list[Citation]:
        cited = [record.citation for record in self.cited_records]
        return [*dict.fromkeys(filter(None, (self.other_evidence, *cited)))]


class Table(NamedTuple):
    """`name` is what a page and a selection know it by. `caution` says what it does not show."""

    name: str
    title: str
    caution: str
    rows: list[Row]
    if_empty: str = "none"


def when(time: int | None) -> When | None:
    return None if time is None else When(time)


def first_seen(records: Iterable[Record]) -> When | None:
    return when(first_use(records))


def last_seen(records: Iterable[Record]) -> When | None:
    return when(last_use(records))


def latest_action(records: Iterable[Record]) -> When | None:
    """Return the time of the latest action that the records support, at whichever path."""
    return when(max((action.time for each in records for action in each.actions), default=None))


def joined(texts: Iterable[str]) -> str:
    return ", ".join(distinct(texts))


def all_values(records: Iterable[Record], name: str) -> str:
    return ", ".join(distinct_values(records, name))


def target_of(records: list[Record]) -> str:
    """Return the target that the records share, with what limits it."""
    first = records[0]
    if "partial_path" in first.values:
        return f"{first.target} (partial)"
    if first.has_name_only:
        return f"{first.target} (name only)"
    return first.target + " (later path)" * all(record.is_refreshed for record in records)


def whose(records: list[Record]) -> dict[str, Cell]:
    """Return the cells that say in whose profiles, and on which machines, records lay."""
    return {
        "User": joined(record.user for record in records),
        "Machine": joined(record.machine for record in records),
    }
