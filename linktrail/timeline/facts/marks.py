"""What is said of a record rather than by it: its damage, its recovery and its indicators."""

from linktrail.evidence.records import StoredEntry, StoredLink
from linktrail.files.provenance import Source
from linktrail.formats.context import Problem
from linktrail.timeline.attributes import Attributes, short
from linktrail.version import VERSION


def _damage(problems: list[Problem]) -> str | None:
    first, *others = problems
    return short(f"{first.cause} (and {len(others)} more)" if others else first.cause)


def file_marks(source: Source) -> Attributes:
    """Return what every event of a file carries: who made it, and where the file lay."""
    marks: Attributes = {
        "linktrail_version": VERSION,
        "user_profile": short(source.location.user),
        "source_path": short(source.location.path),
        "source_host": short(source.host),
        "recovered_from": "deleted_file" if source.deleted else None,
    }
    return {name: value for name, value in marks.items() if value}


def record_marks(problems: list[Problem], stored: StoredLink | StoredEntry | None) -> Attributes:
    """Return what every event of a record carries: its damage and its recovery."""
    marks: Attributes = {}
    if problems:
        marks["damage"] = _damage(problems)
    if stored and stored.recovered_from:
        marks.update(recovered_from=stored.recovered_from, source_offset=stored.offset)
    return marks


def add_indicators(attributes: Attributes, *codes: str) -> None:
    """Add these codes to those that are there, and bring their summary up to date."""
    earlier = attributes.get("indicators")
    merged = [*earlier] if isinstance(earlier, list) else []
    merged += [code for code in codes if code not in merged]
    attributes["indicators"] = merged or None
    attributes["indicator_summary"] = ", ".join(merged) or None
