"""A FAT folder that has lost entries says so, and a sound one does not."""

import pytest

from linktrail.file_systems import target_checks
from tests.builder.basics import wide
from tests.builder.fat import ExFat, Fat
from tests.builder.links import Volume
from tests.file_systems.support import (
    FIRST,
    LIST,
    LIST_NAME,
    Walked,
    large_link,
    query,
    status,
    volume_references,
)

MAKERS = {
    "fat12": lambda image: Fat(image, 12, Volume().serial),
    "exfat": lambda image: ExFat(image, Volume().serial),
}
# With `.` and `..`, or four of exFAT's slots each, these fill two sectors of a folder exactly.
NAMES = {
    "fat12": [f"Shortcut {number:02}.txt.lnk" for number in range(10)],
    "exfat": [f"Shortcut {number:02}.txt.lnk" for number in range(8)],
}


@pytest.fixture(params=MAKERS)
def filled(request, tmp_path):
    volume = MAKERS[request.param](tmp_path / "volume.raw")
    paths = [f"Recent/{name}" for name in NAMES[request.param]]
    for path in paths:
        volume.create(path, large_link(), FIRST)
    return volume, paths


def test_a_folder_that_ends_at_a_sector_edge_is_sound(filled):
    volume, paths = filled
    walked = Walked(volume.image)
    assert [*walked.live] == paths and not walked.warnings
    assert (
        status(volume_references(volume.image), query("Recent/other", created=FIRST)) == "missing"
    )


@pytest.mark.parametrize(("lost", "kept"), [(1, -1), (-1, 1)], ids=["first", "last"])
def test_a_zeroed_sector_costs_only_its_own_entries(lost, kept, filled):
    volume, paths = filled
    data = volume.image.read_bytes()
    folder = data.index(wide("Short", ""))
    name = data.index(wide(paths[lost][-10:-8], ""), folder)
    volume.patch(name // 512 * 512, bytes(512))
    walked = Walked(volume.image)
    assert paths[kept] in walked.live and paths[lost] not in walked.live
    assert r"FAT:\Recent\: cannot be listed whole" in walked.warnings[0]
    volumes, warnings = volume_references(volume.image), []
    assert status(volumes, query(paths[kept], created=FIRST)) == "present"
    assert not target_checks.check_target(query(paths[lost]), volumes, warnings.append)
    assert r"the folder \Recent cannot be read whole" in warnings[0]


def test_a_changed_exfat_name_does_not_make_its_file_missing(tmp_path):
    volume = MAKERS["exfat"](tmp_path / "volume.raw")
    volume.create("plan.docx", b"x", FIRST)
    volume.patch(volume.image.read_bytes().index(wide("plan.docx", "")), b"f")
    volumes, warnings = volume_references(volume.image), []
    assert not target_checks.check_target(query("plan.docx"), volumes, warnings.append)
    assert "the checksum of an entry fails" in warnings[0]


def test_a_long_exfat_name_and_the_files_after_it(tmp_path):
    volume = ExFat(tmp_path / "volume.raw")
    files = {"before.lnk": large_link("b"), f"{'n' * 250}.lnk": large_link("n"), "after.lnk": b"a"}
    for name, data in files.items():
        volume.create(name, data)
    walked = Walked(volume.image)
    assert {path: seen.data for path, seen in walked.live.items()} == files
    assert not walked.warnings


def test_a_zeroed_bitmap_gives_a_deleted_file_no_live_files_data(tmp_path):
    volume = ExFat(tmp_path / "volume.raw")
    volume.create("a.lnk", large_link("a"))
    volume.delete("a.lnk")
    volume.create("b.lnk", large_link("b"), over="a.lnk")
    volume.patch(volume._heap, bytes(512))
    walked = Walked(volume.image)
    assert [*walked.live] == ["b.lnk"] and not walked.deleted


def test_a_guessed_run_ends_where_another_deleted_file_began(tmp_path):
    """The list fills the gap before the shortcut, and goes on behind it."""
    volume = Fat(tmp_path / "volume.raw", 12)
    volume.create("gap", bytes(1024))
    volume.create("Recent/An older shortcut.lnk", large_link())
    volume.delete("gap")
    volume.create(LIST_NAME, LIST, FIRST)
    volume.delete("Recent")
    volume.delete(LIST_NAME)
    deleted = Walked(volume.image).deleted
    assert deleted["Recent/An older shortcut.lnk"].data == large_link()
    assert deleted[LIST_NAME].data == LIST[:1024].ljust(len(LIST), b"\0")
