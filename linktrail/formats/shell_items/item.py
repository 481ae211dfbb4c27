"""The records of an item ID list (MS-SHLLINK 2.2).

Properties are here too, since an item holds properties and a property can hold a list of items.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum

from linktrail.formats.link_header import FileAttributes
from linktrail.formats.times import Time

# Every item begins with its size in 16 bits, and then a class type.
CLASS_TYPE_AT = 2

Value = str | int | float | bool | bytes | list["Value"] | None


class Kind(Enum):
    """What a shell item stands for."""

    UNKNOWN = "unknown"
    ROOT = "root folder"
    FOLDER = "shell folder"
    VOLUME = "volume"
    FILE = "file entry"
    NETWORK = "network location"
    CONNECTION = "network connection"
    URI = "URI"
    WEB_SITE = "web site"
    FTP = "FTP entry"
    CATEGORY = "control panel category"
    APPLET = "control panel applet"
    PROPERTY_VIEW = "property view"
    SEARCH = "search folder"
    APPLICATION = "application"
    INSTALLED = "installed program or update"
    USER_DOCUMENTS = "user's documents"
    DEVICE = "portable device"
    DEVICE_STORAGE = "portable device storage"
    DEVICE_FILE = "portable device file"
    ARCHIVED = "archive content"
    CD_BURN = "CD burning"
    GAME = "game"


# For the tests that every item passes: a member of an enum is slow to look up.
FILE, VOLUME = Kind.FILE, Kind.VOLUME


@dataclass(slots=True)
class Property:
    """One value. A time is a FileTime or LocalTime, a GUID is text, and an unknown type bytes."""

    offset: int
    format_identifier: str
    identifier: int | str
    value_type: int
    value: Value
    id_list: "IdList | None" = None  # what a binary value holds, if it is an item ID list


@dataclass(slots=True, frozen=True)
class Extension:
    """An extension block. What it says about its item is in the item's own fields."""

    offset: int
    size: int
    version: int
    signature: int


@dataclass(slots=True)
class ShellItem:
    """One step of a path through the shell's namespace. Most kinds fill only a few fields."""

    offset: int
    size: int
    class_type: int
    kind: Kind = Kind.UNKNOWN
    name: str | None = None
    unicode_name: bool = False
    long_name: str | None = None
    localized_name: str | None = None
    identifier: str | None = None  # the GUID of a folder, control panel item or game
    file_size: int | None = None
    file_attributes: FileAttributes | None = None
    file_reference: int | None = None
    creation_time: Time | None = None
    modification_time: Time | None = None
    access_time: Time | None = None
    deletion_time: Time | None = None
    details: dict[str, str | int] | None = None  # what only one kind has, by a readable name
    properties: Sequence[Property] = ()
    extensions: Sequence[Extension] = ()
    nested: "IdList | None" = None

    def identify(self, kind: Kind, name: str) -> None:
        """Give the item its kind, and a name that was stored in Unicode."""
        self.kind, self.name, self.unicode_name = kind, name, True

    def note(self, **details: str | int | None) -> None:
        """Add those details that have a value."""
        present = {name: value for name, value in details.items() if value not in (None, "")}
        if present:
            self.details = {**(self.details or {}), **present}

    def detail(self, name: str) -> str | None:
        """Return a detail as text."""
        return str(self.details[name]) if self.details and name in self.details else None


@dataclass(slots=True)
class IdList:
    """Shell items from the root of the namespace down to the target."""

    offset: int
    items: list[ShellItem]
    complete: bool  # if not, the items lead only part of the way


# The links of one list mostly begin alike, and then share those items. An item is known by its
# offset and bytes, and is listed with the parent that it was read under.
SharedItems = dict[tuple[int, bytes], tuple[ShellItem | None, ShellItem]]
