"""What a FAT volume shows of a target. It has no file references, so only the path is followed."""

from collections.abc import Sequence
from functools import lru_cache

from linktrail.file_systems import statuses
from linktrail.file_systems.fat.entries import Entry, read_folder, runs_of_folder
from linktrail.file_systems.fat.volume import FatVolume
from linktrail.file_systems.runs import VolumeBytes
from linktrail.files.provenance import TargetQuery, TargetStatus
from linktrail.images.damage import Run

_CACHED_FOLDERS = 256


def _key(name: str) -> str:
    """Windows changes case letter by letter, so ß does not become SS."""
    if name.isascii():
        return name.upper()
    return "".join(letter.upper() if len(letter.upper()) == 1 else letter for letter in name)


class FatLookup:
    def __init__(self, volume: VolumeBytes, zone: str | None) -> None:
        self.volume, self._zone = FatVolume(volume), zone
        self._listing = lru_cache(_CACHED_FOLDERS)(self._read_listing)

    def check(self, query: TargetQuery, drive: str, path: Sequence[str]) -> TargetStatus | None:
        if not path:
            return None  # the root has no creation time
        entry = self.at_path(path)
        if not entry:
            return TargetStatus(statuses.MISSING)
        created = entry.stamps.created.in_utc(self._zone)
        if entry.stamps.created.has_zone:
            return statuses.by_creation_time(query.created, created)
        return statuses.by_local_creation_time(query.created, created)

    def at_path(self, path: Sequence[str]) -> Entry | None:
        runs = self.volume.root_runs
        for name in path[:-1]:
            folder = self._child(runs, name)
            if not folder or not folder.is_folder:
                return None
            runs = runs_of_folder(self.volume, folder)
        return self._child(runs, path[-1])

    def _child(self, runs: Sequence[Run], name: str) -> Entry | None:
        listing = self._listing(tuple(runs))
        if entry := listing.get(_key(name)):
            return entry
        if not name.isascii() and any(each.name_is_guessed for each in listing.values()):
            raise statuses.CannotTell
        return None

    def _read_listing(self, runs: tuple[Run, ...]) -> dict[str, Entry]:
        entries = [each for each in read_folder(self.volume, runs) if not each.is_deleted]
        by_short_name = {_key(each.short_name): each for each in entries}
        return by_short_name | {_key(each.name): each for each in entries}
