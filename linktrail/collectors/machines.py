"""Which machine a path on a collector's machine belongs to."""

import ipaddress
import re
from contextlib import suppress

from linktrail.collectors.rows import path_key
from linktrail.file_systems import registry
from linktrail.files.profiles import XP_PROFILE_FOLDERS
from linktrail.files.trees.tree import Node

SYSTEM_HIVE = "windows", "system32", "config", "system"
SYSTEM_DRIVE = "c"

_OF_USERS = "users", *XP_PROFILE_FOLDERS
_FOLDERS_OF_A_DRIVE = *_OF_USERS, "programdata", "windows", "windows.old"
_DRIVE_CONTENT = re.compile(
    rf"(?<!/windows\.old)/(?:{'|'.join(_OF_USERS)}|programdata|windows/sys(?:tem32|wow64))/"
)
_SHARE = re.compile(r"(?:[\\/]{2}[?.][\\/]unc[\\/]|[\\/]{2})([^\\/?.][^\\/]*)[\\/]+[^\\/]+", re.I)
_DRIVE = re.compile(r"(?:[\\/]{2}[?.][\\/])?[a-z]:?(?=[\\/]|$)", re.IGNORECASE)
_SHADOW_COPY = re.compile(r"[\\/]*\?[\\/]globalroot[\\/]device[\\/][^\\/]+", re.IGNORECASE)
# The collector's own machine, and the folders of a virtual machine's or a remote desktop's host.
_NO_SERVER = re.compile(r"localhost|127\..*|tsclient|vboxs(vr|rv)|vmware-host|mac|psf|wsl[$.].*")


def is_shadow_copy(path: str) -> bool:
    return bool(_SHADOW_COPY.match(path))


def is_share(path: str) -> bool:
    return bool(_SHARE.match(path))


def drive_letter(path: str) -> str | None:
    return path_key([match[0]]) if (match := _DRIVE.match(path)) else None


def from_volume_root(path: str) -> str:
    """Return a path without its drive, share or shadow copy."""
    match = _SHARE.match(path) or _SHADOW_COPY.match(path) or _DRIVE.match(path)
    return "\\" + path[match.end() if match else 0 :].replace("/", "\\").lstrip("\\")


def lies_in_another_drive(path: str) -> bool:
    r"""Whether a path leads through a mounted or copied drive, as `C:\mnt\disk\Users\ann` does."""
    own_folders = f"/{path_key([from_volume_root(path)])}".partition("/appdata/")[0]
    return bool(_DRIVE_CONTENT.search(own_folders, 1))


def server_of(path: str) -> str | None:
    """Return the machine of a UNC path as its registry would name it, or its address."""
    match = _SHARE.match(path)
    if not match or _NO_SERVER.fullmatch(match[1].lower()) or lies_in_another_drive(path):
        return None
    with suppress(ValueError):
        return str(ipaddress.ip_address(match[1]))
    return match[1].partition(".")[0].upper()


def drive_around(file: Node, top: int = 0) -> Node | None:
    """Return the folder that is a file's drive, which is the nearest that it could lie on."""
    for depth in reversed(range(top, len(file.path) - 1)):
        if file.path[depth].lower().replace("%20", " ") in _FOLDERS_OF_A_DRIVE:
            drive = Node(file.tree, file.path[:depth])
            if drive.name.lower() not in ("microsoft", "windows.old"):
                return drive
    return None


def registry_host(drive: Node) -> str | None:
    with suppress(Exception):  # a hive that does not open names no machine
        if hive := drive.find(*SYSTEM_HIVE):
            with hive.open() as file:
                return registry.computer_name(file)
    return None
