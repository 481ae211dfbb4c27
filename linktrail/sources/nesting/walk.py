"""The way from a SOURCE down through its containers to the files."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from functools import partial
from typing import NamedTuple

from linktrail.archives.archive import Archive
from linktrail.archives.budgets import Budgets, Exhausted, PastLimit
from linktrail.archives.kinds import Kind
from linktrail.archives.members import Request
from linktrail.archives.passwords import Passwords
from linktrail.collectors.mft.tables import Tables
from linktrail.collectors.provenance import Provenances, Surroundings, tells_provenance
from linktrail.errors import cause
from linktrail.file_systems.survey import volume_references
from linktrail.files.listener import Listener
from linktrail.files.options import Options
from linktrail.files.places import locate
from linktrail.files.provenance import COPY
from linktrail.files.selection import File, Listed, is_likely_name, is_likely_path
from linktrail.files.trees.local import LocalTree
from linktrail.files.trees.streams import size_of
from linktrail.files.trees.tree import Node, Path
from linktrail.images import volumes
from linktrail.sources.nesting import contents, folders, sniffing, unpacking
from linktrail.sources.nesting.collected_tables import TableEntries
from linktrail.sources.nesting.entry import Entry
from linktrail.sources.nesting.recognition import Other, is_named_as_container, may_be_container
from linktrail.sources.nesting.scratch import ScratchFolder
from linktrail.sources.nesting.suspects_disk import SuspectsDisk

_MOST_DEPTH = 10


class EnteringImage(NamedTuple):
    volumes: Sequence[volumes.Volume]


class LeavingImage:
    pass


# The walk's caller tells the listener of images, since a failure there is not the evidence's.
Step = Listed | EnteringImage | LeavingImage


class _Setting(NamedTuple):
    """What the entries of one container have in common."""

    is_on_disk: Callable[[Node], bool]  # whether an entry lay on a suspect's disk
    depth: int = 0
    budgets: Budgets | None = None  # of the nearest archive
    host: str | None = None  # of the disk that the container lay on
    around: Surroundings = Surroundings()
    came_from_disk: bool = False


def _is_wanted(path: Path) -> bool:
    if is_named_as_container(path[-1]):
        return False
    return is_likely_path(path) or tells_provenance(path)


def _path_if_deleted(entry: Entry) -> str | None:
    return "\\".join(("", *entry.node.path)) if entry.file.deleted else None


def _above(source: Node) -> Surroundings:
    return Surroundings(top=len(source.path) - 1)


class Walk:
    """With `raw`, an image is one file: the medium itself."""

    def __init__(self, options: Options, listener: Listener, raw: bool) -> None:
        self.successes = 0  # files, and containers in which nothing failed
        self._failures = 0
        self._options, self._listener, self._raw = options, listener, raw
        self._local = LocalTree()
        self._passwords = Passwords(options.passwords, listener)
        self._provenances = Provenances(listener.warn, listener.note, listener.note)
        self._tables = Tables(self._provenances, listener.tick)
        self._table_entries = TableEntries(self._tables, self._provenances, options, self._fail)
        listener.at_end(self._tables.close)

    def folder(self, path: str) -> Iterator[Step]:
        given = self._local.node(path)
        setting = _Setting(is_on_disk=SuspectsDisk(given).holds, around=_above(given))
        with self._reading(path):
            entries = folders.entries(self._local, path, self._options.all_files, self._listener)
            yield from self._entries(entries, setting)

    def file(self, path: str) -> Iterator[Step]:
        entry = folders.local_entry(self._local, path)._replace(is_given=True)
        yield from self._entry(entry, _Setting(lambda node: False, around=_above(entry.node)))

    def _fail(self, where: str, text: str) -> None:
        self._failures += 1
        self._listener.warn(where, text)

    @contextmanager
    def _reading(self, chain: str) -> Iterator[None]:
        """Keep a failure to its container. One in which nothing fails was read, even if empty."""
        failures = self._failures
        try:
            yield
        except Exception as error:  # each dfvfs back end and decompressor raises its own kinds
            self._fail(chain, f"cannot be read: {cause(error)}")
        self.successes += failures == self._failures

    def _entries(self, entries: Iterable[Entry], setting: _Setting) -> Iterator[Step]:
        for entry in entries:
            yield from self._entry(entry, setting)

    def _entry(self, entry: Entry, setting: _Setting) -> Iterator[Step]:
        around = setting.around
        if entry.file.history:  # it cites its volume's journal, and is no file of the tree
            location = locate(entry.file.location.path or "", around.containers[-1].path)
            yield entry.file._replace(location=location), entry.opener
        elif not self._raw and self._table_entries.takes(entry, around):
            with self._reading(entry.chain):
                for listed in self._table_entries.files(entry, around, setting.host):
                    self.successes += 1
                    yield listed
        else:
            yield from self._file_or_container(entry, setting)

    def _file_or_container(self, entry: Entry, setting: _Setting) -> Iterator[Step]:
        try:
            kind = self._kind(entry, setting)
        except Exception as error:  # each dfvfs back end and decompressor raises its own kinds
            self._fail(entry.chain, f"cannot be read: {cause(error)}")
            return
        if kind is Other.NO_CONTAINER:
            yield from self._if_wanted(entry, setting)
        elif kind is not Other.LATER_SEGMENT:
            with self._reading(entry.chain):
                inner = self._setting_within(entry, setting)
                if isinstance(kind, Kind):
                    yield from self._archive(entry, kind, inner)
                else:
                    on_volume = inner.around._replace(is_volume=True)
                    yield from self._image(entry, inner._replace(around=on_volume))

    def _kind(self, entry: Entry, setting: _Setting) -> Kind | Other:
        """Say how to read an entry. A container that stays closed is counted, and is a file."""
        is_worth_a_look = entry.is_given or self._options.all_files
        if entry.file.deleted or not (is_worth_a_look or may_be_container(entry.node.name)):
            return Other.NO_CONTAINER
        if not self._options.open_archives and setting.is_on_disk(entry.node):
            self._listener.archives_left += sniffing.would_be_opened(entry)
            return Other.NO_CONTAINER
        return sniffing.kind_of(entry, self._raw, self._listener)

    def _if_wanted(self, entry: Entry, setting: _Setting) -> Iterator[Listed]:
        is_chosen = entry.is_given or entry.file.deleted or self._options.all_files
        if not (is_chosen or is_likely_path(entry.node.path)):
            return
        if isinstance(entry.node.tree, Archive):
            try:
                entry.node.open().close()  # this unpacks nothing yet
            except PastLimit as refusal:
                self._fail(entry.file.place, f"not read: {refusal}")
                return
        self.successes += 1
        yield self._with_provenance(entry, setting), entry.opener

    def _with_provenance(self, entry: Entry, setting: _Setting) -> File:
        file, node, around = entry.file, entry.node, setting.around
        if not self._is_copy(entry, around):
            location = self._provenances.location(node, around)
            return file._replace(location=location._replace(path=_path_if_deleted(entry)))
        found = self._provenances.of_copy(node, file.times, around, is_live=not file.deleted)
        times, check_in_tables, journal_period = self._tables.of_copy(node, around, found)
        # The user vouches for the times of a mounted disk, not for those in an archive on it.
        if times.source == COPY:
            is_trusted = self._options.trust_file_times and not setting.came_from_disk
            times = times._replace(trusted=is_trusted)
        return file._replace(
            times=times,
            host=found.host or setting.host,
            location=found.location._replace(path=found.location.path or _path_if_deleted(entry)),
            deleted=file.deleted or found.deleted,
            volumes=(),
            check_in_tables=check_in_tables,
            journal_period=journal_period,
        )

    def _is_copy(self, entry: Entry, around: Surroundings) -> bool:
        """Whether an entry is a copied shortcut or list. Other files are spared the hashing."""
        if self._raw:
            return False
        if not self._provenances.is_collected(entry.node, around):
            return not around.is_volume
        return is_likely_name(entry.file.name) or sniffing.is_evidence(entry)

    def _setting_within(self, container: Entry, outer: _Setting) -> _Setting:
        if outer.budgets:
            outer.budgets.count_container()
        if outer.depth >= _MOST_DEPTH:
            raise PastLimit(f"it is nested past the limit of {_MOST_DEPTH} containers")
        inner = _Setting(
            is_on_disk=lambda node: True,
            depth=outer.depth + 1,
            budgets=outer.budgets,
            host=outer.host,
            around=Surroundings(containers=(*outer.around.containers, container.node)),
            came_from_disk=outer.came_from_disk,
        )
        if not outer.is_on_disk(container.node):
            return inner
        host = (
            container.file.host
            or self._provenances.host(container.node, outer.around)
            or outer.host
        )
        return inner._replace(host=host, came_from_disk=True)

    def _archive(self, entry: Entry, kind: Kind, setting: _Setting) -> Iterator[Step]:
        fail = partial(self._fail, entry.chain)
        with unpacking.archive_file(entry.node, fail) as file:
            budgets = Budgets(size_of(file), outer=setting.budgets)
            request = Request(
                file=file,
                name=entry.node.name,
                code_page=self._options.code_page,
                passwords=self._passwords,
                budgets=budgets,
                warn=fail,
                doubts=[],
            )
            try:
                with closing(Archive(kind, request, entry.chain, _is_wanted)) as archive:
                    disk = SuspectsDisk(Node(archive, ()))
                    inside = setting._replace(is_on_disk=disk.holds, budgets=budgets)
                    members = contents.of_archive(archive, entry.chain, self._listener)
                    with closing(self._tables):
                        yield from self._entries(members, inside)
            except Exhausted as exhausted:
                if exhausted.budgets is not budgets:
                    raise
                fail(f"the rest is not read, since {exhausted}")

    def _image(self, entry: Entry, setting: _Setting) -> Iterator[Step]:
        if entry.local_path:
            yield from self._disk(entry.local_path, entry, setting)
            return
        scratch = ScratchFolder(self._listener)
        is_still_needed = False
        try:
            fail = partial(self._fail, entry.chain)
            path = unpacking.unpack_image(entry.node, scratch.name, fail, self._listener.tick)
            for step in self._disk(path, entry, setting):
                if isinstance(step, EnteringImage):
                    is_still_needed = self._may_be_asked_later(step.volumes)
                yield step
        finally:
            if not is_still_needed:
                scratch.cleanup()

    def _may_be_asked_later(self, found: Sequence[volumes.Volume]) -> bool:
        """The links of any source may ask a removable volume about their targets."""
        return any(
            each.may_be_removable for each in volume_references(found, self._options.time_zone)
        )

    def _disk(self, path: str, entry: Entry, setting: _Setting) -> Iterator[Step]:
        name = None if entry.is_given and entry.local_path else entry.chain
        if self._raw:
            media = volumes.raw_media(path, self._options, self._listener, name)
            yield from media or [(entry.file, partial(folders.open_local, path))]
            return
        found = volumes.find_volumes(path, self._options, self._listener, name)
        self._listener.volumes_read += [each.source for each in found]
        disk = contents.Disk(found)
        yield EnteringImage(disk.original_volumes())
        try:
            with self._reading(entry.chain):
                yield from self._entries(disk.entries(self._options, self._listener), setting)
        except Exhausted:
            yield LeavingImage()
            raise
        yield LeavingImage()
