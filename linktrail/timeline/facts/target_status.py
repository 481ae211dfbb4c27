"""What became of a link's target, as far as the evidence holds its volume."""

import re

from linktrail.files.provenance import Source, TargetQuery
from linktrail.formats.link_info import DriveType, Volume
from linktrail.formats.shell_link import Link
from linktrail.printable import clean
from linktrail.targets.target import Target
from linktrail.timeline.attributes import Attributes, has_mft_reference, target_item
from linktrail.timeline.event_times import present_times
from linktrail.timeline.events import Facts

# A question mark is a character that the code page lacked when the link was made.
_WHOLE_PATH = re.compile(r"[A-Za-z]:\\[^?]*")


def _local_volume(link: Link) -> Volume | None:
    volume = link.link_info.volume if link.link_info else None
    is_known = volume and volume.serial_number and volume.drive_type != DriveType.REMOTE
    return volume if is_known else None


def _path_on_volume(link: Link, target: Target) -> str | None:
    """Return the target's path, if it is sure and the link's volume is the one that held it."""
    best = target.best
    if not best or best.partial or target.rivals or target.is_in_arguments:
        return None
    stated = link.link_info.local_path if link.link_info else None
    same_drive = stated and stated[:2].upper() == best.path[:2].upper()
    return best.path if same_drive and _WHOLE_PATH.fullmatch(best.path) else None


def _query(link: Link, target: Target, source: Source) -> TargetQuery | None:
    volume, path = _local_volume(link), _path_on_volume(link, target)
    if not volume or not path:
        return None
    may_be_garbled = link.uncertain_text and not source.code_page_stated and not path.isascii()
    if may_be_garbled:
        return None
    item, tracker = target_item(link), link.tracker
    return TargetQuery(
        volume_serial=volume.serial_number,
        path=path,
        removable=volume.drive_type in (DriveType.REMOVABLE, DriveType.CDROM),
        file_reference=item.file_reference if item and has_mft_reference(item) else None,
        created=link.header.creation_time or (item.creation_time if item else None),
        machine=(tracker.machine or None) if tracker else None,
    )


def status_facts(link: Link, target: Target, source: Source) -> Facts:
    """Return the target's status and the times of its moves and its deletion, if they are known."""
    check_target = source.check_target
    query = _query(link, target, source) if check_target else None
    checked = check_target(query) if check_target and query else None
    if not checked:
        return Facts({}, [])
    attributes: Attributes = {
        "target_status": checked.status,
        "current_path": clean(checked.current_path) if checked.current_path else None,
    }
    moves = [("target_move_time", time) for time in checked.move_times]
    return Facts(attributes, moves + present_times(target_deletion_time=checked.deletion_time))
