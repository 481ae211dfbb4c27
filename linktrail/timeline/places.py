"""What the place of a file of evidence says about it: its folder's role and its user profile."""

import re

# The first that matches counts. Only Windows' own layouts match, so that the folders of the
# examiner's machine around a collection say nothing.
_ROLES = {
    "recent": r"/(?:microsoft/(?:windows|office)|documents and settings/[^/]+)/recent/[^/]+$",
    "startup": r"/start menu/programs/startup/",
    "start_menu": r"/(?:microsoft/windows|documents and settings/[^/]+)/start menu/",
    "pinned": r"/quick launch/user pinned/(?:taskbar|startmenu)/",
}
_ROLE = re.compile("|".join(f"(?P<{role}>.*{pattern})" for role, pattern in _ROLES.items()), re.S)
_PROFILE = re.compile(r".*[/:](?:users|documents and settings)/([^/]+)/", re.IGNORECASE | re.DOTALL)


def folder_role(display_name: str) -> str | None:
    """Return `recent`, `startup`, `start_menu` or `pinned` for a shortcut in such a folder."""
    match = _ROLE.match(display_name.lower().replace("\\", "/"))
    return match.lastgroup if match else None


def user_profile(display_name: str) -> str | None:
    """Return the name of the profile folder that holds a file."""
    path = display_name.replace("\\", "/")
    match = _PROFILE.match(path)
    if not match:
        return None
    return f"{match[1]} (Windows.old)" if "/windows.old" in path.lower() else match[1]
