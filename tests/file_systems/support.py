"""Reading an image in this process, and asking The Sleuth Kit about it."""

import os
import subprocess
from typing import NamedTuple

from linktrail import file_systems
from linktrail.evidence.reader import TolerantReader
from linktrail.file_systems import survey, target_checks
from linktrail.files.options import Options
from linktrail.files.provenance import TargetQuery
from linktrail.files.selection import File
from linktrail.formats.times import FileTime
from linktrail.images.volumes import find_volumes
from tests.builder.basics import filetime
from tests.builder.links import Volume, link_to
from tests.builder.lists import automatic, entry_for

RECENT = "Users/ann/AppData/Roaming/Microsoft/Windows/Recent"
HIVE = "Windows/System32/config/SYSTEM"
FIRST, LATEST = "2026-03-02 08:12:05.370000", "2026-03-03 12:31:46"
LIST_NAME = "9b9cdc69c1c24e2b.automaticDestinations-ms"
LIST = automatic([entry_for(number, rf"C:\Work\{number}.txt") for number in range(1, 25)])


def small_link(name="a"):
    """One that fits in its MFT record."""
    return bytes(link_to(rf"C:\{name}.txt", items=None))


def large_link(name="a"):
    return bytes(link_to(rf"C:\{name}.txt", arguments=name[0] * 600))


def time(when):
    return FileTime(filetime(when))


class Heard:
    def __init__(self):
        self.warnings, self.notes = [], []

    def tick(self):
        pass

    def warn(self, where, text):
        self.warnings.append(f"{where}: {text}")

    def note(self, text):
        self.notes.append(text)


class Seen(NamedTuple):
    file: File
    data: bytes
    holes: list


class Walked(Heard):
    """An image's files by their paths, which are like `Users/ann/a.lnk`."""

    def __init__(self, image, **options):
        super().__init__()
        self.live, self.deleted = {}, {}
        options = Options([str(image)], **options)
        volumes = find_volumes(str(image), options, self)
        for file, opener in file_systems.image_files(volumes, options, self):
            reader = TolerantReader(*opener())
            path = file.display_name.partition("\\")[2].replace("\\", "/")
            data = reader.read_at(0, min(reader.size, 1 << 24))
            seen = Seen(file, data, [hole.extent for hole in reader.take_holes()])
            (self.deleted if file.deleted else self.live)[path] = seen

    @property
    def deleted_data(self):
        return {path: seen.data for path, seen in self.deleted.items()}


def volume_references(image, zone=None):
    return survey.volume_references(find_volumes(str(image), Options([]), Heard()), zone)


def query(path, reference=None, created=None, **fields):
    """Describe a target on drive C: as a link would."""
    usual = TargetQuery(
        volume_serial=Volume().serial,
        path="C:\\" + path.replace("/", "\\"),
        removable=False,
        file_reference=reference and reference[1] << 48 | reference[0],
        created=created and time(created),
    )
    return usual._replace(**fields)


def fate(volumes, target):
    """Return what became of a target on sound volumes."""
    warnings = []
    found = target_checks.check_target(target, volumes, warnings.append)
    assert not warnings
    return found


def status(volumes, target):
    found = fate(volumes, target)
    return found and found.status


class Listed(NamedTuple):
    address: str
    is_deleted: bool
    modified: int  # seconds since 1970
    created: int


def _sleuth_kit(*command):
    settings = os.environ | {"TZ": "UTC"}
    return subprocess.run(
        [*map(str, command)], capture_output=True, check=True, env=settings
    ).stdout


def fls(image, zone="UTC", sector=0):
    """Return the files that The Sleuth Kit lists, by their paths."""
    files = {}
    for line in (
        _sleuth_kit("fls", "-r", "-m", "", "-z", zone, "-o", sector, image).decode().splitlines()
    ):
        _, name, address, mode, _, _, _, _, modified, _, created = line.split("|")
        if "/r" in mode and "$FILE_NAME" not in name and not address.startswith("0"):
            path, is_deleted, _ = name.lstrip("/").partition(" (deleted")
            if not is_deleted or path not in files:
                files[path] = Listed(address, bool(is_deleted), int(modified), int(created))
    return files


def icat(image, listed, sector=0):
    return _sleuth_kit("icat", "-r", "-o", sector, image, listed.address)


def largest_partition(image):
    """Return its first sector, or 0 for a bare volume."""
    try:
        rows = [line.split() for line in _sleuth_kit("mmls", "-a", image).decode().splitlines()]
    except subprocess.CalledProcessError:
        return 0
    partitions = [(int(row[4]), int(row[2])) for row in rows if row and row[0][:3].isdigit()]
    return max(partitions, default=(0, 0))[1]
