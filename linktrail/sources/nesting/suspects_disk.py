"""Telling what lay on a suspect's disk from what a collector or a lab has packed around it."""

import re
from functools import lru_cache
from urllib.parse import unquote

from linktrail.collectors import kape
from linktrail.files.trees.tree import Node

_PROFILES = frozenset(("users", "documents and settings"))
_IN_A_PROFILE = frozenset(("appdata", "ntuser.dat"))
_ON_A_DRIVE = _PROFILES | {"windows", "programdata", "program files", "$recycle.bin", "$mft"}
_DRIVE = re.compile(r"(\\\\[.?]\\)?[a-z]:|\\\\\?\\globalroot\\.*")


def _plain_names(folder: Node) -> set[str]:
    return {unquote(name).lower() for name in folder.names()}


def _has_drive_folders(folder: Node) -> bool:
    """A folder named `C` or `D` may be anyone's, unless a log or the content of one tells."""
    lettered = (folder.child(name) for name in folder.names() if kape.is_top_folder(name))
    return bool(kape.logs(folder)) or any(_plain_names(each) & _ON_A_DRIVE for each in lettered)


def _is_drive(folder: Node, is_top: bool) -> bool:
    if _DRIVE.fullmatch(unquote(folder.name).lower()):
        return True
    if not kape.is_top_folder(folder.name):
        return False
    if is_top:  # what lies beside a SOURCE is the examiner's
        return bool(_plain_names(folder) & _ON_A_DRIVE or kape.logs(folder.parent))
    return _has_drive_folders(folder.parent)


def _is_part_of_a_disk(folder: Node, is_top: bool) -> bool:
    if _is_drive(folder, is_top) or _plain_names(folder) & _IN_A_PROFILE:
        return True
    if is_top:
        return False
    is_profile = unquote(folder.parent.name).lower() in _PROFILES
    return is_profile or bool(folder.parent.find("windows", "system32"))


class SuspectsDisk:
    """Checks the folders from `top` down, so that a case in `/Users/me` is not a profile's."""

    def __init__(self, top: Node) -> None:
        self._top = top
        self._is_part = lru_cache(maxsize=256)(_is_part_of_a_disk)

    def holds(self, file: Node) -> bool:
        top = len(self._top.path)
        return any(
            self._is_part(Node(file.tree, file.path[:depth]), depth == top)
            for depth in range(top, len(file.path))
        )
