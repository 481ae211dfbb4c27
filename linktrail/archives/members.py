"""What the reader of each format of archive is given, and gives."""

import zlib
from collections.abc import Callable, Iterator
from typing import IO, NamedTuple

from linktrail.archives.budgets import LARGEST_INDEX, Budgets
from linktrail.archives.passwords import Passwords
from linktrail.files.provenance import FileTimes
from linktrail.files.trees.streams import Joined, as_file, size_of
from linktrail.files.trees.tree import Path
from linktrail.formats.code_pages import plain_utf8

CHUNK = 1 << 18


class BadChecksum(OSError):
    """A member was unpacked to its end, and some of its bytes are wrong."""


class Member(NamedTuple):
    location: str  # as the archive has it
    size: int | None  # None if only unpacking tells
    times: FileTimes
    chunks: Callable[[], Iterator[bytes]]
    is_link: bool = False  # or another special file, which has no content
    is_alone: bool = False  # a compressed file's content, and no archive's member
    is_set_aside: bool = False  # it has been unpacked, and counted against the limits

    @property
    def path(self) -> Path:
        names = self.location.replace("\\", "/").split("/")
        return tuple(name for name in names if name not in ("", "."))


class Request(NamedTuple):
    """An archive to be listed."""

    file: IO[bytes]
    name: str
    code_page: str | None  # that the user has stated
    passwords: Passwords
    budgets: Budgets
    warn: Callable[[str], None]  # that members are left out, and why
    doubts: list[str]  # gains the cause if any member may be wrong, and none can be checked


def decode_name(raw: bytes, code_page: str) -> str:
    """Read a name of no stated encoding. Linux and macOS write UTF-8 without saying so."""
    if raw.isascii():
        return raw.decode()
    return plain_utf8(raw, code_page) or raw.decode(code_page, "backslashreplace")


def check_index_size(size: int) -> None:
    if size > LARGEST_INDEX:
        raise OSError(f"its directory is past the limit of {LARGEST_INDEX:,} bytes")


class _Guarded(Joined):
    def read_at(self, offset: int, size: int) -> bytes:
        check_index_size(min(size, self.size - offset))
        return super().read_at(offset, size)


def guarded(file: IO[bytes], size: int | None = None) -> IO[bytes]:
    """Keep a library from reading at once as much as an archive tells it to."""
    return as_file(_Guarded([(file, size_of(file) if size is None else size)]))


def read_chunks(file: IO[bytes], offset: int, size: int, step: int = CHUNK) -> Iterator[bytes]:
    """Yield part of a file that others may read in between."""
    end = offset + size
    while offset < end:
        file.seek(offset)
        if not (chunk := file.read(min(step, end - offset))):
            return
        offset += len(chunk)
        yield chunk


def checked(chunks: Iterator[bytes], size: int, crc: int | None) -> Iterator[bytes]:
    """Yield a member up to its stated size, and then check it."""
    left, running = size, 0
    while left > 0:
        if (chunk := next(chunks, None)) is None:
            raise OSError("the archive holds less than the member's size")
        chunk = chunk[:left]
        left -= len(chunk)
        running = zlib.crc32(chunk, running)
        yield chunk
    if crc not in (None, running):
        raise BadChecksum("its CRC in the archive does not match")
