"""Marking rows on the page, and the report that is made of them."""

import json
import shutil

import pytest

from linktrail.cli.main import main
from tests.browser import Report
from tests.builder import images
from tests.builder.links import link_to
from tests.builder.lists import Entry
from tests.output.page.conftest import lists_of, page_of, used
from tests.support import AUTOMATIC, SAMPLE

NOTE = '<b>Opened</b> after the "warning" </script>\nSee exhibit Ø-4'
UNMARKED = ("merger", "customers", "salaries", "job-offer", "todo", "KINGSTON", "Pixel", "jon")


@pytest.fixture(scope="module")
def selection(browser, sample_page, tmp_path_factory):
    report = Report(browser, sample_page)
    report.mark("#uses", "Microsoft Excel", NOTE)
    report.mark("#startup", "Invoice.pdf.lnk", "Not installed by IT")
    report.mark("#uses", "agenda.docx")
    path = report.save_selection(tmp_path_factory.mktemp("marks") / "selection.json")
    report.page.close()
    assert report.incidents == []
    return path


def text_of(folder, *arguments, status=0):
    return page_of(folder, *arguments, status=status, name="chosen.txt").read_text("utf-8")


def findings(text):
    return text.partition("== Evidence ==")[0]


def test_the_report_has_only_the_marked_rows_with_their_notes(open_page, selection, tmp_path):
    report = open_page(page_of(tmp_path, SAMPLE, "--selection", selection))
    assert report.column("#uses", "Target") == ["agenda.docx", "reviews.xlsx"]
    assert report.column("#marks", "Note") == ["", NOTE, "Not installed by IT"]
    assert f"Note: {NOTE}" in report.page.text_content("#uses")
    assert "Note: Not installed by IT" in report.text("#startup")
    assert "Only the rows that the examiner marked" in report.text(".heading")
    assert report.page.locator("main b", has_text="Opened").count() == 0


@pytest.mark.parametrize("name", ["chosen.html", "chosen.txt"])
def test_nothing_else_is_in_its_bytes(selection, tmp_path, name):
    content = page_of(tmp_path, SAMPLE, "--selection", selection, name=name).read_text("utf-8")
    data = content.partition('<script type="module">')[0]
    assert "exhibit Ø-4" in content and [word for word in UNMARKED if word in data] == []


def test_saving_the_selected_report_again_gives_the_same_file(open_page, selection, tmp_path):
    report = open_page(page_of(tmp_path, SAMPLE, "--selection", selection))
    assert report.save_selection(tmp_path / "again.json").read_bytes() == selection.read_bytes()


def test_it_fits_the_evidence_under_another_name_and_its_timeline(selection, tmp_path):
    expected = findings(text_of(tmp_path, SAMPLE, "--selection", selection))
    copy = shutil.copy(SAMPLE, tmp_path / "copied.E01")
    assert main(["timeline", str(copy), "-o", str(tmp_path / "all.jsonl")]) == 0
    for source in (copy, "all.jsonl"):
        text = text_of(tmp_path, source, "--selection", selection)
        assert findings(text).replace("copied.E01", "sample.E01") == expected


def test_it_fits_plasos_storage(selection, sample, tmp_path):
    text = text_of(tmp_path, sample.path, "--selection", selection)
    assert "on 2 actions" in text and "Not installed by IT" in text


def test_rows_that_are_not_found_are_named_and_the_rest_is_reported(selection, tmp_path, capsys):
    text = text_of(tmp_path, SAMPLE, "--selection", selection, "--to", "2026-03-03", status=1)
    assert "row 2 (Invoice.pdf.lnk" in capsys.readouterr().err
    assert "on 2 actions" in text and "1 marked row" in text
    assert "Invoice" not in text and "Not installed" not in text


def test_a_selection_of_other_evidence_gives_no_report(selection, office_page, tmp_path, capsys):
    path = page_of(tmp_path, office_page.parent / "evidence", "--selection", selection, status=2)
    assert "does not fit: none of its rows was found" in capsys.readouterr().err
    assert not path.exists()


def test_a_file_that_has_changed_since_is_told_by_its_hash(selection, tmp_path, capsys):
    content = json.loads(selection.read_text("utf-8"))
    content["rows"][1]["records"][0]["sha256"] = "0" * 64
    (tmp_path / "old.json").write_text(json.dumps(content))
    text_of(tmp_path, SAMPLE, "--selection", "old.json", status=1)
    assert "Invoice.pdf.lnk now has another SHA-256" in capsys.readouterr().err


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_selection_saved_again_on_windows_is_the_same(selection, tmp_path, encoding):
    (tmp_path / "saved.json").write_text(selection.read_text("utf-8"), encoding, newline="\r\n")
    assert "exhibit Ø-4" in text_of(tmp_path, SAMPLE, "--selection", "saved.json")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda data: data[:200], "it is not whole JSON: see line"),
        (lambda data: b"", "it is not a file that a report's page saved"),
        (lambda data: b'{"rows": []}', "it is not a file that a report's page saved"),
        (lambda data: data.replace(b'"note"', b'"Note"'), 'its row 1 has the unknown field "Note"'),
        (lambda data: data.replace(b'"row"', b'"note": "", "row"'), "two fields of one name"),
        (
            lambda data: data.replace(b"2026-03-03T", b"3/3/2026 "),
            "'3/3/2026 10:05:44Z' for a time",
        ),
        (lambda data: data.decode().encode("cp1252"), "it is not text in UTF-8"),
    ],
)
def test_a_damaged_selection_is_refused_with_its_cause(selection, tmp_path, capsys, change, cause):
    (tmp_path / "bad.json").write_bytes(change(selection.read_bytes()))
    assert not page_of(tmp_path, SAMPLE, "--selection", "bad.json", status=2).exists()
    assert cause in capsys.readouterr().err


def test_work_goes_on_from_a_saved_selection(open_page, sample_page, selection, tmp_path):
    report = open_page(sample_page)
    report.page.set_input_files("#selection-file", selection)
    report.page.get_by_text("Opened 3 marked rows").wait_for()
    assert report.page.locator("#uses tbody :checked, #startup tbody :checked").count() == 3
    report.rows("#uses").filter(has_text="agenda.docx").get_by_role("checkbox").uncheck()
    saved = json.loads(report.save_selection(tmp_path / "fewer.json").read_text("utf-8"))
    assert saved["rows"] == json.loads(selection.read_text("utf-8"))["rows"][:2]
    report.page.set_input_files("#selection-file", sample_page)
    report.page.get_by_text("case.html cannot be opened: it is not whole JSON").wait_for()


def test_all_rows_that_a_filter_shows_are_marked_at_once(office, office_page, open_page, tmp_path):
    office.page.select_option("[data-filter=user]", "bob")
    office.page.get_by_role("button", name="Mark all shown").click()
    saved = office.save_selection(tmp_path / "bob.json")
    report = open_page(page_of(tmp_path, office_page.parent / "evidence", "--selection", saved))
    assert report.column("#uses", "User") == ["bob"]
    assert "desk" not in report.text("main")


def test_marking_one_place_of_a_likely_copy_brings_the_other(open_page, sample_page, tmp_path):
    report = open_page(sample_page)
    report.mark("#copies", "KINGSTON", "On the stick")
    saved = report.save_selection(tmp_path / "copy.json")
    chosen = open_page(page_of(tmp_path, SAMPLE, "--selection", saved))
    assert chosen.column("#copies", "Path") == report.column("#copies", "Path")
    assert "Note: On the stick" in chosen.text("#copies tbody tr:last-child")


def test_marking_a_folder_does_not_disclose_the_file_that_was_used_in_it(open_page, tmp_path):
    folder = link_to(r"C:\Private", attributes=0x10)
    lists = {
        AUTOMATIC: [used(1, r"C:\Private\diary.txt", "01-10 09:00:00")],
        "f01b4d95cf55d32a.automaticDestinations-ms": [
            Entry(1, r"C:\Private", folder, used="2026-01-10 09:00:01")
        ],
    }
    evidence = images.write_files(tmp_path / "evidence", lists_of("Users/ann", lists))
    report = open_page(page_of(tmp_path, evidence))
    name = report.page.get_by_role("checkbox", name=r"Mark C:\Private", exact=True)
    name.check()
    text = text_of(tmp_path, evidence, "--selection", report.save_selection(tmp_path / "s.json"))
    assert r"C:\Private" in text and "diary" not in text
