"""What the provenance_of of a file add to its events."""

import pytest

from linktrail.files.provenance import TargetQuery, TargetStatus
from linktrail.timeline.events import DROID, ENTRY, LINK, SHELL_ITEM
from tests.builder.basics import guid, object_id
from tests.builder.items import path_items
from tests.builder.links import Link, Tracker, Volume, link_to
from tests.builder.lists import Entry, automatic, entry_for
from tests.support import AUTOMATIC
from tests.timeline.support import RECENT, entry_rows, link_rows, rows, time

PLAN = r"C:\Work\plan.docx"
SHORTCUT = f"{RECENT}/a.lnk"
LIST = f"{RECENT}/AutomaticDestinations/{AUTOMATIC}"
FIRST_ID, SECOND_ID = (object_id("2026-01-01 08:00:00", counter=each) for each in (1, 2))
FIRST_VOLUME, SECOND_VOLUME = (f"{each}0000000-0000-4000-8000-000000000000" for each in (1, 2))


def query_for(link, **provenance_of):
    asked = []
    rows(link, SHORTCUT, check_target=asked.append, **provenance_of)
    return asked


def test_a_target_is_looked_up_by_all_that_its_link_knows():
    link = link_to(
        r"E:\a.txt",
        reference=(70, 3),
        volume=Volume(0x307A8A81, "STICK", 2),
        tracker=Tracker("pc"),
        created="2026-02-10 08:00:00",
    )
    assert query_for(link) == [
        TargetQuery(
            volume_serial=0x307A8A81,
            path=r"E:\a.txt",
            removable=True,
            file_reference=3 << 48 | 70,
            created=time("2026-02-10 08:00:00"),
            machine="pc",
        )
    ]


@pytest.mark.parametrize(
    "link",
    [
        link_to(r"\\files\hr\a.txt"),
        link_to(r"Z:\a.txt", volume=Volume(drive_type=4)),
        link_to(PLAN, volume=Volume(serial=0)),
        link_to(PLAN, items=path_items(r"C:\Other\b.exe")),
        Link(items=path_items(PLAN)),
        Link(local_path=r"C:\??.txt"),
        Link(local_path=r"C:\软件.txt", code_page="gbk"),
    ],
)
def test_a_target_whose_path_or_volume_is_in_doubt_is_not_looked_up(link):
    assert query_for(link) == []


@pytest.mark.parametrize(
    ("fate", "words"),
    [
        (TargetStatus("present"), "still present Volume"),
        (TargetStatus("moved", r"C:\Archive\old.dat"), r"moved to C:\Archive\old.dat"),
        (
            TargetStatus("recycled", r"C:\$Recycle.Bin\$R1.docx"),
            r"recycled to C:\$Recycle.Bin\$R1.docx",
        ),
        (TargetStatus("deleted"), "deleted, or moved off the volume"),
        (TargetStatus("replaced"), "replaced by another file"),
        (TargetStatus("missing"), "missing from that path"),
    ],
)
def test_a_fate_is_in_the_attributes_and_the_message(fate, words):
    for row in link_rows(link_to(PLAN), SHORTCUT, check_target=lambda _: fate):
        assert (row["target_status"], row.get("current_path")) == fate[:2]
        assert f"a Recent shortcut) User: ann Target: {words}" in row["message"]
    (row,) = entry_rows(automatic([entry_for(1, PLAN)]), LIST, check_target=lambda _: fate)
    assert f"Target: {words.removesuffix(' Volume')}" in row["message"]


def test_a_recycled_target_dates_its_deletion():
    fate = TargetStatus("recycled", r"C:\$Recycle.Bin\$R1.docx", time("2026-04-01 12:00:00"))
    found = rows(automatic([entry_for(1, PLAN)]), LIST, check_target=lambda _: fate)
    deletions = [row for row in found if row["timestamp_desc"] == "Target Deletion Time"]
    assert [(row["data_type"], row["time"]) for row in deletions] == [
        (LINK, "2026-04-01 12:00:00"),
        (ENTRY, "2026-04-01 12:00:00"),
    ]


def test_every_row_of_a_deleted_file_says_so_and_names_its_user_and_host():
    entry = entry_for(1, PLAN, tracker=Tracker("pc", FIRST_VOLUME, FIRST_ID))
    found = rows(automatic([entry]), LIST, deleted=True, host="PC-7")
    assert {row["data_type"] for row in found} == {LINK, ENTRY, SHELL_ITEM, DROID}
    for row in found:
        assert row["message"].startswith("[Recovered from a deleted file] ")
        assert (row["recovered_from"], row["tag"]) == ("deleted_file", ["recovered"])
        assert (row["user_profile"], row["source_host"]) == ("ann", "PC-7")


def test_text_in_a_guessed_code_page_is_marked():
    link = link_to(PLAN, volume=Volume(label="软件"), code_page="gbk")
    for row in link_rows(link, SHORTCUT):
        assert row["uncertain_text"] and "may be garbled" in row["message"]
    for sure in rows(link, SHORTCUT, code_page_stated=True), rows(link_to(PLAN), SHORTCUT):
        assert not any("uncertain_text" in row for row in sure)


def test_an_entrys_machine_name_in_a_guessed_code_page_is_marked():
    data = automatic([Entry(1, PLAN, link_to(PLAN), tracker=Tracker("büro"))])
    assert entry_rows(data, LIST)[0]["uncertain_text"]
    assert "uncertain_text" not in entry_rows(data, LIST, code_page_stated=True)[0]


def test_a_document_in_the_arguments_takes_nothing_from_its_program():
    moved = Tracker("pc", SECOND_VOLUME, SECOND_ID, FIRST_VOLUME, FIRST_ID)
    link = link_to(r"C:\Office\WORD.EXE", reference=(70, 3), arguments=PLAN, tracker=moved)
    found = rows(automatic([Entry(1, "0123456789abcdef", link)]), LIST, check_target=pytest.fail)
    assert {row["data_type"] for row in found} == {LINK, ENTRY, SHELL_ITEM, DROID}
    of_program = {"target_size", "file_reference", "volume_serial", "left_birth_volume"}
    for row in found:
        assert row.get("item_path") != PLAN
        if row["data_type"] in (LINK, ENTRY):
            assert row["target_path"] == PLAN and not of_program & row.keys()
            assert "target_kinds" not in row and "fixed" not in row["message"]
            assert ("through a program" in row["message"]) == (row["data_type"] == LINK)


def test_an_entrys_stock_attributes_keep_stock_plasos_order_of_droids():
    tracker = Tracker("pc", SECOND_VOLUME, SECOND_ID, FIRST_VOLUME, FIRST_ID)
    entry = entry_for(1, PLAN, tracker=tracker)
    assert entry.packed()[8:40] == guid(FIRST_VOLUME) + guid(FIRST_ID)  # what stock calls droid
    (row,) = entry_rows(automatic([entry]), LIST)
    assert row["droid_file_identifier"] == f"{{{FIRST_ID}}}"
    assert row["birth_droid_volume_identifier"] == f"{{{SECOND_VOLUME}}}"
    assert row["left_birth_volume"]
    assert link_rows(automatic([entry]), LIST)[0]["droid_file_identifier"] == SECOND_ID
