"""The findings as plain text, for `pinfo` and for `linktrail report`.

A pinfo without linktrail reflows a report as one paragraph, but gives a very long word a line of
its own. So a rule follows every line of the stored text, which keeps its rows apart even there.
"""

import textwrap
from collections.abc import Iterator

from linktrail.findings.findings import Findings
from linktrail.findings.headlines import Headline, headlines
from linktrail.findings.origins import EvidenceFile
from linktrail.findings.records import Citation, Record
from linktrail.findings.scope import Scope
from linktrail.findings.tables import all_tables
from linktrail.findings.tables.items import DECODED_COMMAND
from linktrail.findings.tables.model import Cell, Row, Table, When
from linktrail.findings.zones import UTC
from linktrail.formats.times import iso_seconds
from linktrail.output import method
from linktrail.printable import clean, counted, escape

HEADING = "linktrail report"

_BREAK = f"\n{'.' * 63}\n"
_MOST_STORED_ROWS = 1000
_MOST_CITED, _MOST_CITED_FOR_ACTION = 3, 12
_MOST_CELL_BYTES = 400
_NOTE = "Note"
_NEVER_CUT = (DECODED_COMMAND, _NOTE)
_WIDEST_COLUMN = 60  # a longer cell is shown whole, but does not widen the other rows
_WIDEST_PROSE = 96


def _heading(title: str, prose: str = "") -> str:
    return "\n".join([f"\n== {title} ==", *textwrap.wrap(prose, _WIDEST_PROSE)])


class _Writer:
    """Numbers the files of evidence in the order in which they are first cited."""

    def __init__(self, scope: Scope, most_rows: int | None) -> None:
        self._scope, self._most_rows = scope, most_rows
        self._numbers: dict[EvidenceFile, int] = {}

    def _time(self, time: int) -> str:
        """Outside UTC each time has its offset, since an hour comes twice when clocks go back."""
        if self._scope.zone.name == UTC:
            return iso_seconds(time)
        return self._scope.zone.iso(time, "seconds").replace("T", " ")

    def _text(self, cell: Cell, column: str = "") -> str:
        if isinstance(cell, When):
            return self._time(cell)
        if cell is None:
            return ""
        text = " ".join(str(cell).splitlines()) if column == _NOTE else str(cell)
        text = escape(text) if column in _NEVER_CUT else clean(text, _MOST_CELL_BYTES)
        return text.replace("|", "\\x7c")

    def _cited(self, records: list[Record], most: int, first: Citation | None = None) -> str:
        citations = [first] if first else []
        more = len(citations) + len(records) - most
        citations += (record.citation for record in records[: most - len(citations)])
        cited = [
            f"[{self._numbers.setdefault(file, len(self._numbers) + 1)}] {place}".rstrip()
            for file, place in dict.fromkeys(citations)
        ]
        return ", ".join(cited) + (f" and {more} more" if more > 0 else "")

    def headlines(self, found: list[Headline]) -> Iterator[str]:
        if found:
            yield _heading("To look at first")
        for each in found:
            cited = self._cited(each.records, _MOST_CITED)
            yield f"- {each.sentence.format(*map(self._text, each.values))} Evidence: {cited}"

    def _cells(self, row: Row, most_cited: int) -> list[str]:
        texts = (self._text(cell, name) for name, cell in row.cells.items())
        cited = self._cited(row.cited_records, most_cited, row.other_evidence)
        return [text or "-" for text in (*texts, cited)]

    def table(self, table: Table) -> Iterator[str]:
        if not table.rows:
            is_of_scope = self._scope.is_limited and table.if_empty == "none"
            yield f"\n== {table.title} == {table.if_empty}" + " within the scope" * is_of_scope
            return
        yield _heading(table.title, table.caution)
        shown = table.rows[: self._most_rows]
        most_cited = _MOST_CITED_FOR_ACTION if table.name == "actions" else _MOST_CITED
        rows = [[*shown[0].cells, "Evidence"], *(self._cells(row, most_cited) for row in shown)]
        widths = [min(max(map(len, column)), _WIDEST_COLUMN) for column in zip(*rows, strict=True)]
        for cells in rows:
            yield " | ".join(map(str.ljust, cells, widths)).rstrip()
        if more := len(table.rows) - len(shown):
            yield f"{more} more rows are not shown; `linktrail report` shows them all."

    def evidence(self) -> Iterator[str]:
        if self._numbers:
            yield _heading("Evidence")
        for file, number in self._numbers.items():
            host = f" ({file.system.host})" if file.system.host else ""
            digest = f" SHA-256 {file.sha256}" if file.sha256 else ""
            yield escape(f"[{number}] {file.source}{host}: {file.path}{digest}")


def _opening(findings: Findings, run: method.Run | None) -> Iterator[str]:
    actions = counted(len(findings.actions), "action")
    yield (
        f"{HEADING} on {actions} and {counted(len(findings.records), 'record')}. "
        f"Times are {findings.scope.zone.name}.\n"
        "A record shows that Windows noted an item, not that a person opened or read it."
    )
    if run:  # a plugin is not told which filter psort was given, so it cannot state a scope
        yield from (f"{label}: {escape(text)}" for label, text in method.heading(run, findings))
    yield from method.limitations(findings)


def _findings(findings: Findings, marked: Table | None, most_rows: int | None) -> Iterator[str]:
    writer = _Writer(findings.scope, most_rows)
    if marked:
        yield from writer.table(marked)
    yield from writer.headlines(headlines(findings))
    for table in all_tables(findings):
        if table.rows or not findings.is_selection:  # "none" would seem to be of the evidence
            yield from writer.table(table)
    yield from writer.evidence()


def _method_lines(run: method.Run, findings: Findings) -> Iterator[str]:
    for title, items in method.account(run, findings).items():
        yield _heading(title)
        yield from (f"- {escape(item)}" for item in items)


def for_storage(findings: Findings) -> str:
    """Return the text that psort stores."""
    return _BREAK.join([*_opening(findings, None), *_findings(findings, None, _MOST_STORED_ROWS)])


def render(findings: Findings, run: method.Run) -> str:
    """Return a text file's content: every row, and how the report was made."""
    body = _findings(findings, run.marked, most_rows=None)
    return "\n".join([*_opening(findings, run), *body, *_method_lines(run, findings), ""])


def without_row_rules(text: str) -> str:
    """Return a stored report for a display that keeps line breaks."""
    return text.replace(_BREAK, "\n")
