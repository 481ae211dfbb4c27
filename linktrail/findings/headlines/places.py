"""The headlines on targets: where they were, and what became of them."""

from collections.abc import Iterator

from linktrail.findings import locations, movement
from linktrail.findings.findings import Findings
from linktrail.findings.headlines.model import DRIVES, HISTORY, Headline, others
from linktrail.findings.media import Medium
from linktrail.findings.records import Meaning, Record, actions_at, dating_first, last_change
from linktrail.findings.tables.model import When
from linktrail.findings.wording import listed
from linktrail.formats.link_info import DriveType
from linktrail.printable import counted

_REMOVALS = frozenset((Meaning.TARGET_RECYCLED, Meaning.TARGET_DELETED))
_AWAY = (locations.REMOVABLE, locations.PHONE, locations.CLOUD, locations.SHARE)


def _kind_of_medium(medium: Medium) -> str:
    values = medium.records[0].values
    if "device_identifier" in values:
        return "phone or camera"
    return "disc" if values.get("drive_type") == DriveType.CDROM else "removable drive"


def travelled(findings: Findings) -> Iterator[Headline]:
    found = [each for each in (*findings.volumes, *findings.devices) if each.has_travelled]
    if not found:
        return
    widest = max(found, key=lambda medium: len(medium.machines))
    yield Headline(
        topic="Several machines",
        sentence=f"The {_kind_of_medium(widest)} {{}} is named in the records of "
        f"{len(widest.machines):,} machines: {{}}."
        + others(len(found), "device was in several", "devices were in several"),
        values=(widest.name, listed(widest.machines)),
        records=dating_first(widest.records),
        see=DRIVES,
    )


def _remoteness(record: Record) -> int:
    kind = locations.kind_of_place(record)
    return _AWAY.index(kind) if kind in _AWAY else len(_AWAY)


def copies(findings: Findings) -> Iterator[Headline]:
    if not findings.copies:
        return
    copy = min(findings.copies, key=lambda trail: min(map(_remoteness, trail.records)))
    away = min(copy.records, key=_remoteness)
    other = max(copy.records, key=lambda each: movement.are_apart(away, each))
    yield Headline(
        topic="Likely copy",
        sentence="{} has the name, size and modification time of {}, so one is "
        "likely a copy of the other."
        + others(len(findings.copies), "file has a likely copy", "files have likely copies"),
        values=(_with_volume(away), _with_volume(other)),
        records=[away, other],
        see=HISTORY,
    )


def renamed_copies(findings: Findings) -> Iterator[Headline]:
    if not findings.renamed_copies:
        return
    found = min(findings.renamed_copies, key=lambda each: _remoteness(each.copy[0]))
    copy, original = found.copy[0], found.original[0]
    yield Headline(
        topic="Copy under another name",
        sentence="{} has the size and modification time of {}, so one is likely a copy of the "
        "other. That does not prove equal content."
        + others(len(findings.renamed_copies), "such pair was found", "such pairs were found"),
        values=(_with_volume(copy), _with_volume(original)),
        records=[copy, original],
        see="renamed",
    )


def _with_volume(record: Record) -> str:
    volume = "" if locations.share_of(record) else locations.volume_name(record)
    return f"{record.target} on {volume}" if volume else record.target


def _are_two_paths(one: Record, other: Record) -> bool:
    return bool(one.target and other.target) and one.target.lower() != other.target.lower()


def moves(findings: Findings) -> Iterator[Headline]:
    found = []
    for trail in findings.trails:
        born = next(filter(movement.is_on_birth_volume, trail.records), None)
        arrived = next(filter(movement.left_birth_volume, trail.records), None)
        if born and arrived and _are_two_paths(born, arrived):
            found.append((born, arrived))
    if not found:
        return
    born, arrived = min(found, key=lambda move: _remoteness(move[1]))
    yield Headline(
        topic="Moved",
        sentence="Its object ID shows that the file {} came from another volume, where it was {}."
        + others(len(found), "file changed volume", "files changed volume"),
        values=(arrived.target, born.target),
        records=[arrived, born],
        see=HISTORY,
    )


def gone(findings: Findings) -> Iterator[Headline]:
    found = [each for each in findings.gone_and_moved if each[0].text("target_status") != "moved"]
    if not found:
        return
    records = max(found, key=lambda group: last_change(group, _REMOVALS) or 0)
    removed = last_change(records, _REMOVALS)
    if not removed:
        sentence = "{} is no longer at that path."
    elif records[0].text("target_status") == "recycled":
        sentence = "{} was put in the recycle bin at {}."
    else:
        sentence = "{} was deleted, or moved to another volume, at {}."
    yield Headline(
        topic="Gone",
        sentence=sentence
        + others(len(found), "file is gone from its path", "files are gone from their paths"),
        values=(records[0].target, When(removed)) if removed else (records[0].target,),
        records=records,
        see="gone",
    )


def _named_only_by_recovered(findings: Findings) -> list[Record]:
    """A part of a case cannot show that no live record names a target."""
    whole = (each for each in findings.having("recovered_from") if each.target)
    found = [each for each in whole if "partial_path" not in each.values]
    if not found or not findings.has_whole_lists:
        return []
    of_files = (each for each in findings.records if not each.is_from_journal)
    live = {each.target.lower() for each in of_files if "recovered_from" not in each.values}
    live |= {*map(locations.file_name, live)}
    return [each for each in found if each.target.lower() not in live]


def recovered(findings: Findings) -> Iterator[Headline]:
    if not (only_there := _named_only_by_recovered(findings)):
        return
    example = min(only_there, key=_remoteness)
    count = len({each.target.lower() for each in only_there})
    yield Headline(
        topic="Recovered",
        sentence="{} is named only by records that had been deleted or dropped from their list."
        + others(count, "target is named only there", "targets are named only there"),
        values=(example.target,),
        records=[each for each in only_there if each.target == example.target],
        see="recovered",
    )


def removable(findings: Findings) -> Iterator[Headline]:
    portable = (each for each in findings.volumes if each.is_portable)
    used = [(each, actions) for each in portable if (actions := actions_at(each.records))]
    if not used:
        return
    busiest, actions = max(used, key=lambda each: len(each[1]))
    yield Headline(
        topic="Removable drive",
        sentence=f"The {_kind_of_medium(busiest)} {{}} has {counted(len(actions), 'action')}, "
        "the latest at {}."
        + others(len(used), "removable drive shows use", "removable drives show use"),
        values=(busiest.name, When(max(action.time for action in actions))),
        records=dating_first([each for each in busiest.records if each.actions_here]),
        see=DRIVES,
    )
