"""Where a record's target lay: on what kind of place, and at which spot of it."""

import re
from typing import NamedTuple

from linktrail.findings.records import Record
from linktrail.formats.link_info import DriveType
from linktrail.timeline.facts.kinds import is_in_cloud
from linktrail.timeline.uses import SUGGESTED, SYNCED

LOCAL, REMOVABLE, SHARE, CLOUD = "Local disk", "Removable", "Share", "Cloud"
PHONE, OTHER = "Phone", "Other"
KINDS = LOCAL, REMOVABLE, SHARE, CLOUD, PHONE, OTHER
DRIVE_TYPES = {1: "no root", 2: "removable", 3: "fixed", 4: "network", 5: "optical", 6: "RAM disk"}

_REMOVABLE_TYPES = (DriveType.REMOVABLE, DriveType.CDROM)
_DIRECTORY = 0x10  # of the file attributes
_NO_SERIAL = "0000-0000"
_LETTER = re.compile(r"(?:\\\\\?\\)?([a-z]:)(?:\\|$)", re.IGNORECASE)
_UNC = re.compile(r"\\\\(?:\?\\unc\\)?(?![?.]\\|wsl[$.])([^\\]+)(\\[^\\]+)?", re.IGNORECASE)
# A backslash that begins the escape of a control, direction mark or surrogate parts nothing.
_UP_TO_BACKSLASH = re.compile(r".*\\(?!$|x[01][0-9a-f]|u200[ef]|u202[a-e]|u206[6-9]|U0000d[89a-f])")
_UP_TO_SLASH = re.compile(r".*/(?!$)")
_IP_ADDRESS = re.compile(r"[\d.]+|.*\.ipv6-literal\.net|.*:.*")
_INSTALLED = re.compile(
    r"(?::|\\[a-z]\$)(?:\\windows\.old)?\\(?:windows|winnt|program files[^\\]*|programdata)\\"
    r"|\\admin\$\\|^%(?:windir|systemroot|(?:common)?program[^%]*|allusersprofile)%"
    r"|\\appdata\\|\\application data\\"
    r"|\\(?:public|all users)\\.*\\sample [^\\]+\\|\\desktop\.ini$"
)


class Location(NamedTuple):
    """One spot, whatever drive letter led to it. Text is in lower case."""

    volume: str  # a serial, `\\server\share`, a device, or empty
    machine: str  # only where the volume alone could be any machine's
    path: str


def drive_letter(path: str) -> str:
    match = _LETTER.match(path)
    return match[1].upper() if match else ""


def without_letter(path: str) -> str:
    match = _LETTER.match(path)
    return path[match.end(1) :] if match else path


def folder_and_name(path: str) -> tuple[str, str]:
    """Part a path before its last name. The two parts together are the path."""
    folder = (None if "://" in path else _UP_TO_BACKSLASH.match(path)) or _UP_TO_SLASH.match(path)
    return (folder[0], path[folder.end() :]) if folder else ("", path)


def file_name(path: str) -> str:
    return folder_and_name(path)[1].rstrip("\\/") or path


def share_of(record: Record) -> str:
    """Return `\\\\server\\share` if the target lies on one."""
    match = _UNC.match(record.target)
    return f"\\\\{match[1]}{match[2] or ''}" if match else ""


def serial_of(record: Record) -> str:
    """Return the volume's serial, if it is one that tells volumes apart."""
    return record.text("volume_serial").replace(_NO_SERIAL, "")


def is_removable(record: Record) -> bool:
    return record.values.get("drive_type") in _REMOVABLE_TYPES


def is_folder(record: Record) -> bool:
    return bool(record.values.get("file_attribute_flags", 0) & _DIRECTORY)


def is_installed(record: Record) -> bool:
    """Whether the target came with Windows or a program, and so is alike on every machine."""
    return bool(_INSTALLED.search(record.target.lower()))


def kind_of_place(record: Record) -> str:
    values, path = record.values, record.target.lower()
    if "device_identifier" in values:
        return PHONE
    if is_removable(record):
        return REMOVABLE
    if is_in_cloud(path) or values.get("use_evidence") in (SYNCED, SUGGESTED):
        return CLOUD
    is_mapped = "mapped_drive" in values or values.get("drive_type") == DriveType.REMOTE
    if is_mapped or _UNC.match(path):
        return SHARE
    return LOCAL if _LETTER.match(path) or path.startswith("%") else OTHER


def volume_name(record: Record) -> str:
    """Return the target's volume as `KINGSTON 307A-8A81`, or its share or device."""
    if "device_identifier" in record.values:
        return record.target.partition("\\")[0]
    label_and_serial = f"{record.text('volume_label')} {record.text('volume_serial')}"
    return label_and_serial.strip() or share_of(record)


def location_of(record: Record, path: str = "") -> Location:
    """Return where the target lay, or where `path` lies on the same volume."""
    path = (path or record.target).lower().rstrip("\\")
    if record.has_name_only:
        return Location(volume="", machine=f"{record.machine}\\{record.user}", path=path)
    if share := _UNC.match(path):
        volume = f"\\\\{share[1]}{share[2] or ''}"
        return Location(volume=volume, machine="", path=path[share.end() :])
    if device := record.text("device_identifier"):
        return Location(volume=device.lower(), machine="", path=path)
    serial, letter = serial_of(record), _LETTER.match(path)
    if not serial or not letter:
        return Location(volume="", machine="" if "://" in path else record.machine, path=path)
    # Cloned machines share the serial of their system disk.
    is_system_disk = letter[1] == "c:" and not is_removable(record)
    machine = record.machine if is_system_disk else ""
    return Location(volume=serial, machine=machine, path=path[letter.end(1) :])


def on_one_volume(one: Record, other: Record) -> bool:
    here, there = location_of(one), location_of(other)
    return bool(here.volume) and (here.volume, here.machine) == (there.volume, there.machine)


def _server(record: Record) -> str:
    """Return the name of the machine that held the target, without WebDAV's `@SSL`."""
    match = _UNC.match(record.target)
    return (match[1].partition("@")[0] if match else record.text("machine_identifier")).lower()


def _may_be_one_server(one: Record, other: Record) -> bool:
    tracked = {record.text("machine_identifier").lower() for record in (one, other)}
    if "" not in tracked:
        return len(tracked) == 1
    shorter, longer = sorted((_server(one), _server(other)), key=len)
    is_address = any(map(_IP_ADDRESS.fullmatch, (shorter, longer)))
    return bool(shorter) and (is_address or f"{longer}.".startswith(f"{shorter}."))


def _below_server(record: Record) -> str:
    path = record.target.lower()
    match = _UNC.match(path) or _LETTER.match(path)
    return path[match.end(1) :] if match else path


def may_be_one_file(one: Record, other: Record) -> bool:
    """Whether two paths may be two ways to one file: two names of a server, or two shares."""
    if not (share_of(one) or share_of(other)) or is_removable(one) or is_removable(other):
        return False
    shorter, longer = sorted((_below_server(one), _below_server(other)), key=len)
    return longer.endswith(shorter) and _may_be_one_server(one, other)


def has_numeric_server(record: Record) -> bool:
    return bool(share_of(record) and _IP_ADDRESS.fullmatch(_server(record)))
