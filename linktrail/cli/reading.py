"""From the files of the sources to their records and events, with damage reported and counted."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple

from linktrail.cli.progress import Progress, Tally
from linktrail.errors import cause
from linktrail.evidence.listed import read_listed, why_not_read
from linktrail.evidence.problems import hole_problem, warnings
from linktrail.evidence.reader import TolerantReader
from linktrail.evidence.reading import Evidence
from linktrail.files.options import Options
from linktrail.files.provenance import Source
from linktrail.files.selection import File
from linktrail.formats.text import DEFAULT_CODE_PAGE
from linktrail.sources.listing import all_files
from linktrail.timeline.builder import build_events
from linktrail.timeline.events import Event


@contextmanager
def _confined(file: File, tally: Tally) -> Iterator[None]:
    """Keep a fault of ours, or a lack of memory, to the one file that brought it out."""
    try:
        yield
    except Exception as error:
        tally.warn(file.place, f"not read in full, by a fault of linktrail's: {error!r}")


class Found(NamedTuple):
    """A file's records. The reader serves only until the next file is asked for."""

    file: File
    evidence: Evidence
    reader: TolerantReader
    source: Source

    def events(self, tally: Tally) -> Iterator[Event]:
        return tallied(build_events(self.evidence, self.source), self.file, tally)


def provenance_of(file: File, options: Options) -> Source:
    """Return what is known of a file from outside its bytes."""
    return file.provenance(code_page_given=bool(options.code_page))


def tallied(events: Iterable[Event], file: File, tally: Tally) -> Iterator[Event]:
    """Yield a file's events, and count them."""
    with _confined(file, tally):
        for event in tally.hints.watch(events, file):
            tally.events += len(event.times) or 1
            if event.record:
                tally.recovered += "recovered_from" in event.attributes
                tally.tick()
            yield event


def open_files(
    options: Options, progress: Progress, raw: bool = False
) -> Iterator[tuple[File, TolerantReader]]:
    """Yield the files of the sources. Each is closed when the next is asked for."""
    for file, opener in all_files(options, progress, raw):
        progress.tick()
        try:
            file_object, size = opener()
        except Exception as error:  # each dfvfs back end raises its own kinds
            progress.warn(file.place, f"cannot be opened: {cause(error)}")
            continue
        try:
            yield file, TolerantReader(file_object, size)
        finally:
            if hasattr(file_object, "close"):
                file_object.close()


def _code_page(file: File, options: Options) -> str:
    return options.code_page or file.code_page or DEFAULT_CODE_PAGE


def _report_holes(file: File, reader: TolerantReader, tally: Tally) -> None:
    for text in warnings([hole_problem(*hole) for hole in reader.take_holes()]):
        tally.warn(file.place, text)


def read_file(
    file: File, reader: TolerantReader, options: Options, tally: Tally
) -> Evidence | None:
    """Return the file's records if it is a shortcut or jump list."""
    with _confined(file, tally):
        if evidence := read_listed(file, reader, _code_page(file, options)):
            tally.files += not file.history
            for text in warnings(evidence.problems):
                tally.warn(file.place, text)
            return evidence
        for text in why_not_read(file, reader):
            tally.warn(file.place, text)
    return None


def give_hints(options: Options, progress: Progress) -> None:
    if not progress.files and not options.all_files:
        progress.note("note: nothing was found among likely names; --all-files checks every file")
    for hint in progress.hints.on_text():
        progress.note(hint)


def read_sources(
    options: Options, progress: Progress, is_wanted: Callable[[File], bool] = lambda file: True
) -> Iterator[Found]:
    """Yield every shortcut and jump list of the sources."""
    for file, reader in open_files(options, progress):
        if file.history or not is_wanted(file):
            continue
        if file.name_only:
            where = file.location.path or file.place
            progress.note(f"note: only the name and times of {where} are left; see `timeline`")
        elif evidence := read_file(file, reader, options, progress):
            yield Found(file, evidence, reader, provenance_of(file, options))
    give_hints(options, progress)


def carve_sources(options: Options, progress: Progress) -> Iterator[Found]:
    """Yield each link and entry that lies anywhere in the bytes of the sources."""
    from linktrail.evidence.recovery import carving  # only carving needs numpy

    def show(size: int, offset: int) -> None:
        progress.activity = f"carving, {offset * 100 // size}%"
        progress.tick()

    for file, reader in open_files(options, progress, raw=True):
        progress.files += 1
        for records in carving.carve(reader, _code_page(file, options), partial(show, reader.size)):
            evidence = Evidence(records.kind, jump_list=records)
            yield Found(file, evidence, reader, provenance_of(file, options))
        _report_holes(file, reader, progress)
    give_hints(options, progress)
