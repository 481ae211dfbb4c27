"""Item ID lists and shell parsing names as paths that a person can read."""

import re
from collections import deque
from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeVar

from linktrail.formats.shell_items.item import FILE, IdList, Kind, ShellItem
from linktrail.names.folders import control_panel_category, folder_name
from linktrail.printable import clean
from linktrail.targets import keys
from linktrail.targets.resources import readable

_T = TypeVar("_T")
_GUID = r"\{([0-9a-fA-F]{8}(?:-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12})\}"
_FOLDER_REFERENCE = re.compile(rf"(?:^|(?<=\\))(?:knownfolder:|shell:::|::){_GUID}|^{_GUID}", re.I)
_FOLDER_OF_APPLICATION = re.compile(rf"^(Applications\\|shell:AppsFolder\\){_GUID}", re.I)
_FOLDER_AND_STEPS = re.compile(rf"{_GUID}\\")
_CATEGORY = re.compile(r"^(Control Panel\\)(\d{1,2})(?=\\|$)")
_ABSOLUTE = re.compile(
    r"[A-Za-z]:(?:\\|$)|\\\\|%\w[^%\\]*%|(?!knownfolder:|shell:)[A-Za-z][\w+.-]+:"
)
_SEARCH_RESULTS_IN = "Search Results in "  # Explorer's own title for a search
_MOST_CHARACTERS = 1 << 15  # the longest path that Windows has


class Location(NamedTuple):
    """A path, and whether a drive, share, variable or URI scheme anchors it."""

    path: str
    absolute: bool
    readable: bool  # whether every step has a name


NOWHERE = Location(path="", absolute=False, readable=False)


def is_absolute(path: str) -> bool:
    return bool(_ABSOLUTE.match(path))


def _folder(item: ShellItem) -> str | None:
    return folder_name(item.identifier) if item.identifier else None


def _described(item: ShellItem) -> str | None:
    index = keys.by_key(item.properties)
    name = keys.text_of(index, keys.DISPLAY_NAME, keys.FILE_NAME, keys.PARSING_NAME)
    if name or (name := _folder(item)):
        return shell_name(name) if _FOLDER_AND_STEPS.match(name) else readable(name)
    path = keys.text_of(index, keys.PARSING_PATH, keys.APP_USER_MODEL_ID)
    return path and shell_name(path).rpartition("\\")[2]


def _search(item: ShellItem) -> str:
    """Its name is the query that was typed, and must not pass for a folder's."""
    index = keys.by_key(item.properties)
    name = keys.text_of(index, keys.DISPLAY_NAME) or item.detail("search_text")
    if not name or name.startswith(_SEARCH_RESULTS_IN):
        return name or "Search Results"
    return f'Search "{name}"'


def _application(item: ShellItem) -> str | None:
    """A desktop program's identifier is its path, which may begin with a known folder's GUID."""
    name = keys.text_of(keys.by_key(item.properties), keys.APP_USER_MODEL_ID, keys.DISPLAY_NAME)
    return name and shell_name(readable(name))


def _applet(item: ShellItem) -> str | None:
    return f"{item.name} ({item.detail('module')})" if item.name else item.detail("module")


def _user_documents(item: ShellItem) -> str:
    user = item.detail("user")
    return f"My Documents ({user})" if user else "Shared Documents"


def _wrapped(item: ShellItem) -> str | None:
    return segment(item.nested.items[0]) if item.nested else None


_NAMERS: dict[Kind, Callable[[ShellItem], str | None]] = {
    Kind.ROOT: _folder,
    Kind.FOLDER: _folder,
    Kind.GAME: _folder,
    Kind.UNKNOWN: _folder,
    Kind.CATEGORY: lambda item: control_panel_category(int(item.detail("category") or 0)),
    Kind.APPLET: _applet,
    Kind.PROPERTY_VIEW: _described,
    Kind.SEARCH: _search,
    Kind.APPLICATION: _application,
    Kind.INSTALLED: _described,
    Kind.USER_DOCUMENTS: _user_documents,
    Kind.CD_BURN: _wrapped,
}


def _name(item: ShellItem) -> str | None:
    if item.kind is FILE:
        return item.long_name or item.name
    namer = _NAMERS.get(item.kind)
    return namer(item) if namer else item.long_name or item.name


def _placeholder(item: ShellItem) -> str:
    if item.identifier and item.kind is not Kind.UNKNOWN:
        return f"{{{item.identifier}}}"
    if item.kind is Kind.CATEGORY:
        return f"<Control panel category: {item.detail('category')}>"
    if item.kind is not Kind.UNKNOWN:
        return f"<Unnamed {item.kind.value}>"
    return f"<UNKNOWN: 0x{item.class_type:02x}>"


def segment(item: ShellItem) -> str:
    """Return an item's name, or a placeholder that shows its GUID, kind or type."""
    return _name(item) or _placeholder(item)


def _own_path(item: ShellItem) -> str | None:
    """Return the real path of an item that a library or search only lists."""
    index = keys.by_key(item.properties)
    path = keys.text_of(index, keys.PARSING_PATH)
    if path and is_absolute(path):
        return path
    delegate = index.get(keys.DELEGATE_ID_LIST)
    inner = delegate and delegate.id_list and location(delegate.id_list)
    return inner.path if inner and inner.absolute else None


def _anchor(item: ShellItem, name: str | None) -> str | None:
    """Return the whole path of an item that needs none of those before it."""
    kind = item.kind
    if kind is Kind.VOLUME or kind is Kind.URI:
        return name
    if item.properties and (own := _own_path(item)):
        return own
    may_be_share = kind is Kind.NETWORK or kind is Kind.PROPERTY_VIEW
    return name if may_be_share and name and name.startswith("\\\\") else None


def _joined(path: str, name: str, separator: str = "\\") -> str:
    return path + name if not path or path[-1] == separator else path + separator + name


def _below(path: str, item: ShellItem, name: str, parent: ShellItem | None) -> str:
    """Return the path of an item, given that of its parent."""
    if item.kind is FILE:
        return _joined(path, name)
    if item.kind is Kind.DEVICE:
        return name
    if item.kind is Kind.FTP:
        return _joined(path, name, "/")
    is_first_in_archive = item.kind is Kind.ARCHIVED and parent and parent.kind is not Kind.ARCHIVED
    if is_first_in_archive and (folder := item.detail("folder")):
        path = _joined(path, folder.replace("/", "\\"))
    return _joined(path, name)


def steps(id_list: IdList) -> Iterator[Location]:
    """Yield the location of each item in turn."""
    path, absolute, readable = "", False, True
    parent = None
    for item in id_list.items:
        name = _name(item)
        if item.kind is not FILE and (anchor := _anchor(item, name)):
            path, absolute, readable = anchor, True, True
        elif len(path) < _MOST_CHARACTERS:
            readable = readable and bool(name)
            path = _below(path, item, name or _placeholder(item), parent)
        parent = item
        yield Location(path, absolute, readable)


def _last(values: Iterator[_T]) -> _T | None:
    return next(iter(deque(values, 1)), None)


def location(id_list: IdList) -> Location | None:
    """Return where the whole list leads."""
    return _last(steps(id_list))


def _stock_segment(item: ShellItem) -> str:
    text = segment(item)
    if item.kind is Kind.ROOT:
        return f"<{text}>"
    return text if item.kind is Kind.NETWORK else text.replace("\\", "\\\\")


def _stock_separator(index: int, text: str) -> str:
    """Return what stock plaso puts before the segment at this index."""
    if index == 0:
        return ""
    if index == 1 or (text[0] == "<" and text[-1] == ">"):
        return " "
    return "" if text[0] == "\\" else "\\\\"


def stock_paths(id_list: IdList) -> Iterator[str]:
    """Yield each item's path in the form of stock plaso's `shell_item_path` and `link_target`."""
    done = ""
    for index, item in enumerate(id_list.items):
        text = _stock_segment(item)
        text = _stock_separator(index, text) + text
        yield clean(done + text)
        if len(done) < _MOST_CHARACTERS:
            done += text.removesuffix("\\\\") if index else text


def stock_path(id_list: IdList) -> str | None:
    return _last(stock_paths(id_list))


def _named_folder(match: re.Match[str]) -> str:
    return folder_name((match[1] or match[2]).lower()) or match[0]


def _named_folder_of_application(match: re.Match[str]) -> str:
    name = folder_name(match[2].lower())
    return f"Applications\\{name}" if name else match[0]


def _named_category(match: re.Match[str]) -> str:
    return match[1] + (control_panel_category(int(match[2])) or match[2])


def shell_name(path: str) -> str:
    """Replace `knownfolder:{GUID}` and `::{GUID}` steps of a parsing name by folder names."""
    if "{" not in path:
        return path
    path = _FOLDER_REFERENCE.sub(_named_folder, path)
    path = _FOLDER_OF_APPLICATION.sub(_named_folder_of_application, path)
    return _CATEGORY.sub(_named_category, path)
