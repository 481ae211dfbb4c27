"""Telling machines apart that have one name in several timelines, as `disk.E01` or `/mnt/c` may."""

from collections import Counter, defaultdict
from collections.abc import Iterable

_Files = dict[str, str]  # hashes by path

_ANY_HASH = None
_MOST_COMPARED = 8


def _are_one_machine(one: _Files, other: _Files) -> bool:
    """A timeline may be filtered, and clones share some files, so most must be in both."""
    in_both = one.keys() & other.keys()
    hashes = ({one[path], other[path]} - {""} for path in in_both)
    return 2 * len(in_both) >= min(len(one), len(other)) and all(len(each) < 2 for each in hashes)


class _Machines:
    """The machines of one name, each known by its first timeline, and indexed by their files.

    A timeline is compared with the few that share most files with it, and not with all.
    """

    def __init__(self) -> None:
        self._files: dict[str, _Files] = {}
        self._by_file: dict[tuple[str, str | None], list[str]] = defaultdict(list)

    def _likeliest(self, files: _Files) -> list[str]:
        shared: Counter[str] = Counter()
        for path, sha256 in files.items():
            for known_hash in (sha256, "") if sha256 else (_ANY_HASH,):
                shared.update(self._by_file.get((path, known_hash), ()))
        return sorted(timeline for timeline, _ in shared.most_common(_MOST_COMPARED))

    def first_timeline(self, timeline: str, files: _Files) -> str:
        """Return the first timeline that is of the same machine, which may be this one."""
        for earlier in self._likeliest(files):
            if _are_one_machine(self._files[earlier], files):
                return earlier
        self._files[timeline] = files
        for path, sha256 in files.items():
            for holders in (self._by_file[path, sha256], self._by_file[path, _ANY_HASH]):
                if len(holders) < _MOST_COMPARED:  # a file that many have tells none apart
                    holders.append(timeline)
        return timeline


def _leaders(by_timeline: dict[str, _Files]) -> dict[str, str]:
    """Return for each timeline the first that is of the same machine."""
    if len(by_timeline) == 1:
        return {timeline: timeline for timeline in by_timeline}
    machines = _Machines()
    return {name: machines.first_timeline(name, by_timeline[name]) for name in sorted(by_timeline)}


def distinctions(files: Iterable[tuple[str, str, str, str]]) -> dict[tuple[str, str], str]:
    """Return what to add to a machine's name in a timeline, where the name alone is ambiguous.

    Each of `files` is a machine's name, a timeline, a path and a hash.
    """
    machines: dict[str, dict[str, _Files]] = {}
    for machine, timeline, path, sha256 in files:
        hashes = machines.setdefault(machine, {}).setdefault(timeline, {})
        hashes[path] = max(sha256, hashes.get(path, ""))  # a deleted file may have had the path
    added = {}
    for machine, by_timeline in machines.items():
        leaders = _leaders(by_timeline)
        if len({*leaders.values()}) > 1:
            for timeline, leader in leaders.items():
                added[machine, timeline] = leader and f" (timeline {leader})"
    return added
