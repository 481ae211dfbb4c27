"""The process itself: its streams, its start, its locale, and odd paths."""

import os
import re
import shutil
import subprocess
import sys

import pytest

from linktrail.cli import progress
from linktrail.cli.main import main
from tests.builder import collections, images
from tests.builder.links import link_to
from tests.support import BIN, csv_rows, json_lines, run

ASCII_LOCALE = {"LC_ALL": "C", "PYTHONUTF8": "0"}
RECENT = "Users/åsa/AppData/Roaming/Microsoft/Windows/Recent"
SHORTCUTS = {f"{RECENT}/{name}.lnk": bytes(link_to(rf"C:\{name}")) for name in ("café", "план")}
NOT_UTF8 = os.fsdecode(b"caf\xe9")


@pytest.fixture
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return images.write_files(tmp_path, {"in/a.lnk": bytes(link_to(r"C:\план.txt"))})


def shell(line, buffered=True):
    """Python's own buffer decides when a write fails: at once, or as the process ends."""
    environment = {**os.environ, "PYTHONUNBUFFERED": "" if buffered else "1"}
    result = subprocess.run(
        f"'{BIN}/linktrail' {line}", shell=True, capture_output=True, text=True, env=environment
    )
    assert "Traceback" not in result.stderr and "Exception" not in result.stderr
    return result


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("timeline loop -o out.csv", "loop: cannot be read: Too many levels of symbolic links"),
        ("report loop -o out.txt", "loop: cannot be read: Too many levels of symbolic links"),
        ("timeline in -o loop/out.csv", "the folder loop does not exist"),
        ("extract in -o loop", "loop is not a folder"),
    ],
)
def test_a_loop_of_links_is_named(here, capsys, arguments, cause):
    os.symlink("loop", "loop")
    assert main(arguments.split()) == 2
    assert cause in capsys.readouterr().err


def test_a_link_to_a_folder_is_not_followed_and_gets_a_note(here, capsys):
    images.write_files(here / "outside", {"own.lnk": bytes(link_to(r"C:\own.txt"))})
    for name, target in {"Documents and Settings": "../outside", "self": ".", "up": ".."}.items():
        os.symlink(target, f"in/{name}")
    assert main(["timeline", "in", "--per-item", "-o", "out.csv"]) == 0
    assert [row["target_path"] for row in csv_rows(here / "out.csv")] == [r"C:\план.txt"]
    assert "not followed: in/Documents and Settings and 2 other links" in capsys.readouterr().err


@pytest.mark.parametrize("command", ["timeline in", "show in", "appid notepad.exe"])
def test_a_closed_standard_output_is_named(here, command):
    result = shell(f"{command} >&-")
    assert result.returncode == 2 and "standard output is closed" in result.stderr


def test_a_full_standard_output_is_named(here):
    result = shell("appid notepad.exe >/dev/full")
    assert result.returncode == 2 and "No space left" in result.stderr


@pytest.mark.parametrize(
    ("line", "status", "buffered"),
    [
        ("in >&- 2>&- <&-", 0, True),
        ("in 2>/dev/full", 0, True),
        ("in 2>/dev/full", 0, False),
        ("in missing 2>/dev/full", 1, True),
        ("missing 2>/dev/full", 2, True),
        ("--wrong 2>/dev/full", 2, True),
    ],
)
def test_lost_messages_change_neither_the_status_nor_the_result(here, line, status, buffered):
    assert shell(f"timeline --per-item -o out.jsonl {line}", buffered).returncode == status
    if status != 2:
        (row,) = json_lines((here / "out.jsonl").read_text("utf-8"))
        assert row["target_path"] == r"C:\план.txt"


@pytest.mark.parametrize(
    "module", ["argparse", "linktrail.formats", "linktrail.evidence", "yaml", "dfvfs"]
)
def test_an_interrupt_while_a_module_loads_gives_no_traceback(here, module):
    code = f"""if True:
        import signal, sys
        signal.signal(signal.SIGINT, signal.default_int_handler)

        def interrupt(event, arguments):
            if event == "import" and arguments[0].startswith({module!r}):
                signal.raise_signal(signal.SIGINT)

        sys.addaudithook(interrupt)
        from linktrail.cli.main import run
        run()
    """
    result = run(sys.executable, "-c", code, "timeline", "in", cwd=here, status=130)
    assert result.stderr == "linktrail: interrupted; nothing was saved\n"


def test_output_in_a_pipe_is_utf8_whatever_the_code_page(here):
    shown = run("linktrail", "show", "in", cwd=here, env={"PYTHONIOENCODING": "cp1252"})
    assert r"C:\план.txt" in shown.stdout


@pytest.fixture(scope="module")
def evidence(tmp_path_factory):
    """Each library that is given a path has a source here, with two shortcuts."""
    folder = tmp_path_factory.mktemp("evidence")
    volume = collections.ntfs(SHORTCUTS)
    disk = collections.virtual_disk(volume)
    files = {
        **collections.under("kape", collections.kape(files=SHORTCUTS)),
        "диск.001": volume[: 1 << 20],
        "диск.002": volume[1 << 20 :],
        "диск.vhdx": disk,
        "диск.zip": collections.zipped({"диск.vhdx": disk}),
    }
    return images.write_files(folder, files)


def uses(folder, env=None):
    result = run("linktrail", "timeline", ".", "--uses", cwd=folder, env=env)
    rows = json_lines(result.stdout)
    sources = {(row.get("evidence_source"), row["target_path"]) for row in rows}
    assert len(sources) == 4 * len(SHORTCUTS) and {row["user_profile"] for row in rows} == {"åsa"}
    return rows


def test_an_ascii_locale_changes_nothing(evidence):
    assert uses(evidence, ASCII_LOCALE) == uses(evidence)


def test_paths_that_are_not_utf8_are_read(evidence, tmp_path):
    folder, temporary = tmp_path / NOT_UTF8, tmp_path / "temporary"
    shutil.copytree(evidence, folder)
    temporary.mkdir()
    for path in folder.glob("диск.*"):
        path.rename(folder / f"{NOT_UTF8}{path.suffix}")
    rows = uses(folder, {"TMPDIR": str(temporary)})
    assert r"./caf\U0000dce9.001" in {row.get("evidence_source") for row in rows}
    assert not os.listdir(temporary)


@pytest.mark.parametrize(
    ("arguments", "is_noted"),
    [
        ("timeline in -o in/out.csv", True),
        ("report in -o in/out.txt", True),
        ("timeline in -o link/out.csv", True),
        ("timeline in -o in.csv", False),
        ("timeline in/a.lnk -o in/out.csv", False),
    ],
)
def test_output_in_the_evidence_folder_gets_a_note(here, capsys, arguments, is_noted):
    os.symlink("in", "link")
    assert main(arguments.split()) == 0
    assert ("was written into the evidence folder in," in capsys.readouterr().err) == is_noted


def test_standard_output_in_the_evidence_folder_gets_a_note(here):
    result = shell("timeline in >in/out.jsonl")
    assert result.returncode == 0 and "into the evidence folder in," in result.stderr


def test_wildcards_that_the_shell_has_left_are_expanded(here, capsys):
    names = "[1] a.lnk", "[1] b.lnk", "1 c.lnk", "x?.lnk", "xy.lnk"
    images.write_files(here, {name: bytes(link_to(f"C:\\{name[-5]}")) for name in names})
    assert main(["timeline", "[1]*.lnk", "x?.lnk", "no*", "--per-item", "-o", "out.csv"]) == 1
    read = {row["display_name"].rpartition("/")[2] for row in csv_rows(here / "out.csv")}
    assert read == {"[1] a.lnk", "[1] b.lnk", "x?.lnk"}
    assert "no*: cannot be read" in capsys.readouterr().err


def test_progress_can_go_to_a_file(here, monkeypatch, capsys):
    monkeypatch.setenv(progress.PROGRESS_FILE, "progress")
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    assert main(["timeline", "in", "-o", "out.csv"]) == 0
    assert re.fullmatch(r"\w+: \d files?, \d+ events?", (here / "progress").read_text())
    assert capsys.readouterr().err.startswith("1 file, ")
