"""The tables of change journals, and of the moves and deletions whose time is known."""

from linktrail.findings import locations, wording
from linktrail.findings.findings import Findings
from linktrail.findings.journals import Journal
from linktrail.findings.records import TARGET_CHANGES, Meaning, Record, path_of_file
from linktrail.findings.tables.model import Cell, Row, Table, When, target_of, whose

_CHANGES = TARGET_CHANGES | {Meaning.SHORTCUT_DELETED}


def _journal_row(journal: Journal) -> Row:
    cells: dict[str, Cell] = {
        "Machine": journal.machine,
        "Source": journal.source,
        "From": When(journal.start),
        "To": When(journal.end),
    }
    return Row(cells, records=[])


def journals(findings: Findings) -> Table:
    is_cut = findings.scope.has_period
    return Table(
        name="journals",
        title="Change journals",
        caution="A journal covers this period only, and its silence outside it means nothing. "
        "Within it, a program that writes no Recent shortcut leaves no journal use."
        + " Only the part within the scope of this report is given."
        * is_cut,
        rows=[*map(_journal_row, findings.journals)],
        if_empty="none covers the scope of this report"
        if findings.is_narrowed
        else "none was used",
    )


def _subject(record: Record, meaning: Meaning) -> tuple[object, ...]:
    """Several records may tell of one change, and the links to one file may have two paths."""
    if meaning is Meaning.SHORTCUT_DELETED:
        return record.machine, path_of_file(record).lower()
    location = locations.location_of(record)
    return location.machine, location.volume, record.text("file_reference") or location.path


def _change_row(time: int, meaning: Meaning, records: list[Record]) -> Row:
    """A path that is later than its use may be the one that a move led to."""
    records = sorted(records, key=lambda each: (each.is_refreshed, each.has_name_only))
    first, of_shortcut = records[0], meaning is Meaning.SHORTCUT_DELETED
    cells: dict[str, Cell] = {
        "Time": When(time),
        "Change": meaning.value,
        "Target": target_of([first]),
        "Now at": "" if of_shortcut else first.text("current_path"),
        "Shortcut": wording.shortcut_name(first) if of_shortcut else "",
        **whose(records),
    }
    return Row(cells, records, in_order=True)


def changes(findings: Findings) -> Table:
    found: dict[tuple[int, Meaning, tuple[object, ...]], list[Record]] = {}
    for record in findings.records:
        for meaning, time in record.all_times:
            if meaning in _CHANGES:
                found.setdefault((time, meaning, _subject(record, meaning)), []).append(record)
    return Table(
        name="changes",
        title="Moves and deletions",
        caution="These times are from the change journal and the recycle bin. Neither shows who "
        "did it: the user is the one whose record names the target. A move to another volume "
        "looks like a deletion, and so does many an ordinary save.",
        rows=[
            _change_row(time, meaning, records)
            for (time, meaning, _), records in sorted(found.items(), key=lambda each: each[0][:2])
        ],
        if_empty="none is dated",
    )
