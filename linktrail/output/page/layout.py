"""Which tables of findings the page shows, and how their cells are paired to fit its width."""

from collections.abc import Callable
from typing import NamedTuple

from linktrail.findings.findings import Findings
from linktrail.findings.tables import items, lists, media, movement, sources
from linktrail.findings.tables.model import Table


class Column(NamedTuple):
    """`main` and `below` name cells of a row. `width` is a share of the table's.

    `counts` is what the main cell is a number of, if that should lead to the row's records.
    """

    title: str
    width: int
    main: str
    below: str = ""
    counts: str = ""


class LaidOut(NamedTuple):
    table: Table
    columns: tuple[Column, ...]


_WHOSE = Column("User and machine", 13, "User", "Machine")
_LAST_USE = Column("Latest use", 10, "Latest use")
_SEEN = (
    Column("First use", 10, "First use"),
    Column("Latest use", 10, "Latest use"),
    _WHOSE,
    Column("Files", 22, "Targets", "Files", counts="target"),
)

_LAYOUTS: dict[str, tuple[Callable[[Findings], Table], tuple[Column, ...]]] = {
    "systems": (
        sources.systems,
        (
            Column("Machine", 22, "Machine", "Sources"),
            Column("Users", 24, "User"),
            Column("Records", 8, "Records"),
            Column("First use", 10, "First use"),
            _LAST_USE,
        ),
    ),
    "volumes": (
        media.volumes,
        (Column("Drive", 16, "Serial", "Label"), Column("Type", 9, "Type", "Letters"), *_SEEN),
    ),
    "shares": (media.shares, (Column("Share", 25, "Share", "Mapped as"), *_SEEN)),
    "devices": (media.devices, (Column("Device", 25, "Name", "Device"), *_SEEN)),
    "flagged": (
        items.flagged,
        (
            Column("Target", 26, "Target", "Arguments"),
            Column("Reason", 31, "Reason", "Indicators"),
            _LAST_USE,
            _WHOSE,
        ),
    ),
    "recovered": (
        items.recovered,
        (
            Column("Target", 31, "Target", "Application"),
            Column("Reason", 26, "Reason"),
            _LAST_USE,
            _WHOSE,
        ),
    ),
    "gone": (
        movement.gone_and_moved,
        (
            Column("Target", 22, "Target", "Volume"),
            Column("Reason", 25, "Reason", "Now at"),
            Column("When", 10, "When"),
            _LAST_USE,
            _WHOSE,
        ),
    ),
    "damaged": (
        items.damaged,
        (Column("Target", 26, "Target"), Column("Reason", 31, "Damage"), _LAST_USE, _WHOSE),
    ),
    "applications": (
        lists.applications,
        (
            Column("Application", 26, "Application", "AppID"),
            Column("Named by", 23, "Named by"),
            Column("Records", 8, "Records"),
            _LAST_USE,
            _WHOSE,
        ),
    ),
    "machines": (
        media.machines,
        (
            Column("Name", 26, "Name"),
            Column("MAC address", 31, "MAC address", "Vendor"),
            Column("Records", 23, "Records"),
        ),
    ),
    "gaps": (
        lists.gaps,
        (
            Column("Application", 26, "Application"),
            Column("Missing", 23, "Missing", "Numbers"),
            Column("Highest", 8, "Highest"),
            Column("Recovered", 10, "Recovered"),
            _WHOSE,
        ),
    ),
    "files": (
        sources.files,
        (
            Column("File", 50, "File"),
            Column("Source", 22, "Source"),
            Column("Records", 8, "Records"),
        ),
    ),
}


def tables(findings: Findings) -> dict[str, LaidOut]:
    """Return the tables by the names that the templates know them by."""
    return {name: LaidOut(make(findings), columns) for name, (make, columns) in _LAYOUTS.items()}
