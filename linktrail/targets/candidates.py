"""Each of the places in which a link or an entry can name its target."""

import re
from collections.abc import Iterator
from enum import IntEnum
from typing import NamedTuple

from linktrail.formats.dest_list import DestListEntry
from linktrail.formats.extra_blocks import Darwin, Environment
from linktrail.formats.link_info import LinkInfo
from linktrail.formats.shell_items.item import IdList, Kind
from linktrail.formats.shell_link import Link
from linktrail.formats.text import MAX_PATH
from linktrail.targets import keys, locations
from linktrail.targets.arguments import document_in
from linktrail.targets.paths import skeleton

LINK_INFO, ID_LIST, ENVIRONMENT, ARGUMENTS = "link_info", "id_list", "environment", "arguments"

# A key has 16 digits, but may be cut short. One letter alone may be the start of `C:\`.
_KEY = re.compile("[0-9a-fA-F]{2,16}")
_LONGEST_NAME = 255


class Rank(IntEnum):
    """How well a candidate names a target. The lower is the better."""

    ANCHORED = 0  # by a drive, share, variable or URI scheme
    SHELL_LOCATION = 1
    FALLBACK = 2
    PLACEHOLDER = 3  # a step has no name
    OVERLONG = 4  # a step is longer than any name, so Windows cannot follow the path
    PARTIAL = 5


class Candidate(NamedTuple):
    """One source's word on the target."""

    path: str
    source: str
    rank: Rank = Rank.ANCHORED

    @property
    def partial(self) -> bool:
        return self.rank is Rank.PARTIAL


def _from_name(path: str, source: str) -> Candidate:
    name = locations.shell_name(path)
    if locations.is_absolute(name):
        return Candidate(name, source)
    unnamed = "::{" in name or name.startswith("knownfolder:")
    return Candidate(name, source, Rank.PLACEHOLDER if unnamed else Rank.SHELL_LOCATION)


def _has_overlong_name(id_list: IdList) -> bool:
    files = (item for item in id_list.items if item.kind is Kind.FILE)
    return any(len(locations.segment(item)) > _LONGEST_NAME for item in files)


def _id_list_rank(id_list: IdList, place: locations.Location) -> Rank:
    if not id_list.complete:
        return Rank.PARTIAL
    if len(place.path) > _LONGEST_NAME and _has_overlong_name(id_list):
        return Rank.OVERLONG
    if not place.readable:
        return Rank.PLACEHOLDER
    return Rank.ANCHORED if place.absolute else Rank.SHELL_LOCATION


def from_id_list(id_list: IdList) -> Candidate:
    place = locations.location(id_list) or locations.NOWHERE
    return Candidate(place.path, ID_LIST, _id_list_rank(id_list, place))


def is_key(entry: DestListEntry) -> bool:
    """Whether the entry stands for a link, not a file, and so has a key in place of a path."""
    return bool(_KEY.fullmatch(entry.path))


def from_entry(entry: DestListEntry) -> Candidate:
    stated = _from_name(entry.path, "dest_list")
    return stated._replace(rank=Rank.PARTIAL) if entry.path_partial else stated


def from_arguments(link: Link) -> Candidate | None:
    """Some programs record a document as a link to themselves, with the document as argument."""
    document = document_in(link.arguments) if link.arguments else None
    if not document:
        return None
    rank = Rank.PARTIAL if _is_cut(link, "arguments") else Rank.ANCHORED
    return Candidate(document, ARGUMENTS, rank)


def _from_environment(block: Environment) -> Iterator[Candidate]:
    """The 8-bit copy counts on its own only if it says something else."""
    if block.text:
        yield Candidate(locations.shell_name(block.text), ENVIRONMENT)
    if block.ansi and block.ansi != block.text and skeleton(block.ansi) != skeleton(block.text):
        yield Candidate(locations.shell_name(block.ansi), ENVIRONMENT)


def _from_installer(block: Darwin) -> Iterator[Candidate]:
    if installer := block.installer:
        product = f"Installer product {{{installer.product.upper()}}}"
        feature = f" feature {installer.feature}" if installer.feature else ""
        yield Candidate(product + feature, "darwin", Rank.FALLBACK)


def _is_cut(link: Link, name: str) -> bool:
    """Whether the link ends within its string of that name."""
    if link.terminated:
        return False
    string = next(each for each in link.strings if each.name == name)
    return len(getattr(link, name)) < (MAX_PATH if string.overlong else string.count)


def from_strings_and_blocks(link: Link, index: keys.Index) -> Iterator[Candidate]:
    if environment := link.block(Environment):
        yield from _from_environment(environment)
    for key in (keys.TARGET_PARSING_PATH, keys.PARSING_PATH, keys.TARGET_URL):
        if path := keys.text_of(index, key):
            yield _from_name(path, "property_store")
    if darwin := link.block(Darwin):
        yield from _from_installer(darwin)
    if link.relative_path:
        rank = Rank.PARTIAL if _is_cut(link, "relative_path") else Rank.FALLBACK
        yield Candidate(link.relative_path, "relative_path", rank)
    if application := keys.text_of(index, keys.APP_USER_MODEL_ID):
        yield Candidate(locations.shell_name(application), "property_store", Rank.FALLBACK)


def _repair_last_steps(steps: list[str], copies: list[str]) -> None:
    """Replace the doubtful steps of a path by their copies, as far back as the two are alike."""
    for back in range(1, min(len(steps), len(copies)) + 1):
        step, copy = skeleton(steps[-back]), copies[-back]
        if step != skeleton(copy):
            break
        if "?" in step and "?" not in copy:
            steps[-back] = copy


def _in_unicode(path: str, others: list[Candidate]) -> Candidate:
    """Return an 8-bit path as its Unicode copies spell it."""
    steps = path.split("\\")
    for other in others:
        if other.partial or other.path.isascii():
            continue
        if skeleton(other.path) == skeleton(path):
            return other if other.path != path else Candidate(path, LINK_INFO)
        _repair_last_steps(steps, other.path.split("\\"))
    return Candidate("\\".join(steps), LINK_INFO)


def from_link_info(info: LinkInfo, others: list[Candidate]) -> Candidate | None:
    """Return LinkInfo's path, or another candidate that is the same path spelled better."""
    path = info.local_path or info.network_path
    if not path:
        return None
    if info.suffix is None:
        return Candidate(path, LINK_INFO, Rank.PARTIAL)
    return _in_unicode(path, others) if info.eight_bit else Candidate(path, LINK_INFO)
