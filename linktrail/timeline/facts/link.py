"""The attributes of a link."""

import re

from linktrail.files.provenance import Source
from linktrail.formats.dest_list import DestListEntry
from linktrail.formats.extra_blocks import Darwin
from linktrail.formats.link_header import FileAttributes, Header
from linktrail.formats.shell_items.item import Kind, ShellItem
from linktrail.formats.shell_link import Link
from linktrail.printable import LONG, clean
from linktrail.targets import keys
from linktrail.targets.target import Target, find_target, with_document
from linktrail.timeline import indicators
from linktrail.timeline.attributes import (
    LARGEST_INTEGER,
    Attributes,
    file_reference,
    has_mft_reference,
    short,
    target_item,
)
from linktrail.timeline.detail import Detail
from linktrail.timeline.events import Facts
from linktrail.timeline.facts.properties import PropertyIndex, property_facts
from linktrail.timeline.facts.stock import stock_link_attributes, stock_place_attributes
from linktrail.timeline.facts.target import droid_facts, target_facts
from linktrail.timeline.facts.target_status import status_facts

_REMOTE_HOST = re.compile(r'/v:\s*"?([^"\s]+)', re.IGNORECASE)
_HEADER_SIZE_BITS = 0xFFFFFFFF


def _describes_target(header: Header) -> bool:
    return bool(header.file_size or header.file_attributes or header.modification_time)


def _target_size(header: Header, item: ShellItem | None, index: PropertyIndex) -> int | None:
    """The header holds 32 bits; a shell item or property that agrees with them may hold more."""
    of_property = index.get(keys.SIZE)
    stated = item.file_size if item else None, of_property.value if of_property else None
    sizes = [size for size in stated if type(size) is int and 0 < size <= LARGEST_INTEGER]
    if not _describes_target(header):
        return max(sizes, default=None)
    agreeing = [size for size in sizes if size & _HEADER_SIZE_BITS == header.file_size]
    size = max(agreeing, default=header.file_size)
    if not size and FileAttributes.DIRECTORY in header.file_attributes:
        return None
    return size


def _file_facts(link: Link, index: PropertyIndex) -> Attributes:
    item = target_item(link)
    return {
        "target_size": _target_size(link.header, item, index),
        "file_reference": file_reference(item) if item and has_mft_reference(item) else None,
    }


def _device_facts(link: Link) -> Attributes:
    devices = [item for each in link.id_lists for item in each.items if item.kind is Kind.DEVICE]
    if not devices:
        return {}
    return {"device_identifier": short(devices[-1].detail("device_path") or devices[-1].name)}


def _serial_text(serial_number: int) -> str:
    digits = f"{serial_number:08X}"
    return f"{digits[:4]}-{digits[4:]}"


def _volume_facts(link: Link) -> Attributes:
    info = link.link_info
    if not info:
        return {}
    return {
        "volume_serial": _serial_text(info.volume.serial_number) if info.volume else None,
        "mapped_drive": short(info.share.device) if info.share else None,
    }


def _tracker_facts(link: Link) -> Attributes:
    tracker = link.tracker
    if not tracker:
        return {}
    of_droids = droid_facts(tracker.droid, tracker.birth_droid)
    return {"machine_identifier": short(tracker.machine), **of_droids}


def _installer_product(link: Link) -> str | None:
    darwin = link.block(Darwin)
    return f"{{{darwin.installer.product.upper()}}}" if darwin and darwin.installer else None


def _launch_facts(link: Link) -> Attributes:
    window_state = link.header.window_state
    return {
        "installer_product": _installer_product(link),
        "window_state": None if window_state == "normal" else window_state,
        "hot_key": link.header.hot_key,
    }


def _may_start_remote_desktop(target: Target) -> bool:
    programs = [each.path.lower() for each in target.candidates if each.source != "dest_list"]
    return not programs or any("mstsc" in path for path in programs)


def _remote_host(arguments: str, target: Target) -> str | None:
    match = _REMOTE_HOST.search(arguments)
    return short(match[1]) if match and _may_start_remote_desktop(target) else None


def _argument_facts(link: Link, target: Target) -> Attributes:
    arguments = link.arguments
    if not arguments:
        return {}
    return {
        "shown_arguments": clean(indicators.collapse(arguments), LONG // 2) or None,
        "remote_host": _remote_host(arguments, target),
    }


def _own_facts(link: Link) -> Attributes:
    """Return what does not depend on the choice of the target."""
    return {
        **stock_link_attributes(link),
        **_device_facts(link),
        **_tracker_facts(link),
        **_launch_facts(link),
    }


def _place_facts(link: Link) -> Attributes:
    """Return the part of `_own_facts` that says on which volume and machine the target lay."""
    machine = short(link.tracker.machine) if link.tracker else None
    return {**stock_place_attributes(link), "machine_identifier": machine}


def _target(link: Link, entry: DestListEntry | None, index: PropertyIndex, is_item: bool) -> Target:
    target = find_target(link, entry, index)
    if is_item and link.arguments and not indicators.starts_host(target):
        return with_document(target, link)
    return target


def _is_uncertain(link: Link, source: Source) -> bool | None:
    return (link.uncertain_text and not source.code_page_stated) or None


def outline_facts(link: Link, source: Source, *, is_item: bool) -> Facts:
    """Return all that a list of uses needs of a link that no entry names."""
    best = _target(link, None, keys.by_key(link.properties), is_item).best
    path = clean(best.path) if best else None
    return Facts({"target_path": path, "uncertain_text": _is_uncertain(link, source)}, [])


def link_facts(
    link: Link,
    entry: DestListEntry | None,
    source: Source,
    detail: Detail = Detail.ALL,
    *,
    is_item: bool = False,
) -> Facts:
    """Return what a link says. Its entry, if it has one, may know the target better.

    `is_item` says that a list shows the link as a document or page, and has no entry for it.
    """
    properties = [*link.properties, *entry.properties] if entry else link.properties
    index = keys.by_key(properties)
    target = _target(link, entry, index, is_item)
    is_full = detail is not Detail.USES
    found = _own_facts(link) if is_full else _place_facts(link)
    found |= _argument_facts(link, target) | target_facts(target, link, with_kinds=is_full)
    if target.is_in_arguments:  # then the link's size, volume and moves are the program's
        found["left_birth_volume"] = None
    else:
        found |= (_file_facts(link, index) if is_full else {}) | _volume_facts(link)
    if is_full:
        found |= property_facts(properties, index)
        found["title"] = found.get("title") or short(target.title)
    found["uncertain_text"] = _is_uncertain(link, source)
    found["indicators"] = indicators.find_indicators(link, target) if is_full else None
    checked = status_facts(link, target, source)
    return Facts(found | checked.attributes, checked.times)
