"""Differencing disks, which hold only what has changed since their parent.

dfvfs reads such a VMDK without its parent, and any other if the parent is missing, so these disks
have a back end of their own. A parent is looked for only beside its child, wherever the child says.
"""

import os
import re
from collections.abc import Callable, Collection
from contextlib import closing
from itertools import pairwise
from typing import Any, NamedTuple

import pyqcow
import pyvhdi
import pyvmdk
from dfvfs.path.path_spec import PathSpec
from dfvfs.resolver_helpers.manager import ResolverHelperManager
from dfvfs.resolver_helpers.resolver_helper import ResolverHelper

from linktrail.errors import Failure, cause
from linktrail.images import library_paths, vhdx
from linktrail.images.disk_files import Disk, DiskFile

_TYPE = "LINKTRAIL_DIFFERENCING"
_SIGNATURE_SIZE = 4
_VHD_FOOTER_SIZE, _VHD_MARK = 512, b"conectix"
_VMDK_DESCRIPTOR_END = 21 * 512  # as VMware and QEMU lay out a sparse extent
_VMDK_PARENT = re.compile(rb'^parentFileNameHint *= *"([^"\n]+)"', re.MULTILINE)
_MERGE = "merge the two with the program that made them"


class _Format(NamedTuple):
    new_disk: Callable[[], Any]
    stored_parent: Callable[[str], str | None]  # of a path; empty if the parent has no name


def _parent_of_vhd(path: str) -> str | None:
    with open(path, "rb") as file, closing(pyvhdi.open_file_object(file)) as disk:
        if disk.disk_type != pyvhdi.disk_types.DIFFERENTIAL:
            return None
        return disk.parent_filename or ""


def _parent_of_qcow(path: str) -> str | None:
    with open(path, "rb") as file, closing(pyqcow.open_file_object(file)) as disk:
        return disk.backing_filename or None


def _parent_of_vmdk(path: str) -> str | None:
    """Read the descriptor's text: pyvmdk crashes on freeing a descriptor that it opened alone."""
    with open(path, "rb") as file:
        descriptor = _VMDK_PARENT.search(file.read(_VMDK_DESCRIPTOR_END))
    return os.fsdecode(descriptor[1]) if descriptor else None


_VHD = _Format(pyvhdi.file, _parent_of_vhd)
_VHDX = _Format(pyvhdi.file, _parent_of_vhd)
_QCOW = _Format(pyqcow.file, _parent_of_qcow)
_VMDK = _Format(pyvmdk.handle, _parent_of_vmdk)
_FORMATS = {b"vhdx": _VHDX, b"cone": _VHD, b"QFI\xfb": _QCOW, b"KDMV": _VMDK, b"# Di": _VMDK}


def _format_of(path: str) -> _Format | None:
    with open(path, "rb") as file:
        if kind := _FORMATS.get(file.read(_SIGNATURE_SIZE)):
            return kind
        file.seek(max(file.seek(0, os.SEEK_END) - _VHD_FOOTER_SIZE, 0))
        return _VHD if file.read(len(_VHD_MARK)) == _VHD_MARK else None  # a fixed disk


def _stored_parent(path: str) -> str | None:
    kind = _format_of(path)
    try:
        return kind.stored_parent(path) if kind else None
    except OSError:  # opening it as an image will say what is wrong
        return None


def is_differencing(path: str) -> bool:
    return _stored_parent(path) is not None


def parent_name(path: str) -> str | None:
    """Return the name of the file that a differencing disk needs beside it, or None."""
    return re.split(r"[\\/]", _stored_parent(path) or "")[-1] or None


def parent_among(path: str, names: Collection[str]) -> str | None:
    """Return which of these files is the disk's parent. Windows ignores the case of names."""
    wanted = parent_name(path)
    if not wanted or wanted in names:
        return wanted
    return min((name for name in names if name.lower() == wanted.lower()), default=None)


def _find_parent(child: str, descendants: list[str]) -> str:
    if not (name := parent_name(child)):
        raise Failure(f"it is a differencing disk that does not name its parent: {_MERGE}")
    folder = os.path.dirname(child)
    parent = os.path.join(folder, parent_among(child, os.listdir(folder)) or name)
    if parent in descendants or not os.path.isfile(parent):
        advice = "put the parent in the same folder"
        raise Failure(f"it is a differencing disk, and its parent {name} is missing: {advice}")
    if _format_of(parent) is not _format_of(child):
        raise Failure(f"it is a differencing disk whose parent {name} has another format: {_MERGE}")
    return parent


def lineage(path: str) -> list[str]:
    """Return the paths of a disk, its parent, and so on."""
    paths = [path]
    while is_differencing(paths[-1]):
        paths.append(_find_parent(paths[-1], paths))
    return paths


def _open_alone(path: str) -> Any:
    kind = _format_of(path) or _VHD
    disk = kind.new_disk()  # an object from `pyvmdk.open` can crash as it is freed
    disk.open(library_paths.for_libraries(path))
    if kind is _VMDK:
        disk.open_extent_data_files()
    return disk


class _LibraryDisk:
    def __init__(self, disk: Any, ancestors: list[Any]) -> None:
        self.size: int = disk.get_media_size()
        self._disk = disk
        self._ancestors = ancestors  # a child does not keep its parent alive

    def read_at(self, offset: int, size: int) -> bytes:
        size = min(size, self.size - offset)
        return self._disk.read_buffer_at_offset(size, offset) if size > 0 else b""


def _open_lineage(paths: list[str]) -> Disk:
    """The paths start with the oldest disk."""
    disks = [*map(_open_alone, paths)]
    for parent, child in pairwise(disks):
        child.set_parent(parent)  # which checks its identifier
    if _format_of(paths[0]) is not _VHDX:
        return _LibraryDisk(disks[-1], ancestors=disks[:-1])
    top: Disk = _LibraryDisk(disks[0], ancestors=[])
    for path, child in zip(paths[1:], disks[1:], strict=True):
        top = vhdx.Overlay(path, child.get_media_size(), parent=top)
    return top


class DifferencingPathSpec(PathSpec):  # type: ignore[misc]
    TYPE_INDICATOR = _TYPE


class _DifferencingFile(DiskFile):
    def _Open(self) -> None:
        paths = lineage(self._path_spec.parent.location)
        try:
            self.disk = _open_lineage(paths[::-1])
        except OSError as error:
            raise Failure(
                "it is a differencing disk that does not open with its parent, which may be "
                f"another disk or have been changed since ({cause(error)})"
            ) from None


class _Helper(ResolverHelper):  # type: ignore[misc]
    TYPE_INDICATOR = _TYPE

    def NewFileObject(self, resolver_context: Any, path_spec: Any) -> _DifferencingFile:
        return _DifferencingFile(resolver_context, path_spec)


ResolverHelperManager.RegisterHelper(_Helper())
