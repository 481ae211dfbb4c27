"""A report's heading and its list of sources, and that nothing out of scope is in its bytes."""

import zipfile

import pytest

from linktrail.cli.main import main
from tests.builder import images
from tests.builder.links import link_to
from tests.builder.lists import Entry, automatic
from tests.cli.test_report import LISTS, section
from tests.support import AUTOMATIC, SAMPLE

RECENT = LISTS.rpartition("/")[0]
FORMS = pytest.mark.parametrize("form", ["html", "txt"])


@pytest.fixture
def report(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(*arguments, form="txt", status=0):
        assert main(["report", *map(str, arguments), "--force", "-o", f"case.{form}"]) == status
        return (tmp_path / f"case.{form}").read_text("utf-8")

    return write


def leaked(content, *words):
    """The page's data is plain JSON, in which a folder and a name stand apart."""
    return [word for word in words if word.lower() in content.lower()]


def used(path, day):
    return automatic([Entry(1, path, link_to(path), used=f"2026-03-{day} 10:00:00")])


@pytest.fixture
def two_machines(tmp_path):
    """Each has a shortcut that is cut short, and so is named in a warning."""
    cut = bytes(link_to(r"C:\unknown"))[:150]
    of_bob = LISTS.replace("ann", "robert")
    files = {
        f"desk/C/{LISTS}/{AUTOMATIC}": used(r"C:\Work\plan.docx", "02"),
        f"desk/C/{RECENT}/diagnosis.pdf.lnk": cut,
        f"thinkpad/C/{of_bob}/{AUTOMATIC}": used(r"C:\Hobby\sailing.txt", "05"),
        "thinkpad/C/Users/robert/Desktop/divorce.lnk": cut,
    }
    return images.write_files(tmp_path / "evidence", files)


@FORMS
def test_a_period_leaves_out_the_paths_folders_and_drives_of_other_days(report, form):
    others = "merger", "Private", "recipes", "salaries", "KINGSTON", "307A", "OneDrive", "files\\"
    others += "customers", "job-offer", "whiteboard", "lt-007", "example.com", "2026-03-02"
    assert len(leaked(report(SAMPLE, form=form), *others)) == len(others)
    content = report(SAMPLE, "--from", "2026-03-04", "--to", "2026-03-04", form=form)
    assert "todo.txt" in content and "2026-03-04 00:00:00 to 2026-03-04 23:59:59" in content
    assert leaked(content, *others) == []


@FORMS
@pytest.mark.parametrize(
    "scope", [("--user", "ANN"), ("--machine", "desk"), ("--to", "2026-03-02")], ids=str
)
def test_warnings_and_sources_name_nothing_out_of_scope(report, two_machines, scope, form):
    others = ["robert", "Hobby", "sailing", "divorce"]
    others += ["diagnosis"] if "--to" in scope else ["thinkpad"]
    sources = sorted(two_machines.iterdir())
    assert leaked(report(*sources, form=form, status=1), *others) == others
    content = report(*sources, *scope, form=form, status=1)
    assert "plan.docx" in content and "more warning" in content
    assert leaked(content, *others) == []


def test_a_warning_of_a_file_in_scope_is_repeated(report, two_machines):
    text = report(two_machines, "--user", "ann", status=1)
    assert "diagnosis.pdf.lnk: at offset" in section(text, "What could not be read")


def test_a_shortcut_that_is_itself_a_source_is_not_named_out_of_scope(report, two_machines):
    shortcut = two_machines / f"desk/C/{RECENT}/diagnosis.pdf.lnk"
    text = report(SAMPLE, shortcut, "absent.E01", "--to", "2026-03-04", status=1)
    assert "diagnosis" not in text and "1 more source outside the scope" in text
    assert "absent.E01: cannot be read" in section(text, "What could not be read")


def test_an_archive_on_the_suspects_disk_is_not_named_out_of_scope(report, two_machines):
    with zipfile.ZipFile(two_machines / "desk/C/Users/ann/therapy.zip", "w") as archive:
        archive.writestr(f"{LISTS}/{AUTOMATIC}", used(r"C:\old.txt", "01"))
    assert "therapy.zip" in report(two_machines, "--open-archives", status=1)
    text = report(two_machines, "--open-archives", "--from", "2026-03-02", status=1)
    assert "therapy" not in text and "1 more source or volume outside" in text


def test_what_was_read_has_every_source_and_volume(report, tmp_path):
    full = images.write_files(tmp_path / "full", {f"{LISTS}/{AUTOMATIC}": used(r"C:\a", "02")})
    bare = images.write_files(tmp_path / "bare", {"a.txt": b"a"})
    volumes = [images.fat(each, each.with_suffix(".raw")) for each in (full, bare)]
    images.partitioned(volumes, tmp_path / "disk.raw")
    sources = "disk.raw", "bare.raw", "bare"
    assert section(report(*sources), "What was read") == (
        "- bare: no record - bare.raw: no record "
        "- disk.raw p1: 1 record in 1 file - disk.raw p2: no record"
    )
    later = section(report(*sources, "--from", "2026-04-01"), "What was read")
    assert "disk.raw p1: no record in the scope of this report - disk.raw p2: no record" in later


def test_a_user_whom_the_evidence_lacks_gets_a_hint_that_is_not_in_the_report(report, capsys):
    text = report(SAMPLE, "--user", "marra")
    assert "the users in the evidence are: jon, mara" in capsys.readouterr().err
    assert "jon" not in text and "No shortcut or jump list record was found in the scope" in text


def test_the_case_and_the_examiner_are_text_in_the_heading(report):
    page = report(SAMPLE, "--case", "<i>R v Doe</i>", "--examiner", "Åse & co\u202e", form="html")
    assert "<title>Case report: &lt;i&gt;R v Doe&lt;/i&gt;</title>" in page
    assert r"<dt>Examiner</dt><dd><bdi>Åse &amp; co\u202e</bdi>" in page
