"""Which program a jump list belongs to."""

import re
from functools import cache

from linktrail.names.app_id import candidate_app_ids, compute_app_id, expand_install_folder
from linktrail.names.tables import read_table
from linktrail.names.user_names import user_file

__all__ = [
    "app_id_from_file_name",
    "application_name",
    "application_source",
    "candidate_app_ids",
    "compute_app_id",
    "user_file_problems",
]

_GUID = r"[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}"
_HEX_RUN = r"(?<![0-9a-z])(?:0x)?([0-9a-f]+)(?![0-9a-z])"
_EXTENSION = r"(?: \(\d+\)| - copy)?\.(?:automatic|custom)destinations"
_DATE = r"(?:19|20)\d\d(?:0[1-9]|1[0-2])[0-3]\d+"

# One AppID in 16 has 15 digits or fewer, and one in a million has fewer than 12.
_FEWEST_DIGITS = 12
_MOST_DIGITS = 16


def application_name(app_id: str) -> str | None:
    """Return the program's name: the user's if there is one, or else that of our table."""
    app_id = _normalize(app_id)
    return user_file().names.get(app_id) or _programs().get(app_id, (None, None))[0]


def application_source(app_id: str) -> str | None:
    """Return the path or AppUserModelID in our table that hashes to the AppID."""
    return _programs().get(_normalize(app_id), (None, None))[1]


def user_file_problems() -> list[str]:
    """Return a message for each thing wrong with the file that `LINKTRAIL_APP_IDS` names."""
    return list(user_file().problems)


def app_id_from_file_name(name: str) -> str | None:
    """Return the AppID in a jump list's file name, whatever a collector has added around it."""
    name = re.sub(_GUID, "_", re.split(r"[\\/]", name)[-1].lower())
    ranked = []
    for match in re.finditer(_HEX_RUN, name):
        run, app_id = match[1], _normalize(match[1])
        if not len(run) >= _FEWEST_DIGITS or len(app_id) > _MOST_DIGITS or app_id == "0":
            continue
        known = application_name(app_id) is not None
        in_place = re.match(_EXTENSION, name[match.end() :]) is not None
        # An AppID with no letter is rare, so digits alone count only where Windows puts the AppID.
        number = run.isdigit() and not (in_place and len(run) >= 15 and not re.match(_DATE, run))
        if known or (not number and (in_place or len(run) >= 14)):
            ranked.append((known, in_place, len(app_id) >= 15, match.start(), app_id))
    return max(ranked)[-1] if ranked else _known_inside(name)


def _known_inside(name: str) -> str | None:
    """Find an AppID of the tables that has been joined to other text with no separator."""
    for run in re.findall(r"[0-9a-f]{14,}", name):
        for length in (16, 15, 14):
            for app_id in (run[-length:], run[:length]):
                if application_name(app_id):
                    return _normalize(app_id)
    return None


def _normalize(app_id: str) -> str:
    return app_id.lower().lstrip("0") or "0"


@cache
def _programs() -> dict[str, tuple[str, str]]:
    """Map each AppID to the program's name and the hashed text."""
    programs = {}
    for name, *sources in read_table("applications"):
        for source in sources:
            for app_id, text in expand_install_folder(source):
                programs[app_id] = (name, text)
    return programs
