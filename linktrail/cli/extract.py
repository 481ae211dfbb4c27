"""`linktrail extract`: what lies inside jump lists and behind shortcuts, as files."""

import hashlib
import re
from argparse import Namespace
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from linktrail.cli.progress import Progress
from linktrail.cli.reading import Found, read_sources
from linktrail.evidence.records import JumpList
from linktrail.files.options import Options
from linktrail.formats.stream import Extent
from linktrail.output import destinations
from linktrail.output.encoding import csv_header, csv_line
from linktrail.printable import clean

_FILES, _MANIFEST = "extracted", "manifest.csv"
_COLUMNS = (
    "file",
    "kind",
    "size",
    "sha256",
    "target_path",
    "recovered_from",
    "damage",
    "stream",
    "offset",
    "extents",
    "display_name",
    "evidence_source",
    "source_sha256",
)
_LINK_FACTS = "target_path", "recovered_from", "damage"
_CHUNK = 1 << 20
_LONGEST_NAME = 80


class _Part(NamedTuple):
    """What becomes one file."""

    name: str
    kind: str
    extents: Sequence[Extent]
    facts: Mapping[str, object] = {}  # by their columns


def _links(jump_list: JumpList, attributes: Mapping[int, Mapping[str, object]]) -> Iterator[_Part]:
    for number, stored in enumerate(jump_list.links, 1):
        state = "recovered" if stored.recovered_from else "live"
        place = f"stream-{stored.stream_name}" if stored.stream_name else f"at-{stored.offset}"
        of_link = attributes.get(id(stored.link), {})
        facts = {name: of_link.get(name) for name in _LINK_FACTS} | {"stream": stored.stream_name}
        yield _Part(f"{number:04d}-{state}-{place}.lnk", "link", stored.extents, facts)


def _unused_space(jump_list: JumpList) -> Iterator[_Part]:
    by_origin: dict[str, list[Extent]] = {}
    for space in jump_list.unused:
        by_origin.setdefault(space.origin, []).extend(space.extents)
    for origin, extents in by_origin.items():
        yield _Part(f"{origin}.bin", origin, extents)


def _parts(found: Found, progress: Progress) -> Iterator[_Part]:
    attributes = {id(event.record): event.attributes for event in found.events(progress)}
    if appended := found.evidence.appended:
        yield _Part("appended.bin", "appended", [Extent(appended.offset, appended.size)])
    if jump_list := found.evidence.jump_list:
        yield from _links(jump_list, attributes)
        yield from _unused_space(jump_list)


def _copy(found: Found, extents: Sequence[Extent], path: Path) -> tuple[int, str]:
    digest = hashlib.sha256()
    with path.open("xb") as file:
        for offset, size in extents:
            for at in range(offset, offset + size, _CHUNK):
                data = found.reader.read_at(at, min(_CHUNK, offset + size - at))
                digest.update(data)
                file.write(data)
        return file.tell(), digest.hexdigest()


def _folder_name(number: int, file_name: str) -> str:
    """The number keeps equal names apart, and the rest cannot spell a path or a device."""
    harmless = re.sub("[^A-Za-z0-9-]+", "_", file_name)
    return f"{number:05d}-{harmless[:_LONGEST_NAME]}"


def _write(found: Found, part: _Part, root: Path, path: str) -> dict[str, object]:
    """Write the part's file, and return its row of the manifest."""
    size, sha256 = _copy(found, part.extents, root / path)
    return {
        "file": path,
        "kind": part.kind,
        "size": size,
        "sha256": sha256,
        **part.facts,
        "offset": part.extents[0].offset,
        "extents": " ".join(f"{each.offset}+{each.size}" for each in part.extents),
        "display_name": clean(found.file.display_name),
        "evidence_source": clean(found.file.source),
        "source_sha256": found.evidence.sha256,
    }


def extract(arguments: Namespace, options: Options, progress: Progress) -> None:
    with (
        destinations.new_folder(
            arguments.output, (_FILES, _MANIFEST), arguments.force, options.sources
        ) as root,
        (root / _MANIFEST).open("xb") as manifest,
    ):
        (root / _FILES).mkdir()
        manifest.write(csv_header(_COLUMNS))
        written = 0
        for found in read_sources(options, progress):
            folder = _folder_name(progress.files, found.file.name)
            for part in _parts(found, progress):
                (root / _FILES / folder).mkdir(exist_ok=True)
                row = _write(found, part, root, f"{_FILES}/{folder}/{part.name}")
                manifest.write(csv_line([row.get(column) for column in _COLUMNS]))
                written += 1
    progress.note(f"extracted: {written:,}, listed in {Path(arguments.output, _MANIFEST)}")
