"""The tables of shortcuts and entries that bear a mark."""

from collections.abc import Callable, Iterable

from linktrail.findings import wording
from linktrail.findings.detections.encoded_commands import decoded_commands
from linktrail.findings.findings import Findings
from linktrail.findings.records import Meaning, Record, one_per_action
from linktrail.findings.tables.model import (
    Cell,
    Row,
    Table,
    latest_action,
    target_of,
    when,
    whose,
)

DECODED_COMMAND = "Decoded command"

_Cells = dict[str, Cell]


def _rows(groups: Iterable[list[Record]], facts: Callable[[Record], _Cells]) -> list[Row]:
    def row(records: list[Record]) -> Row:
        own = facts(records[0])
        reason = {"Reason": own.pop("Reason")} if "Reason" in own else {}
        cells = {"Target": target_of(records), **own, "Latest use": latest_action(records)}
        return Row(cells | whose(records) | reason, records)

    return [*map(row, groups)]


def recovered(findings: Findings) -> Table:
    def facts(record: Record) -> _Cells:
        return {
            "From": record.text("recovered_from"),
            "Program": findings.application(record),
            "Reason": wording.recovery(record),
        }

    return Table(
        name="recovered",
        title="Recovered items",
        caution="These lay in deleted files, or outside the live part of their list. Windows "
        "removes old shortcuts and entries by itself, and why these went is not recorded.",
        rows=_rows(one_per_action(findings.having("recovered_from")), facts),
    )


def flagged(findings: Findings) -> Table:
    def facts(record: Record) -> _Cells:
        return {
            "Shortcut": wording.shortcut_name(record),
            "Indicators": record.text("indicator_summary"),
            "Arguments": record.text("shown_arguments"),
            "Reason": wording.as_sentence("; ".join(wording.indicators(record))),
        }

    return Table(
        name="flagged",
        title="Flagged items",
        caution="An indicator is a reason to look. It shows neither intent nor that the shortcut "
        "was run.",
        rows=_rows(findings.flagged, facts),
    )


def damaged(findings: Findings) -> Table:
    groups = one_per_action(findings.having("damage"), "damage")
    return Table(
        name="damaged",
        title="Damaged items",
        caution="Only what could be read of these is reported. Damage does not show tampering.",
        rows=_rows(groups, lambda record: {"Damage": record.text("damage")}),
    )


def _named(record: Record) -> _Cells:
    return {"Shortcut": wording.shortcut_name(record), "Target": target_of([record])}


def decoded(findings: Findings) -> Table:
    return Table(
        name="decoded",
        title="Encoded commands",
        caution="This is the text that the Base64 in the arguments decodes to. It does not prove "
        "that the command was run, or that it does harm: administrators encode commands too. "
        "`linktrail show` has the whole arguments of one that is cut.",
        rows=[
            Row(_named(records[0]) | {DECODED_COMMAND: command} | whose(records), records)
            for records in findings.flagged
            for command in decoded_commands(records[0])
        ],
    )


def _startup_row(records: list[Record]) -> Row:
    first = records[0]
    cells = _named(first) | {
        "Arguments": first.text("shown_arguments"),
        "Created": when(first.times.get(Meaning.SHORTCUT_CREATED)),
        "Modified": when(first.times.get(Meaning.SHORTCUT_MODIFIED)),
        "Status": first.text("target_status"),
        "Marks": ", ".join(wording.marks(first)),
    }
    return Row(cells | whose(records), records)


def startup(findings: Findings) -> Table:
    return Table(
        name="startup",
        title="Startup shortcuts",
        caution="Windows starts these at a logon, unless they are disabled. A shortcut here does "
        "not prove that its target ran, who put it there, or harm: many programs add one. The "
        "times are the shortcut's own. Other ways to start a program were not looked for.",
        rows=[*map(_startup_row, findings.startup)],
    )
