"""Lines that wait on disk for the end of the run, since a later source may change them."""

import pickle
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from functools import cached_property
from itertools import islice
from typing import IO, NamedTuple

from linktrail.cli.conversion.deferred_lookups import Answers
from linktrail.evidence.reading import Evidence
from linktrail.files.selection import File


class Draft(NamedTuple):
    """All that is needed to make a file's lines again when its source is closed."""

    file: File
    content: bytes | Evidence
    answers: Answers


class Postponed(ExitStack):
    """Its two files have no name, so that nothing but this run can write or read them."""

    def __init__(self, scratch: str | None) -> None:
        super().__init__()
        self.unknown_app_ids: set[str] = set()
        self._scratch = scratch
        self._count = 0

    @cached_property
    def _lines(self) -> IO[bytes]:
        return self.enter_context(tempfile.TemporaryFile(dir=self._scratch))

    @cached_property
    def _drafts(self) -> IO[bytes]:
        return self.enter_context(tempfile.TemporaryFile(dir=self._scratch))

    def add_lines(self, lines: Iterable[bytes]) -> int:
        """Keep a file's lines, and return their count for `end_file`."""
        line_count = 0
        for line in lines:
            self._lines.write(line)
            line_count += 1
        return line_count

    def end_file(self, line_count: int, draft: Draft | None) -> None:
        """Only a file whose answers may change needs a draft."""
        if draft:
            self.unknown_app_ids.update(draft.answers.programs)
        pickle.dump((line_count, draft), self._drafts)
        self._count += 1

    def __iter__(self) -> Iterator[tuple[Iterator[bytes], Draft | None]]:
        """Yield what was added. Lines that are not taken before the next are passed over."""
        if not self._count:
            return
        self._lines.seek(0)
        self._drafts.seek(0)
        for _ in range(self._count):
            line_count, draft = pickle.load(self._drafts)
            lines = islice(self._lines, line_count)
            yield lines, draft
            for _ in lines:
                pass
