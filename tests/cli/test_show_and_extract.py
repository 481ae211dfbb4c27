import csv
import hashlib
import json
import re
import struct
import zipfile

import pytest

from linktrail.cli.main import main
from linktrail.printable import counted
from tests import damaged
from tests.builder import images, properties
from tests.builder.links import link_to
from tests.builder.lists import automatic, entry_for
from tests.support import AUTOMATIC, SAMPLE, base_name, run

OLD = entry_for(9, r"E:\old.txt")
FREE = OLD.packed() + bytes(OLD.link)
LIST = automatic(damaged.ENTRIES[:2], free=FREE)


def test_show_lays_out_every_structure_with_its_offset(linktrail, tmp_path):
    images.write_files(
        tmp_path, {AUTOMATIC: LIST, "a.lnk": damaged.CASES["time past 9999"].data + b"more"}
    )
    text = re.sub(" +", " ", linktrail("show", AUTOMATIC, "a.lnk", status=1).stdout)
    for line in (
        *("first directory sector 1", "name Root Entry", "name DestList", "checksum valid yes"),
        *("application name Notepad", "offset 78 (0x4e)", "long name file 1.txt", "drive fixed"),
        *("last used 2026-03-02T09:15:00.0000000Z", "recovered from free_space", "block Tracker"),
        *("indicators appended_data", "file attributes 0x00000020 ARCHIVE", "at 28 (0x1c)"),
    ):
        assert f" {line}" in text, line


def test_show_json_holds_values_whole(linktrail, tmp_path):
    shown = json.loads(
        linktrail(
            "show", "--json", images.write_files(tmp_path / "in", damaged.FILES), status=1
        ).stdout
    )
    files = {base_name(each["file"]): each for each in shown}
    assert {*files} == {*damaged.FILES}
    assert files["extreme.lnk"]["link"]["arguments"] == "語\x01" * 30000
    assert files["surrogates.lnk"]["link"]["description"] == "\udfff"
    assert files["tree loops.automaticDestinations-ms"]["jump_list"]["directory"][2]["left"] == 2


def test_show_takes_the_whole_corpus(corpus, linktrail):
    count = sum(path.is_file() for path in corpus.rglob("*"))
    assert len(json.loads(linktrail("show", "--json", "--all-files", corpus).stdout)) == count
    assert linktrail("show", "--all-files", corpus).stdout.count("\nOS:") == count - 1


@pytest.mark.parametrize("options", [(), ("--json",)])
@pytest.mark.parametrize("terminal", [{}, {"FORCE_COLOR": "1", "TERM": "xterm"}])
def test_evidence_cannot_send_control_sequences(linktrail, tmp_path, options, terminal):
    files = {**damaged.AWKWARD, "\x1b]0;x\x07.lnk": damaged.LINK[:99]}
    result = linktrail(
        "show", *options, images.write_files(tmp_path / "in", files), status=1, env=terminal
    )
    text = re.sub(r"\x1b\[[\d;]+m", "", result.stdout) if terminal else result.stdout
    assert not re.search("[\0-\x09\x0b-\x1f\x7f-\x9f\u202e]", text + result.stderr)
    assert "[bold]%s" in text
    assert (text != result.stdout) == bool(terminal and not options)


def manifest(folder):
    with (folder / "manifest.csv").open(encoding="utf-8-sig", newline="") as file:
        return [*csv.DictReader(file)]


def test_extract_writes_links_and_unused_space_with_their_origins(linktrail, tmp_path):
    images.write_files(tmp_path / "in", {AUTOMATIC: LIST, "a.lnk": damaged.LINK + b"appended"})
    linktrail("extract", "in", "-o", "out")
    content = {}
    for row in manifest(tmp_path / "out"):
        data = (tmp_path / "out" / row["file"]).read_bytes()
        source = (tmp_path / "in" / base_name(row["display_name"])).read_bytes()
        extents = [map(int, each.split("+")) for each in row["extents"].split()]
        assert data == b"".join(source[at : at + size] for at, size in extents)
        assert [row["sha256"], row["source_sha256"]] == [
            hashlib.sha256(each).hexdigest() for each in (data, source)
        ]
        content.setdefault(row["kind"], []).append(data)
    assert content["link"] == [bytes(each.link) for each in (*damaged.ENTRIES[:2], OLD)]
    assert (
        FREE in content["free_space"][0]
        and content["appended"] == [b"appended"]
        and content["slack"]
    )


def test_no_name_from_evidence_leaves_the_folder(linktrail, tmp_path):
    hostile = automatic([entry_for(1, r"C:\a")], streams={"../../x": bytes(link_to(r"C:\..\..\b"))})
    with zipfile.ZipFile(tmp_path / "in.zip", "w") as archive:
        for name in ("../../", "/tmp/", "..\\..\\", "CON/.."):
            archive.writestr(name + AUTOMATIC, hostile)
    linktrail("extract", "in.zip", "-o", "deep/er/out")
    written = {path for path in tmp_path.rglob("*") if path.is_file()} - {tmp_path / "in.zip"}
    listed = [row["file"] for row in manifest(tmp_path / "deep/er/out")]
    assert written == {tmp_path / "deep/er/out" / name for name in (*listed, "manifest.csv")}
    assert sum(name.endswith(".lnk") for name in listed) == 8
    assert all(re.fullmatch(r"extracted/[-\w]+/[-\w]+\.(lnk|bin)", name) for name in listed)


def test_extract_replaces_only_its_own_files_and_only_when_asked(linktrail, tmp_path):
    images.write_files(tmp_path, {AUTOMATIC: LIST, "out/notes.txt": b"mine"})
    linktrail("extract", SAMPLE, "-o", "out")
    linktrail("extract", AUTOMATIC, "-o", "out", status=2)
    assert "evidence" in linktrail("extract", ".", "-o", "new", status=2).stderr
    linktrail("extract", AUTOMATIC, "-o", "out", "--force")
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == [
        "extracted",
        "manifest.csv",
        "notes.txt",
    ]
    assert len([*(tmp_path / "out/extracted").iterdir()]) == 1


def test_show_names_a_network_provider_and_gives_no_zone_that_it_does_not_know(tmp_path):
    date = properties.typed(0x07, struct.pack("<d", 46083.25))
    link = link_to(r"\\s\x\a", provider=0x2E0000, properties={properties.DATE_CREATED: date})
    (tmp_path / "a.lnk").write_bytes(bytes(link))
    (shown,) = json.loads(run("linktrail", "show", "--json", "a.lnk", cwd=tmp_path).stdout)
    assert shown["link"]["link_info"]["share"]["provider"] == "WNNC_NET_DAV (WebDAV)"
    assert shown["link"]["blocks"][0]["properties"][0]["value"] == "2026-03-02T06:00:00.0000000"


@pytest.fixture
def show(capsys):
    def shown(*arguments, status=0):
        assert main(["show", *map(str, arguments)]) == status
        return capsys.readouterr()

    return shown


@pytest.mark.parametrize(
    ("patterns", "expected"),
    [
        (["PLAN"], {"plan [1].lnk", "Plan.lnk"}),
        (["[1]"], {"plan [1].lnk"}),
        ([r"ann\*.lnk"], {"plan [1].lnk", "cafe\u0301.lnk"}),
        (["bob/pl?n", "CAFÉ"], {"Plan.lnk", "cafe\u0301.lnk"}),
    ],
)
def test_show_reads_only_the_files_whose_path_matches(show, tmp_path_factory, patterns, expected):
    names = "ann/plan [1].lnk", "ann/cafe\u0301.lnk", "bob/Plan.lnk"
    files = {**dict.fromkeys(names, damaged.LINK), "bob/cut.lnk": damaged.LINK[:99]}
    source = images.write_files(tmp_path_factory.mktemp("in"), files)
    shown = show("--json", source, *(f"--match={each}" for each in patterns))
    assert {base_name(each["file"]) for each in json.loads(shown.out)} == expected
    assert shown.err.startswith(counted(len(expected), "file"))


def test_show_says_when_nothing_matches(show, tmp_path):
    source = images.write_files(tmp_path, {"a.lnk": damaged.LINK, "b.lnk": damaged.LINK})
    shown = show(source, "--match", "no such name")
    assert not shown.out and "--match left out all 2 files" in shown.err


def test_the_short_form_has_a_line_for_each_entry_and_link(show, tmp_path):
    files = {AUTOMATIC: LIST, "cut.lnk": damaged.LINK[:99]}
    source = images.write_files(tmp_path, files)
    heading, *lines = show("--short", source / AUTOMATIC).out.strip().splitlines()
    assert heading.endswith(AUTOMATIC)
    entries = (*damaged.ENTRIES[:2], OLD)
    assert sorted(line.split(" | ")[0].split(maxsplit=2) for line in lines) == [
        *(["entry", str(each.number), each.path] for each in entries),
        ["link", OLD.path],  # in free space, nothing says which entry a link belonged to
    ]
    assert ["recovered from free_space" in line for line in lines] == [False, False, True, True]
    assert "entry time 2026-03-02T09:15:00.0000000Z" in lines[0]
    assert "problems" in show("--short", source / "cut.lnk", status=1).out


def test_the_short_form_gives_a_shortcuts_uses(show, expected):
    (file,) = json.loads(show("--short", "--json", SAMPLE, "--match", "Office/Recent/merger").out)
    (record,) = file["records"]
    rows = {row["timestamp_desc"]: row for row in expected if row["display_name"] == file["file"]}
    assert record["target_path"] == r"C:\Users\mara\Documents\merger-notes.docx"
    assert record["first_use"][:26] == rows["First Use Time"]["datetime"][:26]
    assert record["latest_use"][:26] == rows["Latest Use Time"]["datetime"][:26]
