import pytest
import yaml

from linktrail import formatters
from tests import damaged
from tests.builder import images
from tests.plugins.test_analysis import EXPECTED_TAGS
from tests.support import OUR_TYPES, SAMPLE, json_lines
from tests.timesketch.server import wait_for

# Without psort's analysis, only the droids show a move.
TAGGED = {**EXPECTED_TAGS, "moved_or_copied": {r"C:\Users\mara\Documents\merger-notes.docx"}}


def search(sketch, query):
    found = sketch.explore(query_string=query, return_fields="*", max_entries=9000)
    return [each["_source"] for each in found["objects"]]


def store(examiner, source, name):
    """Return a storage file and psort's rows for it."""
    quiet = "--status_view", "none"
    examiner(
        "plaso.scripts.log2timeline",
        *quiet,
        "--single_process",
        "--storage_file",
        f"{name}.plaso",
        source,
    )
    folder = examiner(
        "plaso.scripts.psort", *quiet, "-o", "json_line", "-w", f"{name}.out", f"{name}.plaso"
    )
    return folder / f"{name}.plaso", json_lines((folder / f"{name}.out").read_text("utf-8"))


@pytest.fixture(scope="module")
def case(examiner, upload):
    path, rows = store(examiner, SAMPLE, "sample")
    return upload(path), rows


@pytest.fixture(scope="module")
def awkward(tmp_path_factory):
    return images.write_files(tmp_path_factory.mktemp("awkward"), damaged.FILES)


def messages(rows):
    return sorted(
        (row["timestamp"], row["message"]) for row in rows if row["data_type"] in OUR_TYPES
    )


def test_every_event_of_the_sample_is_indexed_with_our_message(case):
    sketch, rows = case
    indexed = search(sketch, "*")
    assert len(indexed) == len(rows)
    assert messages(indexed) == messages(rows)
    assert len(search(sketch, "target_size:>50000 AND drive_type:2")) == sum(
        row.get("target_size", 0) > 50000 and row.get("drive_type") == 2 for row in rows
    )


def test_every_awkward_event_is_indexed(examiner, upload, awkward):
    path, rows = store(examiner, awkward, "awkward")
    indexed = search(upload(path), "*")
    assert len(indexed) == len(rows) > 1000
    assert messages(indexed) == messages(rows)


def test_every_search_template_finds_what_it_is_for(case, api):
    sketch, rows = case
    expected = {
        **TAGGED,
        "last_used": {
            row["target_path"] for row in rows if row["data_type"] == "olecf:dest_list:entry"
        },
        "recovered": {
            r"E:\plans\salaries.xlsx",
            r"C:\Program Files\Google\Chrome\Application\chrome.exe",
        },
    }
    (file,) = formatters.SHIPPED["timesketch-templates"].iterdir()
    names = {each["display_name"]: each["short_name"] for each in yaml.safe_load(file.read_text())}
    installed = api.fetch_resource_data("searchtemplates/")["objects"][0]
    found = {
        names[each["name"]]: {
            row.get("target_path") for row in search(sketch, each["query_string"])
        }
        for each in installed
    }
    assert found == {f"linktrail_{name}": paths for name, paths in expected.items()}


def test_every_tagger_rule_tags_what_it_is_for(case):
    sketch = case[0]
    sketch.list_timelines()[0].run_analyzer("tagger")
    wait_for(
        "the tagger",
        lambda: {each["status"] for each in sketch.get_analyzer_status()} <= {"DONE", "ERROR"},
        400,
    )
    assert {
        tag: {row.get("target_path") for row in search(sketch, f"tag:{tag}")} for tag in TAGGED
    } == TAGGED


@pytest.mark.parametrize("kind", ["jsonl", "csv"])
def test_timesketchs_readers_accept_every_row_of_the_command(examiner, awkward, kind):
    from timesketch.lib import utils

    path = (
        examiner("linktrail", "timeline", SAMPLE, awkward, "-o", f"rows.{kind}", status=1)
        / f"rows.{kind}"
    )
    with path.open(encoding="utf-8") as file:
        accepted = [*getattr(utils, f"read_and_validate_{kind}")(file)]
    assert len(accepted) == path.read_bytes().count(b"\n") - (kind == "csv")
    assert {"recovered", "corrupted"} <= {tag for row in accepted for tag in row.get("tag", ())}
    assert 1772450801077000 in {row["timestamp"] for row in accepted}


def test_the_commands_jsonl_is_indexed_whole(examiner, upload):
    path = examiner("linktrail", "timeline", SAMPLE, "-o", "command.jsonl") / "command.jsonl"
    sketch, rows = upload(path), json_lines(path.read_text("utf-8"))
    assert messages(search(sketch, "*")) == messages(rows)
