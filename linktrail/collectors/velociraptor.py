"""Velociraptor's collections: files under `uploads/<accessor>/`, and tables under `results/`."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any
from urllib.parse import unquote

from linktrail.collectors.json_rows import read_objects
from linktrail.collectors.log_text import numbered_lines
from linktrail.collectors.log_times import read_time
from linktrail.collectors.rows import (
    BadRow,
    Complain,
    Digest,
    Row,
    path_key,
    read_digest,
    read_size,
)
from linktrail.files.trees.tree import Node, Path

_METADATA = re.compile(r"(?!\._)(.*)all(?: |%20)(?:file|matches)(?: |%20)metadata\.json", re.I)
_UPLOADS = "uploads.json"  # after the artifact's name, as the metadata is
_CLIENT_INFO = "client_info.json"


def is_top_folder(name: str) -> bool:
    return name.lower() == "uploads"


def is_log_name(name: str) -> bool:
    return bool(_METADATA.fullmatch(name)) or name.lower().endswith((_UPLOADS, _CLIENT_INFO))


def logs(root: Node) -> list[Node]:
    """Return the tables of metadata. An artifact's name may have become a folder."""
    results = root.find("results")
    tables = results.children() if results else []
    tables += [table for folder in tables for table in folder.children()]
    return [table for table in tables if _METADATA.fullmatch(table.name)]


def key(path: Path) -> str:
    below_accessor = path[2:]
    return path_key(map(unquote, below_accessor))


def _objects(table: Node, complain: Complain) -> Iterator[tuple[int, dict[str, Any]]]:
    with table.open() as file:
        yield from read_objects(numbered_lines(file), complain)


def _ignore(line: int, why: str) -> None:
    """A fault in a table that only confirms or adds to the metadata costs no times."""


def _text(values: Mapping[str, Any], *keys: str) -> str:
    present = (values[key] for key in keys if values.get(key) is not None)
    return str(next(present, "")).strip()


def _digest(values: Mapping[str, Any]) -> Digest | None:
    return read_digest("sha256", _text(values, "sourcefilesha256"))


def _uploaded_digests(log: Node) -> dict[str, Digest | None]:
    """Return the hashes, which the same artifact keeps in a table of its own."""
    artifact = _METADATA.sub(r"\1", log.name).lower()
    table = log.parent.find(artifact + _UPLOADS)
    digests = {}
    for _, values in _objects(table, _ignore) if table else ():
        with suppress(BadRow):
            digests[path_key([_text(values, "sourcefile")])] = _digest(values)
    return digests


def _row(line: int, values: Mapping[str, Any], digests: Mapping[str, Digest | None]) -> Row:
    if not (source := path_key([_text(values, "sourcefile")])):
        raise BadRow("it has no SourceFile")
    return Row(
        line=line,
        key=source,
        size=read_size(_text(values, "size", "filesize")),
        digest=_digest(values) or digests.get(source),
        created=read_time(_text(values, "created")),
        modified=read_time(_text(values, "modified")),
    )


def rows(log: Node, complain: Complain) -> Iterator[Row]:
    digests = _uploaded_digests(log)
    for line, values in _objects(log, complain):
        try:
            yield _row(line, values, digests)
        except BadRow as error:
            complain(line, str(error))


def host(root: Node, around: Sequence[Node]) -> str | None:
    """An offline collector names the machine at the top level, and a server under `os_info`."""
    client_info = root.find(_CLIENT_INFO)
    for _, values in _objects(client_info, _ignore) if client_info else ():
        for record in (values, values.get("os_info")):
            name = record.get("hostname") if isinstance(record, dict) else None
            if name and isinstance(name, str):
                return name
    return None
