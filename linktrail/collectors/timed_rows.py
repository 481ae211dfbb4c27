"""From the cells of any collector's table to rows."""

from collections.abc import Callable, Iterable, Iterator, Mapping

from linktrail.collectors.csv_table import read_table
from linktrail.collectors.log_times import is_day_first, read_time
from linktrail.collectors.rows import BadRow, Complain, Row
from linktrail.errors import Failure
from linktrail.files.trees.tree import Node

Values = Mapping[str, str]  # by column
Table = Iterable[tuple[int, Values]]  # with their lines
TimeColumns = tuple[str, str]  # of creation and modification


def ignore(line: int, why: str) -> None:
    """Take the complaints about a table from which no times are read."""


def timed_rows(
    table: Table, times: TimeColumns, row_of: Callable[[int, Values], Row], complain: Complain
) -> Iterator[Row]:
    """Yield the rows with their times. One whose times cannot be read still says where it lay."""
    rows, texts, fault = [], [], None
    try:
        for line, values in table:
            try:
                rows.append(row_of(line, values))
                texts.append([values.get(column, "") for column in times])
            except BadRow as error:
                complain(line, str(error))
    except (OSError, Failure) as error:  # the rows before it still hold
        fault = error
    day_first = is_day_first(text for pair in texts for text in pair)
    for row, pair in zip(rows, texts, strict=True):
        yield _with_times(row, pair, day_first, complain)
    if fault:
        raise fault


def _with_times(row: Row, texts: list[str], day_first: bool | None, complain: Complain) -> Row:
    try:
        created, modified = (read_time(text, day_first) for text in texts)
    except BadRow as error:
        complain(row.line, str(error))
        return row
    return row._replace(created=created, modified=modified)


def csv_with_times(
    log: Node, columns: tuple[str, ...], times: TimeColumns, complain: Complain
) -> Table:
    """Yield the lines of a CSV table that must have the first of `columns`, and a time."""
    has_times = True
    for line, values in read_table(log, columns[:1], (*columns[1:], *times), complain):
        has_times = any(column in values for column in times)
        yield line, values
    if not has_times:
        raise Failure(f"it lacks the columns {' and '.join(times)}")
