"""Which files are worth a look at their signature, by name and folder."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from linktrail.files.places import Location
from linktrail.files.provenance import CheckEachVolume, FileTimes, ShortcutHistory, Source
from linktrail.files.volume_reference import VolumeReference
from linktrail.printable import escape

# In lower case. A collector may have added to a name, so these count anywhere in it.
NAME_MARKS = (".lnk", "destinations")
TABLE_NAME = "$mft"
# Everything in and below these.
FOLDERS = ("recent", "automaticdestinations", "customdestinations", "start menu", "quick launch")
# How the names of archives and images end, also of those that are only recognised.
CONTAINER_SUFFIXES = (
    *(".zip", ".zipx", ".7z", ".rar", ".tar", ".tgz", ".tbz", ".tbz2", ".txz", ".tzst"),
    *(".tar.gz", ".tar.bz2", ".tar.xz", ".tar.zst"),
    *(".e01", ".ex01", ".s01", ".l01", ".lx01", ".ad1", ".aff", ".aff4", ".dd", ".001"),
    *(".raw", ".img", ".vhd", ".vhdx", ".avhdx", ".vmdk", ".qcow2", ".vdi", ".dmg"),
    *(".ova", ".wim"),
)


class File(NamedTuple):
    """A file of a source. `display_name` is as plaso writes it."""

    name: str
    display_name: str
    source: str  # the SOURCE, and the partition or shadow copy in it
    code_page: str | None = None  # that of the Windows on the file's volume
    times: FileTimes | None = None
    host: str | None = None  # the machine that the evidence came from
    deleted: bool = False
    volumes: tuple[VolumeReference, ...] = ()  # those of the image that holds the file
    location: Location = Location()
    check_in_tables: CheckEachVolume | None = None  # collected ones, open in this process only
    name_only: bool = False
    may_be_unlisted: bool = False  # by plaso, whose listing ends at what it cannot read
    history: ShortcutHistory | None = None
    journal_period: str | None = None

    def provenance(self, code_page_given: bool) -> Source:
        """Return what is known of the file from outside its bytes."""
        return Source(
            name=self.name,
            name_with_stream=self.name,
            display_name=escape(self.display_name),
            times=self.times,
            host=self.host,
            deleted=self.deleted,
            code_page_stated=code_page_given or bool(self.code_page),
            location=self.location,
            name_only=self.name_only,
            history=self.history,
            journal_period=self.journal_period,
        )

    @property
    def place(self) -> str:
        return f"{self.source}: {self.display_name}" if self.source else self.display_name


Opener = Callable[[], tuple[Any, int]]  # returns a file object and its size
Listed = tuple[File, Opener]


def sized(file: Any) -> tuple[Any, int]:
    """Return a file object of dfvfs or libyal as an opener does."""
    return file, file.get_size()


def is_likely_name(name: str) -> bool:
    name = name.lower()
    return any(mark in name for mark in NAME_MARKS)


def is_likely_folder(name: str) -> bool:
    return name.lower().replace("%20", " ") in FOLDERS  # a collector may have encoded it


def is_likely_path(names: Sequence[str]) -> bool:
    return is_likely_name(names[-1]) or any(map(is_likely_folder, names[:-1]))


def has_container_name(name: str) -> bool:
    return name.lower().endswith(CONTAINER_SUFFIXES)
