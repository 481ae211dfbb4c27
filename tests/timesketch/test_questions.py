"""The templates and the manual's queries answer the examiner's questions."""

from collections import Counter
from datetime import datetime, timezone

import pytest
from plaso.filters.event_filter import EventObjectFilter

from tests import manual
from tests.builder import journal_story
from tests.support import labels
from tests.timesketch import tricky
from tests.timesketch.case import WITH_ACTIONS, as_containers, identities, search

# What the builder's stories and the tricky records hold: the targets' names, with their rows.
ON_THE_STICK = {"budget.txt": 3, "salaries.xlsx": 2, "packrat.exe": 1, "q1.zip": 2}
NOTES = {"merger-notes.docx": 4}
HITS = {
    ("one_user", "jon"): {"todo.txt": 1},
    ("one_user", tricky.SECOND_USER): {"later.txt": 1, "later.pdf": 1},
    ("one_file", "BUDGET.txt"): {"budget.txt": 4},
    ("one_file", r"C:\Users\mara\Documents\merger-notes.docx"): NOTES,
    ("one_file", "recipes.docx"): NOTES,
    ("one_file", "moved.txt"): {"moved.txt": 2},  # its use, and its move
    ("one_file", r"\\files\hr\reviews.xlsx"): {"reviews.xlsx": 4},
    ("stick_uses",): ON_THE_STICK,
    ("one_volume", "307a-8a81"): ON_THE_STICK,
    ("one_volume", tricky.LATER_STICK): {},
    ("share_uses",): {"reviews.xlsx": 4, "run.scr": 1, "plan.docx": 2},
    ("gone_files",): {"customers.csv": 3, "job-offer.pdf": 2, "erased.txt": 2, "old.txt": 2},
}
each_way = pytest.mark.parametrize("way", ["analysed", "plaso", "jsonl", "csv"])


def names(rows):
    return Counter(row["target_path"].rpartition("\\")[2] for row in rows)


@each_way
@pytest.mark.parametrize("asked", HITS, ids=" ".join)
def test_a_template_gives_the_rows_of_the_story(case, templates, way, asked):
    assert names(search(case.sketch(way), templates.query(*asked))) == HITS[asked]


@each_way
def test_one_user_is_not_another_whose_name_begins_alike(case, templates, way):
    of_mara = [row for row in case.read("uses.jsonl") if row.get("user_profile") == "mara"]
    found = search(case.sketch(way), templates.query("one_user", "mara"))
    assert of_mara and identities(found) == identities(of_mara)


@each_way
def test_the_entries_that_the_templates_on_volumes_leave_out_are_in_the_index(case, way):
    refreshed = "_exists_:use_kind AND link_refreshed:true AND (drive_type:2 OR target_kinds:share)"
    assert {"later.txt", "later.pdf"} <= names(search(case.sketch(way), refreshed)).keys()


@each_way
def test_the_template_for_the_journal_gives_its_uses(case, templates, way):
    def use(row):
        time = datetime.fromtimestamp(row["timestamp"] // 10**6, timezone.utc)
        return row["user_profile"], row["target_path"], f"{time:%F %T}", row.get("application_name")

    found = search(case.sketch(way), templates.query("journal_uses"))
    assert Counter(map(use, found)) == Counter(journal_story.JOURNAL_USES)


@pytest.mark.parametrize("way", WITH_ACTIONS)
def test_each_action_arrives_once(case, templates, way):
    actions = identities(case.read("actions.jsonl"))
    assert identities(search(case.sketch(way), templates.query("actions"))) == actions
    assert 0 < actions.total() < len(case.read("uses.jsonl"))


@pytest.mark.parametrize("way", WITH_ACTIONS)
def test_an_action_keeps_its_moment_in_any_output_time_zone(case, way):
    minute = 'tag:distinct_use AND datetime:["2026-03-04T08:24:00Z" TO "2026-03-04T08:25:00Z"]'
    assert names(search(case.sketch(way), minute)) == {"todo.txt": 1}


def test_storage_that_was_not_analysed_has_no_actions(case, templates):
    assert any("distinct_use" in labels(row) for row in case.analysed_rows)
    assert search(case.sketch("plaso"), templates.query("actions")) == []


@pytest.mark.parametrize("question", manual.questions(), ids=lambda each: each.title)
def test_the_manuals_query_gives_the_rows_of_its_psort_filter(case, question):
    psort_filter = EventObjectFilter()
    psort_filter.CompileFilter(question.psort[-1])
    by_psort = [row for row in case.analysed_rows if psort_filter.Match(*as_containers(row))]
    found = search(case.sketch("analysed"), question.timesketch)
    assert by_psort and len(found) == len(by_psort)
    assert identities(found) == identities(by_psort)
    if "removable_media" in question.timesketch or "network_share" in question.timesketch:
        assert not {"later.txt", "later.pdf"} & names(found).keys()
