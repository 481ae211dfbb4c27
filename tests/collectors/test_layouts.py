"""Many collections on an examiner's desktop, read once by the command and once by the plugin."""

import csv
import hashlib
import json
import re
from zipfile import ZIP_STORED

import pytest

from linktrail.collectors.kape import Kape
from linktrail.files.trees.local import LocalTree
from tests.builder import collections as make
from tests.builder import images
from tests.builder.collections import (
    KAPE_CONSOLE,
    KAPE_LOG,
    METADATA,
    ORC_LOG,
    SHORTCUTS,
    UPLOADS,
    under,
)
from tests.builder.hive import system_hive
from tests.builder.lists import automatic, entry_for
from tests.handing_over import LOGGED_USES, TARGETS, logged_uses_without, uses
from tests.support import Timeline, json_lines, run

PLAN = next(iter(SHORTCUTS))
HIVE = "Windows/System32/config/SYSTEM"
SHADOW_COPY = r"\\?\GLOBALROOT\Device\HarddiskVolumeShadowCopy3"
SKIP_LOG = KAPE_LOG.replace("CopyLog", "SkipLog.csv")
FINDER = "results/Windows.Search.FileFinder"
OBJECTS = [*map(json.loads, make.velociraptor()[METADATA].splitlines())]
HASHES = [hashlib.sha256(data).hexdigest() for data in SHORTCUTS.values()]
FOUND = [
    {"OSPath": row["SourceFile"], "BTime": row["Created"], "MTime": row["Modified"]}
    | {"Upload": {"Size": row["Size"], "sha256": sha256}}
    for row, sha256 in zip(OBJECTS, HASHES, strict=True)
]
UPLOADED = [{"SourceFile": row["OSPath"], "Upload": row["Upload"]} for row in FOUND]


def velociraptor_with(tables):
    files = make.velociraptor()
    return {path: files[path] for path in files if not path.startswith("results")} | tables


def flat(drive, table):
    files = under(drive, SHORTCUTS)
    return {**files, table: make.json_lines(OBJECTS)}


def swapped(files):
    path = next(path for path in files if "plan.docx" in path)
    return {**files, path: files[path].replace(b"W", b"V")}


def skip_log():
    bobs = "C:\\" + PLAN.replace("ann", "bob").replace("/", "\\")
    paths = r"C:\Users\bob\NTUSER.DAT", r"C:\Users\bob\Links\Desktop.lnk", bobs
    return make.csv_table([{"SourceFile": path, "Reason": "Deduped"} for path in paths])


# What is handed over, and the machine that it must name.
WHOLE = {
    "kape_long": (make.kape_long_names(), "WS-01"),
    "kape_skip": ({**make.kape(), SKIP_LOG: skip_log()}, "WS-01"),
    "kape_backslash": ({**make.kape(), KAPE_CONSOLE: make.kape_console("A", '"c:\\"')}, "A"),
    "kape_folder": (make.kape("LAB", source=r"C:\my mounts\disk"), None),
    "kape_drive": (make.kape("LAB", source="E:"), None),
    "kape_drive_hive": (
        {**make.kape("LAB", source="E:"), f"E/{HIVE}": system_hive(computer="WS-02")},
        "WS-02",
    ),
    "kape_share": (make.kape("LAB", source=r"\\ws-01.corp.example\c$"), "WS-01"),
    "kape_share_no_console": (make.kape(None, source=r"\\192.0.2.7\c"), "192.0.2.7"),
    "kape_own_share": (make.kape("LAB", source=r"\\localhost\e$"), None),
    "kape_image_on_share": (make.kape("LAB", source=r"\\nas\cases\17\C"), None),
    "kape_later_processed": (
        {**make.kape(), "later_ConsoleLog.txt": make.kape_console("LAB").replace(b"--t", b"--m")},
        "WS-01",
    ),
    "velo_csv": (velociraptor_with({f"{METADATA[:-4]}csv": make.csv_table(OBJECTS)}), "WS-01"),
    "velo_finder": (velociraptor_with({f"{FINDER}.json": make.json_lines(FOUND)}), "WS-01"),
    "velo_finder_csv": (velociraptor_with({f"{FINDER}.csv": make.csv_table(FOUND)}), "WS-01"),
    "velo_uploads": (velociraptor_with({UPLOADS: make.json_lines(OBJECTS)}), "WS-01"),
    "velo_other_uploads": (
        {**make.velociraptor(), "results/Custom.Any.Thing%2FUploads.json": b'{"Name": "a"}'},
        "WS-01",
    ),
    "velo_flat": (flat("C", "Windows.KapeFiles.Targets/All File Metadata.json"), None),
    "velo_flat_encoded": (flat("C%3A", "All File Metadata.json"), None),
    "velo_drive": (make.velociraptor("LAB", drive="E:"), None),
    "velo_folder": (make.velociraptor("LAB", drive="C:/mnt/disk"), None),
    "velo_drive_hive": (
        make.velociraptor("LAB", drive="E:")
        | {f"uploads/ntfs/%5C%5C.%5CE%3A/{HIVE}": system_hive(computer="WS-02")},
        "WS-02",
    ),
    "velo_shadow_copy": (make.velociraptor(drive=SHADOW_COPY), "WS-01"),
    "orc": (make.orc(), "WS-01"),
}
SWAPPED = {
    "swapped_upload": swapped({**make.velociraptor(), UPLOADS: make.json_lines(UPLOADED)}),
    "swapped_finder": swapped(WHOLE["velo_finder_csv"][0]),
    "swapped_orc": swapped(make.orc()),
}
EXPORTED = {
    "loose.lnk": SHORTCUTS[PLAN],
    PLAN.removeprefix("Users/"): SHORTCUTS[PLAN],
    "ann/Desktop/a.lnk": SHORTCUTS[PLAN],
}


@pytest.fixture(scope="module")
def case(tmp_path_factory):
    lab = images.write_files(tmp_path_factory.mktemp("lab"), {HIVE: system_hive(computer="LAB")})
    folder = lab / "Users/analyst/Desktop/case"
    whole = {name: files for name, (files, _) in WHOLE.items()}
    for name, files in {**whole, **SWAPPED, "exported": EXPORTED}.items():
        images.write_files(folder / name, files)
    return folder


@pytest.fixture(scope="module", params=["command", "plugin"])
def result(request, case, tmp_path_factory):
    """The links' rows by the folder that they came from, and all that was said."""
    if request.param == "command":
        done = run("linktrail", "timeline", case, cwd=case, status=1)
        rows, said = json_lines(done.stdout), done.stderr.splitlines()[:-2]
    else:
        timeline = Timeline(tmp_path_factory.mktemp("plaso"), case)
        rows, said = timeline.rows(), set().union(*timeline.warnings().values())
    by_folder = {}
    for row in rows:
        if row["data_type"] == "windows:lnk:link":
            folder = re.search(r"case[\\/](\w+)", row["display_name"])[1]
            by_folder.setdefault(folder, []).append(row)
    return by_folder, said


@pytest.mark.parametrize("name", WHOLE)
def test_a_collection_gives_its_uses_with_their_user_and_machine(name, result):
    rows = result[0][name]
    assert uses(rows) == LOGGED_USES
    assert {(row["user_profile"], row.get("source_host")) for row in rows} == {
        ("ann", WHOLE[name][1])
    }


@pytest.mark.parametrize("name", ["kape_long", "orc"])
def test_a_renamed_file_has_its_own_path(name, result):
    paths = {"\\" + path.replace("/", "\\") for path in SHORTCUTS}
    assert {row["source_path"] for row in result[0][name]} == paths


@pytest.mark.parametrize("name", SWAPPED)
def test_a_file_that_fails_its_hash_gives_a_warning_and_no_use(name, result):
    rows, said = result
    assert uses(rows[name]) == logged_uses_without(TARGETS[0])
    assert any(re.search(f"{name}.*plan.docx.*it has another .* hash", line) for line in said)


def test_skipped_duplicates_get_a_note_and_nothing_else_is_said(result):
    (note,) = (line for line in result[1] if "swapped" not in line)
    assert re.search(r"2 files .*Users.bob.*plan.docx.lnk: KAPE skipped each duplicate", note)


def test_the_examiner_is_neither_user_nor_machine(result):
    assert {
        (row["display_name"][-9:], row.get("user_profile"), row.get("source_host"))
        for row in result[0]["exported"]
    } == {("loose.lnk", None, None), (".docx.lnk", "ann", None), ("top/a.lnk", "ann", None)}


def test_dfir_orcs_archives_are_opened_and_name_a_list_by_its_own_name(hand_over):
    name = f"{make.RECENT}/AutomaticDestinations/fedcba9876543210.automaticDestinations-ms"
    files = {**SHORTCUTS, name: automatic([entry_for(1, r"C:\a.txt")])}
    inner = make.packed(make.orc(files), "7z a -t7z")
    result = hand_over({"ORC.7z": make.packed({"Artefacts.7z": inner}, "7z a -t7z")})
    assert result.uses == LOGGED_USES
    assert result.each("application_identifier") == {None, "fedcba9876543210"}


def test_dfir_orcs_rows_tell_of_deleted_and_uncollected_files_and_keep_paths_without_times(
    hand_over,
):
    deleted, undated, plain = make.orc_rows()
    deleted["RecordInUse"], undated["CreationDate"] = "N", "01:01.1"
    too_large = {**plain, "SampleName": "", "FullName": r"\Users\bob\large.lnk"}
    log = make.csv_table([deleted, undated, plain, too_large])
    result = hand_over({**make.orc(), ORC_LOG: log}, ".", status=1)
    assert result.each("target_path", "user_profile", "recovered_from", "time_source") == {
        (TARGETS[0], "ann", "deleted_file", "collector"),
        (TARGETS[1], "ann", None, "copy"),
        (TARGETS[2], "ann", None, "collector"),
    }
    assert "large.lnk: DFIR ORC skipped" in result.stderr and "line 3 gives no" in result.stderr


def test_a_long_name_is_known_without_the_copy_log(hand_over):
    files = make.kape_long_names()
    del files[KAPE_LOG]
    assert hand_over(files, ".").each("user_profile", "found_in") == {("ann", "recent")}


def test_a_folder_that_kape_collected_from_a_desktop_names_no_user(hand_over):
    files = make.kape("LAB", {"a.lnk": SHORTCUTS[PLAN]}, source=r"C:\Users\analyst\Desktop\case")
    assert hand_over(files, ".").each("user_profile", "source_host") == {(None, None)}


def test_a_shadow_copy_has_the_name_that_its_machine_has_now(hand_over):
    files = make.velociraptor("ws-01", drive=SHADOW_COPY) | make.velociraptor("ws-01")
    shadow_copy = next(path for path in files if "GLOBALROOT" in path).partition("/Users")[0]
    files[f"{shadow_copy}/{HIVE}"] = system_hive(computer="OLD-NAME")
    files[f"uploads/auto/C%3A/{HIVE}"] = system_hive(computer="WS-01")
    assert hand_over(files, ".").each("source_host") == {"WS-01"}


def test_a_client_info_that_is_cut_short_is_named_and_costs_only_the_machine(hand_over):
    result = hand_over({**make.velociraptor(), "client_info.json": b'{"Hostn'}, ".", status=1)
    assert result.uses == LOGGED_USES and result.each("source_host") == {None}
    assert re.search("client_info.json: .* names no machine", result.stderr)


def test_a_stray_log_above_the_evidence_says_nothing_of_it(hand_over):
    stray = {path: data for path, data in make.kape("LAB").items() if "/" not in path}
    result = hand_over({**stray, **under("other/disk", SHORTCUTS)}, "other")
    assert result.each("source_host", "time_source") == {(None, "copy")}


def test_a_profile_disk_in_an_archive_names_its_user(hand_over):
    volume = make.ntfs({PLAN.replace("Users/ann", "Profile"): SHORTCUTS[PLAN]})
    archive = make.zipped({"Profile_eve.vhdx": make.virtual_disk(volume)})
    assert hand_over({"all.zip": archive}).each("user_profile") == {"eve"}


@pytest.mark.parametrize(
    ("files", "old", "new"),
    [
        (make.kape(), b"03-14 17:00", b"03-15 17:00"),
        (make.velociraptor(), b"03-14T17:00", b"03-15T17:00"),
        (make.orc(), b"03-14 17:00", b"03-15 17:00"),
    ],
    ids=["kape", "velociraptor", "orc"],
)
def test_a_log_that_fails_its_checksum_gives_no_times(files, old, new, hand_over):
    result = hand_over({"a.zip": make.zipped(files, ZIP_STORED).replace(old, new)}, status=1)
    assert result.each("target_path") == {*TARGETS} and not result.uses
    assert re.search("log cannot be read: .*CRC", result.stderr)


def test_a_log_that_its_archive_cuts_short_keeps_its_whole_rows(hand_over):
    archive = make.zipped(make.kape(host=None))
    end_of_log = archive.index(b"PK\1\2")
    result = hand_over({"a.zip": archive[: end_of_log - 12]}, status=1)
    assert result.uses == logged_uses_without(TARGETS[2])


def test_plaso_gives_no_times_from_a_log_that_fails_its_checksum(tmp_path):
    archive = make.packed(make.kape(), "zip -0 -r").replace(b"03-14 17:00", b"03-15 17:00")
    images.write_files(tmp_path, {"a.zip": archive})
    timeline = Timeline(tmp_path / "out", tmp_path / "a.zip", "--archives", "zip")
    rows = [row for row in timeline.rows() if row["data_type"] == "windows:lnk:link"]
    assert {row["target_path"] for row in rows} == {*TARGETS} and not uses(rows)
    assert "log cannot be read: Bad CRC" in str(timeline.warnings())


def test_shortcuts_outside_recent_get_a_hint_when_uses_are_asked_for(hand_over):
    files = {"lnk/ann/plan.docx.lnk": SHORTCUTS[PLAN]}
    result = hand_over(files, ".", "--uses", "--trust-file-times")
    assert not result.stdout and "only shortcuts in a Recent folder date a use" in result.stderr
    assert "only shortcuts in" not in hand_over(make.kape(), ".", "--uses").stderr


def test_the_logs_of_a_real_kape_run_are_read_whole(volumes):
    (log,) = volumes.glob("*/*_CopyLog.csv")
    (console,) = volumes.glob("*/*_ConsoleLog.txt")
    warnings = []
    collection = Kape(LocalTree().node(log.parent), (), lambda *said: warnings.append(said))
    rows = [*collection._rows(collection.logs[0].node, lambda *said: warnings.append(said))]
    expected = [*csv.DictReader(log.read_text("utf-8-sig").splitlines())]
    assert [(row.source, row.size, row.digest.value, str(row.modified)) for row in rows] == [
        (
            each["SourceFile"],
            int(each["FileSize"]),
            each["SourceFileSha1"].lower(),
            each["ModifiedOnUtc"].replace(" ", "T") + "Z",
        )
        for each in expected
    ]
    host = collection.host(tuple(rows[0].key.split("/")), rows[0])
    assert f"Machine name: {host}," in console.read_text("utf-8") and not warnings
