"""Which tables the page shows, under which question, and how their cells fit its width."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from linktrail.findings.findings import Findings
from linktrail.findings.tables import clearing, items, journal, lists, media, movement, sources
from linktrail.findings.tables.model import Table, When

_Make = Callable[[Findings], Table]


class Section(NamedTuple):
    name: str
    short_title: str
    question: str
    tables: list[Table]


_SECTIONS: tuple[tuple[str, str, str, tuple[_Make, ...]], ...] = (
    (
        "drives",
        "Drives",
        "What was on a stick, a share or a phone?",
        (media.items, media.volumes, media.shares, media.devices),
    ),
    ("copied", "Copies", "What was probably copied?", (movement.copies, movement.renamed_copies)),
    ("moved", "Gone", "What is gone, or has moved?", (movement.gone_and_moved, journal.changes)),
    ("logon", "Logon", "What starts at logon?", (items.startup,)),
    ("deceptive", "Flagged", "Which shortcuts look deceptive?", (items.flagged, items.decoded)),
    (
        "removed",
        "Cleared",
        "Was Recent cleared, and what was recovered?",
        (clearing.cleared, items.recovered, lists.gaps),
    ),
    (
        "programs",
        "Programs",
        "Which programs and machines do the records name?",
        (lists.applications, media.machines),
    ),
)


class Column(NamedTuple):
    """`title` and `below` name cells of a row. `width` is a share, or a class of the style."""

    title: str
    below: str
    width: int | str
    is_whole: bool  # whether its text is never cut short


# The cell that stands in the second line of another. The first that a table has is taken.
_BELOW = {
    "Machine": ("Sources",),
    "User": ("Machine",),
    "Serial": ("Label",),
    "Type": ("Letters",),
    "Share": ("Mapped as",),
    "Name": ("Device",),
    "Target": ("Arguments", "Volume", "Now at"),
    "Path": ("Volume",),
    "Looks like": ("On volume",),
    "Shortcut": ("Marks",),
    "Reason": ("Now at", "Sign"),
    "Program": ("AppID",),
    "MAC address": ("Vendor",),
    "Missing": ("Numbers",),
    "Targets": ("Files",),
}
_SHARES = {
    **dict.fromkeys(("Target", "Path", "Looks like", "Reason", "Damage", "Share"), 30),
    **dict.fromkeys(("User", "Type", "Serial", "Status"), 14),
    items.DECODED_COMMAND: 45,
}
_USUAL_SHARE = 20
_WHOLE = (items.DECODED_COMMAND, "Reason")
# The reason says the same in words, and the column Evidence counts the records.
_SAID_ELSEWHERE = {
    "flagged": {"Indicators"},
    "recovered": {"From"},
    "gone": {"Status"},
    "machines": {"Records"},
    "systems": {"Records"},
    "applications": {"Records"},
}


def _width(table: Table, title: str, below: str) -> int | str:
    held = next((row.cells[title] for row in table.rows if row.cells[title] is not None), None)
    if held is None or isinstance(held, When):
        return "times"
    if isinstance(held, int) and not below:
        return "numbers"
    return _SHARES.get(title, _USUAL_SHARE)


def _pairs(titles: list[str]) -> Iterator[tuple[str, str]]:
    below: dict[str, str] = {}
    for main, choices in _BELOW.items():
        taken = {*below, *below.values()}
        free = (each for each in choices if each in titles and each not in taken)
        if main in titles and main not in taken and (choice := next(free, None)):
            below[main] = choice
    return ((title, below.get(title, "")) for title in titles if title not in below.values())


def columns(table: Table) -> list[Column]:
    """A cell that no row fills gets no room."""
    rows, left_out = table.rows, _SAID_ELSEWHERE.get(table.name, set())
    titles = [
        title
        for title in (rows[0].cells if rows else ())
        if title not in left_out and any(row.cells[title] not in (None, "") for row in rows)
    ]
    return [
        Column(title, below, _width(table, title, below), is_whole=title in _WHOLE)
        for title, below in _pairs(titles)
    ]


class Layout:
    """The actions, the trails and the files of evidence are tables of the page's own making."""

    def __init__(self, findings: Findings) -> None:
        def tables(makers: tuple[_Make, ...]) -> list[Table]:
            """In a selection, an empty table would read as if the evidence had no such thing."""
            made = (make(findings) for make in makers)
            return [table for table in made if table.rows or not findings.is_selection]

        self.overview_tables = tables((sources.systems, journal.journals))
        sections = (Section(*each[:3], tables(each[3])) for each in _SECTIONS)
        self.sections = [section for section in sections if section.tables]
        self.method_tables = tables((items.damaged,))
        in_sections = (table for section in self.sections for table in section.tables)
        every = (*self.overview_tables, *in_sections, *self.method_tables)
        self.tables = {table.name: table for table in every}
