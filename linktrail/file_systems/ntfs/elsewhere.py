"""Files whose content is not in their own clusters, or is encrypted. That is no damage."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from linktrail.file_systems.ntfs.records import REPARSE_POINT, Record
from linktrail.formats import compound_file, custom_destinations, link_header

_HEAD_SIZE = 512
_HAS_REPARSE_POINT, _ENCRYPTED = 0x400, 0x4000  # a file's attributes
# Reparse tags (MS-FSCC 2.1.2.1). Cloud files have sixteen, which differ in the masked digit.
_DEDUPLICATED, _CLOUD, _CLOUD_MASK, _OLD_ONEDRIVE = 0x80000013, 0x9000001A, ~0xF000, 0x80000015
_SIGNATURES = link_header.SIGNATURE, compound_file.SIGNATURE, custom_destinations.VERSION


def _why(attributes: int, tag: int, head: bytes) -> str | None:
    """A file keeps its tag when its content is brought back, and a copy may keep the attribute."""
    if attributes & _ENCRYPTED and not head.startswith(_SIGNATURES):
        return "not read: it is encrypted with EFS: decrypt it with its user's key"
    if any(head):
        return None
    if tag == _DEDUPLICATED:
        return "not read: Data Deduplication keeps its content: copy it out with a Windows Server"
    if tag & _CLOUD_MASK == _CLOUD or tag == _OLD_ONEDRIVE:
        return "not read: it is a cloud placeholder, whose content is not on the disk"
    return None


def of_record(record: Record, read_start: Callable[[int], bytes]) -> str | None:
    """Say why a file cannot be read here, or None if it can."""
    if not record.file_attributes & _ENCRYPTED and not record.reparse_tag:
        return None
    return _why(record.file_attributes, record.reparse_tag, read_start(_HEAD_SIZE))


def of_entry(entry: Any) -> str | None:
    """Do likewise for a file entry of libfsntfs."""
    attributes = entry.file_attribute_flags or 0
    if not attributes & (_HAS_REPARSE_POINT | _ENCRYPTED) or not entry.size:
        return None
    head, tag = b"", 0
    with suppress(OSError):
        tags = (each.tag for each in entry.attributes if each.attribute_type == REPARSE_POINT)
        tag = next(tags, 0)
        head = entry.read_buffer_at_offset(min(_HEAD_SIZE, entry.size), 0)
    return _why(attributes, tag, head)


def of_file_entry(file_entry: Any) -> str | None:
    """Do likewise for any file entry of dfvfs, which is how plaso hands over a file."""
    is_on_ntfs = hasattr(file_entry, "GetNTFSFileEntry")
    return of_entry(file_entry.GetNTFSFileEntry()) if is_on_ntfs else None
