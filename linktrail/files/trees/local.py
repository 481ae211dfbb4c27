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
_NAMES_ANOTHER_FILE = 0x20000000  # a bit of a reparse tag (MS-FSCC 2.1.2.1)
_IS_UTF8_LOCALE = sys.getfilesystemencoding() == "utf-8"


def as_utf8(name: str) -> str:
    """Return a file's name as UTF-8 spells it, whatever the locale. Collectors' logs do so too."""
    if _IS_UTF8_LOCALE or name.isascii():
        return name
    try:
        return os.fsencode(name).decode()
    except UnicodeError:
        return name


def is_junction(status: os.stat_result) -> bool:
    """A cloud client's folder is a reparse point too, with another tag. Wine gives no tag."""
    wanted = stat.FILE_ATTRIBUTE_DIRECTORY | stat.FILE_ATTRIBUTE_REPARSE_POINT
    if getattr(status, "st_file_attributes", 0) & wanted != wanted:
        return False
    tag = getattr(status, "st_reparse_tag", 0)
    return not tag or bool(tag & _NAMES_ANOTHER_FILE)


class LocalTree:
    """Paths are absolute. Listings are remembered, so one tree serves one run."""

    def __init__(self) -> None:
        self._listing = lru_cache(maxsize=256)(self._list)
        self._in_locale: dict[str, str] = {}  # the names that the locale spells otherwise

    def node(self, path: str) -> Node:
        return Node(self, tuple(map(self._spelled, pathlib.PurePath(os.path.abspath(path)).parts)))

    def names(self, folder: Path) -> Collection[str]:
        return self._listing(folder) if folder else ()

    def open(self, path: Path) -> IO[bytes]:
        if stat.S_ISFIFO(os.stat(self.place(path)).st_mode):  # it would never open
            raise OSError("it is not a regular file")
        return open(self.place(path), "rb")

    def place(self, path: Path) -> str:
        return os.path.join(*(self._in_locale.get(name, name) for name in path))

    def _spelled(self, name: str) -> str:
        if (spelled := as_utf8(name)) != name:
            self._in_locale[spelled] = name
        return spelled

    def _list(self, folder: Path) -> frozenset[str]:
        try:
            return frozenset(map(self._spelled, os.listdir(self.place(folder))))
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
