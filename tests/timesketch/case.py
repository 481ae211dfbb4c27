"""One case in each of our formats, and its sketches."""

import json
import shutil
from collections import Counter
from functools import partial
from types import SimpleNamespace

from linktrail import formatters
from tests import damaged
from tests.builder import images
from tests.servers import wait_for
from tests.support import OUR_TYPES, PACKRAT, SAMPLE, json_lines, labels
from tests.timesketch import server, tricky

QUIET = "--status_view", "none"
MOST_ROWS = 9000
TEMPLATE_OF_TAG = {"use": "uses"}  # every other tag's has its name

# Each way in: the file, and how it is sent.
UPLOADS = {
    "plaso": ("case.plaso", server.import_with_client),
    "jsonl": ("case.jsonl", server.upload_as_browser),
    "csv": ("case.csv", server.upload_as_browser),
    "jsonl by client": ("case.jsonl", server.import_with_client),
    "csv by client": ("case.csv", server.import_with_client),
}
# These two have `distinct_use`.
WITH_ACTIONS = {
    "analysed": ("analysed.plaso", server.import_with_client),
    "actions": ("actions.jsonl", server.upload_as_browser),
}
_TIMELINES = {
    "case.jsonl": (),
    "case.csv": (),
    "uses.jsonl": ("--uses",),
    "actions.jsonl": ("--uses", "--distinct", "--output-time-zone", "Europe/Oslo"),
}


def search(sketch, query):
    found = sketch.explore(query_string=query, return_fields="*", max_entries=MOST_ROWS)
    return [each["_source"] for each in found["objects"]]


def once_searchable(sketch, rows):
    """A timeline is called ready a moment before the index shows its last rows."""
    wait_for("all rows in the index", lambda: len(search(sketch, "*")) >= len(rows), 60, pause=1)
    return sketch


def identity(row):
    """Return what every format keeps of an event, without a CSV's two safeguards."""
    description = row["timestamp_desc"].partition(" (before")[0]
    return max(row["timestamp"], 0), description, row["message"].replace(";'", ";")


def identities(rows):
    return Counter(identity(row) for row in rows if row["data_type"] in OUR_TYPES)


def as_containers(row):
    """Return what one of plaso's filters takes: the event, its data, its stream and its tag."""
    values = SimpleNamespace(**{"date_time": None, **row})
    stored = row.get("tag")
    return values, values, None, SimpleNamespace(**stored) if isinstance(stored, dict) else None


class Case:
    """The sample, a volume with a journal, the tricky records and the damaged files."""

    def __init__(self, api, folder, journalled):
        self.api, self.folder = api, folder
        # Only the command would name this program by itself, and so give it other messages.
        (folder / "app_ids.txt").write_text(f"{PACKRAT}|packrat.exe")
        names = {"LINKTRAIL_APP_IDS": str(folder / "app_ids.txt")}
        self._run = partial(server.run_with_linktrail, folder, env=names)
        self._sketches = {}
        files = images.write_files(folder / "files", tricky.files() | damaged.FILES)
        sources = SAMPLE, journalled.image, files
        for source in sources:
            storage = "--single_process", "--storage_file", "case.plaso"
            self._run("plaso.scripts.log2timeline", *QUIET, *storage, source)
        self.psort_rows = self._analysed(
            "tagged", "tagging", "--tagging_file", formatters.TAG_RULES
        )
        self.analysed_rows = self._analysed("analysed", "linktrail")
        for name, options in _TIMELINES.items():
            self._run("linktrail", "timeline", *sources, *options, "-o", name, status=1)
        self.command_rows = self.read("case.jsonl")

    def _analysed(self, name, *analysis):
        """Return the rows with their tags. psort gets a copy, so that case.plaso has none."""
        storage = shutil.copy(self.folder / "case.plaso", self.folder / f"{name}.plaso")
        output = "-o", "json_line", "-w", f"{name}.jsonl"
        self._run("plaso.scripts.psort", *QUIET, "--analysis", *analysis, *output, storage)
        return self.read(f"{name}.jsonl")

    def read(self, name):
        return json_lines((self.folder / name).read_text("utf-8"))

    def rows(self, way):
        if way == "actions":
            return self.read("actions.jsonl")
        return self.psort_rows if way in ("plaso", "analysed") else self.command_rows

    def sketch(self, way):
        if way not in self._sketches:
            name, send = (UPLOADS | WITH_ACTIONS)[way]
            self._sketches[way] = once_searchable(
                send(self.api, self.folder / name), self.rows(way)
            )
        return self._sketches[way]

    def tagged(self, tag):
        """Return the events to which psort gave a tag of the tag file."""
        return identities(row for row in self.psort_rows if tag in labels(row)).keys()


class Templates:
    """The search templates as the server has them, by their short names."""

    def __init__(self, api):
        self._api = api
        self.installed = {
            json.loads(each["template_json"])["short_name"].removeprefix("linktrail_"): each
            for each in api.fetch_resource_data("searchtemplates/")["objects"][0]
        }

    def query(self, name, *typed):
        """Have the server fill in what is typed into the template's form, as its page does."""
        template = self.installed[TEMPLATE_OF_TAG.get(name, name)]
        fields = json.loads(template["template_json"]).get("parameters", [])
        form = dict(zip((field["name"] for field in fields), typed, strict=True))
        if not form:
            return template["query_string"]
        address = f"{self._api.api_root}/searchtemplates/{template['id']}/parse/"
        return self._api.session.post(address, json=form).json()["objects"][0]["query_string"]
