"""Narrowing a report to the rows that were marked on a page, and listing them with their notes."""

from linktrail.cli.progress import Progress
from linktrail.errors import Failure
from linktrail.findings import selection
from linktrail.findings.findings import Findings
from linktrail.findings.records import Record
from linktrail.findings.selection import Match, SavedRow
from linktrail.findings.tables import all_tables
from linktrail.findings.tables.model import Cell, Row, Table, when
from linktrail.printable import counted

_MOST_NAMED = 20


def _misses(found: list[Match], findings: Findings) -> list[str]:
    where = "this evidence and scope" if findings.is_narrowed else "this evidence"
    return [
        f"{'a part of ' * bool(each.records)}row {number} ({each.saved.label}) "
        f"is not in {where}: {each.lack}"
        for number, each in enumerate(found, 1)
        if each.lack
    ]


class _Rows:
    """The rows of the narrowed findings, by their table and each of their records."""

    def __init__(self, findings: Findings) -> None:
        tables = [table for table in all_tables(findings) if table.name != selection.ACTIONS]
        self.titles = {table.name: table.title for table in tables} | selection.PAGE_TABLES
        self._with: dict[tuple[str, Record], list[Row]] = {}
        for table in tables:
            for row in table.rows:
                for record in row.records:
                    self._with.setdefault((table.name, record), []).append(row)

    def marked_by(self, match: Match) -> Row | None:
        """Several rows may rest on one record."""
        name, label = match.saved.table, match.saved.label
        rows = (row for record in match.records for row in self._with.get((name, record), ()))
        return max(rows, key=lambda row: selection.label(row) == label, default=None)


def _listed(match: Match, rows: _Rows) -> Row:
    """A row is named from the evidence, not from the file, which anyone can have edited."""
    name = match.saved.table
    time, records, label = None, match.records, match.records[0].target
    if name == selection.ACTIONS and match.actions:
        action = match.actions[0]
        time, records, label = action.time, action.records, action.record.target
    elif row := rows.marked_by(match):
        records, label = row.cited_records, selection.label(row)
    cells: dict[str, Cell] = {
        "Time": when(time),
        "Row": label,
        "Table": rows.titles.get(name, ""),
        "Note": match.saved.note,
    }
    return Row(cells, records, in_order=True)


def _table(saved: list[SavedRow], findings: Findings, missed: int) -> Table:
    rows = _Rows(findings)
    caution = (
        "A note is the examiner's own text, and is not part of the evidence. The other tables "
        "have only what the records of these rows show."
    )
    if missed:
        caution += f" Not found, in whole or in part: {counted(missed, 'marked row')}."
    listed = [_listed(each, rows) for each in selection.matches(saved, findings) if each.records]
    return Table(name="marks", title="Marked rows and notes", caution=caution, rows=listed)


def narrowed(
    findings: Findings, rows: list[SavedRow], path: str, progress: Progress
) -> tuple[Findings, Table]:
    """Warn of each row that the evidence lacks, and fail if it has none of them."""
    found = selection.matches(rows, findings)
    misses = _misses(found, findings)
    if not any(each.records for each in found):
        raise Failure(
            f"the selection {path} does not fit: none of its rows was found, so give the sources "
            f"and options of the report that it was saved from; {misses[0]}"
        )
    for text in misses[:_MOST_NAMED]:
        progress.warn(path, text)
    if (more := len(misses) - _MOST_NAMED) > 0:
        progress.warn(path, f"not found either: {counted(more, 'more row')}")
    chosen = findings.only(
        (action for each in found for action in each.actions),
        (record for each in found for record in each.records),
    )
    return chosen, _table(rows, chosen, len(misses))
