"""The AppID: the hash of a program's path or AppUserModelID that names its jump lists.

Windows replaces a leading known folder in the path with that folder's GUID before it hashes.
"""

import re
from collections.abc import Iterator
from functools import cache

from linktrail.formats.crc64 import START, crc64

_WINDOWS = "{F38BF404-1D43-42F2-9305-67DE0B28FC23}"
_SYSTEM = "{1AC14E77-02E7-4E5D-B744-2EB1AE5198B7}"
_SYSTEM_X86 = "{D65231B0-B2F1-4857-A4CE-A8E7C6EA7D27}"
_PROGRAMS = "{905E63B6-C1BF-494E-B29C-65B732D3D21A}"
_PROGRAMS_X64 = "{6D809377-6AF0-444B-8957-A3773F02200E}"
_PROGRAMS_X86 = "{7C5A40EF-A0FB-4BFC-874A-C0F2E0B9FA8E}"
_COMMON = "{F7F1ED05-9F6D-47A2-AAAE-29D317C6F066}"
_COMMON_X64 = "{6365D5A7-0F0D-45E5-87F6-0DA56B6A4F7D}"
_COMMON_X86 = "{DE974D24-D9C6-4D3E-BF91-F4455120B917}"

# What each install folder can stand for in a hash. 32-bit Windows uses the x86 GUIDs.
_INSTALL_FOLDERS = {
    "%ProgramFiles%": (_PROGRAMS_X64, _PROGRAMS_X86),
    "%System%": (_SYSTEM, _SYSTEM_X86),
    "%SystemRoot%": (_WINDOWS,),
}

_PROFILE = r"(?:users|documents and settings)\\[^\\]+"
_SYSTEM_ROOT = r"(?:windows|winnt)"

# Patterns for a path below the root of its volume, and the GUIDs to try for what they match.
_KNOWN_FOLDERS = (
    (rf"{_SYSTEM_ROOT}\\(?:system32|sysnative)", (_SYSTEM, _SYSTEM_X86)),
    (rf"{_SYSTEM_ROOT}\\syswow64", (_SYSTEM_X86,)),
    (_SYSTEM_ROOT, (_WINDOWS,)),
    (r"program files|progra~1", (_PROGRAMS_X64, _PROGRAMS_X86, _PROGRAMS)),
    (r"program files \(x86\)|progra~2", (_PROGRAMS_X86, _PROGRAMS)),
    (r"program files\\common files", (_COMMON_X64, _COMMON_X86, _COMMON)),
    (r"program files \(x86\)\\common files", (_COMMON_X86, _COMMON)),
    (rf"{_PROFILE}\\appdata\\local\\programs", ("{5CD7AEE2-2219-4A67-B85D-6C9CE15660CB}",)),
    (rf"{_PROFILE}\\appdata\\local", ("{F1B32785-6FBA-4FCF-9D55-7B8E7F157091}",)),
    (rf"{_PROFILE}\\appdata\\roaming", ("{3EB685DB-65F9-4CF6-A03A-E3EF65729F3D}",)),
    (rf"{_PROFILE}\\desktop", ("{B4BFCC3A-DB2C-424C-B029-7FE99A87C641}",)),
    (rf"{_PROFILE}\\documents", ("{FDD39AD0-238F-46AF-ADB4-6C85480369C7}",)),
    (rf"{_PROFILE}\\downloads", ("{374DE290-123F-4565-9164-39C4925E467B}",)),
    (r"programdata", ("{62AB5D82-FDC1-4DC3-A9DD-070D1D495D97}",)),
)

# The default of each variable, below the root. A `*` is a user whom the path does not name.
_VARIABLES = {
    "%systemdrive%": "",
    "%homedrive%": "",
    "%windir%": r"\Windows",
    "%systemroot%": r"\Windows",
    "%comspec%": r"\Windows\System32\cmd.exe",
    "%programfiles%": r"\Program Files",
    "%programw6432%": r"\Program Files",
    "%programfiles(x86)%": r"\Program Files (x86)",
    "%commonprogramfiles%": r"\Program Files\Common Files",
    "%commonprogramw6432%": r"\Program Files\Common Files",
    "%commonprogramfiles(x86)%": r"\Program Files (x86)\Common Files",
    "%programdata%": r"\ProgramData",
    "%allusersprofile%": r"\ProgramData",
    "%public%": r"\Users\Public",
    "%userprofile%": r"\Users\*",
    "%appdata%": r"\Users\*\AppData\Roaming",
    "%localappdata%": r"\Users\*\AppData\Local",
}

_ROOT = (
    r"(?:\\\\[?.]\\|\\\?\?\\)?(?P<drive>[a-z]:)"
    r"|(?:\\\\[?.]|\\\?\?)?\\volume\{[^}]*\}"
    r"|\\device\\harddiskvolume(?:shadowcopy)?\d+"
    r"|(?=\\[^\\])"
)


def compute_app_id(text: str) -> str:
    """Hash an AppUserModelID, or a path whose known folder is already replaced by its GUID."""
    return f"{_hash(text):x}"


def candidate_app_ids(path_or_id: str) -> dict[str, str]:
    """Map each AppID that a program path or AppUserModelID may have to the text hashed for it.

    The likeliest comes first. These are guesses until one equals the name of a jump list.
    """
    texts = dict.fromkeys((*_path_forms(path_or_id), path_or_id))
    return {compute_app_id(text): text for text in texts if text}


def expand_install_folder(source: str) -> Iterator[tuple[str, str]]:
    """Yield the AppID and hashed text for each folder that `%ProgramFiles%` or the like can be."""
    head = source.partition("\\")[0]
    if head not in _INSTALL_FOLDERS:
        yield compute_app_id(source), source
        return
    tail = source[len(head) :]
    # A CRC is linear, so the tail is hashed once and each folder's share is added by XOR.
    tail_share = _hash(tail, 0)
    units = len(tail.encode("utf-16-le")) // 2
    for guid in _INSTALL_FOLDERS[head]:
        yield f"{_folder_share(guid, units) ^ tail_share:x}", guid + tail


@cache
def _folder_share(guid: str, units: int) -> int:
    """Hash the GUID and that many zero units."""
    return crc64(b"\0\0", _folder_share(guid, units - 1)) if units else _hash(guid)


def _hash(text: str, crc: int = START) -> int:
    upper = text.upper() if text.isascii() else "".join(map(_upper_unit, text))
    return crc64(upper.encode("utf-16-le", "surrogatepass"), crc)


def _upper_unit(character: str) -> str:
    """Windows maps one UTF-16 unit to one, so `ß` and characters beyond U+FFFF stay."""
    upper = character.upper()
    return upper if len(upper) == 1 and character <= "\uffff" else character


def _path_forms(text: str) -> Iterator[str]:
    path = text.strip().strip('"').replace("/", "\\")
    head, separator, tail = path.partition("\\")
    if head.lower() in _VARIABLES:
        path = _VARIABLES[head.lower()] + separator + tail
    root = re.match(_ROOT, path, re.IGNORECASE)
    if not root:
        yield path
        return
    rooted = path[root.end() :]
    # Only Windows and Program Files are known to be replaced; elsewhere the plain path leads.
    plain = [] if "*" in rooted else [(root["drive"] or "C:") + rooted]
    replaced = [
        guid + rooted[match.end() :]
        for pattern, guids in _KNOWN_FOLDERS
        if (match := re.match(rf"\\(?:{pattern})(?=\\)", rooted, re.IGNORECASE))
        for guid in guids
    ]
    installed = any(
        form.startswith(guids) for form in replaced for guids in _INSTALL_FOLDERS.values()
    )
    yield from replaced + plain if installed else plain + replaced
