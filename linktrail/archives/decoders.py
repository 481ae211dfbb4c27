"""Decompression in steps, of which none gives more than a few mebibytes."""

import bz2
import lzma
import struct
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import chain
from typing import Any

import inflate64

from linktrail.archives.members import CHUNK

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

Decoder = Callable[[Iterator[bytes]], Iterator[bytes]]

CUT_SHORT = "the compressed data is cut short"
_DEFLATE64_STEP = 1 << 10  # which can grow to 30 MB
_LARGEST_DICTIONARY = 1 << 31
# In a ZIP member: a version and a size, then LZMA's properties.
_ZIP_LZMA_HEADER = struct.Struct("<4x5s")
_UNKNOWN_LZMA_SIZE = b"\xff" * 8


class _Inflater:
    """zlib's decompressor, with the ways of the others. It gives all that precedes a fault."""

    def __init__(self, window_bits: int) -> None:
        self._zlib = zlib.decompressobj(window_bits)
        self._fault: zlib.error | None = None
        self.needs_input = True
        self.eof = False
        self.unused_data = b""

    def decompress(self, data: bytes, max_length: int) -> bytes:
        if self._fault:
            raise self._fault
        data = self._zlib.unconsumed_tail + data
        before = self._zlib.copy()
        try:
            output = self._zlib.decompress(data, max_length)
        except zlib.error as error:
            self._fault, self.needs_input = error, False
            return b"".join(_until_fault(before, data))
        self.needs_input = len(output) < max_length and not self._zlib.unconsumed_tail
        self.eof, self.unused_data = self._zlib.eof, self._zlib.unused_data
        return output


def _until_fault(decompressor: Any, data: bytes) -> Iterator[bytes]:
    with suppress(zlib.error):
        for at in range(len(data)):
            yield decompressor.decompress(data[at : at + 1])


def _one_stream(decompressor: Any, packed: Iterator[bytes], first: bytes = b"") -> Iterator[bytes]:
    while not decompressor.eof:
        data = first or next(packed, None) if decompressor.needs_input else b""
        if data is None:
            raise OSError(CUT_SHORT)
        first = b""
        yield decompressor.decompress(data, CHUNK)


def _streams(new_decompressor: Callable[[], Any]) -> Decoder:
    """Parallel compressors write several streams, and zeros may pad them."""

    def decode(packed: Iterator[bytes]) -> Iterator[bytes]:
        rest: bytes | None = b""
        while rest is not None:
            if rest := rest.lstrip(b"\0"):
                decompressor = new_decompressor()
                yield from _one_stream(decompressor, packed, rest)
                rest = decompressor.unused_data
            else:
                rest = next(packed, None)

    return decode


def deflate(packed: Iterator[bytes]) -> Iterator[bytes]:
    return _one_stream(_Inflater(-zlib.MAX_WBITS), packed)


def deflate64(packed: Iterator[bytes]) -> Iterator[bytes]:
    inflater = inflate64.Inflater()
    for chunk in packed:
        for at in range(0, len(chunk), _DEFLATE64_STEP):
            yield inflater.inflate(chunk[at : at + _DEFLATE64_STEP])
            if inflater.eof:
                return
    raise OSError(CUT_SHORT)


def zip_lzma(packed: Iterator[bytes]) -> Iterator[bytes]:
    first = next(packed, b"")
    (properties,) = _ZIP_LZMA_HEADER.unpack_from(first)
    as_lzma_file = properties + _UNKNOWN_LZMA_SIZE + first[_ZIP_LZMA_HEADER.size :]
    decompressor = lzma.LZMADecompressor(lzma.FORMAT_ALONE, _LARGEST_DICTIONARY)
    return _one_stream(decompressor, chain([as_lzma_file], packed))


gzip = _streams(lambda: _Inflater(16 + zlib.MAX_WBITS))
bzip2 = _streams(bz2.BZ2Decompressor)
xz = _streams(lambda: lzma.LZMADecompressor(memlimit=_LARGEST_DICTIONARY))
zstandard = _streams(zstd.ZstdDecompressor)
