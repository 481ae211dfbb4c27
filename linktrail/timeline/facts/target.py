"""What a record names, and where that came from."""

from linktrail.formats.droid import Droid, left_birth_volume, uuid_origin
from linktrail.formats.shell_link import Link
from linktrail.names.vendors import mac_vendor
from linktrail.printable import clean
from linktrail.targets.target import Target
from linktrail.timeline.attributes import Attributes, short
from linktrail.timeline.facts.kinds import target_kinds


def target_facts(target: Target, link: Link | None, with_kinds: bool = True) -> Attributes:
    best = target.best
    if not best:
        return {"target_kinds": target_kinds(None, link)}
    rivals = [f"{each.path} ({each.source})" for each in target.rivals]
    return {
        "target_path": clean(best.path),
        "target_source": best.source,
        "partial_path": best.partial or None,
        "other_targets": short("; ".join(rivals)),
        "target_kinds": target_kinds(best, link) if with_kinds else None,
    }


def droid_facts(droid: Droid, birth: Droid) -> Attributes:
    found: Attributes = {}
    if left_birth_volume(droid, birth):
        found["left_birth_volume"] = True
    if origin := uuid_origin(droid.file) or uuid_origin(birth.file):
        _, address = origin
        found.update(mac_address=address, mac_vendor=mac_vendor(address))
    return found
