"""The tables of jump lists: whose they are, and what their numbering lacks."""

from collections.abc import Iterable, Iterator

from linktrail.findings.findings import Findings
from linktrail.findings.origins import EvidenceFile, System
from linktrail.findings.records import Citation, Record, actions_of, grouped, lay_outside_its_list
from linktrail.findings.tables.model import Cell, Row, Table, all_values, latest_action, whose

_NAMED_BY = {
    **dict.fromkeys(("table", "list", "run"), "hash"),
    "user": "your AppID file",
    "inferred": "inference",
    "journal": "the journal's timing",
}


def _owner(record: Record) -> tuple[System, str, str] | None:
    identifier = record.text("application_identifier")
    return (record.file.system, record.user, identifier) if identifier else None


def _application(records: list[Record], findings: Findings) -> Row:
    first = next((each for each in records if not each.is_from_journal), records[0])
    identifier = first.text("application_identifier")
    cells: dict[str, Cell] = {
        "User": first.user,
        "Program": all_values(records, "application_name") or "unknown",
        "AppID": identifier,
        "Named by": _NAMED_BY.get(first.text("application_source"), ""),
        "Actions": len(actions_of(records)),
        "Records": len(records),
        "Latest use": latest_action(records),
        "Machine": first.machine,
    }
    if identifier not in findings.programs:
        return Row(cells, records)
    match, file = findings.programs[identifier]
    cells["Program"] = findings.application(first)
    if findings.is_narrowed:  # the path may be from a record that the report leaves out
        return Row(cells | {"Named by": "hash of a path in the evidence"}, records)
    cells["Named by"] = f"hash of {match.hashed_text}"
    return Row(cells, records, other_evidence=Citation(file))


def applications(findings: Findings) -> Table:
    groups = sorted(grouped(findings.records, _owner).items())
    return Table(
        name="applications",
        title="Programs by user",
        caution="The user is the profile folder that holds the list, which does not show who was "
        "at the keyboard. An action counts once, for the record that stands for it: for Quick "
        "Access only if no program's list and no shortcut has it.",
        rows=[_application(group, findings) for _, group in groups],
    )


def _absent_numbers(present: Iterable[int], highest: int) -> Iterator[range]:
    previous = 0
    for number in (*sorted(n for n in present if 0 < n <= highest), highest + 1):
        if number > previous + 1:
            yield range(previous + 1, number)
        previous = number


def _span(numbers: range) -> str:
    return f"{numbers[0]}-{numbers[-1]}" if numbers[0] != numbers[-1] else str(numbers[0])


def _gaps_of_list(entries: list[Record], findings: Findings) -> Iterator[Row]:
    def numbers(recovered: bool) -> set[int]:
        chosen = (each for each in entries if lay_outside_its_list(each.values) == recovered)
        return {each.values.get("entry_number", 0) for each in chosen}

    live, highest = numbers(recovered=False), entries[0].values["highest_entry_number"]
    if absent := [*_absent_numbers(live, highest)]:
        cells = {
            "Program": findings.application(entries[0]),
            "Highest": highest,
            "Missing": sum(each.stop - each.start for each in absent),
            "Numbers": ", ".join(map(_span, absent)),
            "Recovered": len(numbers(recovered=True) - live),
            **whose(entries),
        }
        yield Row(cells, records=[], other_evidence=Citation(entries[0].file))


def _numbered_list(record: Record) -> EvidenceFile | None:
    """Carved entries of many lists share one file."""
    is_numbered = "highest_entry_number" in record.values
    return record.file if is_numbered and record.text("recovered_from") != "carved" else None


def gaps(findings: Findings) -> Table:
    lists = grouped(findings.records if findings.has_whole_lists else (), _numbered_list).values()
    return Table(
        name="gaps",
        title="Entries missing from a list's numbering",
        caution="Windows drops old entries by itself, so a gap does not show that a person "
        "removed any. A filter on the events makes gaps too.",
        rows=[row for entries in lists for row in _gaps_of_list(entries, findings)],
        if_empty="none" if findings.has_whole_lists else "not shown for a part of the entries",
    )
