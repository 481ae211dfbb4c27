"""A file's own times, against plaso's fs:stat events and The Sleuth Kit."""

import pytest

from tests.builder import hive
from tests.builder.fat import ExFat, Fat
from tests.builder.ntfs import Ntfs
from tests.file_systems.support import FIRST, HIVE, LATEST, RECENT, Walked, fls, small_link, time
from tests.support import Timeline, json_lines

PATH = f"{RECENT}/Budget plan.lnk"
USES = {"First Use Time": "Creation Time", "Latest Use Time": "Content Modification Time"}


def uses(rows):
    found = (row for row in rows if row["timestamp_desc"] in USES)
    return {(row["display_name"], USES[row["timestamp_desc"]], row["timestamp"]) for row in found}


def test_the_samples_uses_are_the_times_of_its_fs_stat_events(sample_rows, expected):
    of_files = (row for row in sample_rows if row["data_type"] == "fs:stat")
    stats = {(row["display_name"], row["timestamp_desc"], row["timestamp"]) for row in of_files}
    live = [row for row in expected if "recovered_from" not in row]
    of_plugin = uses(row for row in sample_rows if "recovered_from" not in row)
    assert len(of_plugin) == 12 and of_plugin <= stats
    assert {use[1:] for use in uses(live)} == {use[1:] for use in of_plugin}


@pytest.mark.parametrize(("kind", "back_end"), [("ntfs", "tsk"), ("fat", "auto"), ("fat", "tsk")])
def test_plugin_and_command_give_the_sleuth_kits_times(kind, back_end, tmp_path, linktrail):
    image, zone = tmp_path / "volume.raw", "America/New_York"
    times = "2026-03-02 08:12:04", "2026-07-03 12:31:46"  # in winter and in summer
    if kind == "ntfs":
        with Ntfs(image) as volume:
            volume.create(PATH, small_link(), *times)
    else:
        Fat(image).create(PATH, small_link(), *times)
    listed = fls(image, zone)[PATH]
    plugin = Timeline(tmp_path / "plugin", image, "--timezone", zone, "--vfs_back_end", back_end)
    command = linktrail("timeline", image, "--timezone", zone)
    for rows in plugin.rows(), json_lines(command.stdout):
        assert {use[1:] for use in uses(rows)} == {
            ("Creation Time", listed.created * 10**6),
            ("Content Modification Time", listed.modified * 10**6),
        }


@pytest.mark.parametrize(
    ("given", "in_registry", "created"),
    [
        (None, None, FIRST),
        (None, "Tokyo Standard Time", "2026-03-01 23:12:05.370000"),
        ("Europe/Berlin", "Tokyo Standard Time", "2026-03-02 07:12:05.370000"),
    ],
)
def test_fats_zone_is_the_users_or_else_the_registrys(given, in_registry, created, tmp_path):
    volume = Fat(tmp_path / "volume.raw")
    volume.create(HIVE, hive.system_hive(zone=in_registry))
    volume.create(PATH, small_link(), FIRST, LATEST)
    walked = Walked(volume.image, time_zone=given)
    assert walked.live[PATH].file.times.created == time(created)
    assert any("--timezone" in note for note in walked.notes) == (not in_registry)


@pytest.mark.parametrize(
    ("hours_east", "created"),
    [
        (5.75, "2026-03-02 02:27:05.370000"),
        (-8, "2026-03-02 16:12:05.370000"),
        (None, "2026-03-02 07:12:05.370000"),
    ],
)
def test_exfats_own_zone_outranks_the_users(hours_east, created, tmp_path):
    volume = ExFat(tmp_path / "volume.raw")
    volume.create(PATH, small_link(), FIRST, LATEST, hours_east)
    seen = Walked(volume.image, time_zone="Europe/Berlin").live[PATH]
    assert seen.file.times.created == time(created)


def test_a_time_that_is_not_set_is_left_out(tmp_path):
    volume = Fat(tmp_path / "volume.raw")
    creation_at = 13
    volume.patch(volume.create(PATH, small_link(), FIRST, LATEST) + creation_at, bytes(5))
    assert Walked(volume.image).live[PATH].file.times[1:3] == (None, time(LATEST))
