"""Which rows a timeline has, and in which encoding."""

from collections.abc import Iterable, Iterator, Sequence
from enum import Enum

from linktrail.files.selection import File
from linktrail.findings.saved.events import SavedFile
from linktrail.findings.scope import Scope
from linktrail.findings.zones import UTC, read_iso
from linktrail.output import columns, encoding, sorting, uses
from linktrail.output.rows import NO_TIME, RowMaker, Rows, described_times, items_of
from linktrail.timeline.detail import Detail
from linktrail.timeline.events import Event
from linktrail.timeline.meanings import use_events


class View(Enum):
    EVENTS = "a row for each time of each event"
    ITEMS = "a row for each link or entry"
    USES = "a row for each use"
    ACTIONS = "a row for each action"


_DEFAULT_COLUMNS = {
    View.EVENTS: columns.EVENT_COLUMNS,
    View.ITEMS: columns.ITEM_COLUMNS,
    View.USES: columns.USE_COLUMNS,
    View.ACTIONS: columns.ACTION_COLUMNS,
}


def csv_columns(view: View, asked_for: Sequence[str]) -> Sequence[str]:
    """Return the view's own columns, or those asked for. A use has an event's columns too."""
    own = _DEFAULT_COLUMNS[view]
    available = [*dict.fromkeys((*own, *columns.EVENT_COLUMNS))]
    return columns.picked(asked_for, available) if asked_for else own


class Form:
    """Turns events into lines that are ready for sorting: CSV if it has columns, or else JSONL.

    Of the scope it applies the period, which leaves out the rows without a time, and the zone.
    """

    def __init__(self, view: View, scope: Scope, csv_columns: Sequence[str] = ()) -> None:
        self._view, self._scope = view, scope
        zone = scope.zone
        self._encoder = encoding.Csv(csv_columns, zone) if csv_columns else encoding.JsonLines(zone)
        self._shows_uses = view in (View.USES, View.ACTIONS)
        self._has_narrow_columns = self._shows_uses and bool(csv_columns)
        if self._has_narrow_columns and {*csv_columns} <= {*columns.ACTION_COLUMNS}:
            self.detail = Detail.USES
        else:
            self.detail = Detail.ALL if view is View.EVENTS else Detail.RECORDS
            self._maker = RowMaker()
        self.header = self._encoder.header

    def _use_rows(self, events: Iterable[Event], file: File, sha256: str | None) -> Iterator[Rows]:
        of_uses = (use for event in events for use in use_events(event))
        all_rows: Iterator[Rows]
        if self.detail is Detail.USES:  # no column needs the message
            all_rows = (Rows(use.attributes, described_times(use)) for use in of_uses)
        else:
            all_rows = self._maker.all_rows(of_uses, file, sha256)
        if not self._has_narrow_columns:
            return all_rows
        return (Rows(row | uses.narrow_values(row, file), times) for row, times in all_rows)

    def _item_in_zone(self, item: Rows) -> Rows:
        zone = self._scope.zone
        if zone.name == UTC:
            return item
        dated = item.values.keys() & columns.ITEM_TIMES
        local = {column: zone.converted(str(item.values[column])) for column in dated}
        return Rows(item.values | local, item.times)

    def _is_in_period(self, item: Rows) -> bool:
        """Any of an item's own times will do. An automatic list's are those of other items."""
        is_in_list = "entry_number" in item.values
        own = item.values.keys() & (columns.RECORD_TIMES if is_in_list else columns.ITEM_TIMES)
        return any(self._scope.covers_time(read_iso(str(item.values[each]))) for each in own)

    def _item_rows(self, items: Iterable[Rows]) -> Iterator[Rows]:
        in_period = filter(self._is_in_period, items) if self._scope.has_period else items
        return map(self._item_in_zone, in_period)

    def _in_period(self, all_rows: Iterator[Rows]) -> Iterator[Rows]:
        if not self._scope.has_period or self._view is View.ACTIONS:  # those are grouped first
            return all_rows
        covers = self._scope.covers_time
        return (
            Rows(rows.values, times)
            for rows in all_rows
            if (times := [time for time in rows.times if time != NO_TIME and covers(time[0])])
        )

    def _rows(self, events: Iterable[Event], file: File, sha256: str | None) -> Iterator[Rows]:
        if self._view is View.ITEMS:
            return self._item_rows(self._maker.item_rows(items_of(events), file, sha256))
        make_rows = self._use_rows if self._shows_uses else self._maker.all_rows
        return self._in_period(make_rows(events, file, sha256))

    def _saved_rows(self, saved: SavedFile) -> Iterator[Rows]:
        if self._view is View.ITEMS:
            return self._item_rows(self._maker.item_rows(saved.items(), saved.file, saved.sha256))
        return self._rows(saved.events, saved.file, saved.sha256)

    def _encoded(self, all_rows: Iterable[Rows]) -> Iterator[bytes]:
        for rows in all_rows:
            yield from map(sorting.keyed, self._encoder.lines(rows))

    def lines(self, events: Iterable[Event], file: File, sha256: str | None) -> Iterator[bytes]:
        return self._encoded(self._rows(events, file, sha256))

    def saved_lines(self, saved: SavedFile) -> Iterator[bytes]:
        return self._encoded(self._saved_rows(saved))

    def finished(self, sorted_lines: Iterator[bytes]) -> Iterator[bytes]:
        """Yield the lines to write, given all that were made."""
        return sorted_lines

    def notes(self) -> Iterable[str]:
        """Return what the user should know of the finished lines."""
        return ()
