"""Velociraptor's collections: files under `uploads/<accessor>/`, and tables under `results/`.

People also move the drives' folders up, beside the tables or their artifact's folder.
"""

import json
import os
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cached_property
from typing import Any
from urllib.parse import unquote

from linktrail.collectors import machines
from linktrail.collectors.collection import Collection
from linktrail.collectors.csv_table import NoTable, read_table
from linktrail.collectors.json_rows import read_objects
from linktrail.collectors.rows import (
    BadRow,
    Complain,
    Row,
    first_digest,
    path_key,
    read_size_beside,
)
from linktrail.collectors.timed_rows import Table, Values, timed_rows
from linktrail.errors import Failure
from linktrail.files.trees.tree import Node, Path

_UPLOADS, _CLIENT_INFO = "uploads", "client_info.json"
_FORMATS = r"\.(?:jsonl?|csv)"
_METADATA = re.compile(
    rf"(?!\._|~\$).*(?:all(?: |%20)(?:file|matches)(?: |%20)metadata|filefinder){_FORMATS}", re.I
)
# An artifact's own table of uploads, in which some versions have the times.
_UPLOAD_TABLE = re.compile(rf"(?:\w+\.\w+\..+)?uploads{_FORMATS}", re.IGNORECASE)
_RESULTS_FOLDER = re.compile(r"results|\w+(?:\.\w+){2,}", re.IGNORECASE)  # or an artifact's name

# The columns that may hold each value, in the order in which they count.
_PATHS = "SourceFile", "OSPath", "FullPath"
_CREATED, _MODIFIED = ("Created", "BTime"), ("Modified", "MTime")
_SIZES = "Size", "FileSize"
_COLUMNS = *_CREATED, *_MODIFIED, *_SIZES, "SourceFileSha256", "Upload", "Hash"
_TIMES = "created", "modified"


def _tables(root: Node) -> list[Node]:
    """Return the tables, JSON before its CSV twin. An artifact's name may have become a folder."""
    folders = [root]
    for folder in folders:
        if len(folder.path) - len(root.path) < 2:
            folders += map(folder.child, sorted(filter(_RESULTS_FOLDER.fullmatch, folder.names())))
    found: dict[Path, Node] = {}
    for folder in folders:
        for name in sorted(filter(Velociraptor.is_table_name, folder.names()), reverse=True):
            stem = os.path.splitext(name)[0].lower()
            if folder != root or stem != _UPLOADS:  # that lists all uploads, without their times
                found.setdefault((*folder.path, stem), folder.child(name))
    return sorted(found.values(), key=lambda table: not _METADATA.fullmatch(table.name))


def _text(values: Mapping[str, Any], *columns: str) -> str:
    present = (values.get(column.lower()) for column in columns)
    return str(next((each for each in present if each not in (None, "")), "")).strip()


def _inner(values: Mapping[str, Any], column: str) -> dict[str, Any]:
    """Return an object that a column holds; a CSV table has it as JSON text."""
    inner = values.get(column)
    if isinstance(inner, str):
        with suppress(ValueError, RecursionError):
            inner = json.loads(inner)
    return {key.lower(): each for key, each in inner.items()} if isinstance(inner, dict) else {}


def _values(of_any_table: Mapping[str, Any]) -> Values:
    values = {column.lower(): value for column, value in of_any_table.items()}
    hashes = _inner(values, "hash")
    uploaded = _text(values, "SourceFileSha256") or _text(_inner(values, "upload"), "sha256")
    return {
        "path": _text(values, *_PATHS),
        "size": _text(values, *_SIZES),
        "sha256": uploaded or _text(hashes, "sha256"),
        "sha1": _text(hashes, "sha1"),
        "md5": _text(hashes, "md5"),
        "created": _text(values, *_CREATED),
        "modified": _text(values, *_MODIFIED),
    }


def _lines(table: Node, complain: Complain) -> Table:
    if table.name.lower().endswith(".csv"):
        lines: Iterator[tuple[int, Mapping[str, Any]]]
        lines = read_table(table, _PATHS, _COLUMNS, complain)
    else:
        lines = read_objects(table, complain)
    return ((line, _values(values)) for line, values in lines)


def _of_metadata(table: Node, complain: Complain) -> Table:
    has_rows = has_times = False
    for line, values in _lines(table, complain):
        has_rows, has_times = True, has_times or any(values[each] for each in _TIMES)
        yield line, values
    if has_rows and not has_times:
        raise Failure("it lacks the times Created and Modified, or BTime and MTime")


def _of_uploads(table: Node, complain: Complain) -> Table:
    """Any artifact may have a table of this name, with other columns."""
    with suppress(NoTable):
        yield from (each for each in _lines(table, complain) if each[1]["path"])


def _row(line: int, values: Values) -> Row:
    if not (key := path_key([values["path"]])):
        raise BadRow(f"it has no {_PATHS[0]}")
    digest = first_digest({each: values[each] for each in ("sha256", "sha1", "md5")})
    return Row(line, key, values["path"], read_size_beside(digest, values["size"]), digest)


def _client_name(client_info: Node) -> str | None:
    """An offline collector names the machine at the top level, and a server under `os_info`."""
    faults: list[str] = []
    for _, values in read_objects(client_info, lambda line, why: faults.append(why)):
        for record in (values, _inner(values, "os_info")):
            if isinstance(name := record.get("hostname"), str) and name:
                return name
    if faults:
        raise Failure(f"{faults[0]}, so it names no machine")
    return None


def _source(path: Path) -> str:
    """Return the path that a copy was collected from."""
    below_accessor = path[2:] if path[0].lower() == _UPLOADS else path
    return "\\".join(map(unquote, below_accessor))


class Velociraptor(Collection):
    @staticmethod
    def is_table_name(name: str) -> bool:
        return bool(_METADATA.fullmatch(name) or _UPLOAD_TABLE.fullmatch(name))

    @staticmethod
    def is_log_name(name: str) -> bool:
        return Velociraptor.is_table_name(name) or name.lower() == _CLIENT_INFO

    @staticmethod
    def is_usual_path(path: Path) -> bool:
        top = unquote(path[0])
        is_drive = machines.drive_letter(top) or machines.is_shadow_copy(top)
        return len(path) > 1 and bool(is_drive or top.lower() == _UPLOADS)

    @staticmethod
    def is_root(folder: Node) -> bool:
        return bool(_tables(folder) or folder.find(_CLIENT_INFO))

    def _log_files(self) -> list[Node]:
        return _tables(self.root)

    def _rows(self, log: Node, complain: Complain) -> Iterator[Row]:
        read = _of_metadata if _METADATA.fullmatch(log.name) else _of_uploads
        return timed_rows(read(log, complain), _TIMES, _row, complain)

    def key(self, path: Path) -> str:
        return path_key([_source(path)])

    @cached_property
    def _drives(self) -> dict[str, list[Node]]:
        """Return the folders of each drive letter. A drive has one under each accessor."""
        uploads = self.root.find(_UPLOADS)
        drives = defaultdict(list)
        for accessor in [self.root, *(uploads.children() if uploads else ())]:
            for folder in accessor.children():
                if letter := machines.drive_letter(unquote(folder.name)):
                    drives[letter].append(folder)
        return dict(drives)

    @cached_property
    def _client(self) -> str | None:
        client_info = self.root.find(_CLIENT_INFO)
        return self._read_or_warn(client_info, _client_name) if client_info else None

    def _host_of_drive(self, letter: str) -> str | None:
        """Another drive than C: may be a mounted image."""
        by_registry = filter(None, map(self._registry_host, self._drives.get(letter, ())))
        is_own = letter == machines.SYSTEM_DRIVE
        return next(by_registry, None) or (self._client if is_own else None)

    def host(self, path: Path, row: Row | None) -> str | None:
        source = _source(path)
        if machines.lies_in_another_drive(source):
            return self._host_by_own_drive(path)
        if machines.is_shadow_copy(source):
            is_of_system = machines.SYSTEM_DRIVE in self._drives or len(self._drives) != 1
            live = machines.SYSTEM_DRIVE if is_of_system else min(self._drives)
            return self._host_of_drive(live) or self._host_by_own_drive(path)
        if letter := machines.drive_letter(source):
            return self._host_of_drive(letter)
        return self._host_by_own_drive(path) or machines.server_of(source)
