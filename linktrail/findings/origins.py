"""Which source and machine each file of evidence belongs to, and how it is cited."""

import os
import re
from collections.abc import Callable, Collection, Iterable
from itertools import takewhile
from typing import NamedTuple

from linktrail.files.places import user_profile
from linktrail.findings.name_collisions import distinctions

_LOOSE = "OS:"  # how the display name of a file outside any container begins
_CHAIN = " > "
_ABSOLUTE = re.compile(r"(?:[A-Za-z]:)?[/\\]")
_FOLDER = re.compile(r"[^/\\]*[/\\]")
IN_FILE_SYSTEM = re.compile(r"(?:VSS\d+:)?(?:NTFS|FAT|TSK):")
_VOLUME_OF_IMAGE = re.compile(r"(?: p\d+)*(?: vss\d+)?(?: decrypted)?$")
_BEFORE_WINDOWS_FOLDERS = re.compile(
    r"(.*)/(?:(?:users|documents and settings)/[^/]+|programdata/microsoft)/", re.IGNORECASE
)
# What KAPE and Velociraptor put between a machine's folder and the root of its volume.
_DRIVE_FOLDERS = re.compile(
    r"(?:/uploads/\w+)?(?:/vss\d+)?(?:/(?:%5c|%2e|\.)*[a-z](?:%3a|:)?)?(?:/windows\.old[^/]*)?$",
    re.IGNORECASE,
)


class Origin(NamedTuple):
    """What a row says of its file. What it does not say is empty."""

    source: str  # the chain of containers
    display_name: str
    sha256: str = ""
    host: str = ""
    timeline: str = ""  # the start of its hash, if the row was read from one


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


def common_folder(paths: Iterable[str]) -> str:
    """Return the folder that holds all these, with its closing separator."""
    folders = (_FOLDER.findall(path.partition(_CHAIN)[0]) for path in paths)
    levels = zip(*folders, strict=False)
    return "".join(names[0] for names in takewhile(lambda names: len({*names}) == 1, levels))


def absolute_source(source: str) -> str:
    """Return a chain of containers whose first is named from the root, however it was typed."""
    outermost, separator, inner = source.partition(_CHAIN)
    return source and os.path.abspath(outermost) + separator + inner


def _path(origin: Origin) -> str:
    return origin.display_name.partition(":")[2].replace("\\", "/")


def _is_loose(origin: Origin) -> bool:
    return origin.display_name.startswith(_LOOSE)


def _own_root(origin: Origin) -> str | None:
    """Return the folder that stands for a machine, if the file's path shows one."""
    if IN_FILE_SYSTEM.match(origin.display_name):
        return ""
    match = _BEFORE_WINDOWS_FOLDERS.match(_path(origin))
    return _DRIVE_FOLDERS.sub("", match[1], count=1) if match else None


def _nearest_root(path: str, roots: Collection[str]) -> str | None:
    while path:
        path = path.rpartition("/")[0]
        if path in roots:
            return path
    return None


def _roots(origins: Collection[Origin], folders: Iterable[str]) -> dict[Origin, str]:
    """Return the folder of each file's machine. A stray file joins the machine around it."""
    own = {origin: _own_root(origin) for origin in origins}
    known = {"": {folder.replace("\\", "/") for folder in folders}}
    for origin, root in own.items():
        if root is not None:
            known.setdefault(origin.source, set()).add(root)
    for origin in [origin for origin, root in own.items() if root is None]:
        own[origin] = _nearest_root(_path(origin), known.get(origin.source, ()))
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
    container = _VOLUME_OF_IMAGE.sub("", origin.source, count=1)
    return f"{container}{_CHAIN}{root.lstrip('/')}" if root else container


def _shortener(sources: Collection[str]) -> Callable[[str], str]:
    """A timeline names a source as it was typed, so some are absolute and some are not."""
    absolute = {source for source in sources if _ABSOLUTE.match(source)}
    around = {True: common_folder(absolute), False: common_folder({*sources} - absolute)}
    return lambda source: source.removeprefix(around[bool(_ABSOLUTE.match(source))]) or source


def _cited_path(origin: Origin, root: str) -> str:
    return _path(origin).removeprefix(f"{root}/") if _is_loose(origin) else origin.display_name


def _distinctions(systems: dict[Origin, str], roots: dict[Origin, str]) -> dict[Origin, str]:
    """Return what tells each file's machine from others of its name. A host's name does that."""
    named = {(system, origin.timeline) for origin, system in systems.items() if origin.host}
    added = distinctions(
        (system, origin.timeline, _cited_path(origin, roots[origin]), origin.sha256)
        for origin, system in systems.items()
        if (system, origin.timeline) not in named
    )
    return {origin: added.get((system, origin.timeline), "") for origin, system in systems.items()}


def _hosts(systems: dict[Origin, str]) -> dict[Origin, str]:
    """Return each file's host. A volume without a registry takes its system's, if that has one."""
    named: dict[tuple[str, str], set[str]] = {}
    for origin, system in systems.items():
        if origin.host:
            named.setdefault((system, origin.timeline), set()).add(origin.host)
    sole = {system: min(hosts) for system, hosts in named.items() if len(hosts) == 1}
    return {
        origin: origin.host or sole.get((system, origin.timeline), "")
        for origin, system in systems.items()
    }


def evidence_files(
    origins: Collection[Origin], folders: Iterable[str] = ()
) -> dict[Origin, EvidenceFile]:
    """Name the files without the examiner's folder around the sources, which is no evidence.

    `folders` are the absolute paths of sources that are folders, if they are known.
    """
    roots = _roots(origins, folders)
    shortened = _shortener({_source(origin, root) for origin, root in roots.items()})
    systems = {origin: shortened(_system_source(origin, root)) for origin, root in roots.items()}
    hosts, added = _hosts(systems), _distinctions(systems, roots)
    return {
        origin: EvidenceFile(
            source=shortened(_source(origin, root)) + added[origin],
            path=_cited_path(origin, root),
            sha256=origin.sha256,
            system=System(source=systems[origin] + added[origin], host=hosts[origin]),
            profile=user_profile(origin.display_name) or "",
        )
        for origin, root in roots.items()
    }
