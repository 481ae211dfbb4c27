"""The tables of volumes, shares, phones, and the machines that links name."""

from linktrail.findings import locations
from linktrail.findings.findings import Findings
from linktrail.findings.media import Medium
from linktrail.findings.records import Record, actions_at, actions_of, grouped
from linktrail.findings.tables.model import (
    Cell,
    Row,
    Table,
    all_values,
    first_seen,
    joined,
    last_seen,
    target_of,
    whose,
)
from linktrail.findings.wording import listed

_SEEN = (
    "First and latest use are those of a target there, not when it was connected. An entry "
    "whose path may be a later one dates no use. A first use and a journal use are counted where "
    "the shortcut now leads, though the folder may have been another."
)


def _of_items(records: list[Record]) -> list[Record]:
    return [record for record in records if not record.is_only_a_parent]


def _targets(records: list[Record]) -> list[str]:
    """The latest used come first. The same path under two drive letters is one target."""
    by_use = sorted(_of_items(records), key=lambda each: max(each.uses, default=0), reverse=True)
    paths = {locations.without_letter(each.target).lower(): each.target for each in by_use}
    return [*filter(None, paths.values())]


def _row(medium: Medium, names: dict[str, Cell]) -> Row:
    records, targets = medium.records, _targets(medium.records)
    cells = {
        **names,
        "First use": first_seen(records),
        "Latest use": last_seen(records),
        "Actions": len(actions_at(records)),
        "Targets": len(targets),
        **whose(records),
        "Machine": ", ".join(medium.machines),
        "Files": listed([*map(locations.file_name, targets)]),
    }
    stands_out = f"In {len(medium.machines)} machines" if medium.has_travelled else ""
    return Row(cells, records, stands_out=stands_out)


def _volume_names(records: list[Record]) -> dict[str, Cell]:
    drive_types = {record.values.get("drive_type", 0) for record in records}
    return {
        "Serial": records[0].text("volume_serial"),
        "Label": all_values(records, "volume_label"),
        "Type": joined(locations.DRIVE_TYPES.get(each, "unknown") for each in drive_types),
        "Letters": joined(locations.drive_letter(record.target) for record in records),
    }


def _share_names(records: list[Record]) -> dict[str, Cell]:
    return {
        "Share": locations.share_of(records[0]),
        "Mapped as": all_values(records, "mapped_drive"),
    }


def _device_names(records: list[Record]) -> dict[str, Cell]:
    return {
        "Name": joined(map(locations.volume_name, records)),
        "Device": records[0].text("device_identifier"),
    }


def volumes(findings: Findings) -> Table:
    return Table(
        name="volumes",
        title="Volumes",
        caution="A serial belongs to a file system, not a device: formatting changes it and "
        f"cloning copies it. USB hard disks report as fixed. {_SEEN}",
        rows=[_row(each, _volume_names(each.records)) for each in findings.volumes],
    )


def shares(findings: Findings) -> Table:
    return Table(
        name="shares",
        title="Shares",
        caution="One server may be listed under several names.",
        rows=[_row(each, _share_names(each.records)) for each in findings.shares],
    )


def devices(findings: Findings) -> Table:
    return Table(
        name="devices",
        title="Phones and cameras",
        caution="A device's name is whatever its owner gave it.",
        rows=[_row(each, _device_names(each.records)) for each in findings.devices],
    )


def _target_row(records: list[Record], findings: Findings) -> Row:
    actions = actions_at(records)
    cells: dict[str, Cell] = {
        "Target": target_of(records),
        "Volume": locations.volume_name(records[0]),
        "First use": first_seen(records),
        "Latest use": last_seen(records),
        "Actions": len(actions),
        "Program": joined(findings.program(action.record) for action in actions),
        **whose(records),
    }
    return Row(cells, records)


def items(findings: Findings) -> Table:
    portable = (each for each in findings.volumes if each.is_portable)
    media = (*portable, *findings.shares, *findings.devices)
    records = dict.fromkeys(each for medium in media for each in medium.records if each.target)
    by_location = grouped(_of_items([*records]), locations.location_of)
    return Table(
        name="items",
        title="Targets on removable drives, shares and phones",
        caution="A record shows that the target was there, not who put it there or when. USB hard "
        "disks report as fixed, and are not in this table.",
        rows=[_target_row(by_location[each], findings) for each in sorted(by_location)],
    )


def _machine_row(tracked: tuple[str, ...], records: list[Record]) -> Row:
    cells: dict[str, Cell] = dict(zip(("Name", "MAC address", "Vendor"), tracked, strict=True))
    return Row(cells | {"Actions": len(actions_of(records)), "Records": len(records)}, records)


def _tracked_machine(record: Record) -> tuple[str, ...] | None:
    key = tuple(record.text(name) for name in ("machine_identifier", "mac_address", "mac_vendor"))
    return key if any(key) else None


def machines(findings: Findings) -> Table:
    groups = sorted(grouped(findings.records, _tracked_machine).items())
    return Table(
        name="machines",
        title="Machines",
        caution="The name is where a link's target was last seen. The MAC address is from the "
        "target's object ID, which another machine may have issued.",
        rows=[_machine_row(tracked, group) for tracked, group in groups],
    )
