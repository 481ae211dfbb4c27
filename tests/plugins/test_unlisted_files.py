"""log2timeline gives what the command does of deleted files, a collected table and the journal."""

import pytest

from linktrail import formatters
from tests import journal_rows
from tests.builder import collections, images, journal_story
from tests.builder.fat import Fat
from tests.builder.links import link_to
from tests.builder.lists import automatic, entry_for
from tests.builder.ntfs import Ntfs
from tests.support import AUTOMATIC, OUR_TYPES, Timeline, essence, json_lines, run

FIRST, LATEST = "2026-03-02 08:12:04", "2026-03-03 12:31:46"
FILTER = "--filter_file", formatters.SHIPPED["filter"]


def cited(rows):
    ours = (row for row in rows if row["data_type"] in OUR_TYPES)
    return sorted((row["display_name"], row.get("source_path", "")) for row in ours)


def as_the_command(timeline, source):
    """Return the plugin's rows, with no duplicate dropped."""
    rows = timeline.rows("--include_all")
    expected = json_lines(run("linktrail", "timeline", source, cwd=timeline.folder).stdout)
    assert essence(rows) == essence(expected)
    assert cited(rows) == cited(expected)
    assert timeline.warnings() == {}
    return [row for row in rows if row["data_type"] == "windows:lnk:link"]


@pytest.fixture(scope="module")
def disk(tmp_path_factory, journalled):
    """The volume with the journal, one with a deleted list, and FAT with a deleted shortcut."""
    folder, recent = tmp_path_factory.mktemp("disk"), journal_story.RECENT
    with Ntfs(folder / "d.raw", serial=2) as second:
        path = f"{recent}/AutomaticDestinations/{AUTOMATIC}"
        second.create(path, automatic([entry_for(1, r"D:\listed.txt")]))
        second.delete(path)
    third = Fat(folder / "e.raw", 16)
    third.create(
        f"{recent}/on fat.txt.lnk", bytes(link_to(r"\\files\hr\on fat.txt")), FIRST, LATEST
    )
    third.delete(f"{recent}/on fat.txt.lnk")
    return images.partitioned([journalled.image, second.image, third.image], folder / "disk.raw")


@pytest.mark.parametrize(
    ("options", "workers"), [((), False), (FILTER, True)], ids=["whole", "filtered"]
)
def test_each_volume_is_searched_once(tmp_path, disk, options, workers):
    rows = as_the_command(Timeline(tmp_path, disk, *options, workers=workers), disk)
    assert journal_rows.journal_uses(rows) == journal_story.JOURNAL_USES
    deleted = {
        (row["target_path"], row["user_profile"], row["parser"])
        for row in rows
        if "recovered_from" in row
    }
    assert deleted == {
        (r"C:\Work\old.txt", "kim", "lnk"),
        (r"\\files\hr\on fat.txt", "kim", "lnk"),
        (r"D:\listed.txt", "kim", "olecf/olecf_automatic_destinations/lnk"),
    }


def test_only_the_chosen_parsers_give_deleted_files(tmp_path, disk):
    rows = Timeline(tmp_path, disk, parsers="olecf").rows()
    assert {row["target_path"] for row in rows if "target_path" in row} == {r"D:\listed.txt"}


def test_deleted_files_can_be_left_out(tmp_path, journalled):
    rows = Timeline(tmp_path, journalled.image, env={"LINKTRAIL_NO_DELETED": "1"}).rows()
    assert rows and not any("recovered_from" in row for row in rows)


def test_a_filtered_folder_with_a_table_and_a_journal(tmp_path, journalled):
    folder = images.write_files(tmp_path / "case", journalled.kape())
    journal_rows.check_whole_story(
        as_the_command(Timeline(tmp_path / "run", folder, *FILTER, workers=True), folder)
    )


def test_a_zip_without_entries_for_its_folders(tmp_path, journalled):
    (archive := tmp_path / "case.zip").write_bytes(collections.zipped(journalled.velociraptor()))
    journal_rows.check_whole_story(as_the_command(Timeline(tmp_path / "run", archive), archive))


def test_a_table_alone(tmp_path, journalled):
    (table := tmp_path / "$MFT").write_bytes(journalled.table)
    journal_rows.check_own_times(as_the_command(Timeline(tmp_path / "run", table), table))
