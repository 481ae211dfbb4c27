"""The lines of a log, in whichever encoding an editor left it."""

import codecs
import io
import re
from collections.abc import Iterator
from typing import IO

from linktrail.archives.unpacked import MemberFile
from linktrail.errors import Failure
from linktrail.files.trees.streams import size_of
from linktrail.files.trees.tree import Node
from linktrail.formats.text import DEFAULT_CODE_PAGE

_LONGEST_LINE = 1 << 20
_IS_CUT = re.compile("cut short|ends within")  # as the archives' readers say it


def _encoding(start: bytes) -> str:
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if start[1::2] == b"\0\0" and start[0]:
        return "utf-16-le"
    if start[::2] == b"\0\0" and start[-1]:
        return "utf-16-be"
    return "utf-8"


def _without_escapes(line: str) -> str:
    """Read a line that is not UTF-8 as Excel's plain CSV has it in the West."""
    try:
        line.encode()
    except UnicodeEncodeError:
        return line.encode(errors="surrogateescape").decode(DEFAULT_CODE_PAGE, "replace")
    return line


def _check_against_archive(file: IO[bytes]) -> None:
    """Refuse a log that is damaged in its archive, since any digit may be the wrong one."""
    size = size_of(file)
    try:
        file.seek(max(size - 1, 0))
        file.read(1)  # an archive compares the checksum at the last byte
    except OSError as error:
        # Of a log that is cut short, or has lost a sector of its disk, the first rows hold.
        if isinstance(file, MemberFile) and not _IS_CUT.search(str(error)):
            raise
    if isinstance(file, MemberFile) and (doubts := file.doubts(0, size)):
        raise Failure(doubts[0][1])


def numbered_lines(log: Node) -> Iterator[tuple[int, str]]:
    """Yield the lines that are not blank, stripped, with their numbers."""
    with log.open() as file:
        _check_against_archive(file)
        yield from _lines(file)


def _lines(file: IO[bytes]) -> Iterator[tuple[int, str]]:
    file.seek(0)
    encoding = _encoding(file.read(4))
    file.seek(0)
    errors = "surrogateescape" if encoding == "utf-8" else "replace"
    with io.TextIOWrapper(file, encoding, errors) as text:
        for number, line in enumerate(iter(lambda: text.readline(_LONGEST_LINE), ""), 1):
            if stripped := line.strip("\ufeff\x1a\0 \r\n"):
                yield number, _without_escapes(stripped)
