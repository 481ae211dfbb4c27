"""What collected tables add to a collection: times, target status, and further shortcuts."""

import operator
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import partial
from itertools import takewhile
from typing import TYPE_CHECKING, NamedTuple

from linktrail.collectors.logs import Warn
from linktrail.collectors.mft import drives, opening
from linktrail.collectors.mft.drives import Drive, Drives
from linktrail.collectors.provenance import Provenance, Provenances, Surroundings
from linktrail.errors import cause
from linktrail.file_systems.journal.changes import Changes
from linktrail.files.provenance import COPY, CheckEachVolume, FileTimes, TargetQuery, TargetStatus
from linktrail.files.selection import File, Listed, Opener
from linktrail.files.trees.tree import Node, Path
from linktrail.files.trees.virtual import VirtualTree

if TYPE_CHECKING:
    from linktrail.file_systems.collected.volume import CollectedVolume

JOURNAL_ALONE = (
    "not read: a change journal names folders only by their numbers; "
    "put the volume's $MFT beside it, or beside its folder $Extend"
)
_MOST_OPEN = 3
_MOST_NAMED = 3
_CONSEQUENCE = "shortcuts may be missing, and no status rests on what it lacks"


class FromTable(NamedTuple):
    """What a table says of a file that was collected with it."""

    times: FileTimes
    check_in_tables: CheckEachVolume | None = None
    journal_period: str | None = None


class _Opened(NamedTuple):
    volume: "CollectedVolume | None"
    files: ExitStack
    faults: list[tuple[Node, str]]


def _lies_in_source(node: Node, table: Node, around: Surroundings) -> bool:
    """Files beside a table on the examiner's machine are not read unless they were given too."""
    source = () if around.containers else table.path[: around.top + 1]
    return node.path[: len(source)] == source


def _display_name(node: Node, table: Node, of_table: str) -> str:
    """Return the display name of a file from that of the table in the same tree."""
    shared = len([*takewhile(bool, map(operator.eq, node.path, table.path))])
    separator = "\\" if of_table.endswith(f"\\{table.name}") else "/"
    folder = of_table.rsplit(separator, len(table.path) - shared)[0]
    return separator.join((folder, *node.path[shared:]))


class Tables:
    """Keeps the last few tables open. Their faults are told only by `files`, and so only once."""

    def __init__(self, provenances: Provenances, tick: Callable[[], None]) -> None:
        self._drives = Drives()
        self._provenances, self._tick = provenances, tick
        self._opened: dict[Node, _Opened] = {}

    def close(self) -> None:
        while self._opened:
            self._opened.popitem()[1].files.close()
        self._drives = Drives()

    def table_of_journal(self, journal: Node) -> Node | None:
        placed = self._drives.around(journal.parent, max(len(journal.path) - 2, 0))
        return placed[0].table if placed else None

    def _host(self, drive: Drive, around: Surroundings) -> str | None:
        any_files = (folder.child("Users").child("any file") for folder in drive.folders)
        return next(
            filter(None, (self._provenances.host(file, around) for file in any_files)), None
        )

    def _read_changes(self, drive: Drive, faults: list[tuple[Node, str]]) -> Changes | None:
        if not (journal := drives.journal(drive)):
            return None
        try:
            return opening.read_changes(journal, self._tick)
        except Exception as error:  # each kind of container raises its own kinds
            faults.append((journal, f"the change journal cannot be read: {cause(error)}"))
            return None

    def _read(self, drive: Drive, around: Surroundings) -> _Opened:
        from linktrail.file_systems.collected.table import CollectedTable  # numpy is slow to load
        from linktrail.file_systems.collected.volume import CollectedVolume

        files = ExitStack()
        faults: list[tuple[Node, str]] = []
        seeks_slowly = isinstance(drive.table.tree, VirtualTree) and not around.is_volume
        try:
            table = CollectedTable(
                opening.table_reader(drive.table, seeks_slowly, files), self._tick
            )
        except Exception as error:  # each kind of container raises its own kinds
            faults.append((drive.table, f"the collected MFT cannot be read: {cause(error)}"))
            return _Opened(None, files, faults)
        volume = CollectedVolume(
            table=table,
            serial=opening.serial_in(drives.boot_sector(drive)),
            host=self._host(drive, around),
            read_changes=partial(self._read_changes, drive, faults),
        )
        return _Opened(volume, files, faults)

    def _open(self, drive: Drive, around: Surroundings) -> _Opened:
        """The one that was asked for last is the last to be closed."""
        opened = self._opened.pop(drive.table, None) or self._read(drive, around)
        if len(self._opened) >= _MOST_OPEN:
            self._opened.pop(next(iter(self._opened))).files.close()
        self._opened[drive.table] = opened
        return opened

    def _check_each(
        self, drive: Drive, around: Surroundings, query: TargetQuery
    ) -> set[TargetStatus | None]:
        other = self._drives.with_letter(drive, query.path[0])
        both = dict.fromkeys(filter(None, (other, drive)))
        volumes = filter(None, (self._open(each, around).volume for each in both))
        return {status for volume in volumes for status in volume.check_each(query)}

    def of_copy(self, file: Node, around: Surroundings, found: Provenance) -> FromTable:
        """A collector's log counts first, since it dates the very file that was copied."""
        # At the root of a volume lies that volume's own table.
        placed = self._drives.around(file.parent, int(around.is_volume or not around.containers))
        volume = self._open(placed[0], around).volume if placed else None
        if not placed or not volume:
            return FromTable(found.times)
        drive, depth = placed
        needs_times = found.times.source == COPY and not (found.is_doubted or found.deleted)
        path = drives.path_on_drive(file, depth)
        times = volume.times_of(path, partial(opening.opened, file)) if needs_times else None
        return FromTable(
            times=times or found.times,
            check_in_tables=partial(self._check_each, drive, around),
            journal_period=volume.journal.period if volume.journal else None,
        )

    def files(
        self, table: Node, as_file: File, around: Surroundings, deleted_too: bool, warn: Warn
    ) -> Iterator[Listed]:
        """Yield what only a table and its journal hold. `as_file` names the table."""
        drive = drives.drive_of_table(table)
        volume, _, faults = self._open(drive, around)
        journal = drives.journal(drive) or table

        def find_copy(path: Path) -> Opener | None:
            copy = self._drives.copy(drive, path)
            is_read = copy and _lies_in_source(copy, table, around)
            return partial(opening.opened, copy) if copy and is_read else None

        if volume:
            any_file = as_file._replace(
                host=volume.host or as_file.host,
                check_in_tables=partial(self._check_each, drive, around),
            )
            journal_name = _display_name(journal, table, as_file.display_name)
            yield from volume.files(any_file, journal_name, find_copy, deleted_too)
            if lacking := ", and ".join(volume.table.faults[:_MOST_NAMED]):
                warn(table.place, f"the collected MFT {lacking}; {_CONSEQUENCE}")
            for text in volume.journal_faults:
                warn(journal.place, text)
        for node, text in faults:
            warn(node.place, text)
