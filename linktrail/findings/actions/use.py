"""One use, with what it takes to tell which action it belongs to."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache
from typing import Any, Generic, TypeVar

from linktrail.findings.origins import EvidenceFile
from linktrail.findings.scope import user_of_profile
from linktrail.formats.droid import NULL_GUID
from linktrail.timeline.uses import QUICK_ACCESS

T = TypeVar("T")

_OBJECT_IDS = "droid_file_identifier", "birth_droid_file_identifier"
ATTRIBUTES_READ = (
    *("target_path", "path", "partial_path", "shown_arguments", "target_source", "time_source"),
    *("application_identifier", "entry_number", "source_offset", "recovered_from"),
    *("machine_identifier", "link_refreshed", "source_path", *_OBJECT_IDS),
)

_SHADOW_COPY = re.compile(r"(?:^|[ /\\])vss\d+(?:$|[ :/\\])", re.IGNORECASE)
_LAST_NAMES = 3  # Office\Recent\plan.docx.lnk tells a shortcut from the others of its profile


class Kind(IntEnum):
    """Where a use is recorded. The first kind that an action has stands for it."""

    PROGRAM_ENTRY = 0
    SHORTCUT = 1
    JOURNAL = 2
    QUICK_ACCESS = 3


class Naming(IntEnum):
    """How much a record knows of where its item was at the time."""

    PATH = 0
    LIKELY_PATH = 1  # a journal use has the path that its shortcut had at the end
    NAME = 2


@dataclass(slots=True, eq=False)
class Use(Generic[T]):
    """One time of one record. Text is in lower case, and empty where it is not known."""

    time: int  # microseconds since 1970
    item: T  # whatever identifies it to the caller
    file: EvidenceFile
    machine: str
    user: str
    kind: Kind
    naming: Naming
    path: str
    arguments: str  # only a program's: two connections of one program are two items
    object_ids: tuple[str, ...]
    record: tuple[str, ...]  # equal on the copies of a record, wherever they lie
    application: str
    is_recovered: bool
    is_refreshed: bool
    offset: int

    def precedence(self) -> tuple[object, ...]:
        """The use with the lowest stands for its action. No tie is left to the order of files."""
        file = self.file
        is_second_best = self.is_refreshed, self.naming, not self.user, not file.system.host
        is_in_shadow_copy = _is_shadow_copy(file.source) or _is_shadow_copy(file.path)
        return (
            *(self.is_recovered, self.kind, is_second_best, is_in_shadow_copy, self.time),
            *(self.path, self.application, self.record, self.offset),
            *(file.profile, file.system, file.source, file.path, file.sha256),
        )


@lru_cache(maxsize=1024)
def _is_shadow_copy(place: str) -> bool:
    return bool(_SHADOW_COPY.search(place))


_user_of_profile = lru_cache(maxsize=1024)(user_of_profile)


def _kind(values: Mapping[str, Any], is_entry: bool) -> Kind:
    if not is_entry:
        return Kind.JOURNAL if values.get("time_source") == "journal" else Kind.SHORTCUT
    is_quick_access = values.get("application_identifier") == QUICK_ACCESS
    return Kind.QUICK_ACCESS if is_quick_access else Kind.PROGRAM_ENTRY


def _naming(values: Mapping[str, Any], kind: Kind) -> Naming:
    if values.get("target_source") == "shortcut_name" or values.get("partial_path"):
        return Naming.NAME
    return Naming.LIKELY_PATH if kind is Kind.JOURNAL else Naming.PATH


def _object_ids(values: Mapping[str, Any]) -> tuple[str, ...]:
    found = {(values.get(name) or "").strip("{}").lower() for name in _OBJECT_IDS}
    return tuple(sorted(found - {"", NULL_GUID}))


def _place_of_record(values: Mapping[str, Any], kind: Kind, file: EvidenceFile) -> str:
    if kind in (Kind.PROGRAM_ENTRY, Kind.QUICK_ACCESS):
        return str(values.get("entry_number"))
    names = (values.get("source_path") or file.path).lower().replace("\\", "/").split("/")
    return "/".join([kind.name, *names[-_LAST_NAMES:]])


def use_of(
    values: Mapping[str, Any], is_entry: bool, file: EvidenceFile, time: int, item: T
) -> Use[T]:
    """Describe a use by the attributes of its link or entry."""
    kind = _kind(values, is_entry)
    path = (values.get("target_path") or values.get("path") or "").lower().rstrip("\\")
    # The object IDs of such a link are the program's, and its arguments are the item.
    is_in_arguments = values.get("target_source") == "arguments"
    starts_program = path.endswith(".exe") and not is_in_arguments
    tracker = (values.get("machine_identifier") or "").lower()
    return Use(
        time=time,
        item=item,
        file=file,
        machine=file.system.name.lower(),
        user=_user_of_profile(file.profile),
        kind=kind,
        naming=_naming(values, kind),
        path=path,
        arguments=(values.get("shown_arguments") or "").lower() if starts_program else "",
        object_ids=() if is_in_arguments else _object_ids(values),
        record=(_place_of_record(values, kind, file), path, tracker),
        application=values.get("application_identifier") or "",
        is_recovered=kind is not Kind.JOURNAL and bool(values.get("recovered_from")),
        is_refreshed=bool(values.get("link_refreshed")),
        offset=values.get("source_offset") or 0,
    )
