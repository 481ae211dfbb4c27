"""Opening the disk inside an image, of which parts may be missing."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import SimpleNamespace
from typing import Any, NamedTuple, cast

from dfvfs.helpers.source_scanner import SourceScanner
from dfvfs.lib import definitions
from dfvfs.path.factory import Factory
from dfvfs.resolver.resolver import Resolver

from linktrail.errors import Failure, cause
from linktrail.evidence.reader import Readable, TolerantReader
from linktrail.files.listener import Listener
from linktrail.images import image_kinds, parents, vhdx
from linktrail.images.ewf import back_end as ewf

_LIKELY_CAUSE = "one of its files may be missing, cut short or damaged"


class Medium(NamedTuple):
    """What holds a disk's bytes."""

    path_spec: Any
    file: Any  # while it is held, dfvfs hands every reader this one object
    is_image: bool  # it is more than the bytes of the file itself


def _refuse_unreadable(path: str) -> None:
    with open(path, "rb") as file:
        head = file.read(image_kinds.HEAD_SIZE)
    if why := image_kinds.unreadable_kind(os.path.basename(path), head):
        raise Failure(why)


def _through_libraries(file: Any) -> Medium:
    if parents.is_differencing(file.location):
        image = parents.DifferencingPathSpec(parent=file)
    else:
        image = SourceScanner().ScanForStorageMediaImage(file)
    path_spec = image or file
    try:
        opened = Resolver.OpenFileObject(path_spec)
    except Failure:
        raise
    except Exception as error:  # each dfvfs back end raises its own kinds
        kind = path_spec.type_indicator
        raise Failure(f"the {kind} image does not open: {_LIKELY_CAUSE} ({cause(error)})") from None
    if image and not opened.get_size():
        raise Failure(f"the {path_spec.type_indicator} image holds no disk: {_LIKELY_CAUSE}")
    return Medium(path_spec, opened, is_image=bool(image))


def open_medium(path: str, warn: Callable[[str], None]) -> Medium:
    """Open an image. An E01 goes on warning of its damage for as long as it is read."""
    _refuse_unreadable(path)
    file = Factory.NewPathSpec(definitions.TYPE_INDICATOR_OS, location=os.path.abspath(path))
    path_spec = ewf.EwfPathSpec(parent=file)
    try:
        opened = Resolver.OpenFileObject(path_spec)
    except ewf.NotUnderstood:
        medium = _through_libraries(file)
        for each in filter(vhdx.has_pending_log, parents.lineage(file.location)):
            warn(f"{os.path.basename(each)} {vhdx.LOG_NOT_REPLAYED}")
        return medium
    opened.disk.warn_through(warn)
    return Medium(path_spec, opened, is_image=True)


@contextmanager
def gaps_as_zeros(file: Any, source: str, listener: Listener) -> Iterator[None]:
    """Let dfvfs read zeros where the medium fails, and warn of it.

    Its scans read the end of a disk and of each partition, and give up if they cannot. Outside
    this block reads fail again, so that a file learns which of its bytes are lost.
    """
    strict = cast(Readable, SimpleNamespace(seek=file.seek, read=file.read))
    reader = TolerantReader(strict, file.get_size())

    def read(size: int | None = None) -> bytes:
        offset = file.get_offset()
        data = reader.read_at(offset, reader.size if size is None else size)
        file.seek(offset + len(data))
        return data

    file.read = read
    try:
        yield
    finally:
        del file.read
        if holes := reader.take_holes():
            offset, why = holes[0].extent.offset, holes[0].cause
            listener.warn(
                source, f"the image cannot be read at offset {offset}: {_LIKELY_CAUSE} ({why})"
            )
