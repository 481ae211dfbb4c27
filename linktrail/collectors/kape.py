"""KAPE's collections: a folder for each drive or server, and its logs beside them."""

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from linktrail.collectors import machines
from linktrail.collectors.collection import Collection
from linktrail.collectors.csv_table import read_table
from linktrail.collectors.log_text import numbered_lines
from linktrail.collectors.rows import (
    BadRow,
    Complain,
    Row,
    first_digest,
    path_key,
    read_size_beside,
)
from linktrail.collectors.timed_rows import Values, csv_with_times, ignore, timed_rows
from linktrail.errors import Failure
from linktrail.files.trees.tree import Node, Path

_LONG_NAMES = "longfilenames"  # the folder for files whose paths were too long
_SHADOW_COPY = re.compile(r"vss\d+", re.IGNORECASE)
_OTHER_FOLDERS = f"{_SHADOW_COPY.pattern}|{_LONG_NAMES}"
_TOP_FOLDER = re.compile(f"[a-z]|{_OTHER_FOLDERS}", re.IGNORECASE)
_IN_OTHER_FOLDER = re.compile(f"(?:^|/)((?:{_OTHER_FOLDERS})/.*)")
_MOUNTED_SHADOW_COPY = re.compile(r"^\\_*vssmount\\vss\d+(?=\\)", re.IGNORECASE)
# Not the helper files of macOS and Excel, which start with ._ and ~$.
_COPY_LOG = re.compile(r"(?!\._|~\$).*copylog.*\.(csv|tsv|txt)", re.IGNORECASE)
_SKIP_LOG = re.compile(r"(?!\._|~\$).*skiplog.*\.(csv|tsv|txt)", re.IGNORECASE)
_WORKBOOK = re.compile(r"(?!\._|~\$).*copylog.*\.(xlsx?|ods)", re.IGNORECASE)
_CONSOLE_LOG = re.compile(r"(?!\._).*consolelog.*\.txt", re.IGNORECASE)
_PATH_INFO = "_OriginalPathInfo.txt"

_TIMES = "CreatedOnUtc", "ModifiedOnUtc"
_COLUMNS = "SourceFile", "DestinationFile", "FileSize", "SourceFileSha1"
_MACHINE = re.compile(r"Machine name: *([^,\s]+)")
_SOURCE = re.compile(r'--tsource[ =]+"?([^"]+?)"?(?: +--|\s*$)', re.IGNORECASE)


def is_top_folder(name: str) -> bool:
    return bool(_TOP_FOLDER.fullmatch(name))


def _named(folder: Node, pattern: re.Pattern[str]) -> list[Node]:
    return [folder.child(name) for name in sorted(filter(pattern.fullmatch, folder.names()))]


def logs(root: Node) -> list[Node]:
    """Return the copy logs, the latest run's first."""
    return (_named(root, _COPY_LOG) or _named(root, _WORKBOOK))[::-1]


def _row_key(values: Values) -> str:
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


def _row(line: int, values: Values) -> Row:
    digest = first_digest({"sha1": values.get("SourceFileSha1", "")})
    size = read_size_beside(digest, values.get("FileSize", ""))
    return Row(line, _row_key(values), values["SourceFile"], size, digest)


def _listed_paths(log: Node) -> Iterator[str]:
    return (values[_COLUMNS[0]] for _, values in read_table(log, _COLUMNS[:1], (), ignore))


class _Run(NamedTuple):
    """What a console log says of one run."""

    source: str  # the drive, folder or share that was collected
    machine: str | None  # that KAPE ran on

    @property
    def collected_machine(self) -> str | None:
        """Another drive than C:, or a folder on it, may be a mounted image."""
        is_itself = path_key([self.source]) == machines.SYSTEM_DRIVE
        return self.machine if is_itself else machines.server_of(self.source + "\\")

    def holds(self, key: str) -> bool:
        return key.startswith(f"{path_key([self.source])}/")


def _read_run(console_log: Node) -> _Run | None:
    """A run without a source has only processed files, perhaps in the lab."""
    source = None
    for _, line in numbered_lines(console_log):
        if not source and (given := _SOURCE.search(line)):
            source = given[1]
        if machine := _MACHINE.search(line):  # it follows the command line
            return _Run(source, machine[1]) if source else None
    return _Run(source, None) if source else None


def _run_of(log: Node) -> str:
    """The logs of one run start with the same time."""
    return log.name.rpartition("_")[0]


def servers(root: Node) -> set[str]:
    """Return the folders, in lower case, in which KAPE has put what it collected from shares."""
    paths: list[str] = []
    for log in logs(root):
        with suppress(Exception):  # that is said if the log turns out to be a file's
            paths += islice(_listed_paths(log), 1)
    for console_log in _named(root, _CONSOLE_LOG):
        with suppress(Exception):
            paths += [run.source] if (run := _read_run(console_log)) else []
    return {path_key([path]).partition("/")[0] for path in paths if machines.is_share(path)}


class Kape(Collection):
    left_out_because = (
        "KAPE skipped each duplicate of a file that it had copied, and kept no times for it; "
        "collect with --tdd false"
    )

    @staticmethod
    def is_log_name(name: str) -> bool:
        patterns = _COPY_LOG, _CONSOLE_LOG, _SKIP_LOG
        return name.endswith(_PATH_INFO) or any(each.fullmatch(name) for each in patterns)

    @staticmethod
    def is_usual_path(path: Path) -> bool:
        return len(path) > 1 and is_top_folder(path[0])

    @staticmethod
    def is_root(folder: Node) -> bool:
        return bool(logs(folder) or _named(folder, _CONSOLE_LOG))

    def _log_files(self) -> list[Node]:
        return logs(self.root)

    def _rows(self, log: Node, complain: Complain) -> Iterator[Row]:
        if _WORKBOOK.fullmatch(log.name):
            raise Failure("it is a workbook; put the CSV file that KAPE wrote in its place")
        return timed_rows(csv_with_times(log, _COLUMNS, _TIMES, complain), _TIMES, _row, complain)

    def left_out(self) -> Iterator[tuple[Node, Sequence[str]]]:
        for log in _named(self.root, _SKIP_LOG):
            yield log, self._read_or_warn(log, lambda log: [*_listed_paths(log)]) or []

    def _path_info(self, name: str) -> str | None:
        """Beside a file that it has renamed, KAPE writes the original path."""
        folder = self.root.find(_LONG_NAMES)
        info = os.path.splitext(name)[0] + _PATH_INFO
        if not folder or info not in folder.names():
            return None
        lines = self._read_or_warn(folder.child(info), lambda node: [*numbered_lines(node)])
        return lines[0][1] if lines else None

    def _source(self, path: Path, row: Row | None) -> str | None:
        if path[0].lower() != _LONG_NAMES:
            return None
        # A log that was saved again may have lost letters of the path.
        is_whole = row and row.source.isascii() and "?" not in row.source
        return row.source if row and is_whole else self._path_info(path[-1]) or (row and row.source)

    def original_path(self, path: Path, row: Row | None) -> str | None:
        source = self._source(path, row)
        if not source:
            return None
        return _MOUNTED_SHADOW_COPY.sub("", machines.from_volume_root(source))

    @cached_property
    def _runs(self) -> list[_Run]:
        """KAPE leaves its console log outside the archive or virtual disk that it makes."""
        runs = {*map(_run_of, logs(self.root))} - {""}
        around = (container.parent for container in self._containers)
        outside = (log for folder in around for log in _named(folder, _CONSOLE_LOG))
        found = _named(self.root, _CONSOLE_LOG) or [log for log in outside if _run_of(log) in runs]
        return [run for log in found if (run := self._read_or_warn(log, _read_run))]

    def names_above_source(self, path: Path) -> int:
        key = path_key(path)
        sources = (path_key([run.source]) for run in self._runs if run.holds(key))
        return min((source.count("/") for source in sources), default=0)

    @cached_property
    def _live_drive(self) -> str | None:
        """Return the drive that the shadow copies are of, if only one was collected."""
        drives = [name for name in self.root.names() if machines.drive_letter(name)]
        return drives[0] if len(drives) == 1 else None

    def _logged_host(self, key: str | None) -> str | None:
        hosts = {run.collected_machine for run in self._runs if not key or run.holds(key)}
        return hosts.pop() if len(hosts) == 1 else None

    def _host_of_drive(self, name: str) -> str | None:
        """Return a drive's machine by its hive, so that all its files spell it alike."""
        drive = self.root.find(name.lower())
        return self._registry_host(drive) if drive else None

    def host(self, path: Path, row: Row | None) -> str | None:
        source = self._source(path, row) or (row.source if row else "\\".join(path))
        if _SHADOW_COPY.fullmatch(path[0]) or "vssmount" in source.lower():
            live = self._live_drive and self._host_of_drive(self._live_drive)
            return live or self._logged_host(None) or self._host_by_own_drive(path)
        if by_registry := self._host_by_own_drive(path):
            return by_registry
        if machines.is_share(source):
            return machines.server_of(source)
        letter, is_nested = machines.drive_letter(source), machines.lies_in_another_drive(source)
        of_drive = self._host_of_drive(letter) if letter and not is_nested else None
        return of_drive or self._logged_host(path_key([source]))
