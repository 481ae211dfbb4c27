"""A disk that a reader of ours gives, as a file object of dfvfs."""

import os
from typing import Protocol

from dfvfs.file_io.file_io import FileIO


class Disk(Protocol):
    size: int

    def read_at(self, offset: int, size: int) -> bytes:
        """Return these bytes, or fewer at the disk's end."""


class DiskFile(FileIO):  # type: ignore[misc]
    """A subclass sets `disk` in its `_Open`."""

    disk: Disk
    _offset = 0

    def _Close(self) -> None:
        del self.disk

    def read(self, size: int | None = None) -> bytes:
        data = self.disk.read_at(self._offset, self.disk.size if size is None else size)
        self._offset += len(data)
        return data

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> None:
        if whence != os.SEEK_SET:
            offset += self._offset if whence == os.SEEK_CUR else self.disk.size
        if offset < 0:
            raise OSError("an offset before the start of the disk")
        self._offset = offset

    def get_offset(self) -> int:
        return self._offset

    def get_size(self) -> int:
        return self.disk.size
