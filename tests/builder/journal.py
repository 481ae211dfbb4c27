"""NTFS change journals, and master file tables without a volume."""

import ctypes
import subprocess
from pathlib import Path

from tests.builder.basics import filetime, padded, u16, u32, u64, wide
from tests.builder.ntfs import Ntfs, Reference

OVERWRITE, EXTEND, TRUNCATE, CREATE, DELETE = 0x1, 0x2, 0x4, 0x100, 0x200
OLD_NAME, NEW_NAME, BASIC_INFO, CLOSE = 0x1000, 0x2000, 0x8000, 0x80000000
FILE, FOLDER = 0x20, 0x10
ROOT = 5, 5
PAGE = 4096
_DATA = 0x80


def packed(reference: Reference) -> int:
    return reference[1] << 48 | reference[0]


class Journal:
    """Records in pages, as Windows writes them. `first_usn` bytes before them are sparse."""

    def __init__(self, first_usn: int = 1 << 20, version: int = 2) -> None:
        self.first_usn, self._version = first_usn, version
        self._data = bytearray()

    def __bytes__(self) -> bytes:
        """The records without the sparse start, as KAPE collects them."""
        return bytes(self._data)

    def add_raw(self, record: bytes) -> None:
        if len(self._data) % PAGE + len(record) > PAGE:
            self._data += bytes(-len(self._data) % PAGE)
        self._data += record

    def add(
        self,
        when: str | int,
        file: Reference,
        parent: Reference,
        name: str,
        reasons: int,
        kind: int = FILE,
    ) -> None:
        upper_half = bytes(8 if self._version == 3 else 0)
        references = u64(packed(file)) + upper_half + u64(packed(parent)) + upper_half
        text, name_at = wide(name, ""), 44 + len(references)
        length = name_at + len(text) + -(name_at + len(text)) % 8
        self.add_raw(bytes(length))
        at = len(self._data) - length
        record = u32(length) + u16(self._version, 0) + references
        record += u64(self.first_usn + at, filetime(when)) + u32(reasons, 0, 0, kind)
        self._data[at:] = padded(record + u16(len(text), name_at) + text, 8)

    def create(self, when: str | int, file: Reference, parent: Reference, name: str) -> None:
        for reasons in (CREATE, CREATE | EXTEND, CREATE | EXTEND | CLOSE):
            self.add(when, file, parent, name, reasons)

    def delete(
        self, when: str | int, file: Reference, parent: Reference, name: str, kind: int = FILE
    ) -> None:
        self.add(when, file, parent, name, DELETE | CLOSE, kind)

    def use_again(self, when: str, file: Reference, parent: Reference, name: str) -> None:
        """A later use deletes the shortcut and makes it anew."""
        self.delete(when, (9000, 1), parent, name)
        self.create(when, file, parent, name)

    def rewrite(self, when: str, file: Reference, parent: Reference, name: str) -> None:
        self.add(when, file, parent, name, OVERWRITE)
        self.add(when, file, parent, name, OVERWRITE | CLOSE)

    def rename(
        self,
        when: str,
        file: Reference,
        old: tuple[Reference, str],
        new: tuple[Reference, str],
        kind: int = FILE,
    ) -> None:
        self.add(when, file, *old, OLD_NAME, kind)
        self.add(when, file, *new, NEW_NAME, kind)
        self.add(when, file, *new, NEW_NAME | CLOSE, kind)

    def write_to(self, volume: Ntfs) -> None:
        """Store it as `$Extend/$UsnJrnl:$J`, with its sparse start."""
        volume._folders.add("$Extend")
        volume.create("$Extend/$UsnJrnl")
        library, inode, name = volume._lib, volume._open("$Extend/$UsnJrnl"), wide("$J", "")
        library.ntfs_attr_add(ctypes.c_void_p(inode), _DATA, name, 2, None, ctypes.c_int64(0))
        kept_name = ctypes.create_string_buffer(name, 6)
        stream = library.ntfs_attr_open(inode, _DATA, ctypes.addressof(kept_name), 2)
        offset, data = self.first_usn, bytes(self)
        while data:
            written = library.ntfs_attr_pwrite(stream, offset, len(data), data)
            offset, data = offset + written, data[written:]
        library.ntfs_attr_close(stream)
        library.ntfs_inode_close(inode)


def copied_from(image: Path, entry: int) -> bytes:
    """Return a file of a volume by its MFT entry: 0 for `$MFT`, 7 for `$Boot`."""
    return subprocess.run(["icat", image, str(entry)], capture_output=True, check=True).stdout


def _resident(kind: int, value: bytes) -> bytes:
    body = padded(value, 8)
    return u32(kind, 24 + len(body)) + bytes(8) + u32(len(value)) + u16(24, 0) + body


def mft_record(
    own: Reference,
    parent: Reference,
    name: str,
    times: tuple[int, int],
    *,
    is_folder: bool = False,
    in_use: bool = True,
) -> bytes:
    """Return a record of 1,024 bytes with a name and its creation and modification time."""
    stamps = u64(*times, times[1], times[1])
    text = wide(name, "")
    file_name = u64(packed(parent)) + stamps + bytes(24) + bytes([len(text) // 2, 1]) + text
    attributes = (
        _resident(0x10, stamps + bytes(40)) + _resident(0x30, file_name) + u32(0xFFFFFFFF, 0)
    )
    header = b"FILE" + u16(48, 3) + bytes(8) + u16(own[1], 1, 56, in_use | is_folder << 1)
    header += u32(56 + len(attributes), 1024) + bytes(12) + u32(own[0])
    record = bytearray((header + bytes(8) + attributes).ljust(1024, b"\0"))
    record[48:54] = u16(1) + record[510:512] + record[1022:1024]
    record[510:512] = record[1022:1024] = u16(1)
    return bytes(record)
