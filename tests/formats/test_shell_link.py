import struct
import subprocess
import sys

import LnkParse3
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import linktrail
from linktrail.formats import extra_blocks
from tests import oracles
from tests.builder import items, links
from tests.builder.basics import guid, object_id, u16, u32, wide
from tests.builder.links import Link, Tracker, Volume, block, link_to, string_block

NAMES = st.text(
    st.characters(min_codepoint=0x30, exclude_categories=["C"], exclude_characters="\\"),
    min_size=1,
    max_size=20,
)
FILETIMES = st.integers(0, 2650467743000000000)
DWORDS = st.integers(0, 2**32 - 1)


@settings(max_examples=150)
@given(
    st.builds(
        Link,
        volume=st.builds(Volume, DWORDS, NAMES, st.integers(0, 6)),
        local_path=NAMES.map("C:\\{}".format),
        unicode_info=st.just(True),
        description=st.none() | NAMES,
        relative_path=st.none() | NAMES,
        working_directory=st.none() | NAMES,
        arguments=st.none() | NAMES,
        icon_location=st.none() | NAMES,
        environment=st.none() | NAMES,
        tracker=st.none() | st.builds(Tracker, st.just("ws-1"), *[st.uuids().map(str)] * 4),
        created=FILETIMES,
        accessed=FILETIMES,
        modified=FILETIMES,
        size=DWORDS,
        attributes=DWORDS,
    )
)
def test_what_the_builder_writes_is_read_back(built):
    data = bytes(built)
    link = linktrail.read_link(data + b"more")
    assert (link.problems, link.size) == ([], len(data))
    for name in ("description", "relative_path", "working_directory", "arguments", "icon_location"):
        assert getattr(link, name) == getattr(built, name)
    volume, header = link.link_info.volume, link.header
    assert (volume.serial_number, volume.label, volume.drive_type) == built.volume
    assert link.link_info.local_path == built.local_path
    times = header.creation_time, header.access_time, header.modification_time
    assert [time or 0 for time in times] == [built.created, built.accessed, built.modified]
    assert (header.file_size, header.file_attributes) == (built.size, built.attributes)
    tracker = link.tracker
    assert (tracker and (tracker.machine, *tracker.droid, *tracker.birth_droid)) == built.tracker


@pytest.mark.parametrize("unicode", [True, False])
@pytest.mark.parametrize("path", [r"C:\Users\zoë\café.txt", r"\\files\hr\a\reviews.xlsx"])
def test_liblnk_reads_built_links_as_we_do(path, unicode):
    tracker = Tracker("ws-014", file=object_id("2026-01-01 00:00:00"))
    strings = {
        "description": "é",
        "arguments": "/a b",
        "working_directory": "C:\\",
        "icon_location": "i",
    }
    built = link_to(
        path,
        (5, 6),
        unicode=unicode,
        unicode_info=unicode,
        tracker=tracker,
        environment="%a%",
        **strings,
    )
    link = linktrail.read_link(bytes(built))
    oracles.check_link(link, bytes(built))
    assert (link.link_info.local_path or link.link_info.network_path, link.description) == (
        path,
        "é",
    )


def test_share_with_unicode_names_device_and_provider():
    data = bytes(
        link_to(r"\\サーバ\共有\表.xlsx", items=None, mapped_drive="H:", unicode_info=True)
    )
    info = linktrail.read_link(data).link_info
    assert (info.share.name, info.share.device, info.share.provider_type) == (
        r"\\サーバ\共有",
        "H:",
        0x20000,
    )
    assert info.network_path == r"\\サーバ\共有\表.xlsx"


@pytest.mark.parametrize(
    ("show", "key", "expected"),
    [
        (3, 0x0674, ("maximized", "Ctrl+Alt+F5")),
        (7, 0x0141, ("minimized", "Shift+A")),
        (9, 0, ("normal", None)),
    ],
)
def test_window_state_and_hot_key(show, key, expected):
    header = linktrail.read_link(bytes(Link(show_command=show, hot_key=key))).header
    assert (header.window_state, header.hot_key) == expected


CONSOLE = u16(7, 0xF5, 120, 3000, 100, 50, 1, 2) + bytes(8) + u16(0, 16) + u32(54, 400)
CONSOLE += wide("Consolas").ljust(64, b"\0") + u32(25, 0, 1, 1, 0, 50, 4, 1, *range(16))
ALL_BLOCKS = [
    block(0xA0000002, CONSOLE),
    block(0xA2000001, b"anything"),
    block(0xA0000004, u32(65001)),
    block(0xA0000005, u32(0x25, 20)),
    string_block(links.DARWIN, "w_1^VX!!!!!!!!!MKKSkEXCELFiles>tW{~$4Q]c@II=l2xaTO5"),
    string_block(links.ICON_ENVIRONMENT, r"%SystemRoot%\a.ico"),
    block(0xA0000008, wide("WinXPSp3").ljust(128, b"\0")),
    block(0xA000000B, guid(items.DOCUMENTS) + u32(45)),
    block(0xA000000C, items.id_list(items.path_items(r"D:\b.txt"))),
]


def test_all_eleven_blocks_and_an_unknown_one():
    data = bytes(
        Link(
            environment=r"%windir%\a.exe",
            tracker=Tracker("pc"),
            properties={("0" * 32, 2): 1},
            blocks=ALL_BLOCKS,
        )
    )
    link = linktrail.read_link(data)
    assert (link.problems, link.size) == ([], len(data))
    oracles.check_link(link, data)
    assert len({type(each) for each in link.blocks}) == 12
    assert link.block(extra_blocks.Block).signature == 0xA2000001
    ours = link.block(extra_blocks.Console)
    assert (ours.screen_buffer_size, ours.window_size, ours.window_origin) == (
        (120, 3000),
        (100, 50),
        (1, 2),
    )
    assert (ours.face_name, ours.font_size, ours.font_weight) == ("Consolas", (0, 16), 400)
    assert (ours.full_screen, ours.quick_edit, ours.insert_mode, ours.auto_position) == (
        False,
        True,
        True,
        False,
    )
    assert (ours.history_buffer_size, ours.history_buffers, ours.color_table) == (
        50,
        4,
        (*range(16),),
    )
    assert link.block(extra_blocks.ConsoleCodePage).code_page == 65001
    assert link.block(extra_blocks.SpecialFolder).identifier == 0x25
    assert link.block(extra_blocks.KnownFolder).identifier == items.DOCUMENTS
    assert link.block(extra_blocks.Shim).layer == "WinXPSp3"
    assert link.block(extra_blocks.IconEnvironment).text == r"%SystemRoot%\a.ico"
    assert link.block(extra_blocks.VistaIdList).id_list.items[-1].long_name == "b.txt"
    assert link.block(extra_blocks.Darwin).installer == (
        "91120000-0030-0000-0000-0000000ff1ce",
        "EXCELFiles",
        "0638c49d-bb8b-4cd1-b191-052e8f325736",
    )


def test_junk_after_a_fixed_string_is_left_out():
    data = bytes(Link(blocks=[string_block(links.ENVIRONMENT, "%a%\0junk", "%a%\0\ud800")]))
    environment = linktrail.read_link(data).block(extra_blocks.Environment)
    assert (environment.ansi, environment.unicode) == ("%a%", "%a%")


def test_strings_stop_at_260_characters_but_arguments_do_not():
    name, arguments = "n" * 259 + "\0", "a" * 1000
    data = bytes(Link(description=name, arguments=arguments))
    data = data[:76] + struct.pack("<H", 600) + data[78:]
    link = linktrail.read_link(data)
    assert (link.description, link.arguments, link.problems) == (name[:-1], arguments, [])
    assert LnkParse3.lnk_file(indata=data).string_data.command_line_arguments() == arguments


@pytest.mark.parametrize("read", [linktrail.read_link, linktrail.read_jump_list])
@pytest.mark.parametrize("data", [b"", b"plain text" * 100])
def test_other_bytes_are_refused_with_the_cause(read, data):
    with pytest.raises(linktrail.FormatError, match=r"not a (shell link|jump list): "):
        read(data)


def test_the_library_imports_neither_plaso_nor_dfvfs(tmp_path):
    code = f"import sys, linktrail; linktrail.read_link({bytes(Link())!r}); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True).split()
    assert "linktrail" in loaded
    assert not {"plaso", "dfvfs", "netaddr", "numpy"} & {*loaded}
