"""What the top of the page says of the whole report."""

from collections import Counter
from typing import NamedTuple

from linktrail.findings.findings import Findings
from linktrail.findings.headlines import Headline, headlines
from linktrail.findings.locations import file_name
from linktrail.findings.tables.model import Table, When, when
from linktrail.findings.wording import listed
from linktrail.output import method
from linktrail.output.page.layout import Layout, Section
from linktrail.printable import counted

_MOST_NAMED = 2
# Of the tables that answer their section's question: what a row is, and the cell that names it.
_ROWS = {
    "items": ("target", "Target"),
    "copies": ("matching target", "Path"),
    "renamed": ("differently named target", "Path"),
    "gone": ("target", "Target"),
    "changes": ("dated change", ""),
    "startup": ("Startup shortcut", "Shortcut"),
    "flagged": ("flagged item", "Shortcut"),
    "decoded": ("decoded command", ""),
    "cleared": ("sign", "Sign"),
    "recovered": ("recovered item", "Target"),
}


class Count(NamedTuple):
    number: int
    noun: str


class Answer(NamedTuple):
    section: str
    question: str
    text: str


class Overview(NamedTuple):
    subject: str
    heading: list[tuple[str, str]]
    counts: list[Count]
    first_use: When | None
    last_use: When | None
    headlines: list[Headline]
    answers: list[Answer]


def _subject(machines: list[str]) -> str:
    return listed(machines) if len(machines) <= _MOST_NAMED else counted(len(machines), "machine")


def _who_used(findings: Findings) -> Answer:
    by_user = Counter(action.record.user or "no known user" for action in findings.actions)
    parts = [f"{counted(count, 'action')} by {user}" for user, count in by_user.most_common()]
    if len(parts) > _MOST_NAMED:
        parts = [f"{counted(len(findings.actions), 'action')} by {listed([*by_user])}"]
    question = "Who used which file, when, and with which program?"
    return Answer("uses", question, listed(parts) or "No action")


def _found_in(table: Table) -> str:
    """Return `2 flagged items (a.lnk and b.lnk)`, or nothing."""
    if table.name == "applications":
        return listed([*dict.fromkeys(str(row.cells["Program"]) for row in table.rows)])
    if not table.rows or table.name not in _ROWS:
        return "No sign of clearing" * (table.name == "cleared")
    noun, cell = _ROWS[table.name]
    names = dict.fromkeys(file_name(str(row.cells.get(cell, ""))) for row in table.rows)
    examples = listed([*filter(None, names)], _MOST_NAMED)
    return counted(len(table.rows), noun) + f" ({examples})" * bool(examples)


def _answer(section: Section, findings: Findings) -> Answer:
    nothing = "None found"
    if section.name == "moved" and not (findings.is_narrowed or findings.having("target_status")):
        nothing = "Not known: no target was looked for"
    found = "; ".join(filter(None, map(_found_in, section.tables)))
    return Answer(section.name, section.question, found or nothing)


def overview(findings: Findings, run: method.Run, layout: Layout) -> Overview:
    records, times = findings.records, [action.time for action in findings.actions]
    machines = {system.name for system in findings.systems}
    return Overview(
        subject=_subject(sorted(machines)),
        # The script writes the zone, since the reader can change it.
        heading=[each for each in method.heading(run, findings) if each[0] != "Time zone"],
        counts=[
            Count(len(findings.actions), "action"),
            Count(len(records), "record"),
            Count(len({record.user for record in records} - {""}), "user"),
            Count(len(machines), "machine"),
        ],
        first_use=when(min(times, default=None)),
        last_use=when(max(times, default=None)),
        headlines=headlines(findings),
        answers=[_who_used(findings), *(_answer(each, findings) for each in layout.sections)],
    )
