"""From the files of the sources to their records and events, with damage reported and counted."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from linktrail.cli.options import Options
from linktrail.cli.progress import Progress, cause
from linktrail.cli.selection import File
from linktrail.cli.sources import all_files
from linktrail.evidence import Evidence, TolerantReader, hole_problem, read_evidence
from linktrail.formats.text import DEFAULT_CODE_PAGE
from linktrail.timeline import recognition
from linktrail.timeline.events import Event, Source, build_events
from linktrail.timeline.values import escape, warnings


class Found(NamedTuple):
    """A file's records. The reader serves only until the next file is asked for."""

    file: File
    evidence: Evidence
    reader: TolerantReader

    def events(self, progress: Progress) -> Iterator[Event]:
        file = self.file
        source = Source(file.name, file.name, escape(file.display_name))
        for event in build_events(self.evidence, source):
            progress.events += len(event.times) or 1
            progress.recovered += bool(event.record and "recovered_from" in event.attributes)
            yield event


@contextmanager
def _opened(file: File, progress: Progress) -> Iterator[TolerantReader | None]:
    try:
        file_object, size = file.open()
    except Exception as error:  # each dfvfs back end raises its own kinds
        progress.warn(file.place, f"cannot be opened: {cause(error)}")
        yield None
        return
    try:
        yield TolerantReader(file_object, size)
    finally:
        if hasattr(file_object, "close"):
            file_object.close()


def _code_page(file: File, options: Options) -> str:
    return options.code_page or file.code_page or DEFAULT_CODE_PAGE


def _report_holes(file: File, reader: TolerantReader, progress: Progress) -> None:
    for text in warnings([hole_problem(*hole) for hole in reader.take_holes()]):
        progress.warn(file.place, text)


def read_sources(options: Options, progress: Progress) -> Iterator[Found]:
    """Yield every shortcut and jump list of the sources."""
    for file in all_files(options, progress):
        progress.tick()
        with _opened(file, progress) as reader:
            if not reader:
                continue
            if evidence := read_evidence(reader, file.name, _code_page(file, options)):
                progress.files += 1
                for text in warnings(evidence.problems):
                    progress.warn(file.place, text)
                yield Found(file, evidence, reader)
            elif reader.holes:
                _report_holes(file, reader, progress)
            elif reader.size and recognition.kind_by_name(file.name):
                progress.warn(file.place, "at offset 0: the content is not what the name says")
    if not progress.files and not options.all_files:
        progress.note("note: nothing was found among likely names; --all-files checks every file")


def carve_sources(options: Options, progress: Progress) -> Iterator[Found]:
    """Yield each link and entry that lies anywhere in the bytes of the sources."""
    from linktrail.timeline import carving  # only carving needs numpy

    def chunks(file: File, reader: TolerantReader) -> Iterator[bytes]:
        for index, chunk in enumerate(reader.chunks(0, carving.CHUNK_SIZE)):
            progress.tick(f"carving, {index * carving.CHUNK_SIZE * 100 // reader.size}%")
            yield chunk

    for file in all_files(options, progress, raw=True):
        with _opened(file, progress) as reader:
            if not reader:
                continue
            progress.files += 1
            for records in carving.carve(chunks(file, reader), _code_page(file, options)):
                yield Found(file, Evidence(records.kind, jump_list=records), reader)
            _report_holes(file, reader, progress)
