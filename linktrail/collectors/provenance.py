"""What the files around a file say of it: its original times, its place, and its machine."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

from linktrail.collectors import kape, machines
from linktrail.collectors.collection import Collection
from linktrail.collectors.logs import Mismatch, Warn, best_row
from linktrail.collectors.orc import Orc
from linktrail.collectors.rows import Row
from linktrail.collectors.velociraptor import Velociraptor
from linktrail.files import places, profiles
from linktrail.files.places import Location
from linktrail.files.provenance import COLLECTOR, COPY, FileTimes
from linktrail.files.selection import is_likely_name
from linktrail.files.trees.tree import Node, Path
from linktrail.printable import counted

_KINDS: tuple[type[Collection], ...] = (kape.Kape, Velociraptor, Orc)
_OPEN_COLLECTIONS = 4
_REMEMBERED = 64  # each keeps its tree

Note = Callable[[str], None]


def tells_provenance(path: Path) -> bool:
    """Whether a file may be asked for here, when another's provenance is looked up."""
    ending = tuple(name.lower() for name in path[-len(machines.SYSTEM_HIVE) :])
    return ending == machines.SYSTEM_HIVE or any(kind.is_log_name(path[-1]) for kind in _KINDS)


class Surroundings(NamedTuple):
    """How a file's tree was reached."""

    containers: tuple[Node, ...] = ()  # the archives and images around it, the outermost first
    top: int = 0  # how many names of a path lie above the SOURCE, on the examiner's machine
    is_volume: bool = False


class Provenance(NamedTuple):
    times: FileTimes
    host: str | None = None
    location: Location = Location()
    deleted: bool = False  # when it was collected
    is_doubted: bool = False  # its log describes another file, so no other table should date it


class _Collected(NamedTuple):
    collection: Collection
    path: Path  # below its root


def _is_root(kind: type[Collection], folder: Node) -> bool:
    return kind.is_root(folder)


def _any_beside(file: Node) -> Node:
    """Stand for all files of a folder, so that what holds for all is looked up once."""
    return file.parent.child("")


def _has_likely_name(source: str) -> bool:
    names = places.names_in(source)
    return bool(names) and is_likely_name(names[-1])


class Provenances:
    """Finds the collection that a file lies in, and keeps the last few at hand.

    `note` hears what is worth knowing of files that were read, and `note_loss` of those that a
    collector left out.
    """

    def __init__(self, warn: Warn, note: Note, note_loss: Note) -> None:
        self._warn, self._note, self._note_loss = warn, note, note_loss
        self._is_root = lru_cache(_REMEMBERED)(_is_root)
        self._servers = lru_cache(_REMEMBERED)(kape.servers)
        self._root_above = lru_cache(_REMEMBERED)(self._find_root)
        self._host_of_loose = lru_cache(_REMEMBERED)(self._host_by_drive)
        self._open = lru_cache(_OPEN_COLLECTIONS)(self._new_collection)
        self._registry_host = lru_cache(_REMEMBERED)(machines.registry_host)
        self._locate_folder = lru_cache(_REMEMBERED)(places.locate_folder)

    def is_collected(self, file: Node, around: Surroundings) -> bool:
        return self._collected(file, around) is not None

    def location(self, file: Node, around: Surroundings) -> Location:
        """Return what a file's place in its tree says, whatever a log does."""
        container = around.containers[-1].path if around.containers else ()
        return self._locate_folder(file.parent, around.top, container)

    def host(self, file: Node, around: Surroundings) -> str | None:
        """Return a file's machine without reading the file."""
        if collected := self._collected(file, around):
            return collected.collection.host(collected.path, None)
        return self._host_of_loose(_any_beside(file), around)

    def _host_by_drive(self, file: Node, around: Surroundings) -> str | None:
        drive = machines.drive_around(file)
        if not drive or self._is_examiners(drive, file, around):
            return None
        return self._registry_host(drive)

    def _is_examiners(self, drive: Node, file: Node, around: Surroundings) -> bool:
        """Whether the SOURCE lies in a profile of this drive, and is not that user's evidence."""
        above_source = file.path[len(drive.path) : around.top]
        owner = profiles.user_of(above_source[:2])
        return bool(owner) and owner != self.location(file, around).user

    def of_copy(
        self, file: Node, own_times: FileTimes | None, around: Surroundings, is_live: bool = True
    ) -> Provenance:
        """`own_times` are what the file's container keeps. They serve if no log has better."""
        times = own_times._replace(source=COPY) if own_times else FileTimes(COPY)
        collected = self._collected(file, around)
        if not collected:
            return Provenance(times, self.host(file, around), self.location(file, around))
        row, is_doubted = None, False
        try:
            row = self._row(file, collected) if is_live else None
        except Mismatch as mismatch:
            self._warn(file.place, f"its times are not taken from the log, since {mismatch}")
            is_doubted = True
        if row and row.has_times:
            times = FileTimes(COLLECTOR, created=row.created, modified=row.modified)
        return Provenance(
            times=times,
            host=collected.collection.host(collected.path, row),
            location=self._original_location(file, collected, row, around),
            deleted=bool(row and row.deleted),
            is_doubted=is_doubted,
        )

    def _original_location(
        self, file: Node, collected: _Collected, row: Row | None, around: Surroundings
    ) -> Location:
        """All that a collector has copied is evidence, and the folders around it are not."""
        collection, path = collected
        if original := collection.original_path(path, row):
            return places.locate(original)
        top = len(collection.root.path) + collection.names_above_source(path)
        return self.location(file, around._replace(top=top))

    def _collected(self, file: Node, around: Surroundings) -> _Collected | None:
        is_renamed = Orc.is_usual_path((file.name,))
        found = self._root_above(file if is_renamed else _any_beside(file), around.is_volume)
        if not found:
            return None
        kind, root = found
        return _Collected(self._open(kind, root, around.containers), file.path[len(root.path) :])

    def _find_root(self, file: Node, on_volume: bool) -> tuple[type[Collection], Node] | None:
        for depth in reversed(range(len(file.path))):
            root, path = Node(file.tree, file.path[:depth]), file.path[depth:]
            for kind in _KINDS:
                if kind.is_usual_path(path) and self._is_root(kind, root):
                    return kind, root
            # A server's folder has any name. Listing every folder of a disk for it costs too much.
            may_be_share = len(path) > 2 and not (on_volume and depth)
            if may_be_share and path[0].lower() in self._servers(root):
                return kape.Kape, root
        return None

    def _new_collection(
        self, kind: type[Collection], root: Node, containers: Sequence[Node]
    ) -> Collection:
        return kind(root, containers, self._warn)

    def _row(self, file: Node, collected: _Collected) -> Row | None:
        collection, path = collected
        if not collection.has_noted_left_out:
            collection.has_noted_left_out = True
            self._note_left_out(collection)
        try:
            row = best_row(collection.logs, collection.key(path), file)
        except Mismatch:
            raise
        except Exception:  # whoever reads the file says why it cannot be read
            return None
        is_unlisted = not (row and row.has_times) and bool(collection.logs)
        is_unexplained = is_unlisted and all(log.is_whole for log in collection.logs)
        if is_unexplained and not collection.has_noted_unlisted:
            collection.has_noted_unlisted = True
            self._note(
                f"note: {collection.logs[0].node.place} has no times for some files, "
                f"such as {file.name}; they count as copies"
            )
        return row

    def _note_left_out(self, collection: Collection) -> None:
        for log, paths in collection.left_out():
            if ours := [*filter(_has_likely_name, paths)]:
                example = min(ours, key=lambda path: "recent" not in path.lower())
                self._note_loss(
                    f"note: {log.place}: {counted(len(ours), 'file')} with the name of a shortcut "
                    f"or jump list cannot be read, such as {example}: {collection.left_out_because}"
                )
