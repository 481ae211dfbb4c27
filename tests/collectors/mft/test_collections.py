"""A collected table and journal, as each collector lays them out."""

import pytest

from tests import journal_rows
from tests.builder import collections
from tests.builder import journal_story as story
from tests.builder.basics import patched, u32
from tests.builder.links import Volume, link_to
from tests.builder.ntfs import LONG_AGO
from tests.journal_rows import described, statuses, times

RECORD = 1024
MEMO = f"C/{story.RECENT}/memo.txt.lnk"
LOG_HEADER = b"SourceFile,DestinationFile,CreatedOnUtc,ModifiedOnUtc\r\n"
LAYOUTS = {
    "KAPE": lambda made: made.kape(),
    "CyLR": lambda made: {"host.zip": collections.zipped(made.kape())},
    "acquire": lambda made: {"host.tar.gz": collections.tarred(made.kape("fs/C:"), "gz")},
    "Velociraptor": lambda made: {"host.zip": collections.zipped(made.velociraptor())},
    "KAPE's disk": lambda made: {
        "host.raw": collections.ntfs(made.kape() | {collections.KAPE_LOG: LOG_HEADER})
    },
}


def without_journal(made, **changed):
    files = made.kape() | {f"C/${name}": data for name, data in changed.items()}
    return {path: data for path, data in files.items() if data is not None and "$J" not in path}


def record_of(table, name):
    """Return the offset of the record of a file with this name."""
    wanted = bytes([len(name), 0]) + name.encode("utf-16-le")
    records = range(0, len(table), RECORD)
    return next(
        at for at in records if wanted in table[at : at + RECORD] and not table[at + 22] & 2
    )


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_collection_gives_what_its_volume_does(journalled, hand_over, layout):
    result = hand_over(LAYOUTS[layout](journalled), ".")
    journal_rows.check_whole_story(result.links)
    assert result.each("time_source") == {"mft", "journal"}


@pytest.mark.parametrize("name", ["$MFT", "evidence 1.bin"])
def test_a_table_alone_gives_small_shortcuts_whole_and_others_by_name(journalled, hand_over, name):
    result = hand_over({name: journalled.table})
    journal_rows.check_own_times(result.links)
    assert result.each("target_path", "target_source", "recovered_from") == {
        ("memo.txt", "shortcut_name", None),
        (r"C:\Work\moved.txt", "link_info", None),
        (r"C:\Work\erased.txt", "link_info", None),
        (r"C:\Work\old.txt", "link_info", "deleted_file"),
    }
    assert result.each("user_profile") == {"kim"}
    assert "\\" + story.RECENT.replace("/", "\\") + r"\memo.txt.lnk" in result.each("source_path")


def test_shortcuts_beside_a_given_table_are_not_taken_for_read(journalled, hand_over):
    journal_rows.check_own_times(hand_over(journalled.kape(), "C/$MFT").links)


def test_a_given_journal_is_read_with_its_table_once(journalled, hand_over):
    files = {"$MFT": journalled.table, "$J": journalled.journal}
    for sources in (["$J"], ["$J", "$MFT"]):
        assert len(described(hand_over(files, *sources).links, "Journal Use Time")) == 4


def test_a_journal_without_its_table_is_named(journalled, hand_over):
    files = {path: data for path, data in journalled.kape().items() if "$MFT" not in path}
    assert "put the volume's $MFT beside it" in hand_over(files, ".", status=1).stderr


def test_without_the_boot_sector_only_a_file_that_the_table_shows_gets_a_status(
    journalled, hand_over
):
    rows = hand_over(without_journal(journalled, Boot=None), ".").links
    assert statuses(rows) == {
        name: status for name, status in story.STATUSES.items() if name != "old.txt"
    }


def test_without_the_boot_sector_a_link_to_a_stick_gets_no_status(journalled, hand_over):
    at = record_of(journalled.table, "memo.txt")
    fields = {"created": LONG_AGO, "volume": Volume(1, "STICK", drive_type=2)}
    link = bytes(link_to(r"E:\Work\memo.txt", (at // RECORD, 1), **fields))
    result = hand_over(without_journal(journalled, Boot=None) | {"C/Users/kim/e.lnk": link}, ".")
    assert (r"E:\Work\memo.txt", None) in result.each("target_path", "target_status")


def test_the_table_of_another_volume_gives_no_status(journalled, hand_over):
    other = patched(journalled.boot_sector, 72, u32(0x12345678))
    assert statuses(hand_over(without_journal(journalled, Boot=other), ".").links) == {}


def test_the_table_of_a_second_drive_gives_its_targets_a_status(journalled, hand_over):
    link = bytes(link_to(r"D:\Work\memo.txt", created="2025-09-08 09:00:00"))
    files = without_journal(journalled, Boot=patched(journalled.boot_sector, 72, u32(1)))
    files |= {
        "D/$MFT": journalled.table,
        "D/$Boot": journalled.boot_sector,
        "C/Users/kim/d.lnk": link,
    }
    assert (r"D:\Work\memo.txt", "present") in hand_over(files, ".").each(
        "target_path", "target_status"
    )


def test_a_file_that_is_not_the_tables_takes_no_times_from_it(journalled, hand_over):
    files = without_journal(journalled) | {MEMO: bytes(link_to(r"C:\Work\planted.txt"))}
    rows = hand_over(files, ".").links
    journal_rows.check_own_times(rows)
    assert {row["time_source"] for row in rows if "planted" in row["target_path"]} == {"copy"}


def test_a_collectors_log_counts_before_the_table(journalled, hand_over):
    logged = collections.kape(files={MEMO[2:]: journalled.kape()[MEMO]})
    rows = hand_over(without_journal(journalled) | logged, ".").links
    assert [
        row["time_source"]
        for row in described(rows, "Latest Use Time")
        if "memo" in row["target_path"]
    ] == ["collector"]


def test_fixups_that_a_collector_has_applied_do_no_harm(journalled, hand_over):
    table = bytearray(journalled.table)
    for at in range(0, len(table), RECORD):
        table[at + 510 : at + 512], table[at + 1022 : at + 1024] = (
            table[at + 50 : at + 52],
            table[at + 52 : at + 54],
        )
    journal_rows.check_whole_story(
        hand_over(journalled.kape() | {"C/$MFT": bytes(table)}, ".").links
    )


def test_zeros_after_the_table_are_no_damage(journalled, hand_over):
    files = journalled.kape() | {"C/$MFT": journalled.table + bytes(1 << 20)}
    journal_rows.check_whole_story(hand_over(files, ".").links)


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (lambda table: table[16 * RECORD :], "lacks records 0 to 15"),
        (lambda table: table[: 30 * RECORD] + table[50 * RECORD :], "lacks records 30 to 49"),
    ],
    ids=["start", "sparse range"],
)
def test_records_keep_their_numbers_when_others_were_left_out(journalled, hand_over, change, said):
    result = hand_over(without_journal(journalled, MFT=change(journalled.table)), ".", status=1)
    journal_rows.check_own_times(result.links)
    assert statuses(result.links) == {"memo.txt": "present"}
    assert result.stderr.count("warning: ") == 1 and said in result.stderr


@pytest.mark.parametrize("filling", [b"\0", b"\xee"])
def test_no_lost_record_gives_a_false_status_or_goes_unsaid(journalled, hand_over, filling):
    table = journalled.table
    for at in range(64 * RECORD, len(table), RECORD):
        files = without_journal(journalled, MFT=patched(table, at, filling * RECORD))
        result = hand_over(files, ".", status=None)
        assert statuses(result.links).items() <= story.STATUSES.items()
        if result.stderr.count("warning: ") != 1:
            assert at == len(table) - RECORD and filling == b"\0"  # as if it was never used
        else:
            assert f"record {at // RECORD}, at offset {at}" in result.stderr


def test_a_cut_table_gives_what_it_has(journalled, hand_over):
    size = record_of(journalled.table, "moved.txt.lnk") + 100
    result = hand_over(without_journal(journalled, MFT=journalled.table[:size]), ".", status=1)
    assert times(result.links, "Latest Use Time") == [("memo.txt", story.OWN_TIMES["memo.txt"][1])]
    assert statuses(result.links) == {"memo.txt": "present"}
    assert f"is cut short at offset {size}" in result.stderr


@pytest.mark.parametrize(
    ("table", "said"), [(b"", "it is empty"), (b"text" * 999, "holds no MFT record")]
)
def test_a_file_that_is_no_table_is_named_and_the_shortcuts_are_read(
    journalled, hand_over, table, said
):
    result = hand_over(without_journal(journalled, MFT=table), ".", status=1)
    assert said in result.stderr and result.each("time_source") == {"copy"}
