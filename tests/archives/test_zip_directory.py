"""A ZIP archive whose directory opens, and is wrong."""

import pytest

from tests.builder import collections as make
from tests.builder.basics import patched, u16
from tests.handing_over import LOGGED_USES

ARCHIVE = make.zipped(make.kape())
FIRST_ENTRY = ARCHIVE.index(b"PK\1\2")
LOG_NAME = ARCHIVE.rindex(make.KAPE_LOG.encode())
FAULTS = {
    "an entry's comment swallows the others": (FIRST_ENTRY + 32, u16(0x5500)),
    "the log has another name": (LOG_NAME + len(make.KAPE_LOG) - 1, b"x"),
    "a name ends in zeros": (LOG_NAME + 4, bytes(len(make.KAPE_LOG) - 4)),
    "a size and checksum are zeros": (FIRST_ENTRY + 16, bytes(12)),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_the_members_are_read_by_their_own_headers(fault, hand_over):
    result = hand_over({"a.zip": patched(ARCHIVE, *FAULTS[fault])}, status=1)
    assert result.uses == LOGGED_USES
    assert len(result.links) == len(hand_over({"b.zip": ARCHIVE}).links)
    assert "directory is damaged or leaves members out" in result.stderr


def test_each_archive_opens_with_its_own_password(hand_over):
    files = {
        f"{word}.zip": make.packed(make.kape(word), f"7z a -tzip -p{word}") for word in ("A", "B")
    }
    result = hand_over(files, *files, "--password", "B", "--password", "A")
    assert result.each("source_host") == {"A", "B"}
