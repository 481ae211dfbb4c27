import random
from dataclasses import replace

import pytest

from tests.builder import properties
from tests.builder.basics import object_id, padded
from tests.builder.links import CLASS, Tracker, Volume, link_to
from tests.builder.lists import Entry, automatic, category, custom, entry_for
from tests.support import AUTOMATIC, CUSTOM, Read, live, recovered, values


def tracker(number):
    return Tracker("ws", file=object_id("2026-01-01 00:00:00", counter=number))


def old(number, path=r"E:\plans\old.txt"):
    link = link_to(path, volume=Volume(1, "STICK", 2), tracker=tracker(number))
    return Entry(number, path, link, "2026-01-05 10:00:00")


LIVE = [entry_for(100, r"C:\now.txt", tracker=tracker(100))]


def read_list(version=4, **options):
    data = automatic(LIVE, version, **options)
    read = Read(data, AUTOMATIC)
    assert (read.problems, values(live(read.entries), "path")) == ([], [r"C:\now.txt"])
    return data, read


@pytest.mark.parametrize("version", [1, 4])
@pytest.mark.parametrize("place", ["free", "free_mini"])
def test_entries_in_free_space(place, version):
    data, read = read_list(version, **{place: bytes(6) + old(7).packed(version) + bytes(8)})
    (entry,) = recovered(read.entries)
    assert (entry["path"], entry["entry_number"], entry["recovered_from"]) == (
        r"E:\plans\old.txt",
        7,
        "free_space",
    )
    assert entry["source_offset"] == data.index(old(7).packed(version))
    assert not {"partial_path", "mru_position", "damage", "volume_serial"} & {*entry}


def test_an_entry_and_a_link_in_slack():
    stale = old(7).packed() + bytes(old(8).link)
    data, read = read_list(streams={"64": bytes(LIVE[0].link) + stale})
    assert values(recovered(read.entries + read.links), "recovered_from") == ["slack", "slack"]
    assert recovered(read.links)[0]["source_offset"] == data.index(bytes(old(8).link))


def test_an_old_chain_is_followed_across_sector_edges():
    entries = [old(number, rf"E:\{'long ' * 20}{number}.txt") for number in range(1, 13)]
    _, read = read_list(old_chain=b"".join(each.packed() for each in entries))
    assert values(recovered(read.entries), "path") == [each.path for each in entries]


@pytest.mark.parametrize("split", range(8, 112, 2))
def test_the_checksum_joins_an_entry_across_sectors_whose_chain_is_lost(split):
    packed = old(7).packed()
    free = bytes(512 - split) + packed[:split] + b"\xaa" * 512 + packed[split:]
    (entry,) = recovered(read_list(free=free)[1].entries)
    assert entry["entry_number"] == 7
    assert entry.get("path") == old(7).path or (entry["partial_path"] and "path" not in entry)


@pytest.mark.parametrize(
    "other",
    [
        bytes(512),
        random.Random(1).randbytes(512),
        b"\xff" * 512,
        bytes(LIVE[0].link)[64:],
        old(9).packed(),
    ],
    ids=range(5),
)
def test_a_path_is_cut_where_it_runs_into_other_data(other):
    free = bytes(512 - 150) + old(7, "E:\\" + "folder\\" * 20).packed()[:150] + other
    entry = recovered(read_list(free=free)[1].entries)[0]
    assert (entry["path"], entry["partial_path"]) == ("E:\\folder\\", True)


def test_stale_copies_are_dropped_and_an_earlier_use_is_kept():
    earlier = replace(LIVE[0], used="2026-01-01 00:00:00")
    stale = replace(LIVE[0], count=9).packed() + earlier.packed() * 2 + bytes(LIVE[0].link)
    _, read = read_list(free=stale)
    assert values(recovered(read.entries), "entry_number") == [100]
    assert recovered(read.links) == []


def test_a_recovered_entry_takes_a_link_only_when_their_droids_agree():
    unproven = replace(old(3), link=link_to(old(3).path, size=3))
    free = (
        old(1).packed()
        + old(2).packed()
        + unproven.packed()
        + bytes(old(1).link)
        + bytes(unproven.link)
    )
    _, read = read_list(free=free)
    assert [
        (each["entry_number"], each.get("volume_label")) for each in recovered(read.entries)
    ] == [(1, "STICK"), (2, None), (3, None)]


def test_an_entry_of_a_moved_file_takes_the_link_of_its_current_droid():
    first, second = (f"{digit * 7}0-0000-4000-8000-000000000000" for digit in "12")
    born = tracker(1)._replace(volume=first)
    moved = tracker(2)._replace(volume=second, birth_volume=first, birth_file=born.file)
    before = link_to(r"C:\a.txt", volume=Volume(1, "BEFORE"), tracker=born)
    after = link_to(r"E:\a.txt", volume=Volume(2, "AFTER"), tracker=moved)
    _, read = read_list(free=Entry(7, r"E:\a.txt", after).packed() + bytes(before) + bytes(after))
    assert values(recovered(read.entries), "volume_label") == ["AFTER"]


def test_a_recovered_entry_keeps_its_own_path_from_before_a_rename():
    _, read = read_list(free=old(1, r"E:\draft.txt").packed() + bytes(old(1, r"E:\final.txt").link))
    assert [(e["target_path"], e["volume_label"]) for e in recovered(read.entries)] == [
        (r"E:\draft.txt", "STICK")
    ]


def test_a_stream_that_no_entry_names():
    _, read = read_list(streams={"7": bytes(old(7).link)})
    assert [(each["recovered_from"], each["entry_number"]) for each in recovered(read.links)] == [
        ("orphan_stream", 7)
    ]


@pytest.mark.parametrize("split", range(128, 448, 64))
def test_a_link_that_goes_on_after_a_foreign_sector_is_made_whole_and_marked(split):
    link = bytes(old(7).link)
    free = (
        bytes(512 - split)
        + link[:split]
        + padded(old(7).packed()[112:] * 9, 512)[:512]
        + link[split:]
    )
    (event,) = recovered(read_list(free=free)[1].links)
    assert (event["target_path"], event["machine_identifier"]) == (old(7).path, "ws")
    assert "matched to it by content" in event["damage"]


@pytest.mark.parametrize("own_size", [0, 1])
def test_the_end_of_another_link_is_not_taken(own_size):
    one, other = (
        bytes(link_to(rf"E:\plans\{name}.txt", size=size))
        for name, size in (("one", own_size), ("two", 2))
    )
    (event,) = recovered(
        read_list(free=bytes(384) + one[:128] + b"\xaa" * 512 + other[128:])[1].links
    )
    assert (event["target_path"], event["partial_path"]) == ("E:\\", True)


def test_links_after_a_custom_lists_last_category():
    links = [
        link_to(r"C:\a.exe", properties={properties.TITLE: title}) for title in ("now", "before")
    ]
    data = custom(category("Tasks", links[:1])) + b"content" + CLASS + bytes(links[1]) + bytes(50)
    read = Read(data, CUSTOM)
    assert [
        (each["title"], each.get("category"), each.get("recovered_from")) for each in read.links
    ] == [
        ("now", "Tasks", None),
        ("before", None, "trailing_data"),
    ]
    assert (read.links[1]["source_offset"], read.problems) == (data.index(bytes(links[1])), [])


def test_random_bytes_give_nothing():
    noise = random.Random(2).randbytes(2 << 20)
    _, read = read_list(free=noise, free_mini=noise[:9000], old_chain=noise[:9000])
    assert recovered(read.entries + read.links) == []
    assert Read(custom() + noise, CUSTOM).events == []
