"""The times that a folder or an archive keeps of a file. Zero is a way to keep none."""

import struct
import tarfile
from collections.abc import Iterator
from decimal import Decimal

from linktrail.files.provenance import COPY, FileTimes
from linktrail.formats.times import LAST_FILETIME, FileTime

_TICKS_AT_1970 = 116444736000000000
_NANOSECONDS = 10**9

# A ZIP member's extra fields (APPNOTE 4.5).
_FIELD_HEADER = struct.Struct("<HH")  # kind, size
_NTFS_FIELD, _UNIX_FIELD = 0x000A, 0x5455
_NTFS_TIMES = struct.Struct("<8xQ8xQ")  # modified, created
_UNIX_TIME = struct.Struct("<BI")  # which times follow, and the first of them
_HAS_MODIFIED = 1


def from_file_time(ticks: int) -> FileTime | None:
    is_set = 0 < ticks <= LAST_FILETIME and ticks != _TICKS_AT_1970
    return FileTime(ticks) if is_set else None


def from_nanoseconds(since_1970: int) -> FileTime | None:
    return from_file_time(_TICKS_AT_1970 + since_1970 // 100)


def zip_fields(extra: bytes) -> Iterator[tuple[int, bytes]]:
    """Yield the kind and content of each extra field of a ZIP member."""
    at = 0
    while at + _FIELD_HEADER.size <= len(extra):
        kind, size = _FIELD_HEADER.unpack_from(extra, at)
        at += _FIELD_HEADER.size
        yield kind, extra[at : at + size]
        at += size


def zip_times(extra: bytes) -> FileTimes:
    """Only the extra fields count, since a member's basic time has no zone."""
    fields = dict(zip_fields(extra))
    if len(ntfs := fields.get(_NTFS_FIELD, b"")) >= _NTFS_TIMES.size:
        modified, created = map(from_file_time, _NTFS_TIMES.unpack_from(ntfs))
        return FileTimes(COPY, created=created, modified=modified)
    if len(unix := fields.get(_UNIX_FIELD, b"")) >= _UNIX_TIME.size:
        present, seconds = _UNIX_TIME.unpack_from(unix)
        if present & _HAS_MODIFIED:
            return FileTimes(COPY, modified=from_nanoseconds(seconds * _NANOSECONDS))
    return FileTimes(COPY)


def tar_times(member: tarfile.TarInfo) -> FileTimes:
    try:
        seconds = Decimal(member.pax_headers.get("mtime", member.mtime))  # a float loses digits
        is_plausible = abs(seconds) < LAST_FILETIME
    except ArithmeticError:
        return FileTimes(COPY)
    modified = from_nanoseconds(int(seconds * _NANOSECONDS)) if is_plausible else None
    return FileTimes(COPY, modified=modified)
