"""A real Timesketch on loopback, without linktrail, on an imitation of OpenSearch."""

import os
import shutil
import signal
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

from linktrail import formatters
from tests.support import BIN, ROOT, run

USER, PASSWORD = "analyst", "made-up"
HOST = "127.0.0.1"


def wait_for(what, condition, seconds=180):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.3)
    return result


def _free_port():
    with socket.socket() as probe:
        probe.bind((HOST, 0))
        return probe.getsockname()[1]


def _listens(port):
    with socket.socket() as probe:
        return probe.connect_ex((HOST, port)) == 0


@contextmanager
def _process(folder, env, program, *arguments):
    with (folder / f"{Path(program).name}.log").open("wb") as log:
        command = [program, *map(str, arguments)]
        process = subprocess.Popen(
            command,
            cwd=folder,
            env={**os.environ, **env},
            stdout=log,
            stderr=log,
            start_new_session=True,
        )
    try:
        yield
    finally:
        os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def _configure(folder, search_port, redis_port):
    """Make the configuration folder, and take the documented steps on it."""
    import timesketch

    # Timesketch's second place for tags.yaml, after /etc, is `data` beside its package.
    (folder / "timesketch").symlink_to(timesketch.__path__[0])
    data = shutil.copytree(Path(sys.prefix, "share", "timesketch"), folder / "data")
    for ours, theirs in (("messages", "plaso_formatters.yaml"), ("timesketch-tags", "tags.yaml")):
        with (data / theirs).open("ab") as file:
            file.write(formatters.SHIPPED[ours].read_bytes())
    settings = {
        "SECRET_KEY": "made-up",
        "SQLALCHEMY_DATABASE_URI": f"sqlite:///{folder}/timesketch.db?timeout=60",
        "OPENSEARCH_HOSTS": [{"host": HOST, "port": search_port}],
        "CELERY_BROKER_URL": f"redis://{HOST}:{redis_port}",
        "CELERY_RESULT_BACKEND": f"redis://{HOST}:{redis_port}",
        "UPLOAD_ENABLED": True,
        "UPLOAD_FOLDER": str(folder),
        "PLASO_LOG_FOLDER": str(folder),
        "PSORT_PATH": str(BIN / "psort"),
    }
    text = (data / "timesketch.conf").read_text().replace("/etc/timesketch", str(data))
    (data / "timesketch.conf").write_text(
        text + "".join(f"\n{name} = {value!r}" for name, value in settings.items())
    )
    return {
        "TIMESKETCH_SETTINGS": str(data / "timesketch.conf"),
        "TIMESKETCH_OTEL_MODE": "",
        "PYTHONPATH": str(folder),
        "HOME": str(folder),
    }


@contextmanager
def timesketch_server(folder):
    """Yield the URL."""
    from osmem_server import OsmemServer

    redis_port, web_port = _free_port(), _free_port()
    with ExitStack() as running:
        search = running.enter_context(OsmemServer.start(addr=f"{HOST}:0", japanese=False))
        env = _configure(folder, int(search.url.rpartition(":")[2]), redis_port)
        assert (
            "ModuleNotFoundError"
            in run(sys.executable, "-c", "import linktrail", cwd=folder, env=env, status=1).stderr
        )
        running.enter_context(
            _process(
                folder, env, "redis-server", "--bind", HOST, "--port", redis_port, "--save", ""
            )
        )
        run("tsctl", "create-user", USER, "--password", PASSWORD, cwd=folder, env=env)
        run(
            "tsctl",
            "import-search-templates",
            formatters.SHIPPED["timesketch-templates"],
            cwd=folder,
            env=env,
        )
        running.enter_context(
            _process(
                folder,
                env,
                BIN / "gunicorn",
                "--bind",
                f"{HOST}:{web_port}",
                "--timeout",
                120,
                "timesketch.wsgi:application",
            )
        )
        running.enter_context(
            _process(
                folder,
                env,
                BIN / "celery",
                "-A",
                "timesketch.lib.tasks",
                "worker",
                "--concurrency",
                1,
            )
        )
        wait_for(f"gunicorn; see {folder}", lambda: _listens(web_port))
        yield f"http://{HOST}:{web_port}"


def run_with_linktrail(folder, module, *arguments, status=0):
    """Run a module with the checkout's linktrail, which this environment does not have."""
    code = f"import runpy, site; site.addsitedir({str(ROOT)!r})\n"
    code += f"runpy.run_module({module!r}, run_name='__main__')"
    run(sys.executable, "-c", code, *arguments, cwd=folder, status=status)
    return folder


def new_sketch(api, path):
    """Put a file into a new sketch with the official import client."""
    from timesketch_import_client.importer import ImportStreamer

    sketch = api.create_sketch(path.stem)
    with ImportStreamer() as streamer:
        streamer.set_sketch(sketch)
        streamer.set_timeline_name(path.stem)
        streamer.add_file(str(path))
    timeline = streamer.timeline
    wait_for("the import", lambda: timeline.status in ("ready", "fail"))
    assert timeline.status == "ready"
    return api.get_sketch(sketch.id)
