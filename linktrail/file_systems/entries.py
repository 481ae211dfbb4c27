"""The times and the volume of a dfvfs file entry, which is how plaso hands over a file."""

from contextlib import suppress
from functools import lru_cache
from typing import Any, cast

from dfdatetime.filetime import Filetime
from dfvfs.lib import definitions
from dfvfs.path.factory import Factory
from dfvfs.resolver.context import Context

from linktrail.file_systems import survey
from linktrail.file_systems.fat.entries import stamps_at
from linktrail.file_systems.fat.lookup import FatLookup
from linktrail.file_systems.ntfs.records import file_time
from linktrail.file_systems.opening import open_volume
from linktrail.file_systems.statuses import CannotTell
from linktrail.files.provenance import COPY, FILE_SYSTEM, FileTimes
from linktrail.files.volume_reference import VolumeReference
from linktrail.formats.times import FileTime
from linktrail.images.volumes import Volume

_TICKS_AT_1970 = 116444736000000000
_CACHED_VOLUMES = 64


def _in_utc(date_time: Any) -> FileTime | None:
    if date_time is None or date_time.is_local_time:
        return None
    if isinstance(date_time, Filetime):
        return file_time(date_time.timestamp)
    microseconds = date_time.GetPlasoTimestamp()
    return file_time(_TICKS_AT_1970 + 10 * microseconds) if microseconds else None


def copy_times(file_entry: Any) -> FileTimes:
    """Windows keeps no profile on ext, HFS or a CD, so a shortcut there is a copy."""
    return FileTimes(COPY, modified=_in_utc(file_entry.modification_time))


def _fat_times(file_entry: Any, volume_reference: VolumeReference) -> FileTimes:
    """Read them anew: dfvfs's back ends each treat the zone in a way of their own."""
    with suppress(OSError, CannotTell):  # the file is worth reading without its times
        lookup = cast(FatLookup, open_volume(volume_reference).lookup)
        if file_entry.type_indicator == definitions.TYPE_INDICATOR_FAT:
            offset = file_entry.GetFATFileEntry().identifier
            return stamps_at(lookup.volume, offset).in_utc(volume_reference.zone)
        path = file_entry.GetFileSystem().SplitPath(file_entry.path_spec.location)
        if entry := lookup.at_path(path):
            return entry.stamps.in_utc(volume_reference.zone)
    return FileTimes(FILE_SYSTEM)


def file_times(file_entry: Any, zone: str | None) -> FileTimes | None:
    """Return the times of a file in an image. `zone` is that of FAT's local times."""
    if file_entry.type_indicator not in definitions.FILE_SYSTEM_TYPE_INDICATORS:
        return None
    volume_reference = volume_of(file_entry, zone)
    if not volume_reference:
        return copy_times(file_entry)
    if volume_reference.is_fat:
        return _fat_times(file_entry, volume_reference)
    created, modified = file_entry.creation_time, file_entry.modification_time
    return FileTimes(FILE_SYSTEM, _in_utc(created), _in_utc(modified))


@lru_cache(_CACHED_VOLUMES)
def _volume_reference(root: Any, zone: str | None) -> VolumeReference | None:
    (surveyed,) = survey.survey([Volume(root, source="")], zone, Context())
    return surveyed.volume_reference


def volume_of(file_entry: Any, zone: str | None) -> VolumeReference | None:
    """Return the file's NTFS or FAT volume; for a file in a shadow copy, as it is today."""
    kind, parent = file_entry.type_indicator, file_entry.path_spec.parent
    if kind not in definitions.FILE_SYSTEM_TYPE_INDICATORS or not parent:
        return None
    if parent.type_indicator == definitions.TYPE_INDICATOR_VSHADOW:
        parent = parent.parent
    location = file_entry.GetFileSystem().LOCATION_ROOT
    return _volume_reference(Factory.NewPathSpec(kind, location=location, parent=parent), zone)
