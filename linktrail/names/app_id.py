"""The AppID: the hash of a program's path or AppUserModelID that names its jump lists.

Windows replaces a leading known folder in the path with that folder's GUID before it hashes.
"""

import re
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache, reduce
from itertools import accumulate
from operator import getitem, xor

from linktrail.formats.crc64 import crc64

_WINDOWS = "{F38BF404-1D43-42F2-9305-67DE0B28FC23}"
_SYSTEM = "{1AC14E77-02E7-4E5D-B744-2EB1AE5198B7}"
_SYSTEM_X86 = "{D65231B0-B2F1-4857-A4CE-A8E7C6EA7D27}"
_PROGRAMS = "{905E63B6-C1BF-494E-B29C-65B732D3D21A}"
_PROGRAMS_X64 = "{6D809377-6AF0-444B-8957-A3773F02200E}"
_PROGRAMS_X86 = "{7C5A40EF-A0FB-4BFC-874A-C0F2E0B9FA8E}"
_COMMON = "{F7F1ED05-9F6D-47A2-AAAE-29D317C6F066}"
_COMMON_X64 = "{6365D5A7-0F0D-45E5-87F6-0DA56B6A4F7D}"
_COMMON_X86 = "{DE974D24-D9C6-4D3E-BF91-F4455120B917}"
_USER_PROGRAMS = "{5CD7AEE2-2219-4A67-B85D-6C9CE15660CB}"
_LOCAL_DATA = "{F1B32785-6FBA-4FCF-9D55-7B8E7F157091}"
_ROAMING_DATA = "{3EB685DB-65F9-4CF6-A03A-E3EF65729F3D}"
_DESKTOP = "{B4BFCC3A-DB2C-424C-B029-7FE99A87C641}"
_DOCUMENTS = "{FDD39AD0-238F-46AF-ADB4-6C85480369C7}"
_DOWNLOADS = "{374DE290-123F-4565-9164-39C4925E467B}"
_PROGRAM_DATA = "{62AB5D82-FDC1-4DC3-A9DD-070D1D495D97}"

# Only these are known to be replaced. For any other folder the plain path is the likelier.
_SURELY_REPLACED = (_PROGRAMS_X64, _PROGRAMS_X86, _SYSTEM, _SYSTEM_X86, _WINDOWS)

# What a table's folder can stand for in a hash. 32-bit Windows uses the x86 GUIDs.
WINDOWS_FOLDERS = {"%System%": (_SYSTEM, _SYSTEM_X86), "%SystemRoot%": (_WINDOWS,)}
INSTALL_FOLDERS = (
    *(_PROGRAMS_X64, _PROGRAMS_X86, _PROGRAM_DATA, r"C:\ProgramData"),
    *(_USER_PROGRAMS, _LOCAL_DATA, _ROAMING_DATA, _DESKTOP, _DOWNLOADS),
    *(
        f"{drive}:{folder}"
        for drive in "CDEFG"
        for folder in ("", r"\Program Files", r"\Program Files (x86)", r"\Apps", r"\Tools")
    ),
)

# Where the first step of a path lies below a user's profile: a variable, or a shell folder's name.
_IN_PROFILE = {
    "%userprofile%": "",
    "users files": "",
    "%userprograms%": r"\AppData\Local\Programs",
    "%localappdata%": r"\AppData\Local",
    "%appdata%": r"\AppData\Roaming",
    "%desktop%": r"\Desktop",
    "%downloads%": r"\Downloads",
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
    (rf"{_PROFILE}\\appdata\\local\\programs", (_USER_PROGRAMS,)),
    (rf"{_PROFILE}\\appdata\\local", (_LOCAL_DATA,)),
    (rf"{_PROFILE}\\appdata\\roaming", (_ROAMING_DATA,)),
    (rf"{_PROFILE}\\desktop", (_DESKTOP,)),
    (rf"{_PROFILE}\\documents", (_DOCUMENTS,)),
    (rf"{_PROFILE}\\downloads", (_DOWNLOADS,)),
    (r"programdata", (_PROGRAM_DATA,)),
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

_LONGEST_ENDING = 128  # characters
_LONGEST_HEAD = 3  # steps that a known folder is tried for, after the drive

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


def in_profile(path: str, profile: str) -> str | None:
    """Return the default place, for this user, of a path that begins with a folder of a profile."""
    head, separator, tail = path.partition("\\")
    folder = _IN_PROFILE.get(head.lower())
    return None if folder is None else rf"C:\Users\{profile}{folder}{separator}{tail}"


def in_any_system_folder(path: str) -> Iterator[str]:
    """Yield the texts for a path whose first steps are Windows or Program Files by another name."""
    steps = path.split("\\")
    for kept in range(1, min(len(steps), _LONGEST_HEAD + 2)):
        yield from ("\\".join([guid, *steps[kept:]]) for guid in _SURELY_REPLACED)


def profile_folders(profile: str) -> list[str]:
    """Return the folders of a user's profile in which programs are installed or kept."""
    return [rf"C:\Users\{profile}{folder}" for folder in dict.fromkeys(_IN_PROFILE.values())]


class Endings:
    """Finds which of many ASCII texts gives an AppID when it follows a given start.

    A CRC is linear. So each ending is hashed once, whatever the number of starts, and a start's
    share of the hash depends only on the ending's length.
    """

    def __init__(self, endings: Iterable[str]) -> None:
        self._by_length: dict[int, dict[int, str]] = {}
        rows = _character_shares()
        for ending in endings:
            share = reduce(xor, map(getitem, rows, ending.upper().encode("ascii")[::-1]), 0)
            self._by_length.setdefault(len(ending), {})[share] = ending

    def after(self, start: str, app_id: int) -> str | None:
        """Return the ending with which `start` hashes to the AppID."""
        shares = _start_shares(start)
        for length, endings in self._by_length.items():
            if ending := endings.get(app_id ^ shares[length]):
                return ending
        return None


def _before_zeros(crc: int) -> list[int]:
    """Return what a checksum becomes after each number of zero units."""
    units = [b"\0\0"] * _LONGEST_ENDING
    return [*accumulate(units, lambda before, unit: crc64(unit, before), initial=crc)]


@lru_cache(maxsize=512)
def _start_shares(start: str) -> list[int]:
    return _before_zeros(_hash(start))


@cache
def _character_shares() -> list[list[int]]:
    """Return what each ASCII character adds to a hash, by its distance from the text's end."""
    of_bits = [_before_zeros(crc64(bytes([1 << bit, 0]), 0)) for bit in range(7)]
    rows = []
    for bits in zip(*of_bits, strict=True):
        row = [0]
        for bit in bits:
            row += [share ^ bit for share in row]
        rows.append(row)
    return rows


def _hash(text: str) -> int:
    upper = text.upper() if text.isascii() else "".join(map(_upper_unit, text))
    return crc64(upper.encode("utf-16-le", "surrogatepass"))


def _upper_unit(character: str) -> str:
    """Windows maps one UTF-16 unit to one, so `ß` and characters beyond U+FFFF stay."""
    upper = character.upper()
    return upper if len(upper) == 1 and character <= "\uffff" else character


def _without_variable(text: str) -> str:
    path = text.strip().strip('"').replace("/", "\\")
    head, separator, tail = path.partition("\\")
    return _VARIABLES.get(head.lower(), head) + separator + tail


def _with_known_folder(rooted: str) -> Iterator[str]:
    for pattern, guids in _KNOWN_FOLDERS:
        if folder := re.match(rf"\\(?:{pattern})(?=\\)", rooted, re.IGNORECASE):
            yield from (guid + rooted[folder.end() :] for guid in guids)


def _path_forms(text: str) -> list[str]:
    path = _without_variable(text)
    root = re.match(_ROOT, path, re.IGNORECASE)
    if not root:
        return [path]
    rooted = path[root.end() :]
    plain = [] if "*" in rooted else [(root["drive"] or "C:") + rooted]
    replaced = [*_with_known_folder(rooted)]
    is_replaced = any(form.startswith(_SURELY_REPLACED) for form in replaced)
    return replaced + plain if is_replaced else plain + replaced
