"""Which program a jump list belongs to."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from itertools import product
from typing import NamedTuple

from linktrail.names.app_id import (
    INSTALL_FOLDERS,
    WINDOWS_FOLDERS,
    Endings,
    candidate_app_ids,
    compute_app_id,
    profile_folders,
)
from linktrail.names.list_names import find_app_id, normalized
from linktrail.names.tables import read_table
from linktrail.names.user_names import user_file

__all__ = [
    "app_id_from_file_name",
    "application_in_profile",
    "application_name",
    "application_source",
    "candidate_app_ids",
    "compute_app_id",
    "user_file_problems",
]


class _Program(NamedTuple):
    name: str
    hashed_text: str | None


# Lists of Windows 11. We know no text that hashes to either; the names say what they hold.
_CLOUD_LISTS = {
    "5a2098e080cf7ac4": _Program("Windows cloud list of recent documents", None),
    "5b60ff9d777810f7": _Program("Windows cloud list of recommendations", None),
}

# A browser built on Chromium adds the profile's folder to its AppUserModelID. The folders'
# numbers are never reused, so they grow.
_BROWSERS = ("Chrome", "MSEdge", "Brave", "Chromium", "Vivaldi")
_BROWSER_CHANNELS = ("ChromeBeta", "ChromeDev", "MSEdgeBeta", "MSEdgeDev")
_HIGHEST_BROWSER_PROFILE = 250

# The table's texts fall into groups by how they begin. Each group has the starts to try.
_WHOLE, _INSTALLED = "", "installed"
_STARTS = {_WHOLE: ("",), **WINDOWS_FOLDERS, _INSTALLED: INSTALL_FOLDERS}

_CHOICE = re.compile("<(.*?)>")
_RANGE = re.compile(r"(\d+)\.\.(\d+)")
_APP_ID = re.compile("[0-9a-f]{1,16}")


def application_name(app_id: str) -> str | None:
    """Return the program's name: the user's if there is one, or else that of our tables."""
    if name := user_file().names.get(normalized(app_id)):
        return name
    program = _find(app_id)
    return program.name if program else None


def application_source(app_id: str) -> str | None:
    """Return the path or AppUserModelID in our tables that hashes to the AppID."""
    program = _find(app_id)
    return program.hashed_text if program else None


def application_in_profile(app_id: str, profile: str) -> str | None:
    """Return the name of a program of our table that is installed in this user's profile."""
    program = _search(app_id, _INSTALLED, profile_folders(profile))
    return program.name if program else None


def user_file_problems() -> list[str]:
    """Return a message for each thing wrong with the file that `LINKTRAIL_APP_IDS` names."""
    return list(user_file().problems)


def app_id_from_file_name(name: str) -> str | None:
    """Return the AppID in a jump list's file name, whatever a collector has added around it."""
    return find_app_id(name, is_known=lambda app_id: application_name(app_id) is not None)


@lru_cache(maxsize=1024)
def _find(app_id: str) -> _Program | None:
    app_id = normalized(app_id)
    if not _APP_ID.fullmatch(app_id):
        return None
    found = (_search(app_id, group, starts) for group, starts in _STARTS.items())
    return _CLOUD_LISTS.get(app_id) or next(filter(None, found), None) or _browser_profile(app_id)


def _search(app_id: str, group: str, starts: Iterable[str]) -> _Program | None:
    names, endings = _group(group)
    for start in starts:
        if ending := endings.after(start, int(app_id, 16)):
            return _Program(names[ending], start + ending)
    return None


def _choices(choice: str) -> Iterator[str]:
    for each in choice.split("|"):
        numbers = _RANGE.fullmatch(each)
        yield from map(str, range(int(numbers[1]), int(numbers[2]) + 1)) if numbers else [each]


def spellings(source: str) -> Iterable[str]:
    """Return each text that a source of the table stands for, with its choices made."""
    if "<" not in source:
        return [source]
    return map("".join, product(*map(_choices, _CHOICE.split(source))))


@cache
def _sources() -> dict[str, list[tuple[str, str]]]:
    """Return each group's sources without their folder, and the names of their programs."""
    groups = defaultdict(list)
    for name, *sources in read_table("applications"):
        for source in sources:
            folder = source.partition("\\")[0] if source[0] == "%" else _WHOLE
            group = folder if folder in _STARTS else _INSTALLED
            groups[group].append((source.removeprefix(folder), name))
    return groups


@cache
def _group(group: str) -> tuple[dict[str, str], Endings]:
    """A group is hashed only when an AppID is in none before it."""
    names = {text: name for source, name in _sources()[group] for text in spellings(source)}
    return names, Endings(names)


@cache
def _browser_folders() -> tuple[dict[str, str], Endings]:
    folders = {"Default": "default profile", "GuestProfile": "guest profile"}
    folders |= {f"Profile{n}": f"profile {n}" for n in range(1, _HIGHEST_BROWSER_PROFILE + 1)}
    return folders, Endings(folders)


def _browser_profile(app_id: str) -> _Program | None:
    (names, _), (words, endings) = _group(_WHOLE), _browser_folders()
    for browser in (*_BROWSERS, *_BROWSER_CHANNELS):
        start = f"{browser}.UserData."
        if folder := endings.after(start, int(app_id, 16)):
            return _Program(f"{names[browser]}, {words[folder]}", start + folder)
    return None
