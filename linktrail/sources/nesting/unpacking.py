"""Getting at a container that lies in another: an archive as a file object, an image as files."""

import os
from collections.abc import Callable, Iterator
from typing import IO

from linktrail.archives.budgets import PastLimit
from linktrail.archives.kinds import SPLIT_ZIP
from linktrail.archives.members import read_chunks
from linktrail.archives.unpacked import MemberFile, no_room
from linktrail.errors import Failure, cause
from linktrail.files.trees.streams import Joined, as_file, size_of
from linktrail.files.trees.tree import Node
from linktrail.images import image_kinds, parents
from linktrail.sources.nesting.scratch import mark_sparse, storable_name

Warn = Callable[[str], None]

_FIRST_OF_SPLIT_ZIP = ".z01"


def parts(first: Node) -> list[Node]:
    """Return a file with its later segments or extents."""
    folder = first.parent
    return [first, *map(folder.child, image_kinds.companions(first.name, folder.names()))]


def _report_fault(member: MemberFile, part: Node, warn: Warn) -> None:
    fault = member.content.fault
    if isinstance(fault, PastLimit):
        raise fault
    if fault:
        warn(f"{part.name} is damaged in its archive, and read as it is: {cause(fault)}")


def _whole(part: Node, warn: Warn) -> IO[bytes]:
    file = part.open()
    if not isinstance(file, MemberFile):
        return file
    readable = file.content.readable_part()
    _report_fault(file, part, warn)
    return as_file(readable)


def archive_file(first: Node, warn: Warn) -> IO[bytes]:
    """Return an archive's bytes, joined if 7-Zip has split them into `.001`, `.002` and so on."""
    stem, extension = os.path.splitext(first.name)
    if extension.lower() == ".zip" and first.parent.find(stem.lower() + _FIRST_OF_SPLIT_ZIP):
        raise Failure(SPLIT_ZIP)
    if not extension[1:].isdigit():
        return _whole(first, warn)
    files = [_whole(part, warn) for part in parts(first)]
    return as_file(Joined([(file, size_of(file)) for file in files]))


def _chunks(part: Node, warn: Warn) -> Iterator[bytes]:
    with part.open() as file:
        if isinstance(file, MemberFile):
            yield from file.content.drain()
            _report_fault(file, part, warn)
        else:
            yield from read_chunks(file, 0, size_of(file))


def _write_sparse(chunks: Iterator[bytes], path: str, tick: Callable[[], None]) -> None:
    with open(path, "xb", buffering=0) as file:
        mark_sparse(file)
        for chunk in chunks:
            tick()
            if chunk == bytes(len(chunk)):
                file.seek(len(chunk), os.SEEK_CUR)
            else:
                _write_all(file, chunk)
        if file.tell() > os.fstat(file.fileno()).st_size:  # on Windows, truncate writes the zeros
            file.seek(-1, os.SEEK_CUR)
            _write_all(file, b"\0")


def _write_all(file: IO[bytes], data: bytes) -> None:
    try:
        while data:
            data = data[file.write(data) :]
    except OSError as error:
        raise no_room(error) from None


def _path_in(folder: str, name: str) -> str:
    return os.path.join(folder, storable_name(name))


def unpack_image(first: Node, folder: str, warn: Warn, tick: Callable[[], None]) -> str:
    """Write an image, its segments and the disks that it differs from, and return its path."""
    for part in parts(first):
        _write_sparse(_chunks(part, warn), _path_in(folder, part.name), tick)
    path = _path_in(folder, first.name)
    parent = parents.parent_among(path, first.parent.names())
    if parent and parent in first.parent.names() and not os.path.exists(_path_in(folder, parent)):
        unpack_image(first.parent.child(parent), folder, warn, tick)
    return path
