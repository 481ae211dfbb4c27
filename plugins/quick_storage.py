"""Quick ways to hash, serialize and compress our event data.

plaso's ways try each value for many types, of which ours have only a few. And they begin anew for
each event data, although those of one record come in a row and differ only in their time.
"""

import json
import struct
import zlib
from functools import lru_cache
from hashlib import md5
from operator import methodcaller
from typing import Any

from plaso.containers.events import EventData

_OF_EVERY_CONTAINER = frozenset(vars(EventData()))
_ENDS_OF_TIMES_NAMES = "_time", "_times"

_JSON_HEAD = {"__type__": "AttributeContainer", "__container_type__": "event_data"}
_NOT_STORED = "_identifier", "_corrupted", "_recovered"
_STREAM = "_event_data_stream_identifier"
_time_as_json = methodcaller("CopyToSerializableDict")
_json = json.JSONEncoder(check_circular=False, default=_time_as_json).encode

_END_OF_A_TIMES_NAME = b'_time": '
_WINDOW_BITS, _MEMORY_LEVEL = 12, 4  # 24 KB of state to clear, where zlib's default has 256 KB
_STORED_BLOCK = struct.Struct("<?HH")  # is the last, size, its complement (RFC 1951, 3.2.4)
_LARGEST_STORED = 0xFFFF
_MOST_LEFT_UNCOMPRESSED = 200


@lru_cache(maxsize=1)
def _stream_texts(stream: Any) -> list[str]:
    values = dict(stream.GetAttributes()) if stream else {}
    if "path_spec" in values:
        values["path_spec"] = stream.path_spec.comparable
    return [f"{name}: {value}" for name, value in sorted(values.items())]


def values_hash(data: Any, stream: Any) -> str:
    """Return the hash by which psort knows duplicates."""
    values = vars(data)
    names = sorted(values.keys() - _OF_EVERY_CONTAINER)
    own = [f"{name}: {values[name]}" for name in names if not name.endswith(_ENDS_OF_TIMES_NAMES)]
    text = ", ".join([f"data_type: {data.data_type}", *own, *_stream_texts(stream)])
    return md5(text.encode(), usedforsecurity=False).hexdigest()


class Serializer:
    """Writes the JSON of event data, and keeps that of the latest values for the next time."""

    def __init__(self) -> None:
        self._latest: tuple[dict[str, Any], str] = {}, ""

    def __call__(self, data: Any) -> bytes:
        values = {**_JSON_HEAD, **vars(data)}
        for name in _NOT_STORED:
            del values[name]
        if stream := values[_STREAM]:
            values[_STREAM] = stream.CopyToString()
        else:
            del values[_STREAM]
        last_name, last_value = values.popitem()  # the time, if there is one
        latest_values, start = self._latest
        if values != latest_values:
            _, start = self._latest = values, _json(values).removesuffix("}")
        return f'{start}, "{last_name}": {_json(last_value)}}}'.encode()


@lru_cache(maxsize=1)
def _compressed_start(start: bytes) -> tuple[bytes, int]:
    """Return the start of a zlib stream, which ends with a whole block, and its checksum."""
    compressor = zlib.compressobj(wbits=_WINDOW_BITS, memLevel=_MEMORY_LEVEL)
    return compressor.compress(start) + compressor.flush(zlib.Z_SYNC_FLUSH), zlib.adler32(start)


def compress(serialized: bytes) -> bytes:
    """Return a zlib stream. The time at the end goes into a block of its own, uncompressed."""
    cut = serialized.rfind(b'"', 0, serialized.rfind(_END_OF_A_TIMES_NAME))
    rest = serialized[cut:]
    if len(rest) > _MOST_LEFT_UNCOMPRESSED:
        cut, rest = len(serialized), b""
    start, checksum = _compressed_start(serialized[:cut])
    block = _STORED_BLOCK.pack(True, len(rest), _LARGEST_STORED - len(rest))
    return b"".join((start, block, rest, zlib.adler32(rest, checksum).to_bytes(4, "big")))
