"""The members of a ZIP archive by their local headers, where its directory is lost or wrong."""

import struct
from collections.abc import Iterable, Iterator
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


def _find_signature(file: IO[bytes], at: int, end: int) -> int | None:
    while at < end:
        file.seek(at)
        window = file.read(min(_SEARCH_STEP, end - at))
        if (found := window.find(SIGNATURE)) >= 0:
            return at + found
        if len(window) < _SEARCH_STEP:
            break
        at += _SEARCH_STEP - len(SIGNATURE)
    return None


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


class Local(NamedTuple):
    """A member as its local header has it."""

    header: _Header
    name: bytes
    extra: bytes
    start: int  # of its data


def local_at(file: IO[bytes], offset: int) -> Local | None:
    file.seek(offset)
    raw = file.read(_LOCAL_HEADER.size)
    if len(raw) < _LOCAL_HEADER.size or not raw.startswith(SIGNATURE):
        return None
    header = _Header._make(_LOCAL_HEADER.unpack(raw))
    if header.method > _LAST_METHOD:  # a chance match inside a member of unknown size
        return None
    name, extra = file.read(header.name_size), file.read(header.extra_size)
    return Local(header, name, extra, offset + len(raw) + header.name_size + header.extra_size)


def locals_between(file: IO[bytes], at: int, end: int) -> Iterator[Local]:
    while (found := _find_signature(file, at, end)) is not None:
        at = found + len(SIGNATURE)
        if local := local_at(file, found):
            yield local
            at = local.start + (local.header.packed_size if local.header.has_sizes else 0)


def members(found: Iterable[Local], request: Request) -> Iterator[Member]:
    encrypted = 0
    for header, name, extra, start in found:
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
