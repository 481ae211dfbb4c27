"""Real Celery workers on a real redis."""

import shutil
import signal
import subprocess
from functools import partial

import pytest

from tests.servers import wait_for
from tests.support import SAMPLE, run
from tests.worker import hosts, openrelik
from tests.worker.openrelik import PATIENCE, QUEUE, decoded, named_files, outputs, store

PASSWORD = "made-up Pa55 \\ 'of' \"four\""
MARK_OF_PASSWORD = "Pa55"
SHORT_LEASE = 4


@pytest.fixture(scope="module")
def fleet(tmp_path_factory):
    """Two workers that log all that they can."""
    with (
        openrelik.engine(tmp_path_factory.mktemp("fleet")) as engine,
        engine.worker("one", "DEBUG") as one,
        engine.worker("two", "DEBUG") as two,
    ):
        engine.workers = one, two
        openrelik.wait_until_ready(one, two)
        yield engine


def by_command(source):
    return run("linktrail", "timeline", source.name, cwd=source.parent).stdout.encode()


def test_openrelik_finds_two_tasks_with_their_forms(fleet):
    forms = fleet.forms()
    assert forms.keys() == {f"{QUEUE}.tasks.timeline", f"{QUEUE}.tasks.report"}
    for form in forms.values():
        assert form["display_name"].startswith("linktrail") and form["description"]
        assert {field["type"] for field in form["task_config"]} == {"text", "checkbox"}
        for field in form["task_config"]:
            assert field.keys() == {"name", "label", "description", "type", "required"}


def test_twenty_hosts_over_two_workers_give_the_commands_rows_and_page(fleet, tmp_path):
    sources = [hosts.collection(tmp_path, f"ws-{number}") for number in range(19)]
    sources.append(tmp_path / "ws-19.E01")
    shutil.copy(SAMPLE, sources[-1])
    data, out = tmp_path / "data", tmp_path / "out"
    # A workflow for each host, and then one for the report.
    sent = [fleet.signature("timeline", [store(data, each)], out).delay() for each in sources]
    results = [decoded(each.get(PATIENCE)) for each in sent]
    timelines = [file for result in results for file in result["output_files"]]
    report = decoded(fleet.signature("report", timelines, out).delay().get(PATIENCE))

    for source, result in zip(sources, results, strict=True):
        rows = by_command(source)
        assert rows and outputs(result) == {f"{source.name}.jsonl": rows}
        (tmp_path / f"{source.name}.jsonl").write_bytes(rows)
    names = [f"{source.name}.jsonl" for source in sources]
    run("linktrail", "report", *names, "-o", "case.html", cwd=tmp_path)
    assert outputs(report) == {"linktrail-report.html": (tmp_path / "case.html").read_bytes()}
    assert {*out.iterdir()} == set().union(*map(named_files, [report, *results]))
    for worker in fleet.workers:
        assert any(f"[{each.id}] succeeded" in worker.log() for each in sent)


def test_a_bad_input_fails_alone_with_its_cause(fleet, tmp_path):
    (tmp_path / "bad.ad1").write_bytes(b"ADSEGMENTEDFILE".ljust(4096, b"\0"))
    bad, good = (
        fleet.signature("timeline", [store(tmp_path / "data", source)], tmp_path / "out").delay()
        for source in (tmp_path / "bad.ad1", hosts.collection(tmp_path, "good"))
    )
    with pytest.raises(Exception, match=r"bad.ad1: cannot be read: it is an AD1 logical image"):
        bad.get(PATIENCE)
    result = decoded(good.get(PATIENCE))
    assert outputs(result).keys() == {"good.zip.jsonl"}
    assert {*(tmp_path / "out").iterdir()} == named_files(result)


@pytest.fixture
def locked(tmp_path):
    inner = hosts.collection(tmp_path, "inner")
    shutil.unpack_archive(inner, tmp_path / "files")
    command = "zip", "--recurse-paths", "--password", PASSWORD, tmp_path / "locked.zip", "C"
    subprocess.run(command, cwd=tmp_path / "files", check=True, capture_output=True)
    return store(tmp_path / "data", tmp_path / "locked.zip")


def test_no_password_reaches_a_log_an_event_or_a_result(fleet, locked, tmp_path):
    redis = fleet.celery.backend.client
    timeline = partial(fleet.signature, "timeline", [locked], tmp_path / "out")
    with fleet.events() as events_so_far:
        right = timeline(password=PASSWORD).delay()
        wrong = timeline(password=f"not {PASSWORD}", recovery_key=MARK_OF_PASSWORD).delay()
        unknown = fleet.signature("other", [], tmp_path / "out", password=PASSWORD).delay()
        assert b"inner 2.txt" in outputs(decoded(right.get(PATIENCE)))["locked.zip.jsonl"]
        assert "password" in str(wrong.get(PATIENCE, propagate=False))
        unknown.get(PATIENCE, propagate=False)
        events = str(events_so_far())
    assert "task-received" in events

    stored = [redis.get(f"celery-task-meta-{each.id}").decode() for each in (right, wrong, unknown)]
    files = [path.read_text() for path in (tmp_path / "out").iterdir()]
    logs = [worker.log() for worker in fleet.workers]
    for text in (events, str(decoded(right.result)), *stored, *files, *logs):
        assert MARK_OF_PASSWORD not in text


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    """A host that takes long enough to be caught in the middle, and its rows."""
    source = hosts.collection(tmp_path_factory.mktemp("large"), "large", shortcuts=300)
    return source, by_command(source)


class HaltedTask:
    """A task whose command stands still, on the first of two workers with short leases."""

    def __init__(self, engine, workers, source, events):
        self._events = events
        self.engine, self.workers, self.out = engine, workers, engine.folder / "out"
        inputs = [store(engine.folder / "data", source, name) for name in ("a.zip", "b.zip")]
        self.sent = engine.signature("timeline", inputs, self.out).delay()
        wait_for("the first timeline", lambda: [*self.out.glob("*.jsonl")], pause=0.01)
        self.worker, self.command = wait_for("the second command", self._running, pause=0.01)
        self.command.suspend()

    def _running(self):
        found = ((worker, worker.running_command()) for worker in self.workers)
        return next((each for each in found if each[1]), None)

    def check_result(self, rows):
        result = decoded(self.sent.get(PATIENCE))
        assert outputs(result) == {
            f"{name}.jsonl": rows.replace(b"large.zip", name.encode())
            for name in ("a.zip", "b.zip")
        }
        assert {*self.out.iterdir()} == named_files(result)
        assert not [*self.engine.temporary.glob("linktrail*")]

    def events(self, kind="task-"):
        ours = (each for each in self._events() if each.get("uuid") == self.sent.id)
        return [each for each in ours if each["type"].startswith(kind)]

    def deliveries(self):
        return sum(worker.log().count(f"[{self.sent.id}] received") for worker in self.workers)


@pytest.fixture
def halted(large, tmp_path):
    lease = {"LINKTRAIL_LEASE_SECONDS": str(SHORT_LEASE)}
    with (
        openrelik.engine(tmp_path) as engine,
        engine.worker("one", **lease) as one,
        engine.worker("two", **lease) as two,
        engine.events() as events,
    ):
        openrelik.wait_until_ready(one, two)
        yield HaltedTask(engine, (one, two), large[0], events)


def test_a_worker_killed_in_a_task_loses_and_doubles_nothing(halted, large):
    halted.worker.kill()
    halted.check_result(large[1])
    assert halted.deliveries() == 2


@pytest.mark.parametrize("comes_back", ["while the other works", "when the other is done"])
def test_a_worker_that_outlives_its_lease_has_nothing_stored_twice(halted, large, comes_back):
    """OpenRelik stores a task's files at its success, and again at any later event of it."""
    paused = halted.worker
    (other,) = {*halted.workers} - {paused}
    paused.send_to_all(signal.SIGSTOP)
    if comes_back == "while the other works":
        wait_for("the other's command", other.running_command, pause=0.01).suspend()
    else:
        halted.sent.get(PATIENCE)
    paused.send_to_all(signal.SIGCONT)
    paused.wait_until(lambda: f"[{halted.sent.id}] ignored" in paused.log())
    other.send_to_all(signal.SIGCONT)
    halted.check_result(large[1])
    wait_for("the event of success", lambda: halted.events("task-succeeded"))

    following = halted.engine.signature("timeline", [], halted.out, keep_going=True)
    other.kill()
    following.delay().get(PATIENCE)  # so the first worker goes on, and has sent all it had to
    kinds = [each["type"] for each in halted.events() if each["type"] != "task-progress"]
    assert kinds[kinds.index("task-succeeded") :] == ["task-succeeded"]
    assert "task-failed" not in kinds and halted.deliveries() == 2


def test_a_killed_pool_process_loses_and_doubles_nothing(halted, large):
    halted.command.parent().kill()
    halted.command.kill()
    halted.check_result(large[1])
    assert halted.deliveries() == 2


def test_a_long_task_keeps_its_lease_tells_its_progress_and_outlives_its_command(halted, large):
    from celery.exceptions import TimeoutError

    with pytest.raises(TimeoutError):
        halted.sent.get(2 * SHORT_LEASE)
    progress = [each["data"] for each in halted.events("task-progress")]
    assert [each["input"] for each in progress[-2:]] == ["2 of 2: b.zip"] * 2
    halted.command.kill()
    halted.check_result(large[1])
    assert halted.deliveries() == 1
