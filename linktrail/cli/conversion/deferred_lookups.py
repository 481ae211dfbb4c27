"""What one file's events ask of the rest of the evidence."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, partial

from linktrail.cli.progress import Tally
from linktrail.file_systems import target_checks
from linktrail.files.provenance import TargetQuery, TargetStatus
from linktrail.files.selection import File
from linktrail.files.volume_reference import VolumeReference


@dataclass(slots=True)
class Answers:
    """Each question that a file asked, with what was known at the time."""

    # What each matching volume showed.
    statuses: dict[TargetQuery, set[TargetStatus | None]] = field(default_factory=dict)
    programs: dict[str, str | None] = field(default_factory=dict)  # paths, by unknown AppID

    @property
    def may_change(self) -> bool:
        """Whether another source could know more: a seized stick, or a program's path."""
        return bool(self.programs) or any(query.removable for query in self.statuses)


class DeferredLookups:
    """Answers a file's questions from its own image, and keeps the answers."""

    def __init__(self, file: File, answers: Answers, tally: Tally) -> None:
        self._volumes, self._answers = file.volumes, answers
        self._check_in_tables = file.check_in_tables
        self._warn_once = cache(partial(tally.warn, file.place))

    def check_target(self, query: TargetQuery) -> TargetStatus | None:
        if not (self._volumes or self._check_in_tables or query.removable):
            return None
        statuses = self._answers.statuses
        if query not in statuses:
            statuses[query] = target_checks.check_each(query, self._volumes, self._warn_once)
            if self._check_in_tables:
                statuses[query] |= self._check_in_tables(query)
        return target_checks.agreed(statuses[query])

    def find_program(self, app_id: str) -> str | None:
        return self._answers.programs.setdefault(app_id, None)

    def revised(self, removable: Sequence[VolumeReference], programs: Mapping[str, str]) -> Answers:
        """Return the answers in the light of a whole run's removable volumes and programs."""
        others = [volume for volume in removable if volume not in self._volumes]
        return Answers(
            statuses={
                query: own | target_checks.check_each(query, others, self._warn_once, foreign=True)
                for query, own in self._answers.statuses.items()
            },
            programs={app_id: programs.get(app_id) for app_id in self._answers.programs},
        )
