"""Telling a timeline from evidence, by its content."""

import hashlib
import os
from enum import Enum
from typing import NamedTuple

from linktrail.findings.saved import jsonl

_HEAD_SIZE = 1 << 17  # holds a whole row, whichever attribute comes first
_SQLITE = b"SQLite format 3\0"
_CSV_BEGINNINGS = (b"datetime,timestamp", b"time,kind_of_use,")
_JSONL_ENDINGS = (".jsonl", ".json", ".ndjson")


class Kind(str, Enum):
    STORAGE = "plaso storage file"
    JSONL = "JSONL timeline"
    CSV = "CSV timeline"


class Timeline(NamedTuple):
    """A report knows it by its hash, so that its name and folder change nothing."""

    sha256: str
    kind: Kind
    path: str
    head: bytes

    @property
    def name(self) -> str:
        return f"The {self.kind.value} with the SHA-256 {self.sha256}"


def _kind(path: str, head: bytes) -> Kind | None:
    """The name decides where the content cannot: in an empty or a damaged file."""
    name = path.lower()
    if head.startswith(_SQLITE) or name.endswith(".plaso"):
        return Kind.STORAGE
    if jsonl.begins_so(head) or name.endswith(_JSONL_ENDINGS):
        return Kind.JSONL
    return Kind.CSV if head.removeprefix(b"\xef\xbb\xbf").startswith(_CSV_BEGINNINGS) else None


def recognise(path: str) -> Timeline | None:
    """Return None for evidence, and for what cannot be read: its reader will say why."""
    if not os.path.isfile(path):
        return None
    try:
        with open(path, "rb") as file:
            head = file.read(_HEAD_SIZE)
            if not (kind := _kind(path, head)):
                return None
            digest = hashlib.sha256(head)
            while block := file.read(_HEAD_SIZE):
                digest.update(block)
    except OSError:
        return None
    return Timeline(sha256=digest.hexdigest(), kind=kind, path=path, head=head)
