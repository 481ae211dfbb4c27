"""Each structure of a disk or a collection is zeroed in turn, and the command reads what is left.

A run must give the intact evidence's live rows, or else warn. It must give no status, and no
deleted file, that the intact evidence does not. A seeded sample is run, or with LINKTRAIL_SWEEP=all
every place, as `tox -e sweep` does.
"""

import io
import json
import os
import random
import re
from collections import Counter
from contextlib import redirect_stderr
from typing import NamedTuple

import pytest

from linktrail.cli.main import main
from linktrail.file_systems import target_checks
from tests.builder.swept import KINDS
from tests.support import json_lines

SAMPLE_SIZE = 25
SECTOR = 512
UNITS = SECTOR, 1024, 4096  # a sector, an MFT record, and an index block or a cluster
ZIP_STRUCTURES = re.compile(rb"PK\x01\x02|PK\x03\x04|PK\x05\x06")
ZIP_HEADER_SIZE = 46
OUR_NAMES = re.compile("lnk|Recent|Work|Users".encode("utf-16-le").replace(b"|\0", b"|"))
FAULTS = "silent losses", "false statuses", "false deleted files", "crashes"


class Run(NamedTuple):
    status: int
    stderr: str
    live: list[str]
    statuses: set[tuple]
    deleted: set[tuple]


def run(folder):
    """The evidence is given as its folder, where a file that is not recognised is passed over."""
    output = folder.with_name("out.jsonl")
    output.unlink(missing_ok=True)
    with redirect_stderr(io.StringIO()) as stderr:
        status = main(["timeline", str(folder), "-o", str(output)])
    target_checks.close_volumes()
    rows = json_lines(output.read_text("utf-8")) if output.exists() else []
    deleted = [row for row in rows if row.get("recovered_from") == "deleted_file"]
    live = (row | {"evidence_source": ""} for row in rows if row not in deleted)
    with_status = (row for row in rows if "target_status" in row)
    return Run(
        status=status,
        stderr=stderr.getvalue(),
        live=sorted(map(json.dumps, live)),
        statuses={
            (row["target_path"], row["target_status"], row.get("current_path"))
            for row in with_status
        },
        deleted={
            (row["display_name"].rpartition("\\")[2], row["target_path"])
            for row in deleted
            if "target_path" in row
        },
    )


def places_on_disk(evidence):
    """Return each sector, record and block that holds more than zeros, filling or a file's data."""
    data, places = evidence.data, {}
    of_files = {
        content[at : at + SECTOR].ljust(SECTOR, b"\0")
        for content in (*evidence.contents, b"x")
        for at in range(0, len(content), SECTOR)
    }
    no_structure = of_files | {bytes(SECTOR), b"\xff" * SECTOR}
    for at in range(0, len(data), SECTOR):
        if data[at : at + SECTOR] not in no_structure:
            for size in UNITS:
                start = at // size * size
                is_new = any(data[start:at] + data[at + SECTOR : start + size]) or size == SECTOR
                places |= {(start, size): None} if is_new else {}
    return [*places]


def places_in_zip(evidence):
    """Return each sector, each header, and each pair of bytes in a header or its name."""
    places = [(at, SECTOR) for at in range(0, len(evidence.data), SECTOR)]
    for match in ZIP_STRUCTURES.finditer(evidence.data):
        places.append((match.start(), ZIP_HEADER_SIZE))
        places += [(at, 2) for at in range(match.start(), match.start() + 2 * ZIP_HEADER_SIZE, 2)]
    return [(at, size) for at, size in places if any(evidence.data[at : at + size])]


def sample_of(places, data, seed):
    """Most of NTFS is its own tables, so as many again are taken where our names lie."""
    named = [(at, size) for at, size in places if OUR_NAMES.search(data, at, at + size)]
    chance = random.Random(seed)
    samples = (chance.sample(each, min(SAMPLE_SIZE, len(each))) for each in (places, named))
    return sorted({place for sample in samples for place in sample})


def faults_of(damaged, intact):
    has_warned = damaged.status != 0 and "warning: " in damaged.stderr
    is_found = (
        damaged.live != intact.live and not has_warned,
        not damaged.statuses <= intact.statuses,
        not damaged.deleted <= intact.deleted,
        "fault of linktrail's" in damaged.stderr,
    )
    return [fault for fault, found in zip(FAULTS, is_found, strict=True) if found]


def write(path, offset, data):
    with path.open("r+b") as file:
        file.seek(offset)
        file.write(data)


@pytest.mark.parametrize("kind", KINDS)
def test_no_zeroed_structure_loses_rows_in_silence_or_changes_a_status(kind, tmp_path):
    evidence = KINDS[kind](tmp_path)
    (folder := tmp_path / "evidence").mkdir()
    (path := folder / evidence.name).write_bytes(evidence.data)
    intact = run(folder)
    assert intact.status == 0 and "Latest Use Time" in "".join(intact.live), intact.stderr
    if "zip" in kind:
        places = places_in_zip(evidence)
    else:
        places = places_on_disk(evidence)
        assert {"present", "missing"} <= {status for _, status, _ in intact.statuses}
        assert intact.deleted
    if os.environ.get("LINKTRAIL_SWEEP") != "all":
        places = sample_of(places, evidence.data, seed=kind)
    counts, failures = Counter(dict.fromkeys(FAULTS, 0)), []
    for offset, size in places:
        original = evidence.data[offset : offset + size]
        write(path, offset, bytes(len(original)))
        damaged = run(folder)
        write(path, offset, original)
        faults = faults_of(damaged, intact)
        counts.update([*faults, f"exit {damaged.status}"])
        counts["with the same live rows"] += damaged.live == intact.live
        failures += [(offset, size, fault) for fault in faults]
    print(f"\n{kind}: {len(places)} runs;", ", ".join(f"{n} {what}" for what, n in counts.items()))
    assert not failures
    assert counts["exit 1"], "no place was one that matters"
