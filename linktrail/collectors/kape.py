"""KAPE's collections: a folder for each drive, and its logs beside them."""

import re
from collections.abc import Iterator, Mapping, Sequence

from linktrail.collectors.csv_table import read_table
from linktrail.collectors.log_text import numbered_lines
from linktrail.collectors.log_times import is_day_first, read_time
from linktrail.collectors.rows import BadRow, Complain, Row, path_key, read_digest, read_size
from linktrail.errors import Failure
from linktrail.files.trees.tree import Node, Path

_OTHER_FOLDERS = r"vss\d+|longfilenames"  # for shadow copies, and for paths that were too long
_TOP_FOLDER = re.compile(f"[a-z]|{_OTHER_FOLDERS}", re.IGNORECASE)
_IN_OTHER_FOLDER = re.compile(f"(?:^|/)((?:{_OTHER_FOLDERS})/.*)")
# Not the helper files of macOS and Excel, which start with ._ and ~$.
_COPY_LOG = re.compile(r"(?!\._|~\$).*copylog.*\.(csv|tsv|txt)", re.IGNORECASE)
_WORKBOOK = re.compile(r"(?!\._|~\$).*copylog.*\.(xlsx?|ods)", re.IGNORECASE)
_CONSOLE_LOG = re.compile(r"(?!\._).*consolelog.*\.txt", re.IGNORECASE)

_TIMES = "CreatedOnUtc", "ModifiedOnUtc"
_COLUMNS = "SourceFile", "DestinationFile", "FileSize", "SourceFileSha1", *_TIMES
_MACHINE = re.compile(r"Machine name: *([^,\s]+)")
_COLLECTED_DRIVE = re.compile(r'--tsource[ =]+"?([^"\s]+)', re.IGNORECASE)


def is_top_folder(name: str) -> bool:
    return bool(_TOP_FOLDER.fullmatch(name))


def is_log_name(name: str) -> bool:
    return bool(_COPY_LOG.fullmatch(name) or _CONSOLE_LOG.fullmatch(name))


def _named(folder: Node, pattern: re.Pattern[str]) -> list[Node]:
    return [folder.child(name) for name in sorted(filter(pattern.fullmatch, folder.names()))]


def logs(root: Node) -> list[Node]:
    """Return the copy logs, the latest run's first."""
    return (_named(root, _COPY_LOG) or _named(root, _WORKBOOK))[::-1]


def key(path: Path) -> str:
    return path_key(path)


def _row_key(values: Mapping[str, str]) -> str:
    """Return where the copy lies: as its source did, unless KAPE put it elsewhere."""
    if not values["SourceFile"]:
        raise BadRow("it names no file")
    destination = path_key([values.get("DestinationFile", "")])
    elsewhere = _IN_OTHER_FOLDER.search(destination)
    source = path_key([values["SourceFile"]])
    is_plain_copy = f"/{destination}".endswith(f"/{source}")
    if elsewhere and (not is_plain_copy or elsewhere[1].partition("/")[2] == source):
        return elsewhere[1]
    return source


def _row(line: int, values: Mapping[str, str], day_first: bool | None) -> Row:
    digest = read_digest("sha1", values.get("SourceFileSha1", ""))
    size = values.get("FileSize", "")
    if digest and "E+" in size.upper():  # rounded by a spreadsheet; the hash is check enough
        size = ""
    return Row(
        line=line,
        key=_row_key(values),
        size=read_size(size),
        digest=digest,
        created=read_time(values.get("CreatedOnUtc", ""), day_first),
        modified=read_time(values.get("ModifiedOnUtc", ""), day_first),
    )


def rows(log: Node, complain: Complain) -> Iterator[Row]:
    if _WORKBOOK.fullmatch(log.name):
        raise Failure("it is a workbook; put the CSV file that KAPE wrote in its place")
    with log.open() as file:
        table = [*read_table(numbered_lines(file), _COLUMNS, complain)]
    if table and not any(column in table[0][1] for column in _TIMES):
        raise Failure(f"it lacks the columns {' and '.join(_TIMES)}")
    day_first = is_day_first(values.get(column, "") for _, values in table for column in _TIMES)
    for line, values in table:
        try:
            yield _row(line, values, day_first)
        except BadRow as error:
            complain(line, str(error))


def _collected_machine(console_log: Node) -> str | None:
    """The log names the machine that KAPE ran on. Another drive than C: may be a mounted image."""
    with console_log.open() as file:
        for _, line in numbered_lines(file):
            drive = _COLLECTED_DRIVE.search(line)
            if drive and path_key([drive[1]]).partition("/")[0] != "c":
                return None
            if machine := _MACHINE.search(line):  # it follows the command line
                return machine[1]
    return None


def _run_of(log: Node) -> str:
    """The logs of one run start with the same time."""
    return log.name.rpartition("_")[0]


def host(root: Node, around: Sequence[Node]) -> str | None:
    """KAPE leaves its console log outside the archive or virtual disk that it makes."""
    runs = {*map(_run_of, logs(root))} - {""}
    outside = (log for folder in around for log in _named(folder, _CONSOLE_LOG))
    console_logs = _named(root, _CONSOLE_LOG) or [log for log in outside if _run_of(log) in runs]
    machines = {*map(_collected_machine, console_logs)}
    return machines.pop() if len(machines) == 1 else None
