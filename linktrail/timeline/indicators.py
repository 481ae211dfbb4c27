"""Signs of deception in a link. Each is a reason to look, not proof: see docs/indicators.md."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from linktrail.formats.extra_blocks import Environment, IconEnvironment
from linktrail.formats.link_header import LinkFlags
from linktrail.formats.shell_link import Link
from linktrail.targets.target import Target
from linktrail.timeline.commands import Command, find_command

CHECKSUM_MISMATCH = "checksum_mismatch"
APPENDED_DATA = "appended_data"
BIDI_OVERRIDE = "bidi_override"

_PADDING = re.compile(r"[\s\x00-\x1f\u200b-\u200d\u2060\u2800\u3164\ufeff]+")
_LEAST_PADDING = 32
_OVERRIDE = re.compile("[\u202d\u202e]")

_REMOTE = re.compile(
    r"\\\\\?\\unc\\|[\\/]{2}(?![?.]\\|localhost\\|wsl[$.])|(?:https?|ftp)://|file://[^/]"
)

_PROGRAMS = (
    *(".exe", ".com", ".scr", ".pif", ".bat", ".cmd", ".ps1", ".vbs", ".vbe", ".js", ".jse"),
    *(".wsf", ".hta", ".msi", ".cpl"),
)
_DOCUMENTS = (
    *(".pdf", ".doc", ".docx", ".docm", ".rtf", ".txt", ".xls", ".xlsx", ".xlsm", ".csv"),
    *(".ppt", ".pptx", ".odt", ".ods", ".hwp", ".zip"),
)
_PICTURES = (".jpg", ".jpeg", ".png", ".gif", ".mp4")
_VIEWERS = {
    *("winword", "wordicon", "excel", "xlicons", "powerpnt", "pptico"),
    *("acrord32", "acrobat", "pdffile", "pdffile_8", "wordpad", "write", "notepad"),
}
# Blank, text and picture files in Windows' own icon libraries, and Edge's icon for PDF files.
_DOCUMENT_ICONS = {"shell32": (0, 1, 70), "imageres": (2, 14, 67, 85, 97), "msedge": (11, 13)}


@dataclass(slots=True)
class _Facts:
    link: Link
    target: Target
    paths: list[str]  # every candidate, in lower case
    command: Command | None  # if one of them is a shell or script host, and has arguments
    icons: list[str]


def collapse(arguments: str) -> str:
    """Return arguments with each run of white space and control characters as one space."""
    return _PADDING.sub(" ", arguments).strip()


def has_override(*texts: str | None) -> bool:
    """Whether any text holds a character that reverses how the rest of it is displayed."""
    return any(text and not text.isascii() and _OVERRIDE.search(text) for text in texts)


def _stem(path: str) -> str:
    return path.rpartition("\\")[2].partition(".")[0]


def _plain(path: str) -> str:
    return path.lower().strip('" ')


def _is_padded(facts: _Facts) -> bool:
    arguments = (facts.link.arguments or "").rstrip()
    if len(arguments) <= _LEAST_PADDING:
        return False
    return len(arguments) - len(collapse(arguments)) >= _LEAST_PADDING


def _hides_arguments(facts: _Facts) -> bool:
    """The Properties dialog shows none if an enabled environment block has no Unicode path."""
    link = facts.link
    block = link.block(Environment) if link.arguments else None
    if not block or block.unicode or LinkFlags.HAS_EXP_STRING not in link.header.flags:
        return False
    is_damaged = any(0 <= each.offset - block.offset < block.size for each in link.problems)
    return not is_damaged and bool(collapse(link.arguments or ""))


def _hides_window(facts: _Facts) -> bool:
    if not facts.command or not facts.command.text:
        return False
    return facts.link.header.window_state == "minimized" or facts.command.hides_window()


def _is_own_icon(icon: str, programs: list[str], target: Target) -> bool:
    """Whether the program has a right to it: as a viewer, its owner, or given that document."""
    if target.best and target.is_in_arguments and icon == _plain(target.best.path):
        return True
    return icon in programs or any(_stem(path) in _VIEWERS for path in programs)


def _is_installed(program: str) -> bool:
    return "\\program files" in program or "\\installer\\" in program


def _looks_like_document(icon: str, programs: list[str], facts: _Facts) -> bool:
    if icon.endswith(_DOCUMENTS):
        return True
    stem = _stem(icon)
    if stem in _VIEWERS:
        return bool(facts.command) or not any(map(_is_installed, programs))
    is_stock_icon = facts.link.header.icon_index in _DOCUMENT_ICONS.get(stem, ())
    has_command = bool(facts.command and facts.command.text)
    return has_command and (is_stock_icon or icon.endswith(_PICTURES))


def _has_document_icon(facts: _Facts) -> bool:
    if not facts.icons:
        return False
    programs = [path for path in facts.paths if path.endswith(_PROGRAMS)]
    return bool(programs or facts.command) and any(
        _looks_like_document(icon, programs, facts)
        for icon in facts.icons
        if not _is_own_icon(icon, programs, facts.target)
    )


def _has_override(facts: _Facts) -> bool:
    return has_override(*facts.paths, *(string.text for string in facts.link.strings))


_CHECKS: dict[str, Callable[[_Facts], bool]] = {
    "overlong_string": lambda facts: any(string.overlong for string in facts.link.strings),
    "padded_arguments": _is_padded,
    "hidden_arguments": _hides_arguments,
    "target_mismatch": lambda facts: bool(facts.target.rivals),
    "encoded_command": lambda facts: bool(facts.command and facts.command.is_encoded()),
    "download_command": lambda facts: bool(facts.command and facts.command.downloads()),
    "hidden_window": _hides_window,
    "remote_icon": lambda facts: any(_REMOTE.match(icon) for icon in facts.icons),
    "document_icon": _has_document_icon,
    BIDI_OVERRIDE: _has_override,
}


def _icons(link: Link) -> list[str]:
    block = link.block(IconEnvironment)
    return [_plain(icon) for icon in (link.icon_location, block and block.text) if icon]


def starts_host(target: Target) -> bool:
    """Whether the link starts a shell or script host, whose arguments are a command."""
    return find_command((_stem(_plain(each.path)) for each in target.candidates), "") is not None


def find_indicators(link: Link, target: Target) -> list[str]:
    """Return the codes that the link's own content earns."""
    paths = [_plain(each.path) for each in target.candidates]
    command = find_command(map(_stem, paths), collapse(link.arguments)) if link.arguments else None
    facts = _Facts(link=link, target=target, paths=paths, command=command, icons=_icons(link))
    return [code for code, check in _CHECKS.items() if check(facts)]
