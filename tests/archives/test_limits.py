"""Archives that unpack without end. The real command runs under caps on memory, time and room."""

import bz2
import resource
import struct
import tarfile
import zipfile

import pytest

from tests.builder import collections as make
from tests.builder.collections import SHORTCUTS
from tests.support import json_lines, values

GIB = 1 << 30
LINK = next(iter(SHORTCUTS.values()))
ZEROS = bz2.compress(bytes(16 << 20))


def nested(depth, copies=1):
    archive = make.zipped({"a.lnk": LINK} if copies == 1 else {"a.txt": b"a"})
    for _ in range(depth - 1):
        archive = make.zipped({f"{n}.zip": archive for n in range(copies)})
    return archive


def endless_zip(name, start, size):
    """Return an archive whose member is `start` and then zeros, in bzip2 streams."""
    packed = bz2.compress(start) + ZEROS * (size >> 24)
    archive = bytearray(make.zipped({name: packed}, zipfile.ZIP_STORED))
    directory = archive.rindex(b"PK\1\2")
    struct.pack_into("<H", archive, directory + 10, zipfile.ZIP_BZIP2)
    struct.pack_into("<I", archive, directory + 24, size)
    return bytes(archive)


def endless_tar(name, size):
    member = tarfile.TarInfo(name)
    member.size = size
    return bz2.compress(member.tobuf()) + ZEROS * (size >> 24)


def caps():
    resource.setrlimit(resource.RLIMIT_DATA, (GIB, GIB))
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
    resource.setrlimit(resource.RLIMIT_FSIZE, (GIB >> 4, GIB >> 4))


BOMBS = {
    "a million archives": lambda: nested(6, copies=16),
    "too deep": lambda: nested(40),
    "a huge shortcut": lambda: endless_zip("a.lnk", LINK, 3 * GIB),
    "a huge archive": lambda: endless_zip("a.zip", b"PK\3\4", 3 * GIB),
    "a huge image": lambda: endless_zip("a.vhdx", b"vhdxfile", 3 * GIB),
    "a huge member to pass": lambda: endless_tar("a.bin", 100 * GIB),
}


@pytest.mark.parametrize("bomb", BOMBS)
def test_a_bomb_is_refused_and_the_collection_beside_it_is_read(bomb, linktrail, tmp_path):
    (tmp_path / "in.zip").write_bytes(make.zipped({"bomb.zip": BOMBS[bomb](), **SHORTCUTS}))
    result = linktrail("timeline", "--per-item", "in.zip", status=1, preexec_fn=caps)
    assert "past the limit" in result.stderr and len(result.stderr.splitlines()) < 50
    assert values(json_lines(result.stdout), "evidence_source") == ["in.zip"] * len(SHORTCUTS)


@pytest.mark.parametrize("bomb", ["too deep", "a huge shortcut", "a huge member to pass"])
def test_a_bomb_alone_counts_as_not_read(bomb, hand_over):
    assert "past the limit" in hand_over({"in": BOMBS[bomb]()}, status=2).stderr


def test_ten_containers_deep_are_read(hand_over):
    assert hand_over({"in": nested(10)}).each("evidence_source") == {"in" + " > 0.zip" * 9}


def test_a_member_is_unpacked_no_further_than_its_stated_size(hand_over):
    archive = bytearray(endless_zip("a.lnk", LINK, 3 * GIB))
    struct.pack_into("<I", archive, archive.rindex(b"PK\1\2") + 24, len(LINK) + 10)
    assert "CRC" in hand_over({"a.zip": archive}, status=1).stderr
