"""`psort --analysis linktrail`, the tag file and the collection filter."""

import shutil
from dataclasses import replace

import plaso.parsers  # noqa: F401 (activates linktrail, as psort would)
import pytest
from plaso.filters.event_filter import EventObjectFilter
from plaso.storage.factory import StorageFactory

from linktrail import formatters
from linktrail.timeline.contract import NEW_ATTRIBUTES
from tests.builder import images, items, links, properties
from tests.builder.links import Link, Volume, link_to, string_block
from tests.builder.lists import Entry, automatic
from tests.builder.ntfs import LONG_AGO
from tests.support import AUTOMATIC, SAMPLE, STOCK, Timeline, base_name, labels, run
from tests.timeline.test_uses import SYNCED, cloud_entry

EXPECTED_TAGS = {
    "removable_media": {
        r"E:\plans\budget.txt",
        r"E:\plans\q1.zip",
        r"E:\plans\salaries.xlsx",
        r"E:\tools\packrat.exe",
    },
    "network_share": {r"\\files\hr\reviews.xlsx"},
    "cloud_folder": {r"C:\Users\mara\OneDrive\agenda.docx"},
    "phone_or_camera": {r"Pixel 8\Internal shared storage\DCIM\whiteboard.jpg"},
    "program_started": {r"E:\tools\packrat.exe", r"%windir%\system32\mstsc.exe"},
    "pinned": {r"E:\plans\budget.txt", r"C:\Program Files\Google\Chrome\Application\chrome.exe"},
    "suspicious_shortcut": {r"C:\Windows\System32\WindowsPowerShell\v1.0\powershell.exe"},
    "startup_shortcut": {r"C:\Windows\System32\WindowsPowerShell\v1.0\powershell.exe"},
    "target_gone": {
        rf"C:\Users\mara\Documents\{name}" for name in ("customers.csv", "job-offer.pdf")
    },
    "target_moved": {r"C:\Users\mara\Documents\merger-notes.docx"},
    "moved_or_copied": {
        *(r"C:\Users\mara\Documents\budget.txt", r"E:\plans\budget.txt"),
        *(r"C:\Users\mara\Documents\merger-notes.docx", r"D:\deals\merger-notes.docx"),
    },
}


def analyse(timeline, *options, env=None):
    run(
        "psort",
        "--status_view",
        "none",
        "-o",
        "null",
        "--analysis",
        *options,
        timeline.path,
        cwd=timeline.folder,
        env=env,
    )
    tagged = {}
    for row in timeline.rows():
        for label in labels(row) - {"recovered", "use", "distinct_use"}:
            tagged.setdefault(label, set()).add(row.get("target_path"))
    return tagged


@pytest.fixture(scope="module")
def analysed(tmp_path_factory):
    timeline = Timeline(tmp_path_factory.mktemp("analysed"), SAMPLE, parsers="win7")
    return timeline, analyse(timeline, "linktrail")


def test_tags(analysed):
    assert analysed[1] == EXPECTED_TAGS
    rows = analysed[0].rows(
        where="tag contains 'removable_media' and target_path contains 'salaries'"
    )
    assert set.intersection(*map(labels, rows)) == {"removable_media", "recovered"}


def test_the_tag_file_serves_a_plaso_without_the_plugin(tmp_path):
    tagged = analyse(
        Timeline(tmp_path, SAMPLE), "tagging", "--tagging_file", formatters.TAG_RULES, env=STOCK
    )
    assert tagged == {
        **EXPECTED_TAGS,
        "moved_or_copied": {r"C:\Users\mara\Documents\merger-notes.docx"},
    }


def test_lookalikes_get_no_tag(tmp_path):
    files = [
        link_to(r"C:\Users\a\AppData\Local\Microsoft\OneDrive\log.txt"),
        link_to(r"C:\Program Files\Dropbox\Dropbox.exe"),
        link_to(r"\\wsl$\Debian\etc\hosts"),
        Link(local_path="C:\\Users\\", share=r"\\pc\Users", suffix="shared from here.txt"),
        *(link_to(r"C:\Windows\notepad.exe", volume=Volume(serial)) for serial in (1, 2)),
    ]
    source = images.write_files(
        tmp_path / "files", {f"{n}.lnk": bytes(link) for n, link in enumerate(files)}
    )
    assert analyse(Timeline(tmp_path, source), "linktrail") == {}


@pytest.mark.parametrize("env", [{}, STOCK], ids=["with the plugin", "without it"])
def test_pinfo_shows_the_report_row_by_row(analysed, env):
    text = run("pinfo", analysed[0].path, cwd=analysed[0].folder, env=env).stdout
    words = " ".join(text.split())
    for row in (
        "307A-8A81 | KINGSTON | removable | E: | 2026-03-03 17:41:40 | 2026-03-03 17:47:20 | 5 | 4",
        r"\\files\hr | H: | 2026-03-02 13:12:09 | 2026-03-03 10:05:44",
        "lt-007 | 3c:52:82:4e:10:77 | Hewlett Packard | 0 | 1 |",
        "jon | Notepad | 9b9cdc69c1c24e2b | hash | 1 | 1 | 2026-03-04 08:24:50",
        r"mara | packrat.exe | 7ee6a5cc80a1eb5 | hash of E:\tools\packrat.exe",
        r"| D:\deals\merger-notes.docx | 9C44-D1E7 | lt-007 | no |",
        r"| C:\Users\mara\Documents\merger-notes.docx | 5E1F-0C42 | ws-014 | yes |",
        r"merger-notes.docx | moved | C:\Users\mara\Documents\Private\recipes.docx | - |",
        "Windows Explorer (Quick Access) | 4 | 1 | 3 | 1 |",
        r"E:\plans\salaries.xlsx | deleted_file |",
        "Invoice.pdf.lnk | padded_arguments, encoded_command, hidden_window, document_icon |",
        r"] sample.E01 p1 (WS-014): NTFS:\Users\mara\AppData\Roaming\Microsoft\Windows\Recent",
    ):
        assert row in words
    assert any(line.lstrip().startswith("307A-8A81 |") for line in text.splitlines())


def test_every_new_attribute_works_in_a_filter(sample, journalled, tmp_path):
    darwin = string_block(links.DARWIN, "vUpAV5!!!!!!!!!MKKSk<")
    rare = link_to(
        r"C:\a",
        items=items.path_items(r"C:\b"),
        size=0,
        hot_key=0x0641,
        blocks=[darwin],
        properties={properties.TARGET_URL: "https://example.com/"},
    )
    rewritten = Entry(1, r"C:\a", link_to(r"C:\a", created="2026-04-01 08:00:00"))
    files = {
        **journalled.kape(),
        "rare.lnk": bytes(rare) + b"more",
        "cut.lnk": bytes(rare)[:140],
        AUTOMATIC: automatic([rewritten], free=replace(rewritten, used=LONG_AGO).packed()),
        "accented.lnk": bytes(Link(local_path="C:\\café")),
        f"{SYNCED}.automaticDestinations-ms": automatic([cloud_entry()], version=6),
    }
    untried = {*NEW_ATTRIBUTES}
    for timeline in (sample, Timeline(tmp_path, images.write_files(tmp_path / "files", files))):
        reader = StorageFactory.CreateStorageReaderForFile(str(timeline.path))
        events = [*reader.GetAttributeContainers("event_data")]
        reader.Close()
        for name in NEW_ATTRIBUTES:
            found = [
                getattr(each, name) for each in events if getattr(each, name, None) is not None
            ]
            for value in {repr(value): value for value in found}.values():
                operand = value[0] if isinstance(value, list) else value
                text = (
                    "'" + operand.replace("\\", "\\x5c").replace("'", "\\'") + "'"
                    if isinstance(operand, str)
                    else +operand
                )
                matcher = EventObjectFilter()
                matcher.CompileFilter(
                    f"{name} {'contains' if isinstance(value, list) else 'is'} {text}"
                )
                hits = [
                    getattr(each, name) for each in events if matcher.Match(None, each, None, None)
                ]
                assert value in hits and all(
                    operand in hit if isinstance(hit, list) else hit == value for hit in hits
                )
                untried.discard(name)
    assert untried == set()


def test_the_collection_filter_takes_these_artifacts_and_no_more(tmp_path, story_folder):
    roaming = "Users/a/AppData/Roaming/Microsoft"
    places = [
        *(
            f"{roaming}/{end}"
            for end in ("Windows/Recent", "Windows/Recent/CustomDestinations", "Office/Recent")
        ),
        f"{roaming}/Windows/Start Menu/Programs/Startup",
        f"{roaming}/Internet Explorer/Quick Launch/User Pinned/TaskBar",
        *(
            "ProgramData/Microsoft/Windows/Start Menu/Programs/Vendor/Tools",
            "Users/Public/Desktop",
            "Users/a/desktop/x/y",
        ),
        *(
            f"Documents and Settings/a/{end}"
            for end in (
                "Recent",
                "Desktop",
                "Start Menu/Programs",
                "Application Data/Microsoft/Office/Recent",
            )
        ),
        "Dokumente und Einstellungen/a/Startmenü/Programme",
    ]
    wanted = [f"{top}{place}/wanted.lnk" for top in ("", "Windows.old/") for place in places]
    others = ["Users/a/Desktop/other.iso", "Program Files/Vendor/Tool/bin/other.lnk"]
    folder = images.write_files(
        shutil.copytree(story_folder, tmp_path / "files"),
        dict.fromkeys(wanted + others, bytes(Link())),
    )
    timeline = Timeline(
        tmp_path,
        images.ntfs(folder, tmp_path / "volume.raw"),
        "--filter_file",
        formatters.SHIPPED["filter"],
        parsers="win7",
    )
    names = {row["display_name"] for row in timeline.rows()}
    assert {"NTFS:\\" + path.replace("/", "\\") for path in wanted} <= names
    assert sum(name.endswith("Destinations-ms") for name in names) == 8
    assert not {"other.lnk", "other.iso", "hosts", "budget.txt"} & {*map(base_name, names)}
