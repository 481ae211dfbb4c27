"""A tar archive, compressed or not, and a compressed file that is no archive."""

import os
import tarfile
from collections.abc import Iterator
from functools import partial
from typing import IO, cast

from linktrail.archives import decoders
from linktrail.archives.budgets import PastLimit
from linktrail.archives.kinds import is_tar
from linktrail.archives.members import Member, Request, decode_name, guarded, read_chunks
from linktrail.archives.unpacked import LOOK_BACK, Rewinding
from linktrail.errors import Failure, cause
from linktrail.files.provenance import COPY, FileTimes
from linktrail.files.trees.copy_times import tar_times
from linktrail.files.trees.streams import as_file, size_of
from linktrail.formats.text import DEFAULT_CODE_PAGE

_BLOCK = tarfile.BLOCKSIZE
_PACKED_STEP = 1 << 16


def _name(info: tarfile.TarInfo, code_page: str | None) -> str:
    try:
        info.name.encode()
    except UnicodeEncodeError:
        raw = info.name.encode(errors="surrogateescape")
        return decode_name(raw, code_page or DEFAULT_CODE_PAGE)
    return info.name


def _chunks(archive: tarfile.TarFile, info: tarfile.TarInfo) -> Iterator[bytes]:
    if info.issparse():
        yield from read_chunks(cast(IO[bytes], archive.extractfile(info)), 0, info.size)
        return
    left = info.size
    for chunk in read_chunks(cast(IO[bytes], archive.fileobj), info.offset_data, info.size):
        left -= len(chunk)
        yield chunk
    if left:
        raise OSError("the archive ends within it")


class _Headers:
    """tarfile stops at a damaged header or an end mark, where more members may follow."""

    def __init__(self, file: IO[bytes], request: Request) -> None:
        self.archive = tarfile.TarFile(fileobj=file, encoding="utf-8", errors="surrogateescape")
        self._file, self._request = file, request

    def __iter__(self) -> Iterator[tarfile.TarInfo]:
        while True:
            yield from iter(self.archive.next, None)
            if (offset := self._next_header(self.archive.offset)) is None:
                return
            self.archive.offset = offset

    def _next_header(self, stop: int) -> int | None:
        """Search on from where tarfile stopped, and say so if that was no end mark."""
        self._file.seek(stop)
        if len(self._file.read(_BLOCK)) < _BLOCK:
            raise OSError("it has no end mark")
        offset, is_damaged = stop, False
        for window in read_chunks(self._file, stop, Rewinding.size, LOOK_BACK // 2):
            self._request.budgets.files.spend(len(window))
            for at in range(0, len(window), _BLOCK) if window.strip(b"\0") else ():
                block = window[at : at + _BLOCK]
                if offset + at > stop and is_tar(block):
                    return offset + at
                if any(block) and not is_damaged:
                    is_damaged = True
                    self._request.warn(f"a damaged header at offset {offset + at} hides a member")
            offset += len(window)
        return None


def _tar_members(file: IO[bytes], request: Request) -> Iterator[Member]:
    headers = _Headers(file, request)
    archive = headers.archive
    earlier: dict[str, tarfile.TarInfo] = {}
    try:
        for info in headers:
            if info.isdir():
                request.budgets.count_member()
                continue
            # A hard link has the content of an earlier member.
            content = earlier.get(info.linkname, info) if info.islnk() else info
            earlier[info.name] = content
            yield Member(
                location=_name(info, request.code_page),
                size=content.size,
                times=tar_times(info),
                chunks=partial(_chunks, archive, content),
                is_link=not content.isreg(),
            )
    except PastLimit as refusal:
        request.warn(f"members after offset {archive.offset} are not read, since {refusal}")
    except (OSError, ValueError, tarfile.TarError) as error:
        request.warn(
            "the tar archive is damaged or cut short, "
            f"and members after offset {archive.offset} are lost: {cause(error)}"
        )


def members(request: Request) -> Iterator[Member]:
    return _tar_members(guarded(request.file), request)


def _decompressed(decode: decoders.Decoder, file: IO[bytes]) -> Iterator[bytes]:
    return decode(read_chunks(file, 0, size_of(file), _PACKED_STEP))


def compressed_members(decoder_name: str, request: Request) -> Iterator[Member]:
    """Yield the members of a compressed tar archive, or the one file that is compressed."""
    begin = partial(_decompressed, getattr(decoders, decoder_name), request.file)
    stream = Rewinding(begin, request.budgets.bulk)
    try:
        head = stream.read_at(0, _BLOCK)
    except OSError as error:
        raise Failure(f"its {decoder_name} compression is damaged: {cause(error)}") from None
    if is_tar(head):
        yield from _tar_members(guarded(as_file(stream), stream.size), request)
        if stream.fault and stream.fault.cause != decoders.CUT_SHORT:
            request.doubts.append(f"the archive's {decoder_name} compression is damaged")
    else:
        name = os.path.splitext(request.name)[0]
        yield Member(location=name, size=None, times=FileTimes(COPY), chunks=begin, is_alone=True)
