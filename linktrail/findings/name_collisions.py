"""Telling machines apart that have one name in several timelines, as `disk.E01` or `/mnt/c` may."""

from collections.abc import Iterable

_Files = dict[str, str]  # hashes by path


def _are_one_machine(one: _Files, other: _Files) -> bool:
    """A timeline may be filtered, and clones share some files, so most must be in both."""
    in_both = one.keys() & other.keys()
    hashes = ({one[path], other[path]} - {""} for path in in_both)
    return 2 * len(in_both) >= min(len(one), len(other)) and all(len(each) < 2 for each in hashes)


def _leaders(by_timeline: dict[str, _Files]) -> dict[str, str]:
    """Return for each timeline the first that is of the same machine."""
    leaders: dict[str, str] = {}
    for timeline, files in sorted(by_timeline.items()):
        earlier = dict.fromkeys(leaders.values())
        same = (each for each in earlier if _are_one_machine(by_timeline[each], files))
        leaders[timeline] = next(same, timeline)
    return leaders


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
