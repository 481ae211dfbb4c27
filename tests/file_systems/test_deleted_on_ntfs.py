import pytest

from linktrail.formats.stream import Extent
from tests.builder.basics import patched
from tests.builder.ntfs import Ntfs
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
from tests.support import json_lines, values

FILES = {
    f"{RECENT}/resident.lnk": small_link(),
    f"{RECENT}/in clusters.lnk": large_link(),
    f"{RECENT}/Отчёт 😀.lnk": small_link("b"),
    f"{RECENT}/without extension": small_link("c"),
    f"{RECENT}/AutomaticDestinations/{LIST_NAME}": LIST,
    "Work/elsewhere.LNK": large_link("d"),
}


@pytest.fixture
def ntfs(tmp_path):
    return Ntfs(tmp_path / "volume.raw")


@pytest.mark.parametrize("cluster", [512, 4096, 65536])
def test_deleted_files_keep_their_paths_times_and_bytes(cluster, tmp_path):
    with Ntfs(tmp_path / "volume.raw", cluster=cluster) as volume:
        for path, data in FILES.items():
            volume.create(path, data, FIRST, LATEST)
        volume.create(f"{RECENT}/live.lnk", small_link())
        for path in FILES:
            volume.delete(path)
    walked = Walked(volume.image)
    assert (walked.deleted_data, [*walked.live]) == (FILES, [f"{RECENT}/live.lnk"])
    assert not walked.warnings
    by_sleuth_kit = {path: each for path, each in fls(volume.image).items() if each.is_deleted}
    assert {path: icat(volume.image, by_sleuth_kit[path]) for path in FILES} == FILES
    for path, seen in walked.deleted.items():
        _, created, modified, _ = seen.file.times
        assert (created, modified) == (time(FIRST), time(LATEST))
        assert created.microseconds // 10**6 == by_sleuth_kit[path].created
        assert modified.microseconds // 10**6 == by_sleuth_kit[path].modified
    assert not Walked(volume.image, deleted=False).deleted


def test_an_unlikely_name_is_read_only_with_all_files(ntfs):
    with ntfs:
        ntfs.create("Work/hidden.bin", small_link())
        ntfs.delete("Work/hidden.bin")
    assert not Walked(ntfs.image).deleted
    assert Walked(ntfs.image, all_files=True).deleted_data == {"Work/hidden.bin": small_link()}


def test_deleted_folders_still_give_the_path(ntfs):
    with ntfs:
        ntfs.create("Old/Recent/below/a.tmp", small_link())
        for path in "Old/Recent/below/a.tmp", "Old/Recent/below", "Old/Recent", "Old":
            ntfs.delete(path)
    assert Walked(ntfs.image).deleted_data == {"Old/Recent/below/a.tmp": small_link()}


def test_a_folder_that_took_over_the_record_is_not_taken_for_the_parent(ntfs):
    with ntfs:
        ntfs.create("Old/a.lnk", small_link())
        entry, _ = ntfs.reference("Old")
        ntfs.delete("Old/a.lnk")
        ntfs.delete("Old")
    with ntfs:
        assert ntfs.create("Recent", None)[0] == entry
    assert [*Walked(ntfs.image).deleted] == ["$Orphan/a.lnk"]


def test_a_compressed_file_is_unpacked(ntfs):
    with ntfs:
        ntfs.compress(RECENT)
        ntfs.create(f"{RECENT}/{LIST_NAME}", LIST)
        ntfs.delete(f"{RECENT}/{LIST_NAME}")
    assert LIST[:4096] not in ntfs.image.read_bytes()
    assert Walked(ntfs.image).deleted_data == {f"{RECENT}/{LIST_NAME}": LIST}


def test_a_file_in_many_pieces_is_put_together(ntfs):
    with ntfs:
        ntfs.create(LIST_NAME)
        ntfs.create("other")
        for at in range(0, len(LIST), 4096):  # two files that grow in turn
            ntfs.write(LIST_NAME, LIST[at : at + 4096], at)
            ntfs.write("other", b"x" * 4096, at)
        ntfs.delete(LIST_NAME)
    assert LIST not in ntfs.image.read_bytes()
    assert Walked(ntfs.image).deleted_data == {LIST_NAME: LIST}


def overwrite(volume, name, data, successor, successors_name="next.lnk"):
    """Delete a file on a full volume, so that the next file must take its clusters."""
    volume.create(name, data, FIRST, LATEST)
    volume.create("next.lnk")
    volume.create("filler")
    volume.fill("filler")
    volume.delete(name)
    volume.write(successors_name, successor)


def test_clusters_of_a_live_shortcut_are_not_decoded_as_the_deleted_ones(ntfs, linktrail):
    with ntfs:
        overwrite(ntfs, "first.lnk", large_link("a"), large_link("b"))
    assert icat(ntfs.image, fls(ntfs.image)["first.lnk"]) == large_link("b")
    result = linktrail("timeline", ntfs.image, status=1)
    assert {*values(json_lines(result.stdout), "display_name")} == {r"NTFS:\next.lnk"}
    assert "first.lnk: not read: the deleted file's space has been reused" in result.stderr
    assert "created 2026-03-02T08:12:05.3700000Z" in result.stderr


def test_free_clusters_belong_to_the_deleted_file_that_had_them_last(ntfs):
    with ntfs:
        overwrite(ntfs, "first.lnk", large_link("a"), large_link("b"))
        ntfs.delete("next.lnk")
    walked = Walked(ntfs.image)
    assert walked.deleted_data == {"next.lnk": large_link("b")}
    assert len(walked.warnings) == 1 and "first.lnk: not read" in walked.warnings[0]


@pytest.mark.parametrize("successor", ["b", "a longer name than the first one"])
def test_a_shortcut_of_another_size_shows_reuse_that_no_record_tells_of(successor, ntfs):
    with ntfs:
        successors_entry, _ = ntfs.create("later.lnk")
        overwrite(ntfs, "first.lnk", large_link("a name"), large_link(successor), "later.lnk")
        ntfs.delete("later.lnk")
    with ntfs:
        assert ntfs.create("newcomer")[0] == successors_entry
    walked = Walked(ntfs.image)
    assert not walked.deleted and "holds a shortcut of another size" in walked.warnings[0]


@pytest.mark.parametrize(
    "data",
    [large_link()[:-200], large_link()[:-4], large_link() + b"text", large_link() + LIST],
    ids=["cut short", "without its end", "with a little appended", "with much appended"],
)
def test_an_odd_shortcut_is_not_taken_for_another(data, ntfs):
    with ntfs:
        ntfs.create("odd.lnk", data)
        ntfs.delete("odd.lnk")
    assert Walked(ntfs.image).deleted_data == {"odd.lnk": data}


def test_a_padded_shortcut_that_bears_its_targets_name_is_its_own(ntfs):
    data = large_link("plan") + bytes(300)
    with ntfs:
        ntfs.create("plan.txt (2).lnk", data)
        ntfs.delete("plan.txt (2).lnk")
    assert Walked(ntfs.image).deleted_data == {"plan.txt (2).lnk": data}


def test_a_partly_overwritten_list_gives_the_rest_without_a_hash(ntfs, linktrail):
    with ntfs:
        overwrite(ntfs, LIST_NAME, LIST, large_link("intruder"))
    seen = Walked(ntfs.image).deleted[LIST_NAME]
    (hole,) = seen.holes
    assert hole == Extent(hole.offset, 4096)
    assert seen.data == patched(LIST, hole.offset, bytes(4096))
    rows = json_lines(linktrail("timeline", ntfs.image, status=1).stdout)
    of_list = [row for row in rows if row["display_name"].endswith(LIST_NAME)]
    assert of_list and not any("intruder" in str(row) or "sha256_hash" in row for row in of_list)


def test_a_torn_record_is_reported_and_costs_only_itself(ntfs):
    with ntfs:
        for name in "torn.lnk", "whole.lnk":
            ntfs.create(name, small_link(name[0] * 3))
        for name in "torn.lnk", "whole.lnk":
            ntfs.delete(name)
    data = ntfs.image.read_bytes()
    record = data.rindex(b"FILE0", 0, data.index(b"C:\\ttt.txt"))
    ntfs.image.write_bytes(patched(data, record + 1022, b"\xff\xff"))
    walked = Walked(ntfs.image)
    assert [*walked.deleted] == ["whole.lnk"]
    assert len(walked.warnings) == 1 and "only partly written" in walked.warnings[0]
