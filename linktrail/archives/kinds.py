"""Knowing an archive by its first bytes. The library of a format is loaded only when it is met."""

import re
from collections.abc import Iterator
from importlib import import_module
from typing import NamedTuple

from linktrail.archives.members import Member, Request

_TAR_MARK_AT = 257
_TAR_CHECKSUM = slice(148, 156)
_TAR_HEADER_SIZE = 512


class Kind(NamedTuple):
    label: str  # before a member's path in its display name
    module: str
    in_order: bool = False  # going back to a member means decoding all before it again
    compression: str | None = None  # the name of its decoder

    def members(self, request: Request) -> Iterator[Member]:
        module = import_module(f"{__package__}.{self.module}")
        if self.compression:
            yield from module.compressed_members(self.compression, request)
        else:
            yield from module.members(request)


ZIP = Kind("ZIP", "zip_archive")
_TAR = Kind("TAR", "tar_archive")
_SIGNATURES = (
    (re.compile(rb"(PK00)?PK\x03\x04|PK\x05\x06"), ZIP),
    (re.compile(rb"7z\xbc\xaf\x27\x1c"), Kind("7Z", "seven_zip", in_order=True)),
    (re.compile(rb"\x1f\x8b\x08"), _TAR._replace(in_order=True, compression="gzip")),
    (re.compile(rb"BZh[1-9]1AY&SY"), _TAR._replace(in_order=True, compression="bzip2")),
    (re.compile(rb"\xfd7zXZ\x00"), _TAR._replace(in_order=True, compression="xz")),
    (
        re.compile(rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18"),
        _TAR._replace(in_order=True, compression="zstandard"),
    ),
)
SPLIT_ZIP = "it is part of a split ZIP archive: join the parts with `zip -s 0 NAME.zip -O all.zip`"
_RAR = "it is a RAR archive, which linktrail does not read: unpack it with unrar or 7-Zip"
_ACQUIRE = (
    "it is an encrypted collection of dissect's acquire: "
    "decrypt it with `acquire-decrypt` and the private key, and give the result"
)
_ORC = (
    "it is encrypted for a certificate (PKCS #7), as DFIR ORC's collections are: "
    "decrypt it with `orc-decrypt` and the private key, and give the result"
)
# A sequence that opens with the identifier of enveloped data. Plain certificates have another.
_ENVELOPE = rb"\x30.{1,9}" + re.escape(bytes.fromhex("06092a864886f70d010703"))
_UNREADABLE = {
    rb"Rar!\x1a\x07": _RAR,
    rb"PK\x07\x08": SPLIT_ZIP,
    rb"ENCRYPTEDACQUIRE": _ACQUIRE,
    _ENVELOPE: _ORC,
}


def is_tar(head: bytes) -> bool:
    """The oldest format has no mark, but a header's checksum counts its own field as spaces."""
    if head.startswith(b"ustar", _TAR_MARK_AT):
        return True
    stated = head[_TAR_CHECKSUM]
    total = sum(head[:_TAR_HEADER_SIZE]) - sum(stated) + len(stated) * ord(" ")
    return len(head) >= _TAR_HEADER_SIZE and stated.strip(b" \0").lstrip(b"0") == b"%o" % total


def archive_kind(head: bytes) -> Kind | None:
    if is_tar(head):  # first, since it starts with a name, which may look like any signature
        return _TAR
    return next((kind for signature, kind in _SIGNATURES if signature.match(head)), None)


def unreadable_archive(head: bytes) -> str | None:
    """Say what an archive is that we do not read, and what to do."""
    matching = (why for mark, why in _UNREADABLE.items() if re.match(mark, head, re.DOTALL))
    return next(matching, None)
