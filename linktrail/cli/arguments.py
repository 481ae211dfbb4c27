"""The commands and their arguments."""

import os
from argparse import ArgumentParser, ArgumentTypeError, Namespace

from linktrail import formatters
from linktrail.cli.dates import read_period
from linktrail.errors import Failure
from linktrail.files.options import Options
from linktrail.findings.scope import Scope
from linktrail.findings.zones import UTC, Zone
from linktrail.formats.text import codec_name
from linktrail.version import VERSION

_STATUS = "Exit status: 0 clean, 1 done with warnings, 2 failure, 130 interrupted."
_EVIDENCE = "a file, folder, archive or disk image"
_EVIDENCE_OR_TIMELINE = f"{_EVIDENCE}, a .plaso file or a JSONL timeline"


def _code_page(text: str) -> str:
    try:
        return codec_name(text)
    except LookupError:
        raise ArgumentTypeError(f"{text!r} is no code page; try cp1251 or cp932") from None


def _time_zone(text: str) -> str:
    if text == UTC:
        return text
    import pytz  # plaso's list of zones, which is slow to load

    try:
        return str(pytz.timezone(text))
    except pytz.UnknownTimeZoneError:
        raise ArgumentTypeError(f"{text!r} is no time zone; try UTC or Europe/Oslo") from None


def _date(text: str) -> str:
    """Which moments it covers depends on the time zone, which may come later on the line."""
    try:
        read_period(text)
    except ValueError as error:
        raise ArgumentTypeError(str(error)) from None
    return text


def _name(text: str) -> str:
    if not text.strip():
        raise ArgumentTypeError("the name is empty")
    return text.strip()


def _add_sources(command: ArgumentParser, kinds: str = _EVIDENCE) -> None:
    command.add_argument("sources", nargs="+", metavar="SOURCE", help=kinds)
    add = command.add_argument_group("opening the evidence").add_argument
    add(
        "--password",
        action="append",
        help="for BitLocker or an archive (may be repeated; or set LINKTRAIL_PASSWORD)",
    )
    add(
        "--recovery-key",
        action="append",
        metavar="KEY",
        help="BitLocker's 48 digits (may be repeated; or set LINKTRAIL_RECOVERY_KEY)",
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


def _add_scope(command: ArgumentParser) -> None:
    add = command.add_argument_group("scope and time zone").add_argument
    add("--from", dest="start", type=_date, metavar="DATE", help="such as 2026-03-31 17:45")
    add("--to", dest="end", type=_date, metavar="DATE", help="up to the end of this day or time")
    add(
        "--user",
        action="append",
        type=_name,
        metavar="NAME",
        help="only the records in this user's profile (may be repeated)",
    )
    add(
        "--machine",
        action="append",
        type=_name,
        metavar="NAME",
        help="only the records in this machine's evidence (may be repeated)",
    )
    add(
        "--output-time-zone",
        "--output_time_zone",  # as psort spells it
        type=_time_zone,
        default=UTC,
        metavar="ZONE",
        help="of the times that are written, and of --from and --to (default: UTC)",
    )


def _add_rows(command: ArgumentParser) -> None:
    add = command.add_argument
    add("-o", "--output", metavar="FILE", help="a .jsonl or .csv file (default: standard output)")
    add("--format", choices=("jsonl", "csv"), help="whatever the file's extension")
    add("--force", action="store_true", help="replace an existing output")
    rows = command.add_argument_group("which rows and columns are written")
    view = rows.add_mutually_exclusive_group().add_argument
    view("--uses", action="store_true", help="only the uses of files, in a narrow CSV")
    view("--per-item", action="store_true", help="one row per link or entry, with times as columns")
    add = rows.add_argument
    add("--distinct", action="store_true", help="of the uses, only one for each action")
    add(
        "--columns",
        action="append",
        metavar="NAME,NAME",
        help="only these columns of a CSV, in this order",
    )
    _add_scope(command)


def _timeline(command: ArgumentParser) -> None:
    _add_rows(command)
    _add_sources(command, kinds=_EVIDENCE_OR_TIMELINE)
    _add_choice_of_files(command)
    _add_file_times(command)


def _report(command: ArgumentParser) -> None:
    add = command.add_argument
    add("-o", "--output", metavar="FILE", required=True, help="a .html or .txt file")
    add("--force", action="store_true", help="replace an existing output")
    add("--case", metavar="TEXT", help="the case's name or number, for the heading")
    add("--examiner", metavar="TEXT", help="the examiner's name, for the heading")
    add("--selection", metavar="FILE", help="only the rows that were marked and saved on a page")
    _add_scope(command)
    _add_sources(command, kinds=_EVIDENCE_OR_TIMELINE)
    _add_choice_of_files(command)
    _add_file_times(command)


def _show(command: ArgumentParser) -> None:
    add = command.add_argument
    add("--json", action="store_true", help="print a JSON array, one object per file")
    add(
        "--match",
        action="append",
        metavar="PATTERN",
        help="only files whose path holds this text, in any case; * and ? are wildcards "
        "(may be repeated)",
    )
    add(
        "--short",
        action="store_true",
        help="only what each link and entry says: target, times, volume, problems",
    )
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
    """Return those of the command line, or else that of the environment."""
    secrets = given or [os.environ.get(variable, "")]
    return tuple(dict.fromkeys(filter(None, secrets)))


def _recovery_keys(given: list[str] | None) -> tuple[str, ...]:
    """Commas can part several, since a key has none. A password may have."""
    keys = ",".join(_secrets(given, "LINKTRAIL_RECOVERY_KEY")).split(",")
    return tuple(filter(None, map(str.strip, keys)))


def source_options(arguments: Namespace) -> Options:
    """Return how to read the sources. A command that lacks an option gets its default."""
    given = vars(arguments)
    return Options(
        sources=[*dict.fromkeys(arguments.sources)],
        all_files=arguments.all_files,
        shadow_copies=given.get("shadow_copies", False),
        passwords=_secrets(arguments.password, "LINKTRAIL_PASSWORD"),
        recovery_keys=_recovery_keys(arguments.recovery_key),
        code_page=arguments.codepage,
        time_zone=given.get("timezone"),
        trust_file_times=given.get("trust_file_times", False),
        deleted=not given.get("no_deleted"),
        open_archives=arguments.open_archives,
    )


def scope_of(arguments: Namespace) -> Scope:
    """Return what --from, --to, --user and --machine leave, in the output's time zone."""
    zone = Zone(arguments.output_time_zone)
    first = read_period(arguments.start, zone).first if arguments.start else None
    last = read_period(arguments.end, zone).last if arguments.end else None
    if first is not None and last is not None and first > last:
        raise Failure("--from is later than --to, so no row could be written")
    return Scope(
        first=first,
        last=last,
        users=tuple(dict.fromkeys(arguments.user or ())),
        machines=tuple(dict.fromkeys(arguments.machine or ())),
        zone=zone,
    )
