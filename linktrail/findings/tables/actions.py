"""The table of actions: who used what, and when."""

from linktrail.findings import locations, wording
from linktrail.findings.findings import Findings
from linktrail.findings.records import Action
from linktrail.findings.tables.model import Cell, Row, Table, When
from linktrail.printable import clean

_MOST_DETAIL_BYTES = 120


def _row(action: Action, findings: Findings) -> Row:
    record, records = action.record, action.records
    detail = clean(wording.detail(record), _MOST_DETAIL_BYTES)
    cells: dict[str, Cell] = {
        "Time": When(action.time),
        "User": record.user,
        "Target": f"{record.target} ({detail})" if detail else record.target,
        "Program": findings.program(record),
        "Volume": "" if record.is_refreshed else locations.volume_name(record),
        "Machine": record.machine,
        "Status": record.text("target_status"),
        "Records": action.record_count,
        "Marks": ", ".join(wording.marks(record)),
    }
    return Row(cells, records, in_order=True)


def actions(findings: Findings) -> Table:
    return Table(
        name="actions",
        title="Actions",
        caution="One row for each action, with the number of records that support it. The first "
        "record that is cited stands for it. Creating or saving a file makes an action too, and "
        "programs open files by themselves. " + wording.explained_marks(findings.actions),
        rows=[_row(action, findings) for action in findings.actions],
    )
