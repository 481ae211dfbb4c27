"""A part of a disk, or a volume with a backup copy in place of a lost structure, for dfvfs.

The evidence stays as it is: only what is read through the view differs.
"""

import zlib
from collections.abc import Sequence
from typing import Any, NamedTuple

from dfvfs.path.path_spec import PathSpec
from dfvfs.resolver.resolver import Resolver
from dfvfs.resolver_helpers.manager import ResolverHelperManager
from dfvfs.resolver_helpers.resolver_helper import ResolverHelper

from linktrail.formats.stream import Extent
from linktrail.images.damage import VIEW, shared_part
from linktrail.images.disk_files import Disk, DiskFile


class Patch(NamedTuple):
    offset: int  # in the view
    data: bytes


class ViewPathSpec(PathSpec):  # type: ignore[misc]
    TYPE_INDICATOR = VIEW

    def __init__(
        self, parent: Any, extent: Extent | None = None, patches: Sequence[Patch] = ()
    ) -> None:
        super().__init__(parent=parent)
        self.extent, self.patches = extent, tuple(patches)
        self._identity = repr((extent, [(at, zlib.crc32(data)) for at, data in patches]))

    @property
    def comparable(self) -> str:
        return str(self._GetComparable(self._identity))


class _View:
    def __init__(self, parent: Any, extent: Extent | None, patches: Sequence[Patch]) -> None:
        self._start: int = extent.offset if extent else 0
        self.size: int = extent.size if extent else parent.get_size()
        self._parent, self._patches = parent, patches

    def read_at(self, offset: int, size: int) -> bytes:
        if (size := min(size, self.size - offset)) <= 0:
            return b""
        self._parent.seek(self._start + offset)
        data: bytes = self._parent.read(size)
        for at, new in self._patches:
            if part := shared_part(Extent(offset, len(data)), Extent(at, len(new))):
                before, after = data[: part.offset - offset], data[part.end - offset :]
                data = before + new[part.offset - at : part.end - at] + after
        return data


class _ViewFile(DiskFile):
    def _Open(self) -> None:
        parent = Resolver.OpenFileObject(self._path_spec.parent, self._resolver_context)
        self.disk = _View(parent, self._path_spec.extent, self._path_spec.patches)


class _Helper(ResolverHelper):  # type: ignore[misc]
    TYPE_INDICATOR = VIEW

    def NewFileObject(self, resolver_context: Any, path_spec: ViewPathSpec) -> _ViewFile:
        return _ViewFile(resolver_context, path_spec)


ResolverHelperManager.RegisterHelper(_Helper())


def view_of(path_spec: Any) -> Disk:
    """Return the bytes of any dfvfs file, to be read at offsets."""
    return _View(Resolver.OpenFileObject(path_spec), extent=None, patches=())
