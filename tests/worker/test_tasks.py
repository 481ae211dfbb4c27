"""The tasks, called in this process."""

import csv
import io
import sys
from configparser import ConfigParser
from dataclasses import replace

import pytest

from linktrail.cli.arguments import command_line
from linktrail.errors import Failure
from tests.builder import images
from tests.builder.links import link_to
from tests.builder.lists import Entry, automatic
from tests.support import AUTOMATIC, ROOT, csv_rows, json_lines, run
from tests.worker import hosts
from tests.worker.openrelik import QUEUE, decoded, named_files, outputs, store


@pytest.fixture
def call(tmp_path):
    from linktrail.worker import celery

    (tmp_path / "out").mkdir()

    def call_task(task, input_files, pipe_result=None, **task_config):
        return celery.tasks[f"{QUEUE}.tasks.{task}"](
            pipe_result=pipe_result,
            input_files=input_files,
            output_path=str(tmp_path / "out"),
            workflow_id=7,
            task_config=task_config,
        )

    return call_task


@pytest.fixture
def host(tmp_path):
    return store(tmp_path / "data", hosts.collection(tmp_path, "ws-1"))


@pytest.fixture
def lost(tmp_path):
    return {"display_name": "lost.E01", "path": str(tmp_path / "nowhere.E01")}


def rows_by_name(result):
    return {name: json_lines(data.decode()) for name, data in outputs(decoded(result)).items()}


def test_importing_the_worker_connects_to_nothing(tmp_path):
    code = """if True:
        import os, sys
        network = "socket.connect", "socket.getaddrinfo", "socket.sendto"
        sys.addaudithook(lambda event, _: event in network and os._exit(9))
        from linktrail.worker import celery
        print(celery.conf.broker_url, celery.conf.result_backend, len(celery.tasks) > 2)
    """
    url = f"redis+socket://{tmp_path}/none"
    printed = run(sys.executable, "-c", code, cwd=tmp_path, env={"REDIS_URL": url}).stdout
    assert printed.split() == [url, url, "True"]


def test_only_the_extra_brings_the_workers_packages():
    setup = ConfigParser()
    setup.read(ROOT / "setup.cfg")
    for package in ("celery", "kombu", "openrelik-worker-common"):
        assert package in setup["options.extras_require"]["openrelik"]
        assert package not in setup["options"]["install_requires"]


def test_without_the_extra_the_import_says_what_to_install(tmp_path):
    code = "import sys; sys.modules['celery'] = None; import linktrail.worker"
    assert "extra `openrelik`" in run(sys.executable, "-c", code, cwd=tmp_path, status=1).stderr


@pytest.mark.parametrize("command", ["timeline", "report"])
def test_each_field_of_a_form_is_an_option_of_the_command(command):
    from linktrail.worker import form

    fields = getattr(form, command.upper())
    texts = {
        "codepage": "gbk",
        "timezone": " Europe/Oslo",
        "from": "2026-03-01",
        "to": "2026-03-31",
        "output_time_zone": "Asia/Tokyo",
    }

    def parsed(task_config):
        choices = form.read_choices(fields, task_config)
        arguments = command_line().parse_args([command, *choices.options, "-o", "out", "source"])
        return arguments, replace(choices, options=[])

    for field in fields:
        value = True if field.type == "checkbox" else texts.get(field.name, "secret")
        assert parsed({field.name: value}) != parsed({}), field.name
        for unset in (None, "", *([False, "false"] if field.type == "checkbox" else [])):
            assert parsed({field.name: unset}) == parsed({}), field.name


@pytest.mark.parametrize("view", ["uses", "distinct"])
def test_a_csv_of_uses_is_the_commands_with_what_timesketch_needs(call, host, tmp_path, view):
    ((name, data),) = outputs(decoded(call("timeline", [host], csv=True, **{view: True}))).items()
    assert name == "ws-1.zip.csv"
    (use,) = csv.DictReader(io.StringIO(data.decode("utf-8-sig")))
    run("linktrail", "timeline", "ws-1.zip", f"--{view}", "-o", "own.csv", cwd=tmp_path)
    (own,) = csv_rows(tmp_path / "own.csv")
    assert [*use.items()][: len(own)] == [*own.items()]
    assert use["datetime"] == "2026-03-02T09:00:00.000000+00:00"
    assert use["timestamp_desc"] and r"C:\Work\ws-1 0.txt" in use["message"]


def test_a_report_has_the_forms_heading_and_scope(call, host):
    form = {"text": True, "case": "--Case 7", "examiner": "Kim Lund", "user": "bob, ann,"}
    (report,) = outputs(decoded(call("report", [host], **form))).values()
    assert all(text in report for text in (b"--Case 7", b"Kim Lund", b"ws-1 0.txt"))
    (report,) = outputs(decoded(call("report", [host], **form | {"user": "bob"}))).values()
    assert b"ws-1 0.txt" not in report


def test_a_selection_is_one_of_the_inputs(call, host, tmp_path):
    with pytest.raises(Failure, match=r"no input file is named marks\.json"):
        call("report", [host], selection="marks.json")
    (tmp_path / "marks.json").write_text("not saved by a page")
    marks = store(tmp_path / "data", tmp_path / "marks.json")
    with pytest.raises(Failure, match=r"marks\.json.*selection|selection.*marks\.json"):
        call(
            "report",
            [marks, host],
            selection="marks.json",
        )


def test_a_bad_option_is_named(call, host):
    with pytest.raises(Failure, match="'Mars' is no time zone"):
        call("timeline", [host], timezone="Mars")


@pytest.mark.parametrize("task", ["timeline", "report"])
def test_a_task_without_input_says_so(call, task):
    with pytest.raises(Failure, match="no input file"):
        call(task, [])


def test_among_many_inputs_a_bad_one_costs_only_itself(call, host, lost, tmp_path):
    result = decoded(call("timeline", [lost, host]))
    (timeline,) = result["output_files"]
    assert (timeline["display_name"], timeline["source_file_id"]) == ("ws-1.zip.jsonl", host["id"])
    (unread,) = result["meta"]["unread_inputs"]
    assert unread["name"] == "lost.E01" and "No such file" in unread["cause"]
    assert "\n    lost.E01: cannot be read: No such file" in result["task_report"]["content"]
    assert {*(tmp_path / "out").iterdir()} == named_files(result)


def test_a_report_names_the_hosts_that_earlier_tasks_could_not_read(call, host, lost):
    earlier = [call("timeline", [each], keep_going=True) for each in (host, lost)]
    result = decoded(call("report", [host], pipe_result=earlier, text=True))
    assert b"ws-1" in outputs(result)["linktrail-report.txt"]
    assert result["task_report"]["summary"].endswith("1 input not read")
    assert "lost.E01: cannot be read" in result["task_report"]["content"]


def test_segments_stored_under_uuids_are_one_image(call, volume, tmp_path):
    images.e01(volume, tmp_path / "disk.E01", compression="none", segment="3MiB")
    segments = sorted(tmp_path.glob("disk.E0*"), reverse=True)
    assert len(segments) > 1
    result = call("timeline", [store(tmp_path / "data", each) for each in segments])
    expected = run("linktrail", "timeline", "disk.E01", cwd=tmp_path).stdout
    assert rows_by_name(result) == {"disk.E01.jsonl": json_lines(expected)}


def test_hosts_whose_files_have_one_name_stay_apart(call, tmp_path):
    sources = [hosts.collection(tmp_path, name) for name in ("ws-1", "ws-2")]
    result = decoded(
        call("timeline", [store(tmp_path / "data", each, "c.zip") for each in sources])
    )
    for number, file in enumerate(result["output_files"], 1):
        with open(file["path"]) as lines:
            rows = json_lines(lines.read())
        assert {row["evidence_source"] for row in rows} == {f"{number}/c.zip"}
        assert {row["machine_identifier"] for row in rows if "local_path" in row} == {
            f"ws-{number}"
        }
    assert number == 2


def test_an_extracted_jump_list_keeps_its_program_and_its_folder(call, tmp_path):
    path = r"C:\plan.txt"
    (tmp_path / AUTOMATIC).write_bytes(automatic([Entry(1, path, link_to(path))]))
    original = f"/{hosts.RECENT}/AutomaticDestinations/{AUTOMATIC}"
    file = store(tmp_path / "data", tmp_path / AUTOMATIC, original_path=original)
    (rows,) = rows_by_name(call("timeline", [file])).values()
    assert {row["display_name"] for row in rows} == {f"OS:{original}"}
    assert {row["user_profile"] for row in rows} == {"ann"}
    assert "Notepad" in {row.get("application_name") for row in rows}


def test_a_files_name_is_only_a_name(call, tmp_path):
    (tmp_path / "module.py").write_text("raise SystemExit('imported')")
    module = store(tmp_path / "data", tmp_path / "module.py", "argparse.py")
    source = hosts.collection(tmp_path, "ws-1")
    names = {"--help": "--help", "../../up.zip": "up.zip", "é" * 200 + ".zip": "é" * 125 + ".zip"}
    inputs = [store(tmp_path / "data", source, name) for name in names]
    timelines = rows_by_name(call("timeline", [module, *inputs]))
    assert [rows[0]["evidence_source"] for rows in timelines.values() if rows] == [*names.values()]
