"""Entries whose link is later than their use, and recovered copies that are earlier."""

from dataclasses import replace

import pytest

from linktrail.files.provenance import TargetStatus
from tests.builder import items
from tests.builder.basics import app_id, object_id
from tests.builder.links import Link, Tracker, link_to
from tests.builder.lists import Entry, automatic, entry_for
from tests.support import AUTOMATIC, Read
from tests.timeline.support import RECENT, entry_rows

USED = "2026-03-02 09:15:00"
EARLIER = "2026-03-01 09:15:00"
DISK, STICK = "11111110-1111-4111-8111-111111111111", "22222220-2222-4222-8222-222222222222"
FILE = object_id("2026-01-05 07:00:00")
ON_DISK, ON_STICK = Tracker("pc", DISK, FILE), Tracker("pc", STICK, FILE, DISK)


def below(folder):
    start = items.path_items("E:\\")
    return link_to(r"E:\x\a.txt", items=[*start, folder, items.file_entry("a.txt")])


@pytest.mark.parametrize(
    ("link", "refreshed"),
    [
        (link_to(r"E:\a.txt", accessed="2026-03-02 09:16:04", items=None), True),
        (link_to(r"E:\a.txt", accessed="2026-03-02 09:15:58"), None),
        (below(items.file_entry("x", folder=True, created="2026-04-01 00:00:00")), True),
        (below(items.file_entry("x", folder=True, created=EARLIER)), None),
        (link_to(r"E:\a.txt", tracker=ON_STICK), True),
        (link_to(r"C:\a.txt", tracker=ON_DISK._replace(volume="11111111" + DISK[8:])), None),
        (link_to(r"C:\a.txt", tracker=Tracker("pc")), None),
        (link_to(r"\\s\x\a.txt", modified="2026-03-02 09:18:00"), None),
        (link_to(r"\\s\x\a.txt", modified="2026-03-02 09:21:00"), True),
        (
            Link([items.ftp_server("h", "u", 0), items.ftp_entry("a", 1, "2026-03-02 12:00:00")]),
            None,
        ),
    ],
)
def test_a_later_time_or_another_volume_shows_a_refreshed_link(link, refreshed):
    read = Read(automatic([Entry(1, r"E:\a.txt", link, USED, tracker=ON_DISK)]), AUTOMATIC)
    assert [each.get("link_refreshed") for each in (read.link, *read.entries)] == [refreshed] * 2


def test_a_programs_link_and_an_entry_that_is_no_use_are_not_refreshed():
    late = link_to(r"C:\v.exe", arguments=r"C:\a.pdf", modified="2026-05-01 00:00:00")
    entries = [Entry(1, "0123456789abcdef", late), Entry(2, r"C:\v.exe", late, count=0, pin=0)]
    read = Read(automatic(entries), AUTOMATIC)
    assert [each.get("link_refreshed") for each in read.entries] == [None, None]


LIVE = entry_for(5, r"C:\Work\a.txt", used=USED, tracker=ON_DISK)


def recovered(*stale, live=LIVE):
    free = b"".join(each.packed() for each in stale)
    return Read(automatic([live], free=free), AUTOMATIC).entries[-len(stale) :]


@pytest.mark.parametrize(
    ("stale", "is_earlier"),
    [
        (replace(LIVE, used=EARLIER), True),
        (Entry(2, r"c:\work\A.txt", used=EARLIER), True),
        (replace(LIVE, path=r"C:\Work\draft.txt", used=EARLIER), True),
        (Entry(2, r"C:\Work\b.txt", used=EARLIER), None),
        (Entry(5, r"C:\Work\b.txt", used=EARLIER), None),
        (replace(LIVE, used="2026-03-03 09:15:00"), None),
    ],
)
def test_an_older_copy_of_an_entry_is_an_earlier_use(stale, is_earlier):
    (entry,) = recovered(stale)
    assert entry["recovered_from"]
    assert (entry["use_evidence"], entry.get("earlier_use")) == ("used", is_earlier)


def test_of_two_copies_of_a_removed_entry_only_the_older_is_earlier():
    removed = Entry(2, r"C:\Work\b.txt", used=USED)
    found = recovered(replace(removed, used=EARLIER), removed)
    assert [each.get("earlier_use") for each in found] == [True, None]


def test_nothing_of_a_later_path_is_said_of_the_earlier_one():
    late = link_to(r"E:\new.txt", tracker=ON_STICK, accessed="2026-04-01 00:00:00")
    old = Entry(2, r"E:\old.txt", used=EARLIER, tracker=Tracker("pc", STICK, FILE))
    free = old.packed() + bytes(late)
    data = automatic([Entry(5, r"C:\b.txt", link_to(r"C:\b.txt"))], free=free)
    moved = TargetStatus("moved", r"E:\newer.txt")
    rows = entry_rows(data, f"{RECENT}/{AUTOMATIC}", check_target=lambda query: moved)
    (row,) = (row for row in rows if row["path"] == old.path)
    assert (row["target_path"], row["volume_serial"]) == (old.path, "5E1F-0C42")
    assert not {"target_status", "current_path", "left_birth_volume", "link_refreshed"} & {*row}


@pytest.mark.parametrize(
    ("program", "path", "evidence"),
    [
        ("Microsoft.XboxGamingOverlay_8wekyb3d8bbwe!App", "ms-gamingoverlay:///", "automatic"),
        ("Microsoft.XboxGamingOverlay_8wekyb3d8bbwe!App", r"C:\Clips\a.mp4", "used"),
        ("Microsoft.Windows.Explorer_RecentFiles", "ms-gamingoverlay://kglcheck/", "automatic"),
        ("Microsoft.Windows.Explorer_RecentFiles", "ms-settings:display", "used"),
    ],
)
def test_game_bars_addresses_are_no_use(program, path, evidence):
    data = automatic([Entry(1, path, Link([items.uri(path)]), count=7)])
    (entry,) = Read(data, f"{app_id(program)}.automaticDestinations-ms").entries
    assert entry["use_evidence"] == evidence
    assert ("usage_summary" in entry) == (evidence == "used")
