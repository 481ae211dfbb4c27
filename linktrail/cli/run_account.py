"""A run in words, for a report's method. They hold no secret, and no folder of the examiner's."""

import os
import re
from collections.abc import Iterable, Iterator

from linktrail.cli.progress import Progress
from linktrail.files.options import Options
from linktrail.findings.origins import common_folder
from linktrail.findings.saved.recognition import Kind, Timeline
from linktrail.output.method import Run
from linktrail.printable import counted

_MOST_STORED_WARNINGS = 1000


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


class _Names:
    """Writes each source in a text without the folder around all of them."""

    def __init__(self, evidence: list[str], timelines: list[Timeline]) -> None:
        absolute = {source: os.path.abspath(source) for source in evidence}
        around = common_folder(absolute.values())
        self._short = {timeline.path: timeline.name for timeline in timelines}
        for source, path in absolute.items():
            self._short[source.rstrip(os.sep)] = self._short[path] = path.removeprefix(around)
        longest_first = sorted(filter(None, self._short), key=len, reverse=True)
        any_source = "|".join(map(re.escape, longest_first))
        self._source = re.compile(rf"(?<![^\s:])(?:{any_source})(?![\w.])")

    def shortened(self, text: str) -> str:
        return self._source.sub(lambda source: self._short.get(source[0], ""), text)

    def listed(self, texts: Iterable[str]) -> list[str]:
        return sorted({*map(self.shortened, texts)})


def _stored(warnings: list[tuple[str, str]]) -> Iterator[str]:
    for where, text in sorted(warnings)[:_MOST_STORED_WARNINGS]:
        yield f"Stored by log2timeline: {where}: {text}"
    if (more := len(warnings) - _MOST_STORED_WARNINGS) > 0:
        yield f"Stored by log2timeline: {counted(more, 'more warning')}, which pinfo lists"


def _warnings(progress: Progress) -> Iterator[str]:
    yield from (f"{where}: {text}" for where, text in progress.held_warnings)
    if more := progress.warnings - len(progress.held_warnings):
        yield f"The run gave {counted(more, 'more warning')}, on standard error"


def _notes(timelines: list[Timeline], progress: Progress) -> Iterator[str]:
    yield from progress.held_notes
    if progress.archives_left:
        archives = counted(progress.archives_left, "archive")
        yield f"Left unopened: {archives} in the evidence. --open-archives opens them"
    if any(timeline.kind is Kind.JSONL for timeline in timelines):
        yield "A JSONL timeline holds neither the options nor the warnings of the run that made it"


def account_of_run(
    options: Options,
    timelines: list[Timeline],
    stored_warnings: list[tuple[str, str]],
    progress: Progress,
) -> Run:
    """The sources of `options` are the evidence, without the timelines."""
    names = _Names(options.sources, timelines)
    given = [*map(os.path.abspath, options.sources), *(each.path for each in timelines)]
    return Run(
        sources=names.listed(given),
        options=_flags(options),
        warnings=[*names.listed(_warnings(progress)), *_stored(stored_warnings)],
        notes=names.listed(_notes(timelines, progress)),
    )
