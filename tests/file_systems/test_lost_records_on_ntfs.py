"""What a damaged MFT record or index block costs, and which sound files only look damaged."""

import pytest

from linktrail.file_systems import target_checks
from tests.builder import differencing, images
from tests.builder.basics import patched, u16, u32, wide
from tests.builder.fat import ExFat
from tests.builder.ntfs import Ntfs
from tests.file_systems.support import (
    FIRST,
    LATEST,
    LIST,
    LIST_NAME,
    RECENT,
    Walked,
    large_link,
    query,
    small_link,
    status,
    time,
    volume_references,
)
from tests.support import Timeline, base_name, essence, json_lines

RECORD_SIZE = 1024
FILES = {
    **{f"{RECENT}/Shortcut {number}.lnk": small_link(f"n{number}") for number in range(12)},
    f"{RECENT}/large.lnk": large_link(),
    f"{RECENT}/renamed.dat": small_link("renamed"),
    f"{RECENT}/AutomaticDestinations/{LIST_NAME}": LIST,
}
DELETED = f"{RECENT}/deleted.lnk"


class Disk:
    """A volume with these files, and its records' numbers by path."""

    def __init__(self, folder):
        with Ntfs(folder / "volume.raw", 4) as volume:
            for path, data in {**FILES, DELETED: large_link("d")}.items():
                volume.create(path, data, FIRST, LATEST)
            volume.create("Work/a.txt", b"", FIRST)
            paths = (
                *FILES,
                DELETED,
                "",
                "Users",
                "Users/ann",
                "Users/ann/AppData",
                RECENT,
                "Work/a.txt",
            )
            self.references = {path: volume.reference(path) for path in paths}
            volume.delete(DELETED)
        self.data = volume.image.read_bytes()

    def record_at(self, path):
        return self.data.index(b"FILE0") + RECORD_SIZE * self.references[path][0]

    def without_records(self, *paths):
        data = self.data
        for path in paths:
            data = patched(data, self.record_at(path), bytes(RECORD_SIZE))
        return data


@pytest.fixture(scope="module")
def disk(tmp_path_factory):
    return Disk(tmp_path_factory.mktemp("disk"))


@pytest.fixture
def saved(tmp_path):
    return lambda data: images.write_files(tmp_path, {"damaged.raw": data}) / "damaged.raw"


def contents(walked):
    return {path: seen.data for path, seen in walked.live.items() if not path.startswith("$MFT")}


@pytest.mark.parametrize("folder", ["", "Users/ann", RECENT])
def test_the_files_below_a_lost_folder_keep_their_paths_and_times(folder, disk, saved):
    walked = Walked(saved(disk.without_records(folder)))
    assert contents(walked) == FILES
    assert {seen.file.times[1:3] for seen in map(walked.live.get, FILES)} == {
        (time(FIRST), time(LATEST))
    }
    assert walked.deleted_data == {DELETED: large_link("d")}
    named = "that of the folder \\" + folder.replace("/", "\\")
    assert any(warning.endswith(named) for warning in walked.warnings)


def test_a_folder_whose_name_is_lost_too_is_not_guessed(disk, saved):
    walked = Walked(saved(disk.without_records("Users", "Users/ann")))
    assert [*sorted(contents(walked))] == sorted(
        path.replace("Users/ann", "$Orphan") for path in FILES
    )


@pytest.mark.parametrize("start", [bytes(512), b"BAAD"], ids=["zeroed", "marked bad"])
def test_a_lost_record_is_named_by_its_folder(start, disk, saved):
    path = f"{RECENT}/large.lnk"
    walked = Walked(saved(patched(disk.data, disk.record_at(path), start)))
    assert contents(walked).keys() == FILES.keys() - {path}
    assert any(warning.endswith(r"Recent\large.lnk") for warning in walked.warnings)


def test_a_lost_record_is_named_though_the_tables_bitmap_is_lost_too(disk, saved):
    bitmap_at = 2 * 4096  # as mkntfs lays it out
    data = patched(disk.without_records(f"{RECENT}/large.lnk"), bitmap_at, bytes(512))
    assert "the MFT record of large.lnk has lost its data" in Walked(saved(data)).warnings[0]


def test_a_lost_index_block_costs_no_file(disk, saved):
    walked = Walked(saved(patched(disk.data, disk.data.rindex(b"INDX"), bytes(4096))))
    assert contents(walked) == FILES and "came from the MFT instead" in walked.warnings[-1]


def test_a_record_that_was_never_used_is_no_damage(disk, saved):
    unused = 40
    image = saved(patched(disk.data, disk.data.index(b"FILE0") + unused * RECORD_SIZE, bytes(1024)))
    assert not Walked(image).warnings
    assert status(volume_references(image), query("Work/b.txt", (unused, 1))) == "missing"


@pytest.mark.parametrize(
    "fault", ["in use and zeroed", "free and zeroed", "not flagged", "misplaced"]
)
def test_a_changed_record_gives_no_other_status(fault, disk, saved):
    path = DELETED if fault.startswith("free") else "Work/a.txt"
    at, another = disk.record_at(path), disk.record_at(DELETED) - RECORD_SIZE
    data = {
        "not flagged": patched(disk.data, at + 22, u16(0)),
        "misplaced": patched(disk.data, at, disk.data[another:][:RECORD_SIZE]),
    }.get(fault) or disk.without_records(path)
    target, warnings = query(path, disk.references[path]), []
    assert not target_checks.check_target(target, volume_references(saved(data)), warnings.append)
    assert f"MFT record {disk.references[path][0]} " in warnings[0]


def test_a_changed_name_in_a_record_is_no_move(disk, saved):
    name_at = disk.data.index(wide("a.txt", ""), disk.record_at("Work/a.txt"))
    volumes, warnings = volume_references(saved(patched(disk.data, name_at, b"b"))), []
    target = query("Work/old.txt", disk.references["Work/a.txt"])
    assert not target_checks.check_target(target, volumes, warnings.append)
    assert "give different names" in warnings[0]


def test_a_zeroed_bitmap_gives_a_deleted_shortcut_no_live_ones_content(tmp_path, saved):
    with Ntfs(tmp_path / "volume.raw", 2) as volume:
        volume.create("filling")
        volume.create("bbbb.lnk")
        volume.create("aaaa.lnk", large_link("aaaa"))
        volume.fill("filling")
        volume.delete("aaaa.lnk")
        volume.write("bbbb.lnk", large_link("bbbb"))
    bitmap = Walked(volume.image, all_files=True).live["$Bitmap"].data
    data = volume.image.read_bytes()
    at = data.index(bitmap + bytes(512))
    assert not at % 4096 and large_link("aaaa") not in data
    walked = Walked(saved(patched(data, at, bytes(512))))
    assert walked.live["bbbb.lnk"].data == large_link("bbbb") and not walked.deleted


def test_a_deleted_file_that_wof_compressed(tmp_path):
    link = large_link()
    with Ntfs(tmp_path / "volume.raw", 2) as volume:
        volume.create_compact("a.lnk", link)
    assert Walked(volume.image).live["a.lnk"].data == link
    with volume:
        volume.delete("a.lnk")
    assert Walked(volume.image).deleted_data == {"a.lnk": link}


ELSEWHERE = {"dedup.lnk": "Data Deduplication", "cloud.lnk": "cloud placeholder", "efs.lnk": "EFS"}


@pytest.fixture(scope="module")
def with_content_elsewhere(tmp_path_factory):
    with Ntfs(tmp_path_factory.mktemp("elsewhere") / "volume.raw", 2) as volume:
        for name, tag in {"dedup": 0x80000013, "cloud": 0x9000401A, "fetched": 0x9000601A}.items():
            volume.create(f"{name}.lnk", large_link() if name == "fetched" else bytes(900))
            volume.reparse_point(f"{name}.lnk", tag)
        index, _ = volume.create("efs.lnk", b"\xa5" * 900)
    data = volume.image.read_bytes()
    attributes_at = data.index(b"FILE0") + index * RECORD_SIZE + 56 + 24 + 32
    volume.image.write_bytes(patched(data, attributes_at, u32(0x4020)))
    return volume.image


def test_content_that_is_elsewhere_gets_a_note(with_content_elsewhere):
    walked = Walked(with_content_elsewhere)
    assert contents(walked) == {"fetched.lnk": large_link()} and not walked.warnings
    assert len(walked.notes) == len(ELSEWHERE)
    for name, words in ELSEWHERE.items():
        assert any(name in note and words in note for note in walked.notes)


def test_log2timeline_agrees_with_the_command(disk, with_content_elsewhere, linktrail, tmp_path):
    lost_folder = images.write_files(tmp_path, {"lost": disk.without_records("Users/ann/AppData")})
    stick = ExFat(tmp_path / "stick")
    for name in ("before.lnk", f"{'n' * 150}.lnk", "after.lnk", "Later/below.lnk"):
        stick.create(name, large_link(name[0]))
    volumes = [lost_folder / "lost", with_content_elsewhere, stick.image]
    raw, image = images.partitioned(volumes, tmp_path / "disk.raw"), tmp_path / "disk.vhdx"
    images.run_tool("qemu-img", "convert", "-O", "vhdx", raw, image)
    differencing.leave_open(image, has_entry=True)
    timeline = Timeline(tmp_path / "plaso", image)
    of_command = json_lines(linktrail("timeline", image, status=1).stdout)
    names = {base_name(row["display_name"]) for row in of_command}
    assert {"large.lnk", "fetched.lnk", "after.lnk", "below.lnk"} <= names
    assert essence(timeline.rows()) == essence(of_command)
    warnings = timeline.warnings()
    assert any("disk.vhdx was not closed" in warning for warning in warnings[""])
    for name, words in ELSEWHERE.items():
        (warning,) = warnings[name]
        assert words in warning
