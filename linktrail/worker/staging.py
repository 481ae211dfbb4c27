"""Giving input files their names back.

OpenRelik stores a file under a UUID. But a jump list's name says its program, an image finds its
segments by name, and a row should cite the name that the examiner knows.
"""

import os
from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from linktrail.files.selection import is_likely_name
from linktrail.images.image_kinds import is_later_segment
from linktrail.worker.jobs import InputFile

_LONGEST_NAME = 255  # in bytes, on Linux's file systems


class Staged(NamedTuple):
    source: str  # as the command is given it, when it runs in the staging folder
    file: InputFile

    @property
    def name(self) -> str:
        return _wanted_path(self.file).name


def _usable(name: str) -> str:
    """Return a name as Linux can store it. Of a long one, the end has the extension."""
    encoded = name.replace("\0", "_").encode(errors="replace")
    return encoded[-_LONGEST_NAME:].decode(errors="ignore")


def _parts(path: str | None) -> list[str]:
    """Split a path from a user or from evidence into names that lead only downward."""
    names = (path or "").replace("\\", "/").split("/")
    return [_usable(name) for name in names if name not in ("", ".", "..")]


def _wanted_path(file: InputFile) -> PurePosixPath:
    *_, name = _parts(file.get("display_name")) or _parts(file["path"])
    # The folders of a shortcut that another worker extracted say whose it is, and of what kind.
    folders = _parts(file.get("original_path"))[:-1] if is_likely_name(name) else []
    return PurePosixPath(*folders, name)


def _link(stored: str, path: PurePosixPath, folder: Path) -> str:
    """Return the path that leads to the file: the stored one, if the wanted one cannot be made."""
    try:
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).symlink_to(stored)
    except (OSError, UnicodeError):
        return stored
    return str(path)


def _sources(inputs: Sequence[InputFile], folder: Path) -> list[Staged]:
    """Link each input into the folder. Where names recur, each group gets a numbered folder."""
    wanted = [_wanted_path(file) for file in inputs]
    names_recur = len(set(wanted)) < len(wanted)
    seen: Counter[tuple[str, PurePosixPath]] = Counter()
    groups: dict[tuple[str, int], int] = {}
    staged = []
    for file, path in zip(inputs, wanted, strict=True):
        stored = os.path.abspath(file["path"])
        stored_in, stored_as = os.path.split(stored)
        if stored_as == str(path):
            staged.append(Staged(stored, file))
            continue
        if names_recur:
            # The segments of one image lie in one of OpenRelik's folders.
            seen[stored_in, path] += 1
            group = groups.setdefault((stored_in, seen[stored_in, path]), len(groups) + 1)
            path = str(group) / path
        staged.append(Staged(_link(stored, path, folder), file))
    return staged


def stage(inputs: Sequence[InputFile], folder: Path) -> list[Staged]:
    """Return the inputs to read: all but those that are read through their first segment."""
    folder.mkdir()
    staged = _sources(inputs, folder)
    siblings = defaultdict(set)
    for each in staged:
        siblings[os.path.dirname(each.source)].add(each.source)
    return [
        each
        for each in staged
        if not is_later_segment(each.source, siblings[os.path.dirname(each.source)])
    ]
