"""`linktrail timeline` within the test's own process."""

import gzip
import json

from linktrail.cli.main import main
from tests.support import ROOT, csv_rows, json_lines


def timeline(folder, *arguments, suffix="jsonl", status=0):
    """Return the rows that it writes to `out.jsonl` or `out.csv` in the folder."""
    output = folder / f"out.{suffix}"
    assert main(["timeline", *map(str, arguments), "-o", str(output), "--force"]) == status
    if status > 1:
        return None
    return csv_rows(output) if suffix == "csv" else json_lines(output.read_text("utf-8"))


def cells(rows, *names):
    return [tuple(row.get(name) for name in names) for row in rows]


def stored(folder, release, name):
    """Unpack a timeline that an earlier release made of the sample."""
    path = folder / name
    path.write_bytes(gzip.decompress((ROOT / "test_data" / release / f"{name}.gz").read_bytes()))
    return path


def as_a_set(rows, *ignored):
    kept = ({name: row[name] for name in row.keys() - ignored} for row in rows)
    return {json.dumps(row, sort_keys=True) for row in kept}
