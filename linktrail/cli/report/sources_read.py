"""Every source and volume of a run, what each gave, and which a narrowed report may name."""

import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from linktrail.cli.report.gathering import Gathered
from linktrail.evidence.recognition import kind_by_name
from linktrail.findings.findings import Findings
from linktrail.findings.origins import (
    EvidenceFile,
    Origin,
    absolute_source,
    common_folder,
    image_of,
)
from linktrail.findings.records import grouped
from linktrail.findings.saved.recognition import Timeline
from linktrail.images.image_kinds import is_later_segment
from linktrail.printable import counted

_WITHIN = " > "


class Names:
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


class Part(NamedTuple):
    """A source or a volume, with the files in it that gave records, in whatever scope."""

    name: str
    files: set[EvidenceFile]


def _holder(origin: Origin, given: set[str]) -> str | None:
    """Return which of these absolute paths a file was found under."""
    if origin.display_name.startswith("OS:"):
        path = origin.display_name.removeprefix("OS:")
    else:
        path = image_of(origin.source.partition(_WITHIN)[0])
    while path not in given and path != (parent := os.path.dirname(path)):
        path = parent
    return path if path in given else None


class SourcesRead:
    """`volumes` are those that the run opened."""

    def __init__(self, gathered: Gathered, volumes: list[str], findings: Findings) -> None:
        evidence, timelines = gathered.options.sources, gathered.timelines
        self.names = Names(evidence, timelines)
        self._findings, self._files = findings, gathered.case.files
        self._cited = Counter(record.file for record in findings.records)
        self._given = [*self._evidence(evidence), *map(self._timeline, timelines)]
        self._given_names = {part.name for part in self._given}
        self._opened_archives = gathered.options.open_archives
        self._has_timelines = bool(timelines)
        self._troubled = {self.names.shortened(where) for where, _ in gathered.warnings}
        by_source = grouped(self._files.values(), lambda file: file.source)
        self._inner = [Part(name, {*held}) for name, held in by_source.items()]
        self._inner += self._empty_volumes(volumes)
        self._images = grouped(self._inner, lambda part: image_of(part.name))

    def _evidence(self, sources: list[str]) -> Iterator[Part]:
        paths = {*map(os.path.abspath, sources)}
        read_here = (origin for origin in self._files if not origin.timeline)
        held = grouped(read_here, lambda origin: _holder(origin, paths))
        for path in paths:
            files = {self._files[origin] for origin in held.get(path, ())}
            if files or not (os.path.isfile(path) and is_later_segment(path, paths)):
                yield Part(self.names.shortened(path), files)

    def _timeline(self, timeline: Timeline) -> Part:
        held = (each for each in self._files if each.timeline)
        files = {self._files[each] for each in held if timeline.sha256.startswith(each.timeline)}
        return Part(timeline.name, files)

    def _empty_volumes(self, volumes: list[str]) -> Iterator[Part]:
        """Name each as the tables name the other volumes of its image, if they do."""
        cited_as = {origin.source: file.source for origin, file in self._files.items()}
        images = {image_of(source): image_of(name) for source, name in cited_as.items()}
        for volume in {*map(absolute_source, volumes)} - cited_as.keys():
            image = image_of(volume)
            name = images.get(image) or self.names.shortened(image)
            yield Part(name + volume.removeprefix(image), set())

    def _may_be_a_users_file(self, part: Part) -> bool:
        """Whether it is a shortcut, or may be an archive or image that lay on a suspect's disk."""
        if kind_by_name(part.name):
            return True
        if image_of(part.name) in self._given_names:
            return False
        return self._opened_archives or (self._has_timelines and _WITHIN in part.name)

    def _may_name(self, part: Part) -> bool:
        """A source's name is out of scope if it is a user's file, or holds only others' records."""
        findings = self._findings
        if not findings.is_narrowed:
            return True
        image = self._images.get(image_of(part.name), ())
        files = part.files.union(*(volume.files for volume in image))
        if not self._cited.keys().isdisjoint(files):
            return True
        is_in_scope = not findings.is_selection and any(map(findings.scope.covers_file, files))
        return (is_in_scope or not files) and not self._may_be_a_users_file(part)

    def _named(self, parts: Iterable[Part]) -> list[Part]:
        return sorted(filter(self._may_name, parts), key=lambda part: part.name)

    def _yield(self, part: Part) -> str:
        if cited := self._cited.keys() & part.files:
            records = sum(map(self._cited.__getitem__, cited))
            return f"{counted(records, 'record')} in {counted(len(cited), 'file')}"
        if part.files:
            return "no record in the scope of this report"
        return "no record, and a warning" if part.name in self._troubled else "no record"

    def named_and_unnamed(self) -> tuple[set[str], set[str]]:
        everything = [*self._given, *self._inner]
        named = {part.name for part in self._named(everything)}
        # A warning names a source from the folder that was given, and a table may not.
        named |= {
            self.names.shortened(origin.source)
            for origin, file in self._files.items()
            if origin.source and file.source in named
        }
        return named, {part.name for part in everything} - named

    def given(self) -> list[str]:
        named = self._named(self._given)
        return [part.name for part in named] + _left_out(len(self._given) - len(named), "source")

    def read(self) -> list[str]:
        """Return a line for each volume, and for each source that has none."""
        empty = [part for part in self._given if not part.files and part.name not in self._images]
        named = self._named([*self._inner, *empty])
        lines = [f"{part.name}: {self._yield(part)}" for part in named]
        return lines + _left_out(len(self._inner) + len(empty) - len(named), "source or volume")


def _left_out(count: int, noun: str) -> list[str]:
    if not count:
        return []
    what = noun if count == 1 else noun.replace(" or ", "s or ") + "s"
    return [f"{count:,} more {what} outside the scope of this report, not named here"]
