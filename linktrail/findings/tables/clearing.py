"""The table of Recent folders that may have been cleared."""

from linktrail.findings.detections.clearing import Clearing, Sign
from linktrail.findings.findings import Findings
from linktrail.findings.tables.model import Cell, Row, Table, when, whose

_REASONS = {
    Sign.DELETED_AT_ONCE: "The journal shows that {:,} shortcuts were deleted in this time",
    Sign.MOSTLY_DELETED: "{:,} shortcuts that were written in this time are deleted, which is "
    "more than are left. When they were deleted is not recorded",
    Sign.OLDER_LISTS: "The jump lists show use of {:,} files in this time, and the Recent folder "
    "has no shortcut from it",
}


def _row(clearing: Clearing) -> Row:
    cells: dict[str, Cell] = {
        "Sign": clearing.sign.value,
        "From": when(clearing.start),
        "To": when(clearing.end),
        **whose(clearing.records),
        "Reason": _REASONS[clearing.sign].format(clearing.number),
    }
    return Row(cells, clearing.records, in_order=True)


def cleared(findings: Findings) -> Table:
    return Table(
        name="cleared",
        title="Recent folders that may have been cleared",
        caution="This does not prove that a person cleared the folder, or meant to hide anything. "
        "A cleaning program, a policy, an upgrade of Windows and the removal of a profile leave "
        "the same signs, and so does a run that left the shortcuts out.",
        rows=[*map(_row, findings.clearings)],
        if_empty="no sign, which does not prove that none was",
    )
