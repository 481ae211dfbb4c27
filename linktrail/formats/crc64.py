"""The CRC-64 that Windows uses both for AppIDs and for DestList entry checksums."""

_POLYNOMIAL = 0x92C64265D32139A4  # reflected: the least significant bit goes first
START = 0xFFFFFFFFFFFFFFFF


def _table_row(value: int) -> int:
    for _ in range(8):
        value = (value >> 1) ^ _POLYNOMIAL if value & 1 else value >> 1
    return value


_TABLE = [_table_row(byte) for byte in range(256)]


def crc64(data: bytes, crc: int = START) -> int:
    """Return the checksum. There is no final XOR, so a result can be continued through `crc`."""
    table = _TABLE
    for byte in data:
        crc = table[(crc ^ byte) & 0xFF] ^ (crc >> 8)
    return crc
