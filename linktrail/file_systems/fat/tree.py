"""A FAT or exFAT volume for the walk.

libfsfat, through which plaso reads it, ends a folder at a zeroed sector without a word, and cannot
list an exFAT name of over 135 letters. So live files are listed as deleted ones are.
"""

from collections.abc import Callable, Collection, Iterator
from typing import Any

from dfvfs.resolver.resolver import Resolver

from linktrail.file_systems.deleted_content import DeletedContent, Warn
from linktrail.file_systems.fat.deleted import DeletedFiles
from linktrail.file_systems.fat.entries import Entry, runs_of_file
from linktrail.file_systems.fat.folders import Folders
from linktrail.file_systems.fat.volume import ENTRY_SIZE, FatVolume
from linktrail.file_systems.runs import Unsound, VolumeBytes, read_runs
from linktrail.file_systems.trees import Child
from linktrail.files.listener import Listener
from linktrail.files.options import Options
from linktrail.files.provenance import FileTimes
from linktrail.files.selection import Opener, is_likely_folder
from linktrail.files.trees.streams import as_file
from linktrail.formats.stream import Extent
from linktrail.images.damage import Layout

_LONG_NAME = 68  # letters, which may each count as two
_MOST_DOUBTS = 3  # one loss of clusters casts doubt on every sixteenth folder


class Content:
    """The bytes of a file that is in use."""

    def __init__(self, volume: FatVolume, entry: Entry) -> None:
        self.size = min(entry.size, volume.bytes.size)
        self._bytes, self._written_size = volume.bytes, entry.size - entry.unwritten_size
        self._runs = runs_of_file(volume, entry)
        self._known_size = sum(run.size for run in self._runs)

    def read_at(self, offset: int, size: int) -> bytes:
        size = max(min(size, self.size - offset), 0)
        if size and offset + size > self._known_size:
            raise Unsound("the file's clusters have a broken chain")
        written = max(min(size, self._written_size - offset), 0)
        return read_runs(self._bytes, self._runs, offset, written).ljust(size, b"\0")


class FatTree:
    root = None

    def __init__(self, path_spec: Any, options: Options, listener: Listener) -> None:
        self._options, self._listener = options, listener
        self._volume = FatVolume(VolumeBytes(Resolver.OpenFileObject(path_spec.parent)))
        self._folders = Folders(self._volume)
        self._doubts = 0

    def children(
        self, folder: Entry | None, unreadable: Callable[[Exception], None]
    ) -> Iterator[Child]:
        listing = self._folders.listing(folder)
        if doubt := self._folders.doubt_about(listing):
            self._doubts += 1
            is_likely = folder and is_likely_folder(folder.name)
            if listing.fault or is_likely or self._doubts <= _MOST_DOUBTS:
                unreadable(Unsound(doubt))
        has_long_name = any(len(each.name) >= _LONG_NAME for each in listing.entries)
        is_doubtful = self._volume.has_used_table_copy or (self._volume.is_exfat and has_long_name)
        return (Child(each.name, each, each.is_folder, is_doubtful) for each in listing.live)

    def key(self, folder: Entry | None) -> int:
        return folder.first_cluster if folder else self._volume.root_cluster

    def may_hold_likely(self, folder: Entry) -> bool:
        return True

    def streams(self, entry: Entry, named: bool) -> Iterator[tuple[str, Opener]]:
        def opened() -> tuple[Any, int]:
            content = Content(self._volume, entry)
            return as_file(content), content.size

        yield "", opened

    def times(self, entry: Entry) -> FileTimes:
        return entry.stamps.in_utc(self._options.time_zone)

    def layout(self, entry: Entry, stream: str) -> Layout:
        return Layout([Extent(entry.offset, ENTRY_SIZE)], runs_of_file(self._volume, entry))

    def why_elsewhere(self, entry: Entry) -> str | None:
        return None

    def after_damage(self, taken_whole: Collection[Any], warn: Warn) -> Iterator[DeletedContent]:
        if self._volume.has_used_table_copy:
            warn("its FAT is damaged; the second copy is used")
        return iter(())

    def deleted(self, taken_whole: Collection[Any], warn: Warn) -> Iterator[DeletedContent]:
        files = DeletedFiles(self._volume, self._options.time_zone, self._listener.tick)
        return files.find(self._options.all_files, warn)
