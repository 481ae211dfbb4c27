"""NTFS volumes with a history, written by libntfs-3g without mounting anything."""

import ctypes
import posixpath
import stat
from collections.abc import Iterable
from contextlib import suppress
from ctypes import c_char_p, c_int, c_int64, c_size_t, c_uint8, c_uint32, c_void_p
from ctypes.util import find_library
from functools import cache
from pathlib import Path

from tests.builder import images
from tests.builder.basics import filetime, u32, u64, wide
from tests.builder.links import Volume

Reference = tuple[int, int]  # MFT entry and sequence, as `link_to` takes them

LONG_AGO = "2025-09-08 09:00:00"
BIN = "$Recycle.Bin/S-1-5-21-1111111111-2222222222-3333333333-1104"
_SERIAL_AT = 72
_DATA, _COMPRESSED = 0x80, 0x800
_FUNCTIONS = {
    "ntfs_mount": (c_void_p, c_char_p, ctypes.c_ulong),
    "ntfs_umount": (c_int, c_void_p, c_int),
    "ntfs_pathname_to_inode": (c_void_p, c_void_p, c_void_p, c_char_p),
    "ntfs_create": (c_void_p, c_void_p, c_uint32, c_char_p, c_uint8, c_uint32),
    "ntfs_link": (c_int, c_void_p, c_void_p, c_char_p, c_uint8),
    "ntfs_delete": (c_int, c_void_p, c_char_p, c_void_p, c_void_p, c_char_p, c_uint8),
    "ntfs_inode_close": (c_int, c_void_p),
    "ntfs_inode_close_in_dir": (c_int, c_void_p, c_void_p),
    "ntfs_inode_set_times": (c_int, c_void_p, c_char_p, c_size_t, c_int),
    "ntfs_set_ntfs_dos_name": (c_int, c_void_p, c_void_p, c_char_p, c_size_t, c_int),
    "ntfs_set_ntfs_reparse_data": (c_int, c_void_p, c_char_p, c_size_t, c_int),
    "ntfs_attr_open": (c_void_p, c_void_p, c_uint32, c_void_p, c_uint32),
    "ntfs_attr_add": (c_int, c_void_p, c_uint32, c_void_p, c_uint8, c_void_p, c_int64),
    "ntfs_attr_pwrite": (c_int64, c_void_p, c_int64, c_int64, c_char_p),
    "ntfs_attr_pclose": (c_int, c_void_p),
    "ntfs_set_ntfs_attrib": (c_int, c_void_p, c_char_p, c_size_t, c_int),
    "ntfs_attr_close": (None, c_void_p),
}


class _Inode(ctypes.Structure):
    """The start of libntfs-3g's `ntfs_inode`."""

    _fields_ = (("entry", ctypes.c_uint64), ("record", ctypes.POINTER(ctypes.c_uint16)))


def _raise_on_failure(result, function, _arguments):
    if result is None or result < 0:
        raise OSError(ctypes.get_errno(), f"{function.__name__} failed")
    return result


@cache
def _library() -> ctypes.CDLL:
    library = ctypes.CDLL(find_library("ntfs-3g"), use_errno=True)
    for name, (result, *arguments) in _FUNCTIONS.items():
        function = getattr(library, name)
        function.restype, function.argtypes = result, arguments
        if result:
            function.errcheck = _raise_on_failure
    return library


def _name(path: str) -> tuple[bytes, int]:
    name = wide(posixpath.basename(path), "")
    return name, len(name) // 2


def _reference(inode: int) -> Reference:
    fields = _Inode.from_address(inode)
    sequence_at = 16
    return fields.entry, fields.record[sequence_at // 2]


def _xpress(data: bytes) -> bytes:
    wimlib, compressor = ctypes.CDLL(find_library("wim")), c_void_p()
    wimlib.wimlib_create_compressor(1, c_size_t(4096), 0, ctypes.byref(compressor))
    packed, size = ctypes.create_string_buffer(len(data)), c_size_t(len(data))
    packed_size = wimlib.wimlib_compress(data, size, packed, size, compressor)
    wimlib.wimlib_free_compressor(compressor)
    return packed.raw[:packed_size]


def bin_record(path: str, when: str, size: int = 0, version: int = 2) -> bytes:
    """Return an `$I` file of the recycle bin: version 1 to Windows 8, version 2 since."""
    head = u64(version, size, filetime(when))
    if version == 1:
        return head + wide(path).ljust(520, b"\0")
    return head + u32(len(wide(path)) // 2) + wide(path)


class Ntfs:
    """A new volume, to be changed in a `with` block. Paths are like `Users/ann/a.txt`.

    Within one block a deleted file's record is not used again. In the next block it is, lowest
    first, as on Windows.
    """

    def __init__(
        self, image: Path, mebibytes: int = 8, serial: int = Volume().serial, cluster: int = 4096
    ) -> None:
        self.image = images.empty_ntfs(image, mebibytes, cluster)
        with image.open("r+b") as file:
            for boot_sector in (0, (mebibytes << 20) - 512):
                file.seek(boot_sector + _SERIAL_AT)
                file.write(u32(serial, 0x1A2B3C4D))
        self._lib = _library()
        self._folders = {""}

    def __enter__(self) -> "Ntfs":
        self._volume = self._lib.ntfs_mount(bytes(self.image), 0)
        return self

    def __exit__(self, *_) -> None:
        self._lib.ntfs_umount(self._volume, 0)

    def _open(self, path: str) -> int:
        return self._lib.ntfs_pathname_to_inode(self._volume, None, f"/{path}".encode())

    def _write(self, inode: int, offset: int, data: bytes, stream: str = "") -> None:
        name = ctypes.addressof(ctypes.c_uint16.in_dll(self._lib, "AT_UNNAMED"))
        if stream:
            name = wide(stream)
            self._lib.ntfs_attr_add(inode, _DATA, name, len(stream), None, 0)
        attribute = self._lib.ntfs_attr_open(inode, _DATA, name, len(stream))
        try:
            while data:
                written = self._lib.ntfs_attr_pwrite(attribute, offset, len(data), data)
                offset, data = offset + written, data[written:]
            self._lib.ntfs_attr_pclose(attribute)
        finally:
            self._lib.ntfs_attr_close(attribute)

    def _date(self, inode: int, created: str, modified: str | None) -> None:
        times = u64(*map(filetime, (created, modified or created, modified or created)))
        self._lib.ntfs_inode_set_times(inode, times, len(times), 0)

    def _make(
        self, folder: int, name: str, data: bytes | None, created: str, modified: str | None
    ) -> Reference:
        kind = stat.S_IFDIR if data is None else stat.S_IFREG
        inode = self._lib.ntfs_create(folder, 0, *_name(name), kind)
        if data:
            self._write(inode, 0, data)
        self._date(inode, created, modified)
        reference = _reference(inode)
        self._lib.ntfs_inode_close_in_dir(inode, folder)
        return reference

    def create(
        self, path: str, data: bytes | None = b"", created: str = LONG_AGO, modified: str = ""
    ) -> Reference:
        """Make a file, or with None a folder, and the folders above it."""
        folder = self._open(self.folder(posixpath.dirname(path)))
        reference = self._make(folder, path, data, created, modified)
        self._lib.ntfs_inode_close(folder)
        if data is None:
            self._folders.add(path)
        return reference

    def create_many(self, path: str, files: Iterable[tuple[str, bytes]]) -> list[Reference]:
        """Make files of these names and contents in one folder, quickly."""
        folder = self._open(self.folder(path))
        references = [self._make(folder, name, data, LONG_AGO, None) for name, data in files]
        self._lib.ntfs_inode_close(folder)
        return references

    def folder(self, path: str) -> str:
        """Make the folder unless it is there."""
        if path not in self._folders:
            self.create(path, None)
        return path

    def reference(self, path: str) -> Reference:
        inode = self._open(path)
        reference = _reference(inode)
        self._lib.ntfs_inode_close(inode)
        return reference

    def write(self, path: str, data: bytes, offset: int = 0, stream: str = "") -> None:
        inode = self._open(path)
        try:
            self._write(inode, offset, data, stream)
        finally:
            self._lib.ntfs_inode_close(inode)

    def fill(self, path: str) -> None:
        """Grow an empty file over every free cluster."""
        size = 0
        for step in (1 << 18, 1 << 12, 1 << 9):
            with suppress(OSError):
                while True:
                    self.write(path, b"\xaa" * step, size)
                    size += step

    def compress(self, path: str) -> None:
        """Have the files that are made in a folder from here on compressed."""
        inode = self._open(self.folder(path))
        self._lib.ntfs_set_ntfs_attrib(inode, u32(_COMPRESSED), 4, 0)
        self._lib.ntfs_inode_close(inode)

    def date(self, path: str, created: str, modified: str = "") -> None:
        inode = self._open(path)
        self._date(inode, created, modified)
        self._lib.ntfs_inode_close(inode)

    def date_folders(self, when: str = LONG_AGO) -> None:
        for path in sorted(self._folders):
            self.date(path, when)

    def short_name(self, path: str, name: str) -> None:
        """Give a file or folder an 8.3 name beside its long one."""
        inode, folder = self._open(path), self._open(posixpath.dirname(path))
        self._lib.ntfs_set_ntfs_dos_name(inode, folder, name.encode(), len(name), 0)  # closes both

    def junction(self, path: str, target: str) -> None:
        """Make a folder that stands for another, such as `C:\\Users`."""
        self.create(path, None)
        names = wide(f"\\??\\{target}") + wide(target)
        length = len(wide(target, ""))
        body = u32((length + 8) << 16, length << 16 | length + 10) + names
        self.reparse_point(path, 0xA0000003, body)

    def reparse_point(self, path: str, tag: int, body: bytes = bytes(16)) -> None:
        data = u32(tag, len(body)) + body
        inode = self._open(path)
        self._lib.ntfs_set_ntfs_reparse_data(inode, data, len(data), 0)
        self._lib.ntfs_inode_close(inode)

    def create_compact(self, path: str, data: bytes) -> None:
        """Make a file of up to 4 KiB as `compact /exe:xpress4k` stores it."""
        self.create(path, bytes(len(data)))
        self.write(path, _xpress(data), stream="WofCompressedData")
        self.reparse_point(path, 0x80000017, u32(1, 2, 1, 0))

    def hard_link(self, path: str, new: str) -> None:
        self.folder(posixpath.dirname(new))
        inode, folder = self._open(path), self._open(posixpath.dirname(new))
        self._lib.ntfs_link(inode, folder, *_name(new))
        self._lib.ntfs_inode_close(folder)
        self._lib.ntfs_inode_close(inode)

    def delete(self, path: str) -> None:
        """Remove a file's name, or an empty folder."""
        inode, folder = self._open(path), self._open(posixpath.dirname(path))
        self._lib.ntfs_delete(self._volume, f"/{path}".encode(), inode, folder, *_name(path))
        self._folders.discard(path)

    def rename(self, path: str, new: str) -> None:
        """Rename or move a file or folder."""
        below = {each for each in self._folders if f"{each}/".startswith(f"{path}/")}
        self.hard_link(path, new)
        self.delete(path)
        self._folders -= below
        self._folders |= {new + each.removeprefix(path) for each in below}

    def replace(self, path: str, data: bytes = b"", created: str = LONG_AGO) -> Reference:
        """Save as Word does: write another file, and give it the name of the first."""
        reference = self.create(f"{path}.tmp", data, created)
        self.delete(path)
        self.rename(f"{path}.tmp", path)
        return reference

    def recycle(self, path: str, when: str, name: str = "4K2J9QX", version: int = 2) -> str:
        """Move a file or folder to the recycle bin as Explorer does. Return where it is now."""
        name += posixpath.splitext(path)[1]
        old_path = "C:\\" + path.replace("/", "\\")
        self.create(f"{BIN}/$I{name}", bin_record(old_path, when, version=version), when)
        self.rename(path, f"{BIN}/$R{name}")
        return f"{BIN}/$R{name}"
