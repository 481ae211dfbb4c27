"""Turning files into lines, in whichever process."""

import io
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from linktrail.cli import reading
from linktrail.cli.conversion.deferred_lookups import Answers, DeferredLookups
from linktrail.cli.conversion.postponed import Draft
from linktrail.cli.progress import Tally
from linktrail.evidence.reader import TolerantReader
from linktrail.evidence.reading import Evidence
from linktrail.files.options import Options
from linktrail.files.selection import File
from linktrail.findings.programs import ProgramPaths
from linktrail.output.forms import Form
from linktrail.timeline.builder import build_events
from linktrail.timeline.events import Event

_MOST_RESULT_BYTES = 16 << 20

Batch = list[tuple[File, bytes]]


@dataclass
class Converted:
    """What a worker makes of a batch."""

    settled_lines: list[bytes] = field(default_factory=list)
    drafts: list[tuple[list[bytes], Draft]] = field(default_factory=list)
    tally: Tally = field(default_factory=Tally)
    programs: ProgramPaths = field(default_factory=ProgramPaths)


def reader_of(data: bytes) -> TolerantReader:
    return TolerantReader(io.BytesIO(data), len(data))


def _noting_programs(events: Iterable[Event], file: File, paths: ProgramPaths) -> Iterator[Event]:
    for event in events:
        if event.record:
            paths.add(event.attributes, file.display_name)
        yield event


@dataclass(frozen=True)
class Converter:
    options: Options
    form: Form

    def read(self, file: File, reader: TolerantReader, tally: Tally) -> Evidence | None:
        return reading.read_file(file, reader, self.options, tally)

    def lines(
        self, file: File, evidence: Evidence, answers: Answers, tally: Tally, paths: ProgramPaths
    ) -> Iterator[bytes]:
        """Yield a file's lines, and fill `answers` with what had to be looked up for them."""
        lookups = DeferredLookups(file, answers, tally)
        source = reading.provenance_of(file, self.options)._replace(
            check_target=lookups.check_target, find_program=lookups.find_program
        )
        events = reading.tallied(build_events(evidence, source, self.form.detail), file, tally)
        return self.form.lines(_noting_programs(events, file, paths), file, evidence.sha256)

    def lines_again(self, draft: Draft, answers: Answers) -> Iterator[bytes]:
        """Yield a file's lines under better answers. Its warnings and counts were given before."""
        file, content, unheard = draft.file, draft.content, Tally()
        evidence = (
            self.read(file, reader_of(content), unheard) if isinstance(content, bytes) else content
        )
        if evidence:
            yield from self.lines(file, evidence, answers, unheard, ProgramPaths())

    def convert(self, batch: Batch) -> Converted | None:
        """Return the lines of a batch, or None if they are too many to hold at once."""
        result, size = Converted(), 0
        for file, data in batch:
            evidence = self.read(file, reader_of(data), result.tally)
            if not evidence:
                continue
            lines, answers = [], Answers()
            for line in self.lines(file, evidence, answers, result.tally, result.programs):
                lines.append(line)
                size += len(line)
                if size > _MOST_RESULT_BYTES:
                    return None
            if answers.may_change:
                result.drafts.append((lines, Draft(file, data, answers)))
            else:
                result.settled_lines += lines
        return result
