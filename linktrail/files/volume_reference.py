"""A volume that can be asked what became of a link's target."""

from typing import Any, NamedTuple


class VolumeReference(NamedTuple):
    """Names an NTFS or FAT volume. It holds nothing open, so it can go to another process."""

    path_spec: Any  # dfvfs's, of the volume's bytes
    serial: int  # the 32 bits that a link records
    host: str | None  # the machine that the volume's image came from
    zone: str | None  # of FAT's local times
    has_windows: bool
    is_fat: bool

    @property
    def may_be_removable(self) -> bool:
        return not self.has_windows
