"""What the walk of a volume finds, as files to be read."""

from collections.abc import Iterator
from functools import partial

from dfvfs.lib import definitions

from linktrail.evidence import recognition
from linktrail.file_systems.deleted_content import DeletedContent
from linktrail.file_systems.journal import on_volume
from linktrail.file_systems.journal.journal import Journal, from_root
from linktrail.file_systems.journal.shortcut_files import (
    RecentShortcuts,
    is_recent_shortcut,
    no_content,
)
from linktrail.file_systems.trees import Child, Tree
from linktrail.files.listener import Listener
from linktrail.files.options import Options
from linktrail.files.provenance import FileTimes
from linktrail.files.selection import (
    File,
    Listed,
    has_container_name,
    is_likely_name,
)
from linktrail.images import damage
from linktrail.images.volumes import Volume

_ZONE_UNKNOWN = "is FAT: times without a zone are taken as UTC; --timezone names another"


def _root_name(volume: Volume) -> str:
    """Return what plaso writes before a path on this volume."""
    kind = volume.path_spec.type_indicator
    return f"VSS{volume.shadow_copy}:{kind}:" if volume.shadow_copy else f"{kind}:"


class FoundFiles:
    def __init__(
        self,
        volume: Volume,
        any_file: File,
        journal: Journal | None,
        options: Options,
        listener: Listener,
    ) -> None:
        """`any_file` holds what all files of the volume have in common."""
        self.root_name = _root_name(volume)
        self._volume, self._any_file, self._journal = volume, any_file, journal
        self._options, self._listener = options, listener
        self._separator: str = volume.path_spec.location
        self._damage = damage.of_volume(volume.path_spec.parent)
        self._recent = RecentShortcuts()
        if journal and not volume.shadow_copy:
            self._any_file = any_file._replace(journal_period=journal.period)
        is_fat = volume.path_spec.type_indicator == definitions.TYPE_INDICATOR_FAT
        self._must_note_zone = is_fat and not options.time_zone

    def streams(self, tree: Tree, child: Child, path: str) -> Iterator[Listed]:
        """Yield those of a file that a folder lists."""
        if why := tree.why_elsewhere(child.entry):
            self._note_elsewhere(child.name, path, why)
            return
        times = tree.times(child.entry)
        for stream, opener in tree.streams(child.entry, self._options.all_files):
            suffix = f":{stream}" if stream else ""
            layout = partial(tree.layout, child.entry, stream)
            file = self._file(child.name + suffix, path + suffix, times)
            file = file._replace(may_be_unlisted=child.may_be_unlisted)
            yield self._noted(path + suffix, (file, self._damage.checked(opener, layout)))

    def _file(self, name: str, path: str, times: FileTimes, deleted: bool = False) -> File:
        self._note_unknown_zone(name)
        times = times._replace(trusted=self._options.trust_file_times)
        return self._any_file._replace(name=name, display_name=path, times=times, deleted=deleted)

    def _note_unknown_zone(self, name: str) -> None:
        """Said once, and only of a volume that holds a shortcut or list."""
        if self._must_note_zone and recognition.kind_by_name(name):
            self._must_note_zone = False
            self._listener.note(f"note: {self._volume.source} {_ZONE_UNKNOWN}")

    def _noted(self, path: str, listed: Listed) -> Listed:
        names = path.split(self._separator)[1:]
        if self._journal and is_recent_shortcut(names):
            self._recent.add(names, listed)
        return listed

    def of_journal(self) -> Iterator[Listed]:
        """Follows the live and deleted files, from which its rows take their targets."""
        if self._journal:
            name = f"{self.root_name}{from_root(on_volume.PATH)}:{on_volume.STREAM}"
            yield from self._recent.with_histories(
                self._journal, self._any_file._replace(display_name=name)
            )

    def if_anything_is_left(self, content: DeletedContent) -> Iterator[Listed]:
        """Without its first bytes, only its name can show that a file is one of ours."""
        name = content.path[-1]
        path = self._path_of(content)
        is_named_as_ours = recognition.kind_by_name(name)
        with self._damage.reading_a_file():
            is_name_only = is_recent_shortcut(content.path) and not content.begins_as_a_link()
        if is_name_only:
            file = self._file(name, path, content.times, deleted=True)
            yield self._noted(path, (file._replace(name_only=True), no_content))
            return
        if not content.size or (content.is_lost(0, 1) and not is_named_as_ours):
            return
        if content.is_wholly_lost:
            self.warn(path, content.why_not_read)
            return
        yield from self.by_record(content, deleted=True)

    def _path_of(self, content: DeletedContent) -> str:
        return self._separator.join((self.root_name, *content.path))

    def by_record(self, content: DeletedContent, deleted: bool) -> Iterator[Listed]:
        name, path = content.path[-1], self._path_of(content)
        if content.why_elsewhere:
            self._note_elsewhere(name, path, content.why_elsewhere)
            return
        file = self._file(name, path, content.times, deleted)
        file = file._replace(may_be_unlisted=not deleted)
        yield self._noted(path, (file, self._damage.checked(content.open, lambda: content.layout)))

    def _note_elsewhere(self, name: str, path: str, why: str) -> None:
        """A synchronised folder can hold thousands of placeholders that are nothing to us."""
        if is_likely_name(name) or (has_container_name(name) and self._options.open_archives):
            self._listener.note(f"note: {self._volume.source}: {path}: {why}")

    def warn(self, path: str, text: str) -> None:
        self._listener.warn(f"{self._volume.source}: {path}", text)
