"""The user's own application names, from the file that `LINKTRAIL_APP_IDS` names."""

import codecs
import os
import re
from functools import cache
from typing import NamedTuple

VARIABLE = "LINKTRAIL_APP_IDS"

_MOST_LINE_PROBLEMS = 20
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
    return _parse(path, _decode(data))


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
        return line.decode("cp1252", "backslashreplace")


def _parse(path: str, text: str) -> UserFile:
    names: dict[str, str] = {}
    problems = []
    first = True
    for number, raw in enumerate(re.split(r"\r\n?|\n", text), 1):
        line = raw.strip("\ufeff\x1a").strip()
        if line.startswith("#") or not line.strip('|,;" \t'):
            continue
        identifier, name = _split(line)
        if match := re.fullmatch(_ID, identifier):
            if name:
                names[match[1].lower()] = name
            else:
                problems.append(f"{path}, line {number}: no name after {identifier}")
        elif not first or re.search(r"\d", identifier):  # otherwise it is the header
            problems.append(
                f"{path}, line {number}: {identifier[:40]!r} is not an AppID"
                " (up to 16 hexadecimal digits, then the name)"
            )
        first = False
    if (more := len(problems) - _MOST_LINE_PROBLEMS) > 0:
        problems[_MOST_LINE_PROBLEMS:] = [f"{path}: {more} more lines could not be read"]
    if not names and not problems and not first:
        problems.append(f"{path}: no line has an AppID and a name")
    return UserFile(names, problems)


def _split(line: str) -> tuple[str, str]:
    """Return the first field and the name, which may hold the separator without being quoted."""
    identifier, *others = re.split(r"(\s*[|,;=]\s*|\s+)", line, maxsplit=1)
    separator, name = others or ("", "")
    if quoted := re.match(r'"((?:[^"]|"")*)"\s*(?:$|[|,;\t#])', name):
        name = quoted[1].replace('""', '"')
    else:
        name = re.split(r"[|\t]", name)[0].rstrip(separator.strip())
    return identifier.strip("\"'"), " ".join(name.split())
