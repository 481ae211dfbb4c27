"""Reading ahead in another process changes no byte, and hides no damage."""

import gc
import multiprocessing

import pytest

from linktrail.images.ewf import cache
from linktrail.images.ewf.disk import Disk
from linktrail.images.ewf.index import read_index
from tests.builder.ewf import CHUNK_SIZE, acquire, spoil_checksum
from tests.images.ewf.support import Reading, made_up_disk

DISK = made_up_disk((6 << 20) + 7 * 512)  # its last chunk is short
STEP = 100_000


@pytest.fixture(autouse=True)
def eager(monkeypatch):
    monkeypatch.setattr(cache, "_WORTH_A_PROCESS", 1)
    monkeypatch.setattr(cache, "_LARGEST_FETCH", 8 * CHUNK_SIZE)
    monkeypatch.setattr(cache, "_MOST_CHUNKS", 32)
    monkeypatch.setattr(cache, "has_a_core_to_spare", lambda: True)


@pytest.fixture
def raw(tmp_path):
    (tmp_path / "disk.raw").write_bytes(DISK)
    return tmp_path / "disk.raw"


def reads_rightly(disk, offsets):
    return all(disk.read_at(at, STEP) == DISK[at : at + STEP] for at in offsets)


def half_read(image):
    """Return the disk, and the process that reads ahead in it."""
    others = {*multiprocessing.active_children()}
    disk = Disk(read_index(str(image)))
    assert reads_rightly(disk, range(0, 3 << 20, STEP))
    (process,) = {*multiprocessing.active_children()} - others
    return disk, process


@pytest.mark.parametrize("compression", ["none", "fast"])
def test_in_order_and_with_leaps_over_segments(raw, tmp_path, compression):
    disk, _ = half_read(acquire(raw, tmp_path, compression=compression, segment_size="1MiB"))
    for start in (3 << 20, 0, 5 << 20, 1 << 20):
        assert reads_rightly(disk, range(start, len(DISK), STEP))


@pytest.mark.parametrize("chunk", range(100, 118, 3))
def test_a_failed_checksum_is_still_told(raw, tmp_path, chunk):
    image = acquire(raw, tmp_path)
    spoilt = spoil_checksum(image, chunk * CHUNK_SIZE)
    reading = Reading(image)
    assert reading.doubted == [(spoilt.start, len(spoilt))]
    assert reading.is_right_where_sure(DISK)


def test_reading_goes_on_without_the_process(raw, tmp_path):
    disk, process = half_read(acquire(raw, tmp_path))
    process.kill()
    assert reads_rightly(disk, range(3 << 20, len(DISK), STEP))


def test_a_forked_worker_leaves_the_process_to_its_owner(raw, tmp_path):
    def work():
        assert reads_rightly(disk, range(3 << 20, len(DISK), STEP))

    disk, _ = half_read(acquire(raw, tmp_path))
    worker = multiprocessing.get_context("fork").Process(target=work)
    worker.start()
    worker.join()
    work()
    assert worker.exitcode == 0


def test_the_process_ends_with_the_disk(raw, tmp_path):
    disk, process = half_read(acquire(raw, tmp_path))
    del disk
    gc.collect()
    assert not process.is_alive()
