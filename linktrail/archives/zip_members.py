"""What the two ways to list a ZIP archive share: names, and methods of compression."""

import struct
import zlib

from linktrail.archives import decoders
from linktrail.archives.members import decode_name
from linktrail.files.trees.copy_times import zip_fields

ENCRYPTED, UTF8_NAME = 0x1, 0x800
STORED = 0
METHODS: dict[int, decoders.Decoder] = {
    STORED: iter,
    8: decoders.deflate,
    9: decoders.deflate64,
    12: decoders.bzip2,
    14: decoders.zip_lzma,
    93: decoders.zstandard,
    95: decoders.xz,
}

_DEFAULT_CODE_PAGE = "cp437"
_UNICODE_PATH_FIELD = 0x7075
_UNICODE_PATH = struct.Struct("<xI")  # the CRC of the name that it stands for; then UTF-8


def member_name(raw: bytes, flags: int, extra: bytes, code_page: str | None) -> str:
    if flags & UTF8_NAME or raw.isascii():
        return raw.decode("utf-8", "backslashreplace")
    field = dict(zip_fields(extra)).get(_UNICODE_PATH_FIELD, b"")
    if len(field) > _UNICODE_PATH.size and _UNICODE_PATH.unpack_from(field) == (zlib.crc32(raw),):
        return field[_UNICODE_PATH.size :].decode("utf-8", "backslashreplace")
    return decode_name(raw, code_page or _DEFAULT_CODE_PAGE)
