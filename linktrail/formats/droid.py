"""Identifiers of the distributed link tracking service (MS-SHLLINK 2.5.10)."""

from functools import lru_cache
from typing import NamedTuple

from linktrail.formats.times import UuidTime

NULL_GUID = "00000000-0000-0000-0000-000000000000"


class Droid(NamedTuple):
    """A volume's identifier and a file's object identifier on that volume."""

    volume: str
    file: str


@lru_cache(maxsize=256)
def uuid_origin(identifier: str) -> tuple[UuidTime, str] | None:
    """Return the time and MAC address of an RFC 4122 version 1 UUID, and None for any other."""
    if identifier[14] != "1" or identifier[19] not in "89ab":
        return None
    ticks = int(identifier[15:18] + identifier[9:13] + identifier[:8], 16)
    return UuidTime(ticks), bytes.fromhex(identifier[24:]).hex(":")


def volume_key(identifier: str) -> str:
    """Return a volume identifier without its lowest bit, which only flags a move (MS-DLTW)."""
    return f"{int(identifier[:8], 16) & ~1:08x}{identifier[8:]}"


def left_birth_volume(droid: Droid, birth: Droid) -> bool:
    """Whether the file is known to be on another volume than the one that issued its identifier."""
    if droid.volume == birth.volume:
        return False
    volumes = {volume_key(droid.volume), volume_key(birth.volume)}
    return len(volumes - {NULL_GUID}) == 2
