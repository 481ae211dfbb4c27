"""Numbers, times, GUIDs and the CRC-64 as Windows stores them."""

import struct
import uuid
from datetime import datetime, timedelta

NULL = "00000000-0000-0000-0000-000000000000"


def u16(*values: int) -> bytes:
    return struct.pack(f"<{len(values)}H", *values)


def u32(*values: int) -> bytes:
    return struct.pack(f"<{len(values)}I", *(value & 0xFFFFFFFF for value in values))


def u64(*values: int) -> bytes:
    return struct.pack(f"<{len(values)}Q", *values)


def wide(text: str, end: str = "\0") -> bytes:
    return (text + end).encode("utf-16-le", "surrogatepass")


def padded(data: bytes, unit: int) -> bytes:
    return data + bytes(-len(data) % unit)


def patched(data: bytes, offset: int, new: bytes) -> bytes:
    return data[:offset] + new + data[offset + len(new) :]


def guid(text: str) -> bytes:
    return uuid.UUID(text).bytes_le


def _ticks(when: str, epoch: datetime) -> int:
    return (datetime.fromisoformat(when) - epoch) // timedelta(microseconds=1) * 10


def filetime(when: str | int) -> int:
    """Return the FILETIME of `2026-03-02 09:15:00`. A number is taken as it is."""
    return when if isinstance(when, int) else _ticks(when, datetime(1601, 1, 1))


def microseconds(when: str) -> int:
    return _ticks(when, datetime(1970, 1, 1)) // 10


def fat_time(when: str | int) -> bytes:
    """Round up to 2 seconds, as Windows does. A number is taken as it is."""
    if isinstance(when, int):
        return u32(when)
    time = datetime.fromisoformat(when)
    time += timedelta(microseconds=-(time.second * 10**6 + time.microsecond) % (2 * 10**6))
    date = (time.year - 1980) << 9 | time.month << 5 | time.day
    return u16(date, time.hour << 11 | time.minute << 5 | time.second // 2)


def object_id(when: str, mac: str = "00:15:5d:01:02:03", counter: int = 0) -> str:
    """Return a version 1 UUID."""
    ticks = _ticks(when, datetime(1582, 10, 15)) + counter
    time_fields = ticks & 0xFFFFFFFF, ticks >> 32 & 0xFFFF, ticks >> 48
    return str(
        uuid.UUID(fields=(*time_fields, 0x12, 0x34, int(mac.replace(":", ""), 16)), version=1)
    )


def _crc_row(value: int) -> int:
    for _ in range(8):
        value = value >> 1 ^ 0x92C64265D32139A4 * (value & 1)
    return value


_CRC_ROWS = [*map(_crc_row, range(256))]


def crc64(data: bytes) -> int:
    crc = 2**64 - 1
    for byte in data:
        crc = crc >> 8 ^ _CRC_ROWS[crc & 0xFF ^ byte]
    return crc


def app_id(text: str) -> str:
    return f"{crc64(wide(text.upper(), '')):x}"
