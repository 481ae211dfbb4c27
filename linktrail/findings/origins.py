"""Which source and machine each file of evidence belongs to, and how it is cited."""

import os
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping
from itertools import takewhile
from typing import Any, NamedTuple

from linktrail.files.places import profile_name
from linktrail.findings import machine_folders
from linktrail.findings.name_collisions import distinctions

_LOOSE = "OS:"  # how the display name of a file outside any container begins
_CHAIN = " > "
_ABSOLUTE = re.compile(r"(?:[A-Za-z]:)?[/\\]")
_FOLDER = re.compile(r"[^/\\]*[/\\]")
IN_FILE_SYSTEM = re.compile(r"(?:VSS\d+:)?(?:NTFS|FAT|TSK):")
_VOLUME_OF_IMAGE = re.compile(r"(?: p\d+| @\d+| vss\d+| decrypted)*$")
_FIRST_RELEASE = "1.0.0"


class Origin(NamedTuple):
    """What a row says of its file. What it does not say is empty."""

    source: str  # the chain of containers
    display_name: str
    sha256: str = ""
    host: str = ""
    timeline: str = ""  # the start of its hash, if the row was read from one
    user: str = ""
    source_path: str = ""  # where the display name is that of a table, or a collector's
    states_user: bool = False  # the rows of release 1.0.0 do not, so their paths must

    def of_stat(self) -> "Origin":
        """Return as much as a row of plaso's `filestat` says of the same file."""
        return Origin(self.source, self.display_name, timeline=self.timeline)


def of_row(values: Mapping[str, Any], source: str, display_name: str, sha256: str = "") -> Origin:
    """Return the origin of a row that has these attributes."""
    return Origin(
        source=source,
        display_name=display_name,
        sha256=sha256,
        host=values.get("source_host") or "",
        user=values.get("user_profile") or "",
        source_path=values.get("source_path") or "",
        states_user=values.get("linktrail_version") != _FIRST_RELEASE,
    )


class System(NamedTuple):
    """The part of the evidence that came from one machine."""

    source: str
    host: str  # empty unless the registry or a collector's log names it

    @property
    def name(self) -> str:
        return self.host or self.source


class EvidenceFile(NamedTuple):
    """A file of evidence as a report cites it."""

    source: str
    path: str
    sha256: str
    system: System
    profile: str


_Drives = dict[Origin, machine_folders.Drive | None]


def common_folder(paths: Iterable[str]) -> str:
    """Return the folder that holds all these, with its closing separator."""
    folders = (_FOLDER.findall(path.partition(_CHAIN)[0]) for path in paths)
    levels = zip(*folders, strict=False)
    return "".join(names[0] for names in takewhile(lambda names: len({*names}) == 1, levels))


def absolute_source(source: str) -> str:
    """Return a chain of containers whose first is named from the root, however it was typed."""
    outermost, separator, inner = source.partition(_CHAIN)
    return source and os.path.abspath(outermost) + separator + inner


def image_of(source: str) -> str:
    """Return a chain of containers without the volume at its end."""
    return _VOLUME_OF_IMAGE.sub("", source, count=1)


def _path(origin: Origin) -> str:
    return origin.display_name.partition(":")[2].replace("\\", "/")


def _is_loose(origin: Origin) -> bool:
    return origin.display_name.startswith(_LOOSE)


def _user(origin: Origin) -> str:
    return origin.user if origin.states_user else profile_name(origin.display_name) or ""


def _profile(origin: Origin) -> str:
    """Return the user, marked if the profile is that of an earlier installation."""
    user, path = _user(origin), origin.source_path.replace("\\", "/") or _path(origin)
    return f"{user} (Windows.old)" if user and "/windows.old" in path.lower() else user


def _drive(origin: Origin) -> machine_folders.Drive | None:
    if IN_FILE_SYSTEM.match(origin.display_name):
        return machine_folders.Drive(root="")
    return machine_folders.drive_of(_path(origin), _user(origin))


def _nearest_root(path: str, roots: Collection[str]) -> str | None:
    while path:
        path = path.rpartition("/")[0]
        if path in roots:
            return path
    return None


def _by_source(roots: Mapping[Origin, str | None]) -> dict[str, set[str]]:
    known: dict[str, set[str]] = defaultdict(set)
    for origin, root in roots.items():
        if root is not None:
            known[origin.source].add(root)
    return known


def _roots(drives: _Drives, folders: Iterable[str]) -> dict[Origin, str]:
    """Return the folder of each file's machine. A stray file joins the machine around it."""
    own = {origin: drive.root if drive else None for origin, drive in drives.items()}
    known = _by_source(own)
    for origin in [origin for origin, root in own.items() if root is None]:
        above = machine_folders.above_profile(_path(origin), _user(origin))
        if above is not None:
            around = _nearest_root(f"{above}/", known[origin.source])
            own[origin] = above if around is None else around
    known = _by_source(own)
    known[""].update(folder.replace("\\", "/") for folder in folders)
    for origin in [origin for origin, root in own.items() if root is None]:
        own[origin] = _nearest_root(_path(origin), known[origin.source])
    strays = (_path(origin) for origin, root in own.items() if root is None and _is_loose(origin))
    around_strays = common_folder(strays).rstrip("/")
    return {
        origin: root if root is not None else around_strays if _is_loose(origin) else ""
        for origin, root in own.items()
    }


def _source(origin: Origin, root: str) -> str:
    return (root or "/") if _is_loose(origin) else origin.source


def _system_source(origin: Origin, root: str) -> str:
    """An image is one machine with all its volumes. An archive may hold several."""
    if _is_loose(origin):
        return _source(origin, root)
    container = image_of(origin.source)
    return f"{container}{_CHAIN}{root.lstrip('/')}" if root else container


def _shortener(sources: Collection[str]) -> Callable[[str], str]:
    """A timeline names a source as it was typed, so some are absolute and some are not."""
    absolute = {source for source in sources if _ABSOLUTE.match(source)}
    around = {True: common_folder(absolute), False: common_folder({*sources} - absolute)}
    return lambda source: source.removeprefix(around[bool(_ABSOLUTE.match(source))]) or source


def _cited_path(origin: Origin, root: str) -> str:
    """A file that was read from a table, or renamed, is cited by its own path too."""
    cited = _path(origin).removeprefix(f"{root}/") if _is_loose(origin) else origin.display_name
    own = origin.source_path
    if not own or _path(origin) == own.replace("\\", "/"):
        return cited
    return f"{cited}{_CHAIN}{own}"


def _distinctions(systems: dict[Origin, str], roots: dict[Origin, str]) -> dict[Origin, str]:
    """Return what tells each file's machine from others of its name. A host's name does that."""
    named = {(system, origin.timeline) for origin, system in systems.items() if origin.host}
    added = distinctions(
        (system, origin.timeline, _cited_path(origin, roots[origin]), origin.sha256)
        for origin, system in systems.items()
        if (system, origin.timeline) not in named
    )
    return {origin: added.get((system, origin.timeline), "") for origin, system in systems.items()}


def _hosts(systems: dict[Origin, str], drives: _Drives) -> dict[Origin, str]:
    """Return each file's host. A volume without a registry takes its system's, if that has one.

    A collected drive with profiles of its own does not, since it may be a mounted image.
    """
    groups = {
        origin: (system, origin.timeline, drive.letter if (drive := drives[origin]) else "")
        for origin, system in systems.items()
    }
    # A registry has the name in capitals, and Velociraptor as it was typed.
    hosts = sorted({origin.host for origin in systems} - {""}, reverse=True)
    spellings = {host.lower(): host for host in hosts}
    named: dict[tuple[str, ...], set[str]] = {}
    for origin, group in groups.items():
        if origin.host:
            named.setdefault(group, set()).add(spellings[origin.host.lower()])
    sole = {group: min(hosts) for group, hosts in named.items() if len(hosts) == 1}
    return {
        origin: spellings.get(origin.host.lower()) or sole.get(group, "")
        for origin, group in groups.items()
    }


def evidence_files(
    origins: Collection[Origin], folders: Iterable[str] = ()
) -> dict[Origin, EvidenceFile]:
    """Name the files without the examiner's folder around the sources, which is no evidence.

    `folders` are the absolute paths of sources that are folders, if they are known.
    """
    drives = {origin: _drive(origin) for origin in origins}
    roots = _roots(drives, folders)
    shortened = _shortener({_source(origin, root) for origin, root in roots.items()})
    systems = {origin: shortened(_system_source(origin, root)) for origin, root in roots.items()}
    hosts, added = _hosts(systems, drives), _distinctions(systems, roots)
    return {
        origin: EvidenceFile(
            source=shortened(_source(origin, root)) + added[origin],
            path=_cited_path(origin, root),
            sha256=origin.sha256,
            system=System(source=systems[origin] + added[origin], host=hosts[origin]),
            profile=_profile(origin),
        )
        for origin, root in roots.items()
    }
