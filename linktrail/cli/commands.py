"""From the command line to the command that it names, and from its end to an exit status."""

import errno
import sys
from argparse import Namespace
from collections.abc import Sequence
from importlib import import_module

from linktrail.cli import statuses, streams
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


def _look_up(arguments: Namespace, run: Progress) -> int:
    from linktrail.cli import lookups

    look_up = lookups.info if arguments.command == "info" else lookups.app_id
    return look_up(arguments) or run.status


def _read_yaml_with_libyaml() -> None:
    """plaso and dfvfs read their definitions at every start, with the slow loader in Python."""
    import yaml

    vars(yaml)["SafeLoader"] = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


def _read_sources(arguments: Namespace, run: Progress) -> int:
    from linktrail.output import destinations
    from linktrail.sources import wildcards

    _read_yaml_with_libyaml()
    module, function = _READERS[arguments.command]
    command = getattr(import_module(f"linktrail.cli.{module}"), function)
    arguments.sources = wildcards.expanded(arguments.sources)
    with run:
        command(arguments, source_options(arguments), run)
    if folder := destinations.evidence_folder_around(_output(arguments), arguments.sources):
        run.note(
            f"note: {_output(arguments) or 'the result'} was written into the evidence folder "
            f"{folder}, which is no longer as it was handed over; keep results outside it"
        )
    return run.finish()


def _output(arguments: Namespace) -> str | None:
    return getattr(arguments, "output", None)


def _run(arguments: Namespace, run: Progress) -> int:
    for problem in user_file_problems():
        run.warn("LINKTRAIL_APP_IDS", problem)
    status = (_read_sources if arguments.command in _READERS else _look_up)(arguments, run)
    sys.stdout.flush()
    return status


def _why_not_written(error: OSError, output: str | None) -> str:
    if not output and error.errno == errno.EBADF:
        return "cannot write the result: standard output is closed"
    return f"cannot write {output or 'the result'}: {cause(error)}"


def execute(argv: Sequence[str] | None) -> int:
    try:
        arguments = command_line().parse_args(argv)
    except SystemExit:  # after the help, the version or a wrong argument
        streams.drop_what_cannot_be_written()
        raise
    run = Progress()
    try:
        return _run(arguments, run)
    except Failure as error:
        message = str(error)
    except ModuleNotFoundError as error:
        message = f"this command needs the package {error.name}, which is not installed"
    except OSError as error:  # reading is reported file by file, so this is the output
        if not _output(arguments) and streams.is_broken_pipe(error):
            return statuses.BROKEN_PIPE
        message = _why_not_written(error, _output(arguments))
    finally:
        run.clear()
    say(f"linktrail: {message}")
    return statuses.FAILURE
