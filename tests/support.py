"""Running the library and the real commands, and checking the event contract."""

import csv
import io
import json
import os
import re
import subprocess
import sys
from pathlib import Path

from linktrail.evidence.reader import TolerantReader
from linktrail.evidence.reading import read_evidence
from linktrail.files.provenance import Source
from linktrail.formats.times import iso_seconds
from linktrail.timeline.builder import build_events
from linktrail.timeline.contract import NEW_ATTRIBUTES, STOCK_ATTRIBUTES
from linktrail.timeline.events import DROID, ENTRY, LINK, SHELL_ITEM
from tests.builder import story

ROOT = Path(__file__).parent.parent
SAMPLE = ROOT / "test_data" / "sample.E01"
BIN = Path(sys.executable).parent
PARSERS = "lnk,custom_destinations,olecf/olecf_automatic_destinations"
OUR_TYPES = (LINK, ENTRY, SHELL_ITEM, DROID)
STOCK = {"LINKTRAIL_DISABLE": "1"}
AUTOMATIC = "9b9cdc69c1c24e2b.automaticDestinations-ms"
CUSTOM = "5d696d521de238c3.customDestinations-ms"

PACKRAT = "7ee6a5cc80a1eb5"  # the AppID of the sample's program that no table has
_DELETED_ON_SAMPLE = tuple(path.rpartition("/")[2] for path in story.deleted_files())
_TYPES = {**STOCK_ATTRIBUTES, **NEW_ATTRIBUTES}
_UNSAFE = re.compile("[\0-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def check_contract(event):
    for name, value in event.attributes.items():
        assert type(value) is _TYPES[name], (name, value)
        assert value not in ("", []) or name in STOCK_ATTRIBUTES, name
        if isinstance(value, (int, float)):
            assert abs(value) < 2**53 or name == "score", (name, value)
        for text in value if isinstance(value, list) else [str(value)]:
            assert not _UNSAFE.search(text), (name, text)
            assert len(text.encode()) < 10_000, name
    texts = (value for value in event.attributes.values() if isinstance(value, str))
    assert sum(len(text.encode()) for text in texts) < 32_000
    for _, time in event.times:
        assert iso_seconds(time.microseconds) < "9999-12-31 24"
        assert time.date_time.GetPlasoTimestamp() == time.microseconds


class Read:
    """A file's events, each checked against the contract."""

    def __init__(self, data, name="a.lnk", code_page="cp1252", file=None):
        data = bytes(data)
        self.evidence = read_evidence(
            TolerantReader(file or io.BytesIO(data), len(data)), name, code_page
        )
        self.problems = self.evidence.problems if self.evidence else []
        self.causes = " / ".join(problem.cause for problem in self.problems)
        source = Source(name, name, f"OS:/{name}")
        self.events = [*build_events(self.evidence, source)] if self.evidence else []
        for event in self.events:
            check_contract(event)
        main = [event for event in self.events if event.record]
        self.links = [event.attributes for event in main if event.data_type == LINK]
        self.entries = [event.attributes for event in main if event.data_type == ENTRY]

    @property
    def link(self):
        (link,) = self.links
        return link

    def times(self, data_type):
        found = (event for event in self.events if event.data_type == data_type)
        return {(name, str(time)) for event in found for name, time in event.times}


def live(records):
    return [each for each in records if "recovered_from" not in each]


def recovered(records):
    return [each for each in records if "recovered_from" in each]


def values(records, name):
    return [each.get(name) for each in records]


def run(program, *arguments, cwd, env=None, status=0, **options):
    """Run a command of this environment with no terminal."""
    environment = {name: value for name, value in os.environ.items() if "LINKTRAIL" not in name}
    result = subprocess.run(
        [BIN / program, *map(str, arguments)],
        cwd=cwd,
        env={**environment, **(env or {})},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        check=False,
        **options,
    )
    assert result.returncode == status, result.stdout[-2000:] + result.stderr[-2000:]
    return result


def json_lines(text):
    return [json.loads(line) for line in text.split("\n") if line]


def csv_rows(path):
    return [*csv.DictReader(io.StringIO(path.read_text("utf-8-sig"), newline=""))]


class Timeline:
    """A storage file made by log2timeline."""

    def __init__(self, folder, source, *options, env=None, workers=False, parsers=PARSERS):
        folder.mkdir(exist_ok=True)
        self.folder, self.path, self._env = folder, folder / "case.plaso", env
        options += ("--workers", 2) if workers else ("--single_process",)
        options += ("--parsers", parsers) if parsers else ()
        quiet = "--unattended", "--status_view", "none", "--partitions", "all"
        self.run = run(
            "log2timeline",
            *quiet,
            *options,
            "--storage_file",
            self.path,
            source,
            cwd=folder,
            env=env,
        )
        self._outputs = 0

    def psort(self, *options, where=None, env=None, suffix="txt"):
        """Return the path of the output."""
        self._outputs += 1
        output = self.folder / f"{self._outputs}.{suffix}"
        arguments = (
            "--status_view",
            "none",
            "-w",
            output,
            *options,
            self.path,
            *filter(None, [where]),
        )
        run("psort", *arguments, cwd=self.folder, env=self._env if env is None else env)
        return output

    def rows(self, *options, **keywords):
        return json_lines(self.psort("-o", "json_line", *options, **keywords).read_text("utf-8"))

    def warnings(self):
        """Return the stored warnings by file name."""
        from plaso.storage.factory import StorageFactory

        reader = StorageFactory.CreateStorageReaderForFile(str(self.path))
        found = {}
        for kind in ("extraction_warning", "recovery_warning", "timelining_warning"):
            for warning in reader.GetAttributeContainers(kind):
                found.setdefault(base_name(warning.path_spec.location), []).append(warning.message)
        reader.Close()
        return found


def base_name(path):
    return re.split(r"[\\/]", path)[-1]


def labels(row):
    return set(row.get("tag", {}).get("labels", ()))


def essence(rows, *ignored):
    """Return our rows in a form that is the same whichever way they were made."""
    names = ("timestamp", "timestamp_desc", "data_type", "parser", "message", *_TYPES)
    ours = (row for row in rows if row["data_type"] in OUR_TYPES)
    return sorted(
        json.dumps({n: row[n] for n in names if n in row and n not in ignored}) for row in ours
    )


def of_live_files(rows):
    """Leave out the sample's deleted files, which a folder of its files lacks."""
    return [row for row in rows if not row["display_name"].endswith(_DELETED_ON_SAMPLE)]


def content(rows):
    """Return the essence of what the live files' own bytes say, wherever the files lie."""
    from_outside = "Use Time", "Shortcut ", "Jump List Modification", "Target Deletion"
    own = [
        row
        for row in of_live_files(rows)
        if not any(words in row["timestamp_desc"] for words in from_outside)
    ]
    of_provenance = "time_source", "source_host", "target_status", "current_path"
    return essence(own, "origin", "message", *of_provenance)
