"""The entries of a source that are a collected table or journal."""

from collections.abc import Iterator

from linktrail.collectors.logs import Warn
from linktrail.collectors.mft import recognition
from linktrail.collectors.mft.drives import is_journal_name
from linktrail.collectors.mft.tables import JOURNAL_ALONE, Tables
from linktrail.collectors.provenance import Provenances, Surroundings
from linktrail.files.options import Options
from linktrail.files.selection import Listed
from linktrail.files.trees.local import LocalTree
from linktrail.sources.nesting import folders
from linktrail.sources.nesting.entry import Entry


class TableEntries:
    """Reads each table once, also if it and its journal are both given."""

    def __init__(
        self, tables: Tables, provenances: Provenances, options: Options, fail: Warn
    ) -> None:
        self._tables, self._provenances = tables, provenances
        self._options, self._fail = options, fail
        self._read: set[str] = set()

    def takes(self, entry: Entry, around: Surroundings) -> bool:
        node = entry.node
        if entry.file.deleted or not (entry.is_given or recognition.has_likely_name(node.name)):
            return False
        if not recognition.may_be_collected(node, around, self._provenances):
            return False
        return is_journal_name(node.name) or recognition.is_table(node)

    def files(self, entry: Entry, around: Surroundings, host: str | None) -> Iterator[Listed]:
        """`host` is that of the disk on which the entry's container lay."""
        table = self._table_for_journal(entry) if is_journal_name(entry.node.name) else entry
        if not table or table.node.place in self._read:
            return
        self._read.add(table.node.place)
        if table is not entry:
            around = Surroundings(top=len(table.node.path) - 1)
        as_file = table.file._replace(host=host, code_page=None, volumes=())
        yield from self._tables.files(
            table.node, as_file, around, self._options.deleted, self._fail
        )

    def _table_for_journal(self, journal: Entry) -> Entry | None:
        """A journal is read with its table, which comes in its own turn unless it was not given."""
        table = self._tables.table_of_journal(journal.node)
        if not table:
            self._fail(journal.file.place, JOURNAL_ALONE)
        elif journal.is_given and isinstance(table.tree, LocalTree):
            return folders.local_entry(table.tree, table.place)
        return None
