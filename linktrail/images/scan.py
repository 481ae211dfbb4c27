"""Finding the file systems of an image through dfvfs: partitions, BitLocker and shadow copies.

dfvfs's own scan gives up at the first partition that fails, so its steps are taken one by one.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from dfvfs.helpers import source_scanner
from dfvfs.lib import definitions
from dfvfs.resolver.resolver import Resolver

from linktrail.errors import cause
from linktrail.files.listener import Listener
from linktrail.files.options import Options
from linktrail.formats.stream import Extent
from linktrail.images import (
    backups,
    boot_sectors,
    damage,
    partitions,
    unlisted,
    unlocking,
    volume_kinds,
)
from linktrail.images.roots import open_root
from linktrail.images.views import ViewPathSpec, view_of

_TABLES = (definitions.TYPE_INDICATOR_GPT, definitions.TYPE_INDICATOR_TSK_PARTITION)
_STORED_ELSEWHERE = (
    "the shadow copy keeps its data on another volume, and is not read: attach both volumes "
    "read-only to Windows, and copy its files out"
)
_SMALLEST_VOLUME = 1 << 20


class Volume(NamedTuple):
    """A dfvfs path specification, and how to name it to the user."""

    path_spec: Any
    source: str
    shadow_copy: int | None = None
    opened: Any = None  # dfvfs keeps a volume open only while it is held, and may not open it again


def head_of(volume: Volume) -> bytes:
    try:
        file = Resolver.OpenFileObject(volume.path_spec)
        file.seek(0)
        return bytes(file.read(volume_kinds.HEAD_SIZE))
    except Exception:  # each dfvfs back end raises its own kinds
        return b""


def _is_table(system: Any) -> bool:
    return bool(system) and system.type_indicator in _TABLES


def _part_of(disk: Volume, extent: Extent) -> Volume:
    return Volume(ViewPathSpec(disk.path_spec, extent), f"{disk.source} @{extent.offset}")


def _opens(disk: Any, extent: Extent) -> bool:
    """Whether a part of a disk holds a file system, or BitLocker, which a key may open."""
    part = ViewPathSpec(disk, extent)
    with suppress(Exception):  # each dfvfs back end raises its own kinds
        first_sector = view_of(part).read_at(0, boot_sectors.SIZE)
        return volume_kinds.is_bitlocker(first_sector) or bool(open_root(part))
    return False


class Scan:
    def __init__(self, options: Options, listener: Listener) -> None:
        self.decrypted: list[Volume] = []
        self.locked: list[tuple[str, str]] = []  # a volume's name, and why it stays so
        self.structure_faults: list[tuple[str, str]] = []
        self._options, self._listener = options, listener
        self._scanner = source_scanner.SourceScanner()

    def _fault(self, volume: Volume, text: str) -> None:
        self.structure_faults.append((volume.source, text))

    def _file_system(self, volume: Volume) -> list[Volume]:
        if not (root := open_root(volume.path_spec)):
            return []
        for text in root.warnings:
            self._fault(volume, text)
        return [volume._replace(path_spec=root.path_spec, opened=root.volume)]

    def _shadow_copies(self, system: Any, volume: Volume) -> Iterator[Volume]:
        try:
            stores = [*Resolver.OpenFileEntry(system).sub_file_entries]
        except Exception as error:  # each dfvfs back end raises its own kinds
            if self._options.shadow_copies:
                self._fault(volume, f"its shadow copies cannot be read: {cause(error)}")
            return
        if stores and not self._options.shadow_copies:
            note = f"note: {volume.source} has shadow copies; --shadow-copies reads them"
            self._listener.note(note)
            return
        for number, store in enumerate(stores, 1):
            copy = Volume(store.path_spec, f"{volume.source} vss{number}", shadow_copy=number)
            if store.HasExternalData():
                self._fault(copy, _STORED_ELSEWHERE)
            else:
                yield from self.partition(copy)

    def _inside_encrypted(self, volume: Volume) -> list[Volume] | None:
        if why_locked := unlocking.unlock(volume.path_spec, self._options, self._listener):
            self.locked.append((volume.source, why_locked))
            return []
        # Held, since each opening works through the key anew, which takes a second.
        self.decrypted.append(volume._replace(opened=Resolver.OpenFileObject(volume.path_spec)))
        return self.inside(volume)

    def _in_partitions(self, listed: Sequence[partitions.Partition], disk: Volume) -> list[Volume]:
        found = []
        for partition in listed:
            volume = Volume(partition.path_spec, f"{disk.source} {partition.name}")
            if partition.extent and partition.is_dynamic:
                found += self._in_dynamic(volume, partition.extent, disk)
            elif partition.may_hold_files:
                found += self.partition(volume)
        return found

    def _search(
        self, disk: Volume, space: Extent, only_whole: bool = False
    ) -> tuple[list[Extent], list[int]]:
        """Return the volumes in a part of the disk, and the boot sectors that lead to none."""
        opens = partial(_opens, disk.path_spec)
        search = unlisted.Search(view_of(disk.path_spec), opens, self._listener.tick)
        with damage.of_volume(disk.path_spec).reading_a_file():  # flaws here cost no folder
            found = [each.within(space) for each in search.volumes(space, only_whole)]
        return found, search.unopened

    def _in_dynamic(self, partition: Volume, space: Extent, disk: Volume) -> list[Volume]:
        extents, unopened = self._search(disk, space, only_whole=True)
        rest = (each for each in unlisted.outside(space, extents) if each.size >= _SMALLEST_VOLUME)
        if unopened or any(unlisted.holds_data(view_of(disk.path_spec), each) for each in rest):
            self._fault(partition, volume_kinds.PART_OF_A_VOLUME)
        found = []
        for extent in extents:
            volume = _part_of(disk, extent)
            is_first = extent.offset == space.offset
            found += self.partition(
                volume._replace(source=partition.source) if is_first else volume
            )
        return found

    def _in_no_partition(self, disk: Volume, taken: Sequence[Extent]) -> list[Volume] | None:
        volumes, size = [], view_of(disk.path_spec).size
        for space in unlisted.outside(Extent(boot_sectors.SIZE, size - boot_sectors.SIZE), taken):
            extents, unopened = self._search(disk, space)
            volumes += [_part_of(disk, extent) for extent in extents]
            if unopened and (taken or extents):
                left = f"the boot sector of a former volume at offset {unopened[0]}"
                self._listener.note(f"note: {disk.source} has {left}, which does not open")
        if not volumes:
            return None
        if not taken:
            self._fault(disk, "it lists no partitions; volumes are found by their boot sectors")
        for volume in volumes if taken else ():
            self._listener.note(f"note: {volume.source} is a volume in no partition; it is read")
        return [found for volume in volumes for found in self.partition(volume)]

    def _inside_system(self, system: Any, volume: Volume) -> list[Volume] | None:
        kind = system.type_indicator if system else None
        if kind == definitions.TYPE_INDICATOR_APFS_CONTAINER:
            return None
        if kind == definitions.TYPE_INDICATOR_VSHADOW:
            if not (live := self._file_system(volume)):
                self._unknown(volume)
            return [*live, *self._shadow_copies(system, volume)]
        if system and kind not in definitions.VOLUME_SYSTEM_TYPE_INDICATORS:
            return self._inside_encrypted(volume._replace(path_spec=system))
        if system and (listed := partitions.entries(system, partial(self._fault, volume))):
            return self._in_partitions(listed, volume)
        return self._file_system(volume) or None

    def inside(self, volume: Volume) -> list[Volume] | None:
        """Return the file systems in a volume, or None if nothing in it is known."""
        system = self._scanner.ScanForVolumeSystem(volume.path_spec)
        return self._inside_system(None if _is_table(system) else system, volume)

    def disk(self, disk: Volume) -> list[Volume] | None:
        """Do likewise for a medium, which may have a partition table."""
        if backup := backups.of_gpt(view_of(disk.path_spec)):
            self._fault(disk, backup.warning or "")
            disk = disk._replace(path_spec=ViewPathSpec(disk.path_spec, patches=backup.patches))
        system = self._scanner.ScanForVolumeSystem(disk.path_spec)
        system = partitions.with_sector_size(system, disk.path_spec)
        if not _is_table(system):
            found = self._inside_system(system, disk)
        elif listed := partitions.entries(system, partial(self._fault, disk)):
            taken = [each.extent for each in listed if each.extent]
            return self._in_partitions(listed, disk) + (self._in_no_partition(disk, taken) or [])
        else:
            found = self._file_system(disk) or None
        if found is None and not volume_kinds.is_known(head_of(disk)):
            return self._in_no_partition(disk, taken=[])
        return found

    def _unknown(self, volume: Volume) -> None:
        self._fault(volume, volume_kinds.why_unread(head_of(volume)) or volume_kinds.UNKNOWN)

    def partition(self, volume: Volume) -> list[Volume]:
        """Return the file systems in a volume, and note a fault if nothing in it is known."""
        try:
            found = self.inside(volume)
        except Exception as error:  # each dfvfs back end raises its own kinds
            self._fault(volume, f"cannot be read: {cause(error)}")
            return []
        if found is None:
            self._unknown(volume)
        return found or []
