"""`linktrail timeline` and `linktrail carve`."""

import os
from argparse import Namespace
from dataclasses import replace
from itertools import islice
from typing import IO

from linktrail.cli import reading
from linktrail.cli.arguments import scope_of
from linktrail.cli.conversion import convert_sources
from linktrail.cli.progress import Progress
from linktrail.cli.saved_timelines import TimelineReading, timelines_and_evidence
from linktrail.errors import Failure
from linktrail.files.options import Options
from linktrail.findings.saved.recognition import Timeline
from linktrail.output import destinations
from linktrail.output.forms import Form, View, csv_columns
from linktrail.output.saved_files import SavedFiles
from linktrail.output.sorting import Sorter
from linktrail.output.whole_run import WholeRunForm
from linktrail.printable import counted
from linktrail.timeline.detail import Detail

_FORMATS = {".jsonl": "jsonl", ".json": "jsonl", ".ndjson": "jsonl", ".csv": "csv"}
_LINES_AT_ONCE = 512


def _format(arguments: Namespace) -> str:
    if arguments.format:
        return str(arguments.format)
    if not arguments.output:
        return "csv" if arguments.columns else "jsonl"
    extension = os.path.splitext(arguments.output)[1].lower()
    if extension not in _FORMATS:
        raise Failure(f"{arguments.output} ends in neither .jsonl nor .csv; --format chooses one")
    return _FORMATS[extension]


def _view(arguments: Namespace) -> View:
    if arguments.distinct and arguments.per_item:
        raise Failure("--distinct goes with --uses, and not with --per-item")
    if arguments.distinct:
        return View.ACTIONS
    if arguments.uses:
        return View.USES
    return View.ITEMS if arguments.per_item else View.EVENTS


def _form(arguments: Namespace, options: Options) -> Form:
    view, scope, is_csv = _view(arguments), scope_of(arguments), _format(arguments) == "csv"
    if arguments.columns and not is_csv:
        raise Failure("--columns picks the columns of a CSV, and this output is JSONL")
    columns = csv_columns(view, arguments.columns or ()) if is_csv else ()
    if view is View.ACTIONS or scope.users or scope.machines:
        folders = [os.path.abspath(each) for each in options.sources if os.path.isdir(each)]
        return WholeRunForm(view, scope, columns, folders)
    return Form(view, scope, columns)


def _carve(options: Options, form: Form, sorter: Sorter, progress: Progress) -> None:
    for found in reading.carve_sources(options, progress):
        sorter.add(form.lines(found.events(progress), found.file, found.evidence.sha256))


def _convert_timeline(timeline: Timeline, form: Form, sorter: Sorter, progress: Progress) -> None:
    stored, every_type = TimelineReading(timeline, progress), form.detail is Detail.ALL
    with Sorter(sorter.scratch) as by_file:
        files = SavedFiles(by_file, every_type)
        files.add(stored.rows(every_type))
        for saved in files:
            sorter.add(form.saved_lines(saved))
            progress.recovered += sum("recovered_from" in each.attributes for each in saved.records)
            progress.tick()
    for count, why in (
        (files.stock_rows, "plaso made them without linktrail, so read the evidence itself"),
        (files.unknown_rows, "their timestamp_desc is none that linktrail gives"),
    ):
        if count:
            progress.warn(timeline.path, f"{counted(count, 'row')} left out: {why}")
    if files.lacks_journal_rows:
        progress.note(f"note: {timeline.path} was written with --per-item: it has no journal use")
    if count := len(stored.stored_warnings):
        held = counted(count, "warning")
        progress.note(f"note: {timeline.path} holds {held} of log2timeline's; pinfo shows them")


def _convert(options: Options, form: Form, sorter: Sorter, progress: Progress) -> None:
    timelines, evidence = timelines_and_evidence(options.sources)
    for timeline in timelines:
        _convert_timeline(timeline, form, sorter, progress)
    if evidence:
        convert_sources(replace(options, sources=evidence), form, sorter, progress)
    if not progress.sources:
        raise Failure("no SOURCE could be read")


def _write(
    form: Form, sorter: Sorter, output: IO[bytes], progress: Progress, is_file: bool
) -> None:
    progress.events, progress.activity = 0, "writing"
    progress.clear()
    output.write(form.header)
    lines = form.finished(sorter.lines())
    while block := [*islice(lines, _LINES_AT_ONCE)]:
        output.write(b"".join(block))
        progress.events += len(block)
        if is_file:  # or else the progress would run into the lines on a terminal
            progress.tick()
    output.flush()


def write_timeline(arguments: Namespace, options: Options, progress: Progress) -> None:
    form = _form(arguments, options)
    fill_sorter = _carve if arguments.command == "carve" else _convert
    output_folder = arguments.output and os.path.dirname(os.path.abspath(arguments.output))
    with (
        destinations.new_file(arguments.output, arguments.force, options.sources) as output,
        Sorter(scratch=output_folder) as sorter,
    ):
        fill_sorter(options, form, sorter, progress)
        _write(form, sorter, output, progress, is_file=bool(arguments.output))
    for note in form.notes():
        progress.note(note)
