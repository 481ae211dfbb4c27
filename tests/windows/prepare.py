"""Make on Linux what the tests on Windows need: disks from Debian's tools, and outputs to compare.

Usage: python -m tests.windows.prepare FOLDER
"""

import shutil
import sys
from pathlib import Path

from tests.builder import collections, images
from tests.builder.fat import Fat
from tests.builder.links import link_to
from tests.support import SAMPLE, Timeline, run

# Each is run in the folder, and must give the same bytes on both systems.
OUTPUTS = {
    "events.jsonl": "timeline sample.E01 kape.zip",
    "uses.csv": "timeline sample.E01 kape.zip --uses",
    "actions.csv": "timeline sample.E01 --distinct --output-time-zone Europe/Oslo",
    "carved.jsonl": "carve disks.zip",
    "case.html": "report sample.E01 kape.zip",
    "case.txt": "report sample.E01 kape.zip",
}
FORBIDDEN_NAMES = "C:drive.vhdx", 'what?"*.vhdx', "a:stream.vhdx", "NUL.vhdx", "x" * 250 + ".vhdx"


def _disks(folder):
    """Return a disk of each kind that another library opens, and a removable one."""
    volume = collections.ntfs(collections.SHORTCUTS)
    raw = images.write_files(folder, {"volume.raw": volume}) / "volume.raw"
    images.e01(raw, folder / "disk.E01", compression="none", segment="1MiB")
    stick = Fat(folder / "stick.img", bits=12)
    for path, data in collections.SHORTCUTS.items():
        stick.create(path, data)
    for kind in ("vhdx", "vmdk"):
        images.run_tool("qemu-img", "convert", "-O", kind, raw, folder / f"диск.{kind}")
    child = "create", "-f", "vmdk", "-F", "vmdk", "-b", "диск.vmdk", folder / "child.vmdk"
    images.run_tool("qemu-img", *child)
    return {
        path.name: path.read_bytes() for path in sorted(folder.iterdir()) if path.suffix != ".file"
    }


def prepare(folder):
    shutil.rmtree(folder, ignore_errors=True)
    disks = _disks(folder / "disks")
    files = {
        "sample.E01": SAMPLE.read_bytes(),
        "kape.zip": collections.zipped(collections.kape()),
        "disks.zip": collections.zipped(disks),
        "forbidden.zip": collections.zipped(dict.fromkeys(FORBIDDEN_NAMES, disks["диск.vhdx"])),
        "mounted/Users/ann/a.lnk": bytes(link_to(r"C:\evidence.txt")),
        "examiner/own.lnk": bytes(link_to(r"C:\own.txt")),
    }
    images.write_files(folder, files)
    # Wine cannot make a junction, but shows this as a folder that is a reparse point.
    (folder / "mounted/Documents and Settings").symlink_to(folder / "examiner")
    for name, arguments in OUTPUTS.items():
        run("linktrail", *arguments.split(), "-o", name, cwd=folder)
    Timeline(folder / "plaso", SAMPLE).psort("-o", "json_line").rename(folder / "plaso.jsonl")


if __name__ == "__main__":
    prepare(Path(sys.argv[1]).resolve())
