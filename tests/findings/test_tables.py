import pytest

from linktrail.findings.case import Case
from linktrail.findings.origins import Origin
from tests.builder.basics import microseconds
from tests.builder.links import link_to
from tests.builder.lists import Entry, automatic, entry_for
from tests.findings.cases import RECENT, STICK, add_file, cells, rows
from tests.support import AUTOMATIC

ON_STICK = link_to(r"E:\plan.txt", volume=STICK)
MARCH, APRIL = "2026-03-02 09:00:00", "2026-04-05 17:30:00"
SEEN = "First use", "Latest use"


def test_gaps_in_the_numbering_are_given_as_ranges():
    entries = [entry_for(number, r"C:\a") for number in (2, 3, 7)]
    case = add_file(Case(), AUTOMATIC, automatic(entries, highest=2**32 - 1))
    assert cells(case, "Entries missing", "Missing", "Numbers") == [
        (2**32 - 4, f"1, 4-6, 8-{2**32 - 1}")
    ]


def test_first_and_last_seen_are_the_uses_of_recent_shortcuts():
    uses = {"First Use Time": MARCH, "Latest Use Time": APRIL}
    case = add_file(Case(), "plan.lnk", ON_STICK, times=uses, time_source="collector")
    assert cells(case, "Volumes", *SEEN) == [(microseconds(MARCH), microseconds(APRIL))]


def test_a_shortcuts_neutral_time_is_no_sighting():
    neutral = {"Shortcut Modification Time": APRIL}
    case = add_file(Case(), "plan.lnk", ON_STICK, times=neutral, time_source="copy")
    assert cells(case, "Volumes", *SEEN) == [(None, None)]


@pytest.mark.parametrize("evidence", ["default", "pinned_only", "synced", "suggested"])
def test_an_entry_that_shows_no_use_is_no_sighting(evidence):
    data = automatic([Entry(1, r"E:\plan.txt", ON_STICK)])
    case = add_file(Case(), AUTOMATIC, data, use_evidence=evidence)
    assert cells(case, "Volumes", *SEEN) == [(None, None)]


@pytest.mark.parametrize(
    ("kind", "created", "modified", "seen"),
    [
        ("NTFS", MARCH, APRIL, (microseconds(MARCH), microseconds(APRIL))),
        ("NTFS", APRIL, MARCH, (None, None)),
        ("OS", MARCH, APRIL, (None, None)),
    ],
    ids=["in an image", "modified before it was created", "a copy"],
)
def test_rows_without_use_times_fall_back_on_filestat(kind, created, modified, seen):
    folder = RECENT.replace("NTFS", kind)
    case = add_file(Case(), "plan.lnk", ON_STICK, folder=folder, found_in="recent")
    origin = Origin("pc.E01 p1", rf"{folder}\plan.lnk")
    case.add({"data_type": "fs:stat"}, origin, microseconds(created), "Creation Time")
    case.add({"data_type": "fs:stat"}, origin, microseconds(modified), "Content Modification Time")
    assert cells(case, "Volumes", *SEEN) == [seen]


def test_gone_and_moved_targets_are_listed_and_others_are_not():
    case = Case()
    for status in ("present", "replaced", "deleted", "missing"):
        add_file(case, f"{status}.lnk", link_to(rf"C:\{status}"), target_status=status)
    add_file(case, "m.lnk", link_to(r"C:\m"), target_status="moved", current_path=r"C:\n")
    binned = {"target_status": "recycled", "current_path": r"C:\$Recycle.Bin\$R1"}
    add_file(case, "r.lnk", link_to(r"C:\r"), times={"Target Deletion Time": APRIL}, **binned)
    assert cells(case, "Gone and moved", "Target", "Status", "Now at", "When") == [
        (r"C:\r", "recycled", r"C:\$Recycle.Bin\$R1", microseconds(APRIL)),
        (r"C:\deleted", "deleted", "", None),
        (r"C:\missing", "missing", "", None),
        (r"C:\m", "moved", r"C:\n", None),
    ]


def two_machines():
    case = Case()
    for source, numbers in (("/lab/one.E01 p1", (1, 3)), ("/lab/two.E01 p2", (2, 3))):
        entries = [Entry(number, r"E:\plan.txt", ON_STICK) for number in numbers]
        add_file(case, AUTOMATIC, automatic(entries), source=source)
    return case


def test_two_machines_keep_their_profiles_and_lists_apart():
    case = two_machines()
    assert cells(case, "Programs", "Machine", "User", "Records") == [
        ("one.E01", "jon", 2),
        ("two.E01", "jon", 2),
    ]
    assert cells(case, "Entries missing", "Machine", "Numbers") == [
        ("one.E01", "2"),
        ("two.E01", "1"),
    ]


def test_a_stick_of_two_machines_is_one_row_that_stands_out():
    (row,) = rows(two_machines(), "Volumes")
    assert (row.cells["Machine"], row.stands_out) == ("one.E01, two.E01", "In 2 machines")
    assert {cited.file.source for cited in row.evidence} == {"one.E01 p1", "two.E01 p2"}
