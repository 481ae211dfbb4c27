"""How a run of the command starts and ends."""

import gc
import io
import os
import sys
import traceback
from argparse import Namespace
from collections.abc import Sequence
from importlib import import_module

from linktrail.cli import interrupts, progress
from linktrail.cli.arguments import command_line, source_options
from linktrail.cli.progress import Progress, say
from linktrail.errors import Failure, cause
from linktrail.names.applications import user_file_problems

# The module and function of each command that reads a SOURCE. Each loads only what it needs.
_READERS = {
    "timeline": ("timeline", "write_timeline"),
    "carve": ("timeline", "write_timeline"),
    "report": ("report", "write_report"),
    "show": ("show", "show"),
    "extract": ("extract", "extract"),
}
_BROKEN_PIPE = 128 + 13  # as a shell reports an end by SIGPIPE


def _look_up(arguments: Namespace, run: Progress) -> int:
    from linktrail.cli import lookups

    look_up = lookups.info if arguments.command == "info" else lookups.app_id
    return look_up(arguments) or run.status


def _read_sources(arguments: Namespace, run: Progress) -> int:
    _read_yaml_with_libyaml()
    module, function = _READERS[arguments.command]
    command = getattr(import_module(f"linktrail.cli.{module}"), function)
    with run:
        command(arguments, source_options(arguments), run)
    return run.finish()


def _execute(arguments: Namespace, run: Progress) -> int:
    for problem in user_file_problems():
        run.warn("LINKTRAIL_APP_IDS", problem)
    execute = _read_sources if arguments.command in _READERS else _look_up
    return execute(arguments, run)


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    arguments = command_line().parse_args(argv)
    run = Progress()
    try:
        return _execute(arguments, run)
    except KeyboardInterrupt:
        run.note("linktrail: interrupted; nothing was saved")
        return progress.INTERRUPTED
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _BROKEN_PIPE
    except Failure as error:
        message = str(error)
    except ModuleNotFoundError as error:
        message = f"this command needs the package {error.name}, which is not installed"
    except OSError as error:  # reading is reported file by file, so this is the output
        output = getattr(arguments, "output", None) or "the result"
        message = f"cannot write {output}: {cause(error)}"
    run.clear()
    say(f"linktrail: {message}")
    return progress.FAILURE


def _read_yaml_with_libyaml() -> None:
    """plaso and dfvfs read their definitions at every start, with the slow loader in Python."""
    import yaml

    vars(yaml)["SafeLoader"] = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


def run() -> None:
    """The console script."""
    interrupts.take_signals()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # numpy would start idle threads
    gc.set_threshold(100_000)  # records hold no cycles, and a large list has millions of objects
    try:
        status = main()
        gc.freeze()  # Python would search all objects for garbage before it ends
        sys.exit(status)
    except Exception:  # Python's own status for this is 1, which here means "done"
        traceback.print_exc()
        sys.exit(progress.FAILURE)
