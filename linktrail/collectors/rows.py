"""A row of a collector's log, whichever collector wrote it."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from linktrail.formats.times import FileTime

_SEPARATORS = re.compile(r"[\\/]+")
_DEVICE_MARKS = ("", ".", "?")  # as in \\.\C: and \\?\C:
_GROUPED_DIGITS = re.compile(r"(?<=\d)[,.' \xa0\u202f\u2019](?=\d{3}(?!\d))")
_WHOLE_NUMBER = re.compile(r"([0-9]{1,20})(?:[.,]0+)?")
_DIGEST_LENGTHS = {"md5": 32, "sha1": 40, "sha256": 64}
_LONGEST_QUOTE = 60


class BadRow(ValueError):
    """A row cannot be used. The message says why."""


# Hears of a row that cannot be used: its line, and why.
Complain = Callable[[int, str], None]


class Digest(NamedTuple):
    algorithm: str  # as hashlib names it
    value: str


class Row(NamedTuple):
    line: int
    key: str  # where the copy lies; see `path_key`
    source: str  # where the original lay, as the log writes it
    size: int | None
    digest: Digest | None
    created: FileTime | None = None
    modified: FileTime | None = None
    host: str | None = None
    deleted: bool = False

    @property
    def has_times(self) -> bool:
        return bool(self.created or self.modified)


def path_key(names: Iterable[str]) -> str:
    r"""Return `c/users/ann` for `C:\Users\ann`, `\\.\C:\Users\ann` and a copy in `C/Users/ann`."""
    path = unicodedata.normalize("NFC", "/".join(names)).lower()
    parts = (part for part in _SEPARATORS.split(path) if part not in _DEVICE_MARKS)
    return "/".join(part.removesuffix(":") for part in parts)


def quoted(value: object) -> str:
    return f'"{str(value)[:_LONGEST_QUOTE]}"'


def read_size(text: str) -> int | None:
    """Read a size, in which a spreadsheet may have grouped the digits."""
    if not text:
        return None
    if not (match := _WHOLE_NUMBER.fullmatch(_GROUPED_DIGITS.sub("", text))):
        raise BadRow(f"{quoted(text)} is not a size in bytes")
    return int(match[1])


def read_size_beside(digest: Digest | None, text: str) -> int | None:
    """A size that a spreadsheet has rounded is no fault where the hash is check enough."""
    return None if digest and "E+" in text.upper() else read_size(text)


def first_digest(texts: Mapping[str, str]) -> Digest | None:
    """Return the first hash that is there, of some that are given by their algorithms."""
    return next((_read_digest(algorithm, text) for algorithm, text in texts.items() if text), None)


def _read_digest(algorithm: str, text: str) -> Digest:
    if not re.fullmatch(f"[0-9A-Fa-f]{{{_DIGEST_LENGTHS[algorithm]}}}", text):
        raise BadRow(f"{quoted(text)} is not a {algorithm.upper()} hash")
    return Digest(algorithm, text.lower())
