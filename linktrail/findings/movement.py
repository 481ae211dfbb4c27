"""Following one file across paths, volumes and machines."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from linktrail.findings import locations
from linktrail.findings.records import Record, grouped
from linktrail.formats.droid import NULL_GUID, volume_key
from linktrail.formats.times import as_fat_rounds


class Trail(NamedTuple):
    """Records that concern one file, or files that look alike."""

    name: str
    records: list[Record]
    across_volumes: bool


def _volume_identifier(record: Record, name: str) -> str:
    identifier = record.text(name)
    try:
        return volume_key(identifier)
    except ValueError:  # there is none, or the timeline was edited
        return identifier


def birth_of(record: Record) -> tuple[str, str] | None:
    """Return the object ID that the target was first given, and the volume that gave it."""
    file = record.text("birth_droid_file_identifier")
    if file in ("", NULL_GUID):
        return None
    return file, _volume_identifier(record, "birth_droid_volume_identifier")


def left_birth_volume(record: Record) -> bool:
    return bool(record.values.get("left_birth_volume"))


def is_on_birth_volume(record: Record) -> bool:
    if left_birth_volume(record):  # an entry keeps its old droid when its link gets a new one
        return False
    birth = birth_of(record)
    current = _volume_identifier(record, "droid_volume_identifier")
    return birth is not None and birth[1] == current != NULL_GUID


def last_known(records: Iterable[Record]) -> tuple[int, bool] | None:
    """Return what orders a file's paths: a refreshed entry's path is from after its action."""
    known = ((action.time, each.is_refreshed) for each in records for action in each.actions)
    return max(known, default=None)


def _differ(records: list[Record], name: str) -> bool:
    whole = (record for record in records if not record.values.get("partial_path"))
    return len({record.text(name).lower() for record in whole} - {""}) > 1


def _crosses_volumes(records: list[Record]) -> bool:
    """One path under two serials is no move: a cloned disk is often given a new serial."""
    if any(map(left_birth_volume, records)):
        return True
    return _differ(records, "volume_serial") and _differ(records, "target_path")


def trails(records: Iterable[Record]) -> Iterator[Trail]:
    """Yield the files that one birth droid shows in more than one place."""
    for (identifier, _), group in grouped(records, birth_of).items():
        if len(group) == 1 and not left_birth_volume(group[0]):
            continue
        moved = _crosses_volumes(group)
        varies = moved or _differ(group, "target_path") or _differ(group, "machine_identifier")
        if varies and not all(map(locations.is_installed, group)):
            yield Trail(name=identifier, records=group, across_volumes=moved)


def _likeness(record: Record) -> tuple[str, int, int] | None:
    """Copying keeps name, size and modification time, which FAT rounds up to 2 seconds."""
    size, modified = record.values.get("target_size"), record.target_modified
    if not size or not modified or record.values.get("partial_path"):
        return None
    return locations.file_name(record.target).lower(), size, as_fat_rounds(modified)


def _volume(record: Record) -> str:
    return record.text("volume_serial") or locations.share_of(record).lower()


def are_apart(one: Record, other: Record) -> bool:
    """Whether two targets surely lay on different volumes."""
    return _volume(one) != _volume(other) and not locations.may_be_one_file(one, other)


def _are_two_files(records: list[Record]) -> bool:
    births = {*map(birth_of, records)}
    if len(births) == 1 and None not in births:
        return False
    # An address may be that of any server, so names are compared first.
    first, *others = sorted(records, key=locations.has_numeric_server)
    return any(are_apart(first, other) for other in others)


def lookalikes(records: Iterable[Record]) -> Iterator[Trail]:
    """Yield files that look alike on two volumes or shares.

    `across_volumes` makes them likely copies. Without it, they may be one file.
    """
    for (name, _, _), alike in grouped(records, _likeness).items():
        if len(alike) == 1:
            continue
        group = [each for each in alike if _volume(each) and not locations.is_installed(each)]
        if len({*map(_volume, group)}) > 1:
            yield Trail(name=name, records=group, across_volumes=_are_two_files(group))
