"""Which folder stands for a machine, in the path of a file that lies in a folder or an archive."""

import re
from typing import NamedTuple
from urllib.parse import unquote

# What a volume's root holds, after the folders that the collector or the examiner put around it.
_ON_A_VOLUME = re.compile(
    r"(.*?)/(?:programdata/microsoft/|\$mft$|\$extend/|longfilenames/[^/]*$"
    r"|windows/(?:sys(?:tem32|wow64)/config|serviceprofiles)/)",
    re.IGNORECASE,
)
_LIST_OF_PROFILES = re.compile(
    r"(.*)/(?:users|documents(?: |%20)and(?: |%20)settings)(?:/folder[^/]*|/redirect[^/]*)?",
    re.IGNORECASE,
)
# What collectors put between a machine's folder and the root of its volume.
_DRIVE_FOLDERS = re.compile(
    r"(?:/uploads/\w+|/fs(?=/.:))?(?:/vss\d+|/[^/]*globalroot[^/]*)?"
    r"(?:/(?:%5c|%2e|\.)*(?P<letter>[a-z])(?:%3a|:|\$)?)?(?:/windows\.old[^/]*)?$",
    re.IGNORECASE,
)


class Drive(NamedTuple):
    root: str  # the machine's folder
    letter: str = ""  # unless it is C, or unknown


def _drive_at(folder: str) -> Drive:
    match = _DRIVE_FOLDERS.search(folder)
    assert match  # all its parts are optional
    return Drive(folder[: match.start()], (match["letter"] or "").lower().replace("c", ""))


def above_profile(path: str, user: str) -> str | None:
    """Return the folder that holds this user's profile, if the path leads through that."""
    folders = path.split("/")[:-1]
    for at in reversed(range(len(folders) if user else 0)):
        if user in (folders[at], unquote(folders[at]), folders[at].rpartition(".V")[0]):
            return "/".join(folders[:at])
    return None


def drive_of(path: str, user: str) -> Drive | None:
    """Return a file's drive, if the path shows it. Only its own user's profile counts."""
    listed = _LIST_OF_PROFILES.fullmatch(above_profile(path, user) or "")
    match = listed or _ON_A_VOLUME.match(path)
    return _drive_at(match[1]) if match else None
