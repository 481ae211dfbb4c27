"""The worked example of MS-SHLLINK 3.1, rebuilt from the values that it lists."""

import hashlib

import pytest

import linktrail
from linktrail.formats.link_header import FileAttributes, LinkFlags
from tests.builder import items
from tests.builder.basics import patched, u32
from tests.builder.links import Link, Tracker, Volume
from tests.support import Read

TIME = 0x01C91515F2EEE9D0
DROID = "94c77840-fa47-46c7-b356-5c2dc6b6d115", "7bcd46ec-7f22-11dd-9499-00137216874a"


@pytest.fixture(scope="module")
def example():
    early, late = "2008-09-12 20:27:10", "2008-09-12 20:27:18"
    times = {"modified": late, "version": 7}
    folder = items.file_entry(
        "test", folder=True, created=early, accessed=late, reference=(7683, 7925), **times
    )
    file = items.file_entry("a.txt", created=late, accessed=late, reference=(28205, 406), **times)
    link = Link(
        [items.root(items.MY_COMPUTER), items.volume("C:\\"), folder, file],
        r"C:\test\a.txt",
        Volume(0x307A8A81, ""),
        relative_path=r".\a.txt",
        working_directory=r"C:\test",
        tracker=Tracker("chris-xps", *DROID),
        created=TIME,
        accessed=TIME,
        modified=TIME,
        attributes=0x20,
    )
    return patched(bytes(link), 20, u32(0x0008009B))


def test_the_rebuilt_bytes_are_those_of_the_specification(example):
    assert (
        hashlib.sha256(example).hexdigest()
        == "09ac337f52c4c9dc49772e97060145a316cb4af076cfb122fb4a219ecbfbfdd7"
    )


def test_header(example):
    header = linktrail.read_link(example).header
    assert header.flags == (
        LinkFlags.HAS_LINK_TARGET_ID_LIST
        | LinkFlags.HAS_LINK_INFO
        | LinkFlags.HAS_RELATIVE_PATH
        | LinkFlags.HAS_WORKING_DIR
        | LinkFlags.IS_UNICODE
        | LinkFlags.ENABLE_TARGET_METADATA
    )
    assert header.file_attributes == FileAttributes.ARCHIVE
    for time in (header.creation_time, header.access_time, header.modification_time):
        assert str(time) == "2008-09-12T20:27:17.1010000Z"
    assert (header.file_size, header.icon_index, header.show_command) == (0, 0, 1)
    assert (header.window_state, header.hot_key) == ("normal", None)


def test_structures_with_their_offsets_and_sizes(example):
    link = linktrail.read_link(example)
    assert [(item.offset, item.size, item.name) for item in link.id_list.items] == [
        (0x4E, 0x14, None),
        (0x62, 0x19, "C:\\"),
        (0x7B, 0x46, "test"),
        (0xC1, 0x48, "a.txt"),
    ]
    info = link.link_info
    assert (info.offset, info.size, info.share) == (0x10B, 0x3C, None)
    assert (info.base_path, info.suffix) == (r"C:\test\a.txt", "")
    volume = info.volume
    assert (volume.offset, volume.drive_type, volume.serial_number, volume.label) == (
        0x127,
        3,
        0x307A8A81,
        "",
    )
    assert [(each.offset, each.name, each.count, each.text) for each in link.strings] == [
        (0x147, "relative_path", 7, r".\a.txt"),
        (0x157, "working_directory", 7, r"C:\test"),
    ]
    (tracker,) = link.blocks
    assert (tracker.offset, tracker.size, tracker.signature) == (0x167, 0x60, 0xA0000003)
    assert (tracker.machine, tracker.droid, tracker.birth_droid) == ("chris-xps", DROID, DROID)
    assert (link.size, link.problems) == (0x1C7 + 4, [])


def test_event(example):
    assert (
        Read(example).link.items()
        >= {
            "target_path": r"C:\test\a.txt",
            "target_source": "link_info",
            "target_size": 0,
            "volume_serial": "307A-8A81",
            "file_reference": "28205-406",
            "machine_identifier": "chris-xps",
            "mac_address": "00:13:72:16:87:4a",
            "mac_vendor": "Dell Inc.",
            "link_target": r"<My Computer> C:\\test\\a.txt",
        }.items()
    )
