"""One row for each action, and counts that agree."""

from linktrail.findings.case import Case
from linktrail.findings.findings import Findings
from linktrail.findings.headlines import headlines
from tests.builder.basics import microseconds
from tests.builder.links import link_to
from tests.builder.lists import Entry, entry_for
from tests.findings.cases import QUICK_ACCESS, STICK, add_file, add_list, add_shortcut, cells

PATH, USED = r"E:\stuff\plan.txt", "2026-04-09 18:08:00"


def one_opening(**marks):
    """Return the four records of one action: two entries, a shortcut, and one for the folder."""
    link, folder = link_to(PATH, volume=STICK), link_to(r"E:\stuff", volume=STICK, attributes=16)
    case = add_list(Case(), Entry(1, PATH, link, USED), **marks)
    add_list(case, Entry(1, PATH, link, "2026-04-09 18:08:01"), name=QUICK_ACCESS, **marks)
    add_shortcut(case, PATH, "2026-04-09 18:08:02", link=link, **marks)
    return add_shortcut(case, r"E:\stuff", "2026-04-09 18:08:02", link=folder, **marks)


def test_every_table_counts_one_opening_once_and_at_one_time():
    findings, time = Findings(one_opening()), microseconds(USED)
    assert cells(findings, "Actions", "Time", "Target", "Program", "Records") == [
        (time, PATH, "Notepad", 4)
    ]
    for title in ("Machines in the evidence", "Volumes", "Targets on removable"):
        assert cells(findings, title, "Actions", "First use", "Latest use") == [(1, time, time)]
    assert cells(findings, "Volumes", "Targets", "Files") == [(1, "plan.txt")]
    assert sorted(cells(findings, "Programs", "Actions")) == [(0,), (1,)]
    (headline,) = headlines(findings)
    assert "has 1 action," in headline.sentence
    assert headline.values[-1] == time


def test_the_recovered_records_of_one_action_are_one_row():
    case = one_opening(recovered_from="deleted_file")
    assert cells(case, "Recovered", "Target", "Program") == [(PATH, "Notepad")]


def test_a_flagged_shortcut_is_one_row_with_its_shadow_copy():
    case, link = Case(), link_to(r"C:\a", icon_location=r"\\s\x")
    add_file(case, "a.lnk", link, folder=r"NTFS:\Temp")
    add_file(case, "a.lnk", link, source="pc.E01 p1 vss1", folder=r"VSS1:NTFS:\Temp")
    add_file(case, "b.lnk", link, folder=r"NTFS:\Temp")
    assert cells(case, "Flagged", "Shortcut") == [("a.lnk",), ("b.lnk",)]


def test_an_automatic_entry_is_no_action_and_an_older_copy_is_an_earlier_one():
    case = add_list(Case(), entry_for(1, r"C:\a.txt"), use_evidence="automatic")
    add_list(case, entry_for(1, r"C:\b.txt"), name=QUICK_ACCESS, earlier_use=True)
    assert [(each.record.target, each.meaning.value) for each in Findings(case).actions] == [
        (r"C:\b.txt", "Earlier use")
    ]
