"""One case, in each of our formats, through the real Timesketch into the real OpenSearch."""

import gzip
import json
import re
from functools import partial

import pytest
import yaml
from plaso.engine.tagging_file import TaggingFile

from linktrail import formatters
from linktrail.timeline.events import ENTRY, LINK
from tests.servers import wait_for
from tests.support import ROOT, json_lines, labels
from tests.timesketch import server, tricky
from tests.timesketch.case import (
    MOST_ROWS,
    UPLOADS,
    as_containers,
    identities,
    once_searchable,
    search,
)

RULES = TaggingFile(str(formatters.TAG_RULES)).GetEventTaggingRules()
STORED_BY_1_1_0 = ROOT / "test_data" / "1.1.0" / "sample.jsonl.gz"
TARGETS_TIMES = "Creation Time", "Content Modification Time", "Last Access Time"
# A second import replaces a template only if it has kept its id.
RELEASED_IDS = {
    "removable_media": "d94b114f-9100-4eb8-9fb2-d2c6dbfc1392",
    "network_share": "58e31d71-4a6b-40b8-a718-f1eddf61b2a4",
    "cloud_folder": "22926c01-10de-467e-95b4-d67686a082cd",
    "phone_or_camera": "e7616b2e-e8b2-4bff-b949-6bbfa6aa1b98",
    "program_started": "de6e3421-ae76-4640-9883-5214ade36ddd",
    "pinned": "517b89e2-c8da-4cc6-8af3-397c00851a4f",
    "moved_or_copied": "099eb4b5-7898-447a-8bfa-ac6b3f6bfb9f",
    "suspicious_shortcut": "61c4618a-1694-42db-a990-4c842c29f52d",
    "target_gone": "b0d0c9a3-6f0e-4c57-9a55-3e7a41d2c816",
    "target_moved": "7c3f5e92-1b84-4d0a-8e67-a95d20f4b3c1",
    "uses": "e2a86b14-93d7-4f25-b0c8-5d1f7c64a9e3",
    "last_used": "4f3e7728-785d-407c-83b9-85f40ff124c7",
    "deleted_shortcuts": "49f1d7c0-2ae5-4b93-a3d6-c80b6e15f274",
    "recovered": "b75aa506-f50a-49a5-9c7a-45cc5e6af851",
}

each_format = pytest.mark.parametrize("way", ["plaso", "jsonl", "csv"])
each_upload = pytest.mark.parametrize("way", UPLOADS)


def rule_matches(tag, row):
    """Apply the tag file as psort does, to a row that psort has not seen."""
    return any(rule.Match(*as_containers(row)) for rule in RULES[tag])


def test_psort_tags_the_tricky_paths_as_they_deserve(case):
    entries = [row for row in case.psort_rows if row["data_type"] == ENTRY]
    tags = {row["target_path"]: labels(row) for row in entries if row.get("user_profile") == "tess"}
    assert tags == {path: earned | {"use"} for path, earned in tricky.TAGS.items()}


def test_each_tag_has_a_template_and_a_rule_with_the_same_query(templates):
    rules = yaml.safe_load(formatters.SHIPPED["timesketch-tags"].read_text()).values()
    assert {tag: rule["query_string"] for rule in rules for tag in rule["tags"]} == {
        tag: templates.query(tag) for tag in RULES
    }


def test_the_released_templates_keep_their_ids(templates):
    ids = {name: each["template_uuid"] for name, each in templates.installed.items()}
    assert ids.items() >= RELEASED_IDS.items()


@each_upload
def test_the_index_holds_every_event_with_our_message(case, way):
    indexed = search(case.sketch(way), "*")
    assert MOST_ROWS > len(indexed) == len(case.rows(way)) > 1000
    assert identities(indexed) == identities(case.rows(way))


@each_format
def test_numbers_are_indexed_as_numbers(case, way):
    large = [row for row in case.rows(way) if row.get("target_size", 0) > 50000]
    assert large
    assert identities(search(case.sketch(way), "target_size:>50000")) == identities(large)


@each_upload
@pytest.mark.parametrize("tag", RULES)
def test_a_template_selects_the_events_of_its_psort_tag(case, templates, way, tag):
    assert case.tagged(tag)
    assert identities(search(case.sketch(way), templates.query(tag))).keys() == case.tagged(tag)


@each_format
def test_the_template_for_uses_selects_what_the_command_calls_uses(case, templates, way):
    found = search(case.sketch(way), templates.query("uses"))
    assert identities(found) == identities(case.read("uses.jsonl"))
    assert len({row["use_kind"] for row in found}) == 5


def test_by_the_messages_file_alone_a_use_never_reads_like_a_targets_time(case):
    rows = search(case.sketch("plaso"), f'data_type:"{LINK}" OR data_type:"{ENTRY}"')
    reads_as_use = re.compile(r"(\[.*?\] )*(User .+?|An unknown user) (last )?used ").match
    assert identities(row for row in rows if reads_as_use(row["message"])) == identities(
        case.read("uses.jsonl")
    )
    for description, verb in zip(TARGETS_TIMES, ("created", "modified", "accessed"), strict=True):
        of_target = search(
            case.sketch("plaso"),
            f'data_type:"{LINK}" AND timestamp_desc.keyword:"{description}"',
        )
        assert of_target
        assert all(re.search(f" was (last )?{verb} ", row["message"]) for row in of_target)


@each_format
def test_the_templates_for_recovered_records_and_deleted_shortcuts(case, templates, way):
    records = [row for row in case.rows(way) if row["data_type"] in (LINK, ENTRY)]
    recovered = [row for row in records if "recovered_from" in row]
    deleted = [row for row in recovered if row["recovered_from"] == "deleted_file"]
    assert len(recovered) > len(deleted) > 0
    found = partial(search, case.sketch(way))
    assert identities(found(templates.query("recovered"))) == identities(recovered)
    assert identities(found(templates.query("deleted_shortcuts"))) == identities(deleted)


@each_format
def test_the_template_for_entries_gives_one_row_for_each(case, templates, way):
    def entry(row):
        return row["display_name"], row["message"], int(row.get("offset", 0))

    entries = {entry(row) for row in case.rows(way) if row["data_type"] == ENTRY}
    assert len(search(case.sketch(way), templates.query("last_used"))) == len(entries)


@each_format
def test_the_tagger_tags_the_events_that_psort_tags(case, way):
    sketch = case.sketch(way)
    sketch.list_timelines()[0].run_analyzer("tagger")

    def statuses():
        return {each["status"] for each in sketch.get_analyzer_status()}

    wait_for("the tagger", lambda: statuses() <= {"DONE", "ERROR"}, seconds=900, pause=3)
    assert statuses() == {"DONE"}
    for tag in RULES:
        assert identities(search(sketch, f"tag:{tag}")).keys() == case.tagged(tag), tag
    assert identities(search(sketch, "tag:use")) == identities(case.read("uses.jsonl"))


def test_the_templates_know_events_of_earlier_releases(case, templates):
    def as_first_release(row):
        kept = row.keys() - {"target_kinds", "use_evidence", "use_kind"}
        return {name: row[name] for name in kept} | {"linktrail_version": "1.0.0"}

    rows = [
        as_first_release(row)
        for row in case.command_rows
        if row.get("target_path") not in tricky.LONG_OR_ODDLY_SPELLED
    ]
    rows += json_lines(gzip.decompress(STORED_BY_1_1_0.read_bytes()).decode())
    path = case.folder / "earlier-releases.jsonl"
    path.write_text("".join(json.dumps(row) + "\n" for row in rows))
    sketch = once_searchable(server.upload_as_browser(case.api, path), rows)
    for tag in ("use", "network_share", "cloud_folder", "program_started"):
        tagged = identities(row for row in rows if rule_matches(tag, row))
        assert tagged
        assert identities(search(sketch, templates.query(tag))) == tagged, tag
