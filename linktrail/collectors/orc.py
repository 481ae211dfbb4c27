"""DFIR ORC's collections: the files that its GetThis renamed, and `GetThis.csv` above them."""

import re
from collections.abc import Iterator

from linktrail.collectors import machines
from linktrail.collectors.collection import Collection
from linktrail.collectors.rows import (
    BadRow,
    Complain,
    Row,
    first_digest,
    path_key,
    read_size_beside,
)
from linktrail.collectors.timed_rows import Values, csv_with_times, timed_rows
from linktrail.files.trees.tree import Node, Path

_LOG = re.compile(r"(?!\._|~\$).*getthis.*\.(csv|tsv)", re.IGNORECASE)
_SAMPLE = re.compile(r"[0-9a-f]+_.*[._](data|raw)", re.IGNORECASE | re.DOTALL)
_DEEPEST_SAMPLE = 4  # it lies in the folder that the configuration names, if any

_TIMES = "CreationDate", "LastModificationDate"
_HASHES = "SHA256", "SHA1", "MD5"
_COLUMNS = "SampleName", "FullName", "SizeInBytes", "ComputerName", "RecordInUse", *_HASHES
_NO_NAMES = "", "[unknown]", "default"
_NO = "n", "no", "false", "0"


def _row(line: int, values: Values) -> Row:
    """A file that was past a limit of the configuration has a row, but no sample."""
    if not values.get("FullName"):
        raise BadRow("it has no FullName")
    digest = first_digest({column.lower(): values.get(column, "") for column in _HASHES})
    host = values.get("ComputerName", "")
    return Row(
        line=line,
        key=path_key([values["SampleName"]]),
        source=values["FullName"],
        size=read_size_beside(digest, values.get("SizeInBytes", "")),
        digest=digest,
        host=None if host.lower() in _NO_NAMES else host,
        deleted=values.get("RecordInUse", "").lower() in _NO,
    )


class Orc(Collection):
    left_out_because = "DFIR ORC skipped what was past a limit; raise that in its configuration"

    @staticmethod
    def is_log_name(name: str) -> bool:
        return bool(_LOG.fullmatch(name))

    @staticmethod
    def is_usual_path(path: Path) -> bool:
        return len(path) <= _DEEPEST_SAMPLE and bool(_SAMPLE.fullmatch(path[-1]))

    @staticmethod
    def is_root(folder: Node) -> bool:
        return any(map(_LOG.fullmatch, folder.names()))

    def _log_files(self) -> list[Node]:
        return [self.root.child(name) for name in sorted(filter(_LOG.fullmatch, self.root.names()))]

    def _rows(self, log: Node, complain: Complain) -> Iterator[Row]:
        return timed_rows(csv_with_times(log, _COLUMNS, _TIMES, complain), _TIMES, _row, complain)

    def original_path(self, path: Path, row: Row | None) -> str | None:
        return machines.from_volume_root(row.source) if row else None

    def host(self, path: Path, row: Row | None) -> str | None:
        return row.host if row and not machines.lies_in_another_drive(row.source) else None
