"""Deleted files, from the deleted entries of FAT and exFAT folders.

Deleting a file on FAT clears its chain of clusters, so only the first is known. The file is taken
to have been in one piece, up to the first cluster that another file has, or began at.
"""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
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
from linktrail.file_systems.fat.entries import OWN_AND_PARENT, Entry, read_folder, runs_of_file
from linktrail.file_systems.fat.folders import DEEPEST, Folders
from linktrail.file_systems.fat.times import Stamp
from linktrail.file_systems.fat.volume import ENTRY_SIZE, FatVolume
from linktrail.file_systems.runs import Extents, read_runs
from linktrail.files.selection import is_likely_folder, is_likely_name
from linktrail.formats import compound_file, custom_destinations, link_header
from linktrail.formats.stream import Extent
from linktrail.images.damage import Layout, Run

_LOWER_HALF = 1 << 16
_NOT_IN_ONE_PIECE = "the deleted file was not in one piece, or its space has been reused"
_UNPLACED = "the deleted file's entry no longer says where it lay"
_STARTS = {
    recognition.LINK: link_header.SIGNATURE,
    recognition.AUTOMATIC: compound_file.SIGNATURE,
    recognition.CUSTOM: custom_destinations.VERSION,
}


_Identity = tuple[int, int, Stamp]


class _Folder(NamedTuple):
    path: tuple[str, ...]
    first_cluster: int  # 0 for the root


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
        self._of_live_files = Extents()
        self._deleted_folders: list[tuple[_Folder, Entry]] = []
        self._starts: list[int] = []  # the clusters at which deleted files still begin, in order

    def find(self, take_all: bool, warn: Warn) -> Iterator[DeletedContent]:
        """Yield those of likely names and in likely folders, or all."""
        self._walk(warn)
        files = self._without_old_names()
        left = (each.entry.first_cluster for each in files if self._may_be_left(each.entry))
        self._starts = sorted({*self._starts, *left})
        claims = Claims(self._claims(files), lambda number: _recency(files[number].entry))
        for number, (path, entry) in enumerate(files):
            if take_all or is_likely_name(entry.name) or any(map(is_likely_folder, path[:-1])):
                yield self._content(path, entry, partial(claims.lost_to_others, owner=number))

    def _walk(self, warn: Warn) -> None:
        """The live folders come first, so that no deleted one is taken to have their clusters."""
        for path, folder, listing in Folders(self._volume).walk():
            self._tick()
            self._note(_Folder(path, folder.first_cluster if folder else 0), listing.entries)
        entered = set()
        while self._deleted_folders:
            self._tick()
            parent, entry = self._deleted_folders.pop()
            try:
                first, entries = self._deleted_folder(parent, entry)
            except OSError as error:
                warn(f"deleted files may be missing: {cause(error)}")
                continue
            if first not in entered and len(parent.path) < DEEPEST:
                entered.add(first)
                self._starts.append(first)
                self._note(_Folder((*parent.path, entry.name), first), entries)

    def _note(self, folder: _Folder, entries: Iterable[Entry]) -> None:
        for entry in entries:
            if not entry.is_deleted:
                self._live.add(_identity(entry))
                self._note_clusters(entry)
            elif entry.is_folder:
                self._deleted_folders.append((folder, entry))
            elif entry.size:
                self._deleted.append(_Found((*folder.path, entry.name), entry))

    def _note_clusters(self, live: Entry) -> None:
        """The table or the bitmap may have been zeroed, so what a live entry says counts too."""
        count = self._volume.clusters_for(live.size) if live.is_in_one_piece else 1
        if live.first_cluster:
            start = self._volume.extent(live.first_cluster).offset
            self._of_live_files.add(Extent(start, count * self._volume.cluster_size))

    def _is_in_use_at(self, offset: int) -> bool:
        return self._of_live_files.holds(offset) or self._volume.is_in_use_at(offset)

    def _deleted_folder(self, parent: _Folder, entry: Entry) -> tuple[int, list[Entry]]:
        """Return its first cluster and the entries there, unless that has been reused."""
        for first in self._free_starts(entry):
            runs = self._volume.unbroken_runs(first, self._volume.cluster_size)
            entries = [*read_folder(self._volume, runs)]
            if self._is_still_the_folder(entries, first, parent):
                own = (each for each in entries if each.name not in OWN_AND_PARENT)
                return first, [replace(each, is_deleted=True) for each in own]
        return 0, []

    def _is_still_the_folder(self, entries: list[Entry], first: int, parent: _Folder) -> bool:
        """A FAT folder begins by naming itself and its parent. An exFAT folder does not."""
        if self._volume.is_exfat:
            return True
        start = [(each.name, each.first_cluster) for each in entries[:2]]
        return start == [*zip(OWN_AND_PARENT, (first, parent.first_cluster), strict=True)]

    def _possible_starts(self, entry: Entry) -> Sequence[int]:
        """On FAT32, Windows clears the upper half of a deleted entry's first cluster."""
        if self._volume.is_fat32 and entry.first_cluster < _LOWER_HALF:
            return range(entry.first_cluster, self._volume.clusters.stop, _LOWER_HALF)
        return [entry.first_cluster]

    def _free_starts(self, entry: Entry) -> list[int]:
        starts = self._possible_starts(entry)
        return [each for each in starts if not self._is_in_use_at(self._volume.extent(each).offset)]

    def _without_old_names(self) -> list[_Found]:
        """Renaming a file leaves a deleted entry too. Of one file's entries, keep the latest."""
        latest: dict[_Identity, _Found] = {}
        for found in sorted(self._deleted, key=lambda each: each.entry.stamps.modified):
            if _identity(found.entry) not in self._live:
                latest[_identity(found.entry)] = found
        return sorted(latest.values(), key=lambda each: each.path)

    def _runs(self, entry: Entry, first: int) -> list[Run]:
        if self._volume.is_exfat:
            return runs_of_file(self._volume, entry)
        # The run is a guess, and the file may have gone round the next one.
        size = entry.size
        if (following := bisect_right(self._starts, first)) < len(self._starts):
            size = min(size, (self._starts[following] - first) * self._volume.cluster_size)
        return self._volume.unbroken_runs(first, size)

    def _may_be_left(self, entry: Entry) -> bool:
        """A shortcut or list whose signature is gone was overwritten, and stops no other file."""
        kind = recognition.kind_by_name(entry.name)
        with suppress(OSError):
            return not kind or self._begins_as(kind, entry.first_cluster)
        return False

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
        why_lost = REUSED if lost else _NOT_IN_ONE_PIECE if runs else _UNPLACED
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
            why_lost=why_lost,
        )

    def _lost_to_live(self, run: Run) -> Iterator[Extent]:
        return lost_to_live_files(run, self._volume.cluster_size, self._is_in_use_at)
