"""Opening a volume for look-ups, once in each process."""

import os
from functools import cached_property, lru_cache

from dfvfs.resolver.context import Context
from dfvfs.resolver.resolver import Resolver

from linktrail.errors import cause
from linktrail.file_systems.fat.lookup import FatLookup
from linktrail.file_systems.journal.journal import Journal
from linktrail.file_systems.journal.on_volume import journal_on_volume
from linktrail.file_systems.ntfs.folders import IndexedFolders
from linktrail.file_systems.ntfs.lookup import NtfsLookup
from linktrail.file_systems.ntfs.table import Table
from linktrail.file_systems.runs import VolumeBytes
from linktrail.files.volume_reference import VolumeReference
from linktrail.images import damage

_MOST_OPEN = 16


class OpenVolume:
    def __init__(self, reference: VolumeReference, context: Context) -> None:
        volume = VolumeBytes(Resolver.OpenFileObject(reference.path_spec, context))
        self.damage = damage.of_volume(reference.path_spec, context)
        self.lookup: NtfsLookup | FatLookup
        if reference.is_fat:
            self.lookup = FatLookup(volume, reference.zone)
        else:
            table = Table(volume)
            self.lookup = NtfsLookup(table, IndexedFolders(table))

    @cached_property
    def journal(self) -> Journal | None:
        """Its faults are told once, by whoever lists the volume's files."""
        lookup = self.lookup
        if not isinstance(lookup, NtfsLookup):
            return None
        with self.damage.reading_a_file():
            return journal_on_volume(lookup.table, lookup.folders, lambda text: None, lambda: None)


@lru_cache(_MOST_OPEN)
def _open(reference: VolumeReference, process: int) -> OpenVolume | str:
    """Return the volume, or why it does not open.

    A forked process shares the positions in its parent's files, so each opens its own.
    """
    try:
        return OpenVolume(reference, Context())
    except Exception as error:  # each dfvfs back end raises its own kinds
        return cause(error)


def open_volume(reference: VolumeReference) -> OpenVolume:
    """Raise OSError if it does not open."""
    opened = _open(reference, os.getpid())
    if isinstance(opened, str):
        raise OSError(opened)
    return opened


def close_volumes() -> None:
    """Let go of the volumes that this process has opened."""
    _open.cache_clear()
