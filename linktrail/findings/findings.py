"""What a case's records show when they are taken together. Every report is made from this."""

from collections.abc import Iterable
from functools import cached_property

from linktrail.findings import histories, locations, media, movement, parts
from linktrail.findings.case import Case
from linktrail.findings.detections.renamed_copies import renamed_copies
from linktrail.findings.records import (
    JOURNAL,
    Action,
    Record,
    distinct_values,
    grouped,
    one_per_action,
    path_of_file,
)
from linktrail.findings.scope import Scope
from linktrail.timeline.attribution import program_name
from linktrail.timeline.uses import QUICK_ACCESS

_GONE_OR_MOVED = ("recycled", "deleted", "missing", "moved")
_UNPROVEN_NAMES = ("", "inferred")


def _status(record: Record) -> tuple[int, locations.Location, str] | None:
    status = record.values.get("target_status")
    if status not in _GONE_OR_MOVED:
        return None
    current_path = record.text("current_path")
    if status == "moved" and current_path.lower() == record.target.lower():
        return None
    return _GONE_OR_MOVED.index(status), locations.location_of(record), current_path


def _startup_shortcut(record: Record) -> tuple[str, ...] | None:
    """A shadow copy has the same shortcut again."""
    if record.values.get("found_in") != "startup":
        return None
    return record.machine, path_of_file(record), record.target, record.text("shown_arguments")


def _part_in(case: Case, scope: Scope) -> parts.Part:
    records = case.records()
    if scope.users or scope.machines:
        covered = {file for file in case.files.values() if scope.covers_file(file)}
        records = [record for record in records if record.file in covered]
    part = parts.whole(records)
    return parts.in_period(part, scope) if scope.has_period else part


class Findings:
    """Holds nothing that lies outside the scope. `selected` is for `only`."""

    def __init__(
        self, case: Case, scope: Scope | None = None, *, selected: parts.Part | None = None
    ) -> None:
        self.scope = scope or Scope()
        self.is_selection = selected is not None
        self.is_narrowed = self.is_selection or self.scope.is_limited
        self.has_whole_lists = not self.is_selection and not self.scope.has_period
        self._case, self._part = case, selected or _part_in(case, self.scope)
        self.records, self.actions, self.clearings, self.journals = self._part
        self.stock_rows = case.stock_rows
        records = self.records
        self.systems = dict(sorted(grouped(records, lambda record: record.file.system).items()))
        self.volumes = media.volumes(records)
        self.shares = media.shares(records)
        self.devices = media.devices(records)
        self.trails = [*movement.trails(records)]
        self._lookalikes = [*movement.lookalikes(records)]
        self.copies = [each for each in self._lookalikes if each.across_volumes]
        self.renamed_copies = renamed_copies(records)
        self.gone_and_moved = [group for _, group in sorted(grouped(records, _status).items())]
        self.startup = [*grouped(records, _startup_shortcut).values()]
        self.flagged = one_per_action(
            self.having("indicator_summary"), "indicator_summary", "shown_arguments"
        )
        unproven = (each for each in records if each.text("application_source") in _UNPROVEN_NAMES)
        self.programs = case.find_programs(distinct_values(unproven, "application_identifier"))

    def only(self, actions: Iterable[Action], records: Iterable[Record] = ()) -> "Findings":
        """Return the findings of some of these actions and records, and of nothing else."""
        part = parts.selected(self._part, actions, records)
        return Findings(self._case, self.scope, selected=part)

    @cached_property
    def histories(self) -> list[histories.History]:
        return histories.histories(self.records, self.trails, self._lookalikes, self.renamed_copies)

    def having(self, attribute: str) -> list[Record]:
        """Leave out the journal's records, which only repeat their shortcut's attributes."""
        found = (record for record in self.records if attribute in record.values)
        return [record for record in found if not record.is_from_journal]

    def moved_or_copied(self) -> set[Record]:
        """Return the records of files that were on more than one volume."""
        found = (trail for trail in (*self.trails, *self.copies) if trail.across_volumes)
        renamed = (each.records for each in self.renamed_copies if each.across_volumes)
        return set[Record]().union(*(trail.records for trail in found), *renamed)

    def application(self, record: Record) -> str:
        """Return the name of the program whose list holds a record, or else its AppID."""
        identifier = record.text("application_identifier")
        if identifier in self.programs:
            return program_name(self.programs[identifier][0].path)
        return record.text("application_name") or (identifier and f"AppID {identifier}")

    def program(self, record: Record) -> str:
        """Return the program that a target was used with, which Quick Access does not record."""
        if record.values.get("application_identifier") == QUICK_ACCESS:
            return "Not recorded (Quick Access)"
        is_guess = record.values.get("application_source") == JOURNAL
        return self.application(record) + " (probably)" * is_guess
