"""What differs on Windows. `tox -e windows` runs these under Wine."""

import os
import subprocess
import sys

import pytest

from tests.builder import collections
from tests.support import BIN, SAMPLE, Timeline, csv_rows, essence, json_lines, run
from tests.windows.prepare import FORBIDDEN_NAMES, OUTPUTS


@pytest.mark.parametrize("name", OUTPUTS)
def test_outputs_have_the_bytes_that_they_have_on_linux(from_linux, tmp_path, name):
    run("linktrail", *OUTPUTS[name].split(), "-o", tmp_path / name, cwd=from_linux)
    assert (tmp_path / name).read_bytes() == (from_linux / name).read_bytes()


def test_standard_output_has_the_same_bytes_as_a_file(from_linux):
    arguments = OUTPUTS["events.jsonl"].split()
    piped = subprocess.run([BIN / "linktrail", *arguments], cwd=from_linux, capture_output=True)
    assert piped.stdout == (from_linux / "events.jsonl").read_bytes()


def test_show_into_a_pipe_is_utf8(from_linux):
    assert r"C:\Work\план.txt" in run("linktrail", "show", "kape.zip", cwd=from_linux).stdout


@pytest.mark.parametrize("command", ["timeline", "show"])
def test_a_reader_that_has_seen_enough_ends_the_run_quietly(command):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([BIN / "linktrail", command, SAMPLE], **pipes) as process:
        process.stdout.read(1)
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def sources_read(source, cwd, temporary):
    result = run(
        "linktrail", "timeline", "--per-item", source, cwd=cwd, env={"TMPDIR": str(temporary)}
    )
    rows = json_lines(result.stdout)
    sources = {row["evidence_source"] for row in rows}
    assert len(rows) == len(sources) * len(collections.SHORTCUTS)
    assert not os.listdir(temporary)
    return sources


def test_a_wildcard_is_expanded(from_linux, tmp_path):
    assert len([*from_linux.glob("disks/disk.E0*")]) > 1
    assert sources_read(r"disks\disk.e0*", from_linux, tmp_path) == {r"disks\disk.E01"}


def test_unpacked_images_are_removed(from_linux, tmp_path):
    assert len(sources_read("disks.zip", from_linux, tmp_path)) == 6


def test_unpacked_images_are_removed_after_an_interrupt(from_linux, tmp_path):
    code = """if True:
        import signal
        from linktrail.cli import main, reading

        reading.TolerantReader = lambda *_: signal.raise_signal(signal.SIGINT)
        main.run()
    """
    arguments = "-c", code, "timeline", "disks.zip"
    run(sys.executable, *arguments, cwd=from_linux, env={"TMPDIR": str(tmp_path)}, status=130)
    assert not os.listdir(tmp_path)


def test_members_with_names_that_windows_forbids_are_read(from_linux, tmp_path):
    sources = sources_read("forbidden.zip", from_linux, tmp_path)
    assert sources == {f"forbidden.zip > {name}" for name in FORBIDDEN_NAMES}


def test_a_junction_is_not_followed(from_linux, tmp_path):
    arguments = "timeline", "mounted", "--per-item", "-o", tmp_path / "out.csv"
    result = run("linktrail", *arguments, cwd=from_linux)
    assert [row["target_path"] for row in csv_rows(tmp_path / "out.csv")] == [r"C:\evidence.txt"]
    assert r"not followed: mounted\Documents and Settings" in result.stderr


def test_log2timeline_gives_the_rows_that_it_gives_on_linux(from_linux, tmp_path):
    on_linux = json_lines((from_linux / "plaso.jsonl").read_text("utf-8"))
    assert on_linux and essence(Timeline(tmp_path, SAMPLE).rows()) == essence(on_linux)


def test_log2timeline_reads_a_raw_image_named_img(from_linux, tmp_path):
    rows = Timeline(tmp_path, from_linux / "disks" / "stick.img", parsers="lnk").rows()
    assert r"C:\Work\план.txt" in {row.get("target_path") for row in rows}
