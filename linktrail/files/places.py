"""What the place of a file of evidence says about it: its folder's role and its user profile."""

import re
from functools import lru_cache
from urllib.parse import unquote

_XP_PROFILES = "(?:documents and settings|dokumente und einstellungen)"

# The first that matches counts. Only Windows' own layouts match, so that the folders of the
# examiner's machine around a collection say nothing.
_ROLES = {
    "recent": rf"/(?:microsoft/(?:windows|office)|{_XP_PROFILES}/[^/]+)/recent/$",
    "startup": r"/start menu/programs/startup/",
    "start_menu": rf"/(?:microsoft/windows|{_XP_PROFILES}/[^/]+)/start menu/",
    "pinned": r"/quick launch/user pinned/(?:taskbar|startmenu)/",
}
_ROLE = re.compile("|".join(f"(?P<{role}>.*{pattern})" for role, pattern in _ROLES.items()), re.S)

# At the root of the examiner's own file system, /Users holds the homes of macOS.
_PROFILE = re.compile(rf"(?<!^OS:)/(?=(?:users|{_XP_PROFILES})/([^/]+)/([^/]*))", re.IGNORECASE)
_APPLICATION_DATA = ("appdata", "application data", "local settings")


def _folder(display_name: str) -> str:
    """Return a file's folder with slashes, and without Velociraptor's percent-encoding."""
    path = display_name.replace("\\", "/")
    folder = path[: path.rfind("/") + 1]
    return unquote(folder) if "%" in folder and "/uploads/" in folder else folder


@lru_cache(maxsize=64)
def _role(folder: str) -> str | None:
    match = _ROLE.match(folder.lower())
    return match.lastgroup if match else None


@lru_cache(maxsize=64)
def _innermost_profile(folder: str) -> str | None:
    """Programs have folders called Users of their own, which are no profiles."""
    name, in_application_data = None, False
    for profile, child in _PROFILE.findall(folder):
        has_application_data = child.lower() in _APPLICATION_DATA
        if has_application_data or not in_application_data:
            name, in_application_data = profile, has_application_data
    return name


def folder_role(display_name: str) -> str | None:
    """Return `recent`, `startup`, `start_menu` or `pinned` for a shortcut in such a folder."""
    return _role(_folder(display_name))


def profile_name(display_name: str) -> str | None:
    """Return the name of the profile folder that holds a file."""
    return _innermost_profile(_folder(display_name))


def user_profile(display_name: str) -> str | None:
    """Return the profile's name, marked if it is that of an earlier installation."""
    name = profile_name(display_name)
    is_old = "/windows.old" in _folder(display_name).lower()
    return f"{name} (Windows.old)" if name and is_old else name
