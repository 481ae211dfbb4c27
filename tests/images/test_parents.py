"""A differencing disk gives its own bytes where it has any, and its parent's elsewhere."""

import random

import pytest

from linktrail.images.media import open_medium
from tests.builder import differencing
from tests.builder.basics import patched
from tests.builder.differencing import BLOCK_SIZE

DISK = random.Random(0).randbytes(5 * BLOCK_SIZE)


@pytest.fixture
def raw(tmp_path):
    (tmp_path / "disk.raw").write_bytes(DISK)
    return tmp_path / "disk.raw"


@pytest.mark.parametrize("kind", ["vhd", "vhdx", "vmdk", "qcow2"])
def test_an_unchanged_child_equals_its_parent(kind, raw, tmp_path):
    for disk in differencing.parent_and_child(raw, tmp_path, kind):
        file = open_medium(str(disk), pytest.fail).file
        file.seek(0)
        assert file.read(len(DISK) + 1) == DISK


def test_every_state_of_a_vhdx_block(raw, tmp_path):
    _, child = differencing.parent_and_child(raw, tmp_path, "vhdx")
    chance = random.Random(1)
    new = chance.randbytes(BLOCK_SIZE)
    states = {1: differencing.FULLY_PRESENT, 2: differencing.PARTLY_PRESENT, 3: differencing.ZEROS}
    own_sectors = {*chance.sample(range(2 * 2048, 3 * 2048), 700)}
    differencing.change_vhdx(child, states, new, own_sectors)
    expected = bytearray(patched(patched(DISK, BLOCK_SIZE, new), 3 * BLOCK_SIZE, bytes(BLOCK_SIZE)))
    for at in (sector * 512 for sector in own_sectors):
        expected[at : at + 512] = new[at % BLOCK_SIZE :][:512]

    file = open_medium(str(child), pytest.fail).file
    assert file.read() == expected
    for _ in range(300):
        offset, size = chance.randrange(len(DISK)), chance.randrange(9000)
        file.seek(offset)
        assert file.read(size) == expected[offset : offset + size]
