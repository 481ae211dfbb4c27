import random
import runpy
from collections import Counter
from functools import cache

import pytest
from plaso.engine.path_filters import PathCollectionFiltersHelper
from plaso.engine.yaml_filter_file import YAMLFilterFile

from linktrail import formatters
from tests.builder import images
from tests.builder.links import link_to
from tests.builder.lists import automatic, entry_for
from tests.support import AUTOMATIC, ROOT, SAMPLE, Timeline, run

FILTER = formatters.SHIPPED["filter"]
ROOTS = [
    "",
    "C/",
    "d/Windows.old/",
    "ws014/C/",
    "uploads/auto/C%3A/",
    "uploads/ntfs/%5C%5C.%5CC%3A/",
    "Collection-ws014/uploads/auto/C%3A/Windows.old/",
]
MICROSOFT = "Users/a/AppData/Roaming/Microsoft"
SHORTCUTS = [
    f"{MICROSOFT}/Windows/Recent/a.lnk",
    f"{MICROSOFT}/Office/Recent/a.LNK",
    f"{MICROSOFT}/Windows/Start%20Menu/Programs/Startup/a.lnk",
    f"{MICROSOFT}/Internet Explorer/Quick Launch/User Pinned/ImplicitAppShortcuts/1/a.lnk",
    "ProgramData/Microsoft/Windows/Start Menu/1/2/3/4/5/a.lnk",
    "Users/a/OneDrive - Firm/Desktop/x/a.lnk",
    "Documents and Settings/a/Recent/a.lnk",
    "Users/a/Downloads/x.lnk/a.lnk",
]
LIST = f"{MICROSOFT}/Windows/Recent/AutomaticDestinations/{AUTOMATIC}"
RECENT = "AppData/Roaming/Microsoft/Windows/Recent"
LOCAL = "Users/a/AppData/Local"
ON_A_VOLUME = [
    "Invoice.pdf.lnk",
    "Users/a/a.lnk",
    "Users/a/Downloads/Invoice.pdf.lnk",
    "Users/a/Downloads/Invoice.pdf.download",
    "Users/a/Downloads/Windows/Desktop/a.lnk",
    "Users/a/Documents/1/2/3/4/a.lnk",
    "Users/a/OneDrive - Shared/a.lnk",
    "Users/Public/Music/a.lnk",
    "Users/Windows/Desktop/a.lnk",
    "Users/a/AppData/Roaming/x/a.lnk",
    f"{MICROSOFT}/Windows/SendTo/a.lnk",
    f"{LOCAL}/Temp/a.lnk",
    f"{LOCAL}/Temp/Temp1_a.zip/x/a.lnk",
    f"{LOCAL}/Microsoft/Windows/INetCache/Content.Outlook/AB12CD34/a.lnk",
    f"{LOCAL}/Microsoft/Windows/Temporary Internet Files/Low/Content.IE5/AB12CD34/a[1].lnk",
    f"{LOCAL}/Microsoft/Olk/Attachments/ooa-1/2/a.lnk",
    f"{LOCAL}/Packages/Microsoft.MicrosoftEdge_8wekyb3d8bbwe/TempState/Downloads/a.lnk",
    "$Recycle.Bin/S-1-5-21-1/$R123456.lnk",
    "$RECYCLE.BIN/S-1-5-21-1/$R123456/x/a.lnk",
    "Windows/Temp/x/a.lnk",
    "ProgramData/a.lnk",
    "ProgramData/x/a.lnk",
    "ProgramData/Temp/a.lnk",
    "Documents and Settings/a/Local Settings/Temp/a.lnk",
    "Documents and Settings/a/Application Data/Microsoft/Office/Recent/a.lnk",
    "Dokumente und Einstellungen/a/Eigene Dateien/a.lnk",
    f"Users/TEMP/{RECENT}/a.lnk",
    f"Users/Windows/{RECENT}/a.lnk",
    f"Profile/{RECENT}/a.lnk",
    "Profile/Downloads/a.lnk",
    f"Profiles/b.V6/{RECENT}/CustomDestinations/1.customDestinations-ms",
    f"Windows/ServiceProfiles/LocalService/{RECENT}/a.lnk",
    f"Windows/SysWOW64/config/systemprofile/{RECENT}/a.lnk",
    *("$MFT", "%24MFT", "$MFT.idx", "$Boot"),
    *(f"$Extend/{name}" for name in ("$UsnJrnl", "$J", "$UsnJrnl_$J", "$UsnJrnl:$J")),
    *("$Extend/$UsnJrnl%3A$J", "$Extend/$UsnJrnl%3A$J.idx"),
]
ELSEWHERE = [
    f"Data/Staff/a/{RECENT}/a.lnk",
    f"uploads/auto/D%3A/Shares/Redirected/a/{RECENT}/a.lnk",
    f"C/mnt/disk/Users/a/{RECENT}/a.lnk",
    f"ws-01/c/Users/a/{RECENT}/a.lnk",
    "fs/C:/$MFT",
    "$J",
    "ws014/2026-03-20T10_00_00_1234567_CopyLog.csv",
    "2026-03-20T10_00_00_1234567_SkipLog.csv.csv",
    "2026-03-20T10_00_00_1234567_ConsoleLog.txt",
    "LongFileNames/3f0c2a9e.lnk",
    "LongFileNames/3f0c2a9e_OriginalPathInfo.txt",
    "client_info.json",
    "results/Windows.Triage.Targets%2FAll Matches Metadata.csv",
    "results/Windows.KapeFiles.Targets%2FUploads.json",
    "results/Windows.Search.FileFinder.json",
    "Artefacts/GetThis.csv",
    "Artefacts/lnk/1A_2B_3C_4_a.lnk_{00000000-0000-0000-0000-000000000000}.data",
]


@cache
def find_specs():
    helper = PathCollectionFiltersHelper()
    helper.BuildFindSpecs(YAMLFilterFile().ReadFromFile(FILTER))
    return helper.included_file_system_find_specs


def follow(path):
    """Return the lines that match all of a path's steps, as dfvfs compares them."""
    specs = find_specs()
    for number, step in enumerate(path.split("/"), 1):
        specs = [each for each in specs if each._CompareWithLocationSegment(step, number)]
    return specs


def matches(path):
    return sum(each.IsLastLocationSegment(path.count("/") + 1) for each in follow(path))


def collection(folder):
    """Write each file under each root, and return the paths that the filter must take."""
    files = {
        root + path: bytes(link_to(rf"C:\{root}{path}")) for root in ROOTS for path in SHORTCUTS
    }
    files |= {root + LIST: automatic([entry_for(1, rf"C:\{root}a")]) for root in ROOTS}
    others = {f"{root}Program Files/a/b/a.lnk": bytes(link_to(r"C:\other")) for root in ROOTS}
    images.write_files(folder, files | others)
    return {*files}


def exported(source, folder):
    options = "--unattended", "--partitions", "all", "--no_hashes", "--include_duplicates"
    run("image_export", *options, "--filter_file", FILTER, "-w", folder, source, cwd=folder.parent)
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


def test_each_place_is_matched_once_below_every_root():
    paths = [root + path for root in ROOTS for path in ON_A_VOLUME] + ELSEWHERE
    assert [path for path in paths if matches(path) != 1] == []


@pytest.mark.parametrize(
    "path",
    [
        "Windows/WinSxS/x",
        "Windows/System32/DriverStore",
        "Program Files/x/y",
        "C/Program Files (x86)/x/y",
        "Projects/one/two/three",
        "Users/ann/.nuget/packages",
        "Users/ann/Documents/site/node_modules",
        f"{LOCAL}/Google/Chrome",
    ],
)
def test_large_trees_are_not_entered(path):
    assert follow(path) == []


@pytest.mark.parametrize("path", ["$MFTMirr", "$LogFile", "$Extend/$Max", "Users/a/Desktop/a.pdf"])
def test_other_files_are_left(path):
    assert matches(path) == 0


def test_no_file_is_reached_twice_even_through_a_folder_that_matches():
    chance = random.Random(1)
    known = [(root + path).split("/") for root in ROOTS for path in (*ON_A_VOLUME, *SHORTCUTS)]
    reached = 0
    for _ in range(600):
        head, tail = chance.sample(known, 2)
        steps = head[: chance.randrange(len(head))] + tail[chance.randrange(len(tail)) :]
        count = sum(matches("/".join(steps[:end])) for end in range(1, len(steps) + 1))
        assert count <= 1, steps
        reached += count
    assert reached > 200


def test_log2timeline_parses_each_file_of_a_triage_folder_once(tmp_path):
    wanted = collection(tmp_path / "triage")
    timeline = Timeline(tmp_path, tmp_path / "triage", "--filter_file", FILTER)
    parsed = Counter(
        row["display_name"].partition("/triage/")[2]
        for row in timeline.rows("--include_all")
        if (row["data_type"], row["timestamp_desc"]) == ("windows:lnk:link", "Creation Time")
    )
    assert parsed == dict.fromkeys(wanted, 1)


def test_image_export_copies_each_file_of_a_triage_folder(tmp_path):
    reached = {path for path in collection(tmp_path / "triage") if ".lnk/" not in path}
    wanted = {path.replace("%", "_") for path in reached}  # as it writes
    copied = exported(tmp_path / "triage", tmp_path / "out")
    assert {path.partition("triage/")[2] for path in copied if "triage/" in path} == wanted


def test_image_export_copies_every_shortcut_and_list_of_the_sample(tmp_path, sample_rows):
    live = [row for row in sample_rows if row.get("recovered_from") != "deleted_file"]
    parsed = {row["display_name"] for row in live if "linktrail_version" in row}
    wanted = {name.removeprefix("NTFS:\\").replace("\\", "/") for name in parsed}
    assert len(wanted) >= 16
    assert exported(SAMPLE, tmp_path / "out") - {"artifacts_map.json"} == wanted | {"_MFT", "_Boot"}


def test_the_shipped_filter_is_what_its_script_writes():
    script = runpy.run_path(str(ROOT / "scripts" / "make_filter.py"))
    assert FILTER.read_text("utf-8") == script["filter_text"]()
