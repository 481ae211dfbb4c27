"""The attributes of a DestList entry."""

from linktrail.evidence.records import StoredEntry
from linktrail.formats.dest_list import DestListEntry
from linktrail.formats.shell_link import Link
from linktrail.targets import keys, locations
from linktrail.targets.target import find_target
from linktrail.timeline.attributes import Attributes, short
from linktrail.timeline.detail import Detail
from linktrail.timeline.events import Facts
from linktrail.timeline.facts.properties import property_facts
from linktrail.timeline.facts.stock import stock_entry_attributes
from linktrail.timeline.facts.target import droid_facts, target_facts
from linktrail.timeline.uses import PRESET_COUNT, USED, UseEvidence

_OF_THE_LINKS_PATH = ("target_status", "current_path", "left_birth_volume", "link_refreshed")


def _facts_without_link(entry: DestListEntry) -> Facts:
    index = keys.by_key(entry.properties)
    target = find_target(None, entry, index)
    return Facts(target_facts(target, None) | property_facts(entry.properties, index), [])


def _has_whole_path(entry: DestListEntry) -> bool:
    return not entry.path_partial and locations.is_absolute(entry.path)


def _under_own_path(entry: DestListEntry, of_link: Facts, link: Link) -> Facts:
    """Where the link's target came from, and what became of it, is not said of another path."""
    own = target_facts(find_target(None, entry, {}), link)
    if str(own.get("target_path")).lower() == str(of_link.attributes.get("target_path")).lower():
        return Facts(of_link.attributes | own, of_link.times)
    return Facts(of_link.attributes | own | dict.fromkeys(_OF_THE_LINKS_PATH), [])


def _count_text(entry: DestListEntry, uses: UseEvidence) -> str | None:
    count = entry.access_count
    if not count:
        return None
    if uses.began_as_default(entry):
        return f"{count} times, of which Windows presets {PRESET_COUNT}"
    return "once" if count == 1 else f"{count} times"


def _in_single_precision(value: float) -> float:
    """Drop the digits that widening a 32-bit float made up."""
    return float(f"{value:.7g}")


def usage_facts(entry: DestListEntry, uses: UseEvidence) -> Attributes:
    """Return whether and how much an entry was used. Only a count of uses is put into words."""
    evidence, is_pinned = uses.of(entry), entry.pin_status >= 0
    count = _count_text(entry, uses) if evidence == USED else None
    summary = filter(None, (count, "pinned" if is_pinned else None))
    return {
        "use_evidence": evidence,
        "access_count": entry.access_count,
        "pin_position": entry.pin_status if is_pinned else None,
        "score": None if entry.score is None else _in_single_precision(entry.score),
        "usage_summary": ", ".join(summary) or None,
    }


def entry_facts(stored: StoredEntry, of_link: Facts | None, detail: Detail = Detail.ALL) -> Facts:
    """Return what an entry says, on top of what its link does.

    A recovered entry's path outranks the link's, which may date from after a rename.
    """
    entry = stored.entry
    base = of_link or _facts_without_link(entry)
    if of_link and stored.link and stored.recovered_from and _has_whole_path(entry):
        base = _under_own_path(entry, of_link, stored.link.link)
    found = base.attributes | stock_entry_attributes(entry)
    droids_are_the_programs = found.get("target_source") == "arguments"
    if not droids_are_the_programs and detail is not Detail.USES:
        found |= droid_facts(entry.droid, entry.birth_droid)
    found["machine_identifier"] = found.get("machine_identifier") or short(entry.hostname)
    if entry.path_partial and not found.get("target_path"):
        found["partial_path"] = True
    return Facts(found, base.times)
