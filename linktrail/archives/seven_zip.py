"""A 7z archive. py7zr reads its header and decodes its blocks, each of which holds many members.

Its own extraction gives up at the first member that fails, so the members are cut out here.
"""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache, partial
from itertools import islice
from typing import IO, Any

import py7zr
from py7zr.compressor import SevenZipDecompressor, SupportedMethods

from linktrail.archives.decoders import CUT_SHORT
from linktrail.archives.members import Member, Request, checked, guarded, read_chunks
from linktrail.archives.passwords import Locked
from linktrail.archives.unpacked import Rewinding
from linktrail.errors import Failure, cause
from linktrail.files.provenance import COPY, FileTimes
from linktrail.files.trees.copy_times import from_file_time
from linktrail.files.trees.streams import as_file

_PACKED_STEP, _STEP = 1 << 14, 1 << 22
_MOST_IDLE_STEPS = 3
_CHUNKS_TO_TRY = 8


def _decoded(file: IO[bytes], block: Any, packed: range, password: str | None) -> Iterator[bytes]:
    try:
        decoder = SevenZipDecompressor(
            block.coders, len(packed), block.unpacksizes, block.crc, password, _PACKED_STEP
        )
    except py7zr.UnsupportedCompressionMethodError:
        raise OSError("its method of compression is not read: unpack it with 7-Zip") from None
    left, idle_steps = block.get_unpack_size(), 0
    while left > 0:
        consumed = decoder.consumed
        file.seek(packed.start + consumed)
        chunk = decoder.decompress(file, min(left, _STEP))
        idle_steps = 0 if chunk or decoder.consumed > consumed else idle_steps + 1
        if idle_steps > _MOST_IDLE_STEPS:
            raise OSError(CUT_SHORT)
        left -= len(chunk)
        yield bytes(chunk)


def _blocks(archive: Any) -> Iterator[tuple[Any, range]]:
    """Yield each block with the place of its packed bytes."""
    if not (streams := getattr(getattr(archive, "header", None), "main_streams", None)):
        return
    start = archive.afterheader + streams.packinfo.packpos
    sizes = iter(streams.packinfo.packsizes)
    for block in streams.unpackinfo.folders:
        size = sum(islice(sizes, max(len(block.packed_indices), 1)))
        yield block, range(start, start + size)
        start += size


class _Blocks:
    """Keeps one block's decoder, since each may hold a dictionary of many mebibytes."""

    def __init__(self, archive: Any, request: Request, password: str | None) -> None:
        self._places = dict(_blocks(archive))
        self._request, self._password = request, password
        self._content = lru_cache(maxsize=1)(self._open)

    def _open(self, block: Any) -> IO[bytes]:
        begin = partial(_decoded, self._request.file, block, self._places[block], self._password)
        return as_file(Rewinding(begin, self._request.budgets.bulk))

    def chunks(self, entry: Any, offset: int) -> Iterator[bytes]:
        if entry.folder:
            content = read_chunks(self._content(entry.folder), offset, entry.uncompressed)
            yield from checked(content, entry.uncompressed, entry.crc32)


def _times(entry: Any) -> FileTimes:
    stored = entry.file_properties()
    return FileTimes(
        COPY,
        created=from_file_time(int(stored.get("creationtime") or 0)),
        modified=from_file_time(int(stored.get("lastwritetime") or 0)),
    )


def _is_encrypted(block: Any) -> bool:
    return bool(SupportedMethods.needs_password(block.coders))


def _members(archive: Any, request: Request, password: str | None) -> Iterator[tuple[Member, bool]]:
    """Yield each member, and whether it is encrypted."""
    blocks = _Blocks(archive, request, password)
    offsets: Counter[Any] = Counter()
    for entry in getattr(archive, "files", ()):
        if not entry.is_directory:
            member = Member(
                location=entry.filename,
                size=entry.uncompressed,
                times=_times(entry),
                chunks=partial(blocks.chunks, entry, offsets[entry.folder]),
                is_link=entry.is_symlink,
            )
            offsets[entry.folder] += entry.uncompressed
            yield member, bool(entry.folder) and _is_encrypted(entry.folder)


def _open(request: Request, password: str | None) -> Any:
    return py7zr.SevenZipFile(guarded(request.file), password=password)


def _opens(request: Request, password: str) -> bool:
    """7z has no check of a password but that the header or a member then decodes."""
    with suppress(Exception):  # each decompressor raises its own kinds
        listed = _members(_open(request, password), request, password)
        for member in islice((each for each, is_encrypted in listed if is_encrypted), 1):
            for _ in islice(member.chunks(), _CHUNKS_TO_TRY):
                pass
        return True
    return False


def _open_plain(request: Request) -> Any:
    """Return the archive, or None if its header is encrypted."""
    try:
        return _open(request, None)
    except py7zr.PasswordRequired:
        return None
    except Exception as error:  # py7zr raises many kinds
        raise Failure(
            f"the 7z archive is damaged or cut short, and its directory is lost ({cause(error)})"
        ) from None


def members(request: Request) -> Iterator[Member]:
    archive, password, is_locked = _open_plain(request), None, False
    if archive is None or any(_is_encrypted(block) for block, _ in _blocks(archive)):
        try:
            password = request.passwords.find(request.name, partial(_opens, request))
            archive = _open(request, password)
        except Locked as locked:
            request.warn(str(locked))
            is_locked = True
    for member, is_encrypted in _members(archive, request, password):
        if not is_locked or (member.size and not is_encrypted):
            yield member
