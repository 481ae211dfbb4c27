"""Write formatters/filter_linktrail.yaml, plaso's collection filter for shortcuts and jump lists.

A filter's path has a fixed number of steps, so each place needs a line for each depth of folders
above it and below it. The paths end in files, because image_export does not descend into a folder
that matches. No file may match twice, because log2timeline would then parse it twice. So the first
folder of a path that has a meaning (`AppData`, `Downloads`, `Windows`) decides which lines can
match it, and the steps above that folder exclude such names.
"""

from collections.abc import Iterable, Iterator
from pathlib import Path

FILTER = Path(__file__).parent.parent / "formatters" / "filter_linktrail.yaml"

_HEAD = """\
# Collects only the places where Windows keeps shortcuts and jump lists, those where a shortcut
# that was sent or downloaded lands, $MFT, $Boot, the change journal, and collectors' logs:
#   log2timeline --filter_file THIS_FILE IMAGE_OR_FOLDER
#   image_export --filter_file THIS_FILE --write FOLDER IMAGE
# Each step of a path is a regular expression, in any case. Written by scripts/make_filter.py.
"""

_ANY = ".+"
_SHORTCUT = ".+[.]lnk"
_DOWNLOADED_SHORTCUT = ".+[.](lnk|download)"  # Chromium's browsers rename a shortcut so
_LIST_FOLDERS = "(Automatic|Custom)Destinations"

_XP_PROFILES = "Do[ck]ument[se] [au]nd (Settings|Einstellungen)"
_SYSTEM_FOLDERS = "Windows|Program(Data| Files.*)"
_USER_FOLDERS = (
    r"Desktop|Do(wnload|cument)s|OneDrive.*|Dropbox|Public|Te?mp|Tasks|(\$|%24)?Recycle(r|.Bin)"
)

# Folders that lead to a volume's root or to profiles: a drive's folder (`C`, `C%3A`), a
# collector's own, a shadow copy, an earlier installation, and a server's folder of profiles.
_ON_THE_WAY = (
    r"(?!OneDrive|.+[.]lnk$)([A-Z][:_$]?|uploads|auto|file|fs|sysvol|vss\d+|Windows[.]old.*"
    r"|.*(%3A|%5C|ntfs|user|profile|redirect|home|share).*)"
)

# Every folder that a step matches is listed, which is what a filtered run spends its time on. So
# only this many steps from the top of a source take any name.
_FREE_STEPS = 3
_MOST_ABOVE_ROOT = 5  # as in HOST/uploads/auto/C%3A/Windows.old
_MOST_TO_PROFILE = _MOST_ABOVE_ROOT + 2

_MENU_DEPTH, _USER_FOLDER_DEPTH, _DESKTOP_DEPTH = 5, 4, 3  # folders

_DOLLAR = r"(\$|%24)"
_LOOSE_FILES = (
    _SHORTCUT,
    ".+Destinations-ms",
    rf"{_DOLLAR}(MFT|Boot|J|UsnJrnl(.{{0,6}}J)?)([.]idx|[.]bin)?",
    r".+([.]lnk|Destinations-ms|\$(MFT|Boot|UsnJrnl))_.+[.]data",  # as DFIR ORC names them
    "GetThis[.]csv",
    ".+_((Copy|Skip|Console)Log|OriginalPathInfo)([.]csv|[.]txt)+",  # KAPE's
    "(client_info|collection_context|.*(Metadata|Uploads|FileFinder))[.](json|csv)",
)


def _folder_but(*names: str) -> str:
    """Return a step for other folders. log2timeline itself descends into a folder `x.lnk`."""
    return f"(?!({'|'.join([*names, _SHORTCUT])})$).+"


def _folders_above(count: int, *reserved: str) -> list[str]:
    """Return the steps for that many folders from the top of a source."""
    free = _folder_but("AppData", _SYSTEM_FOLDERS, _XP_PROFILES, *reserved)
    return [free if step < _FREE_STEPS else _ON_THE_WAY for step in range(count)]


def _volume_roots() -> Iterator[list[str]]:
    return (_folders_above(count, _USER_FOLDERS) for count in range(_MOST_ABOVE_ROOT + 1))


def _profiles(*reserved: str) -> Iterator[list[str]]:
    """Yield the steps to each folder that may be a profile, or the root of a volume."""
    yield []
    for count in range(_MOST_TO_PROFILE):
        above = _folders_above(count, *reserved)
        if count >= _FREE_STEPS:
            above[-1] = _ON_THE_WAY
        yield [*above, _folder_but("AppData", _XP_PROFILES, *reserved)]


def _shortcuts_below(folder: str, depths: Iterable[int]) -> Iterator[str]:
    for depth in depths:
        yield "/".join([folder, *[_folder_but()] * depth, _SHORTCUT])


def _menu(folder: str) -> Iterator[str]:
    """The last line takes whatever lies deeper, and log2timeline descends into that."""
    yield from _shortcuts_below(folder, range(_MENU_DEPTH))
    yield "/".join([folder, *[_folder_but()] * _MENU_DEPTH, _ANY])


def _recent_folders() -> Iterator[str]:
    yield f"AppData/Roaming/Microsoft/(Windows|Office)/Recent/(?!{_LIST_FOLDERS}$).+"
    yield f"AppData/Roaming/Microsoft/Windows/Recent/{_LIST_FOLDERS}/.+"


def _application_data() -> Iterator[str]:
    yield from _recent_folders()
    menus = "(Start Menu|Quick Launch|SendTo|Network Shortcuts)"
    yield from _menu(f"AppData/Roaming/Microsoft/(Windows|Internet Explorer)/{menus}")
    yield from _shortcuts_below("AppData", range(3))
    yield from _shortcuts_below("AppData/Local/Temp", range(1, 4))
    # Attachments that Outlook opened, old and new, and the cache of Internet Explorer.
    caches = "(Windows|Olk)/(INetCache|Temporary Internet Files|Attachments)"
    yield from _shortcuts_below(f"AppData/Local/Microsoft/{caches}", range(4))
    store_applications = "AppData/Local/Packages/.*(Edge|communicationsapps|Outlook).*"
    yield from _shortcuts_below(f"{store_applications}/(Temp|Local)State", (1, 4))


def _user_folders() -> Iterator[str]:
    for depth in range(_USER_FOLDER_DEPTH + 1):
        folders = [_folder_but("AppData|node_modules|[.]git")] * depth
        yield "/".join([f"({_USER_FOLDERS})", *folders, _DOWNLOADED_SHORTCUT])


def _system_folders() -> Iterator[str]:
    yield from _menu("ProgramData/Microsoft/Windows/Start Menu")
    yield f"ProgramData/{_folder_but('AppData', _USER_FOLDERS)}/{_SHORTCUT}"
    startup = "AppData/Roaming/Microsoft/Windows/Start Menu/Programs/Startup"
    places = *_recent_folders(), f"{startup}/{_SHORTCUT}", f"(Desktop|Downloads)/{_SHORTCUT}"
    for profile in ("ServiceProfiles/.+", "(System32|SysWOW64)/config/systemprofile"):
        yield from (f"Windows/{profile}/{place}" for place in places)


def _places_of_xp() -> Iterator[str]:
    """Their names depend on the language."""
    profile = f"{_XP_PROFILES}/.+"
    menu = "Start ?Men.+|Men.+ .+"
    folders = (
        "Desktop|Bureau(blad)?|Escritorio|M(y|es|is|ijn) Document.*|Eigene Dateien"
        "|Local Settings|Lokale Einstellungen"
    )
    microsoft = f"{profile}/{_folder_but('Recent', menu, folders)}/Microsoft"
    yield f"{profile}/Recent/.+"
    yield f"{microsoft}/Office/(Recent|Zuletzt verwendet|R.+cents?|Reciente)/.+"
    yield from _shortcuts_below(f"{microsoft}/Internet Explorer/Quick Launch", range(2))
    yield from _menu(f"{profile}/({menu})")
    yield from _shortcuts_below(f"{profile}/({folders})", range(_DESKTOP_DEPTH + 1))


def _document(description: str, starts: Iterable[list[str]], places: Iterable[str]) -> str:
    places = [*places]
    paths = ("/".join(["", *start, place]) for start in starts for place in places)
    # A collector may encode names.
    lines = "".join(f"- '{path.replace(' ', '( |%20)')}'\n" for path in paths)
    return f"description: {description}\ntype: include\npath_separator: '/'\npaths:\n{lines}"


def filter_text() -> str:
    documents = (
        _document("Recent, menus, Temp and caches of a profile", _profiles(), _application_data()),
        _document(
            "Desktop, Downloads, Documents, Temp and the recycle bin",
            _profiles(_USER_FOLDERS),
            _user_folders(),
        ),
        _document(
            "Shortcuts near a root, $MFT, $Boot, the journal, and collectors' logs",
            _profiles(_USER_FOLDERS),
            [f"({'|'.join(_LOOSE_FILES)})"],
        ),
        _document("The common Start menu and service profiles", _volume_roots(), _system_folders()),
        _document("Shortcuts of Windows XP and 2003", _volume_roots(), _places_of_xp()),
    )
    return _HEAD + "---\n".join(documents)


if __name__ == "__main__":
    FILTER.write_text(filter_text(), encoding="utf-8")
