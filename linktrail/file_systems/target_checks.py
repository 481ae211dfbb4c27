"""What became of a link's target: which volumes may say, and whether they agree."""

import re
from collections.abc import Iterable

from linktrail.errors import cause
from linktrail.file_systems.deleted_content import Warn
from linktrail.file_systems.opening import close_volumes, open_volume
from linktrail.file_systems.statuses import CannotTell
from linktrail.files.provenance import TargetQuery, TargetStatus
from linktrail.files.volume_reference import VolumeReference

__all__ = [
    "agreed",
    "check_each",
    "check_target",
    "close_volumes",
    "drive_and_steps",
    "is_other_machine",
]

# With a stream or a lost letter in its path, a file would not be found though it is there.
_PLAIN_PATH = re.compile(r'([A-Za-z]:)\\([^\0-\x1f:/*?"<>|\ufffd]*)')
_NETBIOS_LENGTH = 15
_DAMAGED = "the file system's structures lie in a damaged part of the image"


def is_other_machine(machine: str | None, host: str | None) -> bool:
    """A link holds its machine's NetBIOS name, in an 8-bit code page that it does not state."""
    if not machine or not host or not host.isascii():
        return False
    return machine[:_NETBIOS_LENGTH].lower() != host[:_NETBIOS_LENGTH].lower()


def _may_check(reference: VolumeReference, query: TargetQuery, foreign: bool) -> bool:
    """Cloned machines share a serial, so a fixed disk speaks only of its own machine's files."""
    if reference.serial != query.volume_serial:
        return False
    if query.removable and reference.may_be_removable:
        return True
    return not foreign and not is_other_machine(query.machine, reference.host)


def drive_and_steps(path: str) -> tuple[str, list[str]]:
    match = _PLAIN_PATH.fullmatch(path)
    steps = [*filter(None, match[2].split("\\"))] if match else []
    if not match or any(step.endswith((".", " ")) for step in steps):  # Windows would rewrite it
        raise CannotTell
    return match[1], steps


def _check(reference: VolumeReference, query: TargetQuery, warn: Warn) -> TargetStatus | None:
    try:
        drive, steps = drive_and_steps(query.path)
        volume = open_volume(reference)
        checked = volume.lookup.check(query, drive, steps)
        if checked and query.file_reference and volume.journal:
            checked = volume.journal.completed(checked, query)
    except CannotTell:
        return None
    except Exception as error:  # each dfvfs back end raises its own kinds
        warn(f"what became of a target cannot be told: {cause(error)}")
        return None
    if volume.damage.hides_files:
        warn(f"what became of a target cannot be told: {_DAMAGED}")
        return None
    return checked


def check_each(
    query: TargetQuery,
    volumes: Iterable[VolumeReference],
    warn: Warn,
    foreign: bool = False,
) -> set[TargetStatus | None]:
    """Return what each matching volume shows. `foreign` ones are not of the link's image."""
    matching = (each for each in volumes if _may_check(each, query, foreign))
    return {_check(volume, query, warn) for volume in matching}


def agreed(found: set[TargetStatus | None]) -> TargetStatus | None:
    """Return the status, unless volumes disagree or one of them cannot tell."""
    return next(iter(found)) if len(found) == 1 else None


def check_target(
    query: TargetQuery, volumes: Iterable[VolumeReference], warn: Warn
) -> TargetStatus | None:
    """Return what the volumes of the link's own image show of its target."""
    return agreed(check_each(query, volumes, warn))
