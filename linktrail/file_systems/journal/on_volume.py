"""Finding the journal on its own volume."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from linktrail.errors import cause
from linktrail.file_systems.journal.changes import Changes
from linktrail.file_systems.journal.journal import Journal, checked_journal
from linktrail.file_systems.ntfs import records
from linktrail.file_systems.ntfs.folders import Folders
from linktrail.file_systems.ntfs.record_table import RecordTable
from linktrail.file_systems.statuses import CannotTell

PATH, STREAM = ("$Extend", "$UsnJrnl"), "$J"


class _Stream(NamedTuple):
    size: int
    read_at: Callable[[int, int], bytes]


def journal_on_volume(
    table: RecordTable, folders: Folders, warn: Callable[[str], None], tick: Callable[[], None]
) -> Journal | None:
    try:
        record = folders.at_path(PATH)
    except (CannotTell, *records.ERRORS) as error:
        warn(f"the change journal cannot be found: {cause(error)}")
        return None
    data = record.attribute(records.DATA, STREAM) if record else None
    if not data or not (data.runs or data.value):
        return None
    start = data.runs[0].file_offset if data.runs else 0
    end = data.runs[-1].file_offset + data.runs[-1].size if data.runs else data.size
    stream = _Stream(min(data.written_size, end), partial(table.read, data))
    return checked_journal(Changes(stream, start, tick), table, folders, warn)
