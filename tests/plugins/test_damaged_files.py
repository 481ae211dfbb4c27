"""Damage inside log2timeline, where plaso's own checks stand between a file and our parsers."""

import json

import openpyxl
import pytest

from tests import damaged
from tests.builder import images
from tests.builder.lists import automatic, entry_for
from tests.support import OUR_TYPES, STOCK, Timeline, base_name, essence, json_lines, labels, run


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    return images.write_files(tmp_path_factory.mktemp("damaged"), damaged.FILES)


@pytest.fixture(scope="module")
def timeline(source, tmp_path_factory):
    return Timeline(tmp_path_factory.mktemp("timeline"), source, workers=True, parsers=None)


@pytest.fixture(scope="module")
def rows(timeline):
    return [row for row in timeline.rows() if row["data_type"] in OUR_TYPES]


def test_each_damaged_file_gives_its_targets_and_a_stored_warning(timeline, rows):
    warnings = timeline.warnings()
    for name, case in damaged.CASES.items():
        file = f"{name}.{case.extension}"
        assert {
            row.get("target_path") for row in rows if base_name(row["display_name"]) == file
        } >= {*case.targets}, name
        assert warnings[file][0].startswith("at offset ") and len(warnings[file]) <= 6
        assert case.cause in " ".join(warnings[file]), name
    assert not {*warnings} & {*damaged.AWKWARD}


def test_damaged_rows_are_labelled(rows):
    assert all(
        ("corrupted" in labels(row)) == ("damage" in row) == ("Damaged: " in row["message"])
        for row in rows
    )
    assert any("damage" in row for row in rows)


def test_no_message_is_too_long_for_an_index(timeline, rows):
    plain = timeline.rows(env=STOCK)
    assert 9000 < max(len(row["message"].encode()) for row in rows + plain) < 32766


def test_the_command_gives_the_same_rows(source, rows, tmp_path):
    ours = json_lines(run("linktrail", "timeline", source, cwd=tmp_path, status=1).stdout)
    assert essence(ours) == essence(rows)


def test_every_output_takes_the_awkward_values(timeline):
    count = len(timeline.rows())
    assert len(timeline.psort().read_text("utf-8").split("\n")) == count + 2
    assert "Shortcut to =1+1" in timeline.psort("-o", "l2tcsv").read_text("utf-8")
    sheet = openpyxl.load_workbook(timeline.psort("-o", "xlsx", suffix="xlsx")).active
    assert sheet.max_row == count + 1


def test_pinfo_lists_the_warnings(timeline):
    assert "LinkInfo is zeroed" in run("pinfo", "-v", timeline.path, cwd=timeline.folder).stdout


def test_pinfo_counts_events_and_labels_apart(timeline):
    arguments = "--output_format", "json", "--sections", "events", timeline.path
    printed = run("pinfo", *arguments, cwd=timeline.folder, env=STOCK).stdout
    counted = json.loads(printed)["storage_counters"]
    rows = timeline.rows("--include_all")
    assert counted["parsers"]["total"] == len(rows) and "corrupted" not in counted["parsers"]
    assert counted["event_labels"]["corrupted"] == sum("corrupted" in labels(row) for row in rows)


def test_a_parser_that_was_not_asked_for_stays_off(source, tmp_path):
    assert {
        row["parser"].partition("/")[0] for row in Timeline(tmp_path, source, parsers="lnk").rows()
    } == {"lnk"}


def test_a_read_error_in_the_image_costs_only_its_part(tmp_path):
    entries = [entry_for(number, rf"C:\docs\{number}.txt") for number in range(1, 401)]
    folder = images.write_files(
        tmp_path / "files", {"a.automaticDestinations-ms": automatic(entries)}
    )
    image = images.ntfs(folder, tmp_path / "volume.raw")
    data = image.read_bytes()
    image.write_bytes(data[: data.index(bytes(entries[300].link)) // 4096 * 4096])
    timeline = Timeline(tmp_path, image)
    assert "read error" in timeline.warnings()["a.automaticDestinations-ms"][0]
    assert len({row["target_path"] for row in timeline.rows() if row.get("volume_serial")}) >= 280
