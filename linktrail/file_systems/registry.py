"""The code page, name and time zone of the Windows on a volume, from where plaso takes them too."""

from contextlib import suppress
from typing import Any, NamedTuple

import pyregf
import pytz
from dfvfs.path.factory import Factory
from dfvfs.resolver.resolver import Resolver
from plaso.helpers.windows.time_zones import WINDOWS_TIME_ZONES

from linktrail.formats.text import codec_name
from linktrail.images import damage

_WINDOWS_FOLDERS = ("Windows", "WINNT")


class Windows(NamedTuple):
    code_page: str | None  # the codec of the ANSI code page
    computer_name: str | None
    time_zone: str | None  # an IANA name


def _control_value(hive_file: Any, key_path: str, name: str) -> str | None:
    with suppress(Exception):  # libregf gives None for a missing key, and raises at damage
        hive = pyregf.file()
        hive.open_file_object(hive_file)
        current = hive.get_key_by_path("Select").get_value_by_name("Current").get_data_as_integer()
        key = hive.get_key_by_path(f"ControlSet{current:03d}\\Control\\{key_path}")
        value = key.get_value_by_name(name).get_data_as_string()
        return "".join([*value]) or None  # built anew: `isascii` is never true of libregf's own
    return None


def computer_name(hive_file: Any) -> str | None:
    """Return the name that an opened SYSTEM hive gives its machine."""
    return _control_value(hive_file, "ComputerName\\ComputerName", "ComputerName")


def _code_page(hive_file: Any) -> str | None:
    number = _control_value(hive_file, "Nls\\CodePage", "ACP")
    with suppress(LookupError):
        return codec_name(number) if number else None
    return None


def _time_zone(hive_file: Any) -> str | None:
    """Windows XP has only the standard name."""
    values = "TimeZoneKeyName", "StandardName"
    names = (_control_value(hive_file, "TimeZoneInformation", value) for value in values)
    zones = (WINDOWS_TIME_ZONES.get(name) for name in names)
    return next((str(zone) for zone in zones if zone in pytz.all_timezones_set), None)


def _open_system_hive(root: Any, context: Any) -> Any:
    for windows in _WINDOWS_FOLDERS:
        location = root.location.join(("", windows, "System32", "config", "SYSTEM"))
        path_spec = Factory.NewPathSpec(root.type_indicator, location=location, parent=root.parent)
        with suppress(Exception):  # most volumes have no registry
            return Resolver.OpenFileObject(path_spec, context)
    return None


def windows_on(root: Any, context: Any = None) -> Windows | None:
    """Return what the registry says on the file system with this root, if it has one."""
    hive_file = _open_system_hive(root, context)
    if not hive_file:
        return None
    volume_damage = damage.of_volume(root.parent, context)
    with volume_damage.reading_a_file():
        return Windows(
            code_page=_code_page(hive_file),
            computer_name=computer_name(hive_file),
            time_zone=_time_zone(hive_file),
        )
