"""The part that OpenRelik's server plays: it stores files, sends tasks and reads results."""

import ast
import base64
import json
import os
import re
import shutil
import uuid
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import psutil

from tests.servers import Server, redis_server
from tests.support import BIN

QUEUE = "openrelik-worker-linktrail"
PATIENCE = 120


def store(folder, file, name=None, **more):
    """Copy a file under a UUID, and return OpenRelik's record of it."""
    name, identity = name or file.name, uuid.uuid4()
    folder.mkdir(exist_ok=True)
    path = shutil.copy(file, folder / f"{identity.hex}{file.suffix}")
    return {
        "id": identity.int % 10**6,
        "uuid": identity.hex,
        "display_name": name,
        "path": str(path),
        **more,
    }


def decoded(result):
    return json.loads(base64.b64decode(result))


def outputs(result):
    """Return the content of a result's output files by name."""
    return {
        each["display_name"]: Path(each["path"]).read_bytes() for each in result["output_files"]
    }


def named_files(result):
    return {Path(each["path"]) for each in result["output_files"] + result["task_files"]}


class Worker(Server):
    def send_to_all(self, signal_number):
        os.killpg(self.process.pid, signal_number)

    def running_command(self):
        """Return the process of the command, if a task is running one."""
        for process in psutil.Process(self.process.pid).children(recursive=True):
            try:
                if "timeline" in process.cmdline():
                    return process
            except psutil.Error:
                continue
        return None


class Engine:
    """A client that knows nothing of linktrail but the names of its tasks."""

    def __init__(self, folder, redis_url):
        from celery import Celery

        self.folder = folder
        self.temporary = folder / "tmp"
        self.temporary.mkdir()
        self._env = {"REDIS_URL": redis_url, "TMPDIR": str(self.temporary)}
        self.celery = Celery(broker=redis_url, backend=redis_url, set_as_current=False)

    def worker(self, name, log_level="INFO", **env):
        """Start a worker as the compose file does."""
        arguments = "--app=linktrail.worker", "worker", "--task-events", "--concurrency=1"
        arguments += f"--loglevel={log_level}", "-Q", QUEUE, "--hostname", f"{name}@test"
        return Worker(self.folder, BIN / "celery", *arguments, env=self._env | env, name=name)

    def signature(self, task, input_files, output_folder, **task_config):
        output_folder.mkdir(exist_ok=True)
        keywords = {
            "input_files": input_files,
            "output_path": str(output_folder),
            "workflow_id": 7,
            "task_config": task_config,
        }
        return self.celery.signature(f"{QUEUE}.tasks.{task}", kwargs=keywords, queue=QUEUE)

    def disconnect(self):
        """A result that is collected later would otherwise call on redis, long after it ended."""
        subscriptions = self.celery.backend.result_consumer
        subscriptions.stop()
        subscriptions._pubsub = None
        self.celery.close()

    @contextmanager
    def events(self):
        """Yield a function that returns the events so far, by which OpenRelik follows tasks."""
        heard = []

        def so_far():
            for message in iter(partial(listener.get_message, timeout=0.3), None):
                if message["type"] == "pmessage":
                    body = decoded(json.loads(message["data"])["body"])
                    heard.extend(body if isinstance(body, list) else [body])
            return heard

        with self.celery.backend.client.pubsub() as listener:
            listener.psubscribe("*celeryev*")
            yield so_far

    def forms(self):
        """Return each task's metadata, which OpenRelik cuts out of a line of text."""
        registered = self.celery.control.inspect(timeout=60, limit=1).registered("metadata")
        (lines,) = registered.values()
        return {line.split()[0]: ast.literal_eval(re.search("{.+}", line)[0]) for line in lines}


@contextmanager
def engine(folder):
    with redis_server(folder) as url:
        running = Engine(folder, url)
        try:
            yield running
        finally:
            running.disconnect()


def wait_until_ready(*workers):
    for worker in workers:
        worker.wait_until(lambda worker=worker: "@test ready" in worker.log())
