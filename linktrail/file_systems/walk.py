"""Walking the file systems of an image."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from dfvfs.lib import definitions
from dfvfs.resolver.resolver import Resolver

from linktrail.errors import cause
from linktrail.file_systems import survey
from linktrail.file_systems.fat.tree import FatTree
from linktrail.file_systems.found_files import FoundFiles
from linktrail.file_systems.journal.journal import Journal
from linktrail.file_systems.ntfs.tree import NtfsTree
from linktrail.file_systems.runs import VolumeBytes
from linktrail.file_systems.size_mismatch import unless_size_differs
from linktrail.file_systems.trees import AnyTree, Child, Tree
from linktrail.files.listener import Listener
from linktrail.files.options import Options
from linktrail.files.selection import (
    TABLE_NAME,
    File,
    Listed,
    has_container_name,
    is_likely_folder,
    is_likely_name,
)
from linktrail.files.volume_reference import VolumeReference
from linktrail.images import damage
from linktrail.images.volumes import Volume

_MOST_DEPTH = 256


class _Folder(NamedTuple):
    entry: Any
    path: str
    take_all: bool  # whatever the names of the files in and below it
    may_be_unlisted: bool = False


def _open_tree(volume: Volume, options: Options, listener: Listener) -> Tree:
    if volume.path_spec.type_indicator == definitions.TYPE_INDICATOR_NTFS:
        return NtfsTree(volume.path_spec, options, listener)
    if volume.path_spec.type_indicator == definitions.TYPE_INDICATOR_FAT:
        return FatTree(volume.path_spec, options, listener)
    return AnyTree(volume.path_spec)


def _is_worth_listing(name: str, in_root: bool) -> bool:
    """A collector's virtual disk may hold a collected table."""
    is_collected_table = name.lower() == TABLE_NAME and not in_root
    return is_likely_name(name) or has_container_name(name) or is_collected_table


class _Walk:
    def __init__(
        self, volume: Volume, any_file: File, options: Options, listener: Listener
    ) -> None:
        self._volume = volume
        self._options, self._listener = options, listener
        self._separator: str = volume.path_spec.location
        self._damage = damage.of_volume(volume.path_spec.parent)
        self._tree = _open_tree(volume, options, listener)
        self._entered = {self._tree.key(self._tree.root)}
        self._taken_whole: set[Any] = set()
        self._unreadable: set[str] = set()  # the paths of folders
        self.found = FoundFiles(volume, any_file, self._read_journal(), options, listener)

    def _read_journal(self) -> Journal | None:
        if not isinstance(self._tree, NtfsTree):
            return None
        warn = partial(self._listener.warn, self._volume.source)
        try:
            with self._damage.reading_a_file():
                return self._tree.journal(warn)
        except Exception as error:  # each dfvfs back end raises its own kinds
            warn(f"the change journal cannot be read: {cause(error)}")
            return None

    def live_files(self) -> Iterator[Listed]:
        pending = [_Folder(self._tree.root, self.found.root_name, self._options.all_files)]
        while pending:
            folder = pending.pop()
            self._listener.tick()
            below: list[_Folder] = []
            try:
                yield from self._files_in(folder, below)
            except Exception as error:  # each dfvfs back end raises its own kinds
                self._warn_unreadable(folder, error)
            pending += reversed(below)
        warn = partial(self._listener.warn, self._volume.source)
        try:
            for content in self._tree.after_damage(self._taken_whole, warn):
                yield from self.found.by_record(content, deleted=False)
        except Exception as error:  # each dfvfs back end raises its own kinds
            warn(f"files may be missing: {cause(error)}")

    def _files_in(self, folder: _Folder, below: list[_Folder]) -> Iterator[Listed]:
        """Yield the folder's own files, and add the folders to enter to `below`."""
        if folder.take_all:
            self._taken_whole.add(self._tree.key(folder.entry))
        for child in self._tree.children(folder.entry, partial(self._warn_unreadable, folder)):
            path = folder.path + self._separator + child.name
            if folder.may_be_unlisted or folder.path in self._unreadable:
                child = child._replace(may_be_unlisted=True)
            if child.is_folder:
                wanted = folder.take_all or self._tree.may_hold_likely(child.entry)
                if wanted and self._enter(child, path):
                    take_all = folder.take_all or is_likely_folder(child.name)
                    below.append(_Folder(child.entry, path, take_all, child.may_be_unlisted))
            elif folder.take_all or _is_worth_listing(child.name, folder.entry is self._tree.root):
                yield from self.found.streams(self._tree, child, path)

    def _enter(self, folder: Child, path: str) -> bool:
        """Note that the folder is entered, or warn that it cannot be."""
        key = self._tree.key(folder.entry)
        if key in self._entered or path.count(self._separator) > _MOST_DEPTH:
            self.found.warn(path, f"not entered: folders loop here, or lie over {_MOST_DEPTH} deep")
            return False
        self._entered.add(key)
        return True

    def deleted_files(self) -> Iterator[Listed]:
        """Follows `live_files`, which finds the likely folders."""
        warn = partial(self._listener.warn, self._volume.source)
        try:
            volume = VolumeBytes(Resolver.OpenFileObject(self._volume.path_spec.parent))
            for content in self._tree.deleted(self._taken_whole, warn):
                with self._damage.reading_a_file():
                    checked = unless_size_differs(content, volume)
                yield from self.found.if_anything_is_left(checked)
        except Exception as error:  # each dfvfs back end raises its own kinds
            warn(f"deleted files may be missing: {cause(error)}")

    def _warn_unreadable(self, folder: _Folder, error: Exception) -> None:
        self._unreadable.add(folder.path)
        self.found.warn(folder.path + self._separator, f"cannot be listed whole: {cause(error)}")


def volume_files(
    surveyed: survey.Surveyed,
    of_image: tuple[VolumeReference, ...],
    options: Options,
    listener: Listener,
) -> Iterator[Listed]:
    """Yield a volume's live files, then its deleted ones, then what its journal shows."""
    volume = surveyed.volume
    any_file = File(
        name="",
        display_name="",
        source=volume.source,
        code_page=surveyed.code_page,
        host=surveyed.host,
        volumes=of_image,
    )
    try:
        walk = _Walk(volume, any_file, replace(options, time_zone=surveyed.zone), listener)
        yield from walk.live_files()
        if options.deleted:
            yield from walk.deleted_files()
        yield from walk.found.of_journal()
    except Exception as error:  # each dfvfs back end raises its own kinds
        listener.warn(volume.source, f"the file system cannot be read: {cause(error)}")


def image_files(
    volumes: Sequence[Volume], options: Options, listener: Listener
) -> Iterator[Listed]:
    """Yield the likely files and the containers on an image's volumes, or every data stream."""
    surveyed = survey.survey(volumes, options.time_zone)
    references = survey.references_among(surveyed)
    for each in surveyed:
        yield from volume_files(each, references, options, listener)
