"""`linktrail report`."""

import gc
import os
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from linktrail.cli.arguments import scope_of
from linktrail.cli.progress import Progress
from linktrail.cli.report import marked_rows
from linktrail.cli.report.gathering import gather
from linktrail.cli.report.run_account import account_of_run
from linktrail.errors import Failure
from linktrail.files.options import Options
from linktrail.findings import selection
from linktrail.findings.findings import Findings
from linktrail.output import destinations, text_report
from linktrail.output.method import Run
from linktrail.output.page import document
from linktrail.printable import counted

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


def write_report(arguments: Namespace, options: Options, progress: Progress) -> None:
    render, scope = _renderer(arguments.output), scope_of(arguments)
    has_selection = arguments.selection is not None
    saved = selection.read(arguments.selection) if has_selection else []
    inputs = [*options.sources, *[arguments.selection] * has_selection]
    with destinations.new_file(arguments.output, arguments.force, inputs) as output:
        gathered = gather(options, progress)
        progress.activity = "writing"
        with _without_collecting():
            findings, marked = Findings(gathered.case, scope), None
            if saved:
                findings, marked = marked_rows.narrowed(
                    findings, saved, arguments.selection, progress
                )
            run = account_of_run(gathered, findings, progress)._replace(
                case=arguments.case or "", examiner=arguments.examiner or "", marked=marked
            )
            output.write(render(findings, run).encode())
        progress.recovered = len(findings.having("recovered_from"))
    shown = counted(len(findings.actions), "action"), counted(len(findings.records), "record")
    progress.note(f"in the report: {', '.join(shown)}")
    for hint in scope.unmatched(gathered.case.files.values()):
        progress.note(hint)
