"""Opening the files that stand in for a volume."""

import os
import shutil
import tempfile
from collections.abc import Callable
from contextlib import ExitStack, suppress
from typing import IO, Any

from linktrail.evidence.reader import TolerantReader
from linktrail.file_systems.journal.changes import Changes
from linktrail.file_systems.ntfs.table import ntfs_serial
from linktrail.file_systems.runs import BOOT_SECTOR_SIZE
from linktrail.files.trees.streams import Joined, size_of
from linktrail.files.trees.tree import Node

_PAGE = 4096
_SEEK_DATA = getattr(os, "SEEK_DATA", os.SEEK_SET)  # Windows has none


def opened(node: Node) -> tuple[Any, int]:
    file = node.open()
    return file, size_of(file)


def table_reader(table: Node, seeks_slowly: bool, open_files: ExitStack) -> TolerantReader:
    """dfvfs inflates an archive's member anew for each step back, so such a table is unpacked."""
    file = open_files.enter_context(table.open())
    if seeks_slowly:
        unpacked = open_files.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
        shutil.copyfileobj(file, unpacked)
        file = unpacked
    return TolerantReader(file, size_of(file))


def serial_in(boot_sector: Node | None) -> int | None:
    with suppress(Exception):  # without it, the table gives fewer statuses
        if boot_sector:
            with boot_sector.open() as file:
                return ntfs_serial(file.read(BOOT_SECTOR_SIZE))
    return None


def _end_of_hole(file: IO[bytes]) -> int:
    """Ask the examiner's own file system where a sparse file's data begins."""
    with suppress(OSError):
        offset = os.lseek(file.fileno(), 0, _SEEK_DATA)
        os.lseek(file.fileno(), 0, os.SEEK_SET)
        return offset - offset % _PAGE
    return 0


def read_changes(journal: Node, tick: Callable[[], None]) -> Changes:
    with journal.open() as file:
        start = _end_of_hole(file)
        return Changes(Joined([(file, size_of(file))]), start, tick)
