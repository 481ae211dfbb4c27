"""Which rows a timeline has, and in which encoding."""

from collections.abc import Callable, Iterable, Iterator
from enum import Enum

from linktrail.files.selection import File
from linktrail.findings.scope import Scope
from linktrail.output import columns, encoding, sorting, uses
from linktrail.output.rows import NO_TIME, RowMaker, Rows, items_of
from linktrail.timeline.detail import Detail
from linktrail.timeline.events import Event


class View(Enum):
    EVENTS = "a row for each time of each event"
    ITEMS = "a row for each link or entry"
    USES = "a row for each use"


_MakeRows = Callable[[Iterable[Event], File, str | None], Iterator[Rows]]
_Encoder = encoding.JsonLines | encoding.Csv | uses.NarrowCsv


def _row_maker(view: View, as_csv: bool) -> _MakeRows:
    if view is View.USES and as_csv:
        return uses.narrow_rows
    maker = RowMaker()
    if view is View.USES:
        return lambda events, file, sha256: maker.all_rows(uses.only_uses(events), file, sha256)
    if view is View.ITEMS:
        return lambda events, file, sha256: maker.item_rows(items_of(events), file, sha256)
    return maker.all_rows


def _encoder(view: View, as_csv: bool) -> _Encoder:
    if not as_csv:
        return encoding.JsonLines()
    if view is View.USES:
        return uses.NarrowCsv()
    return encoding.Csv(columns.ITEM_COLUMNS if view is View.ITEMS else columns.EVENT_COLUMNS)


def _detail(view: View, as_csv: bool) -> Detail:
    if view is View.EVENTS:
        return Detail.ALL
    return Detail.USES if view is View.USES and as_csv else Detail.RECORDS


class Form:
    """Turns events into lines that are ready for sorting.

    A scope with a period leaves out the rows without a time.
    """

    def __init__(
        self, view: View = View.EVENTS, as_csv: bool = False, scope: Scope | None = None
    ) -> None:
        self._make_rows = _row_maker(view, as_csv)
        self._encoder = _encoder(view, as_csv)
        self._scope = scope or Scope()
        self.detail = _detail(view, as_csv)
        self.header = self._encoder.header

    def lines(self, events: Iterable[Event], file: File, sha256: str | None) -> Iterator[bytes]:
        all_rows = self._make_rows(events, file, sha256)
        if self._scope.has_period:
            all_rows = (_within(rows, self._scope) for rows in all_rows)
        for rows in all_rows:
            yield from map(sorting.keyed, self._encoder.lines(rows))


def _within(rows: Rows, scope: Scope) -> Rows:
    """Keep the times in the period. An item stays whole if any time of its columns is in it."""
    if any(scope.covers_time(time) for time in rows.column_times):
        return rows
    times = [time for time in rows.times if time != NO_TIME and scope.covers_time(time[0])]
    return Rows(rows.values, times)
