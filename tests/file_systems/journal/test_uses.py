"""What a journal gives, and what it is not taken to show."""

import pytest

from tests import journal_rows
from tests.builder import journal_story as story
from tests.builder.basics import patched
from tests.builder.journal import (
    BASIC_INFO,
    CLOSE,
    CREATE,
    EXTEND,
    FOLDER,
    OVERWRITE,
    PAGE,
    Journal,
)
from tests.builder.links import link_to
from tests.builder.ntfs import LONG_AGO, Ntfs
from tests.journal_rows import described, journal_uses, times

FIRST, BETWEEN, LATEST = "2026-05-04 08:00:00", "2026-05-05 08:00:00", "2026-05-06 08:00:00"
NAME, TARGET = "a.txt.lnk", r"C:\Work\a.txt"
USE_BETWEEN = {("kim", TARGET, BETWEEN, None)}


class Volume:
    """A live Recent shortcut, whose last writing a test may put into the journal."""

    def __init__(self, ntfs):
        self.ntfs, self.journal = ntfs, Journal()
        self.target = ntfs.create("Work/a.txt")
        link = bytes(link_to(TARGET, self.target, created=LONG_AGO))
        shortcut = ntfs.create(f"{story.RECENT}/{NAME}", link, FIRST, LATEST)
        self.recent = ntfs.reference(story.RECENT)
        self.shortcut = shortcut, self.recent, NAME

    def list_written(self, when, app_id, user="kim"):
        folder = self.ntfs.folder(f"{story.RECENT.replace('kim', user)}/AutomaticDestinations")
        name = f"{app_id}.automaticDestinations-ms"
        self.journal.add(when, (8100, 1), self.ntfs.reference(folder), name, OVERWRITE | CLOSE)

    def used(self, *moments):
        for when in moments:
            self.journal.use_again(when, *self.shortcut)


@pytest.fixture
def read(tmp_path, hand_over):
    def run(act, status=0):
        with Ntfs(tmp_path / "c.raw") as ntfs:
            volume = Volume(ntfs)
            act(volume)
            volume.journal.write_to(ntfs)
        return hand_over({}, str(ntfs.image), status=status)

    return run


def test_an_image_gives_the_uses_that_no_shortcut_shows(journalled, hand_over):
    rows = hand_over({}, str(journalled.image)).links
    journal_rows.check_whole_story(rows)
    by_name = {row["target_path"]: row for row in described(rows, "Journal Use Time")}
    assert by_name["wiped.pdf"]["target_source"] == "shortcut_name"
    assert by_name["secret.docx"]["source_path"] == (
        r"\Users\lee\AppData\Roaming\Microsoft\Windows\Recent\secret.docx.lnk"
    )
    cited = {(row["time_source"], row["display_name"], row["parser"]) for row in by_name.values()}
    assert cited == {("journal", r"NTFS:\$Extend\$UsnJrnl:$J", "lnk")}
    assert {row["journal_period"] for row in rows} == {"2026-05-04T08:10:11Z/2026-05-08T18:00:07Z"}


def test_journal_uses_are_uses_and_actions(journalled, hand_over):
    for options in (["--uses"], ["--uses", "--distinct"]):
        assert (
            journal_uses(hand_over({}, str(journalled.image), *options).links) == story.JOURNAL_USES
        )


def test_a_journal_whose_times_are_not_the_shortcuts_gives_nothing(read):
    def act(volume):
        volume.used("2026-05-05 11:00:00", "2026-05-06 11:00:00")
        volume.journal.delete("2026-05-06 12:00:00", volume.target, volume.recent, "a.txt")

    result = read(act, status=1)
    assert "disagrees with the live Recent shortcuts: of 1 " in result.stderr
    assert result.stderr.count("warning: ") == 1
    assert result.each("journal_period") == {None}
    assert not {"Journal Use Time", "Target Deletion Time"} & result.each("timestamp_desc")


def test_a_short_journal_that_is_wholly_later_than_its_shortcut_disagrees_too(read):
    assert "disagrees" in read(lambda volume: volume.used("2026-05-06 11:00:00"), status=1).stderr


def test_another_volumes_journal_gives_no_times_to_targets(read):
    def act(volume):
        volume.journal.create(FIRST, (900, 1), (901, 1), "other.dat")
        volume.journal.delete("2026-05-07 08:00:00", volume.target, (901, 1), "another.dat")

    assert "Target Deletion Time" not in read(act, status=1).each("timestamp_desc")


def test_a_rewrite_in_place_is_a_use_only_where_live_shortcuts_show_it(read):
    def in_place(volume):
        for when in (BETWEEN, LATEST):
            volume.journal.rewrite(when, *volume.shortcut)

    def as_windows_7(volume):
        volume.journal.rewrite(BETWEEN, *volume.shortcut)
        volume.used(LATEST)

    assert journal_uses(read(in_place).links) == USE_BETWEEN
    assert journal_uses(read(as_windows_7).links) == set()


def test_a_copied_shortcut_is_no_use(read):
    def act(volume):
        copied = CLOSE | BASIC_INFO | CREATE | EXTEND | OVERWRITE
        volume.journal.add(BETWEEN, (900, 1), volume.recent, "copy.lnk", copied)
        volume.used(LATEST)

    assert journal_uses(read(act).links) == set()


@pytest.mark.parametrize(
    ("writes", "program"),
    [
        ([("08:00:01", story.NOTEPAD, "kim")], "Notepad"),
        ([("08:00:03", story.NOTEPAD, "kim")], None),
        ([("08:00:01", story.NOTEPAD, "lee")], None),
        ([("08:00:01", story.NOTEPAD, "kim"), ("08:00:01", "1234567890abcdef", "kim")], None),
        ([("08:00:01", story.QUICK_ACCESS, "kim")], None),
    ],
    ids=["one", "too late", "another user's", "two", "Quick Access"],
)
def test_the_program_is_named_only_if_one_list_of_the_profile_was_written(read, writes, program):
    def act(volume):
        volume.used(BETWEEN)
        for clock, app_id, user in writes:
            volume.list_written(f"2026-05-05 {clock}", app_id, user)
        volume.used(LATEST)

    (row,) = described(read(act).links, "Journal Use Time")
    assert row.get("application_name") == program
    assert row.get("application_source") == (program and "journal")
    assert ("probably" in row["message"]) == bool(program)


def test_a_use_belongs_to_the_name_that_its_profile_had_then(read):
    def act(volume):
        users, profile = volume.ntfs.reference("Users"), volume.ntfs.reference("Users/kim")
        volume.journal.create(BETWEEN, (900, 1), volume.recent, "b.txt.lnk")
        volume.journal.rename(
            "2026-05-05 09:00:00", profile, (users, "lee"), (users, "kim"), FOLDER
        )
        volume.used(LATEST)

    assert journal_uses(read(act).links) == {("lee", "b.txt", BETWEEN, None)}


def test_each_move_of_a_target_has_one_row(read):
    moments = ["2026-05-07 08:00:00", "2026-05-08 08:00:00"]

    def act(volume):
        volume.used(LATEST)
        work = volume.ntfs.reference("Work")
        volume.journal.rename(moments[0], volume.target, (work, "a.txt"), (work, "b.txt"))
        volume.journal.rename(moments[1], volume.target, (work, "b.txt"), (work, "a.txt"))
        volume.journal.delete("2026-05-09 08:00:00", (volume.target[0], 9), work, "same record.txt")

    rows = read(act).links
    assert times(rows, "Target Move Time") == [("a.txt", when) for when in moments]
    assert not described(rows, "Target Deletion Time")


def test_a_deletion_just_before_lost_records_is_not_claimed(read):
    def act(volume):
        volume.journal.delete(BETWEEN, (900, 1), volume.recent, NAME)
        volume.journal.add_raw(b"\xff" * 400)
        volume.used(LATEST)

    result = read(act, status=1)
    assert "the change journal lacks records at offset" in result.stderr
    assert not described(result.links, "Shortcut Deletion Time")


def test_a_deleted_shortcut_whose_clusters_were_reused_gives_its_uses_by_name(tmp_path, hand_over):
    with Ntfs(tmp_path / "c.raw") as ntfs:
        ntfs.create("filler")
        ntfs.create(
            f"{story.RECENT}/{NAME}", bytes(link_to(TARGET, arguments="x" * 600)), FIRST, LATEST
        )
        ntfs.delete(f"{story.RECENT}/{NAME}")
        ntfs.fill("filler")
    result = hand_over({}, str(ntfs.image))
    assert times(result.links, "First Use Time") == [("a.txt", FIRST)]
    assert times(result.links, "Latest Use Time") == [("a.txt", LATEST)]
    assert result.each("target_path", "target_source", "recovered_from", "user_profile") == {
        ("a.txt", "shortcut_name", "deleted_file", "kim")
    }
    assert len(result.links) == 2


def test_a_damaged_collected_journal_gives_the_rest_and_one_warning(journalled, hand_over):
    files = journalled.kape()
    files["C/$Extend/$J"] = patched(journalled.journal + bytes(PAGE), 88, b"\xff" * 88)
    result = hand_over(files, ".", status=1)
    journal_rows.check_whole_story(result.links)
    assert (
        result.stderr.count("warning: ") == 1
        and "$J: the change journal lacks records at offset 88" in result.stderr
    )
