"""Serialized property stores (MS-PROPSTORE)."""

from tests.builder.basics import filetime, guid, padded, u16, u32, u64, wide

Key = tuple[str, int | str]

_STORAGE = "b725f130-47ef-101a-a5f1-02608c9eebac"
_SHELL = "28636aa6-953d-11d2-b5d6-00c04fd918d0"
NAMED = "d5cdd505-2e9c-101b-9397-08002b2cf9ae"
TITLE = ("f29f85e0-4ff9-1068-ab91-08002b27b3d9", 2)
DISPLAY_NAME, SIZE, DATE_MODIFIED, DATE_CREATED = ((_STORAGE, n) for n in (10, 12, 14, 15))
PARSING_PATH, DELEGATE_ID_LIST = (_SHELL, 30), (_SHELL, 32)
APP_USER_MODEL_ID = ("9f4c2855-9f79-4b39-a8d0-e1d42de1d5f3", 5)
TARGET_PARSING_PATH = ("b9b4b3fc-2b51-4a42-b5d8-324146afcf25", 2)
TARGET_URL = ("5cbf2787-48cf-4208-b90e-ee5e5d420294", 2)
SID = ("46588ae2-4cbc-4338-bbfc-139326986dce", 4)


def typed(value_type: int, raw: bytes) -> bytes:
    return u16(value_type, 0) + padded(raw, 4)


def counted_text(value: str) -> bytes:
    return u32(len(wide(value)) // 2) + padded(wide(value), 4)


def time(when: str | int) -> bytes:
    return typed(0x40, u64(filetime(when)))


def blob(data: bytes) -> bytes:
    return typed(0x1011, u32(len(data)) + data)


def _property(identifier: int | str, value: str | int | bytes) -> bytes:
    if isinstance(value, str):
        value = typed(0x1F, counted_text(value))
    elif isinstance(value, int):
        value = typed(0x15, u64(value))
    if isinstance(identifier, str):
        body = u32(len(wide(identifier))) + b"\0" + wide(identifier) + value
    else:
        body = u32(identifier) + b"\0" + value
    return u32(4 + len(body)) + body


def store(values: dict[Key, str | int | bytes]) -> bytes:
    """Text and numbers are given their usual types; bytes come from `typed`."""
    sets: dict[str, bytes] = {}
    for (key, identifier), value in values.items():
        sets[key] = sets.get(key, b"") + _property(identifier, value)
    storages = (
        u32(28 + len(body)) + b"1SPS" + guid(key) + body + u32(0) for key, body in sets.items()
    )
    return b"".join(storages) + u32(0)
