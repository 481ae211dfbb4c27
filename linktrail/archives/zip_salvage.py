"""The members of a ZIP archive that is cut short, and so has lost its directory."""

import struct
from collections.abc import Iterator
from functools import partial
from typing import IO, NamedTuple

from linktrail.archives import zip_members
from linktrail.archives.members import Member, Request, checked, read_chunks
from linktrail.files.trees.copy_times import zip_times
from linktrail.files.trees.streams import size_of

SIGNATURE = b"PK\3\4"
_LOCAL_HEADER = struct.Struct("<6xHH4xIIIHH")
_SIZES_FOLLOW = 0x8
_SIZE_IN_ZIP64_FIELD = 0xFFFFFFFF
_LAST_METHOD = 0xFF
_SEARCH_STEP = 1 << 14


class _Header(NamedTuple):
    flags: int
    method: int
    crc: int
    packed_size: int
    size: int
    name_size: int
    extra_size: int

    @property
    def has_sizes(self) -> bool:
        if self.packed_size == _SIZE_IN_ZIP64_FIELD:
            return False
        return bool(self.packed_size) or not self.flags & _SIZES_FOLLOW


def _find_signature(file: IO[bytes], at: int) -> int | None:
    while True:
        file.seek(at)
        window = file.read(_SEARCH_STEP)
        if (found := window.find(SIGNATURE)) >= 0:
            return at + found
        if len(window) < _SEARCH_STEP:
            return None
        at += _SEARCH_STEP - len(SIGNATURE)


def _chunks(file: IO[bytes], start: int, header: _Header) -> Iterator[bytes]:
    decode = zip_members.METHODS.get(header.method)
    if not decode:
        raise OSError(f"it is packed by method {header.method}, which linktrail does not read")
    if not header.has_sizes:
        if header.method == zip_members.STORED:
            raise OSError("its size was lost with the directory")
        yield from decode(read_chunks(file, start, size_of(file) - start))
        return
    crc = None if header.flags & _SIZES_FOLLOW else header.crc
    content = decode(read_chunks(file, start, header.packed_size))
    yield from checked(content, header.size, crc)


def _headers(file: IO[bytes]) -> Iterator[tuple[_Header, bytes, bytes, int]]:
    """Yield each local header with its name, its extra fields and the start of its data."""
    at = 0
    while (found := _find_signature(file, at)) is not None:
        file.seek(found)
        if len(raw := file.read(_LOCAL_HEADER.size)) < _LOCAL_HEADER.size:
            return
        header = _Header._make(_LOCAL_HEADER.unpack(raw))
        at = found + _LOCAL_HEADER.size
        if header.method > _LAST_METHOD:  # a chance match inside a member of unknown size
            continue
        name, extra = file.read(header.name_size), file.read(header.extra_size)
        at += header.name_size + header.extra_size
        yield header, name, extra, at
        at += header.packed_size if header.has_sizes else 0


def members(request: Request) -> Iterator[Member]:
    encrypted = 0
    for header, name, extra, start in _headers(request.file):
        if header.flags & zip_members.ENCRYPTED:
            encrypted += 1
        elif not name.endswith(b"/"):
            yield Member(
                location=zip_members.member_name(name, header.flags, extra, request.code_page),
                size=header.size if header.has_sizes else None,
                times=zip_times(extra),
                chunks=partial(_chunks, request.file, start, header),
            )
    if encrypted:
        request.warn("its encrypted members are not read without the directory")
