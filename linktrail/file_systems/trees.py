"""A file system's folders and files, in one shape for every back end."""

from collections.abc import Callable, Collection, Iterator
from typing import Any, NamedTuple, Protocol

from dfvfs.resolver.resolver import Resolver

from linktrail.file_systems.deleted_content import DeletedContent, Warn
from linktrail.file_systems.entries import copy_times
from linktrail.files.provenance import FileTimes
from linktrail.files.selection import Opener, sized
from linktrail.formats.stream import Extent
from linktrail.images.damage import Layout


class Child(NamedTuple):
    name: str
    entry: Any
    is_folder: bool
    may_be_unlisted: bool = False  # by plaso, whose listing ends at what it cannot read


class Tree(Protocol):
    root: Any

    def children(self, folder: Any, unreadable: Callable[[Exception], None]) -> Iterator[Child]:
        """Yield a folder's files and folders."""

    def key(self, folder: Any) -> Any:
        """Return what is the same for a folder by whichever path it is reached."""

    def may_hold_likely(self, folder: Any) -> bool:
        """Whether a likely name can lie in or below the folder."""

    def streams(self, entry: Any, named: bool) -> Iterator[tuple[str, Opener]]:
        """Yield a file's data streams with their names. The usual one has none."""

    def times(self, entry: Any) -> FileTimes:
        """Return a file's own times."""

    def layout(self, entry: Any, stream: str) -> Layout:
        """Return where a file lies, to tell whether damage to the image touches it."""

    def why_elsewhere(self, entry: Any) -> str | None:
        """Say why a sound file's content cannot be read from this volume."""

    def after_damage(self, taken_whole: Collection[Any], warn: Warn) -> Iterator[DeletedContent]:
        """Warn of damage that the walk has not met, and yield the live files that it missed."""

    def deleted(self, taken_whole: Collection[Any], warn: Warn) -> Iterator[DeletedContent]:
        """Yield the wanted deleted files, given the keys of the folders whose files all were."""


class AnyTree:
    """Any file system, through dfvfs's file entries."""

    def __init__(self, path_spec: Any) -> None:
        self.root = Resolver.OpenFileEntry(path_spec)

    def children(self, folder: Any, unreadable: Callable[[Exception], None]) -> Iterator[Child]:
        for entry in folder.sub_file_entries:
            if entry.name is None:
                unreadable(OSError("the name of an entry is damaged"))
            elif entry.IsDirectory() or entry.IsFile():
                yield Child(entry.name, entry, entry.IsDirectory())

    def key(self, folder: Any) -> Any:
        path_spec = folder.path_spec
        number = getattr(path_spec, "inode", None) or getattr(path_spec, "identifier", None)
        return number or path_spec

    def may_hold_likely(self, folder: Any) -> bool:
        return True

    def streams(self, entry: Any, named: bool) -> Iterator[tuple[str, Opener]]:
        yield "", lambda: sized(entry.GetFileObject())

    def times(self, entry: Any) -> FileTimes:
        return copy_times(entry)

    def layout(self, entry: Any, stream: str) -> Layout:
        """Damage anywhere in the file's extents puts all of it in doubt."""
        return Layout([Extent(each.offset, each.size) for each in entry.GetExtents()], runs=[])

    def why_elsewhere(self, entry: Any) -> str | None:
        return None

    def after_damage(self, taken_whole: Collection[Any], warn: Warn) -> Iterator[DeletedContent]:
        return iter(())

    def deleted(self, taken_whole: Collection[Any], warn: Warn) -> Iterator[DeletedContent]:
        return iter(())
