"""`linktrail report`: its sources, its endings, and that the same evidence gives the same bytes."""

import gzip
import json
import re
import shutil

import pytest

from linktrail.cli.main import main
from linktrail.timeline.events import ENTRY, LINK
from tests.builder import images
from tests.builder.links import link_to
from tests.builder.lists import automatic, entry_for
from tests.support import AUTOMATIC, ROOT, SAMPLE

LISTS = "Users/ann/AppData/Roaming/Microsoft/Windows/Recent/AutomaticDestinations"


@pytest.fixture(autouse=True)
def in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def report(tmp_path):
    def write(*arguments, output="case.txt", status=0):
        assert main(["report", *map(str, arguments), "--force", "-o", output]) == status
        return (tmp_path / output).read_text("utf-8") if status < 2 else None

    return write


def write_timeline(source, output, *options):
    assert main(["timeline", str(source), "--force", "-o", str(output), *options]) == 0
    return output


def findings(text):
    """Return a text report without its method and its padding."""
    return " ".join(text.partition("== Versions ==")[0].split())


def section(text, title):
    return " ".join(text.partition(f"== {title} ==")[2].partition("\n\n")[0].split())


@pytest.fixture
def jsonl(tmp_path, expected):
    path = tmp_path / "timeline.jsonl"
    path.write_text("".join(f"{json.dumps(row)}\n" for row in expected))
    return path


def test_the_closing_count_has_each_event_of_a_record_once(linktrail, expected):
    closing = linktrail("report", SAMPLE, "-o", "case.txt").stderr
    of_records = [row for row in expected if row["data_type"] in (LINK, ENTRY)]
    assert f" {len(of_records)} events" in closing


def test_evidence_and_its_timeline_give_the_same_findings(report, jsonl):
    text = report(SAMPLE)
    assert findings(text) == findings(report(jsonl))
    assert r"customers.csv | recycled | C:\$Recycle.Bin" in section(text, "Gone and moved targets")


def test_plasos_storage_and_its_jsonl_give_the_same_findings(report, sample):
    text = report(sample.path)
    assert findings(text) == findings(report(sample.psort("-o", "json_line", suffix="jsonl")))
    assert "WS-014 | sample.E01 p1 | jon, mara |" in findings(text)


@pytest.mark.parametrize("view", ["--uses", "--per-item"])
def test_the_other_views_of_a_timeline_are_read(report, tmp_path, view):
    text = report(write_timeline(SAMPLE, tmp_path / "view.jsonl", view))
    assert re.search(r"KINGSTON .*\| 2026-03-03 17:47:20 \| \d \| 4 \|", section(text, "Volumes"))


@pytest.mark.parametrize(
    ("name", "phone_seen"), [("sample.plaso", "2026-03-02 15:40:02"), ("sample.jsonl", "-")]
)
def test_what_the_first_release_stored_still_opens(report, tmp_path, name, phone_seen):
    stored = ROOT / "test_data" / "1.0.0" / f"{name}.gz"
    content = gzip.decompress(stored.read_bytes())
    (tmp_path / name).write_bytes(content)
    text = report(name)
    assert "and 24 records" in text and "decoded by linktrail 1.0.0" in text
    assert "KINGSTON | removable | E: | 2026-03-03 17:43:10 | 2026-03-03 17:47:20" in findings(text)
    assert f"| {phone_seen} | {phone_seen} |" in section(text, "Phones and cameras")
    assert "KINGSTON" in report(name, output="case.html")
    assert (tmp_path / name).read_bytes() == content


def test_the_page_does_not_depend_on_where_the_evidence_lies(linktrail, tmp_path):
    files = {f"{LISTS}/{AUTOMATIC}": automatic([entry_for(1, r"C:\a"), entry_for(2, r"D:\a")])}
    files["cut.lnk"] = bytes(link_to(r"C:\b"))[:150]
    for folder in ("one", "other/place"):
        images.write_files(tmp_path / folder / "pc", files)
        shutil.copy(SAMPLE, tmp_path / folder)
    here = "one/pc/", "one/sample.E01"
    there = tmp_path / "other/place/sample.E01", tmp_path / "other/place/pc"
    for name, sources, env in (("1.html", here, "1"), ("2.html", there, "2")):
        linktrail("report", *sources, "-o", name, env={"PYTHONHASHSEED": env}, status=1)
    assert (tmp_path / "1.html").read_text("utf-8") == (tmp_path / "2.html").read_text("utf-8")


def timeline_of_machine(tmp_path, name, path):
    """Every machine is read in the same folder, as at one mount point."""
    files = {f"{LISTS}/{AUTOMATIC}": automatic([entry_for(1, path)])}
    return write_timeline(images.write_files(tmp_path / "mounted", files), tmp_path / name)


def test_the_page_does_not_depend_on_the_names_or_the_order_of_timelines(report, tmp_path, jsonl):
    other = timeline_of_machine(tmp_path, "other.jsonl", r"C:\a")
    (tmp_path / "elsewhere").mkdir()
    renamed = shutil.copy(other, "elsewhere/0f3a"), shutil.copy(jsonl, "zz.jsonl")
    assert report(jsonl, other, output="1.html") == report(*renamed, output="2.html")


def test_machines_of_one_name_in_two_timelines_stay_apart(report, tmp_path):
    both = [timeline_of_machine(tmp_path, f"{name}.jsonl", rf"C:\{name}") for name in "ab"]
    assert section(report(*both), "Programs by user").count("mounted (timeline ") == 2


def test_a_record_that_two_timelines_tell_of_counts_once(report, tmp_path, jsonl):
    uses = write_timeline(SAMPLE, tmp_path / "uses.jsonl", "--uses")
    assert findings(report(jsonl, uses)) == findings(report(jsonl))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_timeline_saved_again_on_windows_is_the_same(report, tmp_path, jsonl, encoding):
    (tmp_path / "saved").write_text(jsonl.read_text(), encoding, newline="\r\n")
    assert findings(report("saved")) == findings(report(jsonl))


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ('{"timestamp": 1, "data_ty', "it is not whole JSON"),
        ("[" * 100_000, "it is not whole JSON"),
        ("[1]", "it lacks one of data_type, timestamp, timestamp_desc"),
        ({"entry_number": "1"}, "its entry_number is not of the type int"),
        ({"timestamp": 10**30}, "its timestamp is in no calendar"),
    ],
    ids=["cut", "nested", "no row", "wrong type", "no time"],
)
def test_a_bad_line_costs_only_itself(report, tmp_path, jsonl, expected, capsys, line, cause):
    if isinstance(line, dict):
        line = json.dumps(next(row for row in expected if "entry_number" in row) | line)
    (tmp_path / "bad.jsonl").write_text(f"{line}\n{jsonl.read_text()}")
    text = report("bad.jsonl", status=1)
    assert f"bad.jsonl: line 1 is left out: {cause}" in capsys.readouterr().err
    assert cause in section(text, "What could not be read")
    assert findings(text) == findings(report(jsonl))


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.plaso", b"SQLite format 3\0" + bytes(900), "is no storage file that this plaso reads"),
        ("a.csv", b"\xef\xbb\xbfdatetime,timestamp,timestamp_desc\r\n", "as JSONL, not as CSV"),
        ("a.jsonl", b"some notes\n", "line 1 is left out"),
    ],
    ids=["storage", "CSV", "text"],
)
def test_a_bad_timeline_is_refused_with_its_cause(report, tmp_path, capsys, name, content, cause):
    (tmp_path / name).write_bytes(content)
    report(name, status=2)
    assert cause in capsys.readouterr().err
    assert [each.name for each in tmp_path.iterdir()] == [name]


def test_an_empty_timeline_is_a_case_with_no_records(report, tmp_path):
    (tmp_path / "none.jsonl").touch()
    assert "No shortcut or jump list record was found" in report("none.jsonl")


def test_another_ending_is_refused(report, capsys):
    report(SAMPLE, output="case.pdf", status=2)
    assert "case.pdf ends in neither .html nor .txt" in capsys.readouterr().err


def test_the_method_has_the_options_and_what_was_not_read_but_no_secret(report, story_folder):
    text = report(story_folder, "absent.E01", "--password", "tiger", "--codepage", "gbk", status=1)
    assert section(text, "Options") == "- --password (not shown) - --codepage gbk"
    assert "absent.E01: cannot be read" in section(text, "What could not be read")
    assert "No use is counted for" in text and "tiger" not in text
