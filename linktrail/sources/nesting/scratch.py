"""Temporary files for the images that lie inside other containers."""

import gc
import io
import os
import re
import shutil
import sys
import tempfile
from contextlib import suppress
from typing import IO, Any

from dfvfs.file_io.file_io import FileIO

from linktrail.files.listener import Listener

# The escapes of bytes that are not UTF-8, which libyal's libraries cannot open, are among them.
_FORBIDDEN = re.compile(
    r'[\0-\x1f<>:"/\\|?*\ud800-\udfff]|[. ]$' if sys.platform == "win32" else r"[\0/\ud800-\udfff]"
)
_DEVICE = re.compile(r"(con|prn|aux|nul|(com|lpt)[0-9¹²³]|conin\$|conout\$) *(\.|$)", re.IGNORECASE)
# In bytes of UTF-8. On Windows a whole path may have only 260 characters.
_LONGEST_NAME = 150 if sys.platform == "win32" else 255
_FSCTL_SET_SPARSE = 0x900C4


def storable_name(name: str) -> str:
    """Return a name that this system can give a file. The segments of an image stay alike."""
    name = _FORBIDDEN.sub(lambda found: f"%{ord(found[0]):02X}", name)
    name = name.encode()[-_LONGEST_NAME:].decode(errors="ignore")
    return f"_{name}" if sys.platform == "win32" and _DEVICE.match(name) else name


def mark_sparse(file: IO[bytes]) -> None:
    """Windows fills the gaps of any other file with zeros. On FAT this does nothing."""
    if sys.platform == "win32":
        import ctypes
        import msvcrt
        from ctypes import wintypes

        handle = wintypes.HANDLE(msvcrt.get_osfhandle(file.fileno()))
        returned = ctypes.byref(wintypes.DWORD())
        control = ctypes.windll.kernel32.DeviceIoControl
        control(handle, _FSCTL_SET_SPARSE, None, 0, None, 0, returned, None)


def _outermost_location(path_spec: Any) -> object:
    while path_spec.parent:
        path_spec = path_spec.parent
    return getattr(path_spec, "location", None)


def _close_files_in(folder: str) -> None:
    """dfvfs closes a file only once nothing refers to it, and caches and tracebacks still do."""

    def is_inside(path: object) -> bool:
        return isinstance(path, str) and os.path.dirname(path) == folder

    for each in gc.get_objects():
        with suppress(Exception):  # each dfvfs back end raises its own kinds
            if issubclass(type(each), io.FileIO) and is_inside(each.name):
                each.close()
            elif issubclass(type(each), FileIO) and is_inside(_outermost_location(each._path_spec)):
                each.__del__()
                each._is_open = False


class ScratchFolder:
    """A folder that is removed by `cleanup`, and at the latest when the run ends."""

    def __init__(self, listener: Listener) -> None:
        self.name = tempfile.mkdtemp(prefix="linktrail-")
        self._listener = listener
        listener.at_end(self._clean_up_at_end)

    def cleanup(self) -> None:
        shutil.rmtree(self.name, ignore_errors=True)
        if os.path.exists(self.name):  # Windows removes no file that is open
            _close_files_in(self.name)
            shutil.rmtree(self.name, ignore_errors=True)

    def _clean_up_at_end(self) -> None:
        self.cleanup()
        if os.path.exists(self.name):
            self._listener.note(
                f"note: {self.name} holds a copy of evidence, and could not be removed: delete it"
            )
