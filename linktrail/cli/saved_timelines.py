"""Timelines that were made earlier, as the sources of a command."""

from collections.abc import Iterator
from functools import partial

from linktrail.cli.progress import Progress
from linktrail.errors import cause
from linktrail.findings.saved import jsonl
from linktrail.findings.saved.recognition import Kind, Timeline, recognise
from linktrail.findings.saved.rows import Row

_MOST_LEFT_OUT_NAMED = 20
_SHORT_HASH = 12


def timelines_and_evidence(sources: list[str]) -> tuple[list[Timeline], list[str]]:
    """Timelines come in the order of their hashes, since the first to tell of a record prevails."""
    found = {source: recognise(source) for source in sources}
    timelines = sorted(filter(None, found.values()))
    return timelines, [source for source, timeline in found.items() if not timeline]


class TimelineReading:
    """Reads one timeline, and keeps the warnings of the run that made it, if it holds them."""

    def __init__(self, timeline: Timeline, progress: Progress) -> None:
        self.stored_warnings: list[tuple[str, str]] = []
        self._timeline, self._progress = timeline, progress
        self._warn = partial(progress.warn, timeline.path)
        self._taken = self._left_out = 0

    def _leave_out(self, text: str) -> None:
        self._left_out += 1
        if self._left_out <= _MOST_LEFT_OUT_NAMED:
            self._warn(text)

    def _stored_rows(self, every_type: bool) -> Iterator[Row]:
        path = self._timeline.path
        if self._timeline.kind is Kind.CSV:
            raise ValueError("linktrail reads a timeline as JSONL, not as CSV")
        if self._timeline.kind is Kind.JSONL:
            return jsonl.read(path, self._timeline.head, self._leave_out, every_type)
        from linktrail.findings.saved import storage  # plaso's storage is slow to import

        return storage.read(path, self._leave_out, self.stored_warnings)

    def rows(self, every_type: bool = False) -> Iterator[Row]:
        """What was read before an error is kept. A timeline without rows is a valid one.

        Without `every_type`, the rows of shell items and object IDs may be passed over.
        """
        short_hash = self._timeline.sha256[:_SHORT_HASH]
        try:
            for values, origin, timestamp, description in self._stored_rows(every_type):
                yield Row(values, origin._replace(timeline=short_hash), timestamp, description)
                self._taken += 1
                self._progress.events += 1
                self._progress.tick()
        except Exception as error:  # SQLite, zlib and plaso each raise their own kinds
            self._warn(f"cannot be read{' to its end' if self._taken else ''}: {cause(error)}")
            is_read = self._taken > 0
        else:
            is_read = self._taken > 0 or not self._left_out
        if (unnamed := self._left_out - _MOST_LEFT_OUT_NAMED) > 0:
            self._warn(f"{unnamed:,} more rows are left out")
        self._progress.sources += is_read
        self._progress.files += is_read
