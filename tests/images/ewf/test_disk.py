"""Our reader gives libewf's bytes."""

import multiprocessing
import random
from contextlib import closing
from itertools import product

import pyewf
import pytest

from linktrail.images.ewf.disk import Disk
from linktrail.images.ewf.index import read_index
from tests.builder.ewf import acquire, sections
from tests.images.ewf.support import Reading, made_up_disk

FORMATS = (
    *("ewf", "ewfx", "smart", "ftk"),
    *(f"encase{number}" for number in range(2, 8)),
    *(f"linen{number}" for number in range(5, 8)),
)
COMPRESSIONS = "none", "empty-block", "fast", "best"
SECTORS_PER_CHUNK = [16 << shift for shift in range(12)]
SEGMENT_SIZES = "1MiB", "1GiB"
DISK = made_up_disk((3 << 20) + 7 * 512)  # its last chunk is short


@pytest.fixture(scope="module")
def raw(tmp_path_factory):
    path = tmp_path_factory.mktemp("raw") / "disk.raw"
    path.write_bytes(DISK)
    return path


def read_by_libewf(image):
    with closing(pyewf.handle()) as handle:
        handle.open(pyewf.glob(str(image)))
        return handle.read(handle.media_size)


def assert_same_as_libewf(image):
    ours = Reading(image)
    assert (ours.warnings, ours.doubted) == ([], [])
    assert ours.data == read_by_libewf(image)
    return ours.data


@pytest.mark.parametrize(("form", "compression"), [*product(FORMATS, COMPRESSIONS)])
@pytest.mark.parametrize("segment_size", SEGMENT_SIZES)
def test_every_format_compression_and_segmenting(raw, tmp_path, form, compression, segment_size):
    image = acquire(raw, tmp_path, form, compression, segment_size=segment_size)
    assert assert_same_as_libewf(image) == DISK


@pytest.mark.parametrize("sectors", SECTORS_PER_CHUNK)
@pytest.mark.parametrize(("form", "compression"), [("encase6", "none"), ("smart", "fast")])
def test_every_chunk_size(raw, tmp_path, form, compression, sectors):
    image = acquire(raw, tmp_path, form, compression, sectors_per_chunk=sectors)
    assert assert_same_as_libewf(image) == DISK


@pytest.mark.parametrize("sector_size", [2048, 4096])
def test_large_sectors(raw, tmp_path, sector_size):
    assert DISK.startswith(assert_same_as_libewf(acquire(raw, tmp_path, sector_size=sector_size)))


def sparse_disk(path, mebibytes):
    """Return the marks by offset, one in each mebibyte."""
    marks = {number << 20: b"mebibyte %04d" % number for number in range(mebibytes)}
    with path.open("wb") as file:
        file.truncate(mebibytes << 20)
        for offset, mark in marks.items():
            file.seek(offset)
            file.write(mark)
    return marks


def assert_holds(image, marks):
    disk = Disk(read_index(str(image)))
    assert {offset: disk.read_at(offset, len(mark)) for offset, mark in marks.items()} == marks
    assert not disk.log.met


def test_segments_past_the_99th_are_named_in_letters(tmp_path):
    marks = sparse_disk(tmp_path / "raw", 104)
    image = acquire(tmp_path / "raw", tmp_path, compression="none", segment_size="1MiB")
    (tmp_path / "disk.txt").write_text("an imager's log has a segment's kind of name")
    assert (tmp_path / "disk.EAB").exists()
    assert_holds(image, marks)


@pytest.mark.parametrize("form", ["encase5", "smart"])
def test_a_segment_with_several_tables(tmp_path, form):
    marks = sparse_disk(tmp_path / "raw", 140)
    image = acquire(tmp_path / "raw", tmp_path, form, sectors_per_chunk=16)
    assert [each.kind for each in sections(image.read_bytes())].count("table") > 1
    assert_holds(image, marks)


def reads_rightly(disk, seed):
    chance = random.Random(seed)
    reads = ((chance.randrange(len(DISK) + 9), chance.randrange(1 << 17)) for _ in range(400))
    return all(disk.read_at(at, size) == DISK[at : at + size] for at, size in reads)


@pytest.fixture
def disk_with_a_small_cache(raw, tmp_path, monkeypatch):
    monkeypatch.setattr("linktrail.images.ewf.cache._MOST_CHUNKS", 2)
    return Disk(read_index(str(acquire(raw, tmp_path, segment_size="1MiB"))))


def test_reads_of_any_size_at_any_offset(disk_with_a_small_cache):
    assert reads_rightly(disk_with_a_small_cache, seed=1)


def test_forked_processes_read_an_open_image_at_the_same_time(disk_with_a_small_cache):
    def work(seed):
        assert reads_rightly(disk_with_a_small_cache, seed)

    disk_with_a_small_cache.read_at(0, 1)
    context = multiprocessing.get_context("fork")
    workers = [context.Process(target=work, args=[seed]) for seed in range(3)]
    for worker in workers:
        worker.start()
    work(seed=3)
    for worker in workers:
        worker.join()
    assert [worker.exitcode for worker in workers] == [0, 0, 0]


def test_version_2_is_left_to_libewf(tmp_path):
    """Debian's ewfacquire cannot write it, so only the choice of reader is shown."""
    (tmp_path / "a.Ex01").write_bytes(b"EVF2\r\n\x81\0".ljust(4096, b"\0"))
    assert read_index(str(tmp_path / "a.Ex01")) is None
