"""Reading from the files of an image, which can have thousands."""

import os
from collections.abc import Callable
from typing import BinaryIO

Read = Callable[[str, int, int], bytes]  # of a path, an offset and a size


class OpenFiles:
    """Keeps the last file open. A forked process opens it again, to get an offset of its own."""

    def __init__(self) -> None:
        self._file: BinaryIO | None = None
        self._opened: tuple[str, int] | None = None

    def read(self, path: str, offset: int, size: int) -> bytes:
        if not self._file or self._opened != (path, os.getpid()):
            self.close()
            self._file = open(path, "rb", buffering=0)  # noqa: SIM115
            self._opened = path, os.getpid()
        self._file.seek(offset)
        return self._file.read(size)

    def close(self) -> None:
        if self._file:
            self._file.close()
            self._file = None

    __del__ = close
