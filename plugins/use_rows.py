"""Which of plaso's events date the uses of a case."""

from typing import Any, NamedTuple

from linktrail.findings import meanings, older_rows
from linktrail.findings.case import FILE_STAT
from linktrail.findings.origins import Origin
from linktrail.findings.records import Meaning, Record, Use

_WITHOUT_USE_KIND = "1.0.0", "1.1.0"  # their rows do not say whether they date a use
_OF_ITS_OWN_ROW = Meaning.FIRST_USE, Meaning.JOURNAL_USE


class StoredRow(NamedTuple):
    event: Any
    meaning: Meaning | None
    origin: Origin
    says_use: bool  # whether the row itself shows if it dates a use
    values_hash: str  # psort shows one of the rows that have the same hash, time and description


def stored_row(event: Any, event_data: Any, origin: Origin) -> StoredRow:
    description, values = event.timestamp_desc, vars(event_data)
    if event_data.data_type == FILE_STAT:
        meaning = older_rows.stat_meaning(origin.display_name, description)
    else:
        meaning = meanings.OF_ROWS.get((event_data.data_type, description))
    says_use = values.get("linktrail_version", "1.0.0") not in _WITHOUT_USE_KIND
    return StoredRow(event, meaning, origin, says_use, values.get("_event_values_hash") or "")


def rows_of(record: Record) -> list[StoredRow]:
    return [row for row in record.rows if isinstance(row, StoredRow)]


class UseRows:
    """In storage of release 1.0.0, only the rows of plaso's `filestat` date a shortcut's uses."""

    def __init__(self) -> None:
        self._of_stat: dict[Origin, list[StoredRow]] = {}

    def add_stat(self, row: StoredRow) -> None:
        if row.meaning:
            self._of_stat.setdefault(row.origin.of_stat(), []).append(row)

    def all_of(self, use: Use) -> list[StoredRow]:
        """There are several if a file was processed into one storage file more than once."""
        own = rows_of(use.record)
        wanted = use.meaning if use.meaning in _OF_ITS_OWN_ROW else Meaning.LATEST_USE, use.time

        def dating(rows: list[StoredRow]) -> list[StoredRow]:
            return [row for row in rows if (row.meaning, row.event.timestamp) == wanted]

        return dating(own) or dating(self._of_stat.get(own[0].origin.of_stat(), []))

    def one_of(self, use: Use) -> list[StoredRow]:
        """Return one row with its duplicates, since it is not known which of them psort keeps."""
        rows = self.all_of(use)
        chosen = max(((row.says_use, row.values_hash) for row in rows), default=None)
        return [row for row in rows if (row.says_use, row.values_hash) == chosen]
