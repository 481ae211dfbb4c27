"""A ZIP archive. pyzipper reads its directory and decrypts; decompression is kept to steps here."""

import copy
import os
import stat
import struct
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import IO, Any

import pyzipper

from linktrail.archives import zip_members, zip_salvage
from linktrail.archives.members import CHUNK, BadChecksum, Member, Request, checked, guarded
from linktrail.archives.passwords import Locked
from linktrail.files.trees.copy_times import zip_times
from linktrail.files.trees.streams import size_of

_AES_WITHOUT_CRC = 2  # the version of WinZip's encryption that has only its own checksum
_STRONG_ENCRYPTION = 0x40  # PKWARE's own
_MADE_ON_UNIX = 3
_MEMBERS_TO_TRY, _CHUNKS_TO_TRY = 3, 4
_OLD_PASSWORD_CODE_PAGES = "cp850", "cp1252"

# A collection of Velociraptor's keeps its password here, encrypted for a certificate.
_SEAL_FILE, _SEAL_MARKS = "metadata.json", (b'"encryptedpass"', b'"x509"', b'"pgp"')
_SEALED = (
    "it is a Velociraptor collection sealed with a certificate: decrypt it with Velociraptor "
    "and the private key, or give the password that they recover with --password"
)


def _is_encrypted(info: Any) -> bool:
    return bool(info.flag_bits & zip_members.ENCRYPTED)


def _as_stored(info: Any) -> Any:
    """Make pyzipper give a member's decrypted bytes as they are packed."""
    as_stored = copy.copy(info)
    as_stored.compress_type = zip_members.STORED
    as_stored.file_size = info.compress_size
    return as_stored


def _packed_chunks(archive: Any, info: Any, password: bytes | None) -> Iterator[bytes]:
    try:
        with archive.open(_as_stored(info), pwd=password) as packed:
            packed.check_integrity = lambda: None  # it would hold back the last bytes
            yield from iter(partial(packed.read1, CHUNK), b"")
            if info.wz_aes_version:
                _authenticate(packed)
    except EOFError:
        raise OSError("the archive ends within it") from None
    except RuntimeError:
        raise OSError("it is encrypted with another password than --password") from None


def _authenticate(packed: Any) -> None:
    try:
        packed.check_wz_aes()
    except pyzipper.BadZipFile:
        raise BadChecksum("its authentication code in the archive does not match") from None


def _chunks(archive: Any, info: Any, password: bytes | None) -> Iterator[bytes]:
    packed = _packed_chunks(archive, info, password)
    content = zip_members.METHODS[info.compress_type](packed)
    crc = None if info.wz_aes_version == _AES_WITHOUT_CRC else info.CRC
    yield from checked(content, info.file_size, crc)
    for _ in packed:  # the authentication code of AES follows the data
        pass


def _spellings(password: str, code_page: str | None) -> list[bytes]:
    """The old encryption takes a password in whatever code page its program used."""
    spellings = [os.fsencode(password)]
    for each in filter(None, (code_page, *_OLD_PASSWORD_CODE_PAGES)):
        with suppress(UnicodeEncodeError):
            spellings.append(password.encode(each))
    return [*dict.fromkeys(spellings)]


def _decrypts(archive: Any, info: Any, password: bytes) -> bool:
    with suppress(Exception):  # pyzipper and each decompressor raise their own kinds
        if info.wz_aes_version or info.compress_type not in zip_members.METHODS:
            archive.open(_as_stored(info), pwd=password).close()
        else:  # the old encryption lets one wrong password in 256 pass its own check
            for _ in islice(_chunks(archive, info, password), _CHUNKS_TO_TRY):
                pass
        return True
    return False


def _find_password(archive: Any, encrypted: list[Any], request: Request) -> bytes | None:
    samples = sorted(encrypted, key=lambda info: (not info.file_size, info.file_size))

    def spelling(password: str) -> bytes | None:
        for each in _spellings(password, request.code_page):
            if any(_decrypts(archive, info, each) for info in samples[:_MEMBERS_TO_TRY]):
                return each
        return None

    return spelling(request.passwords.find(request.name, lambda each: bool(spelling(each))))


def _is_sealed(archive: Any) -> bool:
    with suppress(Exception):  # there is no such member, or it cannot be read
        text = next(_chunks(archive, archive.getinfo(_SEAL_FILE), None)).lower()
        return any(mark in text for mark in _SEAL_MARKS)
    return False


def _unlock(archive: Any, request: Request) -> bytes | None:
    """Return the password, or say why the encrypted members are left out."""
    if not (encrypted := [*filter(_is_encrypted, archive.infolist())]):
        return None
    if all(info.flag_bits & _STRONG_ENCRYPTION for info in encrypted):
        request.warn("it has PKWARE's strong encryption: unpack it with PKZIP or 7-Zip")
        return None
    try:
        return _find_password(archive, encrypted, request)
    except Locked as locked:
        request.warn(_SEALED if _is_sealed(archive) else str(locked))
        return None


def _raw_name(info: Any) -> bytes:
    return bytes(info.orig_filename.encode("utf-8" if info.is_utf_filename else "cp437"))


def _member(archive: Any, info: Any, password: bytes | None, code_page: str | None) -> Member:
    return Member(
        location=zip_members.member_name(_raw_name(info), info.flag_bits, info.extra, code_page),
        size=info.file_size,
        times=zip_times(info.extra),
        chunks=partial(_chunks, archive, info, password),
        is_link=info.create_system == _MADE_ON_UNIX and stat.S_ISLNK(info.external_attr >> 16),
    )


def _readable(archive: Any, listed: list[Any], request: Request) -> Iterator[Member]:
    password = _unlock(archive, request)
    unknown_methods = set()
    for info in listed:
        if info.filename.endswith("/") or (_is_encrypted(info) and not password):
            continue
        if info.compress_type in zip_members.METHODS:
            yield _member(archive, info, password, request.code_page)
        else:
            unknown_methods.add(info.compress_type)
    for method in sorted(unknown_methods):
        request.warn(
            f"its members of compression method {method} are not read: unpack it with 7-Zip"
        )


def _is_same_member(info: Any, local: zip_salvage.Local) -> bool:
    """Other faults of an entry come to light when its member is read, but these would not."""
    has_lost_size = not info.file_size and local.header.has_sizes and local.header.size
    return local.name == _raw_name(info) and not has_lost_size


def _checked_directory(archive: Any, file: IO[bytes]) -> tuple[list[Any], list[zip_salvage.Local]]:
    """Return the entries that no local header contradicts, and the members that lack one."""
    wrong, reached = set(), 0
    unlisted: list[zip_salvage.Local] = []
    for info in sorted(archive.infolist(), key=lambda info: info.header_offset):
        offset = info.header_offset
        local = zip_salvage.local_at(file, offset) if 0 <= offset < archive.start_dir else None
        if local and not _is_same_member(info, local):
            wrong.add(info)
        elif local:
            unlisted += zip_salvage.locals_between(file, reached, offset)
            reached = max(reached, local.start + info.compress_size)
    unlisted += zip_salvage.locals_between(file, reached, archive.start_dir)
    return [info for info in archive.infolist() if info not in wrong], unlisted


def members(request: Request) -> Iterator[Member]:
    try:
        archive = pyzipper.AESZipFile(guarded(request.file))
    except (pyzipper.BadZipFile, NotImplementedError, ValueError, struct.error):
        archive = None
    # A last member that is itself a ZIP archive may lend its directory to one that is cut short.
    if archive is None or _starts_late(archive, request):
        request.warn(
            "the ZIP archive is cut short or has lost its directory; "
            "the members that are left are read"
        )
        found = zip_salvage.locals_between(request.file, 0, size_of(request.file))
        yield from zip_salvage.members(found, request)
        return
    listed, unlisted = _checked_directory(archive, request.file)
    yield from _readable(archive, listed, request)
    if unlisted or len(listed) < len(archive.infolist()):
        request.warn(
            "the ZIP archive's directory is damaged or leaves members out; "
            "they are read by their own headers"
        )
        yield from zip_salvage.members(unlisted, request)


def _starts_late(archive: Any, request: Request) -> bool:
    """Whether the directory lacks the member with which the file starts."""
    request.file.seek(0)
    starts_with_member = request.file.read(len(zip_salvage.SIGNATURE)) == zip_salvage.SIGNATURE
    return starts_with_member and all(info.header_offset for info in archive.infolist())
