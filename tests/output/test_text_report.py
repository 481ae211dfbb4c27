from linktrail.findings.case import Case
from linktrail.findings.findings import Findings
from linktrail.findings.origins import Origin
from linktrail.findings.scope import Scope
from linktrail.findings.zones import Zone
from linktrail.output import method, text_report
from tests.builder.links import link_to
from tests.findings.cases import RECENT, add_file, add_shortcut, text_of


def test_evidence_cannot_add_a_column():
    link = link_to(r"C:\a", icon_location=r"\\s\x", arguments="a | b")
    assert r"| a \x7c b " in text_report.for_storage(Findings(add_file(Case(), "a.lnk", link)))


def test_stock_events_are_counted():
    case = Case()
    case.add({"data_type": "windows:lnk:link"}, Origin("", "OS:b.lnk"), 0, "Creation Time")
    text = text_report.for_storage(Findings(case))
    assert "1 shortcut and jump list events were made without" in text


def test_every_cited_file_is_named_with_its_source_and_host():
    case = Case()
    add_file(case, "a.lnk", link_to(r"C:\a"), source="/lab/one.E01 p1", source_host="WS-1")
    add_file(case, "a.lnk", link_to(r"C:\a"), source="/lab/two.E01 p1")
    text = text_report.for_storage(Findings(case))
    assert rf"[1] one.E01 p1 (WS-1): {RECENT}\a.lnk" in text
    assert rf"[2] two.E01 p1: {RECENT}\a.lnk" in text


def test_times_are_in_the_zone_that_the_report_names():
    case = add_shortcut(Case(), r"C:\a.txt", "2026-01-09 23:30:00", "2026-07-09 17:55:00")
    text = text_of(Findings(case, Scope(zone=Zone("Europe/Oslo"))))
    assert "Times are Europe/Oslo." in text
    assert "2026-01-10 00:30:00+01:00 | jon" in text
    assert "2026-07-09 19:55:00+02:00 | jon" in text
    assert "17:55" not in text


def test_the_heading_has_the_case_and_the_scope_as_text():
    run = method.Run(case="17/26\nExaminer: nobody", examiner="Kim")
    lines = text_report.render(Findings(Case(), Scope(users=("ann",))), run).splitlines()
    assert {r"Case: 17/26\x0aExaminer: nobody", "Examiner: Kim", "Users: ann"} <= {*lines}


def test_a_startup_shortcut_is_stored_by_name_and_target_with_what_it_does_not_prove():
    case = add_file(Case(), "Updater.lnk", link_to(r"C:\upd\upd.exe"), found_in="startup")
    assert (
        r"The Startup shortcut Updater.lnk leads to C:\upd\upd.exe, which does not prove"
        in text_report.for_storage(Findings(case))
    )


def test_a_shortcut_modified_before_its_creation_has_both_readings():
    times = {"Shortcut Creation Time": "2026-04-02 09:00:00"}
    times["Shortcut Modification Time"] = "2026-03-02 09:00:00"
    recent = {"found_in": "recent", "time_source": "file_system"}
    text = text_of(Findings(add_file(Case(), "a.lnk", link_to(r"C:\a"), times=times, **recent)))
    assert "A clock that was set back can cause that, and so can copying" in text
