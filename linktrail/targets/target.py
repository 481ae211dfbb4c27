"""Choosing the best of the places in which a link can name its target."""

import re
from itertools import combinations, takewhile
from typing import NamedTuple

from linktrail.formats.dest_list import DestListEntry
from linktrail.formats.link_header import LinkFlags
from linktrail.formats.shell_items.item import IdList, Kind
from linktrail.formats.shell_link import Link
from linktrail.targets import keys, locations, paths
from linktrail.targets.candidates import (
    ARGUMENTS,
    ENVIRONMENT,
    ID_LIST,
    LINK_INFO,
    Candidate,
    Rank,
    from_arguments,
    from_entry,
    from_id_list,
    from_link_info,
    from_strings_and_blocks,
    is_key,
)

_FOLLOWED_BY_WINDOWS = (LINK_INFO, ID_LIST, ENVIRONMENT)
_INVALID_IN_PATH = re.compile(r'[<>"|*\x00-\x1f]')
_AFTER_DRIVE = slice(2, None)


class Target(NamedTuple):
    """What a record names."""

    best: Candidate | None
    candidates: list[Candidate]  # for what the link itself leads to, so never its arguments
    rivals: list[Candidate]  # those that name some other file than the best
    title: str | None = None  # of a web site

    @property
    def is_in_arguments(self) -> bool:
        """If so, the link's size, times, volume and identifiers are those of a program."""
        return self.best is not None and self.best.source == ARGUMENTS


def _id_list_tail(id_list: IdList, candidate: Candidate) -> paths.Tail:
    """Return the part of an item ID list that can be compared with a file system path."""
    enters_archive = any(item.kind is Kind.ARCHIVED for item in id_list.items)
    if candidate.rank is Rank.ANCHORED and not enters_archive:
        is_address = ":" in candidate.path[_AFTER_DRIVE]
        return paths.tail("" if is_address else candidate.path)
    if not id_list.complete:
        return paths.tail("")
    last_files = [*takewhile(lambda item: item.kind is Kind.FILE, reversed(id_list.items))]
    return paths.tail("\\".join(map(locations.segment, reversed(last_files))))


def _disagree(link: Link, followed: list[Candidate]) -> bool:
    """Whether item ID list, LinkInfo and environment block name different files."""
    if len({each.path for each in followed}) < 2:
        return False
    id_lists = iter(link.id_lists)
    tails = []
    for each in followed:
        if each.source == ID_LIST:
            tails.append((_id_list_tail(next(id_lists), each), each.source))
        elif not each.partial:
            tails.append((paths.tail(each.path), each.source))
    return not all(
        paths.agree(one, other, other_expands=source == ENVIRONMENT)
        for (one, _), (other, source) in combinations(tails, 2)
    )


def _what_runs(link: Link, candidates: list[Candidate]) -> Candidate:
    """Windows prefers a flagged, valid environment path, then the item ID list, then LinkInfo."""
    flagged = LinkFlags.HAS_EXP_STRING in link.header.flags
    for each in candidates:
        if each.source == ENVIRONMENT and flagged and not _INVALID_IN_PATH.search(each.path):
            return each
    usable = [each for each in candidates if each.rank <= Rank.SHELL_LOCATION]
    return min(usable or candidates, key=lambda each: each.source != ID_LIST)


def _clearest(candidates: list[Candidate]) -> Candidate | None:
    """Return the first of the best rank. Of paths that are all cut short, the longest."""
    return min(
        candidates,
        key=lambda each: (each.rank, -len(each.path) if each.partial else 0),
        default=None,
    )


def _title(link: Link) -> str | None:
    items = link.id_list.items if link.id_list else None
    return items[-1].detail("title") if items else None


def _disputed(link: Link, candidates: list[Candidate], compared: list[Candidate]) -> Target:
    best = _what_runs(link, compared)
    rivals = [
        each for each in compared if each.source in _FOLLOWED_BY_WINDOWS and each.path != best.path
    ]
    rivals.sort(key=lambda each: each.rank is Rank.OVERLONG)  # so that it crowds out no other
    return Target(best=best, candidates=candidates, rivals=rivals)


def find_target(link: Link | None, entry: DestListEntry | None, index: keys.Index) -> Target:
    """Return the target of a link, of a DestList entry, or of both together."""
    stated = [from_entry(entry)] if entry and entry.path and not is_key(entry) else []
    if not link:
        return Target(best=_clearest(stated), candidates=stated, rivals=[])
    others = [*map(from_id_list, link.id_lists), *stated, *from_strings_and_blocks(link, index)]
    candidates = compared = others
    if link.link_info and (first := from_link_info(link.link_info, others)):
        candidates = [first, *others]
        compared = [Candidate(first.path, LINK_INFO, first.rank), *others]
    if _disagree(link, [each for each in compared if each.source in _FOLLOWED_BY_WINDOWS]):
        return _disputed(link, candidates, compared)
    document = from_arguments(link) if entry and is_key(entry) else None
    return Target(
        best=document or _clearest(candidates), candidates=candidates, rivals=[], title=_title(link)
    )


def with_document(target: Target, link: Link) -> Target:
    """Return the target of a link that a list shows as an item, though no entry says so."""
    document = None if target.rivals else from_arguments(link)
    return target._replace(best=document) if document else target


def names_file(link: Link, path: str) -> bool:
    """Whether the link may lead to a DestList's path, as far as their last steps can tell."""
    candidates = find_target(link, None, keys.by_key(link.properties)).candidates
    whole = [each.path for each in candidates if not each.partial]
    if not whole or not paths.is_in_file_system(path):
        return True
    name = paths.tail(path).steps[-1:]
    return any(all(map(paths.same_step, paths.tail(each).steps[-1:], name)) for each in whole)
