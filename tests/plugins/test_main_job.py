"""Images through the unmodified log2timeline and psort."""

import csv
import json
import shutil
import sys
from dataclasses import replace

import openpyxl
import plaso
import pytest

from linktrail.timeline.events import ENTRY, LINK
from tests.builder import hive, images, story
from tests.builder.links import Link
from tests.support import BIN, OUR_TYPES, SAMPLE, Timeline, content, essence, labels, run

NOTEPAD = (
    r"User mara last used E:\plans\budget.txt with Notepad (3 times, pinned) "
    "Volume: KINGSTON 307A-8A81 removable Machine: ws-014 Entry: 2"
)
SHARE = (
    r"User mara used \\files\hr\reviews.xlsx (latest use; by its Recent shortcut) "
    "Mapped drive: H: Size: 48213 Machine: files Attributes: archive"
)


def test_the_sample_tells_its_story(sample, sample_rows):
    rows = {row["message"]: row for row in sample_rows}
    assert (rows[NOTEPAD]["timestamp"], rows[NOTEPAD]["parser"]) == (
        1772559790482000,
        "olecf/olecf_automatic_destinations",
    )
    assert (rows[SHARE]["found_in"], rows[SHARE]["parser"]) == ("recent", "lnk")
    text = "\n".join(rows)
    assert (
        "--incognito Title: New Incognito window Jump list: Google Chrome Category: Tasks" in text
    )
    assert "last used host jump.example.com with Remote Desktop Connection (once)" in text
    assert "kept in a Startup shortcut) Indicators: padded_arguments, " in text
    assert "Arguments: -w hidden -enc ZQBj" in text
    assert all("linktrail_version" in row for row in sample_rows if row["data_type"] in OUR_TYPES)
    assert sample.warnings() == {}


def test_recovered_rows_are_labelled_and_say_so(sample_rows):
    for row in sample_rows:
        assert labels(row) == ({"recovered"} if "recovered_from" in row else set())
        assert row["message"].startswith("[Recovered from ") == ("recovered_from" in row)
    assert {row.get("recovered_from") for row in sample_rows} == {
        None,
        "deleted_file",
        "free_space",
        "trailing_data",
    }


def test_the_committed_image_is_what_the_script_makes(tmp_path, sample_rows):
    rebuilt = Timeline(tmp_path, story.write_image(tmp_path / "new.E01")).rows()
    assert essence(rebuilt) == essence(sample_rows)
    assert {row["sha256_hash"] for row in rebuilt} <= {
        row.get("sha256_hash") for row in sample_rows
    }


@pytest.mark.parametrize(
    ("make", "back_end", "kind"),
    [
        (images.ntfs, "fsntfs", "NTFS"),
        (images.ntfs, "tsk", "TSK"),
        (images.fat, "tsk", "TSK"),
        (images.fat, "fsfat", "FAT"),
    ],
)
def test_raw_images_through_each_back_end(
    tmp_path, story_folder, sample_rows, make, back_end, kind
):
    rows = Timeline(
        tmp_path, make(story_folder, tmp_path / "volume.raw"), "--vfs_back_end", back_end
    ).rows()
    assert content(rows) == content(sample_rows)
    assert rows[0]["pathspec"]["type_indicator"] in (kind, "TSK" if make is images.fat else kind)


def test_spawned_workers(tmp_path, sample_rows):
    script = tmp_path / "spawning.py"
    script.write_text(
        "import multiprocessing\n"
        "from plaso.scripts import log2timeline\n"
        "if __name__ == '__main__':\n"
        "    multiprocessing.set_start_method('spawn')\n"
        "    log2timeline.Main()\n"
    )
    options = (
        "--workers",
        2,
        "--status_view",
        "none",
        "--parsers",
        "win7",
        "--storage_file",
        "a.plaso",
    )
    run(sys.executable, script, *options, SAMPLE, cwd=tmp_path)
    run(
        "psort",
        "--status_view",
        "none",
        "-o",
        "json_line",
        "-w",
        "a.jsonl",
        "a.plaso",
        cwd=tmp_path,
    )
    assert essence(map(json.loads, (tmp_path / "a.jsonl").open())) == essence(sample_rows)


def test_scripts_named_as_in_debian_and_a_moved_data_folder(tmp_path, sample_rows):

    data = shutil.copytree(f"{plaso.__path__[0]}/data", tmp_path / "share")
    for name in ("log2timeline", "psort"):
        shutil.copy(BIN / name, tmp_path / f"{name}.py")
    options = "--data", data, "--status_view", "none"
    run(
        tmp_path / "log2timeline.py",
        *options,
        "--single_process",
        "--storage_file",
        "a.plaso",
        SAMPLE,
        cwd=tmp_path,
    )
    run(
        tmp_path / "psort.py", *options, "-o", "json_line", "-w", "a.jsonl", "a.plaso", cwd=tmp_path
    )
    assert essence(map(json.loads, (tmp_path / "a.jsonl").open())) == essence(sample_rows)


def test_dynamic_output_has_the_new_fields_and_the_right_fractions(sample):
    output = sample.psort(
        "--fields",
        "datetime,application_name,access_count,target_path",
        where=f"data_type is '{ENTRY}'",
    )
    assert (
        "2026-03-02T11:26:41.077000+00:00,Microsoft Word,4,"
        r"C:\Users\mara\Documents\merger-notes.docx" in output.read_text().splitlines()
    )


def test_l2tcsv_output_has_short_and_long_messages(sample):
    rows = [*csv.DictReader(sample.psort("-o", "l2tcsv", where=f"data_type is '{LINK}'").open())]
    assert (r"User mara used \\files\hr\reviews.xlsx", SHARE) in [
        (row["short"], row["desc"]) for row in rows
    ]


def test_xlsx_output(sample, sample_rows):
    sheet = openpyxl.load_workbook(sample.psort("-o", "xlsx", suffix="xlsx")).active
    assert sheet.max_row == len(sample_rows) + 1
    assert any(NOTEPAD in row for row in sheet.values)


@pytest.mark.parametrize(("options", "name"), [((), "Отчёт"), (("--codepage", "cp1253"), "ΞςχΈς")])
def test_the_images_code_page_unless_one_is_given(tmp_path, options, name):
    link = replace(Link(local_path="C:\\Отчёт"), code_page="cp1251")
    files = {"Windows/System32/config/SYSTEM": hive.system_hive(1251), "a.lnk": bytes(link)}
    image = images.ntfs(images.write_files(tmp_path / "files", files), tmp_path / "volume.raw")
    (row,) = Timeline(tmp_path, image, *options, workers=not options).rows()
    assert row["target_path"] == f"C:\\{name}"
    assert (
        json.loads(run("linktrail", "timeline", image, *options, cwd=tmp_path).stdout)[
            "target_path"
        ]
        == f"C:\\{name}"
    )
