"""Which period, users and machines an output is limited to, and how it says so."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from linktrail.findings.origins import EvidenceFile, System
from linktrail.findings.zones import Zone

# A roaming profile's folder has the version of its format, and an earlier installation's a mark.
_AFTER_THE_USER = re.compile(r"(?:\.v\d)?(?: \(windows\.old\))?$")
_MOST_NAMES_LISTED = 20
_ALL = "All"


def user_of_profile(profile: str) -> str:
    """Return the name, in lower case, that all the profiles of one user share."""
    return _AFTER_THE_USER.sub("", profile.lower(), count=1)


def _names_of_machine(system: System) -> set[str]:
    """A host answers to its name with or without its domain."""
    host = system.host.lower()
    return {host, host.partition(".")[0], system.source.lower()} - {""}


def _nothing_has(option: str, value: str, names: Iterable[str]) -> str:
    known = sorted({*names} - {""}, key=str.lower)
    listed = ", ".join(known[:_MOST_NAMES_LISTED]) or "none"
    if (more := len(known) - _MOST_NAMES_LISTED) > 0:
        listed += f" and {more:,} more"
    return f"hint: --{option} {value} matches nothing; the {option}s in the evidence are: {listed}"


@dataclass(frozen=True, slots=True)
class Scope:
    """Times are microseconds since 1970, and both ends are included. Letter case is ignored.

    A machine is the one whose evidence holds a record, which need not have held the target.
    """

    first: int | None = None
    last: int | None = None
    users: tuple[str, ...] = ()
    machines: tuple[str, ...] = ()
    zone: Zone = field(default_factory=Zone)

    @property
    def has_period(self) -> bool:
        return self.first is not None or self.last is not None

    @property
    def is_limited(self) -> bool:
        return self.has_period or bool(self.users or self.machines)

    def covers_time(self, time: int) -> bool:
        is_early = self.first is not None and time < self.first
        return not is_early and (self.last is None or time <= self.last)

    def covers_user(self, profile: str) -> bool:
        if not self.users:
            return True
        names = profile.lower(), user_of_profile(profile)
        return any(user.lower() in names for user in self.users)

    def covers_machine(self, system: System) -> bool:
        if not self.machines:
            return True
        return not _names_of_machine(system).isdisjoint(map(str.lower, self.machines))

    def covers_file(self, file: EvidenceFile) -> bool:
        return self.covers_user(file.profile) and self.covers_machine(file.system)

    def _clock(self, time: int) -> str:
        return self.zone.local(time).replace(tzinfo=None).isoformat(" ", "seconds")

    def _period(self) -> str:
        first, last = (None if end is None else self._clock(end) for end in (self.first, self.last))
        if first and last:
            return f"{first} to {last} ({self.zone.name})"
        if first or last:
            return f"{'From' if first else 'Up to'} {first or last} ({self.zone.name})"
        return _ALL

    def terms(self) -> list[tuple[str, str]]:
        """Return the scope as labels with their texts."""
        return [
            ("Period", self._period()),
            ("Users", ", ".join(self.users) or _ALL),
            ("Machines", ", ".join(self.machines) or _ALL),
            ("Time zone", self.zone.name),
        ]

    def unmatched(self, files: Iterable[EvidenceFile]) -> Iterator[str]:
        """Yield a hint for each user and machine that no file is of.

        The hints name those who are out of scope, so they belong in no output.
        """
        owners = {(file.profile, file.system) for file in files}
        profiles, systems = {each[0] for each in owners}, {each[1] for each in owners}
        for user in self.users:
            if not any(map(Scope(users=(user,)).covers_user, profiles)):
                yield _nothing_has("user", user, profiles)
        for machine in self.machines:
            if not any(map(Scope(machines=(machine,)).covers_machine, systems)):
                yield _nothing_has("machine", machine, (system.name for system in systems))
