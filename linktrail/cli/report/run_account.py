"""A run in words, for a report's method. They hold no secret, and no folder of the examiner's."""

import os
from collections.abc import Iterator

from linktrail.cli.progress import Progress
from linktrail.cli.report.disclosure import Disclosure
from linktrail.cli.report.gathering import Gathered
from linktrail.cli.report.sources_read import Names, SourcesRead
from linktrail.files.options import Options
from linktrail.findings.findings import Findings
from linktrail.findings.saved.recognition import Kind, Timeline
from linktrail.output.method import Run
from linktrail.printable import counted

_MOST_STORED_WARNINGS = 1000
_TEXT_LEFT_OUT = "a warning whose text may name something outside the scope of this report"
_MAY_BE_OUT_OF_SCOPE = ". Only those that are known to be in this report's scope are repeated here"


def _flags(options: Options) -> list[str]:
    given = {
        "--all-files": options.all_files,
        "--shadow-copies": options.shadow_copies,
        "--password (not shown)": options.password,
        "--recovery-key (not shown)": options.recovery_key,
        f"--codepage {options.code_page}": options.code_page,
        f"--timezone {options.time_zone}": options.time_zone,
        "--trust-file-times": options.trust_file_times,
        "--no-deleted": not options.deleted,
        "--open-archives": options.open_archives,
        "LINKTRAIL_APP_IDS names a file of AppIDs": os.environ.get("LINKTRAIL_APP_IDS"),
    }
    return [flag for flag, value in given.items() if value]


def _allowed_warnings(
    warnings: list[tuple[str, str]], disclosure: Disclosure | None
) -> Iterator[str]:
    for where, text in warnings:
        if not disclosure or disclosure.allows_place(where):
            is_whole = not disclosure or disclosure.allows_text(text)
            yield f"{where}: {text if is_whole else _TEXT_LEFT_OUT}"


def _warnings(gathered: Gathered, names: Names, disclosure: Disclosure | None) -> Iterator[str]:
    own = [(names.shortened(where), names.shortened(text)) for where, text in gathered.warnings]
    allowed = [*_allowed_warnings(own, disclosure)]
    yield from sorted({*allowed})
    if more := gathered.warning_count - len(allowed):
        why = _MAY_BE_OUT_OF_SCOPE * bool(disclosure)
        yield f"The run gave {counted(more, 'more warning')}, on standard error{why}"


def _stored(warnings: list[tuple[str, str]], disclosure: Disclosure | None) -> Iterator[str]:
    listed = sorted(_allowed_warnings(warnings, disclosure))[:_MOST_STORED_WARNINGS]
    yield from (f"Stored by log2timeline: {text}" for text in listed)
    if more := len(warnings) - len(listed):
        yield f"Stored by log2timeline: {counted(more, 'more warning')}, which pinfo lists"


def _notes(timelines: list[Timeline], progress: Progress) -> Iterator[str]:
    yield from progress.held_notes
    if progress.archives_left:
        archives = counted(progress.archives_left, "archive")
        yield f"Left unopened: {archives} in the evidence. --open-archives opens them"
    if any(timeline.kind is Kind.JSONL for timeline in timelines):
        yield "A JSONL timeline holds neither the options nor the warnings of the run that made it"


def _allowed_notes(notes: set[str], disclosure: Disclosure | None) -> Iterator[str]:
    allowed = sorted(filter(disclosure.allows_text, notes) if disclosure else notes)
    yield from allowed
    if more := len(notes) - len(allowed):
        yield f"The run gave {counted(more, 'more note')}, on standard error{_MAY_BE_OUT_OF_SCOPE}"


def account_of_run(gathered: Gathered, findings: Findings, progress: Progress) -> Run:
    options, timelines, files = gathered.options, gathered.timelines, gathered.case.files
    sources = SourcesRead(gathered, progress.volumes_read, findings)
    disclosure = Disclosure(findings, sources, files) if findings.is_narrowed else None
    notes = {*map(sources.names.shortened, _notes(timelines, progress))}
    return Run(
        sources=sources.given(),
        volumes=sources.read(),
        options=_flags(options),
        warnings=[
            *_warnings(gathered, sources.names, disclosure),
            *_stored(gathered.stored_warnings, disclosure),
        ],
        notes=[*_allowed_notes(notes, disclosure)],
    )
