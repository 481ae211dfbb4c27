"""What a run could not tell from its evidence, and what would help. Said once, at the end."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from linktrail.files.provenance import FileTimes
from linktrail.files.selection import File
from linktrail.formats.shell_link import Link
from linktrail.printable import counted
from linktrail.timeline.events import Event
from linktrail.timeline.uses import USED

_SHORTCUT_PARSER = "lnk"
_USE_TIMES = ("first_use_time", "latest_use_time", "journal_use_time")

_COPIED = (
    "a folder or archive has the times of the copy, and no collector's log gives the original "
    "ones; put the log or the volume's $MFT beside the files, or for a mounted image, give "
    "--trust-file-times"
)
_REVERSED = (
    "the file was modified before it was created: it may have been copied or restored, or the "
    "clock was set back; the timeline without --uses has both times"
)
_UNDATED = "the source does not give the file's own times; on FAT, they need --timezone"
_OUTSIDE_RECENT = (
    "only shortcuts in a Recent folder date a use; if these came from one, give them in their "
    "folders, as in ann/AppData/Roaming/Microsoft/Windows/Recent, with their original times"
)


def _why_no_use(times: FileTimes | None) -> str:
    if times and not times.original:
        return _COPIED
    return _REVERSED if times and times.created and times.modified else _UNDATED


@dataclass
class Hints:
    without_use: Counter[str] = field(default_factory=Counter)  # Recent shortcuts, by cause
    by_role: Counter[str | None] = field(default_factory=Counter)  # shortcuts, by their folders'
    uncertain_records: int = 0
    proven_code_pages: set[str] = field(default_factory=set)

    def watch(self, events: Iterable[Event], file: File) -> Iterator[Event]:
        """Yield the events of a file, and note what they lack."""
        is_shortcut = may_date_use = has_use = False
        for event in events:
            if event.record:
                is_shortcut = event.parser == _SHORTCUT_PARSER
                may_date_use = is_shortcut and event.attributes.get("use_evidence") == USED
                self._note_text(event)
            if may_date_use:
                has_use |= any(name in _USE_TIMES for name, _ in event.times)
            yield event
        if is_shortcut:
            self.by_role[file.location.role] += 1
        if may_date_use and not has_use:
            self.without_use[_why_no_use(file.times)] += 1

    def _note_text(self, event: Event) -> None:
        self.uncertain_records += "uncertain_text" in event.attributes
        if isinstance(link := event.record, Link) and link.code_page_proven:
            self.proven_code_pages.add(link.code_page)

    def add(self, other: "Hints") -> None:
        self.without_use += other.without_use
        self.by_role += other.by_role
        self.uncertain_records += other.uncertain_records
        self.proven_code_pages |= other.proven_code_pages

    def on_other_folders(self) -> Iterator[str]:
        """For a run that was asked for uses only, and found no Recent folder."""
        if self.by_role[None] and not self.by_role["recent"]:
            shortcuts = counted(self.by_role[None], "shortcut")
            yield f"hint: {shortcuts} got no use rows: {_OUTSIDE_RECENT}"

    def on_uses(self) -> Iterator[str]:
        causes = sorted(self.without_use.items(), key=lambda each: (-each[1], each[0]))
        if not causes:
            return
        shortcuts = counted(self.without_use.total(), "Recent shortcut")
        if len(causes) == 1:
            yield f"hint: {shortcuts} got no use rows: {causes[0][0]}"
        else:
            why = " ".join(f"For {count:,}, {cause}." for cause, count in causes)
            yield f"hint: {shortcuts} got no use rows. {why}"

    def on_text(self) -> Iterator[str]:
        if not self.uncertain_records:
            return
        records = counted(self.uncertain_records, "record")
        hint = f"hint: text of {records} was read in a code page that nothing proves"
        hint += " (uncertain_text); if it looks garbled, give --codepage"
        if self.proven_code_pages:
            hint += f". Other files of this run prove {', '.join(sorted(self.proven_code_pages))}"
        yield hint
