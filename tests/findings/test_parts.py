"""A report for a scope or a selection holds nothing else."""

import random
import re

import pytest

from linktrail.findings.case import Case
from linktrail.findings.findings import Findings
from linktrail.findings.origins import Origin
from linktrail.findings.scope import Scope
from linktrail.output import method
from linktrail.output.page import document
from tests.builder.basics import app_id, microseconds, object_id
from tests.builder.links import Tracker, link_to
from tests.builder.lists import Entry, entry_for
from tests.findings.cases import STICK, add_journal_row, add_list, add_shortcut, cells, text_of

EARLY, WANTED, LATE = "2026-04-02 10:00:00", "2026-04-09 17:55:00", "2026-04-11 09:00:00"
THE_DAY = Scope(microseconds("2026-04-09 00:00:00"), microseconds("2026-04-10 00:00:00") - 1)
BUDGET = r"C:\Work\budget.xlsx"
TRACKER = Tracker("pc", "7c1d52a0-3b9e-4f60-8a17-52d0c4e9b7f2", object_id("2026-01-01 08:00:00"))


def add_what_is_secret(case, time, **whose):
    """Tie files with `secret` in their paths to the budget, in every way that a finding can."""
    renamed = r"C:\secret folder\secret name.xlsx"
    add_shortcut(case, renamed, time, link=link_to(renamed, tracker=TRACKER), **whose)
    for copy in (r"E:\secret\budget.xlsx", r"E:\secret copy.xlsx"):
        link = link_to(copy, volume=STICK)
        add_list(
            case, Entry(len(copy), copy, link, time), name="1.automaticDestinations-ms", **whose
        )
    flagged = link_to(r"\\secret\x\a.exe", icon_location=r"\\s\x")
    marks = {"target_status": "deleted", "recovered_from": "deleted_file", "damage": "secret"}
    add_shortcut(case, "secret.exe", time, link=flagged, **marks, **whose)
    program = {"data_type": "fs:stat", "filename": r"D:\secret tools\quill.exe"}
    case.add(program, Origin("pc.E01 p1", r"NTFS:\secret tools\quill.exe"), 0, "Creation Time")
    return case


def with_the_budget():
    link = link_to(BUDGET, tracker=TRACKER)
    case = add_shortcut(Case(), BUDGET, WANTED, link=link)
    name = app_id(r"D:\secret tools\quill.exe") + ".automaticDestinations-ms"
    return add_list(case, Entry(3, BUDGET, link, WANTED), name=name)


def both_reports(findings):
    return text_of(findings) + document.render(findings, method.Run())


@pytest.mark.parametrize(
    ("scope", "time", "whose"),
    [
        (THE_DAY, EARLY, {}),
        (Scope(users=("JON",)), WANTED, {"user": "secret"}),
        (Scope(machines=("pc.E01",)), WANTED, {"source": "secret.E01 p1"}),
    ],
    ids=["period", "user", "machine"],
)
def test_nothing_out_of_scope_is_in_a_report(scope, time, whose):
    case = add_what_is_secret(with_the_budget(), time, **whose)
    assert text_of(Findings(case)).count("secret") > 10
    findings = Findings(case, scope)
    assert cells(findings, "Actions", "Target", "Program", "Records") == [(BUDGET, "quill.exe", 2)]
    assert "secret" not in both_reports(findings).lower()
    assert "== Shares == none within the scope" in text_of(findings)


def test_nothing_but_the_chosen_actions_is_in_a_selection():
    findings = Findings(add_what_is_secret(with_the_budget(), LATE))
    chosen = findings.only(findings.actions[:1])
    assert cells(chosen, "Actions", "Target") == [(BUDGET,)]
    assert "secret" not in both_reports(chosen).lower()
    assert "== Shares" not in text_of(chosen)
    assert len(findings.actions) == 5


def test_a_chosen_record_brings_no_action_that_was_not_chosen():
    findings = Findings(add_shortcut(Case(), BUDGET, EARLY, WANTED))
    assert findings.only([], findings.records).actions == []
    assert EARLY not in text_of(findings.only(findings.actions[1:], findings.records))


def test_no_time_outside_the_period_is_kept_and_a_copy_is_found_all_the_same():
    moved = {"Target Move Time": LATE}
    case = add_shortcut(Case(), BUDGET, EARLY, WANTED, link=link_to(BUDGET), times=moved)
    copy = link_to(r"E:\holiday.xlsx", volume=STICK)
    add_shortcut(case, r"E:\holiday.xlsx", "2026-04-09 18:08:00", LATE, link=copy)
    add_journal_row(case, BUDGET, "2026-04-05 12:00:00")
    findings = Findings(case, THE_DAY)
    assert {*re.findall(r"\b20\d\d-\d\d-\d\d", text_of(findings))} == {"2026-04-09"}
    assert all(THE_DAY.covers_time(time) for each in findings.records for _, time in each.all_times)
    assert cells(findings, "Likely copies under", "Path", "Modified") == [
        (r"E:\holiday.xlsx", None)
    ]
    assert len(cells(findings, "Change journals")) == 1


def test_the_path_that_a_later_move_led_to_is_left_out():
    moved = {"target_status": "moved", "current_path": r"C:\secret\budget.xlsx"}
    case = add_shortcut(Case(), BUDGET, WANTED, times={"Target Move Time": LATE}, **moved)
    assert "secret" not in both_reports(Findings(case, THE_DAY))
    assert "secret" in text_of(Findings(case, Scope(first=THE_DAY.first)))


def test_an_action_at_midnight_is_on_one_day():
    case = add_list(Case(), entry_for(1, BUDGET, used="2026-04-08 23:59:59"))
    add_shortcut(case, BUDGET, "2026-04-09 00:00:01")
    assert Findings(case, THE_DAY).records == []
    day_before = Findings(case, Scope(last=THE_DAY.first - 1))
    assert len(day_before.actions) == 1
    assert "2026-04-09" not in text_of(day_before)


def test_the_days_of_a_case_share_out_its_actions_and_name_only_their_own_files():
    chance, case, days = random.Random(22), Case(), range(1, 6)
    for number in range(40):
        first, latest = sorted(
            f"2026-04-0{chance.choice(days)} {chance.choice(('00:00:01', '12:00:00', '23:59:59'))}"
            for _ in range(2)
        )
        path = rf"C:\folder {number}\file {number}.txt"
        add_shortcut(case, path, first, latest)
        add_list(case, Entry(number + 1, path, link_to(path, size=0), latest))
    everything, found = cells(case, "Actions", "Time", "Target"), []
    for day in days:
        begin = microseconds(f"2026-04-0{day} 00:00:00")
        findings = Findings(case, Scope(begin, begin + THE_DAY.last - THE_DAY.first))
        found += (of_day := cells(findings, "Actions", "Time", "Target"))
        text = text_of(findings)
        assert {*re.findall(r"file \d+.txt", text)} == {
            path.rpartition("\\")[2] for _, path in of_day
        }
        assert {*re.findall(r"20\d\d-\d\d-\d\d", text)} == {f"2026-04-0{day}"}
    assert found == everything


def test_a_period_makes_no_gaps_in_a_list():
    entries = entry_for(1, r"C:\a", used=EARLY), entry_for(2, r"C:\b", used=WANTED)
    assert cells(Findings(add_list(Case(), *entries), THE_DAY), "Entries missing") == []


def test_a_deletion_in_the_period_is_kept_without_the_uses_before_it():
    deleted = {"Shortcut Deletion Time": WANTED}
    findings = Findings(add_shortcut(Case(), BUDGET, EARLY, times=deleted), THE_DAY)
    assert cells(findings, "Moves and deletions", "Target") == [(BUDGET,)]
    assert (findings.actions, EARLY in text_of(findings)) == ([], False)
