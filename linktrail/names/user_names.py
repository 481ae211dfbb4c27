"""The user's own application names, from the file that `LINKTRAIL_APP_IDS` names."""

import codecs
import os
import re
from functools import cache
from typing import NamedTuple

VARIABLE = "LINKTRAIL_APP_IDS"

_MOST_LINE_PROBLEMS = 20
_GARBLED = r"[^\0-\x7f]{3,}"
_ID = r"(?i)(?:0x)?0*([0-9a-f]{1,16})(?:\.(?:automatic|custom)destinations-ms)?"


class UserFile(NamedTuple):
    """Names by AppID, and a message for whatever could not be read."""

    names: dict[str, str]
    problems: list[str]


def user_file() -> UserFile:
    """Return what the user's file holds. It is read once for each value of the variable."""
    return _load(os.environ.get(VARIABLE, ""))


@cache
def _load(value: str) -> UserFile:
    # `set NAME="path"` in cmd.exe keeps the quotes.
    path = os.path.expanduser(value.strip().strip('"'))
    if not path:
        return UserFile({}, [])
    try:
        with open(path, "rb") as file:
            data = file.read()
    except OSError as error:
        return UserFile({}, [f"{path}: cannot read the file named by {VARIABLE}: {error.strerror}"])
    text = _decode(data)
    result = _parse(path, text)
    # Western words seldom have three accented letters in a row; other code pages read that way.
    if any(run.encode() not in data for run in re.findall(_GARBLED, text)) and b"\0" not in data:
        result.problems.append(f"{path}: read as Windows-1252, which garbles it; save it as UTF-8")
    return result


def _decode(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace")
    if b"\0" in data[:2]:
        return data.decode("utf-16-be" if data[0] == 0 else "utf-16-le", "replace")
    # Line by line, because a file that two editors have added to can hold both encodings.
    return "\n".join(map(_decode_line, data.splitlines()))


def _decode_line(line: bytes) -> str:
    try:
        return line.decode("utf-8")
    except UnicodeDecodeError:
        valid = line.decode("utf-8", "ignore")
        stray_byte = len(valid.encode()) == len(line) - 1 and not valid.isascii()
        return line.decode("utf-8" if stray_byte else "cp1252", "backslashreplace")


def _parse(path: str, text: str) -> UserFile:
    names: dict[str, str] = {}
    problems = []
    in_header = False
    for number, raw in enumerate(re.split(r"\r\n?|\n", text), 1):
        line = raw.strip("\ufeff\x1a\0").strip()
        if line.startswith("#") or not line.strip('|,;" \t'):
            continue
        identifier, name = _split(line)
        match = re.fullmatch(_ID, identifier)
        in_header = not (names or match or re.search(r"^\d|[0-9A-Fa-f]{8}", line.lstrip('"')))
        if match and name:
            names[match[1].lower()] = name
        elif match:
            problems.append(f"{path}, line {number}: no name after {identifier}")
        elif not in_header:
            problems.append(
                f"{path}, line {number}: {identifier[:40]!r} is not an AppID"
                " (a line has up to 16 hexadecimal digits, then the name)"
            )
    if (more := len(problems) - _MOST_LINE_PROBLEMS) > 0:
        problems[_MOST_LINE_PROBLEMS:] = [f"{path}: {more} more lines could not be read"]
    if in_header and not problems:
        problems.append(f"{path}: no line has an AppID and a name")
    return UserFile(names, problems)


def _split(line: str) -> tuple[str, str]:
    """Return the first two fields. An unquoted name may hold a comma if a space follows it."""
    identifier, separator, rest = re.findall(r'("[^"]*"|[^\s|,;=]*)\s*([|,;=]?)\s*(.*)', line)[0]
    if quoted := re.match(r'"((?:[^"]|"")*)"\s*(?:$|[|,;\t#])', rest):
        name = quoted[1].replace('""', '"')
    else:
        name = re.split(rf"{separator}(?! )" if separator in (",", ";") else r"[|\t]", rest)[0]
    return identifier.strip("\"' "), " ".join(name.split())
