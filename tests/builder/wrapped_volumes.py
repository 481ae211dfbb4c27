"""BitLocker volumes and shadow copies, in the layouts of libbde's and libvshadow's notes."""

from functools import cache
from hashlib import sha256

from cryptography.hazmat.primitives.ciphers import Cipher, algorithms, modes
from cryptography.hazmat.primitives.ciphers.aead import AESCCM

from tests.builder.basics import filetime, guid, padded, patched, u16, u32, u64, wide

_TIME = filetime("2026-03-01 12:00:00")
_IDENTIFIER, _SALT = bytes(range(1, 17)), bytes(range(16))
_MASTER_KEY, _VOLUME_KEY = bytes(range(32)), bytes(range(32, 48))
_AES_128_CBC = 0x8002
_VSS, _BLOCK = guid("3808876b-c176-4e48-b7ae-04046e6cc752"), 0x4000


def _entry(entry_type: int, value_type: int, data: bytes) -> bytes:
    return u16(8 + len(data), entry_type, value_type, 1) + data


def _sealed(entry_type: int, method: int, key: bytes, seal: bytes) -> bytes:
    nonce = u64(_TIME) + u32(entry_type)
    sealed = AESCCM(seal).encrypt(nonce, _entry(0, 1, u32(method) + key), None)
    return _entry(entry_type, 5, nonce + sealed[-16:] + sealed[:-16])


@cache
def _protector(kind: int, secret_hash: bytes) -> bytes:
    key = bytes(32)
    for count in range(1 << 20):
        key = sha256(key + secret_hash + _SALT + count.to_bytes(8, "little")).digest()
    stretch = _entry(0, 3, u32(0x1000) + _SALT)
    return _entry(
        2,
        8,
        _IDENTIFIER + u64(_TIME) + u16(0, kind) + stretch + _sealed(0, 0x2000, _MASTER_KEY, key),
    )


def _encrypted(data: bytes, offset: int) -> bytes:
    aes = algorithms.AES(_VOLUME_KEY)
    vectors, sectors = Cipher(aes, modes.ECB()).encryptor(), []
    for at in range(0, len(data), 512):
        vector = vectors.update(u64(offset + at, 0))
        sectors.append(Cipher(aes, modes.CBC(vector)).encryptor().update(data[at : at + 512]))
    return b"".join(sectors)


def bitlocker(volume: bytes, password: str | None, *recovery_keys: str) -> bytes:
    """Encrypt a volume. BitLocker's own structures follow it."""
    moved_start, size = len(volume), len(volume) + 4 * 0x10000
    copies = [moved_start + 0x10000 * number for number in (1, 2, 3)]
    entries = b""
    if password:
        entries += _protector(0x2000, sha256(sha256(wide(password, "")).digest()).digest())
    for key in recovery_keys:
        digits = u16(*(int(group) // 11 for group in key.split("-")))
        entries += _protector(0x0800, sha256(digits).digest())
    entries += _sealed(3, _AES_128_CBC, _VOLUME_KEY, _MASTER_KEY) + _entry(
        15, 15, u64(moved_start, 8192)
    )
    metadata = b"-FVE-FS-" + u16(0, 2, 4, 4) + u64(size) + u32(0, 16) + u64(*copies, moved_start)
    metadata += u32(48 + len(entries), 1, 48, 48 + len(entries)) + _IDENTIFIER
    metadata += u32(9) + u16(_AES_128_CBC, _AES_128_CBC) + u64(_TIME) + entries
    boot = (b"\xeb\x58\x90-FVE-FS-" + u16(512) + b"\x08").ljust(32, b"\0") + u32(size // 512)
    boot = boot.ljust(160, b"\0") + guid("4967d63b-2e29-4ad8-8399-f6a339e3d001") + u64(*copies)
    start = (boot.ljust(510, b"\0") + b"\x55\xaa").ljust(8192, b"\0")
    moved = _encrypted(volume[:8192].ljust(0x10000, b"\0"), moved_start)
    return start + _encrypted(volume[8192:], 8192) + moved + padded(metadata, 0x10000) * 3


def with_shadow_copy(now: bytes, then: bytes) -> bytes:
    """Return the volume `now`, followed by a store of the blocks in which `then` differed."""
    catalog, header, block_list, ranges, bitmap, data_at = range(
        len(now), len(now) + 6 * _BLOCK, _BLOCK
    )

    def block(record_type: int, at: int, body: bytes, stated_size: int = 0) -> bytes:
        head = _VSS + u32(1, record_type) + u64(0, at, 0, stated_size)
        return (head.ljust(128, b"\0") + body).ljust(_BLOCK, b"\0")

    changed = [
        at for at in range(0, len(now), _BLOCK) if now[at : at + _BLOCK] != then[at : at + _BLOCK]
    ]
    descriptors = (
        u64(at, _BLOCK * (5 + n), data_at + _BLOCK * n, 0) for n, at in enumerate(changed)
    )
    listed = (u64(2, len(now)) + _IDENTIFIER + u64(1, 0x40, _TIME)).ljust(128, b"\0")
    listed += u64(3, block_list) + _IDENTIFIER + u64(header, ranges, bitmap)
    information = _IDENTIFIER * 3 + u32(0, 0, 0, 0) + (u16(4) + wide("ws", "")) * 2
    store = block(2, catalog, listed) + block(4, header, information, len(information))
    store += (
        block(3, block_list, b"".join(descriptors)) + block(5, ranges, b"") + block(6, bitmap, b"")
    )
    pointer = _VSS + u32(1, 1) + u64(0x1E00, 0x1E00, 0, catalog, 0) + _IDENTIFIER * 2
    return (
        patched(now, 0x1E00, pointer) + store + b"".join(then[at : at + _BLOCK] for at in changed)
    )
