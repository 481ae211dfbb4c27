"""The times and the volume of a dfvfs file entry, which is how plaso hands over a file."""

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from typing import Any, NamedTuple, cast

from dfdatetime.filetime import Filetime
from dfvfs.helpers.source_scanner import SourceScanner
from dfvfs.lib import definitions
from dfvfs.path.factory import Factory
from dfvfs.resolver.context import Context
from dfvfs.resolver.resolver import Resolver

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
_PARTITION_TABLES = definitions.TYPE_INDICATOR_GPT, definitions.TYPE_INDICATOR_TSK_PARTITION
_WINDOWS_BACK_ENDS = definitions.TYPE_INDICATOR_NTFS, definitions.TYPE_INDICATOR_FAT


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


class OfImage(NamedTuple):
    """A volume, and all volumes of its image on which targets can be checked."""

    own: survey.Surveyed
    references: tuple[VolumeReference, ...]


def _other_partitions(volume: Any, context: Context) -> Iterator[Any]:
    """Yield the root of each other file system on the volume's disk that needs no key."""
    partition = volume.parent if volume.type_indicator == definitions.TYPE_INDICATOR_BDE else volume
    if partition.type_indicator not in _PARTITION_TABLES:
        return
    table = Factory.NewPathSpec(partition.type_indicator, location="/", parent=partition.parent)
    for entry in Resolver.OpenFileEntry(table, context).sub_file_entries:
        location = getattr(entry.path_spec, "location", None)
        if location and location != partition.location:
            with suppress(Exception):  # plaso reports the partitions that it was asked to read
                yield from filter(None, [SourceScanner(context).ScanForFileSystem(entry.path_spec)])


def _sibling_roots(volume: Any, context: Context) -> list[Any]:
    try:
        return [*_other_partitions(volume, context)]
    except Exception:  # each dfvfs back end raises its own kinds
        return []


@lru_cache(_CACHED_VOLUMES)
def _of_image(root: Any, zone: str | None) -> OfImage:
    context = Context()
    roots = root, *_sibling_roots(root.parent, context)
    surveyed = survey.survey([Volume(each, source="") for each in roots], zone, context)
    return OfImage(surveyed[0], survey.references_among(surveyed))


def image_of(path_spec: Any, zone: str | None) -> OfImage | None:
    """Survey the image that holds a file; for a file in a shadow copy, as it is today."""
    kind, parent = path_spec.type_indicator, path_spec.parent
    if kind not in definitions.FILE_SYSTEM_TYPE_INDICATORS or not parent:
        return None
    if parent.type_indicator == definitions.TYPE_INDICATOR_VSHADOW:
        parent = parent.parent
    root = "\\" if kind in _WINDOWS_BACK_ENDS else "/"
    return _of_image(Factory.NewPathSpec(kind, location=root, parent=parent), zone)


def volume_of(file_entry: Any, zone: str | None) -> VolumeReference | None:
    """Return the file's NTFS or FAT volume."""
    image = image_of(file_entry.path_spec, zone)
    return image.own.volume_reference if image else None
