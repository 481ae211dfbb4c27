"""What each volume of an image says of itself: its serial, and the Windows that is on it."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from dfvfs.resolver.resolver import Resolver

from linktrail.file_systems import registry
from linktrail.file_systems.fat.volume import fat_serial
from linktrail.file_systems.ntfs.table import ntfs_serial
from linktrail.file_systems.runs import BOOT_SECTOR_SIZE, VolumeBytes
from linktrail.files.volume_reference import VolumeReference
from linktrail.images.volumes import Volume


class Surveyed(NamedTuple):
    volume: Volume
    code_page: str | None
    host: str | None
    zone: str | None  # of FAT's local times: the user's, or else the registry's
    volume_reference: VolumeReference | None  # a shadow copy is none: it shows the past


def _boot_sector(path_spec: Any, context: Any) -> bytes:
    try:
        return VolumeBytes(Resolver.OpenFileObject(path_spec, context)).read_at(0, BOOT_SECTOR_SIZE)
    except Exception:  # the walk reports a volume that cannot be read
        return bytes(BOOT_SECTOR_SIZE)


def _volume_reference(
    volume: Volume, host: str | None, has_windows: bool, zone: str | None, context: Any
) -> VolumeReference | None:
    boot_sector = _boot_sector(volume.path_spec.parent, context)
    of_ntfs = ntfs_serial(boot_sector)
    serial = fat_serial(boot_sector) if of_ntfs is None else of_ntfs
    if serial is None or volume.shadow_copy:
        return None
    return VolumeReference(
        path_spec=volume.path_spec.parent,
        serial=serial,
        host=host,
        zone=zone,
        has_windows=has_windows,
        is_fat=of_ntfs is None,
    )


def _only_host(systems: Sequence[registry.Windows | None]) -> str | None:
    hosts = {each.computer_name for each in systems if each}
    return hosts.pop() if len(hosts) == 1 else None


def survey(volumes: Sequence[Volume], zone: str | None, context: Any = None) -> list[Surveyed]:
    """A volume without Windows belongs to the image's machine, unless it holds several."""
    systems = [registry.windows_on(volume.path_spec, context) for volume in volumes]
    pairs = [*zip(volumes, systems, strict=True)]
    image_host = _only_host([windows for volume, windows in pairs if not volume.shadow_copy])
    found = []
    for volume, windows in pairs:
        host = windows.computer_name if windows else image_host
        own_zone = zone or (windows.time_zone if windows else None)
        surveyed = Surveyed(
            volume=volume,
            code_page=windows.code_page if windows else None,
            host=host,
            zone=own_zone,
            volume_reference=_volume_reference(volume, host, bool(windows), own_zone, context),
        )
        found.append(surveyed)
    return found


def references_among(surveyed: Sequence[Surveyed]) -> tuple[VolumeReference, ...]:
    return tuple(each.volume_reference for each in surveyed if each.volume_reference)


def volume_references(volumes: Sequence[Volume], zone: str | None) -> tuple[VolumeReference, ...]:
    """Return those of an image's volumes that can tell what became of a target."""
    return references_among(survey(volumes, zone))
