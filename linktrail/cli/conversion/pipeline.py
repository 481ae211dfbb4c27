"""The way of every file of the sources to the sorter."""

from collections.abc import Sequence
from contextlib import closing

from linktrail.cli import reading
from linktrail.cli.conversion.converter import Batch, Converted, Converter, reader_of
from linktrail.cli.conversion.deferred_lookups import Answers, DeferredLookups
from linktrail.cli.conversion.postponed import Draft, Postponed
from linktrail.cli.conversion.workers import Workers
from linktrail.cli.progress import Progress
from linktrail.evidence.reader import TolerantReader
from linktrail.evidence.reading import Evidence, identify
from linktrail.file_systems import survey, target_checks
from linktrail.files.options import Options
from linktrail.files.selection import File
from linktrail.files.volume_reference import VolumeReference
from linktrail.findings.programs import ProgramPaths
from linktrail.images.volumes import Volume
from linktrail.output.forms import Form
from linktrail.output.sorting import Sorter
from linktrail.timeline.detail import Detail

_BATCH_BYTES = 64 << 10
_LARGEST_IN_BATCH = 512 << 10


def _bytes_for_a_worker(file: File, reader: TolerantReader) -> bytes | None:
    """Return all of a small shortcut or list, if it reads without a fault."""
    if reader.size > _LARGEST_IN_BATCH or file.check_in_tables:
        return None
    kind, head = identify(reader, file.name)
    if not kind:
        return None
    data = head + reader.read_at(len(head), reader.size)
    return None if reader.holes else data


def _content_to_keep(evidence: Evidence) -> bytes | Evidence:
    """Storing a large list's records would take ten times the memory that its bytes do."""
    return evidence.list_bytes or evidence


class _Pipeline:
    """Small files go to workers as bytes. Large ones, and any that read badly, are done here."""

    def __init__(
        self, converter: Converter, sorter: Sorter, postponed: Postponed, progress: Progress
    ) -> None:
        self._converter = converter
        self._sorter, self._postponed, self._progress = sorter, postponed, progress
        self._workers = Workers(work=converter.convert, take=self._take)
        self._programs = ProgramPaths()
        self._removable: list[VolumeReference] = []
        self._batch = Batch()
        self._batch_size = 0

    def close(self) -> None:
        self._workers.close()
        target_checks.close_volumes()

    def entering_image(self, volumes: Sequence[Volume]) -> None:
        """Only workers that are forked from now on have the image's keys."""
        self._finish_batches()
        volume_references = survey.volume_references(volumes, self._converter.options.time_zone)
        self._removable += [each for each in volume_references if each.may_be_removable]

    def leaving_image(self) -> None:
        self._finish_batches()
        target_checks.close_volumes()

    def add(self, file: File, reader: TolerantReader) -> None:
        data = _bytes_for_a_worker(file, reader)
        if not data:
            self._convert_here(file, reader)
            return
        self._batch.append((file, data))
        self._batch_size += len(data)
        if self._batch_size >= _BATCH_BYTES:
            self._workers.submit(self._next_batch())

    def finish(self) -> None:
        """Give the sorter the lines that waited, made again where the run has learnt more."""
        self._finish_batches()
        matches = self._programs.resolve(self._postponed.unknown_app_ids)
        programs = {app_id: match.path for app_id, match in matches.items()}
        for lines, draft in self._postponed:
            if draft:
                lookups = DeferredLookups(draft.file, draft.answers, self._progress)
                answers = lookups.revised(self._removable, programs)
                if answers != draft.answers:
                    lines = self._converter.lines_again(draft, answers)
            self._sorter.add(lines)
            self._progress.tick()

    def _next_batch(self) -> Batch:
        batch, self._batch, self._batch_size = self._batch, [], 0
        return batch

    def _finish_batches(self) -> None:
        self._workers.finish(self._next_batch())

    def _convert_here(self, file: File, reader: TolerantReader) -> None:
        if evidence := self._converter.read(file, reader, self._progress):
            answers = Answers()
            lines = self._converter.lines(file, evidence, answers, self._progress, self._programs)
            line_count = self._postponed.add_lines(lines)  # which fills the answers
            if answers.may_change:
                draft = Draft(
                    file._replace(check_in_tables=None), _content_to_keep(evidence), answers
                )
                self._postponed.end_file(line_count, draft)
            else:
                self._postponed.end_file(line_count, draft=None)

    def _take(self, batch: Batch, result: Converted | None) -> None:
        if not result:
            for file, data in batch:
                self._convert_here(file, reader_of(data))
            return
        self._sorter.add(result.settled_lines)
        for lines, draft in result.drafts:
            self._postponed.end_file(self._postponed.add_lines(lines), draft)
        self._programs.update(result.programs)
        self._progress.add(result.tally)


def convert_sources(options: Options, form: Form, sorter: Sorter, progress: Progress) -> None:
    """Give the sorter the lines of every shortcut and jump list of the sources."""
    converter = Converter(options, form)
    with (
        Postponed(sorter.scratch) as postponed,
        closing(_Pipeline(converter, sorter, postponed, progress)) as pipeline,
    ):
        progress.image_watcher = pipeline
        for file, reader in reading.open_files(options, progress):
            pipeline.add(file, reader)
        pipeline.finish()
    reading.give_hints(options, progress)
    for hint in progress.hints.on_uses():
        progress.note(hint)
    for hint in progress.hints.on_other_folders() if form.detail is not Detail.ALL else ():
        progress.note(hint)
