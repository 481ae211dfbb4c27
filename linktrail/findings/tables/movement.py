"""The tables of files that were in several places, or are no longer in theirs."""

from collections.abc import Iterable, Iterator

from linktrail.findings import locations, movement, wording
from linktrail.findings.detections.renamed_copies import RenamedCopy
from linktrail.findings.findings import Findings
from linktrail.findings.movement import Trail
from linktrail.findings.records import Meaning, Record, grouped, last_change
from linktrail.findings.tables.model import Cell, Row, Table, last_seen, target_of, when, whose


def _place(record: Record) -> tuple[str, ...]:
    return record.target, record.text("volume_serial"), record.text("machine_identifier")


def _turn(records: list[Record]) -> tuple[object, ...]:
    return movement.last_known(records) or (), _place(records[0])


def _places(found: Iterable[Trail]) -> Iterator[tuple[Trail, list[Record]]]:
    """Yield the records of each trail place by place, in the order of their last use."""
    for trail in sorted(found, key=lambda trail: trail.name):
        groups = grouped(trail.records, _place).values()
        for group in sorted(groups, key=_turn):
            yield trail, group


def _trail_row(trail: Trail, records: list[Record]) -> Row:
    _, volume, machine = _place(records[0])
    cells: dict[str, Cell] = {
        "Birth droid": trail.name,
        "Path": target_of(records),
        "Volume": volume,
        "Target's machine": machine,
        "Left birth volume": "yes" if any(map(movement.left_birth_volume, records)) else "no",
        "Latest use": last_seen(records),
    }
    return Row(cells, records)


def trails(findings: Findings) -> Table:
    return Table(
        name="trails",
        title="Trails by birth droid",
        caution="Rows with one birth droid name one file, or a copy that kept its object ID.",
        rows=[_trail_row(trail, group) for trail, group in _places(findings.trails)],
    )


def _copy_row(records: list[Record]) -> Row:
    first = records[0]
    cells: dict[str, Cell] = {
        "Path": target_of(records),
        "Volume": locations.volume_name(first),
        "Size": first.values["target_size"],
        "Modified": when(first.times.get(Meaning.TARGET_MODIFIED)),
        "Latest use": last_seen(records),
        **whose(records),
    }
    return Row(cells, records)


def copies(findings: Findings) -> Table:
    return Table(
        name="copies",
        title="Likely copies",
        caution="Name, size and modification time agree on two volumes. That suggests a copy; "
        "it shows neither equal content nor the direction.",
        rows=[_copy_row(group) for _, group in _places(findings.copies)],
    )


def _renamed_copy_row(found: RenamedCopy) -> Row:
    """The cells are those of the likelier copy, with the other file beside them."""
    original = found.original[0]
    row = _copy_row(found.copy)
    other: dict[str, Cell] = {
        "Looks like": target_of(found.original),
        "On volume": locations.volume_name(original),
    }
    path, volume, *rest = row.cells.items()
    records = [*dict.fromkeys([found.copy[0], original, *found.records])]
    return Row(dict([path, volume, *other.items(), *rest]), records, in_order=True)


def renamed_copies(findings: Findings) -> Table:
    return Table(
        name="renamed",
        title="Likely copies under another name",
        caution="Size and modification time agree, within FAT's step of 2 seconds, and the names "
        "differ. That suggests a copy. It does not prove equal content, the direction, who made "
        "it, or an intent to hide it.",
        rows=[*map(_renamed_copy_row, findings.renamed_copies)],
    )


def _status_row(records: list[Record]) -> Row:
    first = records[0]
    cells = {
        "Target": target_of(records),
        "Status": first.text("target_status"),
        "Now at": first.text("current_path"),
        "When": when(last_change(records)),
        "Latest use": last_seen(records),
        "Volume": locations.volume_name(first),
        **whose(records),
        "Reason": wording.status(first),
    }
    return Row(cells, records)


def gone_and_moved(findings: Findings) -> Table:
    return Table(
        name="gone",
        title="Gone and moved targets",
        caution="This is the state of the volume in the evidence. It does not show who moved or "
        "deleted a file, and only the recycle bin or the change journal shows when. Targets on "
        "volumes that are not in the evidence were not looked for.",
        rows=[*map(_status_row, findings.gone_and_moved)],
        if_empty="none"
        if findings.having("target_status") or findings.is_narrowed
        else "no target was looked for",
    )
