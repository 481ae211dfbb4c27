"""A message says what its own time means, by plaso's formatter and in the command alike."""

from dataclasses import replace
from functools import cache
from itertools import product

import pytest
from plaso.formatters.yaml_formatters_file import YAMLFormattersFile

from linktrail import formatters
from linktrail.output.messages import Messages
from linktrail.output.rows import time_descriptions
from linktrail.timeline.events import ENTRY, LINK, SHELL_ITEM, Event
from linktrail.timeline.meanings import by_meaning, use_events
from linktrail.version import VERSION
from scripts.make_messages.__main__ import messages_text
from tests.support import Read
from tests.timeline.support import time

PLAN = r"C:\Work\plan.docx"
NAME_ONLY = {"target_path": "plan.docx", "target_source": "shortcut_name"}
BY_JOURNAL = {"application_name": "Microsoft Word", "application_source": "journal"}
OF_A_TYPE = {
    LINK: {"target_path": PLAN, "found_in": "recent", "use_evidence": "used"},
    ENTRY: {"target_path": PLAN, "application_name": "Notepad", "use_evidence": "used"},
    SHELL_ITEM: {"item_path": PLAN, "origin": "plan.lnk"},
}

commands_messages = cache(Messages)


@cache
def plasos_formatters():
    found = YAMLFormattersFile().ReadFromFile(str(formatters.MESSAGES))
    return {each.data_type: each for each in found}


def by_plaso(event):
    formatter = plasos_formatters()[event.data_type]
    values = {**event.attributes, **dict(event.times), "_parser_chain": event.parser}
    formatter.FormatEventValues(None, values)
    return formatter.GetMessage(values)


def messages(event):
    parts = by_meaning(event)
    found = [*map(by_plaso, parts)]
    assert [*map(commands_messages().of, parts)] == found
    return found


def event_of(data_type, *time_names, **changed):
    """Each time is a day after the one before."""
    given = {"linktrail_version": VERSION, "user_profile": "ann", **OF_A_TYPE[data_type], **changed}
    times = [(name, time(f"2026-04-{day:02} 08:00:00")) for day, name in enumerate(time_names, 1)]
    attributes = {name: value for name, value in given.items() if value is not None}
    return Event(data_type, "lnk", attributes, times)


def test_the_committed_file_is_what_the_script_writes():
    assert formatters.MESSAGES.read_text("utf-8") == messages_text()


@pytest.mark.parametrize(
    ("data_type", "changed"),
    [
        *product(OF_A_TYPE, [{}]),
        *product([LINK, ENTRY], [{"use_evidence": "automatic"}, {"target_status": "recycled"}]),
        (LINK, {"target_source": "arguments"}),
        (LINK, {"time_source": "copy"}),
        (LINK, NAME_ONLY),
        (ENTRY, {"use_evidence": "synced"}),
        (ENTRY, {"earlier_use": True}),
    ],
)
def test_no_two_times_of_a_record_read_alike_and_only_a_use_says_used(data_type, changed):
    names = [*time_descriptions()[data_type]]
    dated, undated = event_of(data_type, *names, **changed), event_of(data_type, **changed)
    found = messages(dated) + messages(undated)
    assert len({*found}) == len(names) + 1
    assert not any("_" in message for message in found), "each time has its words"
    is_use = ["use_kind" in part.attributes for part in by_meaning(dated) + by_meaning(undated)]
    assert [" used " in message for message in found] == is_use


@pytest.mark.parametrize(
    ("name", "changed", "expected"),
    [
        ("first_use_time", {}, f"User ann used {PLAN} (first use; by its Recent shortcut)"),
        (
            "latest_use_time",
            {"user_profile": None},
            f"An unknown user used {PLAN} (latest use; by its Recent shortcut)",
        ),
        (
            "latest_use_time",
            NAME_ONLY,
            "User ann used plan.docx (latest use; by its Recent shortcut) "
            "(only the shortcut's name is left; folder unknown)",
        ),
        (
            "journal_use_time",
            BY_JOURNAL,
            f"User ann used {PLAN} probably with Microsoft Word "
            "(by the journal; the folder may have been another)",
        ),
        (
            "journal_use_time",
            NAME_ONLY | {"application_identifier": "1a", "application_source": "journal"},
            "User ann used plan.docx probably with application 1a (by the journal; folder unknown)",
        ),
        (
            "creation_time",
            {},
            f"Target {PLAN} was created (a file time kept in a Recent shortcut) User: ann",
        ),
        (
            "shortcut_deletion_time",
            {"source_path": r"\Recent\plan.lnk"},
            f"Recent shortcut to {PLAN} was deleted (the shortcut; by the journal) User: ann "
            r"Source path: \Recent\plan.lnk",
        ),
        (
            "target_move_time",
            {"target_status": "moved", "current_path": r"C:\b.docx"},
            f"Target {PLAN} was moved or renamed (by the journal) (named in a Recent shortcut) "
            r"User: ann Target: moved to C:\b.docx",
        ),
        (
            "target_deletion_time",
            {"found_in": "startup"},
            f"Target {PLAN} was deleted (by the journal) (named in a Startup shortcut) User: ann",
        ),
        (
            "shortcut_creation_time",
            {"use_evidence": "automatic"},
            f"Recent shortcut to {PLAN} was created (the shortcut's own time) "
            "(made by Windows itself) User: ann",
        ),
    ],
)
def test_a_links_message(name, changed, expected):
    assert messages(event_of(LINK, name, **changed)) == [expected]


@pytest.mark.parametrize(
    ("changed", "expected"),
    [
        ({}, f"User ann last used {PLAN} with Notepad"),
        ({"earlier_use": True}, f"User ann used {PLAN} with Notepad (an earlier use)"),
        (
            {"link_refreshed": True, "application_name": None},
            f"User ann last used {PLAN} with an unknown application "
            "(Windows rewrote the link after the use, so the path and volume may be later ones)",
        ),
        (
            {"target_path": None, "path": "0123456789abcdef"},
            "User ann last used an item whose name is lost with Notepad",
        ),
        (
            {"use_evidence": "automatic"},
            f"Automatic entry for {PLAN} in Notepad has this date (made by Windows itself) "
            "User: ann",
        ),
    ],
)
def test_an_entrys_message(changed, expected):
    assert messages(event_of(ENTRY, "modification_time", **changed)) == [expected]


@pytest.mark.parametrize("data_type", OF_A_TYPE)
@pytest.mark.parametrize("text", ["=1+1", "{0}{x}", "hide"])
def test_evidence_never_begins_a_message_and_never_steers_it(data_type, text):
    names = "user_profile", "application_name", "target_path", "item_path", "title", "origin"
    times = time_descriptions()[data_type]
    plain = messages(event_of(data_type, *times, **dict.fromkeys(names, "ZZ")))
    assert not any(message.startswith("ZZ") for message in plain)
    hostile = messages(event_of(data_type, *times, **dict.fromkeys(names, text)))
    assert hostile == [message.replace("ZZ", text) for message in plain]


@pytest.mark.parametrize("release", ["1.0.0", "1.1.0"])
def test_an_older_event_with_several_times_claims_the_meaning_of_none(release):
    old = {"linktrail_version": release}
    link = event_of(LINK, "creation_time", "latest_use_time", **old)
    assert by_plaso(link) == f"Recent shortcut to {PLAN} User: ann"
    item = event_of(SHELL_ITEM, "creation_time", "access_time", **old)
    assert by_plaso(item) == f"Path element {PLAN} (recorded in plan.lnk)"
    entry = event_of(ENTRY, "visit_time", "target_deletion_time", **old)
    assert by_plaso(entry) == f"Entry for {PLAN} in Notepad User: ann"


def test_the_first_releases_entry_is_a_use_unless_its_count_is_zero():
    old = {"linktrail_version": "1.0.0", "use_evidence": None}
    for count in (None, 2):
        used = event_of(ENTRY, "modification_time", access_count=count, **old)
        assert by_plaso(used) == f"User ann last used {PLAN} with Notepad"
    listed = event_of(ENTRY, "modification_time", access_count=0, **old)
    assert "(no use recorded)" in by_plaso(listed)


def test_the_first_releases_link_shows_its_comment_and_a_flagged_icon():
    old = {"linktrail_version": "1.0.0", "description": "Plan", "icon_location": "a.ico"}
    assert by_plaso(event_of(LINK, **old)).endswith("User: ann Comment: Plan")
    assert by_plaso(event_of(LINK, indicator_summary="x", **old)).endswith("Plan Icon: a.ico")


def test_the_split_keeps_every_time_and_several_journal_uses_are_one_part():
    names = "journal_use_time", "target_move_time", "journal_use_time"
    event = event_of(LINK, *names)
    uses, moves = by_meaning(event)
    assert (uses.times, moves.times) == (event.times[::2], event.times[1:2])
    assert moves.attributes is event.attributes and "use_kind" not in event.attributes
    assert use_events(event) == [uses] and uses.attributes["use_kind"] == "journal use"
    assert use_events(replace(event, attributes={"use_evidence": "automatic"})) == []


def test_the_command_words_real_files_as_plaso_does(corpus):
    files = [path for path in sorted(corpus.rglob("*")) if path.is_file()][::4]
    events = [event for path in files for event in Read(path.read_bytes(), path.name).events]
    assert sum(len(messages(event)) for event in events) > 1000


def test_a_use_keeps_its_kind_when_it_is_split_again():
    same = time("2026-04-01 08:00:00")
    event = replace(event_of(LINK), times=[("first_use_time", same), ("latest_use_time", same)])
    parts = by_meaning(event)
    assert [part.attributes.get("use_kind") for part in parts] == [None, "first and latest use"]
    assert by_meaning(parts[1]) == parts[1:]
