import os
import re

import pytest

from tests.builder import collections as make
from tests.builder import images
from tests.builder.collections import KAPE_CONSOLE, KAPE_LOG, SHORTCUTS, under
from tests.builder.hive import system_hive
from tests.handing_over import LOGGED_USES, TARGETS, logged_uses_without, uses
from tests.support import Timeline

PLAN = next(iter(SHORTCUTS))
HIVE = "Windows/System32/config/SYSTEM"

FORMS = {
    "kape folder": lambda: under("in", make.kape()),
    "kape zip": lambda: {"in": make.zipped(under("host", make.kape()))},
    "kape tar.gz": lambda: {"in": make.tarred(make.kape(), "gz")},
    "kape 7z": lambda: {"in": make.packed(make.kape(), "7z a -t7z")},
    "kape vhdx": lambda: {"in": make.virtual_disk(make.ntfs(make.kape()))},
    "kape zipped vhdx": lambda: {
        "in": make.zipped({"host.vhdx": make.virtual_disk(make.ntfs(make.kape()))})
    },
    "kape zipped fixed vhd": lambda: {
        "in": make.zipped(
            {"host.vhd": make.virtual_disk(make.ntfs(make.kape()), "vpc", "-o", "subformat=fixed")}
        )
    },
    "velociraptor folder": lambda: under("in", make.velociraptor()),
    "velociraptor zip": lambda: {"in": make.zipped(make.velociraptor())},
    "velociraptor ntfs": lambda: {"in": make.zipped(make.velociraptor(accessor="ntfs"))},
    "velociraptor 0.74": lambda: {
        "in/" + path.replace("Triage.Targets%2FAll Matches", "KapeFiles.Targets/All File"): data
        for path, data in make.velociraptor().items()
    },
}


@pytest.mark.parametrize("form", FORMS)
def test_a_collection_gives_its_logs_times_and_machine(form, hand_over):
    result = hand_over(FORMS[form](), "in")
    assert result.uses == LOGGED_USES
    assert result.each("time_source", "source_host", "user_profile", "target_status") == {
        ("collector", "WS-01", "ann", None)
    }
    assert not re.search("hint: .* no use|note:", result.stderr)


@pytest.mark.parametrize(
    ("form", "options"),
    [
        ("kape folder", ()),
        ("kape vhdx", ()),
        ("velociraptor zip", ("--archives", "zip")),
    ],
)
def test_the_plugin_gives_the_same(form, options, tmp_path):
    files = FORMS[form]()
    if options:  # plaso finds nothing in a ZIP archive without entries for its folders
        files = {"in": make.packed(make.velociraptor(), "zip -r")}
    images.write_files(tmp_path, files)
    timeline = Timeline(tmp_path / "out", tmp_path / "in", *options)
    links = [row for row in timeline.rows() if row["data_type"] == "windows:lnk:link"]
    assert uses(links) == LOGGED_USES and not timeline.warnings()
    assert {(row["time_source"], row["source_host"]) for row in links} == {("collector", "WS-01")}


def test_a_log_above_the_source_counts(hand_over):
    assert hand_over(make.kape(), "C/Users").uses == LOGGED_USES


@pytest.mark.parametrize("collect", [make.kape, make.velociraptor])
@pytest.mark.parametrize(
    ("change", "why"),
    [
        (lambda data: data + b"\0", "bytes, and not"),
        (lambda data: data.replace(b"W", b"V"), "hash"),
    ],
)
def test_a_file_that_is_not_the_rows_is_a_copy(collect, change, why, hand_over):
    files = collect()
    changed = next(path for path in files if path.endswith("plan.docx.lnk"))
    result = hand_over({**files, changed: change(files[changed])}, ".", status=1)
    assert result.uses == logged_uses_without(TARGETS[0])
    assert re.search(f"plan.docx.lnk: its times are not taken from the log.*{why}", result.stderr)


def test_a_file_without_a_row_in_kapes_disk_is_a_copy(hand_over):
    rows = make.kape_log(make.kape_rows()[1:]).encode()
    result = hand_over({"a.raw": make.ntfs({**make.kape(), KAPE_LOG: rows})})
    assert result.uses == logged_uses_without(TARGETS[0])
    assert (TARGETS[0], "copy") in result.each("target_path", "time_source")
    assert "has no times for some files, such as plan.docx.lnk" in result.stderr


def test_a_row_serves_only_its_own_path(hand_over):
    others = {f"C/{PLAN.replace('ann', 'bob')}": SHORTCUTS[PLAN], f"D/{PLAN}": SHORTCUTS[PLAN]}
    result = hand_over({**make.kape(), **others}, ".")
    timed = {row["display_name"] for row in result.links if row["time_source"] == "collector"}
    assert timed == {f"OS:{os.path.abspath('C')}/{path}" for path in SHORTCUTS}


def test_a_shadow_copy_has_its_own_row(hand_over):
    live, earlier = make.kape_rows()[0], make.kape_rows()[0]
    earlier["DestinationFile"] = earlier["DestinationFile"].replace("\\C\\", "\\vss1\\")
    earlier["ModifiedOnUtc"] = "2026-03-05 00:00:00"
    files = {f"{top}/{PLAN}": SHORTCUTS[PLAN] for top in ("C", "vss1")}
    result = hand_over({**files, KAPE_LOG: make.kape_log([live, earlier]).encode()}, ".")
    assert {
        ("vss1" in row["display_name"], row["datetime"][:10])
        for row in result.links
        if row["timestamp_desc"] == "Latest Use Time"
    } == {(False, "2026-03-14"), (True, "2026-03-05")}


def test_rows_that_disagree_give_no_times(hand_over):
    rows = make.kape_rows()
    rows += [rows[1], {**rows[0], "CreatedOnUtc": "2026-03-01 00:00:00"}]
    result = hand_over({**make.kape(), KAPE_LOG: make.kape_log(rows).encode()}, ".", status=1)
    assert result.uses == logged_uses_without(TARGETS[0]) and "lines 2, 6 in" in result.stderr


@pytest.mark.parametrize(
    ("files", "host"),
    [
        (make.kape(host=None), None),
        ({**make.kape(), KAPE_CONSOLE: make.kape_console("LAB", drive="E:")}, None),
        ({**make.kape(), f"C/{HIVE}": system_hive(computer="WS-02")}, "WS-02"),
        ({**SHORTCUTS, HIVE: system_hive(computer="WS-02")}, "WS-02"),
        ({**under("one", SHORTCUTS), HIVE: system_hive(computer="LAB")}, None),
    ],
)
@pytest.mark.parametrize(
    "pack", [lambda files: under("in", files), lambda files: {"in": make.tarred(files, "gz")}]
)
def test_the_machine_is_named_only_by_its_own_registry_or_log(files, host, pack, hand_over):
    assert hand_over(pack(files), "in").each("source_host") == {host}


def test_a_console_log_beside_kapes_archive_names_the_machine(hand_over):
    disk = make.zipped({"host.vhdx": make.virtual_disk(make.ntfs(make.kape(host=None)))})
    other_run = KAPE_CONSOLE.replace("T10", "T11")
    logs = {KAPE_CONSOLE: make.kape_console("WS-01"), other_run: make.kape_console("WS-02")}
    assert hand_over({"host.zip": disk, **logs}, ".").each("source_host") == {"WS-01"}


def modification_times(result):
    return {
        (row["timestamp_desc"], row["datetime"])
        for row in result.links
        if re.match("Shortcut|.* Use", row["timestamp_desc"])
    }


@pytest.mark.parametrize("command", [None, "zip -r", "7z a -tzip", "7z a -t7z", "tar -c -z -f"])
def test_a_copy_gives_no_use_unless_its_times_are_trusted(command, hand_over, tmp_path):
    folder = images.write_files(tmp_path / "files", {PLAN: SHORTCUTS[PLAN]})
    os.utime(folder / PLAN, (0, 1772442000))
    files = {"in": make.packed_folder(folder, command)} if command else {}
    source, time = "in" if command else str(folder), "2026-03-02T09:00:00.000000+00:00"
    result = hand_over(files, source)
    assert modification_times(result) == {("Shortcut Modification Time", time)}
    assert result.each("time_source") == {"copy"} and "--trust-file-times" in result.stderr
    trusted = hand_over(files, source, "--trust-file-times")
    assert ("Latest Use Time", time) in modification_times(trusted)


@pytest.mark.parametrize(
    ("value", "description"), [("0", "Shortcut Modification Time"), ("1", "Latest Use Time")]
)
def test_the_plugin_trusts_a_folders_times_only_when_told_to(value, description, tmp_path):
    folder = images.write_files(tmp_path / "files", {PLAN: SHORTCUTS[PLAN]})
    os.utime(folder / PLAN, (0, 1772442000))
    rows = Timeline(tmp_path, folder, env={"LINKTRAIL_TRUST_FILE_TIMES": value}).rows()
    own = [row["timestamp_desc"] for row in rows if row["timestamp"] == 1772442000 * 10**6]
    assert own == [description]


def test_a_zip_time_without_a_zone_gives_no_row(hand_over):
    assert not modification_times(hand_over({"a.zip": make.zipped(SHORTCUTS)}))
