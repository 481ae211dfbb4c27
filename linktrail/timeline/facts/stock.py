"""The attributes that stock plaso gives, in its forms."""

from linktrail.formats.dest_list import DestListEntry
from linktrail.formats.extra_blocks import Environment, Tracker
from linktrail.formats.link_info import LinkInfo
from linktrail.formats.shell_link import Link
from linktrail.printable import SHORT, clean
from linktrail.targets import locations
from linktrail.timeline.attributes import Attributes, short
from linktrail.timeline.values import doubled


def _of_link_info(info: LinkInfo, with_paths: bool) -> Attributes:
    volume = info.volume
    label = volume.label if volume else None
    return {
        # liblnk reports zeros for a link that has a share and no volume.
        "drive_serial_number": volume.serial_number if volume else 0,
        "drive_type": volume.drive_type if volume else 0,
        "local_path": doubled(info.local_path) if with_paths else None,
        "network_path": doubled(info.network_path) if with_paths else None,
        "volume_label": None if label is None else clean(label, SHORT),
    }


def _of_tracker(tracker: Tracker) -> Attributes:
    return {
        "droid_volume_identifier": tracker.droid.volume,
        "droid_file_identifier": tracker.droid.file,
        "birth_droid_volume_identifier": tracker.birth_droid.volume,
        "birth_droid_file_identifier": tracker.birth_droid.file,
    }


def stock_place_attributes(link: Link, with_paths: bool = False) -> Attributes:
    """Return those that name the target's volume, share and object IDs."""
    found = _of_link_info(link.link_info, with_paths) if link.link_info else {}
    if tracker := link.tracker:
        found |= _of_tracker(tracker)
    return found


def stock_link_attributes(link: Link) -> Attributes:
    environment = link.block(Environment)
    found: Attributes = {
        "command_line_arguments": doubled(link.arguments),
        "description": doubled(link.description),
        "env_var_location": doubled(environment.text) if environment else None,
        "file_attribute_flags": int(link.header.file_attributes),
        "file_size": link.header.file_size,
        "icon_location": doubled(link.icon_location),
        "link_target": locations.stock_path(link.id_list) if link.id_list else None,
        "relative_path": doubled(link.relative_path),
        "working_directory": doubled(link.working_directory),
    }
    return found | stock_place_attributes(link, with_paths=True)


def stock_entry_attributes(entry: DestListEntry) -> Attributes:
    """Stock plaso calls an entry's birth droid its droid, and the reverse. These do as it does."""
    first, second = entry.droids_in_stock_order
    return {
        "birth_droid_file_identifier": f"{{{second.file}}}",
        "birth_droid_volume_identifier": f"{{{second.volume}}}",
        "droid_file_identifier": f"{{{first.file}}}",
        "droid_volume_identifier": f"{{{first.volume}}}",
        "entry_number": entry.entry_number,
        "hostname": short(entry.hostname),
        "path": clean(entry.path) or None,
        "pin_status": entry.pin_status,
    }
