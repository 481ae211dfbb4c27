"""What a headline is made of."""

from typing import NamedTuple

from linktrail.findings.records import Record
from linktrail.findings.tables.model import When

# The parts of a report that are no single table.
DRIVES, HISTORY, USES = "drives", "history", "uses"


class Headline(NamedTuple):
    """Text from evidence is never part of `sentence`: it fills the `{}` there."""

    topic: str
    sentence: str
    values: tuple[str | When, ...]
    records: list[Record]
    see: str  # the part of a report that has more, or the name of a table


def others(count: int, one: str, many: str) -> str:
    """Return a sentence on what is left over beside the example."""
    rest = count - 1
    return f" {rest:,} more {one if rest == 1 else many}." if rest else ""
