"""What a master file table gives, whether it lies on its volume or was collected as a file."""

from abc import ABC, abstractmethod
from functools import lru_cache

from linktrail.file_systems.ntfs import records
from linktrail.file_systems.ntfs.records import Attribute, Record, index_of
from linktrail.file_systems.runs import Unsound

ROOT = 5  # the record of the root folder
ORPHANS = "$Orphan"  # stands for the folders that are not known, as in libfsntfs

_DEEPEST = 1024
_CACHED_RECORDS = 4096

Path = tuple[str, ...]


def joined(attributes: list[Attribute]) -> list[Attribute]:
    """Make one of the shares of an attribute whose runs fill several records."""
    whole = [each for each in attributes if not each.start]
    outside = {(each.kind, each.name): each for each in whole if each.value is None}
    for share in sorted(attributes, key=lambda each: each.start):
        first = outside.get((share.kind, share.name))
        if first and share.start and share.start == first.end:
            first.runs += share.runs
            first.end = share.end
    return whole


class RecordTable(ABC):
    is_complete = True  # whether it is known to have all of the volume's records

    def __init__(self) -> None:
        self.cached_record = lru_cache(_CACHED_RECORDS)(self.record)

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def record(self, index: int) -> Record:
        """Return a record with all its attributes, also those that lie in other records."""

    @abstractmethod
    def read(self, attribute: Attribute, offset: int, size: int) -> bytes:
        """Return bytes of an attribute that is not compressed."""

    @staticmethod
    def data_of(record: Record) -> Attribute:
        if data := record.attribute(records.DATA):
            return data
        raise Unsound(f"MFT record {record.index} has no data")

    def path(self, name: records.Name) -> tuple[Path, bool]:
        """Return as much of a file's path as is known, and whether that begins at the root."""
        steps = [name.text]
        while index_of(name.parent) != ROOT:
            folder = self.cached_record(index_of(name.parent))
            names = folder.names if folder.is_folder and folder.is_or_was(name.parent) else []
            if not names or len(steps) > _DEEPEST:
                return tuple(reversed(steps)), False
            name = names[0]
            steps.append(name.text)
        return tuple(reversed(steps)), True

    def known_path(self, name: records.Name) -> Path:
        """Return a file's path. A file is worth reading even if its folders are lost."""
        try:
            path, is_whole = self.path(name)
        except records.ERRORS:
            path, is_whole = (name.text,), False
        return path if is_whole else (ORPHANS, *path)
