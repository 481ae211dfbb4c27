"""The journal's rows as files: one for each shortcut, with what is left of it."""

import io
from collections.abc import Iterable, Iterator, Sequence

from linktrail.file_systems.journal.journal import Journal, ShortcutRecords, from_root
from linktrail.files.places import locate
from linktrail.files.provenance import JOURNAL, FileTimes, ShortcutHistory
from linktrail.files.selection import File, Listed


def no_content() -> tuple[io.BytesIO, int]:
    """The opener of a shortcut of which only the name is left."""
    return io.BytesIO(), 0


def is_recent_shortcut(path: Sequence[str]) -> bool:
    return path[-1].lower().endswith(".lnk") and locate(from_root(path)).role == "recent"


def _rank(listed: Listed) -> tuple[bool, bool, int]:
    """The live shortcut tells most of a target, and then the latest that has its content."""
    file, _ = listed
    return not file.deleted, not file.name_only, int((file.times and file.times.modified) or 0)


def _use_times(files: Iterable[File]) -> Iterator[int]:
    for file in files:
        if file.times:
            yield from map(int, filter(None, (file.times.created, file.times.modified)))


class RecentShortcuts:
    """The Recent shortcuts that a volume has given, live and deleted."""

    def __init__(self) -> None:
        self._by_path: dict[str, list[Listed]] = {}

    def add(self, path: Sequence[str], listed: Listed) -> None:
        self._by_path.setdefault(from_root(path).lower(), []).append(listed)

    def with_histories(self, journal: Journal, any_file: File) -> Iterator[Listed]:
        """`any_file` is the journal itself, which is what these rows cite."""
        for records in journal.shortcuts():
            if records.uses or records.deletions:
                yield self._with_history(records, any_file._replace(journal_period=journal.period))

    def _with_history(self, records: ShortcutRecords, any_file: File) -> Listed:
        nothing_left = any_file._replace(name_only=True), no_content
        known = sorted(self._by_path.get(from_root(records.path_today).lower(), ()), key=_rank)
        *older, (best, opener) = known or [nothing_left]
        history = ShortcutHistory(
            uses=tuple(records.uses),
            deletions=tuple(records.deletions),
            known_times=tuple(_use_times(file for file, _ in older)),
        )
        file = any_file._replace(
            name=records.path_then[-1],
            location=locate(from_root(records.path_then)),
            times=(best.times or FileTimes(JOURNAL))._replace(source=JOURNAL),
            deleted=best.deleted and not best.name_only,
            name_only=best.name_only,
            history=history,
        )
        return file, opener
