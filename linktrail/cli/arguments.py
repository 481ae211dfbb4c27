"""The commands and their arguments."""

import os
from argparse import ArgumentParser, ArgumentTypeError, Namespace

from linktrail import formatters
from linktrail.cli.dates import Period, read_period
from linktrail.errors import Failure
from linktrail.files.options import Options
from linktrail.formats.text import codec_name
from linktrail.version import VERSION

_STATUS = "Exit status: 0 clean, 1 done with warnings, 2 failure, 130 interrupted."
_EVIDENCE = "a file, folder, archive or disk image"
_FOREVER = 1 << 62


def _code_page(text: str) -> str:
    try:
        return codec_name(text)
    except LookupError:
        raise ArgumentTypeError(f"{text!r} is no code page; try cp1251 or cp932") from None


def _time_zone(text: str) -> str:
    import pytz  # plaso's list of zones, which is slow to load

    try:
        return str(pytz.timezone(text))
    except pytz.UnknownTimeZoneError:
        raise ArgumentTypeError(f"{text!r} is no time zone; try UTC or Europe/Oslo") from None


def _period(text: str) -> Period:
    try:
        return read_period(text)
    except ValueError as error:
        raise ArgumentTypeError(str(error)) from None


def _add_sources(command: ArgumentParser, kinds: str = _EVIDENCE) -> None:
    command.add_argument("sources", nargs="+", metavar="SOURCE", help=kinds)
    add = command.add_argument_group("opening the evidence").add_argument
    add(
        "--password",
        action="append",
        help="for BitLocker or an archive (or set LINKTRAIL_PASSWORD)",
    )
    add(
        "--recovery-key",
        action="append",
        metavar="KEY",
        help="BitLocker's 48 digits (or LINKTRAIL_RECOVERY_KEY)",
    )
    add("--codepage", type=_code_page, help="for 8-bit text (default: the image's, or cp1252)")
    add("--open-archives", action="store_true", help="open those on the suspect's disk too")


def _add_choice_of_files(command: ArgumentParser) -> None:
    add = command.add_argument_group("which files are read").add_argument
    add("--all-files", action="store_true", help="check every file, not just likely ones")
    add("--shadow-copies", action="store_true", help="read volume shadow copies too")
    add("--no-deleted", action="store_true", help="leave out the deleted files of an image")


def _add_file_times(command: ArgumentParser) -> None:
    add = command.add_argument_group("the files' own times").add_argument
    add(
        "--trust-file-times",
        action="store_true",
        help="take a folder's or archive's times as the original ones, as for a mounted image",
    )
    add(
        "-z",
        "--timezone",
        type=_time_zone,
        metavar="ZONE",
        help="of FAT's local times, such as Europe/Oslo (default: the image's, or UTC)",
    )


def _add_rows(command: ArgumentParser) -> None:
    add = command.add_argument
    add("-o", "--output", metavar="FILE", help="a .jsonl or .csv file (default: standard output)")
    add("--format", choices=("jsonl", "csv"), help="whatever the file's extension")
    add("--force", action="store_true", help="replace an existing output")
    rows = command.add_argument_group("which rows are written")
    view = rows.add_mutually_exclusive_group().add_argument
    view("--uses", action="store_true", help="only the uses of files, in a narrow CSV")
    view("--per-item", action="store_true", help="one row per link or entry, with times as columns")
    add = rows.add_argument
    add("--from", dest="start", type=_period, metavar="DATE", help="such as 2026-03-31 17:45 (UTC)")
    add("--to", dest="end", type=_period, metavar="DATE", help="up to the end of this day or time")


def _timeline(command: ArgumentParser) -> None:
    _add_rows(command)
    _add_sources(command)
    _add_choice_of_files(command)
    _add_file_times(command)


def _report(command: ArgumentParser) -> None:
    add = command.add_argument
    add("-o", "--output", metavar="FILE", required=True, help="a .html or .txt file")
    add("--force", action="store_true", help="replace an existing output")
    _add_sources(command, kinds=f"{_EVIDENCE}, a .plaso file or a JSONL timeline")
    _add_choice_of_files(command)
    _add_file_times(command)


def _show(command: ArgumentParser) -> None:
    add = command.add_argument
    add("--json", action="store_true", help="print a JSON array, one object per file")
    _add_sources(command)
    _add_choice_of_files(command)


def _extract(command: ArgumentParser) -> None:
    add = command.add_argument
    add("-o", "--output", metavar="DIR", required=True, help="the folder to fill")
    add("--force", action="store_true", help="replace an earlier extraction")
    _add_sources(command)
    _add_choice_of_files(command)


def _carve(command: ArgumentParser) -> None:
    _add_rows(command)
    _add_sources(command)
    command.set_defaults(all_files=True)


def _app_id(command: ArgumentParser) -> None:
    add = command.add_argument
    add("text", metavar="PATH_OR_ID", help="a program's path, an AppUserModelID or an AppID")


def _info(command: ArgumentParser) -> None:
    command.add_argument("file", nargs="?", choices=formatters.SHIPPED, help="print just this path")


_COMMANDS = (
    ("timeline", _timeline, "write the events of shortcuts and jump lists, sorted by time"),
    ("report", _report, "write the case on one page, as HTML or text"),
    ("show", _show, "print every decoded field, with offsets, problems and indicators"),
    ("extract", _extract, "save embedded and recovered links, free space and slack"),
    ("carve", _carve, "find links and DestList entries in raw bytes"),
    ("appid", _app_id, "compute or look up an AppID"),
    ("info", _info, "print versions, whether the plugin is active, and the shipped files"),
)


def command_line() -> ArgumentParser:
    description = "Read Windows shortcuts and jump lists."
    parser = ArgumentParser(prog="linktrail", description=description, epilog=_STATUS)
    parser.add_argument("--version", action="version", version=f"linktrail {VERSION}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, add_arguments, purpose in _COMMANDS:
        add_arguments(commands.add_parser(name, help=purpose, description=purpose, epilog=_STATUS))
    return parser


def _secrets(given: list[str] | None, variable: str) -> tuple[str, ...]:
    return tuple(filter(None, given or [os.environ.get(variable)]))


def source_options(arguments: Namespace) -> Options:
    """Return how to read the sources. A command that lacks an option gets its default."""
    given = vars(arguments)
    return Options(
        sources=[*dict.fromkeys(arguments.sources)],
        all_files=arguments.all_files,
        shadow_copies=given.get("shadow_copies", False),
        passwords=_secrets(arguments.password, "LINKTRAIL_PASSWORD"),
        recovery_keys=_secrets(arguments.recovery_key, "LINKTRAIL_RECOVERY_KEY"),
        code_page=arguments.codepage,
        time_zone=given.get("timezone"),
        trust_file_times=given.get("trust_file_times", False),
        deleted=not given.get("no_deleted"),
        open_archives=arguments.open_archives,
    )


def time_window(arguments: Namespace) -> range | None:
    """Return the microseconds since 1970 that --from and --to leave, or None without either."""
    start, end = arguments.start, arguments.end
    if not (start or end):
        return None
    window = range(start.first if start else -_FOREVER, end.last + 1 if end else _FOREVER)
    if not window:
        raise Failure("--from is later than --to, so no row could be written")
    return window
