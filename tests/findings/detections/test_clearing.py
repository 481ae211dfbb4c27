import pytest

from linktrail.findings.case import Case
from linktrail.findings.detections.clearing import Sign
from linktrail.findings.findings import Findings
from linktrail.findings.headlines import headlines
from linktrail.findings.scope import Scope
from tests.builder.basics import microseconds
from tests.builder.lists import automatic, entry_for
from tests.findings.cases import RECENT, add_file, add_journal_row, add_list, add_shortcut, text_of
from tests.support import AUTOMATIC

OLD, NEW = "2026-01-05 10:00:00", "2026-04-10 09:00:00"
OLD_ENTRIES = [entry_for(number, rf"C:\old {number}.txt", used=OLD) for number in range(1, 9)]


def signs(case):
    return [(each.sign, each.number) for each in Findings(case).clearings]


def deletions(time_of):
    case = Case()
    for number in range(8):
        add_journal_row(case, f"{number}.txt", time_of(number), "Shortcut Deletion Time")
    return case


def at_once(number):
    return f"2026-04-09 18:30:0{number}"


def test_many_deletions_at_once_are_a_sign():
    case = deletions(at_once)
    assert signs(case) == [(Sign.DELETED_AT_ONCE, 8)]
    assert headlines(Findings(case))[0].values == ("jon", microseconds(at_once(0)))


def test_deletions_one_by_one_are_not():
    assert signs(deletions(lambda number: f"2026-04-09 1{number}:00:00")) == []


def test_deletions_that_make_room_for_new_shortcuts_are_not():
    case = deletions(at_once)
    for number in range(8):
        add_shortcut(case, rf"C:\new {number}.txt", at_once(number))
    assert signs(case) == []


@pytest.mark.parametrize(("live", "found"), [("ab", [(Sign.MOSTLY_DELETED, 6)]), ("01", [])])
def test_deleted_shortcuts_count_unless_they_were_written_anew(live, found):
    case = Case()
    for name in live:
        add_shortcut(case, rf"C:\{name}", NEW)
    for number in range(6):
        add_shortcut(case, rf"C:\{number}", OLD, recovered_from="deleted_file")
    assert signs(case) == found


def with_shortcuts(count, time=NEW, extension="txt"):
    case = add_list(Case(), *OLD_ENTRIES)
    for number in range(count):
        add_shortcut(case, rf"C:\new {number}.{extension}", time)
    return case


@pytest.mark.parametrize("shortcuts", [0, 2])
def test_lists_that_reach_back_much_further_are_a_sign(shortcuts):
    assert signs(with_shortcuts(shortcuts)) == [(Sign.OLDER_LISTS, 8)]


@pytest.mark.parametrize(
    "arguments",
    [(2, "2026-01-20 10:00:00"), (20,), (100, NEW, "pdf")],
    ids=["a little further", "many of that type", "a full folder"],
)
def test_lists_that_windows_lets_reach_further_are_not(arguments):
    assert signs(with_shortcuts(*arguments)) == []


def test_lists_that_were_collected_alone_or_with_undated_copies_are_not():
    folder = RECENT.replace("NTFS", "ZIP")
    assert signs(add_file(Case(), AUTOMATIC, automatic(OLD_ENTRIES), folder=folder)) == []
    copied = {"times": {"Shortcut Modification Time": NEW}, "time_source": "copy"}
    case = add_file(with_shortcuts(0), "a.lnk", OLD_ENTRIES[0].link, found_in="recent", **copied)
    assert signs(case) == []


def test_a_period_keeps_the_sign_without_the_older_files():
    findings = Findings(with_shortcuts(2), Scope(first=microseconds("2026-04-01 00:00:00")))
    text = text_of(findings)
    assert "may have been cleared: the jump lists show 8 files" in text
    assert "old 1" not in text
    assert OLD not in text
