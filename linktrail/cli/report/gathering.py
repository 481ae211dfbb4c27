"""Filling a case from the sources of a report: evidence, and timelines that were made earlier."""

import json
import os
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from linktrail.cli.conversion import convert_sources
from linktrail.cli.progress import Progress
from linktrail.cli.saved_timelines import TimelineReading, timelines_and_evidence
from linktrail.errors import Failure
from linktrail.files.options import Options
from linktrail.files.selection import File
from linktrail.findings.case import ATTRIBUTES_READ, Case
from linktrail.findings.origins import Origin, absolute_source
from linktrail.findings.saved import jsonl
from linktrail.findings.saved.recognition import Timeline
from linktrail.output import sorting
from linktrail.output.forms import Form
from linktrail.output.rows import unsplit_rows
from linktrail.timeline.detail import Detail
from linktrail.timeline.events import ENTRY, LINK, Event

_HANDED_OVER = ATTRIBUTES_READ.union(jsonl.OF_THE_FILE, ["data_type"])
_compact = json.JSONEncoder(check_circular=False, separators=(",", ":")).encode


class _CaseForm(Form):
    """A line for each event of a link or entry, with all its times and what a case reads of it."""

    def __init__(self) -> None:
        self.detail = Detail.RECORDS

    def lines(self, events: Iterable[Event], file: File, sha256: str | None) -> Iterator[bytes]:
        of_records = (event for event in events if event.data_type in (LINK, ENTRY))
        for rows in unsplit_rows(of_records, file, sha256):
            values = {name: value for name, value in rows.values.items() if name in _HANDED_OVER}
            yield sorting.keyed((0, f"{_compact([values, rows.times])}\n".encode()))


def _add_evidence(case: Case, options: Options, progress: Progress) -> None:
    @cache
    def anchored(origin: Origin) -> Origin:
        return origin._replace(source=absolute_source(origin.source))

    with sorting.Sorter(scratch=None) as sorter:
        convert_sources(options, _CaseForm(), sorter, progress)
        for block in sorter.blocks():
            for values, times in map(json.loads, block.splitlines()):
                case.add_event(values, anchored(jsonl.origin_of(values)), times)
            progress.tick()


class Gathered(NamedTuple):
    """A case, and how it was read. The sources of `options` are the evidence alone."""

    case: Case
    options: Options
    timelines: list[Timeline]
    warnings: list[tuple[str, str]]  # the first of them
    warning_count: int
    stored_warnings: list[tuple[str, str]]


def gather(options: Options, progress: Progress) -> Gathered:
    timelines, evidence = timelines_and_evidence(options.sources)
    options = replace(options, sources=evidence)
    case = Case(folders=[os.path.abspath(each) for each in evidence if os.path.isdir(each)])
    readings = [TimelineReading(each, progress) for each in timelines]
    for reading in readings:
        for row in reading.rows():
            case.add(*row)
    if evidence:
        _add_evidence(case, options, progress)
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
