"""Reading a file that a source has listed, of which only a name or a history may be left."""

from collections.abc import Iterator

from linktrail.evidence import recognition
from linktrail.evidence.problems import hole_problem, warnings
from linktrail.evidence.reader import TolerantReader
from linktrail.evidence.reading import Evidence, read_evidence
from linktrail.files.selection import File


def read_listed(file: File, reader: TolerantReader, code_page: str) -> Evidence | None:
    """Return the file's records, or None if it is no shortcut or jump list."""
    if file.name_only:
        return Evidence(recognition.LINK)
    evidence = read_evidence(reader, file.name, code_page)
    if file.history:  # the shortcut itself is listed too, with its hash and its problems
        return Evidence(recognition.LINK, link=evidence.link if evidence else None)
    return evidence


def why_not_read(file: File, reader: TolerantReader) -> Iterator[str]:
    """Yield the warnings for a file that gave no records."""
    if reader.holes:
        yield from warnings([hole_problem(*hole) for hole in reader.take_holes()])
    elif reader.size and recognition.kind_by_name(file.name):
        yield "at offset 0: the content is not what the name says"
