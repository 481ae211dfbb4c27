"""Telling that a deleted shortcut's clusters hold another shortcut, of which no record is left.

Two shortcuts are seldom equally long, and the deleted file's own size is known.
"""

from contextlib import suppress
from pathlib import PureWindowsPath

from linktrail.file_systems.deleted_content import DeletedContent
from linktrail.file_systems.runs import VolumeBytes, parts_within
from linktrail.formats import limits, link_header
from linktrail.formats.shell_link import Link, decode_link
from linktrail.formats.stream import Extent
from linktrail.formats.text import DEFAULT_CODE_PAGE
from linktrail.targets.target import find_target

_WIDEST_DIFFERENCE = 4096  # between two ordinary shortcuts; what is appended to one is longer
_TERMINAL_BLOCK = bytes(4)
_OTHER_SIZE = "the deleted file's space holds a shortcut of another size, so it has been reused"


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


def _what_follows(content: DeletedContent, volume: VolumeBytes) -> bytes:
    for last_byte in parts_within(content.layout.runs, content.size - 1, 1):
        end = last_byte.volume_offset + 1
        return volume.read_at(end, min(_WIDEST_DIFFERENCE, volume.size - end))
    return b""


def _holds_another_link(content: DeletedContent, volume: VolumeBytes) -> bool:
    if content.read_at(0, len(link_header.SIGNATURE)) != link_header.SIGNATURE:
        return False
    data = content.read_at(0, content.size)
    if link := _whole_link(data):
        return _is_a_shorter_link(link, data, name=content.path[-1])
    following = _what_follows(content, volume)
    longer = _whole_link(data + following)
    return longer is not None and any(following[: longer.size - len(data)])


def unless_size_differs(content: DeletedContent, volume: VolumeBytes) -> DeletedContent:
    """Return the content, with all of it lost if it is a shortcut of another size."""
    lies_in_clusters = bool(content.layout.runs)
    can_be_checked = lies_in_clusters and not content.lost and content.size <= limits.LINK_BYTES
    with suppress(OSError):  # reading the file reports it
        if can_be_checked and _holds_another_link(content, volume):
            return content._replace(lost=[Extent(0, content.size)], why_lost=_OTHER_SIZE)
    return content
