"""What a FAT volume shows of a target. It has no file references, so only the path is followed."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from linktrail.file_systems import statuses
from linktrail.file_systems.fat.entries import Entry
from linktrail.file_systems.fat.folders import Folders, Listing
from linktrail.file_systems.fat.volume import FatVolume
from linktrail.file_systems.runs import Unsound, VolumeBytes
from linktrail.files.provenance import TargetQuery, TargetStatus

_CACHED_FOLDERS = 256


def _key(name: str) -> str:
    """Windows changes case letter by letter, so ß does not become SS."""
    if name.isascii():
        return name.upper()
    return "".join(letter.upper() if len(letter.upper()) == 1 else letter for letter in name)


class _Names(NamedTuple):
    listing: Listing
    entries: dict[str, Entry]  # by the keys of their long and short names


class FatLookup:
    def __init__(self, volume: VolumeBytes, zone: str | None) -> None:
        self.volume, self._zone = FatVolume(volume), zone
        self._folders = Folders(self.volume)
        self._names = lru_cache(_CACHED_FOLDERS)(self._read_names)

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
        """Raise Unsound if the file may be among a folder's lost entries."""
        entry = None
        for depth, name in enumerate(path):
            names = self._names(entry)
            entry = names.entries.get(_key(name))
            if not entry:
                self._check_absence(names, name, folder="\\" + "\\".join(path[:depth]))
            if not entry or (depth + 1 < len(path) and not entry.is_folder):
                return None
        return entry

    def _check_absence(self, names: _Names, name: str, folder: str) -> None:
        if doubt := self._folders.doubt_about(names.listing):
            raise Unsound(f"the folder {folder} cannot be read whole: {doubt}")
        if not name.isascii() and any(each.name_is_guessed for each in names.entries.values()):
            raise statuses.CannotTell

    def _read_names(self, folder: Entry | None) -> _Names:
        listing = self._folders.listing(folder)
        by_short_name = {_key(each.short_name): each for each in listing.live}
        return _Names(listing, by_short_name | {_key(each.name): each for each in listing.live})
