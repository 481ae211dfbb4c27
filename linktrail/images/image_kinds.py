"""Knowing a disk image by its name and signature, and which files belong to it. No I/O."""

import os
import re
from collections.abc import Collection

from linktrail.images import boot_sectors, volume_kinds
from linktrail.images.ewf import names as ewf_names
from linktrail.images.ewf.sections import segment_number

HEAD_SIZE, TAIL_SIZE = 2048, 512

_IMAGE_NAME = re.compile(
    r"\.(e01|ex01|s01|l01|lx01|ad1|aff4?|dd|raw|img|0{1,3}[01]|a?vhdx?|vmdk|qcow2?|vdi|dmg|iso"
    r"|wim|esd|swm)$",
    re.IGNORECASE,
)
_IMAGE_STARTS = (
    b"EVF\t\r\n\xff\0",
    b"EVF2\r\n\x81\0",
    b"vhdxfile",
    b"conectix",
    b"KDMV",
    b"COWD",
    b"# Disk DescriptorFile",
    b"QFI\xfb",
    b"sprs",
)
_IMAGE_TRAILERS = (b"conectix", b"koly")  # fixed VHD, DMG

# What a raw disk or volume can start with: an offset, and the bytes there.
_RAW_MARKS = (
    (3, b"NTFS    "),
    (3, b"-FVE-FS-"),
    (3, b"EXFAT   "),
    (3, b"ReFS"),
    (32, b"NXSB"),
    (54, b"FAT1"),
    (82, b"FAT32"),
    (512, b"EFI PART"),
)

# Enough to hold the boot sector of a first partition, if the table before it is lost.
LONG_HEAD_SIZE = (1 << 20) + 4096
_SECTOR = 512
# How a sector starts that holds a GPT header, an MFT record, or the start of a FAT.
_SECTOR_MARKS = volume_kinds.GPT_MARK, b"FILE0\0", b"\xf8\xff\xff"
# How the second sector of an NTFS volume starts that Windows has formatted.
_NTFS_LOADERS = "\7BOOTMGR".encode("utf-16-le"), "\5NTLDR".encode("utf-16-le")

_EXPORT_FILES = "export its files with their folders, with {}, and give the folder"
_LOGICAL_EWF = "EnCase logical evidence (L01 or Lx01)", _EXPORT_FILES.format("EnCase or ewfexport")
_AFF4 = "an AFF4 container", "export the disk as raw or E01, or its files, with an AFF4 tool"
# An offset, the bytes there, what the file is, and what to do.
_UNREADABLE = (
    (0, b"LVF\t\r\n\xff\0", *_LOGICAL_EWF),
    (0, b"LEF2\r\n\x81\0", *_LOGICAL_EWF),
    (0, b"ADSEGMENTEDFILE", "an AD1 logical image", _EXPORT_FILES.format("FTK Imager")),
    (0, b"MSWIM\0\0\0", "a Windows image (WIM)", _EXPORT_FILES.format("`wimapply` or 7-Zip")),
    (0, b"ADCRYPT", "an image with AD encryption", "decrypt it with FTK Imager"),
    (0, b"AFF10\r\n", "an AFF image", "convert it to raw with `affconvert -r`"),
    (64, b"\x7f\x10\xda\xbe", "a VirtualBox disk (VDI)", "convert it with `qemu-img convert`"),
)
_BACKUPS = {
    **dict.fromkeys((".tib", ".tibx"), "a backup by Acronis"),
    **dict.fromkeys((".mrimg", ".mrimgx"), "a backup by Macrium Reflect"),
    ".vbk": "a backup by Veeam",
    ".gho": "an image by Ghost",
}
_ZIP_START = b"PK\3\4"
_FIRST_ZIP_NAME_AT = 30
_AFF4_FIRST_MEMBERS = (b"container.description", b"information.turtle", b"aff4%3A", b"aff4:")

_RAW_SEGMENT = re.compile(r"(.*\.)([0-9]{2,4})", re.DOTALL)
_VMDK_EXTENT = re.compile(r"(.*)-(flat|delta|[sf][0-9]{3})(\.vmdk)", re.IGNORECASE | re.DOTALL)
_AD1_SEGMENT = re.compile(r"(.*\.ad)[0-9]+", re.IGNORECASE | re.DOTALL)
_EWF_SEGMENT = re.compile(r"(.*\.)[a-z](x?)[a-z0-9]{2}", re.IGNORECASE | re.DOTALL)


def has_image_name(name: str) -> bool:
    """Whether a file is named like an image, or its first segment, readable or not."""
    return bool(_IMAGE_NAME.search(name)) or name.lower().endswith((*_BACKUPS,))


def is_image(name: str, head: bytes, tail: bytes) -> bool:
    """Whether a file is an image that dfvfs may open, by its first and last bytes."""
    if head.startswith(_IMAGE_STARTS) or tail[-TAIL_SIZE:].startswith(_IMAGE_TRAILERS):
        return True
    if not has_image_name(name):  # a collected `$Boot` starts like a volume too
        return False
    if name.lower().endswith(".dd"):
        return True
    has_mark = any(head.startswith(mark, at) for at, mark in _RAW_MARKS)
    return has_mark or bool(volume_kinds.partition_types(head))


def is_damaged_disk(long_head: bytes, tail: bytes) -> bool:
    """Whether a file that does not start like a disk has a disk's structures behind that start."""
    sectors = long_head[: len(long_head) // _SECTOR * _SECTOR] + tail
    starts = range(0, len(sectors), _SECTOR)
    return (
        any(sectors.startswith(_SECTOR_MARKS, at) for at in starts)
        or any(boot_sectors.among(sectors))
        or long_head.startswith(_NTFS_LOADERS, _SECTOR)
    )


def _is_aff4(name: str, head: bytes) -> bool:
    if not head.startswith(_ZIP_START):
        return False
    return name.lower().endswith(".aff4") or head.startswith(
        _AFF4_FIRST_MEMBERS, _FIRST_ZIP_NAME_AT
    )


def unreadable_kind(name: str, head: bytes) -> str | None:
    """Say what a container is that we do not read, and what to do. An AFF4 looks like a ZIP."""
    if (number := segment_number(head) or 1) > 1:
        return f"it is segment {number} of an E01 image: give the first, with the others beside it"
    kinds = [(what, advice) for at, mark, what, advice in _UNREADABLE if head.startswith(mark, at)]
    if product := _BACKUPS.get(os.path.splitext(name)[1].lower()):
        kinds.append((f"by its name {product}", _EXPORT_FILES.format("that program")))
    if _is_aff4(name, head):
        kinds.append(_AFF4)
    for what, advice in kinds:
        return f"it is {what}, which linktrail does not read: {advice}"
    return None


def _first_raw_segment(name: str, siblings: Collection[str]) -> str | None:
    if not (match := _RAW_SEGMENT.fullmatch(name)):
        return None
    stem, digits = match.groups()
    firsts = (f"{stem}{number:0{len(digits)}d}" for number in (0, 1))
    return next((first for first in firsts if first in siblings), None)


def _first_ewf_segment(name: str, siblings: Collection[str]) -> str | None:
    if not (match := _EWF_SEGMENT.fullmatch(name)):
        return None
    stem, version_mark = match.groups()
    for first in (f"{stem}{letter}{version_mark}01" for letter in "EeSsLl"):
        if first in siblings and name in ewf_names.certain_segments(first, siblings):
            return first
    return None


def _main_file(name: str, siblings: Collection[str]) -> str | None:
    """Return the file through which this one is read, if its name says so."""
    if extent := _VMDK_EXTENT.fullmatch(name):
        return extent[1] + extent[3]
    if segment := _AD1_SEGMENT.fullmatch(name):
        return segment[1] + "1"
    return _first_raw_segment(name, siblings) or _first_ewf_segment(name, siblings)


def is_later_segment(path: str, siblings: Collection[str]) -> bool:
    """Whether a file is read through one of its siblings, which are spelled as `path` is."""
    main = _main_file(path, siblings)
    return main != path and main in siblings


def companions(name: str, siblings: Collection[str]) -> list[str]:
    """Return the later segments or extents of an image. `parents.parent_name` tells its parent."""
    if ewf_names.is_first(name):
        return ewf_names.certain_segments(name, siblings)
    stem = name.rpartition(".")[0]
    alike = (each for each in siblings if each.startswith(stem) and each != name)
    return sorted(each for each in alike if _main_file(each, siblings) == name)
