"""Wildcards in a SOURCE, which the shells of Windows pass on as they were typed."""

import glob
import os
import re
from collections.abc import Iterable

_WILDCARD = re.compile(r"[*?]")


def _matches(source: str) -> list[str]:
    """Brackets are common in the names of cases, and no wildcard on Windows."""
    if os.path.lexists(source) or not _WILDCARD.search(os.path.splitdrive(source)[1]):
        return []
    return sorted(glob.glob(source.replace("[", "[[]")))


def expanded(sources: Iterable[str]) -> list[str]:
    """A pattern that matches nothing stays, so that reading it gives the warning."""
    return [path for source in sources for path in _matches(source) or [source]]
