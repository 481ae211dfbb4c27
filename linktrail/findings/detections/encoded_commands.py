"""Decoding the Base64 in a PowerShell command line. The result is text, and nothing runs it."""

import base64
import re
from collections.abc import Iterator

from linktrail.findings.records import Record

_CUT = "...[cut"
_DEEPEST = 3  # a decoded command may start PowerShell with another
_QUOTING = re.compile("[\"'^`]")
_OPTION = re.compile(r"(?<!\S)[-/\u2013-\u2015]+(e[a-z]*) +([a-z0-9+/]{8,})", re.IGNORECASE)
_LITERAL = re.compile(r"[\"']([A-Za-z0-9+/]{8,})(?:=*[\"']|\.\.\.\[cut)")


def _bytes(digits: str) -> bytes:
    """A command line that was cut may end inside a group of four digits."""
    whole = digits[:-1] if len(digits) % 4 == 1 else digits
    return base64.b64decode(whole + "=" * (-len(whole) % 4))


def _as_utf16(data: bytes) -> str:
    return data[: len(data) // 2 * 2].decode("utf-16-le", "replace")


def _as_text(data: bytes) -> str:
    """Return nothing for bytes that are compressed, encrypted or a program."""
    is_wide = data[1::2].count(0) > len(data) // 4
    text = _as_utf16(data) if is_wide else data.decode("utf-8", "replace")
    return text if "\ufffd" not in text[:-1] and "".join(text.split()).isprintable() else ""


def _with_end(text: str, match: re.Match[str]) -> str:
    was_cut = match.string.startswith(_CUT, match.end(match.lastindex or 0))
    return f"{text}{_CUT}]" if text and was_cut else text


def _decoded_once(arguments: str) -> Iterator[str]:
    for match in _OPTION.finditer(_QUOTING.sub("", arguments)):
        option = match[1].lower()
        if option == "ec" or "encodedcommand".startswith(option):
            yield _with_end(_as_utf16(_bytes(match[2])), match)
    if "frombase64string" in arguments.lower():
        for match in _LITERAL.finditer(arguments):
            yield _with_end(_as_text(_bytes(match[1])), match)


def _decoded(arguments: str, depth: int) -> Iterator[str]:
    for text in filter(None, _decoded_once(arguments)):
        yield text
        if depth < _DEEPEST:
            yield from _decoded(text, depth + 1)


def decoded_commands(record: Record) -> list[str]:
    """Return what the record's arguments decode to, and then what that decodes to."""
    if "encoded_command" not in record.text("indicator_summary"):
        return []
    return [*dict.fromkeys(_decoded(record.text("shown_arguments"), depth=1))]
