"""File objects of Python's usual kind, for the libraries that insist on one."""

import io
import os
from collections.abc import Sequence
from typing import IO, Any, Protocol


class Content(Protocol):
    """Bytes that can be read in any order."""

    @property
    def size(self) -> int: ...

    def read_at(self, offset: int, size: int) -> bytes: ...


class ContentFile(io.RawIOBase):
    """A position in some content. Closing it only lets go of the content."""

    def __init__(self, content: Content) -> None:
        self._content = content
        self._position = 0

    def close(self) -> None:
        self._content = Joined([])
        super().close()

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        if whence == os.SEEK_END:
            offset += self._content.size
        elif whence == os.SEEK_CUR:
            offset += self._position
        if offset < 0:
            raise OSError("a position before the start of the file")
        self._position = offset
        return offset

    def read(self, size: int | None = -1) -> bytes:
        if size is None or size < 0:
            size = max(self._content.size - self._position, 0)
        data = self._content.read_at(self._position, size)
        self._position += len(data)
        return data

    def readinto(self, buffer: Any) -> int:
        data = self.read(len(buffer))
        buffer[: len(data)] = data
        return len(data)


class Joined:
    """The content of one or more file objects, end to end. They need only `seek` and `read`."""

    def __init__(self, parts: Sequence[tuple[Any, int]]) -> None:
        self._parts = parts
        self.size = sum(size for _, size in parts)

    def read_at(self, offset: int, size: int) -> bytes:
        data = b""
        for file, length in self._parts:
            if offset < length and len(data) < size:
                file.seek(offset)
                data += file.read(min(size - len(data), length - offset))
            offset = max(offset - length, 0)
        return data


def as_file(content: Content) -> IO[bytes]:
    return ContentFile(content)  # type: ignore[return-value]


def size_of(file: IO[bytes]) -> int:
    return file.seek(0, os.SEEK_END)
