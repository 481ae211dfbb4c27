"""What the command says and gives when a chunk of an E01 fails its checksum."""

from hashlib import sha256

import pytest

from tests.builder import ewf, images, wrapped_volumes
from tests.builder.links import link_to
from tests.builder.ntfs import Ntfs
from tests.support import base_name, json_lines

KEY = "-".join(f"{11 * number:06d}" for number in range(1001, 1009))
MISSING = "files may be missing"
RESIDENT, LARGE, DELETED, SOUND = "resident.lnk", "large.lnk", "deleted.lnk", "sound.lnk"
FILES = {
    RESIDENT: bytes(link_to(r"C:\resident", items=None)),
    LARGE: bytes(link_to(r"C:\large", arguments="x" * 900)),
    DELETED: bytes(link_to(r"C:\deleted", arguments="x" * 900)),
    SOUND: bytes(link_to(r"C:\sound", arguments="x" * 900)),
}
UNRELATED = b"an unrelated file " * 9000


@pytest.fixture(scope="module")
def volume(tmp_path_factory):
    """Other files lie between ours, so that no chunk holds the records or the data of two."""
    with Ntfs(tmp_path_factory.mktemp("ntfs") / "volume.raw", 16) as ntfs:
        for number, (name, data) in enumerate(FILES.items()):
            ntfs.create_many(f"other/{number}", [(f"{n}.bin", bytes(4096)) for n in range(40)])
            ntfs.create(f"{number}/{name}", data)
        ntfs.create("unrelated.txt", UNRELATED)
        ntfs.delete(f"2/{DELETED}")
    return ntfs.image


def place_of(name, disk):
    return disk.read_bytes().index(b"C:\\" + name[:3].encode())


def rows_by_name(result):
    return {base_name(row["display_name"]): row for row in json_lines(result.stdout)}


def assert_only_damaged(name, result, among=FILES):
    rows = rows_by_name(result)
    assert rows.keys() == {*among}
    assert "sha256_hash" not in rows[name]
    assert "damaged part of the image" in str(rows[name]["damage"])
    for other in rows.keys() - {name}:
        assert rows[other]["sha256_hash"] == sha256(FILES[other]).hexdigest()
        assert "damage" not in rows[other]


def names_the_range(result, spoiled):
    number = spoiled.start // ewf.CHUNK_SIZE
    warning = f"checksum fails for chunk {number}, bytes {spoiled[0]} to {spoiled[-1]} of the disk"
    return warning in result.stderr


@pytest.mark.parametrize("name", [RESIDENT, LARGE, DELETED])
def test_a_file_that_touches_the_chunk_is_marked_and_has_no_hash(name, linktrail, volume, tmp_path):
    disk = images.partitioned([volume], tmp_path / "disk.raw")
    image = ewf.acquire(disk, tmp_path)
    spoiled = ewf.spoil_checksum(image, place_of(name, disk))
    result = linktrail("timeline", "--per-item", image, status=1)
    assert_only_damaged(name, result)
    assert names_the_range(result, spoiled)
    assert (MISSING in result.stderr) == (name == RESIDENT)


def test_files_that_vanish_with_their_records_are_not_lost_in_silence(linktrail, volume, tmp_path):
    image = ewf.acquire(volume, tmp_path)
    ewf.spoil_data(image, place_of(RESIDENT, volume))
    result = linktrail("timeline", "--per-item", image, status=1)
    assert rows_by_name(result).keys() == {LARGE, DELETED, SOUND}
    assert "the checksum fails" in result.stderr
    assert MISSING in result.stderr


def test_a_file_whose_data_is_destroyed_is_named(linktrail, volume, tmp_path):
    image = ewf.acquire(volume, tmp_path)
    ewf.spoil_data(image, place_of(LARGE, volume))
    result = linktrail("timeline", "--per-item", image, status=1)
    about_the_file = [line for line in result.stderr.splitlines() if LARGE in line]
    assert "the checksum fails" in about_the_file[0]


def test_damage_in_a_file_that_is_not_read_changes_nothing(linktrail, volume, tmp_path):
    image = ewf.acquire(volume, tmp_path)
    sound = linktrail("timeline", image).stdout
    ewf.spoil_data(image, volume.read_bytes().index(UNRELATED[:999]) + 2 * ewf.CHUNK_SIZE)
    assert linktrail("timeline", image).stdout == sound


def test_on_fat(linktrail, tmp_path):
    files = {LARGE: FILES[LARGE], "m.txt": UNRELATED, SOUND: FILES[SOUND], "a.txt": UNRELATED}
    disk = images.fat(images.write_files(tmp_path / "files", files), tmp_path / "fat.raw")
    image = ewf.acquire(disk, tmp_path)
    ewf.spoil_checksum(image, place_of(LARGE, disk))
    result = linktrail("timeline", "--per-item", image, status=1)
    assert_only_damaged(LARGE, result, among=[LARGE, SOUND])


def test_through_bitlocker(linktrail, volume, tmp_path):
    (tmp_path / "a.raw").write_bytes(wrapped_volumes.bitlocker(volume.read_bytes(), "a", KEY))
    image = ewf.acquire(tmp_path / "a.raw", tmp_path, compression="none")
    ewf.spoil_checksum(image, place_of(LARGE, volume))
    result = linktrail("timeline", "--per-item", image, "--recovery-key", KEY, status=1)
    assert_only_damaged(LARGE, result)


def test_in_a_shadow_copy(linktrail, volume, tmp_path):
    then = volume.read_bytes()
    now = then.replace(b"C:\\large", b"C:\\later")
    (tmp_path / "a.raw").write_bytes(wrapped_volumes.with_shadow_copy(now, then))
    image = ewf.acquire(tmp_path / "a.raw", tmp_path)
    ewf.spoil_checksum(image, place_of(LARGE, tmp_path / "a.raw"))
    result = linktrail("timeline", "--per-item", "--shadow-copies", image, status=1)
    marked = [row["display_name"] for row in json_lines(result.stdout) if "damage" in row]
    assert marked == [rf"VSS1:NTFS:\1\{LARGE}"]


def test_carving_marks_only_the_records_in_the_chunk(linktrail, volume, tmp_path):
    image = ewf.acquire(volume, tmp_path)
    spoiled = ewf.spoil_checksum(image, place_of(LARGE, volume))
    result = linktrail("carve", "--per-item", image, status=1)
    marks = {row["target_path"]: "damage" in row for row in json_lines(result.stdout)}
    assert [target for target, is_marked in marks.items() if is_marked] == [r"C:\large"]
    assert len(marks) == len(FILES)
    assert names_the_range(result, spoiled)
    assert MISSING not in result.stderr
