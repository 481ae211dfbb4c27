"""Live files that the folders no longer lead to, since a record or an index block is damaged.

NTFS keeps each name twice: in the file's record, and in its folder's index. So the indexes name
the damaged records, and the records lead to the files below a damaged folder.
"""

from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from typing import Any

from linktrail.errors import cause
from linktrail.file_systems.deleted_content import DeletedContent, Warn
from linktrail.file_systems.ntfs import records
from linktrail.file_systems.ntfs.by_record import FilesByRecord, is_likely
from linktrail.file_systems.ntfs.folders import IndexedFolders
from linktrail.file_systems.ntfs.record_table import ROOT
from linktrail.file_systems.ntfs.records import Record, index_of
from linktrail.file_systems.ntfs.search import Search
from linktrail.file_systems.ntfs.table import Table
from linktrail.printable import counted

_MOST_NAMED = 10  # of the damaged records whose names promise nothing


def _stand_in_for_damaged(table: Table, search: Search) -> None:
    """Give the table what the indexes say of each damaged record, so that paths lead through it."""
    names: dict[int, list[tuple[int, bytes]]] = {index: [] for index in search.damaged}
    folders = IndexedFolders(table)
    for folder in search.live.folders if names else ():
        for reference, name in folders.readable_entries(folder):
            if index_of(reference) in names:
                names[index_of(reference)].append((reference, name))
    for index, entries in names.items():
        table.stand_ins[index] = records.from_index_entries(index, entries)


def _path_of(table: Table, record: Record) -> tuple[str, ...]:
    with suppress(*records.ERRORS, IndexError):
        return table.known_path(record.names[0])
    return ()


def _warn_of_damaged(table: Table, warn: Warn) -> None:
    unnamed = []
    for number, (index, record) in enumerate(sorted(table.stand_ins.items())):
        path = _path_of(table, record)
        if index == ROOT or (path and (number < _MOST_NAMED or is_likely(path, record.is_folder))):
            what = "folder" if record.is_folder or index == ROOT else "file"
            warn(f"MFT record {index} is damaged: that of the {what} \\" + "\\".join(path))
        else:
            unnamed.append(index)
    if unnamed:
        count = counted(len(unnamed), "MFT record")
        warn(f"files may be missing: damage to {count} in use, from record {unnamed[0]} on")


def unindexed_files(
    table: Table,
    search: Search,
    volume: Any,
    listed: Collection[int],
    folders_taken_whole: Iterable[int] | None,
    warn: Warn,
) -> Iterator[DeletedContent]:
    """Yield the wanted live files but those `listed`. This goes through the whole table again."""
    search.note_all_live_records()
    _stand_in_for_damaged(table, search)
    _warn_of_damaged(table, warn)

    def unreadable(index: int, error: Exception) -> None:
        if index not in listed:
            warn(f"a file cannot be read: {cause(error)}")

    folders = None if folders_taken_whole is None else [*folders_taken_whole, *search.damaged]
    count = 0
    for content in FilesByRecord(table, volume).find(search.live, folders, unreadable, listed):
        count += 1
        yield content
    if count:
        warn(f"a folder is damaged; {counted(count, 'file')} below it came from the MFT instead")
