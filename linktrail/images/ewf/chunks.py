"""One chunk of a disk: a zlib stream, or its plain bytes and their checksum."""

import zlib
from contextlib import suppress
from functools import lru_cache

import deflate

from linktrail.images.ewf.sections import CHECKSUM_SIZE

Bytes = bytes | bytearray | memoryview

_ZLIB_HEADER_SIZE = 2
_SALVAGE_STEP = 64  # zlib keeps nothing of the call in which it meets an error
_LARGEST_REPEATED = 256  # a chunk of one repeated byte packs to less


def most_packed_size(chunk_size: int) -> int:
    """Return a bound on a chunk's size in the file. S01 deflates also what then grows."""
    return chunk_size + chunk_size // 7 + 1024


def _inflated(packed: Bytes, chunk_size: int) -> Bytes | None:
    try:
        return deflate.zlib_decompress(packed, chunk_size)
    except deflate.DeflateError:
        return None


_inflated_once = lru_cache(maxsize=2)(_inflated)  # for empty space, which is most of many disks


def _checked(stored: Bytes, size: int) -> Bytes | None:
    checksum = stored[size : size + CHECKSUM_SIZE]
    data = bytes(stored[:size])
    return data if checksum == deflate.adler32(data).to_bytes(CHECKSUM_SIZE, "little") else None


def unpack(packed: Bytes, is_compressed: bool, chunk_size: int) -> Bytes | None:
    """Return a chunk's bytes, or None if its checksum fails. A disk's last chunk can be short."""
    if not is_compressed:
        return _checked(packed, min(chunk_size, len(packed) - CHECKSUM_SIZE))
    if len(packed) <= _LARGEST_REPEATED:
        return _inflated_once(bytes(packed), chunk_size)
    return _inflated(packed, chunk_size)


def salvage(packed: Bytes, is_compressed: bool, size: int) -> bytes:
    """Return what is left of a chunk whose checksum fails, with zeros for the rest."""
    if not is_compressed:
        return bytes(packed[:size]).ljust(size, b"\0")
    inflater, data = zlib.decompressobj(-zlib.MAX_WBITS), bytearray()
    with suppress(zlib.error):
        for at in range(_ZLIB_HEADER_SIZE, len(packed), _SALVAGE_STEP):
            data += inflater.decompress(packed[at : at + _SALVAGE_STEP])
            if inflater.eof or len(data) >= size:
                break
    return bytes(data[:size]).ljust(size, b"\0")


def measure(data: bytes, chunk_size: int, last_size: int) -> tuple[int, bool] | None:
    """Return the packed size of the sound chunk at the start, and whether it is compressed."""
    inflater = zlib.decompressobj()
    with suppress(zlib.error):
        size = len(inflater.decompress(data, chunk_size + 1))
        if inflater.eof and last_size <= size <= chunk_size:
            return len(data) - len(inflater.unused_data), True
    for size in (chunk_size, last_size):
        if _checked(data, size):
            return size + CHECKSUM_SIZE, False
    return None
