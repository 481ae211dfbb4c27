"""What became of a link's target: which volumes may say, and whether they agree."""

import re
from collections.abc import Iterable

from linktrail.errors import cause
from linktrail.file_systems.opening import close_volumes, open_volume
from linktrail.file_systems.remains import Warn
from linktrail.file_systems.statuses import CannotTell
from linktrail.files.provenance import Fate, Sought
from linktrail.files.witness import Witness

__all__ = ["agreed", "close_volumes", "find_fate", "verdicts"]

# With a stream or a lost letter in its path, a file would not be found though it is there.
_PLAIN_PATH = re.compile(r'([A-Za-z]:)\\([^\0-\x1f:/*?"<>|\ufffd]*)')
_NETBIOS_LENGTH = 15
_DAMAGED = "the file system's structures lie in a damaged part of the image"


def _is_other_machine(machine: str | None, host: str | None) -> bool:
    """A link holds its machine's NetBIOS name, in an 8-bit code page that it does not state."""
    if not machine or not host or not host.isascii():
        return False
    return machine[:_NETBIOS_LENGTH].lower() != host[:_NETBIOS_LENGTH].lower()


def _may_judge(witness: Witness, sought: Sought, foreign: bool) -> bool:
    """Cloned machines share a serial, so a fixed disk speaks only of its own machine's files."""
    if witness.serial != sought.volume_serial:
        return False
    if sought.removable and witness.may_be_removable:
        return True
    return not foreign and not _is_other_machine(sought.machine, witness.host)


def _drive_and_steps(path: str) -> tuple[str, list[str]]:
    match = _PLAIN_PATH.fullmatch(path)
    steps = [*filter(None, match[2].split("\\"))] if match else []
    if not match or any(step.endswith((".", " ")) for step in steps):  # Windows would rewrite it
        raise CannotTell
    return match[1], steps


def _verdict(witness: Witness, sought: Sought, warn: Warn) -> Fate | None:
    try:
        drive, steps = _drive_and_steps(sought.path)
        volume = open_volume(witness)
        fate = volume.lookup.fate(sought, drive, steps)
    except CannotTell:
        return None
    except Exception as error:  # each dfvfs back end raises its own kinds
        warn(f"what became of a target cannot be told: {cause(error)}")
        return None
    if volume.damage.hides_files:
        warn(f"what became of a target cannot be told: {_DAMAGED}")
        return None
    return fate


def verdicts(
    sought: Sought, witnesses: Iterable[Witness], warn: Warn, foreign: bool = False
) -> set[Fate | None]:
    """Return what each volume that may judge shows. `foreign` ones are not of the link's image."""
    judges = (each for each in witnesses if _may_judge(each, sought, foreign))
    return {_verdict(judge, sought, warn) for judge in judges}


def agreed(found: set[Fate | None]) -> Fate | None:
    """Return the fate, unless volumes disagree or one of them cannot tell."""
    return next(iter(found)) if len(found) == 1 else None


def find_fate(sought: Sought, witnesses: Iterable[Witness], warn: Warn) -> Fate | None:
    """Return what the volumes of the link's own image show of its target."""
    return agreed(verdicts(sought, witnesses, warn))
