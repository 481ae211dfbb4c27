"""LinkInfo: the volume or share that held the target (MS-SHLLINK 2.3)."""

import struct
from dataclasses import dataclass
from enum import IntEnum

from linktrail.formats.context import Context
from linktrail.formats.text import utf16_at

_HEADER = struct.Struct("<7I")
_VOLUME = struct.Struct("<4I")
_SHARE = struct.Struct("<5I")
_U32 = struct.Struct("<I").unpack_from
_HAS_VOLUME, _HAS_SHARE = 1, 2
_HAS_DEVICE, _HAS_PROVIDER = 1, 2


class DriveType(IntEnum):
    """MS-SHLLINK 2.3.1. Compares equal to Volume.drive_type, which keeps unlisted values too."""

    UNKNOWN = 0
    NO_ROOT_DIR = 1
    REMOVABLE = 2
    FIXED = 3
    REMOTE = 4
    CDROM = 5
    RAMDISK = 6


@dataclass(slots=True)
class Volume:
    """VolumeID (2.3.1)."""

    offset: int
    drive_type: int
    serial_number: int
    label: str | None


@dataclass(slots=True)
class Share:
    """CommonNetworkRelativeLink (2.3.2)."""

    offset: int
    name: str | None
    device: str | None
    provider_type: int | None


@dataclass(slots=True)
class LinkInfo:
    """Each string is the Unicode variant where there is one. None is absent or unreadable."""

    offset: int
    size: int
    volume: Volume | None = None
    share: Share | None = None
    base_path: str | None = None
    suffix: str | None = None
    eight_bit: bool = False  # whether a part of a path came through a code page and may be wrong

    @property
    def local_path(self) -> str | None:
        return _join(self.base_path, self.suffix)

    @property
    def network_path(self) -> str | None:
        return _join((self.share and self.share.name) or None, self.suffix)


def _join(start: str | None, suffix: str | None) -> str | None:
    if start is None or not suffix:
        return start
    return f"{start}\\{suffix}" if start and start[-1] != "\\" else start + suffix


@dataclass(slots=True)
class _Strings:
    """Reads the strings of one LinkInfo, each of which may have an 8-bit and a Unicode offset."""

    data: bytes
    info: LinkInfo
    context: Context

    def read(self, what: str, origin: int, narrow: int, wide: int, first: int) -> str | None:
        end = len(self.data)
        for offset, reader in ((wide, utf16_at), (narrow, self.context.ansi_at)):
            if not offset:
                continue
            if first <= offset < end - origin:
                text, after = reader(self.data, origin + offset, end)
                if after <= end:
                    if not text and reader is utf16_at and narrow:
                        continue
                    if reader is not utf16_at and (not text.isascii() or "?" in text):
                        self.info.eight_bit |= what != "volume label"
                    return text
            cause = f"LinkInfo: the {what} at its offset {offset} is not within the structure"
            self.context.problem(self.info.offset + origin, cause)
        return None


def _read_volume(strings: _Strings, at: int) -> Volume:
    _, drive_type, serial_number, label = _VOLUME.unpack_from(strings.data, at)
    narrow, wide = (0, _U32(strings.data, at + 16)[0]) if label == 0x14 else (label, 0)
    text = strings.read("volume label", at, narrow, wide, _VOLUME.size)
    return Volume(strings.info.offset + at, drive_type, serial_number, text)


def _read_share(strings: _Strings, at: int) -> Share:
    _, flags, name, device, provider = _SHARE.unpack_from(strings.data, at)
    wide_name, wide_device = (
        struct.unpack_from("<II", strings.data, at + 20) if 0x14 < name < 0x10000 else (0, 0)
    )
    share = Share(strings.info.offset + at, None, None, None)
    share.name = strings.read("share name", at, name, wide_name, _SHARE.size)
    if flags & _HAS_DEVICE:
        share.device = strings.read("device name", at, device, wide_device, _SHARE.size)
    if flags & _HAS_PROVIDER:
        share.provider_type = provider
    return share


def read_link_info(data: bytes, offset: int, context: Context) -> LinkInfo | None:
    """Read what `data` holds of the structure that lies at `offset` in its link."""
    if len(data) < _HEADER.size or not any(data[4 : _HEADER.size]):
        context.problem(offset, "LinkInfo is zeroed or has no room for its header")
        return None
    size, header_size, flags, volume, base_path, share, suffix = _HEADER.unpack_from(data)
    wide_base_path = wide_suffix = 0
    if 0x24 <= header_size <= len(data):
        wide_base_path, wide_suffix = struct.unpack_from("<II", data, _HEADER.size)
    info = LinkInfo(offset, size)
    strings = _Strings(data, info, context)
    for flag, at, what in ((_HAS_VOLUME, volume, "volume"), (_HAS_SHARE, share, "share")):
        if not flags & flag:
            continue
        try:
            if at < _HEADER.size:
                raise struct.error
            if flag == _HAS_VOLUME:
                info.volume = _read_volume(strings, at)
            else:
                info.share = _read_share(strings, at)
        except struct.error:
            cause = f"LinkInfo: the {what} at its offset {at} is not within the structure"
            context.problem(offset, cause)
    if flags & _HAS_VOLUME:
        info.base_path = strings.read("local path", 0, base_path, wide_base_path, _HEADER.size)
    info.suffix = strings.read("path suffix", 0, suffix, wide_suffix, _HEADER.size)
    if not suffix and not wide_suffix:
        info.suffix = ""
    return info
