"""The files of anything that dfvfs takes for a file system: a volume, a ZIP or a tar archive."""

from collections.abc import Callable, Collection
from functools import cache, lru_cache
from typing import IO, Any

from dfvfs.path.factory import Factory

from linktrail.files.selection import sized
from linktrail.files.trees.streams import Joined, as_file
from linktrail.files.trees.tree import Node, Path


class VirtualTree:
    """`path_spec` is that of any of its files. Messages put `label` before a path."""

    def __init__(self, open_file_system: Callable[[], Any], path_spec: Any, label: str) -> None:
        self._file_system = cache(open_file_system)  # a damaged one fails where it is used
        self._kind = path_spec.type_indicator
        self._medium = path_spec.parent
        self._label = label
        self._separator: str = path_spec.location[0]
        self._listing = lru_cache(maxsize=256)(self._list)

    def node(self, location: str) -> Node:
        return Node(self, tuple(filter(None, location.split(self._separator))))

    def names(self, folder: Path) -> Collection[str]:
        return self._listing(folder)

    def open(self, path: Path) -> IO[bytes]:
        entry = self._entry(path)
        file = entry.GetFileObject() if entry else None
        if not file:
            raise OSError("it is not a regular file")
        return as_file(Joined([sized(file)]))

    def place(self, path: Path) -> str:
        return self._label + self._location(path)

    def _location(self, path: Path) -> str:
        return self._separator + self._separator.join(path)

    def _entry(self, path: Path) -> Any:
        spec = Factory.NewPathSpec(self._kind, location=self._location(path), parent=self._medium)
        return self._file_system().GetFileEntryByPathSpec(spec)

    def _list(self, folder: Path) -> frozenset[str]:
        try:
            return frozenset(each.name for each in self._entry(folder).sub_file_entries)
        except Exception:  # whoever walks the file system reports its faults
            return frozenset()
