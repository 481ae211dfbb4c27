"""Walking the file systems of an image."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from dfvfs.lib import definitions
from dfvfs.resolver.resolver import Resolver

from linktrail.errors import cause
from linktrail.evidence import recognition
from linktrail.file_systems import survey
from linktrail.file_systems.deleted_content import DeletedContent
from linktrail.file_systems.fat.tree import FatTree
from linktrail.file_systems.journal import on_volume
from linktrail.file_systems.journal.journal import Journal, from_root
from linktrail.file_systems.journal.shortcut_files import (
    RecentShortcuts,
    is_recent_shortcut,
    no_content,
)
from linktrail.file_systems.ntfs.tree import NtfsTree
from linktrail.file_systems.runs import VolumeBytes
from linktrail.file_systems.size_mismatch import unless_size_differs
from linktrail.file_systems.trees import AnyTree, Child, Tree
from linktrail.files.listener import Listener
from linktrail.files.options import Options
from linktrail.files.provenance import FileTimes
from linktrail.files.selection import (
    TABLE_NAME,
    File,
    Listed,
    has_container_name,
    is_likely_folder,
    is_likely_name,
)
from linktrail.files.volume_reference import VolumeReference
from linktrail.formats import link_header
from linktrail.images import damage
from linktrail.images.volumes import Volume

_MOST_DEPTH = 256
_ZONE_UNKNOWN = "is FAT: times without a zone are taken as UTC; --timezone names another"


class _Folder(NamedTuple):
    entry: Any
    path: str
    take_all: bool  # whatever the names of the files in and below it


def _open_tree(volume: Volume, options: Options, listener: Listener) -> Tree:
    if volume.path_spec.type_indicator == definitions.TYPE_INDICATOR_NTFS:
        return NtfsTree(volume.path_spec, options, listener)
    if volume.path_spec.type_indicator == definitions.TYPE_INDICATOR_FAT:
        return FatTree(volume.path_spec, options, listener)
    return AnyTree(volume.path_spec)


def _root_name(volume: Volume) -> str:
    """Return what plaso writes before a path on this volume."""
    kind = volume.path_spec.type_indicator
    return f"VSS{volume.shadow_copy}:{kind}:" if volume.shadow_copy else f"{kind}:"


def _is_worth_listing(name: str, in_root: bool) -> bool:
    """A collector's virtual disk may hold a collected table."""
    is_collected_table = name.lower() == TABLE_NAME and not in_root
    return is_likely_name(name) or has_container_name(name) or is_collected_table


def _why_not_read(content: DeletedContent) -> str:
    """The name and times of a shortcut are worth knowing even without its content."""
    times = {"created": content.times.created, "modified": content.times.modified}
    known = "".join(f"; it was {what} {time}" for what, time in times.items() if time)
    return f"not read: {content.why_lost}{known}"


class _Walk:
    def __init__(
        self, volume: Volume, any_file: File, options: Options, listener: Listener
    ) -> None:
        """`any_file` holds what all files of the volume have in common."""
        self._volume, self._any_file = volume, any_file
        self._options, self._listener = options, listener
        self._separator: str = volume.path_spec.location
        self._damage = damage.of_volume(volume.path_spec.parent)
        self._tree = _open_tree(volume, options, listener)
        self._entered = {self._tree.key(self._tree.root)}
        self._taken_whole: set[Any] = set()
        self._recent = RecentShortcuts()
        self._journal = self._read_journal()
        if self._journal and not volume.shadow_copy:
            self._any_file = any_file._replace(journal_period=self._journal.period)
        self._must_note_zone = isinstance(self._tree, FatTree) and not options.time_zone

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

    def journal_files(self) -> Iterator[Listed]:
        """Follows the live and deleted files, from which its rows take their targets."""
        if self._journal:
            name = f"{_root_name(self._volume)}{from_root(on_volume.PATH)}:{on_volume.STREAM}"
            yield from self._recent.with_histories(
                self._journal, self._any_file._replace(display_name=name)
            )

    def _noted(self, path: str, listed: Listed) -> Listed:
        names = path.split(self._separator)[1:]
        if self._journal and is_recent_shortcut(names):
            self._recent.add(names, listed)
        return listed

    def live_files(self) -> Iterator[Listed]:
        pending = [_Folder(self._tree.root, _root_name(self._volume), self._options.all_files)]
        while pending:
            folder = pending.pop()
            self._listener.tick()
            below: list[_Folder] = []
            try:
                yield from self._files_in(folder, below)
            except Exception as error:  # each dfvfs back end raises its own kinds
                self._warn_unreadable(folder, error)
            pending += reversed(below)

    def _files_in(self, folder: _Folder, below: list[_Folder]) -> Iterator[Listed]:
        """Yield the folder's own files, and add the folders to enter to `below`."""
        if folder.take_all:
            self._taken_whole.add(self._tree.key(folder.entry))
        for child in self._tree.children(folder.entry, partial(self._warn_unreadable, folder)):
            path = folder.path + self._separator + child.name
            if child.is_folder:
                wanted = folder.take_all or self._tree.may_hold_likely(child.entry)
                if wanted and self._enter(child, path):
                    take_all = folder.take_all or is_likely_folder(child.name)
                    below.append(_Folder(child.entry, path, take_all))
            elif folder.take_all or _is_worth_listing(child.name, folder.entry is self._tree.root):
                yield from self._streams(child, path)

    def _enter(self, folder: Child, path: str) -> bool:
        """Note that the folder is entered, or warn that it cannot be."""
        key = self._tree.key(folder.entry)
        if key in self._entered or path.count(self._separator) > _MOST_DEPTH:
            self._warn(path, f"not entered: folders loop here, or lie over {_MOST_DEPTH} deep")
            return False
        self._entered.add(key)
        return True

    def _note_unknown_zone(self, name: str) -> None:
        """Said once, and only of a volume that holds a shortcut or list."""
        if self._must_note_zone and recognition.kind_by_name(name):
            self._must_note_zone = False
            self._listener.note(f"note: {self._volume.source} {_ZONE_UNKNOWN}")

    def _file(self, name: str, path: str, times: FileTimes, deleted: bool = False) -> File:
        self._note_unknown_zone(name)
        times = times._replace(trusted=self._options.trust_file_times)
        return self._any_file._replace(name=name, display_name=path, times=times, deleted=deleted)

    def _streams(self, child: Child, path: str) -> Iterator[Listed]:
        times = self._tree.times(child.entry)
        for stream, opener in self._tree.streams(child.entry, self._options.all_files):
            suffix = f":{stream}" if stream else ""
            layout = partial(self._tree.layout, child.entry, stream)
            file = self._file(child.name + suffix, path + suffix, times)
            yield self._noted(path + suffix, (file, self._damage.checked(opener, layout)))

    def deleted_files(self) -> Iterator[Listed]:
        """Follows `live_files`, which finds the likely folders."""
        warn = partial(self._listener.warn, self._volume.source)
        try:
            volume = VolumeBytes(Resolver.OpenFileObject(self._volume.path_spec.parent))
            for content in self._tree.deleted(self._taken_whole, warn):
                with self._damage.reading_a_file():
                    checked = unless_size_differs(content, volume)
                yield from self._if_anything_is_left(checked)
        except Exception as error:  # each dfvfs back end raises its own kinds
            warn(f"deleted files may be missing: {cause(error)}")

    def _begins_as_a_link(self, content: DeletedContent) -> bool:
        size = len(link_header.SIGNATURE)
        if content.size < size or content.is_lost(0, size):
            return False
        try:
            with self._damage.reading_a_file():
                return content.read_at(0, size).endswith(link_header.CLASS_IDENTIFIER)
        except OSError:  # reading the file reports it
            return True

    def _if_anything_is_left(self, content: DeletedContent) -> Iterator[Listed]:
        """Without its first bytes, only its name can show that a file is one of ours."""
        name = content.path[-1]
        path = self._separator.join((_root_name(self._volume), *content.path))
        is_named_as_ours = recognition.kind_by_name(name)
        if is_recent_shortcut(content.path) and not self._begins_as_a_link(content):
            file = self._file(name, path, content.times, deleted=True)
            yield self._noted(path, (file._replace(name_only=True), no_content))
            return
        if not content.size or (content.is_lost(0, 1) and not is_named_as_ours):
            return
        if content.is_wholly_lost:
            self._warn(path, _why_not_read(content))
            return
        file = self._file(name, path, content.times, deleted=True)
        yield self._noted(path, (file, self._damage.checked(content.open, lambda: content.layout)))

    def _warn_unreadable(self, folder: _Folder, error: Exception) -> None:
        self._warn(folder.path + self._separator, f"cannot be listed whole: {cause(error)}")

    def _warn(self, path: str, text: str) -> None:
        self._listener.warn(f"{self._volume.source}: {path}", text)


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
        yield from walk.journal_files()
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
