"""`linktrail timeline` and `linktrail carve`."""

import os
from argparse import Namespace

from linktrail.cli import reading
from linktrail.cli.arguments import scope_of
from linktrail.cli.conversion import convert_sources
from linktrail.cli.progress import Progress
from linktrail.errors import Failure
from linktrail.files.options import Options
from linktrail.output import destinations
from linktrail.output.forms import Form, View
from linktrail.output.sorting import Sorter

_FORMATS = {".jsonl": "jsonl", ".json": "jsonl", ".ndjson": "jsonl", ".csv": "csv"}


def _format(arguments: Namespace) -> str:
    if arguments.format:
        return str(arguments.format)
    if not arguments.output:
        return "jsonl"
    extension = os.path.splitext(arguments.output)[1].lower()
    if extension not in _FORMATS:
        raise Failure(f"{arguments.output} ends in neither .jsonl nor .csv; --format chooses one")
    return _FORMATS[extension]


def _view(arguments: Namespace) -> View:
    if arguments.uses:
        return View.USES
    return View.ITEMS if arguments.per_item else View.EVENTS


def _carve(options: Options, form: Form, sorter: Sorter, progress: Progress) -> None:
    for found in reading.carve_sources(options, progress):
        sorter.add(form.lines(found.events(progress), found.file, found.evidence.sha256))


def write_timeline(arguments: Namespace, options: Options, progress: Progress) -> None:
    as_csv = _format(arguments) == "csv"
    form = Form(view=_view(arguments), as_csv=as_csv, scope=scope_of(arguments))
    fill_sorter = _carve if arguments.command == "carve" else convert_sources
    output_folder = arguments.output and os.path.dirname(os.path.abspath(arguments.output))
    with (
        destinations.new_file(arguments.output, arguments.force, options.sources) as output,
        Sorter(scratch=output_folder) as sorter,
    ):
        fill_sorter(options, form, sorter, progress)
        progress.events, progress.activity = sorter.count, "writing"
        progress.clear()
        output.write(form.header)
        for lines in sorter.blocks():
            output.write(lines)
            if arguments.output:
                progress.tick()
