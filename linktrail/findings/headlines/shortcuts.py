"""The headlines on shortcuts themselves: what they start, and whether they were removed."""

from collections.abc import Iterator

from linktrail.findings import locations, wording
from linktrail.findings.detections.clearing import Sign
from linktrail.findings.detections.encoded_commands import decoded_commands
from linktrail.findings.findings import Findings
from linktrail.findings.headlines.model import USES, Headline, others
from linktrail.findings.records import Meaning, Record, dating_first, distinct_values
from linktrail.findings.tables.model import When
from linktrail.findings.wording import listed
from linktrail.printable import clean

_MOST_COMMAND_BYTES = 200
_SIGNS = {
    Sign.DELETED_AT_ONCE: "{:,} of its shortcuts were deleted at once",
    Sign.MOSTLY_DELETED: "{:,} of its shortcuts are deleted, which is more than are left",
    Sign.OLDER_LISTS: "the jump lists show {:,} files from a time of which it has no shortcut",
}


def _name(record: Record) -> str:
    return locations.file_name(record.target) or "an unnamed target"


def _subject(record: Record) -> tuple[str, tuple[str, ...]]:
    """Return the words for a shortcut or entry, and what fills them."""
    if not (name := wording.shortcut_name(record)):
        return "A jump list entry" if record.is_entry else "A link in a jump list", ()
    where = " in a Startup folder" if record.text("found_in") == "startup" else ""
    return f"The shortcut {{}}{where}", (name,)


def flagged(findings: Findings) -> Iterator[Headline]:
    def weight(record: Record) -> tuple[bool, int]:
        return record.text("found_in") == "startup", len(wording.indicators(record))

    if not findings.flagged:
        return
    worst = max((records[0] for records in findings.flagged), key=weight)
    what, names = _subject(worst)
    signs = listed(wording.indicators(worst), most=4)
    yield Headline(
        topic="Flagged",
        sentence=f"{what} leads to {{}} and is flagged: {signs}."
        + others(len(findings.flagged), "item is flagged", "items are flagged"),
        values=(*names, _name(worst)),
        records=[worst],
        see="flagged",
    )


def decoded(findings: Findings) -> Iterator[Headline]:
    found = [(each, text) for each, *_ in findings.flagged for text in decoded_commands(each)]
    if not found:
        return
    record, command = found[0]
    what, names = _subject(record)
    yield Headline(
        topic="Encoded command",
        sentence=f"{what} has an encoded command that reads: {{}} (which does not prove that it "
        "was run)." + others(len(found), "command was decoded", "commands were decoded"),
        values=(*names, clean(command, _MOST_COMMAND_BYTES)),
        records=[record],
        see="decoded",
    )


def startup(findings: Findings) -> Iterator[Headline]:
    def weight(records: list[Record]) -> tuple[bool, int]:
        created = records[0].times.get(Meaning.SHORTCUT_CREATED, 0)
        return "recovered_from" not in records[0].values, created

    if not findings.startup:
        return
    records = max(findings.startup, key=weight)
    what = "deleted Startup" if "recovered_from" in records[0].values else "Startup"
    yield Headline(
        topic="Startup",
        sentence=f"The {what} shortcut {{}} leads to {{}}, which does not prove that it ran."
        + others(len(findings.startup), "is in a Startup folder", "are in a Startup folder"),
        values=(wording.shortcut_name(records[0]), records[0].target or "an unnamed target"),
        records=records,
        see="startup",
    )


def cleared(findings: Findings) -> Iterator[Headline]:
    if not findings.clearings:
        return
    found = max(
        findings.clearings, key=lambda each: (each.sign is Sign.DELETED_AT_ONCE, each.number)
    )
    dated = [When(found.start)] if found.sign is Sign.DELETED_AT_ONCE and found.start else []
    yield Headline(
        topic="Recent folder",
        sentence="The Recent folder of {} may have been cleared: "
        + _SIGNS[found.sign].format(found.number)
        + ", at {}" * len(dated)
        + ". That does not prove who did it, or why."
        + others(len(findings.clearings), "sign of it was found", "signs of it were found"),
        values=(found.records[0].user or "an unknown user", *dated),
        records=found.records,
        see="cleared",
    )


def remote_desktop(findings: Findings) -> Iterator[Headline]:
    if records := [each for each in findings.having("remote_host") if each.uses]:
        yield Headline(
            topic="Remote Desktop",
            sentence="Use of Remote Desktop is recorded for {}, which does not show a logon there.",
            values=(listed(distinct_values(records, "remote_host")),),
            records=dating_first(records),
            see=USES,
        )
