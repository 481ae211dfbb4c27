"""The tables of the evidence itself: its machines, and its files."""

from linktrail.findings.findings import Findings
from linktrail.findings.origins import EvidenceFile, System
from linktrail.findings.records import Citation, Record, actions_of, grouped
from linktrail.findings.tables.model import Cell, Row, Table, joined, when


def _system_row(system: System, records: list[Record]) -> Row:
    times = [action.time for action in actions_of(records)]
    cells: dict[str, Cell] = {
        "Machine": system.name,
        "Sources": joined(record.file.source for record in records),
        "User": joined(record.user for record in records),
        "Actions": len(times),
        "Records": len(records),
        "First use": when(min(times, default=None)),
        "Latest use": when(max(times, default=None)),
    }
    return Row(cells, records)


def systems(findings: Findings) -> Table:
    return Table(
        name="systems",
        title="Machines in the evidence",
        caution="A machine is named by its registry or its collector's log, and otherwise after "
        "its source.",
        rows=[_system_row(system, records) for system, records in findings.systems.items()],
    )


def _file_row(file: EvidenceFile, records: list[Record]) -> Row:
    cells: dict[str, Cell] = {"File": file.path, "Source": file.source, "Records": len(records)}
    return Row(cells, records=[], other_evidence=Citation(file))


def files(findings: Findings) -> Table:
    by_file = grouped(findings.records, lambda record: record.file)
    return Table(
        name="files",
        title="Files of evidence",
        caution="These gave at least one record of this report. "
        "A file that could not be read whole has no hash.",
        rows=[_file_row(file, records) for file, records in by_file.items()],
    )
