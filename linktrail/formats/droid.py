"""Identifiers of the distributed link tracking service (MS-SHLLINK 2.5.10)."""

from functools import lru_cache
from typing import NamedTuple

from linktrail.formats.times import UuidTime

NULL_GUID = "00000000-0000-0000-0000-000000000000"

_RFC_4122_VARIANT = "89ab"  # the digits whose top two bits are 10
_MOVED_FLAG = 1


class Droid(NamedTuple):
    """A volume's identifier and a file's object identifier on that volume."""

    volume: str
    file: str


@lru_cache(maxsize=256)
def uuid_origin(identifier: str) -> tuple[UuidTime, str] | None:
    """Return the time and MAC address of an RFC 4122 version 1 UUID, and None for any other."""
    time_low, time_middle, version_and_time_high, variant_and_clock, node = identifier.split("-")
    version, time_high = version_and_time_high[0], version_and_time_high[1:]
    if version != "1" or variant_and_clock[0] not in _RFC_4122_VARIANT:
        return None
    ticks = int(time_high + time_middle + time_low, 16)
    return UuidTime(ticks), bytes.fromhex(node).hex(":")


def volume_key(identifier: str) -> str:
    """Return a volume identifier without its lowest bit, which only flags a move (MS-DLTW)."""
    first, _, rest = identifier.partition("-")
    return f"{int(first, 16) & ~_MOVED_FLAG:08x}-{rest}"


def on_two_volumes(one: Droid, other: Droid) -> bool:
    """Whether both name a volume, and not the same."""
    if one.volume == other.volume:
        return False
    volumes = {volume_key(one.volume), volume_key(other.volume)}
    return len(volumes - {NULL_GUID}) == 2


def left_birth_volume(droid: Droid, birth: Droid) -> bool:
    """Whether the file is known to be on another volume than the one that issued its identifier."""
    return on_two_volumes(droid, birth)
