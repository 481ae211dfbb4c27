import pytest

from linktrail.formats.stream import Extent
from tests.builder import images
from tests.builder.fat import ExFat, Fat
from tests.file_systems.support import (
    FIRST,
    LATEST,
    LIST,
    LIST_NAME,
    RECENT,
    Walked,
    fls,
    icat,
    large_link,
    small_link,
    time,
)

KINDS = {
    "fat12": lambda image: Fat(image, 12),
    "fat16": Fat,
    "fat32": lambda image: Fat(image, 32),
    "exfat": ExFat,
}
FILES = {
    f"{RECENT}/Quarterly plan.docx.lnk": large_link(),
    f"{RECENT}/Отчёт за март.lnk": small_link("b"),
    f"{RECENT}/Thirteen!.lnk": small_link("c"),
    f"{RECENT}/AutomaticDestinations/{LIST_NAME}": LIST,
}


@pytest.fixture
def fat(tmp_path):
    return Fat(tmp_path / "volume.raw")


@pytest.mark.parametrize("kind", KINDS)
def test_deleted_files_keep_their_paths_times_and_bytes(kind, tmp_path):
    volume = KINDS[kind](tmp_path / "volume.raw")
    for path, data in FILES.items():
        volume.create(path, data, FIRST, LATEST)
    volume.create(f"{RECENT}/Still here.lnk", small_link())
    for path in FILES:
        volume.delete(path)
    walked = Walked(volume.image)
    assert (walked.deleted_data, [*walked.live]) == (FILES, [f"{RECENT}/Still here.lnk"])
    assert not walked.warnings
    by_sleuth_kit = {path: each for path, each in fls(volume.image).items() if each.is_deleted}
    assert {path: icat(volume.image, by_sleuth_kit[path]) for path in FILES} == FILES
    for path, seen in walked.deleted.items():
        assert seen.file.times[1:3] == (time(FIRST), time(LATEST))
        assert seen.file.times.modified.microseconds // 10**6 == by_sleuth_kit[path].modified
    assert not Walked(volume.image, deleted=False).deleted


def test_the_built_exfat_volume_is_sound(tmp_path):
    volume = ExFat(tmp_path / "volume.raw")
    for path, data in FILES.items():
        volume.create(path, data)
    volume.delete(f"{RECENT}/AutomaticDestinations")
    images.run_tool("fsck.exfat", "-n", volume.image)
    assert len(Walked(volume.image).live) == 3


@pytest.mark.parametrize("kind", KINDS)
def test_a_deleted_folder_is_entered(kind, tmp_path):
    volume = KINDS[kind](tmp_path / "volume.raw")
    volume.create("Old profile/Recent/A file.tmp", small_link())
    volume.delete("Old profile")
    assert Walked(volume.image).deleted_data == {"Old profile/Recent/A file.tmp": small_link()}


def test_the_lost_first_letter_of_a_short_name_is_marked(fat):
    fat.create("PLAN.LNK", small_link())
    fat.delete("PLAN.LNK")
    assert [*Walked(fat.image).deleted] == ["_LAN.LNK"] and "_LAN.LNK" in fls(fat.image)


def test_the_lost_end_of_a_long_name_is_marked(fat):
    fat.create("Minutes of the board.lnk", small_link())
    fat.delete("Minutes of the board.lnk")
    fat.create("EMPTY")  # takes the first of its entries, and no cluster
    assert Walked(fat.image).deleted_data == {"Minutes of th_.LNK": small_link()}


def test_the_old_name_of_a_moved_file_is_no_deleted_file(fat):
    fat.create("Recent/Old name.lnk", large_link())
    fat.rename("Recent/Old name.lnk", "Desktop/New name.lnk")
    assert fls(fat.image)["Recent/Old name.lnk"].is_deleted
    walked = Walked(fat.image)
    assert (walked.deleted, walked.warnings) == ({}, [])


def overwritten(volume, successor):
    volume.create("Desktop/A placeholder", b"x")
    volume.create("Recent/First one.lnk", large_link("a"), FIRST)
    volume.delete("Recent/First one.lnk")
    place = {"over": "Recent/First one.lnk"} if isinstance(volume, ExFat) else {}
    volume.create("Desktop/Next one.lnk", successor, LATEST, **place)
    return volume


@pytest.mark.parametrize("kind", ["fat16", "exfat"])
def test_clusters_of_a_later_shortcut_are_never_the_deleted_ones(kind, tmp_path):
    volume = overwritten(KINDS[kind](tmp_path / "volume.raw"), large_link("b"))
    assert large_link("a") not in volume.image.read_bytes()
    walked = Walked(volume.image)
    assert not walked.deleted and "First one.lnk: not read" in walked.warnings[0]
    volume.delete("Desktop/Next one.lnk")
    walked = Walked(volume.image)
    assert walked.deleted_data == {"Desktop/Next one.lnk": large_link("b")}
    assert "First one.lnk: not read" in walked.warnings[0]


def test_a_file_that_went_round_another_is_read_only_up_to_it(fat):
    fat.create("gap", bytes(1024))
    fat.create("island", large_link("island"))
    fat.delete("gap")
    fat.create(LIST_NAME, LIST, FIRST)
    fat.delete(LIST_NAME)
    seen = Walked(fat.image).deleted[LIST_NAME]
    assert seen.data == LIST[:1024].ljust(len(LIST), b"\0")
    assert seen.holes == [Extent(1024, len(LIST) - 1024)]


def far_out_on_fat32(image, near):
    """Delete a shortcut that begins 65,536 clusters after a deleted file with this content."""
    volume = Fat(image, 32)
    volume.create("Near one", near.ljust(65536 * 512, b"\0"))
    entry = volume.create("Far out.lnk", large_link("far"), FIRST)
    volume.delete("Far out.lnk")
    volume.delete("Near one")
    volume.clear_upper_half(entry)
    return Walked(volume.image)


def test_the_half_of_the_first_cluster_that_windows_clears_is_found_again(tmp_path):
    walked = far_out_on_fat32(tmp_path / "volume.raw", near=b"some text")
    assert walked.deleted_data == {"Far out.lnk": large_link("far")}


def test_nothing_is_read_if_two_clusters_could_be_the_first(tmp_path):
    walked = far_out_on_fat32(tmp_path / "volume.raw", near=large_link("near"))
    assert not walked.deleted and "no longer says where it lay" in walked.warnings[0]
