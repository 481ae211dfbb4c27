"""Which folder of a path is a user's profile. A wrong name is worse than none."""

import re
from collections.abc import Callable, Sequence

# Whether the folder at this index of the path has AppData or NTUSER.DAT in it.
LooksLikeProfile = Callable[[int], bool]

PROFILE_CONTENT = frozenset(("appdata", "ntuser.dat"))
XP_PROFILE_FOLDERS = "documents and settings", "dokumente und einstellungen"

_REDIRECTED = re.compile(r"folder ?redirections?|redirected ?folders")
_APPLICATION_DATA = "appdata", "application data", "local settings"
_IN_APPLICATION_DATA = "roaming", "local", "locallow", "microsoft", "application data"
_SHELL_FOLDER = re.compile(
    r"desktop|(my )?documents|downloads|favorites|links|music|pictures|videos|recent|sendto"
    r"|start menu|onedrive( - .*)?"
)
_OF_PROGRAMS = "program files", "program files (x86)", "programdata"
# What else may hold AppData: a drive, a folder to which it was exported, or a program's sandbox.
_NO_USER = re.compile(
    r"[/\\]?|.*:.*|[a-z]\$?|vss\d+|\[?root\]?|\$orphan.*|te?mp|users|profiles|(upm_)?profile"
    r"|programdata|vfs|current|" + _SHELL_FOLDER.pattern
)
_ROAMING_VERSION = re.compile(r"(?<=.)\.V[2-6]$")

_SID = r"S-1-\d+(?:-\d+)+"
_EXTENSIONS = r"(?:\.(?:a?vhdx?|vmdk|qcow2|raw|img|dd|ex?01|001|gz|xz|zst|bz2|tar|zip|7z))*"
_DISK_NAMES = [
    re.compile(pattern + _EXTENSIONS, re.IGNORECASE)
    for pattern in (r"profile_(.+?)", rf"{_SID}_(.+?)", rf"(.+)_{_SID}", rf"uvhd-({_SID})")
]


def _is_list_of_profiles(name: str) -> bool:
    return name == "users" or name in XP_PROFILE_FOLDERS or bool(_REDIRECTED.fullmatch(name))


def _is_listed(folders: Sequence[str], at: int) -> bool:
    """Whether a folder lies directly in Users. At the root of macOS, that holds the examiner's."""
    if not at or tuple(folders[:at]) == ("/", "users") or _REDIRECTED.fullmatch(folders[at]):
        return False
    return _is_list_of_profiles(folders[at - 1])


def _leads_to_application_data(folders: Sequence[str], at: int) -> bool:
    child, *below = folders[at + 1 : at + 3] or [""]
    return child in _APPLICATION_DATA and all(name in _IN_APPLICATION_DATA for name in below)


def _is_temporary(folders: Sequence[str], at: int) -> bool:
    return folders[at] == "temp" and at > 0 and folders[at - 1] in ("local", "local settings")


def _within_evidence(folders: Sequence[str], top: int, looks: LooksLikeProfile) -> int | None:
    """Return the innermost profile. Programs have folders called Users or AppData of their own."""
    found, is_a_programs = None, False
    for at in range(top, len(folders)):
        name, child = folders[at], "".join(folders[at + 1 : at + 2])
        if _is_listed(folders, at):
            is_profile = not is_a_programs or child in _APPLICATION_DATA
        elif is_a_programs or _NO_USER.fullmatch(name):
            is_profile = False
        else:
            is_profile = _leads_to_application_data(folders, at) or bool(
                _SHELL_FOLDER.fullmatch(child) and looks(at)
            )
        if is_profile:
            found, is_a_programs = at, False
        elif name in _APPLICATION_DATA or name in _OF_PROGRAMS:
            is_a_programs = True
        elif _is_temporary(folders, at) and "appdata" in folders[at:]:
            is_a_programs = False  # a profile was unpacked there
    return found


def _around_evidence(folders: Sequence[str], top: int) -> int | None:
    """Return the profile in whose AppData or Recent the given path lies. Temp is anyone's."""
    above = range(len(folders[: top + 1]))
    start = max((at + 1 for at in above if _is_temporary(folders, at)), default=0)
    at = _within_evidence(folders, start, looks=lambda at: False)
    is_own = at is not None and "".join(folders[at + 1 : at + 2]) in (*_APPLICATION_DATA, "recent")
    return at if is_own else None


def _owner_of_disk(names: Sequence[str]) -> str | None:
    """FSLogix names a profile's disk after the user, and the disk's folder after SID and user."""
    matches = (pattern.fullmatch(name) for name in reversed(names) for pattern in _DISK_NAMES)
    return next((match[1] for match in matches if match), None)


def _of_profile_disk(folders: Sequence[str], container: Sequence[str]) -> str | None:
    """The profile is the disk's folder `Profile`, or the whole of a Remote Desktop user's disk."""
    names = [name.lower() for name in folders]
    if "profile" in names:
        at = names.index("profile")
        return _owner_of_disk(folders[max(at - 2, 0) : at] if at else container[-2:])
    is_whole_disk = container and container[-1].lower().startswith("uvhd-")
    return _owner_of_disk(container[-1:]) if is_whole_disk else None


def user_of(
    folders: Sequence[str],
    top: int = 0,
    looks: LooksLikeProfile = lambda at: False,
    container: Sequence[str] = (),
) -> str | None:
    """Return the name of the profile that holds a file in these folders.

    Those before the index `top` lie above the evidence, on the examiner's machine. `container` is
    the path of the disk or archive that holds them.
    """
    lowered = [name.lower() for name in folders]
    at = _within_evidence(lowered, top, looks)
    if at is None and top:
        at = _around_evidence(lowered, top)
    if at is None:
        return _of_profile_disk(folders, container)
    return _ROAMING_VERSION.sub("", folders[at])
