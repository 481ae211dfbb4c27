"""What one file's events ask of the rest of the evidence."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, partial

from linktrail.cli.progress import Tally
from linktrail.file_systems import fates
from linktrail.files.provenance import Fate, Sought
from linktrail.files.selection import File
from linktrail.files.witness import Witness


@dataclass(slots=True)
class Answers:
    """Each question that a file asked, with what was known at the time."""

    verdicts: dict[Sought, set[Fate | None]] = field(default_factory=dict)  # of each volume
    programs: dict[str, str | None] = field(default_factory=dict)  # paths, by unknown AppID

    @property
    def may_change(self) -> bool:
        """Whether another source could know more: a seized stick, or a program's path."""
        return bool(self.programs) or any(sought.removable for sought in self.verdicts)


class Inquiry:
    """Answers a file's questions from its own image, and keeps the answers."""

    def __init__(self, file: File, answers: Answers, tally: Tally) -> None:
        self._volumes, self._answers = file.volumes, answers
        self._warn_once = cache(partial(tally.warn, file.place))

    def find_fate(self, sought: Sought) -> Fate | None:
        verdicts = self._answers.verdicts
        if sought not in verdicts:
            verdicts[sought] = fates.verdicts(sought, self._volumes, self._warn_once)
        return fates.agreed(verdicts[sought])

    def find_program(self, app_id: str) -> str | None:
        return self._answers.programs.setdefault(app_id, None)

    def revised(self, removable: Sequence[Witness], programs: Mapping[str, str]) -> Answers:
        """Return the answers in the light of a whole run's removable volumes and programs."""
        others = [volume for volume in removable if volume not in self._volumes]
        return Answers(
            verdicts={
                sought: own | fates.verdicts(sought, others, self._warn_once, foreign=True)
                for sought, own in self._answers.verdicts.items()
            },
            programs={app_id: programs.get(app_id) for app_id in self._answers.programs},
        )
