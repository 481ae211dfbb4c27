"""A FAT or exFAT volume for the walk. Its live files come through dfvfs, as plaso's do."""

from collections.abc import Collection, Iterator
from typing import Any

from dfvfs.resolver.resolver import Resolver

from linktrail.file_systems.deleted_content import DeletedContent, Warn
from linktrail.file_systems.fat.deleted import DeletedFiles
from linktrail.file_systems.fat.entries import stamps_at
from linktrail.file_systems.fat.volume import ENTRY_SIZE, FatVolume
from linktrail.file_systems.runs import VolumeBytes, laid_end_to_end
from linktrail.file_systems.trees import AnyTree
from linktrail.files.listener import Listener
from linktrail.files.options import Options
from linktrail.files.provenance import FileTimes
from linktrail.formats.stream import Extent
from linktrail.images.damage import Layout


class FatTree(AnyTree):
    def __init__(self, path_spec: Any, options: Options, listener: Listener) -> None:
        super().__init__(path_spec)
        self._options, self._listener = options, listener
        self._volume = FatVolume(VolumeBytes(Resolver.OpenFileObject(path_spec.parent)))

    def times(self, entry: Any) -> FileTimes:
        stamps = stamps_at(self._volume, entry.GetFATFileEntry().identifier)
        return stamps.in_utc(self._options.time_zone)

    def layout(self, entry: Any, stream: str) -> Layout:
        own_entry = Extent(entry.GetFATFileEntry().identifier, ENTRY_SIZE)
        extents = (Extent(each.offset, each.size) for each in entry.GetExtents())
        return Layout([own_entry], laid_end_to_end(extents))

    def deleted(self, taken_whole: Collection[Any], warn: Warn) -> Iterator[DeletedContent]:
        files = DeletedFiles(self._volume, self._options.time_zone, self._listener.tick)
        return files.find(self._options.all_files, warn)
