"""What the collections of all collectors have in common."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, lru_cache
from typing import TypeVar

from linktrail.collectors import machines
from linktrail.collectors.logs import Log, Warn
from linktrail.collectors.rows import Complain, Row, path_key
from linktrail.errors import cause
from linktrail.files.trees.tree import Node, Path

_T = TypeVar("_T")

_REMEMBERED_DRIVES = 64


class Collection(ABC):
    """The files below `root`, and the logs that describe them. A path starts below the root."""

    left_out_because: str = ""  # why it may list files that it does not copy, and what would help

    def __init__(self, root: Node, containers: Sequence[Node], warn: Warn) -> None:
        self.root = root
        self.has_noted_left_out = self.has_noted_unlisted = False
        self._containers = containers
        self._warn = warn
        self._registry_host = lru_cache(_REMEMBERED_DRIVES)(machines.registry_host)

    @staticmethod
    @abstractmethod
    def is_log_name(name: str) -> bool:
        """Whether a file of this name may be read for what it says of others."""

    @staticmethod
    @abstractmethod
    def is_usual_path(path: Path) -> bool:
        """Whether the collector would put a copy at this path. It looks at the names alone."""

    @staticmethod
    @abstractmethod
    def is_root(folder: Node) -> bool:
        """Whether a folder has the collector's logs."""

    @abstractmethod
    def _log_files(self) -> list[Node]: ...

    @abstractmethod
    def _rows(self, log: Node, complain: Complain) -> Iterator[Row]: ...

    @abstractmethod
    def host(self, path: Path, row: Row | None) -> str | None:
        """Return the machine that a file came from, which need not be the collector's own."""

    def key(self, path: Path) -> str:
        """Return the key of a copy's row."""
        return path_key(path)

    def original_path(self, path: Path, row: Row | None) -> str | None:
        """Return where a file lay, if its place in the collection does not show that."""
        return None

    def names_above_source(self, path: Path) -> int:
        """Return how many names of a path lie above the folder that was collected."""
        return 0

    def left_out(self) -> Iterator[tuple[Node, Sequence[str]]]:
        """Yield each log that lists files which were not copied, and their paths."""
        return ((log.node, log.uncollected) for log in self.logs)

    @cached_property
    def logs(self) -> list[Log]:
        return [Log(node, self._rows, self._warn) for node in self._log_files()]

    def _host_by_own_drive(self, path: Path) -> str | None:
        file = Node(self.root.tree, (*self.root.path, *path))
        drive = machines.drive_around(file, top=len(self.root.path))
        return self._registry_host(drive) if drive else None

    def _read_or_warn(self, log: Node, read: Callable[[Node], _T]) -> _T | None:
        try:
            return read(log)
        except Exception as error:  # each kind of container raises its own kinds
            self._warn(log.place, f"the collector's log cannot be read: {cause(error)}")
            return None
