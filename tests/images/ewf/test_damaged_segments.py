"""A damaged image gives what it still holds, and every byte that may be wrong is in doubt."""

import random
import shutil

import pytest

from linktrail.formats.stream import Extent
from linktrail.images.damage import MOST_NAMED
from linktrail.images.ewf.disk import Disk
from linktrail.images.ewf.index import read_index
from tests.builder import ewf
from tests.builder.basics import patched
from tests.builder.ewf import CHUNK_SIZE
from tests.images.ewf.support import Reading, made_up_disk

DISK = made_up_disk(4 << 20)


@pytest.fixture(scope="module")
def raw(tmp_path_factory):
    path = tmp_path_factory.mktemp("raw") / "disk.raw"
    path.write_bytes(DISK)
    return path


@pytest.fixture
def image(raw, tmp_path):
    return ewf.acquire(raw, tmp_path)


@pytest.fixture
def segments(raw, tmp_path):
    ewf.acquire(raw, tmp_path, compression="none", segment_size="1MiB")
    return sorted(tmp_path.glob("disk.E*"))


def chunk_counts(segments):
    return [len(ewf.chunk_places(each.read_bytes())) for each in segments]


@pytest.mark.parametrize("compression", ["none", "best"])
@pytest.mark.parametrize("number", [0, 37, 127])
def test_a_failed_checksum_is_named_with_its_range(raw, tmp_path, compression, number):
    image = ewf.acquire(raw, tmp_path, compression=compression)
    spoiled = ewf.spoil_checksum(image, number * CHUNK_SIZE)
    reading = Reading(image)
    assert reading.warnings == [
        f"the checksum fails for chunk {number}, bytes {spoiled[0]} to {spoiled[-1]} of the disk"
    ]
    assert reading.doubted == [Extent(spoiled.start, CHUNK_SIZE)]
    assert reading.data == DISK


def test_damage_that_was_only_read_ahead_is_not_reported(image):
    ewf.spoil_data(image, 20 * CHUNK_SIZE)
    disk = Disk(read_index(str(image)))
    for offset in range(0, 20 * CHUNK_SIZE, 4096):
        disk.read_at(offset, 4096)
    assert not disk.log.met
    disk.read_at(20 * CHUNK_SIZE - 1, 2)
    assert disk.log.met


def test_much_damage_is_all_in_doubt_but_not_all_named(image):
    for number in range(0, 60, 2):
        ewf.spoil_data(image, number * CHUNK_SIZE)
    reading = Reading(image)
    assert len(reading.doubted) == 30
    assert reading.is_right_where_sure(DISK)
    assert len(reading.warnings) == MOST_NAMED + 1
    assert "ewfverify" in reading.warnings[-1]


@pytest.mark.parametrize(
    "places",
    [
        [("volume", 100)],
        [("sectors", 20)],
        [("table", 20)],
        [("table", 80)],
        [("table", 120)],
        [("table2", 120)],
        [("table", 80), ("table2", 80)],
        [("table", 120), ("table2", 140)],
    ],
    ids=str,
)
def test_a_damaged_structure_is_replaced_by_its_copy_or_rebuilt(image, places):
    sound = image.read_bytes()
    for kind, offset in places:
        ewf.flip(image, ewf.section(sound, kind).offset + offset)
    reading = Reading(image)
    assert not reading.doubted
    assert reading.data == DISK


def test_a_segment_that_is_cut_short_gives_its_whole_chunks(image):
    data = image.read_bytes()
    image.write_bytes(data[: ewf.chunk_places(data)[90].start + 5])
    reading, kept = Reading(image), 90 * CHUNK_SIZE
    assert reading.warnings == [
        f"the segment disk.E01 is cut short: bytes {kept} to {len(DISK) - 1} of the disk are lost"
    ]
    assert reading.data[:kept] == DISK[:kept]


@pytest.mark.parametrize(
    ("index", "cause"), [(1, "segment 2 is missing"), (4, "the segments from number 5 on")]
)
def test_a_missing_segment_costs_only_its_own_chunks(segments, index, cause):
    counts = chunk_counts(segments)
    segments[index].unlink()
    reading = Reading(segments[0])
    assert reading.doubted == [Extent(sum(counts[:index]) * CHUNK_SIZE, counts[index] * CHUNK_SIZE)]
    assert reading.is_right_where_sure(DISK)
    assert cause in reading.warnings[0]


def set_identifier(segment, identifier):
    """Debian's ewfacquire leaves it at zero, as old imagers do."""
    data = segment.read_bytes()
    for each in ewf.sections(data):
        if each.kind in ("volume", "data"):
            content = patched(data[each.content : each.end - 4], 64, identifier)
            data = patched(data, each.content, ewf.sealed(content))
    segment.write_bytes(data)


@pytest.mark.parametrize(
    ("size", "identifier"), [(len(DISK), b"theirs"), (len(DISK) + 512, b"ours")]
)
def test_a_segment_of_another_image_is_not_read(segments, tmp_path, size, identifier):
    (tmp_path / "other.raw").write_bytes(made_up_disk(size, seed=1))
    ewf.acquire(tmp_path / "other.raw", tmp_path / "other", "encase6", "none", segment_size="1MiB")
    set_identifier(segments[0], b"ours")
    set_identifier(tmp_path / "other" / "disk.E03", identifier)
    shutil.copy(tmp_path / "other" / "disk.E03", tmp_path)
    reading = Reading(segments[0])
    assert "segment 3 is missing or is no part of this image" in reading.warnings[0]
    assert reading.is_right_where_sure(DISK)


def test_sectors_that_the_imager_could_not_read_are_in_doubt(image):
    ewf.add_acquisition_errors(image, (100, 8), (104, 8), (900, 1))
    reading = Reading(image)
    assert reading.doubted == [Extent(100 * 512, 12 * 512), Extent(900 * 512, 512)]
    assert reading.warnings[0] == "the imager could not read bytes 51200 to 57343 of the disk"


def place_and_size(data, structures, chance):
    structure = chance.choice(structures)
    near = structure.offset + chance.randrange(min(structure.end - structure.offset, 260))
    at = chance.choice([near, near, chance.randrange(len(data) + 1)])
    return at, chance.choice([1, 1, 1, 4, 64, 4096])


def mutated(data, structures, chance):
    """Overwrite a few runs of bytes, most often in a structure, or cut the file short."""
    for _ in range(chance.randint(1, 4)):
        at, size = place_and_size(data, structures, chance)
        new = chance.choice([chance.randbytes(size), bytes(size), data[at + 4 :][:size]])
        data = data[:at] if chance.random() < 0.1 else patched(data, at, new)
    return data


def shifted(data, structures, chance):
    """Take out or repeat a run of bytes."""
    at, size = place_and_size(data, structures, chance)
    return chance.choice([data[:at] + data[at + size :], data[: at + size] + data[at:]])


def resealed(data, structures, chance):
    """Give a field of a structure an extreme value, and a checksum that holds."""
    structure = chance.choice(structures)
    sealed_parts = [(structure.offset, ewf.DESCRIPTOR_SIZE)]
    if structure.kind.startswith("table"):
        sealed_parts.append((structure.content, ewf.TABLE_HEADER_SIZE))
    if structure.kind in ("volume", "data", "disk"):
        sealed_parts.append((structure.content, structure.end - structure.content))
    offset, size = chance.choice(sealed_parts)
    value = chance.choice([bytes(4), b"\1\0\0\0", b"\xff\xff\xff\x7f", b"\xff" * 8])
    part = patched(data[offset : offset + size], 4 * chance.randrange(8), value)
    return patched(data, offset, ewf.sealed(part[: size - 4]))


SMALL_DISK = made_up_disk(300 << 10)
FUZZED = [("encase6", "fast"), ("encase5", "none"), ("smart", "best"), ("ftk", "empty-block")]


def variants(folder, form, compression, change, count):
    """Yield an image again and again, each time changed anew, if our reader takes it."""
    (folder / "raw").write_bytes(SMALL_DISK)
    image = ewf.acquire(folder / "raw", folder, form, compression, sectors_per_chunk=16)
    sound = image.read_bytes()
    structures = [*ewf.sections(sound)]
    for seed in range(count):
        image.write_bytes(change(sound, structures, random.Random(seed)))
        if read_index(str(image)):
            yield seed, image


@pytest.mark.parametrize(("form", "compression"), FUZZED)
def test_no_damage_gives_a_wrong_byte_without_a_warning(tmp_path, form, compression, count=300):
    doubted = 0
    for seed, image in variants(tmp_path, form, compression, mutated, count):
        reading = Reading(image)
        assert reading.is_right_where_sure(SMALL_DISK), seed
        assert reading.warnings or not reading.doubted, seed
        doubted += bool(reading.doubted)
    assert count / 10 < doubted < count * 9 / 10


@pytest.mark.parametrize(("form", "compression"), FUZZED)
@pytest.mark.parametrize("change", [resealed, shifted])
def test_nothing_makes_a_read_fail(tmp_path, form, compression, change, count=150):
    for seed, image in variants(tmp_path, form, compression, change, count):
        disk = Disk(read_index(str(image)))
        for offset in (0, disk.size // 2, disk.size - 1):
            assert len(disk.read_at(offset, 1 << 18)) == min(1 << 18, disk.size - offset), seed
