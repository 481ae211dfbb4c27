"""Deleted files, from the deleted entries of FAT and exFAT folders.

Deleting a file on FAT clears its chain of clusters, so only the first is known. The file is taken
to have been in one piece, up to the first cluster that another file has.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice
from typing import NamedTuple

from linktrail.errors import cause
from linktrail.evidence import recognition
from linktrail.file_systems.deleted_content import (
    REUSED,
    Claim,
    Claims,
    DeletedContent,
    Recency,
    Warn,
    lost_to_live_files,
)
from linktrail.file_systems.fat.entries import Entry, read_folder, runs_of_folder
from linktrail.file_systems.fat.times import Stamp
from linktrail.file_systems.fat.volume import ENTRY_SIZE, FatVolume
from linktrail.file_systems.runs import read_runs
from linktrail.files.selection import is_likely_folder, is_likely_name
from linktrail.formats import compound_file, custom_destinations, link_header
from linktrail.formats.stream import Extent
from linktrail.images.damage import Layout, Run

_LOWER_HALF = 1 << 16
_DEEPEST = 256
_UNPLACED = "the deleted file's entry no longer says where it lay"
_OWN_AND_PARENT = ".", ".."
_STARTS = {
    recognition.LINK: link_header.SIGNATURE,
    recognition.AUTOMATIC: compound_file.SIGNATURE,
    recognition.CUSTOM: custom_destinations.VERSION,
}


_Identity = tuple[int, int, Stamp]


class _Folder(NamedTuple):
    path: tuple[str, ...]
    runs: Sequence[Run]
    first_cluster: int  # 0 for the root
    is_deleted: bool


class _Found(NamedTuple):
    path: tuple[str, ...]
    entry: Entry


def _identity(entry: Entry) -> _Identity:
    """Return what stays the same in the new entry of a file that is renamed or moved."""
    return entry.first_cluster % _LOWER_HALF, entry.size, entry.stamps.created


def _recency(entry: Entry) -> Recency:
    return max(entry.stamps)[:3]


class DeletedFiles:
    def __init__(self, volume: FatVolume, zone: str | None, tick: Callable[[], None]) -> None:
        self._volume, self._zone, self._tick = volume, zone, tick
        self._deleted: list[_Found] = []
        self._live: set[_Identity] = set()

    def find(self, take_all: bool, warn: Warn) -> Iterator[DeletedContent]:
        """Yield those of likely names and in likely folders, or all."""
        self._walk(warn)
        files = self._without_old_names()
        claims = Claims(self._claims(files), lambda number: _recency(files[number].entry))
        for number, (path, entry) in enumerate(files):
            if take_all or is_likely_name(entry.name) or any(map(is_likely_folder, path[:-1])):
                yield self._content(path, entry, partial(claims.lost_to_others, owner=number))

    def _walk(self, warn: Warn) -> None:
        pending = [_Folder((), self._volume.root_runs, first_cluster=0, is_deleted=False)]
        entered = {0}
        while pending:
            self._tick()
            folder = pending.pop()
            for entry in self._subfolders(folder, warn):
                try:
                    below = self._folder(folder, entry)
                except OSError as error:
                    warn(f"deleted files may be missing: {cause(error)}")
                    continue
                if below and below.first_cluster not in entered and len(below.path) <= _DEEPEST:
                    entered.add(below.first_cluster)
                    pending.append(below)

    def _subfolders(self, folder: _Folder, warn: Warn) -> Iterator[Entry]:
        """Note a folder's files, and yield its folders."""
        try:
            for entry in read_folder(self._volume, folder.runs):
                entry.is_deleted |= folder.is_deleted
                if entry.is_folder:
                    if entry.name not in _OWN_AND_PARENT:
                        yield entry
                elif not entry.is_deleted:
                    self._live.add(_identity(entry))
                elif entry.size:
                    self._deleted.append(_Found((*folder.path, entry.name), entry))
        except OSError as error:
            warn(f"deleted files may be missing: {cause(error)}")

    def _folder(self, parent: _Folder, entry: Entry) -> _Folder | None:
        path = (*parent.path, entry.name)
        if not entry.is_deleted:
            runs = runs_of_folder(self._volume, entry)
            return _Folder(path, runs, entry.first_cluster, is_deleted=False)
        for first in self._free_starts(entry):
            runs = self._volume.unbroken_runs(first, self._volume.cluster_size)
            if self._is_still_the_folder(runs, first, parent):
                return _Folder(path, runs, first, is_deleted=True)
        return None

    def _is_still_the_folder(self, runs: Sequence[Run], first: int, parent: _Folder) -> bool:
        """A FAT folder begins by naming itself and its parent. An exFAT folder does not."""
        if self._volume.is_exfat:
            return True
        first_two = islice(read_folder(self._volume, runs), 2)
        start = [(each.name, each.first_cluster) for each in first_two]
        return start == [*zip(_OWN_AND_PARENT, (first, parent.first_cluster), strict=True)]

    def _possible_starts(self, entry: Entry) -> Sequence[int]:
        """On FAT32, Windows clears the upper half of a deleted entry's first cluster."""
        if self._volume.is_fat32 and entry.first_cluster < _LOWER_HALF:
            return range(entry.first_cluster, self._volume.clusters.stop, _LOWER_HALF)
        return [entry.first_cluster]

    def _free_starts(self, entry: Entry) -> list[int]:
        return [each for each in self._possible_starts(entry) if not self._volume.is_in_use(each)]

    def _without_old_names(self) -> list[_Found]:
        """Renaming a file leaves a deleted entry too. Of one file's entries, keep the latest."""
        latest: dict[_Identity, _Found] = {}
        for found in sorted(self._deleted, key=lambda each: each.entry.stamps.modified):
            if _identity(found.entry) not in self._live:
                latest[_identity(found.entry)] = found
        return sorted(latest.values(), key=lambda each: each.path)

    def _runs(self, entry: Entry, first: int) -> list[Run]:
        if self._volume.is_exfat and not entry.is_in_one_piece:
            return self._volume.chained_runs(first, entry.size)
        return self._volume.unbroken_runs(first, entry.size)

    def _claims(self, files: Sequence[_Found]) -> Iterator[Claim]:
        for number, (_, entry) in enumerate(files):
            for run in self._runs(entry, entry.first_cluster):
                whole_clusters = run.size + -run.size % self._volume.cluster_size
                yield Claim(run.volume_offset, run.volume_offset + whole_clusters, number)

    def _start(self, entry: Entry) -> int | None:
        """Of several possible starts, take the only one that begins as the file's name says."""
        if len(self._possible_starts(entry)) <= 1:
            return entry.first_cluster
        kind = recognition.kind_by_name(entry.name)
        fitting = [each for each in self._free_starts(entry) if self._begins_as(kind, each)]
        return fitting[0] if len(fitting) == 1 else None

    def _begins_as(self, kind: str | None, cluster: int) -> bool:
        offset = self._volume.extent(cluster).offset
        head = self._volume.bytes.read_at(offset, ENTRY_SIZE)
        return head.startswith(_STARTS[kind] if kind else tuple(_STARTS.values()))

    def _content(
        self, path: Sequence[str], entry: Entry, lost_to_others: Callable[[Run], Iterator[Extent]]
    ) -> DeletedContent:
        first = self._start(entry)
        runs = [] if first is None else self._runs(entry, first)
        lost = [each for run in runs for each in (*self._lost_to_live(run), *lost_to_others(run))]
        known_size = sum(run.size for run in runs)
        if lost and not entry.is_in_one_piece:  # the file may have gone round that cluster
            known_size = min(lost).offset
        if known_size < entry.size:
            lost.append(Extent(known_size, entry.size - known_size))
        return DeletedContent(
            path=path,
            times=entry.stamps.in_utc(self._zone),
            size=min(entry.size, self._volume.bytes.size),
            layout=Layout([Extent(entry.offset, ENTRY_SIZE)], runs),
            read_at=partial(read_runs, self._volume.bytes, runs),
            lost=lost,
            why_lost=REUSED if runs else _UNPLACED,
        )

    def _lost_to_live(self, run: Run) -> Iterator[Extent]:
        return lost_to_live_files(run, self._volume.cluster_size, self._volume.is_in_use_at)
