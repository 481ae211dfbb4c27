"""The provenance of a file that plaso hands to a parser."""

from collections.abc import Callable
from typing import Any, NamedTuple

from dfvfs.lib import definitions

from linktrail.collectors.provenance import Provenances
from linktrail.files.provenance import COPY, FileTimes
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


class Provenance(NamedTuple):
    times: FileTimes
    host: str | None


class _Process:
    """What one of plaso's processes keeps from file to file."""

    def __init__(self) -> None:
        self.warnings: list[str] = []
        self.provenances = Provenances(self._warn)
        self._local = LocalTree()
        self._trees: dict[str, VirtualTree] = {}

    def _warn(self, where: str, text: str) -> None:
        self.warnings.append(f"{where}: {text}")

    def node(self, file_entry: Any) -> Node:
        spec = file_entry.path_spec
        if spec.type_indicator == definitions.TYPE_INDICATOR_OS:
            return self._local.node(spec.location)
        medium = f"{spec.parent.comparable}{spec.type_indicator}"
        if medium not in self._trees:
            if len(self._trees) >= _MOST_TREES:
                del self._trees[next(iter(self._trees))]
            label = f"{spec.type_indicator}:"
            self._trees[medium] = VirtualTree(file_entry.GetFileSystem, spec, label)
        return self._trees[medium].node(spec.location)

    def provenance(self, file_entry: Any, own_times: FileTimes | None) -> Provenance:
        file = self.node(file_entry)
        return Provenance(
            times=self.provenances.times(file, own_times),
            host=self.provenances.host(file, self._around(file_entry.path_spec)),
        )

    def _around(self, spec: Any) -> tuple[Node, ...]:
        """Return the folder that holds the outermost container."""
        if not spec.HasParent():
            return ()
        while spec.HasParent():
            spec = spec.parent
        is_local = spec.type_indicator == definitions.TYPE_INDICATOR_OS
        return (self._local.node(spec.location).parent,) if is_local else ()


_PROCESS = _Process()


def _provenance(file_entry: Any, volume_times: FileTimes | None) -> Provenance | None:
    spec = file_entry.path_spec
    if own_times := _COPY_TIMES.get(spec.type_indicator):
        return _PROCESS.provenance(file_entry, own_times(file_entry))
    if not spec.IsFileSystem():  # a compressed stream, say
        return Provenance(FileTimes(COPY), host=None)
    has_path = spec.HasParent() and getattr(spec, "location", None)
    if has_path and _PROCESS.provenances.is_collected(_PROCESS.node(file_entry)):
        return _PROCESS.provenance(file_entry, volume_times)
    return None


def collected(
    file_entry: Any, warn: Callable[[str], None], volume_times: FileTimes | None = None
) -> Provenance | None:
    """Return a copy's times and machine, or None for a file of an image outside any collection.

    `volume_times` are the file's times in an image. They become a copy's if a log lacks the file.
    """
    found = _provenance(file_entry, volume_times)
    while _PROCESS.warnings:
        warn(escape(_PROCESS.warnings.pop(0)))
    return found
