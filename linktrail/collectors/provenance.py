"""What the files around a copied file say of it: its original times, and its machine."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple, Protocol

from linktrail.collectors import kape, velociraptor
from linktrail.collectors.logs import Log, Mismatch, Warn, first_fitting_row
from linktrail.collectors.rows import Complain, Row
from linktrail.errors import cause
from linktrail.file_systems import registry
from linktrail.files.provenance import COLLECTOR, COPY, FileTimes
from linktrail.files.trees.tree import Node, Path

_SYSTEM_HIVE = "windows", "system32", "config", "system"
_FOLDERS_OF_A_DRIVE = ("users", "documents and settings", "programdata", "windows", "windows.old")
_OPEN_COLLECTIONS = 4
_REMEMBERED = 16  # each keeps its archive open


class Collector(Protocol):
    """What the module of each collector has."""

    def __hash__(self) -> int: ...

    def is_top_folder(self, name: str) -> bool:
        """Whether a collection's root may keep copied files in a folder of this name."""

    def is_log_name(self, name: str) -> bool: ...

    def logs(self, root: Node) -> list[Node]: ...

    def rows(self, log: Node, complain: Complain) -> Iterator[Row]: ...

    def key(self, path: Path) -> str:
        """Return the key of the row for a path below the root."""

    def host(self, root: Node, around: Sequence[Node]) -> str | None: ...


_COLLECTORS: tuple[Collector, ...] = (kape, velociraptor)


def tells_provenance(path: Path) -> bool:
    """Whether a file may be asked for here, when another's provenance is looked up."""
    is_hive = tuple(name.lower() for name in path[-len(_SYSTEM_HIVE) :]) == _SYSTEM_HIVE
    return is_hive or any(collector.is_log_name(path[-1]) for collector in _COLLECTORS)


class _Collection(NamedTuple):
    collector: Collector
    root: Node


def _registry_host(drive: Node) -> str | None:
    with suppress(Exception):  # a hive that does not open names no machine
        if hive := drive.find(*_SYSTEM_HIVE):
            with hive.open() as file:
                return registry.computer_name(file)
    return None


class Provenances:
    """Finds the collection that a file lies in, and keeps the last few at hand."""

    def __init__(self, warn: Warn, note: Callable[[str], None] | None = None) -> None:
        self._warn = warn
        self._note = note
        self._logs = lru_cache(_OPEN_COLLECTIONS)(self._read_logs)
        self._exists = lru_cache(_REMEMBERED)(self._has_logs)
        self._logged_host = lru_cache(_REMEMBERED)(self._read_host)
        self._registry_host = lru_cache(_REMEMBERED)(_registry_host)

    def is_collected(self, file: Node) -> bool:
        return self._collection_of(file) is not None

    def times(self, file: Node, own_times: FileTimes | None, is_live: bool = True) -> FileTimes:
        """`own_times` are what the file's container keeps. They serve if no log has better."""
        collection = self._collection_of(file)
        logged = self._logged_times(file, collection) if collection and is_live else None
        return logged or (own_times._replace(source=COPY) if own_times else FileTimes(COPY))

    def host(self, file: Node, around: tuple[Node, ...] = ()) -> str | None:
        """`around` are the folders that hold the file's containers."""
        if not (collection := self._collection_of(file)):
            return self._drive_host(file)
        by_registry = self._drive_host(file, top=len(collection.root.path))
        return by_registry or self._logged_host(collection, around)

    def _drive_host(self, file: Node, top: int = 0) -> str | None:
        """Ask the registry of the file's own drive, which is the nearest that it could lie on."""
        for depth in reversed(range(top, len(file.path) - 1)):
            if file.path[depth].lower().replace("%20", " ") in _FOLDERS_OF_A_DRIVE:
                drive = Node(file.tree, file.path[:depth])
                if drive.name.lower() not in ("microsoft", "windows.old"):
                    return self._registry_host(drive)
        return None

    def _collection_of(self, file: Node) -> _Collection | None:
        for depth in reversed(range(len(file.path) - 1)):
            for collector in _COLLECTORS:
                if collector.is_top_folder(file.path[depth]):
                    collection = _Collection(collector, root=Node(file.tree, file.path[:depth]))
                    if self._exists(collection):
                        return collection
        return None

    def _has_logs(self, collection: _Collection) -> bool:
        return bool(collection.collector.logs(collection.root) or self._logged_host(collection, ()))

    def _read_host(self, collection: _Collection, around: tuple[Node, ...]) -> str | None:
        try:
            return collection.collector.host(collection.root, around)
        except Exception as error:  # each kind of container raises its own kinds
            why = f"the log that names the machine cannot be read: {cause(error)}"
            self._warn(collection.root.place, why)
            return None

    def _read_logs(self, collection: _Collection) -> list[Log]:
        collector = collection.collector
        return [Log(node, collector.rows, self._warn) for node in collector.logs(collection.root)]

    def _logged_times(self, file: Node, collection: _Collection) -> FileTimes | None:
        logs = self._logs(collection)
        key = collection.collector.key(file.path[len(collection.root.path) :])
        try:
            row = first_fitting_row(logs, key, file)
        except Mismatch as mismatch:
            self._warn(file.place, f"its times are not taken from the log, since {mismatch}")
            return None
        except Exception:  # whoever reads the file says why it cannot be read
            return None
        if row:
            return FileTimes(COLLECTOR, created=row.created, modified=row.modified)
        if logs and all(log.is_whole for log in logs):  # else a warning has given the cause
            self._note_unlisted(file, logs[0])
        return None

    def _note_unlisted(self, file: Node, log: Log) -> None:
        if self._note and not log.has_left_out_files:
            log.has_left_out_files = True
            self._note(
                f"note: {log.node.place} has no times for some files, "
                f"such as {file.name}; they count as copies"
            )
