"""Our reader as a back end of dfvfs.

It has a type of its own, so dfvfs's EWF back end, which plaso uses, stays as it is.
"""

import os
from typing import Any
from weakref import WeakValueDictionary

from dfvfs.path.path_spec import PathSpec
from dfvfs.resolver_helpers.manager import ResolverHelperManager
from dfvfs.resolver_helpers.resolver_helper import ResolverHelper

from linktrail.images.damage import LOGGED_MEDIUM
from linktrail.images.disk_files import DiskFile
from linktrail.images.ewf.disk import Disk
from linktrail.images.ewf.index import read_index

# Every dfvfs context shares an image's index, cache and log, and a forked worker inherits them.
_open_disks: WeakValueDictionary[str, Disk] = WeakValueDictionary()


class NotUnderstood(Exception):
    """The file is no first segment of EWF version 1, or nothing in it describes a disk."""


class EwfPathSpec(PathSpec):  # type: ignore[misc]
    """One opening of an image. The next gets another token, and so warns of its damage afresh."""

    TYPE_INDICATOR = LOGGED_MEDIUM

    def __init__(self, parent: Any) -> None:
        super().__init__(parent=parent)
        self.token = os.urandom(8).hex()

    @property
    def comparable(self) -> str:
        return str(self._GetComparable(self.token))


def _disk_of(path_spec: EwfPathSpec) -> Disk:
    if not (disk := _open_disks.get(path_spec.token)):
        if not (index := read_index(path_spec.parent.location)):
            raise NotUnderstood
        disk = _open_disks[path_spec.token] = Disk(index)
    return disk


class _EwfFile(DiskFile):
    def _Open(self) -> None:
        self.disk = disk = _disk_of(self._path_spec)
        self.log = disk.log


class _Helper(ResolverHelper):  # type: ignore[misc]
    TYPE_INDICATOR = LOGGED_MEDIUM

    def NewFileObject(self, resolver_context: Any, path_spec: EwfPathSpec) -> _EwfFile:
        return _EwfFile(resolver_context, path_spec)


ResolverHelperManager.RegisterHelper(_Helper())
