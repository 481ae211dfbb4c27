"""Which volumes may say what became of a target, through the command and the plugin."""

import pytest

from tests.builder import hive, images, wrapped_volumes
from tests.builder.fat import STICK_SERIAL, Fat
from tests.builder.links import Tracker, Volume, link_to
from tests.builder.ntfs import Ntfs
from tests.file_systems.support import FIRST, HIVE, RECENT
from tests.support import Timeline, base_name, json_lines

DATA = Volume(0x9C44D1E7, "Data")
STICK = Volume(STICK_SERIAL, "KINGSTON", drive_type=2)
LINKS = {
    "own": link_to(r"C:\a.txt", created=FIRST, tracker=Tracker("ws-1")),
    "roamed": link_to(r"C:\a.txt", created=FIRST, tracker=Tracker("ws-2")),
    "data": link_to(r"D:\a.txt", created=FIRST, volume=DATA, tracker=Tracker("ws-1")),
    "stick": link_to(r"E:\a.txt", created=FIRST, volume=STICK, tracker=Tracker("ws-2")),
    "share": link_to(r"\\files\hr\a.txt"),
}


def system(image, computer="WS-1", with_target=True):
    with Ntfs(image) as volume:
        volume.create(HIVE, hive.system_hive(computer=computer))
        for name, link in LINKS.items():
            volume.create(f"{RECENT}/{name}.lnk", bytes(link))
        if with_target:
            volume.create("a.txt", created=FIRST)
    return image


def data_volume(image, with_target=True):
    with Ntfs(image, serial=DATA.serial) as volume:
        volume.create("a.txt" if with_target else "b.txt", created=FIRST)
    return image


def stick(image, with_target=True):
    Fat(image, 12).create("a.txt" if with_target else "b.txt", b"x", FIRST)
    return image


def statuses(rows, **wanted):
    return {
        base_name(row["display_name"]).removesuffix(".lnk"): row["target_status"]
        for row in rows
        if "target_status" in row and wanted.items() <= row.items()
    }


@pytest.fixture
def timeline(linktrail):
    return lambda *arguments: json_lines(linktrail("timeline", *arguments).stdout)


def test_the_command_and_the_plugin_ask_every_volume_of_the_image(tmp_path, timeline):
    volumes = [system(tmp_path / "c.raw"), data_volume(tmp_path / "d.raw")]
    disk = images.partitioned(volumes, tmp_path / "disk.raw")
    assert statuses(timeline(disk)) == {"own": "present", "data": "present"}
    assert statuses(Timeline(tmp_path / "plugin", disk, workers=True).rows()) == statuses(
        timeline(disk)
    )


def test_another_source_speaks_only_if_it_is_removable(tmp_path, timeline):
    others = data_volume(tmp_path / "d.raw"), stick(tmp_path / "stick.raw", with_target=False)
    rows = timeline(system(tmp_path / "c.raw"), *others)
    assert statuses(rows) == {"own": "present", "stick": "missing"}


def test_clones_are_each_checked_by_their_own_disk(tmp_path, timeline):
    clones = system(tmp_path / "1.raw"), system(tmp_path / "2.raw", "WS-2", with_target=False)
    rows = timeline(*clones)
    assert statuses(rows, source_host="WS-1") == {"own": "present"}
    assert statuses(rows, source_host="WS-2") == {"roamed": "missing"}


@pytest.mark.parametrize(("agree", "expected"), [(True, {"data", "stick"}), (False, set())])
def test_two_volumes_of_one_serial_must_agree(agree, expected, tmp_path, timeline):
    twins = data_volume(tmp_path / "d.raw"), data_volume(tmp_path / "e.raw", with_target=agree)
    disk = images.partitioned([system(tmp_path / "c.raw"), *twins], tmp_path / "disk.raw")
    sticks = stick(tmp_path / "1.raw"), stick(tmp_path / "2.raw", with_target=agree)
    assert {*statuses(timeline(disk, *sticks))} == {"own", *expected}


def test_a_link_in_a_shadow_copy_is_checked_by_the_volume_as_it_is(tmp_path, timeline):
    now, then = system(tmp_path / "now.raw", with_target=False), system(tmp_path / "then.raw")
    image = tmp_path / "a.raw"
    image.write_bytes(wrapped_volumes.with_shadow_copy(now.read_bytes(), then.read_bytes()))
    plugin = Timeline(tmp_path / "plugin", image, "--vss_stores", "all").rows("-a")
    for rows in timeline(image, "--shadow-copies"), plugin:
        in_copy = [row for row in rows if row["display_name"].startswith("VSS1")]
        assert statuses(in_copy) == {"own": "missing"}
