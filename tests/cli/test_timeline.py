import csv
import os
import random
import re
import signal
import subprocess
import sys
import time
from itertools import filterfalse

import pytest

from linktrail.cli.main import main
from linktrail.evidence import listed
from linktrail.evidence.reading import read_evidence
from linktrail.output import sorting
from tests import damaged, hostile
from tests.builder import images
from tests.builder.lists import automatic, entry_for
from tests.cli.views import timeline
from tests.support import (
    BIN,
    OUR_TYPES,
    PACKRAT,
    ROOT,
    SAMPLE,
    Timeline,
    csv_rows,
    essence,
    json_lines,
    labels,
    run,
)


def test_the_rows_are_psorts_and_sorted(expected, sample_rows):
    def is_named_by_the_run(row):
        return row.get("application_identifier") == PACKRAT

    def citations(rows, tags_of):
        return sorted((row["display_name"], row["sha256_hash"], [*tags_of(row)]) for row in rows)

    ours = expected
    theirs = [row for row in sample_rows if row["data_type"] in OUR_TYPES]
    naming = "message", "application_name", "application_source"
    assert essence(ours, *naming) == essence(theirs, *naming)
    assert essence(filterfalse(is_named_by_the_run, ours)) == essence(
        filterfalse(is_named_by_the_run, theirs)
    )
    assert citations(ours, lambda row: row.get("tag", ())) == citations(theirs, labels)
    assert [row["timestamp"] for row in expected] == sorted(row["timestamp"] for row in expected)
    assert "2026-03-02T11:26:41.077000+00:00" in {row["datetime"] for row in expected}


def test_the_rows_of_the_corpus_are_psorts(corpus, linktrail, tmp_path):
    ours = json_lines(linktrail("timeline", "--all-files", corpus).stdout)
    assert essence(ours) == essence(Timeline(tmp_path, corpus).rows())


def test_csv_has_the_same_rows_and_the_run_ends_with_counts(expected, linktrail, tmp_path):
    result = linktrail("timeline", SAMPLE, "-o", "out.CSV")
    assert (result.stdout, result.stderr) == (
        "",
        f"19 files, {len(expected)} events, 5 recovered items, 0 warnings\n",
    )
    rows = csv_rows(tmp_path / "out.CSV")
    assert sorted((r["datetime"], r["message"]) for r in rows) == sorted(
        (r["datetime"], r["message"]) for r in expected
    )
    assert {name for row in expected for name in row} <= {*rows[0]}


@pytest.mark.parametrize("release", ["1.0.0", "1.1.0"])
def test_the_csv_columns_of_earlier_releases_keep_their_places(tmp_path, release):
    headers = (ROOT / "test_data" / release / "csv_headers.txt").read_text().splitlines()
    for header, view in zip(headers, [(), ("--per-item",), ("--uses",)], strict=False):
        earlier = header.split(",")
        assert [*timeline(tmp_path, SAMPLE, *view, suffix="csv")[0]][: len(earlier)] == earlier


def test_one_row_per_item(linktrail, tmp_path):
    linktrail("timeline", SAMPLE, "--per-item", "-o", "out.csv")
    rows = csv_rows(tmp_path / "out.csv")
    assert len(rows) == 9 + 2 + 12 + 4  # live and deleted shortcuts, entries, custom links
    (row,) = (row for row in rows if row["pin_position"])
    assert (row["last_used"], row["target_created"]) == (
        "2026-03-03T17:43:10.4820000Z",
        "2026-03-03T17:41:26.3700000Z",
    )


@pytest.mark.parametrize("separator", ",;")
def test_csv_keeps_accents_and_no_cell_is_a_formula(linktrail, tmp_path, separator):
    files = {**damaged.AWKWARD, "=cmd().lnk": bytes(damaged.ENTRIES[0].link)}
    linktrail("timeline", images.write_files(tmp_path / "in", files), "-o", "out.csv")
    raw = (tmp_path / "out.csv").read_bytes()
    assert raw.startswith(b"\xef\xbb\xbf") and "語".encode() in raw
    cells = [
        cell for row in csv.reader(raw.decode().splitlines(), delimiter=separator) for cell in row
    ]
    assert [
        cell for cell in cells if re.match(r"\s*[=+@-]", cell) and not re.fullmatch(r"-\d+", cell)
    ] == []
    assert max(len(cell) for row in csv_rows(tmp_path / "out.csv") for cell in row.values()) < 32767
    assert "'=1+1" in {row["target_path"] for row in csv_rows(tmp_path / "out.csv")}


def test_an_existing_output_is_replaced_only_when_asked(linktrail, tmp_path):
    (tmp_path / "out.jsonl").write_text("mine")
    assert "--force" in linktrail("timeline", SAMPLE, "-o", "out.jsonl", status=2).stderr
    linktrail("timeline", "missing.E01", "-o", "out.jsonl", "--force", status=2)
    assert (tmp_path / "out.jsonl").read_text() == "mine"
    linktrail("timeline", SAMPLE, "-o", "out.jsonl", "--force")
    assert os.listdir(tmp_path) == ["out.jsonl"] and json_lines(
        (tmp_path / "out.jsonl").read_text()
    )


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("missing.E01",), "No such file"),
        (("text.txt",), "no shortcut, jump list or archive"),
        (("a.lnk", "-o", "out.txt"), "neither .jsonl nor .csv"),
        (("a.lnk", "-o", "no/out.csv"), "does not exist"),
        (("a.lnk", "-o", "a.lnk", "--force", "--format", "csv"), "would change the evidence"),
        (("a.lnk", "--codepage", "klingon"), "no code page"),
    ],
)
def test_a_failure_names_its_cause_and_leaves_nothing(linktrail, tmp_path, arguments, cause):
    images.write_files(tmp_path, {"a.lnk": damaged.LINK, "text.txt": b"text" * 999})
    result = linktrail("timeline", *arguments, status=2)
    assert cause in result.stderr and "Traceback" not in result.stderr and not result.stdout
    assert sorted(os.listdir(tmp_path)) == ["a.lnk", "text.txt"]
    assert (tmp_path / "a.lnk").read_bytes() == damaged.LINK


@pytest.fixture(scope="module")
def long_work(tmp_path_factory):
    data = automatic([entry_for(number, rf"C:\{number}") for number in range(1, 500)])
    return images.write_files(
        tmp_path_factory.mktemp("long"), {f"{n}.automaticDestinations-ms": data for n in range(200)}
    )


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize(("command", "output"), [("timeline", "out.csv"), ("extract", "out")])
def test_an_interrupted_run_leaves_nothing(long_work, tmp_path, stop, command, output):
    process = subprocess.Popen(
        [BIN / "linktrail", command, long_work, "-o", output],
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while not any(path.is_file() for path in tmp_path.rglob("*")) and process.poll() is None:
        time.sleep(0.1)
    process.send_signal(stop)
    assert b"interrupted" in process.communicate()[1]
    assert (process.returncode, os.listdir(tmp_path)) == (130, [])


def test_an_interrupt_within_a_c_library_does_not_pass_for_damage(tmp_path):
    code = """if True:
        import signal, sys
        from linktrail.cli.main import run
        from linktrail.images.disk_files import DiskFile

        def read(file, size, read=DiskFile.read):
            caller = sys._getframe(1)
            while caller and "pyfsntfs" not in caller.f_globals:
                caller = caller.f_back
            if caller:
                DiskFile.read = read
                signal.raise_signal(signal.SIGTERM)
            return read(file, size)

        DiskFile.read = read
        run()
    """
    arguments = "timeline", SAMPLE, "-o", "out.csv"
    result = run(sys.executable, "-c", code, *arguments, cwd=tmp_path, status=130)
    assert "warning" not in result.stderr and os.listdir(tmp_path) == []


def test_progress_is_shown_on_a_terminal(long_work, tmp_path):
    ours, theirs = os.openpty()
    with subprocess.Popen(
        [BIN / "linktrail", "timeline", long_work, "-o", "a.csv"], cwd=tmp_path, stderr=theirs
    ) as process:
        os.close(theirs)
        shown = os.read(ours, 999)
        process.terminate()
    os.close(ours)
    assert re.match(rb"\r\x1b\[Kreading: \d+ files?, ", shown)


def test_a_closed_pipe_ends_the_run_quietly(tmp_path):
    for command in ("timeline", "show"):
        result = subprocess.run(
            f"'{BIN}/linktrail' {command} '{SAMPLE}' | head -1",
            shell=True,
            cwd=tmp_path,
            capture_output=True,
        )
        assert (result.stdout.count(b"\n"), result.stderr) == (1, b"")


def test_more_lines_than_memory_holds_are_merged_in_order(monkeypatch, tmp_path):
    monkeypatch.setattr(sorting, "RUN_BYTES", 500)
    times = random.Random(1).sample(range(-(2**54), 2**58), 3000)
    with sorting.Sorter(tmp_path) as sorter:
        sorter.add(sorting.keyed((each, b"%d\n" % each)) for each in times)
        assert [*map(int, b"".join(sorter.blocks()).split())] == sorted(times)


def test_a_fault_in_one_file_does_not_stop_the_run(monkeypatch, tmp_path, capsys):
    def faulty(reader, name, code_page):
        if name == "a.lnk":
            raise MemoryError
        return read_evidence(reader, name, code_page)

    monkeypatch.setattr(listed, "read_evidence", faulty)
    source = images.write_files(tmp_path / "in", dict.fromkeys(["a.lnk", "b.lnk"], damaged.LINK))
    assert main(["timeline", str(source), "--per-item", "-o", str(tmp_path / "out.csv")]) == 1
    assert "a.lnk: not read in full" in capsys.readouterr().err
    assert [row["display_name"] for row in csv_rows(tmp_path / "out.csv")] == [f"OS:{source}/b.lnk"]


def test_files_too_large_for_a_worker_give_the_same_rows(monkeypatch, tmp_path, expected):
    monkeypatch.setattr("linktrail.cli.conversion.pipeline._LARGEST_IN_BATCH", 0)
    assert main(["timeline", str(SAMPLE), "-o", str(tmp_path / "out.jsonl")]) == 0
    assert json_lines((tmp_path / "out.jsonl").read_text("utf-8")) == expected


def test_a_small_file_with_very_many_long_rows_loses_none(linktrail, tmp_path):
    name, data = hostile.HOSTILE["deep paths"](9000)
    files = {f"{n}{name}": data for n in range(3)}
    result = linktrail("timeline", images.write_files(tmp_path / "in", files))
    assert result.stdout.count("\n") == 3 * 19 * 501 and len(result.stdout) > 3 * (16 << 20)
    assert result.stderr.startswith("3 files, ")
