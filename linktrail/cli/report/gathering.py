"""Filling a case from the sources of a report: evidence, and timelines that were made earlier."""

import json
import os
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

from linktrail.cli.conversion import convert_sources
from linktrail.cli.progress import Progress
from linktrail.errors import Failure, cause
from linktrail.files.options import Options
from linktrail.files.selection import File
from linktrail.findings.case import ATTRIBUTES_READ, Case
from linktrail.findings.origins import Origin, absolute_source
from linktrail.findings.saved import jsonl
from linktrail.findings.saved.recognition import Kind, Timeline, recognise
from linktrail.findings.saved.rows import Row
from linktrail.output import sorting
from linktrail.output.forms import Form
from linktrail.output.rows import RowMaker
from linktrail.timeline.detail import Detail
from linktrail.timeline.events import ENTRY, LINK, Event

_HANDED_OVER = ATTRIBUTES_READ.union(jsonl.OF_THE_FILE, ["data_type"])
_MOST_LEFT_OUT_NAMED = 20
_SHORT_HASH = 12
_compact = json.JSONEncoder(check_circular=False, separators=(",", ":")).encode


class _CaseForm(Form):
    """A line for each event of a link or entry, with all its times and what a case reads of it."""

    def __init__(self) -> None:
        self._maker = RowMaker()
        self.detail = Detail.RECORDS

    def lines(self, events: Iterable[Event], file: File, sha256: str | None) -> Iterator[bytes]:
        of_records = (event for event in events if event.data_type in (LINK, ENTRY))
        for rows in self._maker.all_rows(of_records, file, sha256):
            values = {name: value for name, value in rows.values.items() if name in _HANDED_OVER}
            yield sorting.keyed((0, f"{_compact([values, rows.times])}\n".encode()))


def add_evidence(case: Case, options: Options, progress: Progress) -> None:
    @cache
    def anchored(origin: Origin) -> Origin:
        return origin._replace(source=absolute_source(origin.source))

    with sorting.Sorter(scratch=None) as sorter:
        convert_sources(options, _CaseForm(), sorter, progress)
        for block in sorter.blocks():
            for values, times in map(json.loads, block.splitlines()):
                case.add_event(values, anchored(jsonl.origin_of(values)), times)
            progress.tick()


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

    def _rows(self) -> Iterator[Row]:
        path = self._timeline.path
        if self._timeline.kind is Kind.CSV:
            raise ValueError("a report reads a timeline as JSONL, not as CSV")
        if self._timeline.kind is Kind.JSONL:
            return jsonl.read(path, self._timeline.head, self._leave_out)
        from linktrail.findings.saved import storage  # plaso's storage is slow to import

        return storage.read(path, self._leave_out, self.stored_warnings)

    def add_to(self, case: Case) -> None:
        """What was read before an error is kept. A timeline without rows is a valid one."""
        short_hash = self._timeline.sha256[:_SHORT_HASH]
        try:
            for values, origin, timestamp, description in self._rows():
                case.add(values, origin._replace(timeline=short_hash), timestamp, description)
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


class Gathered(NamedTuple):
    """A case, and how it was read. The sources of `options` are the evidence alone."""

    case: Case
    options: Options
    timelines: list[Timeline]
    warnings: list[tuple[str, str]]  # the first of them
    warning_count: int
    stored_warnings: list[tuple[str, str]]


def _timelines_and_evidence(sources: list[str]) -> tuple[list[Timeline], list[str]]:
    """Timelines come in the order of their hashes, since the first to tell of a record prevails."""
    found = {source: recognise(source) for source in sources}
    timelines = sorted(filter(None, found.values()))
    return timelines, [source for source, timeline in found.items() if not timeline]


def gather(options: Options, progress: Progress) -> Gathered:
    timelines, evidence = _timelines_and_evidence(options.sources)
    options = replace(options, sources=evidence)
    case = Case(folders=[os.path.abspath(each) for each in evidence if os.path.isdir(each)])
    readings = [TimelineReading(each, progress) for each in timelines]
    for reading in readings:
        reading.add_to(case)
    if evidence:
        add_evidence(case, options, progress)
    if not progress.sources:
        raise Failure("no SOURCE could be read")
    return Gathered(
        case=case,
        options=options,
        timelines=timelines,
        warnings=[*progress.held_warnings],
        warning_count=progress.warnings,
        stored_warnings=[warning for each in readings for warning in each.stored_warnings],
    )
