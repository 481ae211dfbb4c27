"""Finding the file systems of an image through dfvfs: partitions, BitLocker and shadow copies.

dfvfs's own scan gives up at the first partition that fails, so its steps are taken one by one.
"""

import os
from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

from dfvfs.helpers import source_scanner
from dfvfs.lib import definitions
from dfvfs.resolver.resolver import Resolver

from linktrail.errors import Failure, cause
from linktrail.files.listener import Listener
from linktrail.files.options import Options
from linktrail.files.selection import File, Listed, Opener, sized
from linktrail.images import damage, partitions, unlocking, volume_kinds
from linktrail.images.media import Medium, gaps_as_zeros, open_medium

_PLAIN_MEDIA = (definitions.TYPE_INDICATOR_OS, definitions.TYPE_INDICATOR_RAW)
_NOTHING_KNOWN = (
    "it is no shortcut, jump list or archive, nor an image with a known file system; "
    "`linktrail carve` searches any bytes"
)


class Volume(NamedTuple):
    """A dfvfs path specification, and how to name it to the user."""

    path_spec: Any
    source: str
    shadow_copy: int | None = None
    opened: Any = None  # dfvfs keeps a volume open only while it is held, and may not open it again


def _head(volume: Volume) -> bytes:
    try:
        file = Resolver.OpenFileObject(volume.path_spec)
        file.seek(0)
        return bytes(file.read(volume_kinds.HEAD_SIZE))
    except Exception:  # each dfvfs back end raises its own kinds
        return b""


class _Scan:
    def __init__(self, options: Options, listener: Listener) -> None:
        self.decrypted: list[Volume] = []
        self.locked: list[tuple[str, str]] = []  # a volume's name, and why it stays so
        self.structure_faults: list[tuple[str, str]] = []
        self._options, self._listener = options, listener
        self._scanner = source_scanner.SourceScanner()

    def _fault(self, volume: Volume, text: str) -> None:
        self.structure_faults.append((volume.source, text))

    def _file_system(self, volume: Volume) -> list[Volume]:
        root = self._scanner.ScanForFileSystem(volume.path_spec)
        if not root:
            return []
        return [volume._replace(path_spec=root, opened=Resolver.OpenFileObject(volume.path_spec))]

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
            source = f"{volume.source} vss{number}"
            yield from self.partition(Volume(store.path_spec, source, shadow_copy=number))

    def _inside_encrypted(self, volume: Volume) -> list[Volume] | None:
        if why_locked := unlocking.unlock(volume.path_spec, self._options, self._listener):
            self.locked.append((volume.source, why_locked))
            return []
        self.decrypted.append(volume)
        return self.inside(volume)

    def _inside_partitioned(self, system: Any, disk: Volume) -> list[Volume] | None:
        entries = partitions.entries(system, partial(self._fault, disk))
        if not entries:
            return self._file_system(disk) or None
        found = []
        for entry in filter(partitions.may_hold_files, entries):
            found += self.partition(Volume(entry.path_spec, f"{disk.source} {entry.name}"))
        return found

    def inside(self, volume: Volume, is_disk: bool = False) -> list[Volume] | None:
        """Return the file systems in a medium or volume, or None if nothing in it is known."""
        system = self._scanner.ScanForVolumeSystem(volume.path_spec)
        if is_disk:
            system = partitions.with_sector_size(system, volume.path_spec)
        if not system:
            return self._file_system(volume) or None
        if system.type_indicator == definitions.TYPE_INDICATOR_APFS_CONTAINER:
            return None
        if system.type_indicator == definitions.TYPE_INDICATOR_VSHADOW:
            return [*self._file_system(volume), *self._shadow_copies(system, volume)] or None
        if system.type_indicator in definitions.VOLUME_SYSTEM_TYPE_INDICATORS:
            return self._inside_partitioned(system, volume)
        return self._inside_encrypted(volume._replace(path_spec=system))

    def partition(self, volume: Volume, is_disk: bool = False) -> list[Volume]:
        """Return the file systems in a volume, and note a fault if nothing in it is known."""
        try:
            found = self.inside(volume, is_disk)
        except Exception as error:  # each dfvfs back end raises its own kinds
            self._fault(volume, f"cannot be read: {cause(error)}")
            return []
        if found is None:
            self._fault(volume, volume_kinds.why_unread(_head(volume)) or volume_kinds.UNKNOWN)
        return found or []


def find_volumes(
    path: str, options: Options, listener: Listener, name: str | None = None
) -> list[Volume]:
    """Return the image's file systems, and warn of each volume that gives none.

    `name` is shown in place of `path`: the chain of containers that the image was taken from.
    """
    source = name or path
    medium = open_medium(path, partial(listener.warn, source))
    scan, disk = _Scan(options, listener), Volume(medium.path_spec, source)
    with gaps_as_zeros(medium.file, source, listener):
        found = scan.inside(disk, is_disk=True)
    for fault in scan.locked + scan.structure_faults:
        listener.warn(*fault)
    if found is None:
        raise Failure(volume_kinds.why_unread(_head(disk)) or _why_unknown(medium))
    if not found:
        raise Failure("none of its volumes could be opened")
    return found


def _why_unknown(medium: Medium) -> str:
    is_plain = medium.path_spec.type_indicator in _PLAIN_MEDIA
    return _NOTHING_KNOWN if is_plain else volume_kinds.UNKNOWN


def _to_carve(volume: Volume) -> Opener:
    file = Resolver.OpenFileObject(volume.path_spec)
    size = file.get_size()
    whole = damage.Layout(records=(), runs=[damage.Run(file_offset=0, volume_offset=0, size=size)])
    return damage.of_volume(volume.path_spec).checked(partial(sized, file), lambda: whole)


def raw_media(
    path: str, options: Options, listener: Listener, name: str | None = None
) -> list[Listed]:
    """Return an image's medium and its decrypted volumes, or nothing if it is a plain file."""
    source = name or path
    try:
        medium = open_medium(path, partial(listener.warn, source))
    except Exception as error:  # each dfvfs back end raises its own kinds
        why = f"it does not open as an image, so its own bytes are carved: {cause(error)}"
        listener.warn(source, why)
        return []
    scan = _Scan(options, listener)
    with damage.of_volume(medium.path_spec).reading_a_file():
        # A damaged structure does not hinder carving, so the scan's faults are not told.
        scan.partition(Volume(medium.path_spec, source), is_disk=True)
    for volume, why_locked in scan.locked:
        listener.warn(volume, f"not carved, since {why_locked}")
    media = [Volume(medium.path_spec, name or "")] if medium.is_image or scan.decrypted else []
    media += [volume._replace(source=f"{volume.source} decrypted") for volume in scan.decrypted]
    file_name = os.path.basename(path)
    display_name = file_name if name else f"OS:{os.path.abspath(path)}"
    return [(File(file_name, display_name, source=each.source), _to_carve(each)) for each in media]
