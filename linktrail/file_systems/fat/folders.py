"""The folders of a FAT or exFAT volume that are in use, and whether they have lost entries.

Zeros end a folder, so a zeroed sector looks like a folder with fewer files. It shows only in what
it leaves behind: entries after the end, half an entry, or clusters that no file has.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from linktrail.errors import cause
from linktrail.file_systems.fat.entries import (
    OWN_AND_PARENT,
    Entry,
    Slot,
    ends_within_an_entry,
    entries_in,
    filled_slots,
    has_changed_entry,
)
from linktrail.file_systems.fat.volume import ENTRY_SIZE, FatVolume
from linktrail.images.damage import Run

DEEPEST = 256
_SECTOR = 512
_LOST_CLUSTERS = "it ends at a sector's edge, and clusters that are in use belong to no file"


class Listing(NamedTuple):
    entries: list[Entry]  # deleted ones too, but not `.` and `..`
    runs: Sequence[Run]
    fault: str | None = None  # why it has surely lost entries
    ends_at_an_edge: bool = False  # as it would if its last sector had been zeroed

    @property
    def live(self) -> Iterator[Entry]:
        return (entry for entry in self.entries if not entry.is_deleted)


class Folders:
    def __init__(self, volume: FatVolume) -> None:
        self._volume = volume

    def _runs(self, folder: Entry | None) -> tuple[Sequence[Run], bool]:
        """Return where a folder lies, and whether that is all of it."""
        if not folder:
            return self._volume.root_runs()
        if folder.is_in_one_piece or (self._volume.is_exfat and not folder.size):
            runs = self._volume.unbroken_runs(folder.first_cluster, folder.size)
            return runs, sum(run.size for run in runs) == folder.size
        return self._volume.folder_runs(folder.first_cluster)

    def _is_plausible(self, entry: Entry) -> bool:
        has_a_place = not entry.first_cluster or entry.first_cluster in self._volume.clusters
        return has_a_place and any(stamp.in_utc(None) for stamp in entry.stamps)

    def listing(self, folder: Entry | None) -> Listing:
        """None stands for the root."""
        try:
            runs, has_all_clusters = self._runs(folder)
            before_end, *after_end = filled_slots(self._volume, runs)
        except OSError as error:
            return Listing([], runs=[], fault=cause(error))
        entries = [*entries_in(self._volume, before_end)]
        later = (entry for slots in after_end for entry in entries_in(self._volume, slots))
        after_zeros = [*filter(self._is_plausible, later)]
        fault = None
        if not has_all_clusters:
            fault = "its clusters have a broken chain"
        elif folder and not self._volume.is_exfat and not _names_itself(entries):
            fault = "its first entries are lost"
            entries = [*filter(self._is_plausible, entries)]
        elif any(not entry.is_deleted for entry in after_zeros) or ends_within_an_entry(
            self._volume, before_end
        ):
            fault = "it has zeros in place of some entries"
        elif has_changed_entry(self._volume, before_end):
            fault = "the checksum of an entry fails"
        entries += after_zeros if fault else []
        own = [entry for entry in entries if entry.name not in OWN_AND_PARENT]
        return Listing(own, runs, fault, _ends_at_an_edge(before_end, runs))

    def doubt_about(self, listing: Listing) -> str | None:
        """Say why a folder may have more entries than were listed."""
        if listing.fault or not listing.ends_at_an_edge:
            return listing.fault
        return _LOST_CLUSTERS if self._has_lost_clusters else None

    def walk(self) -> Iterator[tuple[tuple[str, ...], Entry | None, Listing]]:
        """Yield the path, entry and listing of each folder."""
        pending: list[tuple[tuple[str, ...], Entry | None]] = [((), None)]
        entered = set()
        while pending:
            path, folder = pending.pop()
            yield path, folder, (listing := self.listing(folder))
            for entry in listing.live:
                if entry.is_folder and entry.first_cluster not in entered and len(path) < DEEPEST:
                    entered.add(entry.first_cluster)
                    pending.append(((*path, entry.name), entry))

    @cached_property
    def _has_lost_clusters(self) -> bool:
        owned = 0
        for _, _, listing in self.walk():
            files = (each for each in listing.live if each.first_cluster and not each.is_folder)
            owned += sum(max(self._volume.clusters_for(each.size), 1) for each in files)
            owned += self._volume.clusters_in(listing.runs)
        try:
            return self._volume.count_used_by_files() > owned
        except OSError:  # what says which are in use is lost itself
            return True


def _names_itself(entries: Sequence[Entry]) -> bool:
    return any(entry.name in OWN_AND_PARENT for entry in entries[:2])


def _ends_at_an_edge(slots: Sequence[Slot], runs: Sequence[Run]) -> bool:
    used = len(slots) * ENTRY_SIZE
    return not used % _SECTOR and used < sum(run.size for run in runs)
