"""One volume with a change journal, as an image and as each collector hands it over."""

from pathlib import Path
from typing import NamedTuple

from tests.builder import hive
from tests.builder.basics import app_id
from tests.builder.journal import CLOSE, FOLDER, OVERWRITE, Journal, copied_from
from tests.builder.links import link_to
from tests.builder.ntfs import LONG_AGO, Ntfs

RECENT = "Users/kim/AppData/Roaming/Microsoft/Windows/Recent"
HIVE = "Windows/System32/config/SYSTEM"
NOTEPAD = app_id(r"{1AC14E77-02E7-4E5D-B744-2EB1AE5198B7}\notepad.exe")
QUICK_ACCESS = app_id("Microsoft.Windows.Explorer_RecentFiles")
MOVED_AT, ERASED_AT, WIPED_AT = "2026-05-07 10:00:08", "2026-05-07 11:00:09", "2026-05-08 18:00:07"

# Each Recent shortcut's creation and modification time.
OWN_TIMES = {
    "memo.txt": ("2026-05-04 08:10:11", "2026-05-06 15:20:21"),
    "moved.txt": ("2026-05-04 09:00:00", "2026-05-04 09:00:00"),
    "erased.txt": ("2026-05-04 09:10:00", "2026-05-04 09:10:00"),
    "old.txt": ("2026-05-01 07:00:05", "2026-05-02 07:00:06"),  # deleted, and small
}
STATUSES = {
    "memo.txt": "present",
    "moved.txt": "moved",
    "erased.txt": "deleted",
    "old.txt": "missing",
}
# The user, the target, the time and the program.
JOURNAL_USES = {
    ("kim", r"C:\Work\memo.txt", "2026-05-05 11:00:01", "Notepad"),
    ("kim", r"C:\Work\memo.txt", "2026-05-05 12:00:02", None),
    ("kim", "wiped.pdf", "2026-05-05 13:00:03", None),
    ("lee", "secret.docx", "2026-05-05 14:00:04", None),  # whose profile was deleted
}


class Story(NamedTuple):
    image: Path
    files: dict[str, bytes]  # the live shortcuts and the hive
    table: bytes
    boot_sector: bytes
    journal: bytes

    def kape(self, drive: str = "C") -> dict[str, bytes]:
        of_ntfs = {"$MFT": self.table, "$Boot": self.boot_sector, "$Extend/$J": self.journal}
        return {f"{drive}/{path}": data for path, data in (self.files | of_ntfs).items()}

    def velociraptor(self) -> dict[str, bytes]:
        raw = "uploads/ntfs/%5C%5C.%5CC%3A"
        return {f"uploads/auto/C%3A/{path}": data for path, data in self.files.items()} | {
            f"{raw}/$MFT": self.table,
            f"{raw}/$Boot": self.boot_sector,
            f"{raw}/$Extend/$UsnJrnl%3A$J": self.journal,
        }


def _deleted_profile(volume: Ntfs, journal: Journal) -> None:
    """Nothing of it is left in the table. The journal names its folders only as they go."""
    names = "lee", "AppData", "Roaming", "Microsoft", "Windows", "Recent"
    folders = [volume.reference("Users"), *((7000 + number, 2) for number in range(len(names)))]
    journal.create("2026-05-05 14:00:04", (7100, 2), folders[-1], "secret.docx.lnk")
    for name, parent, own in reversed([*zip(names, folders, folders[1:], strict=False)]):
        journal.delete("2026-05-05 15:00:00", own, parent, name, FOLDER)


def _write_journal(volume: Ntfs, made: dict[str, tuple[int, int]]) -> Journal:
    journal, recent, work = Journal(), volume.reference(RECENT), volume.reference("Work")
    lists, desktop = (
        volume.reference(f"{RECENT}/AutomaticDestinations"),
        volume.reference("Users/kim"),
    )
    for name in ("memo.txt", "moved.txt", "erased.txt"):
        journal.create(OWN_TIMES[name][0], made[f"{name}.lnk"], recent, f"{name}.lnk")
    journal.use_again("2026-05-05 11:00:01", (8001, 1), recent, "memo.txt.lnk")
    for of_list in (NOTEPAD, QUICK_ACCESS):
        name = f"{of_list}.automaticDestinations-ms"
        journal.add("2026-05-05 11:00:01.300000", (8100, 1), lists, name, OVERWRITE | CLOSE)
    for when in ("2026-05-05 12:00:02", "2026-05-05 12:00:02.700000"):  # one use, written twice
        journal.use_again(when, (8002, 1), recent, "memo.txt.lnk")
    journal.create("2026-05-05 13:00:03", (8003, 1), recent, "wiped.pdf.lnk")
    journal.create("2026-05-05 13:30:00", (8004, 1), desktop, "not in Recent.lnk")
    journal.create("2026-05-05 13:40:00", (8005, 1), (recent[0], 7), "in a reused record.lnk")
    _deleted_profile(volume, journal)
    journal.use_again(OWN_TIMES["memo.txt"][1], made["memo.txt.lnk"], recent, "memo.txt.lnk")
    journal.rename(MOVED_AT, made["moved.txt"], (work, "moved.txt"), (work, "hidden.dat"))
    journal.delete(ERASED_AT, made["erased.txt"], work, "erased.txt")
    journal.delete(WIPED_AT, (8003, 1), recent, "wiped.pdf.lnk")
    return journal


def write(image: Path) -> Story:
    files = {HIVE: hive.system_hive(computer="WS-07")}
    with Ntfs(image) as volume:
        volume.create(HIVE, files[HIVE])
        volume.folder(f"{RECENT}/AutomaticDestinations")
        made = {name: volume.create(f"Work/{name}") for name in STATUSES if name != "old.txt"}
        for name, times in OWN_TIMES.items():
            fields = (
                {"arguments": "x" * 600} if name == "memo.txt" else {}
            )  # too large for a record
            link = bytes(
                link_to(rf"C:\Work\{name}", made.get(name, (0, 0)), created=LONG_AGO, **fields)
            )
            made[f"{name}.lnk"] = volume.create(f"{RECENT}/{name}.lnk", link, *times)
            files[f"{RECENT}/{name}.lnk"] = link
        journal = _write_journal(volume, made)
        journal.write_to(volume)
        volume.rename("Work/moved.txt", "Work/hidden.dat")
        volume.delete("Work/erased.txt")
        volume.delete(f"{RECENT}/old.txt.lnk")
    del files[f"{RECENT}/old.txt.lnk"]
    return Story(image, files, copied_from(image, 0), copied_from(image, 7), bytes(journal))
