"""The manual's commands, rows and tables are the product's."""

import os
import re

import pytest

from linktrail.timeline.contract import NEW_ATTRIBUTES
from tests.support import BIN, ROOT, run


def page(name):
    return (ROOT / name).read_text("utf-8")


@pytest.mark.parametrize("name", ["docs/walkthrough.md", "docs/command.md"])
def test_commands_print_what_is_shown(name, tmp_path):
    (tmp_path / "test_data").symlink_to(ROOT / "test_data")
    sessions = "".join(re.findall(r"```console\n(.*?)```", page(name), re.DOTALL))
    steps = [step.partition("\n") for step in re.split(r"(?m)^\$ ", sessions)[1:]]
    assert any(shown for _, _, shown in steps)
    for command, _, shown in steps:
        path = {"PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}"}
        printed = run("/bin/sh", "-c", command, cwd=tmp_path, env=path).stdout
        assert not shown or printed == shown


@pytest.mark.parametrize(
    ("where", "count"), re.findall(r"(?m)^\| `(.+)` \| (\d+) \|$", page("docs/events.md"))
)
def test_filter_examples(sample, where, count):
    assert len(sample.rows(where=where)) == int(count)


def test_the_readmes_rows_are_real(expected):
    shown = re.findall(r"\| ([\w ]+ Time): `([^`]+)` \|", page("README.md"))
    real = {(row["timestamp_desc"], row["message"]) for row in expected}
    assert len(shown) == 3 and {*shown} <= real


def test_ci_calls_the_readmes_test_command():
    assert f"```sh\n{page('.ci/run').splitlines()[-1]}\n```" in page("README.md")


def test_every_attribute_and_time_is_documented():
    times = re.findall(r"description: '(.+)'", page("formatters/timeliner.yaml"))
    assert [
        name for name in (*NEW_ATTRIBUTES, *times) if f"`{name}`" not in page("docs/events.md")
    ] == []
    assert len(NEW_ATTRIBUTES) < 64  # the command adds evidence_source


def test_links_between_pages_lead_somewhere():
    for path in (ROOT / "README.md", *ROOT.glob("docs/*.md")):
        for name, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page(path)):
            target = path.parent / name if name else path
            assert target.exists(), (path.name, name)
            if anchor:
                headings = re.findall(r"(?m)^#+ (.+)", page(target).lower().replace("`", ""))
                assert anchor.replace("-", " ") in headings, (path.name, anchor)
