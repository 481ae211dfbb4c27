"""Where a collection keeps a drive's table, boot sector and journal.

CyLR, KAPE and acquire put them into the drive's folder. Velociraptor has one such folder for each
accessor. plaso's image_export writes `_` for `$` and `:`.
"""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple
from urllib.parse import unquote

from linktrail.files.trees.tree import Node

_ENDING = r"(\.(bin|raw|copy0))?"
_TABLE = re.compile(rf"[$_]mft{_ENDING}")
_BOOT_SECTOR = re.compile(rf"[$_]boot{_ENDING}")
_EXTEND = re.compile(r"[$_]extend")
_JOURNAL = re.compile(rf"[$_](usnjrnl\W?_?[$_]?j|j|usnjrnl){_ENDING}")
_FIRST_CHARACTERS = ("$", "_", "%24")
_BEFORE_THE_LETTER = re.compile(r"^\\\\[.?]\\")
_MOST_FOLDERS = 256


def _plain(name: str) -> str:
    return unquote(name).lower()


def is_table_name(name: str) -> bool:
    return name.startswith(_FIRST_CHARACTERS) and bool(_TABLE.fullmatch(_plain(name)))


def is_journal_name(name: str) -> bool:
    return name.startswith(_FIRST_CHARACTERS) and bool(_JOURNAL.fullmatch(_plain(name)))


class Drive(NamedTuple):
    """A volume's table, and the folders that hold what was collected from that volume."""

    table: Node
    folders: tuple[Node, ...]


def _drive_name(folder_name: str) -> str:
    return _BEFORE_THE_LETTER.sub("", _plain(folder_name)).rstrip(":")


def _is_in_uploads(folder: Node) -> bool:
    return len(folder.path) > 2 and folder.path[-3].lower() == "uploads"


def _beside(folder: Node) -> list[Node]:
    """Return the folders that may stand for the collection's drives, this one among them."""
    parents = folder.parent.parent.children() if _is_in_uploads(folder) else [folder.parent]
    return [child for parent in parents for child in parent.children()]


def _of_same_drive(folder: Node) -> tuple[Node, ...]:
    if not _is_in_uploads(folder):
        return (folder,)
    name = _drive_name(folder.name)
    return tuple(each for each in _beside(folder) if _drive_name(each.name) == name)


def _matching(folders: Sequence[Node], pattern: re.Pattern[str]) -> Iterator[Node]:
    """An empty copy of `$UsnJrnl` may lie beside that of its stream `$J`, and so comes last."""
    for folder in folders:
        names = sorted(name for name in folder.names() if name.startswith(_FIRST_CHARACTERS))
        matching = [name for name in names if pattern.fullmatch(_plain(name))]
        matching.sort(key=lambda name: _plain(name).endswith("usnjrnl"))
        yield from map(folder.child, matching)


def _find_drive(folder: Node) -> Drive | None:
    folders = _of_same_drive(folder)
    table = next(_matching(folders, _TABLE), None)
    return Drive(table, folders) if table else None


def _spellings(folder: Node) -> dict[str, str]:
    names = sorted(folder.names())
    return {_plain(name): name for name in names} | {name.lower(): name for name in names}


def drive_of_table(table: Node) -> Drive:
    return Drive(table, _of_same_drive(table.parent))


def boot_sector(drive: Drive) -> Node | None:
    return next(_matching(drive.folders, _BOOT_SECTOR), None)


def journal(drive: Drive) -> Node | None:
    places = [*_matching(drive.folders, _EXTEND), *drive.folders]
    return next(_matching(places, _JOURNAL), None)


class Drives:
    """Finds the drives whose tables were collected, and remembers what it has listed."""

    def __init__(self) -> None:
        self._spellings = lru_cache(_MOST_FOLDERS)(_spellings)
        self._at = lru_cache(_MOST_FOLDERS)(_find_drive)
        self.around = lru_cache(_MOST_FOLDERS)(self._find_around)
        self.with_letter = lru_cache(_MOST_FOLDERS)(self._find_with_letter)

    def _find_around(self, folder: Node, least_depth: int) -> tuple[Drive, int] | None:
        """Return the nearest drive that holds a folder, and how many names lead to its root."""
        for depth in reversed(range(least_depth, len(folder.path) + 1)):
            if drive := self._at(Node(folder.tree, folder.path[:depth])):
                return drive, depth
        return None

    def _find_with_letter(self, drive: Drive, letter: str) -> Drive | None:
        """Return another drive of the same collection."""
        folder = drive.table.parent
        if len(_drive_name(folder.name)) != 1:
            return None
        named_so = (each for each in _beside(folder) if _drive_name(each.name) == letter.lower())
        return next(filter(None, map(self._at, named_so)), None)

    def copy(self, drive: Drive, path: Sequence[str]) -> Node | None:
        """Return the collected copy of the volume's file at this path."""
        for node in drive.folders:
            for name in path:
                if not (spelling := self._spellings(node).get(name.lower())):
                    break
                node = node.child(spelling)
            else:
                return node
        return None


def path_on_drive(file: Node, depth: int) -> Sequence[str]:
    path = file.path[depth:]
    return [*map(unquote, path)] if _is_in_uploads(Node(file.tree, file.path[:depth])) else path
