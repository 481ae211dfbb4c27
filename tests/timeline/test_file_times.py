"""A file's own times make rows, and stand for a use only where they can."""

import pytest

from linktrail.files.provenance import COLLECTOR, COPY, FILE_SYSTEM, FileTimes
from tests.builder import items
from tests.builder.links import Link, Volume, link_to
from tests.builder.lists import automatic, category, custom, entry_for
from tests.support import AUTOMATIC, CUSTOM
from tests.timeline.support import RECENT, link_rows, rows, time, times

EARLY, LATE = "2026-03-02 09:00:00", "2026-03-05 17:30:00"
USES = {"First Use Time": EARLY, "Latest Use Time": LATE}
NEUTRAL = {"Shortcut Creation Time": EARLY, "Shortcut Modification Time": LATE}
OF_TARGET = {"Creation Time", "Content Modification Time", "Last Access Time"}
PLAN = link_to(r"C:\Work\plan.docx")
PROGRAMS = "NTFS:/Users/ann/AppData/Roaming/Microsoft/Windows/Start Menu/Programs"
LAUNCH = "NTFS:/Users/ann/AppData/Roaming/Microsoft/Internet Explorer/Quick Launch"


def own_times(link=PLAN, folder=RECENT, source=FILE_SYSTEM, created=EARLY, modified=LATE, **more):
    own = FileTimes(source, time(created), time(modified), **more)
    found = times(link_rows(link, f"{folder}/a.lnk", times=own))
    return {name: when for name, when in found.items() if name not in OF_TARGET}


@pytest.mark.parametrize(
    "folder",
    [
        RECENT,
        "NTFS:/Users/ann/AppData/Roaming/Microsoft/Office/Recent",
        "NTFS:/Windows.old/Users/ann/AppData/Roaming/Microsoft/Windows/Recent",
        "TSK:/Documents and Settings/ann/Recent",
        "TSK:/Documents and Settings/ann/Application Data/Microsoft/Office/Recent",
        "TSK:/Dokumente und Einstellungen/ann/Recent",
        "ZIP:/uploads/auto/C%3A/Documents%20and%20Settings/ann/Recent",
    ],
)
def test_a_recent_shortcut_dates_its_first_and_latest_use(folder):
    assert own_times(folder=folder) == USES
    for row in link_rows(PLAN, f"{folder}/a.lnk", times=FileTimes(COLLECTOR)):
        assert "a Recent shortcut) User: ann" in row["message"]
        assert (row["time_source"], row["use_evidence"]) == ("collector", "used")


def test_a_recent_shortcut_that_windows_wrote_for_game_bar_dates_no_use():
    link = Link([items.uri("ms-gamingoverlay://kglcheck/")])
    found = own_times(link)
    del found["Not a time"]
    assert found == NEUTRAL
    assert {row["use_evidence"] for row in link_rows(link, f"{RECENT}/a.lnk")} == {"automatic"}


def test_a_copy_dates_no_use_unless_the_user_trusts_it():
    assert own_times(source=COLLECTOR) == own_times(source=COPY, trusted=True) == USES
    assert own_times(source=COPY) == {"Shortcut Modification Time": LATE}
    assert own_times(source=COPY, modified=None) == {}


def test_a_time_that_is_not_known_costs_only_its_own_row():
    assert own_times(created=None) == {"Latest Use Time": LATE}
    assert own_times(modified=None) == {"First Use Time": EARLY}


@pytest.mark.parametrize(
    ("modified", "descriptions"),
    [(EARLY, USES), ("2026-03-02 08:59:58", USES), ("2026-03-02 08:59:57", NEUTRAL)],
)
def test_a_shortcut_modified_before_its_creation_dates_no_use(modified, descriptions):
    assert own_times(modified=modified).keys() == descriptions.keys()


@pytest.mark.parametrize(
    ("path", "volume", "target_created", "first"),
    [
        (r"C:\a.txt", Volume(), "2026-03-02 09:00:02", "First Use Time"),
        (r"C:\a.txt", Volume(), "2026-03-02 09:00:03", "Shortcut Creation Time"),
        (r"\\files\hr\a.txt", Volume(), "2026-03-02 09:05:00", "First Use Time"),
        (r"Z:\a.txt", Volume(drive_type=4), "2026-03-02 09:05:00", "First Use Time"),
        (r"\\files\hr\a.txt", Volume(), "2026-03-02 09:05:01", "Shortcut Creation Time"),
    ],
)
def test_a_shortcut_older_than_its_target_dates_no_first_use(path, volume, target_created, first):
    link = link_to(path, volume=volume, created=target_created)
    assert own_times(link) == {first: EARLY, "Latest Use Time": LATE}


def test_a_link_without_times_keeps_its_not_a_time_row():
    assert own_times(Link(local_path=r"C:\a.txt")).keys() == {"Not a time", *USES}


@pytest.mark.parametrize(
    ("link", "folder", "expected"),
    [
        (PLAN, f"{PROGRAMS}/Startup", NEUTRAL),
        (PLAN, f"{LAUNCH}/User Pinned/TaskBar", NEUTRAL),
        (link_to(r"C:\cmd.exe", arguments=" " * 400 + "/c x"), "NTFS:/Users/ann/Desktop", NEUTRAL),
        (PLAN, PROGRAMS, {}),
        (PLAN, f"{RECENT}/folder", {}),
        (PLAN, "NTFS:/Users/ann/Documents/Recent", {}),
    ],
)
def test_other_shortcuts_date_no_use(link, folder, expected):
    assert own_times(link, folder) == expected
    assert own_times(link, folder, source=COPY) == {}
    assert not any("use_evidence" in row for row in rows(link, f"{folder}/a.lnk"))


def dated_by_list(data, name, source):
    found = rows(data, f"{RECENT}/x/{name}", times=FileTimes(source, time(EARLY), time(LATE)))
    return [
        (row["target_path"], row["timestamp_desc"]) for row in found if row["time"] in (EARLY, LATE)
    ]


def test_a_custom_lists_time_dates_its_live_links_alone():
    leftover = category("Old", [link_to(r"C:\old.txt")])
    data = custom(category("Recent", [PLAN])) + leftover
    assert r"C:\old.txt" in {row["target_path"] for row in link_rows(data, f"OS:/{CUSTOM}")}
    assert dated_by_list(data, CUSTOM, FILE_SYSTEM) == [
        (r"C:\Work\plan.docx", "Jump List Modification Time")
    ]
    assert dated_by_list(data, CUSTOM, COPY) == []
    assert dated_by_list(automatic([entry_for(1, r"C:\a.txt")]), AUTOMATIC, FILE_SYSTEM) == []
