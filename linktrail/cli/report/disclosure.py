"""Which of a run's warnings and notes a narrowed report may repeat.

They are free text, and can name any file. So a report repeats one only if it is of something that
the report names anyway, and if its text holds nothing that looks like a name.
"""

import re
from collections.abc import Iterable

from linktrail.cli.report.sources_read import SourcesRead
from linktrail.findings.findings import Findings
from linktrail.findings.origins import EvidenceFile, Origin, image_of

# A path, a name with an ending, or something in quotation marks.
_LIKE_A_NAME = re.compile(r"""[\\/]|[^\s.]\.(?!\d+\b)\w|(?<!\w)['"]""")


def _any_word(words: Iterable[str]) -> re.Pattern[str]:
    longest_first = sorted(filter(None, words), key=len, reverse=True)
    choice = "|".join(map(re.escape, longest_first)) or "(?!)"
    return re.compile(rf"(?<![\w/\\])(?:{choice})(?!\w)", re.IGNORECASE)


def _owners(files: Iterable[EvidenceFile]) -> set[str]:
    return {name for file in files for name in (file.profile, file.system.host)}


class Disclosure:
    """Takes texts whose sources are already written without the examiner's folder."""

    def __init__(
        self, findings: Findings, sources: SourcesRead, files: dict[Origin, EvidenceFile]
    ) -> None:
        named, unnamed = sources.named_and_unnamed()
        cited = {record.file for record in findings.records}
        self._images = {*map(image_of, named)}
        self._cited_places = {
            sources.names.shortened(place)
            for origin, file in files.items()
            if file in cited
            for place in (origin.display_name, f"{origin.source}: {origin.display_name}")
        }
        self._named = _any_word(self._images)
        others = _owners(files.values()) - _owners(cited)
        self._unnamed = _any_word(others.union(map(image_of, unnamed)))

    def allows_text(self, text: str) -> bool:
        rest = self._named.sub("", text)
        return not (_LIKE_A_NAME.search(rest) or self._unnamed.search(rest))

    def allows_place(self, where: str) -> bool:
        return where in self._cited_places or image_of(where) in self._images
