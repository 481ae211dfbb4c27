"""How a report was made, and what it cannot show. The page and the text say it alike."""

from collections.abc import Iterator, Sequence
from importlib import metadata
from typing import NamedTuple

from linktrail.findings.findings import Findings
from linktrail.findings.records import Meaning, Record, distinct_values, grouped
from linktrail.findings.tables.model import Table
from linktrail.printable import counted
from linktrail.timeline.file_times import SAME_MOMENT
from linktrail.timeline.uses import USED
from linktrail.version import VERSION

NOT_READ = "What could not be read"

_LIBRARIES = ("plaso", "dfvfs")
_TERMS = (
    "A record is a shortcut, an entry or link in a jump list, or what the change journal says of "
    "a shortcut. Its target is the file, folder or address that it names.",
    "A use is one time at which one record noted its target.",
    "An action is all the uses that one user left of one target and its folder within 5 seconds. "
    "Opening one document writes up to six records.",
)
_NOT_PROVEN = (
    "An action means that Windows or a program noted the target. Creating or saving a file can do "
    "that too. It does not show that a person opened, read or sent the file.",
    "A user is the profile folder that holds the record. It does not show who was at the keyboard.",
    "The absence of a record shows nothing. Windows keeps only the latest use in a jump list, and "
    "only the first and the latest in a shortcut. It drops old records, and many programs make "
    "none.",
    "A change journal adds the uses in between, but only for the period that it covers. Its "
    "silence outside that period means nothing.",
    "A journal use shows that a Recent shortcut of that name was written. It does not show the "
    "target's folder, and its program is a guess from the timing. That such a write is a use was "
    "verified on Windows 7 only.",
    "Windows can rewrite an entry after its target has moved. Such a later path dates no use of "
    "its folder, volume or drive. A rewritten entry that shows no sign of it cannot be told from "
    "another.",
    "Times are by the machine's clock, which may have been wrong. They are cut to the second.",
    "A target's own times are those that the link noted when it was last saved. They are not uses.",
    "A likely copy agrees in size and modification time, under the same name or another. No "
    "content was compared, and the direction is not known.",
    "A move rests on an identifier that Windows keeps with a file. A few programs, such as backup "
    "tools, give it to a copy as well.",
    "A gone, deleted or recovered item does not show that a person removed anything, or why. Nor "
    "does a Recent folder that may have been cleared.",
    "A Startup shortcut or a decoded command does not show that anything ran.",
    "Shortcuts and jump lists can be edited, and can be copied from another machine.",
)


class Run(NamedTuple):
    """What a run was given and what it met, each item in words. None may be out of scope."""

    sources: Sequence[str] = ()
    options: Sequence[str] = ()
    warnings: Sequence[str] = ()
    notes: Sequence[str] = ()
    volumes: Sequence[str] = ()  # a line for each source and volume, with what it gave
    case: str = ""
    examiner: str = ""
    marked: Table | None = None  # the rows of a selection, with the examiner's notes


def heading(run: Run, findings: Findings) -> list[tuple[str, str]]:
    """Return what a report says of itself, as labels with their texts."""
    given = [("Case", run.case), ("Examiner", run.examiner)]
    selection = [("Selection", "Only the rows that the examiner marked")] * findings.is_selection
    return [*(each for each in given if each[1]), *findings.scope.terms(), *selection]


def _may_date_a_use(record: Record) -> bool:
    is_recent = record.values.get("found_in") == "recent" and not record.is_from_journal
    return is_recent and not record.uses and record.values.get("use_evidence", USED) == USED


def _was_modified_before_created(record: Record) -> bool:
    created = record.times.get(Meaning.SHORTCUT_CREATED)
    modified = record.times.get(Meaning.SHORTCUT_MODIFIED)
    return created is not None and modified is not None and modified + SAME_MOMENT < created


def _shortcuts_without_uses(findings: Findings) -> Iterator[str]:
    """In a part of a case, a shortcut may have lost its uses to the scope."""
    unused = [*filter(_may_date_a_use, findings.records)] if findings.has_whole_lists else []
    if undated := sum(Meaning.SHORTCUT_CREATED not in each.times for each in unused):
        yield (
            f"No use is counted for {counted(undated, 'Recent shortcut')}: the original file "
            "times, which would date one, are not in what was read."
        )
    if reversed_times := sum(map(_was_modified_before_created, unused)):
        yield (
            f"No use is counted for {counted(reversed_times, 'Recent shortcut')} with a "
            "modification time before the creation time. A clock that was set back can cause "
            "that, and so can copying or restoring."
        )


def limitations(findings: Findings) -> Iterator[str]:
    """Yield what this case's evidence leaves out, which a reader must know at the start."""
    if not findings.records:
        where = "the scope of this report" if findings.is_narrowed else "what was read"
        yield f"No shortcut or jump list record was found in {where}."
    if findings.scope.has_period:
        yield (
            "Times outside the period are left out, a target's own times too. So is every record "
            "that dates nothing within it, even a flagged or Startup shortcut."
        )
    if findings.stock_rows:
        yield (
            f"{findings.stock_rows:,} shortcut and jump list events were made without linktrail "
            "and are in no table. Run log2timeline again to include them."
        )
    yield from _shortcuts_without_uses(findings)


def _versions(findings: Findings) -> Iterator[str]:
    libraries = ", ".join(f"{name} {metadata.version(name)}" for name in _LIBRARIES)
    yield f"This report: linktrail {VERSION}, with {libraries}"
    if decoders := distinct_values(findings.records, "linktrail_version"):
        yield f"The records were decoded by linktrail {', '.join(decoders)}"


def _yield_of_sources(findings: Findings) -> Iterator[str]:
    for source, records in grouped(findings.records, lambda record: record.file.source).items():
        files = len({record.file for record in records})
        yield f"{source}: {counted(len(records), 'record')} in {counted(files, 'file')}"


def account(run: Run, findings: Findings) -> dict[str, Sequence[str]]:
    """Return the parts of the method by their titles."""
    parts = {
        "Versions": [*_versions(findings)],
        "Options": run.options or ["None: the defaults"],
        "What was given": run.sources,
        "What was read": run.volumes or [*_yield_of_sources(findings)] or ["No record"],
        NOT_READ: run.warnings or ["This run gave no warning"],
        "Notes": run.notes,
        "Terms": _TERMS,
        "What these records do not prove": _NOT_PROVEN,
    }
    return {title: items for title, items in parts.items() if items}
