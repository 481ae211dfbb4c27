"""Differencing disks. qemu-img makes none for VHD or VHDX."""

import struct
from pathlib import Path
from uuid import UUID

from tests.builder.basics import guid, patched, u16, u32, u64, wide
from tests.builder.images import run_tool

# VHD, whose numbers are big-endian: a footer, its copy at the start, and a header after the copy.
_FOOTER_SIZE, _HEADER_SIZE = 512, 1024
_SIZE_AT, _TYPE_AT, _FOOTER_CHECKSUM_AT, _IDENTIFIER_AT = 48, 60, 64, 68
_HEADER_CHECKSUM_AT, _PARENT_AT, _PARENT_NAME_AT = 36, 40, 64
_DIFFERENCING = 4

# VHDX (MS-VHDX 2.2.2 and 2.6).
_DATA_WRITE_GUID_AT = 0x20000 + 32
_ITEM_COUNT_AT, _ITEMS_AT, _ITEM_SIZE = 10, 32, 32
_FILE_PARAMETERS = guid("caa16737-fa36-4d43-b3b6-33f0aa44e76b")
_PARENT_LOCATOR = guid("a8d35f2d-b30b-454d-abf7-d3d84834ab0c")
_VHDX_LOCATOR = guid("b04aefb7-d19e-4a81-b789-25b8e9445913")
_HAS_PARENT, _IS_REQUIRED = 2, 4
_BLOCK_TABLE = guid("2dc27766-f623-4200-9d64-115e9bfd4a08")
_BLOCKS_PER_BITMAP = 4096
BLOCK_SIZE = 1 << 20
ZEROS, FULLY_PRESENT, PARTLY_PRESENT = 2, 6, 7
_LOCATOR_AT = 0x20000  # in the metadata region, past qemu-img's items


def _with_checksum(data: bytes, offset: int) -> bytes:
    total = sum(patched(data, offset, bytes(4)))
    return patched(data, offset, struct.pack(">I", ~total & 0xFFFFFFFF))


def _vhd(parent: Path, child: Path, stored_name: str) -> None:
    old = parent.read_bytes()[-_FOOTER_SIZE:]
    (size,) = struct.unpack_from(">Q", old, _SIZE_AT)
    run_tool("qemu-img", "create", "-f", "vpc", "-o", "force_size", child, size)
    data = child.read_bytes()
    footer = patched(data[:_FOOTER_SIZE], _TYPE_AT, struct.pack(">I", _DIFFERENCING))
    footer = _with_checksum(footer, _FOOTER_CHECKSUM_AT)
    header = patched(data[_FOOTER_SIZE:][:_HEADER_SIZE], _PARENT_AT, old[_IDENTIFIER_AT:][:16])
    header = patched(header, _PARENT_NAME_AT, stored_name.encode("utf-16-be"))
    header = _with_checksum(header, _HEADER_CHECKSUM_AT)
    child.write_bytes(patched(data, 0, footer + header)[:-_FOOTER_SIZE] + footer)


def _locator(pairs: dict[str, str]) -> bytes:
    head = _VHDX_LOCATOR + u16(0, len(pairs))
    entries, texts = b"", b""
    for key, value in ((wide(key, ""), wide(value, "")) for key, value in pairs.items()):
        at = len(head) + 12 * len(pairs) + len(texts)
        entries += u32(at, at + len(key)) + u16(len(key), len(value))
        texts += key + value
    return head + entries + texts


def _vhdx(parent: Path, child: Path, stored_name: str, size: int) -> None:
    run_tool(
        "qemu-img", "create", "-f", "vhdx", "-o", "block_state_zero=off,block_size=1M", child, size
    )
    data = child.read_bytes()
    linkage = UUID(bytes_le=parent.read_bytes()[_DATA_WRITE_GUID_AT:][:16])
    locator = _locator({"parent_linkage": f"{{{linkage}}}", "absolute_win32_path": stored_name})
    region = data.index(b"metadata")
    (count,) = struct.unpack_from("<H", data, region + _ITEM_COUNT_AT)
    (parameters,) = struct.unpack_from("<I", data, data.index(_FILE_PARAMETERS, region) + 16)
    item = _PARENT_LOCATOR + u32(_LOCATOR_AT, len(locator), _IS_REQUIRED, 0)
    data = patched(data, region + parameters + 4, u32(_HAS_PARENT))
    data = patched(data, region + _ITEM_COUNT_AT, u16(count + 1))
    data = patched(data, region + _ITEMS_AT + count * _ITEM_SIZE, item)
    child.write_bytes(patched(data, region + _LOCATOR_AT, locator))


def parent_and_child(
    raw: Path,
    folder: Path,
    extension: str,
    stored_name: str = r"D:\machines\base.{}",
    is_fixed: bool = False,
) -> tuple[Path, Path]:
    """`stored_name` is where a VHD or VHDX says that its parent is."""
    parent, child = folder / f"base.{extension}", folder / f"child.{extension}"
    subformat = "fixed" if is_fixed else "dynamic"
    kind = (
        ("vpc", "-o", f"force_size,subformat={subformat}") if extension == "vhd" else (extension,)
    )
    run_tool("qemu-img", "convert", "-O", *kind, raw, parent)
    if extension == "vhd":
        _vhd(parent, child, stored_name.format(extension))
    elif extension == "vhdx":
        _vhdx(parent, child, stored_name.format(extension), raw.stat().st_size)
    else:
        run_tool("qemu-img", "create", "-f", extension, "-F", extension, "-b", parent.name, child)
    return parent, child


def _append_block(child: Path, entry: int, state: int, content: bytes) -> None:
    data = child.read_bytes()
    (table,) = struct.unpack_from("<Q", data, data.index(_BLOCK_TABLE) + 16)
    data = patched(data, table + 8 * entry, u64(len(data) | state))
    child.write_bytes(data + content.ljust(BLOCK_SIZE, b"\0"))


def change_vhdx(child: Path, states: dict[int, int], filling: bytes, own_sectors: set[int]) -> None:
    """Store these blocks, by number. Of those that are partly present only some sectors count."""
    for block, state in states.items():
        _append_block(child, block, state, filling)
    bitmap = sum(1 << sector for sector in own_sectors).to_bytes(BLOCK_SIZE, "little")
    _append_block(child, _BLOCKS_PER_BITMAP, FULLY_PRESENT, bitmap)


def leave_open(vhdx: Path, has_entry: bool) -> None:
    """Make both headers name a log, as they do while Windows has the disk attached."""
    data, log = vhdx.read_bytes(), bytes(range(1, 17))
    for header_at in (1 << 16, 2 << 16):
        header = patched(patched(data[header_at:][:4096], 48, log), 4, bytes(4))
        data = patched(data, header_at, patched(header, 4, u32(_crc32c(header))))
    (log_at,) = struct.unpack_from("<Q", header, 72)
    entry = b"loge".ljust(32, b"\0") + (log if has_entry else log[::-1])
    vhdx.write_bytes(patched(data, log_at + 4096, entry))


def _crc32c(data: bytes) -> int:
    crc = 0xFFFFFFFF
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ 0x82F63B78 * (crc & 1)
    return crc ^ 0xFFFFFFFF
