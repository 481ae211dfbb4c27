"""`linktrail report`."""

import gc
import os
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from linktrail.cli import gathering
from linktrail.cli.progress import Progress
from linktrail.cli.run_account import account_of_run
from linktrail.errors import Failure
from linktrail.files.options import Options
from linktrail.findings.case import Case
from linktrail.findings.findings import Findings
from linktrail.findings.saved.recognition import Timeline, recognise
from linktrail.output import destinations, text_report
from linktrail.output.method import Run
from linktrail.output.page import document

_Render = Callable[[Findings, Run], str]
_RENDERERS: dict[str, _Render] = {
    ".html": document.render,
    ".htm": document.render,
    ".txt": text_report.render,
}


def _renderer(output: str) -> _Render:
    if render := _RENDERERS.get(os.path.splitext(output)[1].lower()):
        return render
    raise Failure(f"{output} ends in neither .html nor .txt")


@contextmanager
def _without_collecting() -> Iterator[None]:
    """A case only grows, and searching it for garbage would take a third of the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _timelines_and_evidence(sources: list[str]) -> tuple[list[Timeline], list[str]]:
    """Timelines come in the order of their hashes, since the first to tell of a record prevails."""
    found = {source: recognise(source) for source in sources}
    timelines = sorted(filter(None, found.values()))
    return timelines, [source for source, timeline in found.items() if not timeline]


def _read(options: Options, progress: Progress) -> tuple[Case, Run]:
    timelines, evidence = _timelines_and_evidence(options.sources)
    options = replace(options, sources=evidence)
    case = Case(folders=[os.path.abspath(each) for each in evidence if os.path.isdir(each)])
    readings = [gathering.TimelineReading(each, progress) for each in timelines]
    for reading in readings:
        reading.add_to(case)
    if evidence:
        gathering.add_evidence(case, options, progress)
    if not progress.sources:
        raise Failure("no SOURCE could be read")
    stored = [warning for reading in readings for warning in reading.stored_warnings]
    return case, account_of_run(options, timelines, stored, progress)


def write_report(arguments: Namespace, options: Options, progress: Progress) -> None:
    render = _renderer(arguments.output)
    with destinations.new_file(arguments.output, arguments.force, options.sources) as output:
        case, run = _read(options, progress)
        progress.activity = "writing"
        with _without_collecting():
            findings = Findings(case)
            output.write(render(findings, run).encode())
        progress.recovered = len(findings.having("recovered_from"))
