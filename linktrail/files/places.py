"""What the place of a file of evidence says about it: its folder's role and its user profile."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple
from urllib.parse import unquote

from linktrail.files import profiles
from linktrail.files.trees.tree import Node, Path

_XP_PROFILES = f"(?:{'|'.join(profiles.XP_PROFILE_FOLDERS)})"

# The first that matches counts. Only Windows' own layouts match, so that the folders of the
# examiner's machine around a collection say nothing.
_ROLES = {
    "recent": rf"/(?:microsoft/(?:windows|office)|{_XP_PROFILES}/[^/]+)/recent/$",
    "startup": r"/start menu/programs/startup/",
    "start_menu": rf"/(?:microsoft/windows|{_XP_PROFILES}/[^/]+)/start menu/",
    "pinned": r"/quick launch/user pinned/(?:taskbar|startmenu)/",
}
_ROLE = re.compile("|".join(f"(?P<{role}>.*{pattern})" for role, pattern in _ROLES.items()), re.S)

_SEPARATORS = re.compile(r"[\\/]+")
_ENCODED_FROM = re.compile(r"uploads|.*[a-z]%3a|%5c%5c.*", re.IGNORECASE)


class Location(NamedTuple):
    """Where a file lay on the machine that it came from."""

    user: str | None = None  # the name of the profile
    role: str | None = None  # `recent`, `startup`, `start_menu` or `pinned`
    path: str | None = None  # from the volume's root, if the display name does not show it


def names_in(path: str) -> Path:
    """Return the names in a path that is written with either separator."""
    return tuple(filter(None, _SEPARATORS.split(path)))


def _decoded(folders: Path) -> Path:
    """Undo Velociraptor's percent-encoding. Elsewhere a percent sign is part of a name."""
    return tuple(map(unquote, folders)) if any(map(_ENCODED_FROM.fullmatch, folders)) else folders


def _role(folders: Sequence[str]) -> str | None:
    match = _ROLE.match(f"/{'/'.join(folders)}/".lower())
    return match.lastgroup if match else None


@lru_cache(maxsize=64)
def _of_folders(folders: Path, container: Path = ()) -> Location:
    folders = _decoded(folders)
    return Location(profiles.user_of(folders, container=container), _role(folders))


def locate(path: str, container: Path = ()) -> Location:
    r"""Return the location of a file by its path from a volume's root, as `\Users\ann\a.lnk`.

    `container` is the path of the volume's disk, whose name may be its user's.
    """
    return _of_folders(names_in(path)[:-1], container)._replace(path=path)


def locate_folder(folder: Node, top: int = 0, container: Path = ()) -> Location:
    """Return the location of a folder's files. `top` names lie above the path that was given."""

    def looks_like_profile(at: int) -> bool:
        names = folder.tree.names(folder.path[: at + 1])
        return not profiles.PROFILE_CONTENT.isdisjoint(name.lower() for name in names)

    folders = _decoded(folder.path)
    return Location(profiles.user_of(folders, top, looks_like_profile, container), _role(folders))


def _of_display_name(display_name: str) -> Location:
    folders = names_in(display_name)[:-1]
    return _of_folders(("/", *folders[1:]) if folders[:1] == ("OS:",) else folders)


def folder_role(display_name: str) -> str | None:
    """Return the role of a file's folder, for a file of which only a path is known."""
    return _of_display_name(display_name).role


def profile_name(display_name: str) -> str | None:
    """Return the profile that a path leads through. An event's user is its file's `Location`."""
    return _of_display_name(display_name).user
