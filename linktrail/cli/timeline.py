"""`linktrail timeline` and `linktrail carve`."""

import os
from argparse import Namespace
from collections.abc import Iterator

from linktrail.cli import destinations, encoding, reading, rows
from linktrail.cli.options import Options
from linktrail.cli.progress import Failure, Progress
from linktrail.cli.sorting import sorted_lines
from linktrail.timeline.contract import NEW_ATTRIBUTES, STOCK_ATTRIBUTES

_FORMATS = {".jsonl": "jsonl", ".json": "jsonl", ".ndjson": "jsonl", ".csv": "csv"}


def _encoder(arguments: Namespace) -> encoding.Csv | encoding.JsonLines:
    extension = os.path.splitext(arguments.output or "standard.jsonl")[1].lower()
    if not (name := arguments.format or _FORMATS.get(extension)):
        raise Failure(f"{arguments.output} ends in neither .jsonl nor .csv; --format chooses one")
    if name == "jsonl":
        return encoding.JsonLines()
    times = rows.ITEM_TIMES if arguments.per_item else ()
    return encoding.Csv(("message", *times, *NEW_ATTRIBUTES, *STOCK_ATTRIBUTES, *rows.FILE_FIELDS))


def write_timeline(arguments: Namespace, options: Options, progress: Progress) -> None:
    encoder, maker = _encoder(arguments), rows.RowMaker()
    make_rows = maker.item_rows if arguments.per_item else maker.all_rows
    carve = arguments.command == "carve"

    def lines() -> Iterator[encoding.Line]:
        for found in (reading.carve_sources if carve else reading.read_sources)(options, progress):
            for each in make_rows(found.events(progress), found.file, found.evidence.sha256):
                yield from encoder.lines(each)

    with destinations.new_file(arguments.output, arguments.force, options.sources) as output:
        scratch = arguments.output and os.path.dirname(os.path.abspath(arguments.output))
        ordered = sorted_lines(lines(), scratch)
        first = next(ordered, b"")  # all is read by now, so a failure has left no header behind
        progress.clear()
        output.write(encoder.header + first)
        count = 1 if first else 0
        for count, line in enumerate(ordered, 2):
            output.write(line)
            if not count % 4096 and arguments.output:
                progress.tick("writing")
        progress.events = count
