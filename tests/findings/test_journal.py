"""What the change journal adds to the findings."""

from linktrail.findings.case import Case
from linktrail.findings.findings import Findings
from linktrail.findings.headlines import headlines
from linktrail.findings.histories import Relation
from tests.builder.basics import microseconds
from tests.builder.lists import entry_for
from tests.findings.cases import add_journal_row, add_list, add_shortcut, cells, text_of

PLAN = r"C:\Work\plan.docx"
DAYS = [f"2026-04-0{day} 11:00:00" for day in range(1, 7)]
TIMES = [*map(microseconds, DAYS)]


def test_each_journal_use_is_an_action_with_its_own_program_and_user():
    case = add_shortcut(Case(), PLAN, DAYS[0], DAYS[4])
    word = {
        "application_name": "Word",
        "application_identifier": "a1",
        "application_source": "journal",
    }
    add_journal_row(case, PLAN, DAYS[1], **word)
    add_journal_row(case, PLAN, DAYS[2])
    add_journal_row(case, PLAN, DAYS[2])  # as from a second timeline
    add_journal_row(case, "offer.pdf", DAYS[3], user="ann")
    assert cells(case, "Actions", "Time", "User", "Program", "Marks") == [
        (TIMES[0], "jon", "", ""),
        (TIMES[1], "jon", "Word (probably)", "folder not certain"),
        (TIMES[2], "jon", "", "folder not certain"),
        (TIMES[3], "ann", "", "name only"),
        (TIMES[4], "jon", "", ""),
    ]


def test_the_report_gives_the_period_of_a_journal_and_what_its_silence_means():
    findings = Findings(add_journal_row(Case(), "offer.pdf", DAYS[0]))
    period = microseconds("2026-03-01 08:00:00"), microseconds("2026-04-11 18:00:07")
    assert cells(findings, "Change journals", "From", "To") == [period]
    assert "silence outside it means nothing" in text_of(findings)


def test_a_period_that_was_edited_is_left_out():
    case = add_journal_row(Case(), "offer.pdf", DAYS[0], journal_period="April")
    assert (cells(case, "Change journals"), len(cells(case, "Actions"))) == ([], 1)


def test_every_move_and_deletion_is_one_row_however_many_records_tell_of_it():
    case, moved = Case(), {"target_status": "moved", "current_path": r"C:\Old\plan.docx"}
    for day in DAYS[1:3]:
        add_shortcut(case, PLAN, DAYS[0], times={"Target Move Time": day}, **moved)
        add_list(case, entry_for(1, PLAN), times={"Target Move Time": day}, **moved)
    erased = {"Target Deletion Time": DAYS[3]}
    add_shortcut(case, r"C:\erased.txt", DAYS[0], times=erased, target_status="deleted")
    for day in DAYS[4:]:
        add_journal_row(case, "offer.pdf", day, "Shortcut Deletion Time")
    findings = Findings(case)
    assert cells(findings, "Moves and deletions", "Time", "Change", "Target") == [
        (TIMES[1], "Target moved or renamed", PLAN),
        (TIMES[2], "Target moved or renamed", PLAN),
        (TIMES[3], "Target deleted", r"C:\erased.txt"),
        (TIMES[4], "Shortcut deleted", "offer.pdf (name only)"),
        (TIMES[5], "Shortcut deleted", "offer.pdf (name only)"),
    ]
    assert cells(findings, "Gone and moved", "When") == [(TIMES[3],), (TIMES[2],)]
    (gone,) = headlines(findings)
    assert "recycle" not in gone.sentence
    assert gone.values == (r"C:\erased.txt", TIMES[3])


def test_a_bare_name_may_be_of_the_one_file_that_the_same_user_has_under_it():
    case = add_shortcut(Case(), PLAN, DAYS[0])
    add_journal_row(case, "plan.docx", DAYS[1])
    add_journal_row(case, "plan.docx", DAYS[2], user="ann")
    of_jon, of_ann = Findings(case).histories
    assert [step.place.path for step in of_jon] == [PLAN, "plan.docx"]
    assert (of_jon[1].tie.relation, len(of_ann)) == (Relation.SAME_NAME, 1)
