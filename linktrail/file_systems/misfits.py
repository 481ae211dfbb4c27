"""Telling that a deleted shortcut's clusters hold another shortcut, of which no record is left.

Two shortcuts are seldom equally long, and the deleted file's own size is known.
"""

from contextlib import suppress
from pathlib import PureWindowsPath

from linktrail.file_systems.remains import Remains
from linktrail.file_systems.runs import VolumeBytes, parts_within
from linktrail.formats import limits, link_header
from linktrail.formats.shell_link import Link, decode_link
from linktrail.formats.stream import Extent
from linktrail.formats.text import DEFAULT_CODE_PAGE
from linktrail.targets.target import find_target

_WIDEST_DIFFERENCE = 4096  # between two ordinary shortcuts; what is appended to one is longer
_TERMINAL_BLOCK = bytes(4)
_MISFIT = "the deleted file's space holds a shortcut of another size, so it has been reused"


def _whole_link(data: bytes) -> Link | None:
    link, _ = decode_link(data, DEFAULT_CODE_PAGE)
    return link if link.terminated else None


def _is_named_after_target(name: str, link: Link) -> bool:
    target = find_target(link, None, {}).best
    stem = PureWindowsPath(target.path).stem if target else ""
    return bool(stem) and stem.lower() in name.lower()


def _is_a_shorter_link(link: Link, data: bytes, name: str) -> bool:
    """A tool may have padded the deleted shortcut itself, so the name must disagree too."""
    is_shorter = 0 < len(data) - link.size <= _WIDEST_DIFFERENCE
    ends_like_a_link = data.endswith(_TERMINAL_BLOCK)  # the deleted file's own, or a sector's zeros
    return is_shorter and ends_like_a_link and not _is_named_after_target(name, link)


def _what_follows(remains: Remains, volume: VolumeBytes) -> bytes:
    for last_byte in parts_within(remains.layout.runs, remains.size - 1, 1):
        end = last_byte.volume_offset + 1
        return volume.read_at(end, min(_WIDEST_DIFFERENCE, volume.size - end))
    return b""


def _holds_another_link(remains: Remains, volume: VolumeBytes) -> bool:
    if remains.read_at(0, len(link_header.SIGNATURE)) != link_header.SIGNATURE:
        return False
    data = remains.read_at(0, remains.size)
    if link := _whole_link(data):
        return _is_a_shorter_link(link, data, name=remains.path[-1])
    following = _what_follows(remains, volume)
    longer = _whole_link(data + following)
    return longer is not None and any(following[: longer.size - len(data)])


def without_misfit(remains: Remains, volume: VolumeBytes) -> Remains:
    """Return the remains, with all of them lost if they are a shortcut of another size."""
    lies_in_clusters = bool(remains.layout.runs)
    can_be_checked = lies_in_clusters and not remains.lost and remains.size <= limits.LINK_BYTES
    with suppress(OSError):  # reading the file reports it
        if can_be_checked and _holds_another_link(remains, volume):
            return remains._replace(lost=[Extent(0, remains.size)], why_lost=_MISFIT)
    return remains
