"""The file systems of an image, and its media to carve."""

import os
from contextlib import suppress
from functools import partial

from dfvfs.lib import definitions
from dfvfs.resolver.resolver import Resolver

from linktrail.errors import Failure, cause
from linktrail.files.listener import Listener
from linktrail.files.options import Options
from linktrail.files.selection import File, Listed, Opener, sized
from linktrail.images import (
    damage,
    volume_kinds,
)
from linktrail.images.media import Medium, gaps_as_zeros, open_medium
from linktrail.images.scan import Scan, Volume, head_of

__all__ = ["Volume", "find_volumes", "raw_media"]

_PLAIN_MEDIA = (definitions.TYPE_INDICATOR_OS, definitions.TYPE_INDICATOR_RAW)
_NOTHING_KNOWN = (
    "it is no shortcut, jump list or archive, nor an image with a known file system; "
    "`linktrail carve` searches any bytes"
)


def find_volumes(
    path: str, options: Options, listener: Listener, name: str | None = None
) -> list[Volume]:
    """Return the image's file systems, and warn of each volume that gives none.

    `name` is shown in place of `path`: the chain of containers that the image was taken from.
    """
    source = name or path
    medium = open_medium(path, partial(listener.warn, source))
    scan, disk = Scan(options, listener), Volume(medium.path_spec, source)
    with gaps_as_zeros(medium.file, source, listener):
        found = scan.disk(disk)
    for fault in scan.locked + scan.structure_faults:
        listener.warn(*fault)
    if found is None:
        raise Failure(volume_kinds.why_unread(head_of(disk)) or _why_unknown(medium))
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
    scan = Scan(options, listener)
    with damage.of_volume(medium.path_spec).reading_a_file(), suppress(Exception):
        # A damaged structure does not hinder carving, so the scan's faults are not told.
        scan.disk(Volume(medium.path_spec, source))
    for volume, why_locked in scan.locked:
        listener.warn(volume, f"not carved, since {why_locked}")
    media = [Volume(medium.path_spec, name or "")] if medium.is_image or scan.decrypted else []
    media += [volume._replace(source=f"{volume.source} decrypted") for volume in scan.decrypted]
    file_name = os.path.basename(path)
    display_name = file_name if name else f"OS:{os.path.abspath(path)}"
    return [(File(file_name, display_name, source=each.source), _to_carve(each)) for each in media]
