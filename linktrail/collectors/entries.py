"""The provenance of a file that plaso hands to a parser."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from dfvfs.lib import definitions
from dfvfs.resolver.resolver import Resolver

from linktrail.collectors.mft import recognition
from linktrail.collectors.mft.drives import is_journal_name
from linktrail.collectors.mft.tables import JOURNAL_ALONE, FromTable, Tables
from linktrail.collectors.provenance import Provenance, Provenances, Surroundings
from linktrail.files.places import Location
from linktrail.files.provenance import COPY, FileTimes
from linktrail.files.selection import File, Listed
from linktrail.files.trees.copy_times import tar_times, zip_times
from linktrail.files.trees.local import LocalTree, local_times
from linktrail.files.trees.tree import Node
from linktrail.files.trees.virtual import VirtualTree
from linktrail.printable import escape

_MOST_TREES = 8

# The times that each kind of container of copies keeps.
_COPY_TIMES: dict[str, Callable[[Any], FileTimes]] = {
    definitions.TYPE_INDICATOR_OS: lambda entry: local_times(entry.path_spec.location),
    definitions.TYPE_INDICATOR_ZIP: lambda entry: zip_times(entry.GetZipInfo().extra),
    definitions.TYPE_INDICATOR_TAR: lambda entry: tar_times(entry.GetTARInfo()),
}


def _is_in_a_tree(spec: Any) -> bool:
    """Whether it names a file by a path, as a compressed stream or a partition does not."""
    if spec.type_indicator in _COPY_TIMES:
        return True
    return bool(spec.IsFileSystem() and spec.HasParent() and getattr(spec, "location", None))


def _nearest_in_a_tree(spec: Any) -> Any:
    while spec and not _is_in_a_tree(spec):
        spec = spec.parent
    return spec


class _Process:
    """What one of plaso's processes keeps from file to file."""

    def __init__(self) -> None:
        self.warnings: list[str] = []
        self.provenances = Provenances(self._warn, note=lambda text: None, note_loss=self._note)
        self.tables = Tables(self.provenances, tick=lambda: None)
        self._local = LocalTree()
        self._trees: dict[str, VirtualTree] = {}

    def _warn(self, where: str, text: str) -> None:
        self.warnings.append(f"{where}: {text}")

    def _note(self, text: str) -> None:
        """plaso stores nothing milder than a warning."""
        self.warnings.append(text)

    def node(self, spec: Any, open_file_system: Callable[[], Any] | None = None) -> Node:
        if spec.type_indicator == definitions.TYPE_INDICATOR_OS:
            return self._local.node(spec.location)
        medium = f"{spec.parent.comparable}{spec.type_indicator}"
        if medium not in self._trees:
            if len(self._trees) >= _MOST_TREES:
                del self._trees[next(iter(self._trees))]
            opener = open_file_system or partial(Resolver.OpenFileSystem, spec)
            self._trees[medium] = VirtualTree(opener, spec, f"{spec.type_indicator}:")
        return self._trees[medium].node(spec.location)

    def surroundings(self, spec: Any, given_folder: str | None) -> Surroundings:
        if spec.type_indicator == definitions.TYPE_INDICATOR_OS:
            return Surroundings(top=self._top(spec.location, given_folder))
        containers: list[Node] = []
        outer = spec
        while outer := _nearest_in_a_tree(outer.parent):
            containers.insert(0, self.node(outer))
        return Surroundings(tuple(containers), is_volume=spec.type_indicator not in _COPY_TIMES)

    def _top(self, location: str, given_folder: str | None) -> int:
        """A file outside the folder that is known to have been given was itself given."""
        path = self._local.node(location).path
        given = self._local.node(given_folder).path if given_folder else path
        return len(given if path[: len(given)] == given else path) - 1


_PROCESS = _Process()


def _provenance(
    file_entry: Any, volume_times: FileTimes | None, given_folder: str | None
) -> Provenance | Location:
    own = file_entry.path_spec
    if not (spec := _nearest_in_a_tree(own)):
        return Location()
    if spec is not own and own.IsFileSystem():  # a file that is known by its number only
        return Location()
    file = _PROCESS.node(spec, file_entry.GetFileSystem if spec is own else None)
    around, provenances = _PROCESS.surroundings(spec, given_folder), _PROCESS.provenances
    if spec is not own:  # a compressed stream, say
        return Provenance(FileTimes(COPY), location=provenances.location(file, around))
    if own_times := _COPY_TIMES.get(spec.type_indicator):
        return provenances.of_copy(file, own_times(file_entry), around)
    if provenances.is_collected(file, around):
        return provenances.of_copy(file, volume_times, around)
    return provenances.location(file, around)


def provenance_of(
    file_entry: Any,
    warn: Callable[[str], None],
    volume_times: FileTimes | None,
    given_folder: str | None,
) -> Provenance | Location:
    """Return all of a copy's provenance; for a file of an image, outside any collection, its place.

    `volume_times` are the file's times in an image. They become a copy's if a log lacks the file.
    """
    found = _provenance(file_entry, volume_times, given_folder)
    while _PROCESS.warnings:
        warn(escape(_PROCESS.warnings.pop(0)))
    return found


def _placed(file_entry: Any, given_folder: str | None) -> tuple[Node, Surroundings] | None:
    spec = file_entry.path_spec
    if not _is_in_a_tree(spec):
        return None
    return _PROCESS.node(spec, file_entry.GetFileSystem), _PROCESS.surroundings(spec, given_folder)


def from_table(file_entry: Any, found: Provenance, given_folder: str | None) -> FromTable:
    """Return what a table that was collected with a copy says of it."""
    placed = _placed(file_entry, given_folder)
    return _PROCESS.tables.of_copy(*placed, found) if placed else FromTable(found.times)


def container_of(root: Any) -> tuple[str, ...]:
    """Return the path of the image that holds a file system."""
    containers = _PROCESS.surroundings(root, given_folder=None).containers
    return containers[-1].path if containers else ()


def files_of_table(
    file_entry: Any,
    as_file: File,
    given_folder: str | None,
    deleted_too: bool,
    warn: Callable[[str], None],
) -> Iterator[Listed]:
    """Yield what a collected table and its journal hold. Any other file gives nothing."""
    placed = _placed(file_entry, given_folder)
    if not placed or not recognition.may_be_collected(*placed, _PROCESS.provenances):
        return
    node, around = placed
    if is_journal_name(node.name):
        table = _PROCESS.tables.table_of_journal(node)
        is_only_source = not around.containers and around.top == len(node.path) - 1
        if not table or is_only_source:
            warn(JOURNAL_ALONE if not table else "not read: give its $MFT, or their folder")
    elif recognition.is_table(node):
        yield from _PROCESS.tables.files(
            node, as_file, around, deleted_too, lambda where, text: warn(escape(f"{where}: {text}"))
        )
