"""An entry that Windows rewrote after its use dates no use of its path."""

import pytest

from linktrail.findings.case import Case
from linktrail.findings.findings import Findings
from linktrail.findings.headlines import headlines
from tests.builder.basics import microseconds, object_id
from tests.builder.links import Tracker, link_to
from tests.builder.lists import Entry
from tests.findings.cases import QUICK_ACCESS, STICK, add_list, add_shortcut, cells, text_of

DISK, OTHER = "7c1d52a0-3b9e-4f60-8a17-52d0c4e9b7f2", "1a2b3c40-3b9e-4f60-8a17-52d0c4e9b7f2"
BORN, USED = object_id("2026-01-01 08:00:00"), "2026-04-06 08:10:11"
THEN, LATER = r"C:\Work\a.txt", r"E:\a.txt"
AT_HOME = Tracker("pc", DISK, BORN)
ON_STICK = link_to(LATER, volume=STICK, tracker=Tracker("pc", OTHER, BORN, DISK, BORN))


def used_at_home():
    return add_list(Case(), Entry(1, THEN, link_to(THEN, tracker=AT_HOME), USED))


@pytest.mark.parametrize("sign", ["its own", "the program's entry"])
def test_a_later_path_dates_no_use_of_its_stick(sign):
    case, marks = (Case(), {"link_refreshed": True}) if sign == "its own" else (used_at_home(), {})
    findings = Findings(add_list(case, Entry(1, LATER, ON_STICK, USED), name=QUICK_ACCESS, **marks))
    assert cells(findings, "Volumes", "Label", "Actions", "Latest use")[0] == ("KINGSTON", 0, None)
    assert cells(findings, "Targets on", "Target", "Latest use") == [
        (f"{LATER} (later path)", None)
    ]
    assert "Removable drive" not in [each.topic for each in headlines(findings)]
    assert [
        line for line in text_of(findings).split("\n") if "KINGSTON" in line and USED in line
    ] == []
    assert cells(findings, "Machines in", "Actions", "Latest use") == [(1, microseconds(USED))]


def test_a_history_leads_from_the_path_of_the_action_to_the_later_one():
    later = r"C:\Archive\a.txt"
    entry = Entry(1, later, link_to(later, tracker=AT_HOME), "2026-04-06 08:10:10")
    ((_, step),) = Findings(add_list(used_at_home(), entry, name=QUICK_ACCESS)).histories
    assert (step.tie.earlier.path, step.tie.later.path, step.tie.directed) == (THEN, later, True)


def test_a_first_use_is_not_at_the_shortcuts_path_if_the_program_has_another():
    latest = "2026-04-20 10:00:00"
    case = add_shortcut(used_at_home(), LATER, USED, latest, link=ON_STICK)
    assert cells(case, "Volumes", "Label", "First use")[0] == ("KINGSTON", microseconds(latest))


def test_no_file_is_said_to_have_moved_to_itself():
    link = link_to(r"D:\Desktop", tracker=ON_STICK.tracker)
    entry = Entry(1, r"D:\Desktop", link, tracker=AT_HOME)
    case = add_list(Case(), entry, target_status="moved", current_path=r"D:\desktop")
    findings = Findings(case)
    assert findings.records[0].values["left_birth_volume"]
    assert (headlines(findings), cells(findings, "Gone and moved")) == ([], [])
