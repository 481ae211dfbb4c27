"""Tables and journals that Windows wrote, against libfsntfs and NIST's published case."""

import csv
import io
import subprocess
import zipfile
from collections import Counter

import pyfsntfs
import pytest

from linktrail.evidence.reader import TolerantReader
from linktrail.file_systems.collected.folders import CollectedFolders
from linktrail.file_systems.collected.table import CollectedTable
from tests.builder import journal
from tests.builder.basics import filetime
from tests.handing_over import hand_over  # noqa: F401
from tests.journal_rows import described

REASONS = {
    "DATA_OVERWRITE": journal.OVERWRITE,
    "DATA_EXTEND": journal.EXTEND,
    "DATA_TRUNCATION": journal.TRUNCATE,
    "FILE_CREATE": journal.CREATE,
    "FILE_DELETE": journal.DELETE,
    "RENAME_OLD_NAME": journal.OLD_NAME,
    "RENAME_NEW_NAME": journal.NEW_NAME,
    "CLOSE": journal.CLOSE,
}


def check_against_libfsntfs(data, step=1):
    table = CollectedTable(TolerantReader(io.BytesIO(data), len(data)), lambda: None)
    folders, oracle, compared = CollectedFolders(table), pyfsntfs.mft_metadata_file(), 0
    oracle.open_file_object(io.BytesIO(data))
    assert table.faults == []
    scale = table.record_size // 1024  # libfsntfs numbers a table's records by that size
    for index in range(24, oracle.number_of_file_entries // scale, step):
        used_at = index * table.record_size + 24
        if int.from_bytes(data[used_at : used_at + 4], "little") > 1024:
            continue  # and so cannot read a record that uses more
        entry = oracle.get_file_entry(index * scale)
        if entry.is_empty() or not entry.is_allocated() or entry.base_record_file_reference:
            continue
        record = table.record(index)
        assert record.times.created == entry.get_creation_time_as_integer()
        names = {n: each for n, each in enumerate(entry.attributes) if each.attribute_type == 0x30}
        assert sorted(name.text for name in record.all_names) == sorted(
            each.name for each in names.values()
        )
        for path in map(entry.get_path_hint, names if scale == 1 else ()):
            if not path.startswith("$Orphan"):
                assert folders.at_path(path.upper().split("\\")[1:]).index == index
        compared += 1
    assert compared > 5


@pytest.fixture(scope="module")
def windows_7(volumes, tmp_path_factory):
    folder = tmp_path_factory.mktemp("windows_7")
    subprocess.run(
        ["7z", "e", f"-o{folder}", *volumes.rglob("win7.7z")], check=True, capture_output=True
    )
    for name, usual in {"mft_win7": "$MFT", "usnjrnl_win7": "$J", "vbr_win7": "$Boot"}.items():
        (folder / name).rename(folder / usual)
    return folder


def test_every_path_of_a_built_table_leads_to_the_record_that_libfsntfs_gives(journalled):
    check_against_libfsntfs(journalled.table)


@pytest.mark.parametrize("name", ["4k-large.mft", "deleted.mft", "orphan.mft"])
def test_so_does_every_path_of_a_real_table(volumes, name):
    check_against_libfsntfs(next(volumes.rglob(name)).read_bytes())


def test_so_do_the_paths_of_a_whole_windows_volume(windows_7):
    check_against_libfsntfs((windows_7 / "$MFT").read_bytes(), step=150)


def test_a_real_journal_agrees_with_its_table_and_adds_nothing_to_two_uses(windows_7, hand_over):  # noqa: F811
    rows = hand_over({}, str(windows_7), "--uses").links
    assert [row["timestamp_desc"] for row in rows] == ["Latest Use Time"] * 2
    assert all(row["journal_period"] for row in rows)


def listing(archive, **dialect):
    with zipfile.ZipFile(archive) as members:
        text = members.read(members.namelist()[0]).decode("utf-8-sig", "replace")
    rows = csv.reader(io.StringIO(text), **dialect)
    next(rows)
    return rows


def rebuilt_table(archive):
    """Only folders and shortcuts matter here; every other record is a free one."""
    records = {}
    for number, _, state, kind, sequence, parent, of_parent, path, created, modified, *_ in listing(
        archive
    ):
        is_folder = kind.startswith("Folder")
        if (
            state == "Active"
            and created.startswith("=")
            and parent.isdigit()
            and (is_folder or path.lower().endswith(".lnk"))
        ):
            records[int(number)] = journal.mft_record(
                own=(int(number), int(sequence)),
                parent=(int(parent), int(of_parent)),
                name=path.rpartition("/")[2],
                times=(filetime(created.strip('="')), filetime(modified.strip('="'))),
                is_folder=is_folder,
            )
    return b"".join(
        records.get(index)
        or journal.mft_record((index, 1), journal.ROOT, "free", (1, 1), in_use=False)
        for index in range(max(records) + 1)
    )


def rebuilt_journal(archive):
    built = journal.Journal()
    for _, name, _, when, reasons, *references, kind in (
        row[:10] for row in listing(archive, delimiter="|")
    ):
        if "CLOSE" in reasons or "RENAME" in reasons:
            own, sequence, parent, of_parent = map(int, references)
            bits = sum({REASONS.get(each, journal.BASIC_INFO) for each in reasons.split("+")})
            flags = journal.FOLDER if "directory" in kind else journal.FILE
            built.add(when[:26], (own, sequence), (parent, of_parent), name, bits, flags)
    return bytes(built)


def test_nists_data_leakage_case_has_15_uses_that_no_shortcut_shows(volumes, hand_over):  # noqa: F811
    files = {
        "$MFT": rebuilt_table(next(volumes.rglob("mft.zip"))),
        "$J": rebuilt_journal(next(volumes.rglob("UsnJrnl_*.zip"))),
    }
    rows = hand_over(files, ".", "--uses").links
    assert len(described(rows, "Journal Use Time")) == 15
    assert Counter(row["source_path"] for row in rows).most_common(1)[0][1] == 8
    assert len(rows) == 48
