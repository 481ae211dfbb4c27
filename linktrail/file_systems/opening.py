"""Opening a volume for look-ups, once in each process."""

import os
from functools import lru_cache
from typing import NamedTuple

from dfvfs.resolver.context import Context
from dfvfs.resolver.resolver import Resolver

from linktrail.errors import cause
from linktrail.file_systems.fat.lookup import FatLookup
from linktrail.file_systems.ntfs.lookup import NtfsLookup
from linktrail.file_systems.runs import VolumeBytes
from linktrail.files.volume_reference import VolumeReference
from linktrail.images import damage

_MOST_OPEN = 16


class OpenVolume(NamedTuple):
    lookup: NtfsLookup | FatLookup
    damage: damage.VolumeDamage


@lru_cache(_MOST_OPEN)
def _open(reference: VolumeReference, process: int) -> OpenVolume | str:
    """Return the volume, or why it does not open.

    A forked process shares the positions in its parent's files, so each opens its own.
    """
    context = Context()
    try:
        volume = VolumeBytes(Resolver.OpenFileObject(reference.path_spec, context))
        volume_damage = damage.of_volume(reference.path_spec, context)
        lookup = FatLookup(volume, reference.zone) if reference.is_fat else NtfsLookup(volume)
    except Exception as error:  # each dfvfs back end raises its own kinds
        return cause(error)
    return OpenVolume(lookup, volume_damage)


def open_volume(reference: VolumeReference) -> OpenVolume:
    """Raise OSError if it does not open."""
    opened = _open(reference, os.getpid())
    if isinstance(opened, str):
        raise OSError(opened)
    return opened


def close_volumes() -> None:
    """Let go of the volumes that this process has opened."""
    _open.cache_clear()
