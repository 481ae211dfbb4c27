"""Running the command on evidence that a test hands over, in the test's own process."""

import tempfile
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

import pytest

from linktrail.cli.main import main
from tests.builder import collections, images
from tests.support import json_lines

USES = "First Use Time", "Latest Use Time"


def uses(rows):
    return {
        (row["target_path"], row["timestamp_desc"], row["timestamp"])
        for row in rows
        if row["timestamp_desc"] in USES
    }


def _microseconds(time):
    return int(datetime.fromisoformat(f"{time[:26]}+00:00").timestamp() * 1000 * 1000 + 0.5)


TARGETS = [f"C:\\Work\\{Path(path).stem}" for path in collections.SHORTCUTS]
LOGGED_USES = {
    (target, use, _microseconds(time))
    for number, target in enumerate(TARGETS)
    for use, time in zip(USES, collections.logged_times(number), strict=True)
}


def logged_uses_without(target):
    return {use for use in LOGGED_USES if use[0] != target}


class Result(NamedTuple):
    stdout: str
    stderr: str

    @property
    def links(self):
        return [row for row in json_lines(self.stdout) if row["data_type"] == "windows:lnk:link"]

    @property
    def uses(self):
        return uses(self.links)

    def each(self, *names):
        """Return the different values of an attribute, or of several together."""
        found = {tuple(row.get(name) for name in names) for row in self.links}
        return found if len(names) > 1 else {value for (value,) in found}


@pytest.fixture
def hand_over(tmp_path, capfd, monkeypatch):
    """Write files and run a command. It must leave nothing behind, beside them or elsewhere."""
    evidence, temporary = tmp_path / "evidence", tmp_path / "temporary"
    evidence.mkdir()
    temporary.mkdir()
    monkeypatch.chdir(evidence)
    monkeypatch.setattr(tempfile, "tempdir", str(temporary))

    def run(files, *arguments, command="timeline", status=0):
        images.write_files(evidence, files)
        before = sorted(evidence.rglob("*"))
        capfd.readouterr()
        ended = main([command, *(arguments or files)])
        result = Result(*capfd.readouterr())
        assert status in (ended, None), result.stderr
        assert sorted(evidence.rglob("*")) == before and not [*temporary.iterdir()]
        return result

    return run
