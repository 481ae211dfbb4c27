"""Reading one file of evidence into records, whatever its size and however badly it reads."""

import hashlib
from dataclasses import dataclass, field
from typing import NamedTuple

from linktrail.evidence import recognition
from linktrail.evidence.holes import first_touched, is_about_filling, mark_file
from linktrail.evidence.jump_lists import read_automatic, read_custom
from linktrail.evidence.problems import hole_problem
from linktrail.evidence.reader import Hole, TolerantReader
from linktrail.evidence.records import JumpList
from linktrail.evidence.zeroed import note_zeroed_end, note_zeroed_text
from linktrail.formats import limits, link_header
from linktrail.formats.context import Problem
from linktrail.formats.shell_link import Link, decode_link
from linktrail.formats.stream import Extent, Stream

_MOST_PADDING = 4096  # zeros up to a cluster's end, as carvers and collectors leave them


class Appended(NamedTuple):
    """Data after the end of a standalone link."""

    offset: int
    size: int
    sha256: str


@dataclass(slots=True)
class Evidence:
    """One file's records. `problems` holds all its damage, with offsets in the file."""

    kind: str
    sha256: str | None = None  # of the whole file, if all of it could be read
    problems: list[Problem] = field(default_factory=list)
    appended: Appended | None = None
    link: Link | None = None
    jump_list: JumpList | None = None
    list_bytes: bytes | None = None  # of a jump list that could be read whole


def _hashes(reader: TolerantReader, data: bytes, *starts: int) -> list[str]:
    """Hash the file, of which `data` is the first part, from each of these offsets on."""
    digests = [hashlib.sha256(memoryview(data)[start:]) for start in starts]
    for chunk in reader.chunks(len(data)):
        for digest in digests:
            digest.update(chunk)
    return [digest.hexdigest() for digest in digests]


def _lost_signature(head: bytes) -> str | None:
    signature = head[: len(link_header.SIGNATURE)]
    if not any(signature):
        return "the link has zeros in place of its signature"
    if len(signature) < len(link_header.SIGNATURE):
        return "the link is cut short in its signature"
    return None


def _appended_at(link: Link, data: bytes, file_size: int) -> int | None:
    """Return where other data follows the link, if any does."""
    end = link.size if link.terminated else link.foreign_offset
    is_padding = end is not None and file_size - end <= _MOST_PADDING and not any(data[end:])
    return None if is_padding else end


def _read_shortcut(reader: TolerantReader, head: bytes, code_page: str) -> Evidence:
    if cause := _lost_signature(head):
        return Evidence(recognition.LINK, problems=[Problem(0, cause)])
    data = head + reader.read_at(len(head), limits.LINK_BYTES + 1 - len(head))
    link, _ = decode_link(data, code_page)
    file = Stream(data)
    note_zeroed_text(link, file)
    note_zeroed_end(link, file, reader.size, data)
    evidence = Evidence(recognition.LINK, problems=[*link.problems], link=link)
    end = _appended_at(link, data, reader.size)
    if end is None:
        (evidence.sha256,) = _hashes(reader, data, 0)
    else:
        evidence.sha256, of_appended = _hashes(reader, data, 0, end)
        evidence.appended = Appended(offset=end, size=reader.size - end, sha256=of_appended)
    return evidence


def _read_list(reader: TolerantReader, kind: str, code_page: str) -> Evidence:
    is_too_large = reader.size > limits.LIST_BYTES
    data = reader.read_at(0, limits.sample_of(limits.LIST_BYTES) if is_too_large else reader.size)
    read = read_custom if kind == recognition.CUSTOM else read_automatic
    jump_list = read(data, code_page)
    evidence = Evidence(kind, problems=jump_list.problems, jump_list=jump_list)
    if is_too_large:
        cause = f"the limit of {limits.LIST_BYTES >> 20} MiB for a jump list is passed; "
        cause += f"the last {reader.size - len(data)} bytes were not read"
        jump_list.problems.insert(0, Problem(len(data), cause))
    else:
        (evidence.sha256,) = _hashes(reader, data, 0)
        evidence.list_bytes = data
    return evidence


def _note_holes(evidence: Evidence, holes: list[Hole]) -> None:
    """Mark what the holes touch, and take back what cannot be known with them."""
    mark_file(evidence.link, evidence.jump_list, holes)
    evidence.sha256 = evidence.list_bytes = None
    if appended := evidence.appended:
        end_is_unsure = first_touched(holes, [Extent(0, appended.offset + 1)])
        evidence.appended = None if end_is_unsure else appended._replace(sha256="")
    own = [problem for problem in evidence.problems if not is_about_filling(problem, holes)]
    evidence.problems[:] = [*(hole_problem(*hole) for hole in holes), *own]


def identify(reader: TolerantReader, name: str) -> tuple[str | None, bytes]:
    """Return what a file is likely to be, and its first bytes."""
    head = reader.read_at(0, recognition.HEAD_SIZE)
    return recognition.likely_kind(name, head, reader.read_at, reader.size), head


def read_evidence(
    reader: TolerantReader, name: str, code_page: str, kind: str | None = None
) -> Evidence | None:
    """Return a file's records, or None if it is no shortcut or jump list, or not of this `kind`."""
    found, head = identify(reader, name)
    if kind == recognition.CONTAINER:
        found = recognition.AUTOMATIC
    elif not found or kind not in (None, found):
        return None
    if found == recognition.LINK:
        evidence = _read_shortcut(reader, head, code_page)
    else:
        evidence = _read_list(reader, found, code_page)
    container = evidence.jump_list if found == recognition.AUTOMATIC else None
    if container and not recognition.is_automatic_list(name, container):
        return None
    if holes := reader.take_holes():
        _note_holes(evidence, holes)
    return evidence
