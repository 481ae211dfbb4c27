"""The files of the examiner's own machine."""

import os
import pathlib
import stat
import sys
from collections.abc import Collection
from functools import lru_cache
from typing import IO

from linktrail.files.provenance import COPY, FileTimes
from linktrail.files.trees.copy_times import from_file_time, from_nanoseconds
from linktrail.files.trees.tree import Node, Path
from linktrail.formats.times import FileTime

_NTFS_3G_CREATION_TIME = "system.ntfs_crtime"


class LocalTree:
    """Paths are absolute. Listings are remembered, so one tree serves one run."""

    def __init__(self) -> None:
        self._listing = lru_cache(maxsize=256)(_listing)

    def node(self, path: str) -> Node:
        return Node(self, pathlib.PurePath(os.path.abspath(path)).parts)

    def names(self, folder: Path) -> Collection[str]:
        return self._listing(folder) if folder else ()

    def open(self, path: Path) -> IO[bytes]:
        if stat.S_ISFIFO(os.stat(self.place(path)).st_mode):  # it would never open
            raise OSError("it is not a regular file")
        return open(self.place(path), "rb")

    def place(self, path: Path) -> str:
        return os.path.join(*path)


def _listing(folder: Path) -> frozenset[str]:
    try:
        return frozenset(os.listdir(os.path.join(*folder)))
    except OSError:
        return frozenset()


def _creation_time(path: str, status: os.stat_result) -> FileTime | None:
    if sys.platform == "linux":  # which tells it only for a volume that ntfs-3g has mounted
        try:
            stored = os.getxattr(path, _NTFS_3G_CREATION_TIME)
        except OSError:
            return None
        return from_file_time(int.from_bytes(stored, sys.byteorder))
    if nanoseconds := getattr(status, "st_birthtime_ns", None):
        return from_nanoseconds(nanoseconds)
    if sys.platform == "win32":
        return from_nanoseconds(status.st_ctime_ns)
    return from_nanoseconds(round(getattr(status, "st_birthtime", 0) * 1e6) * 1000)


def local_times(path: str) -> FileTimes:
    try:
        status = os.stat(path)
    except OSError:  # opening the file will say why
        return FileTimes(COPY)
    return FileTimes(
        COPY, created=_creation_time(path, status), modified=from_nanoseconds(status.st_mtime_ns)
    )
