import random

import pytest

from linktrail.files.provenance import TargetStatus
from tests.builder.ntfs import BIN, LONG_AGO, Ntfs
from tests.file_systems.support import (
    FIRST,
    LATEST,
    fate,
    fls,
    icat,
    query,
    status,
    time,
    volume_references,
)

IN_BIN = "C:\\" + BIN.replace("/", "\\")


@pytest.fixture(scope="module")
def case(tmp_path_factory):
    """A volume, and the file references that its files had when they were made."""
    names = [
        *("kept", "renamed", "moved over", "recycled", "recycled on 7", "restored", "twinless"),
        *("deleted", "reused", "replaced", "linked", "Ärger.txt", "on XP", "Long name.txt"),
        *("moved folder/a", "recycled folder/below/a"),
    ]
    with Ntfs(tmp_path_factory.mktemp("fates") / "volume.raw") as volume:
        made = {name: volume.create(f"Work/{name}", created=FIRST) for name in names}
        made["folder"] = volume.reference("Work")
        volume.delete("Work/reused")
    with volume:
        assert volume.create("Work/newcomer")[0] == made["reused"][0]
        volume.rename("Work/renamed", "Archive/Новое имя.dat")
        volume.rename("Work/moved over", "Work/backup")
        volume.create("Work/moved over")
        volume.rename("Work/moved folder", "Archive/folder")
        volume.recycle("Work/recycled", LATEST, "AAAAAA")
        volume.recycle("Work/recycled on 7", FIRST, "BBBBBB", version=1)
        volume.recycle("Work/recycled folder", LATEST, "CCCCCC")
        volume.rename(volume.recycle("Work/restored", LATEST, "DDDDDD"), "Work/restored")
        volume.rename("Work/twinless", f"{BIN}/$REEEEEE")
        volume.rename("Work/on XP", "RECYCLER/S-1-5-21-1-2-3-1003/Dc1")
        volume.replace("Work/replaced", created=LATEST)
        volume.hard_link("Work/linked", "Archive/second name")
        volume.short_name("Work/Long name.txt", "LONGNA~1.TXT")
        volume.junction("Junction", r"C:\Work")
        volume.delete("Work/deleted")
    return volume_references(volume.image), made


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("kept", TargetStatus("present")),
        ("linked", TargetStatus("present")),
        ("restored", TargetStatus("present")),
        ("renamed", TargetStatus("moved", r"C:\Archive\Новое имя.dat")),
        ("moved over", TargetStatus("moved", r"C:\Work\backup")),
        ("moved folder/a", TargetStatus("moved", r"C:\Archive\folder\a")),
        ("recycled", TargetStatus("recycled", rf"{IN_BIN}\$RAAAAAA", time(LATEST))),
        ("recycled on 7", TargetStatus("recycled", rf"{IN_BIN}\$RBBBBBB", time(FIRST))),
        (
            "recycled folder/below/a",
            TargetStatus("recycled", rf"{IN_BIN}\$RCCCCCC\below\a", time(LATEST)),
        ),
        ("twinless", TargetStatus("recycled", rf"{IN_BIN}\$REEEEEE")),
        ("on XP", TargetStatus("recycled", r"C:\RECYCLER\S-1-5-21-1-2-3-1003\Dc1")),
        ("deleted", TargetStatus("deleted")),
        ("reused", TargetStatus("deleted")),
        ("replaced", TargetStatus("replaced")),
    ],
)
def test_the_file_reference_shows_the_fate(case, name, expected):
    volumes, made = case
    assert fate(volumes, query(f"Work/{name}", made[name])) == expected


@pytest.mark.parametrize(
    ("path", "name"),
    [
        ("WORK/äRGER.TXT", "Ärger.txt"),
        ("Work/longna~1.txt", "Long name.txt"),
        ("Archive/second name", "linked"),
        ("Work/", "folder"),
    ],
)
def test_another_spelling_of_the_path_is_no_move(case, path, name):
    volumes, made = case
    assert fate(volumes, query(path, made[name])) == TargetStatus("present")


def test_the_current_path_has_the_links_drive_letter(case):
    volumes, made = case
    target = query("", made["moved over"])._replace(path=r"F:\Work\moved over")
    assert fate(volumes, target).current_path == r"F:\Work\backup"


@pytest.mark.parametrize(
    ("name", "created", "expected"),
    [
        ("kept", FIRST, "present"),
        ("kept", "2026-03-02 08:12:06", "present"),  # as a shell item rounds it
        ("kept", "2026-03-02 09:12:05.370000", "replaced"),
        ("replaced", FIRST, "replaced"),
        ("kept", None, None),
        ("renamed", FIRST, "missing"),
        ("deleted", None, "missing"),
        ("kept/below a file", FIRST, "missing"),
    ],
)
def test_without_a_reference_the_creation_time_decides(case, name, created, expected):
    assert status(case[0], query(f"Work/{name}", created=created)) == expected


def test_a_reference_that_the_volume_never_gave_out_proves_no_deletion(case):
    volumes, made = case
    entry, sequence = made["kept"]
    assert status(volumes, query("Work/later", (entry, sequence + 1))) == "missing"
    assert status(volumes, query("Work/later", (900_000, 1))) == "missing"


@pytest.mark.parametrize(
    "path", ["Junction/kept", "Work/kept:stream", "Work/k?pt", "Work/../Work/kept", "Work/kept."]
)
def test_a_path_that_windows_would_resolve_otherwise_gets_no_status(case, path):
    volumes, made = case
    assert fate(volumes, query(path, made["kept"])) is None


@pytest.mark.parametrize("cluster", [512, 4096, 65536])
def test_every_name_of_a_large_folder_is_found_and_no_other(cluster, tmp_path):
    chance = random.Random(cluster)
    names = {"".join(chance.choices("az_~[0é ßıяσｚ😀", k=12)) + ".x" for _ in range(1500)}
    present, absent = sorted(names)[::2], sorted(names)[1::2]
    with Ntfs(tmp_path / "volume.raw", 16, cluster=cluster) as volume:
        volume.create_many("Many", ((name, b"") for name in chance.sample(present, len(present))))
    volumes = volume_references(volume.image)
    for group, expected in (present, "present"), (absent, "missing"):
        targets = (query(f"Many/{name}", created=LONG_AGO) for name in group)
        assert {status(volumes, target) for target in targets} == {expected}


def test_a_file_whose_names_fill_several_records_is_followed(tmp_path):
    with Ntfs(tmp_path / "volume.raw") as volume:
        reference = volume.create("first")
        names = [letter * 200 for letter in "zyxwvuba"]
        for name in names:
            volume.hard_link("first", name)
        volume.delete("first")
    volumes = volume_references(volume.image)
    assert fate(volumes, query("first", reference)) == TargetStatus("moved", "C:\\" + "a" * 200)
    assert {status(volumes, query(name, reference)) for name in names} == {"present"}


def test_fates_agree_with_the_sleuth_kit_after_a_random_history(tmp_path):
    chance, targets, paths = random.Random(10), [], []
    volume = Ntfs(tmp_path / "volume.raw")
    for step in range(0, 400, 40):
        with volume:  # each mounting reuses the records that the last one freed
            for number in range(step, step + 40):
                new = f"folder {chance.randrange(6)}/{number}.txt"
                action = chance.choice(["create"] * 3 + ["rename", "recycle", "replace", "delete"])
                if action == "create" or not paths:
                    targets.append((new, volume.create(new, b"%d" % len(targets))))
                    paths.append(new)
                elif action == "replace":
                    volume.replace(chance.choice(paths), b"another")
                elif action == "rename":
                    volume.rename(paths.pop(chance.randrange(len(paths))), new)
                    paths.append(new)
                elif action == "recycle":
                    volume.recycle(paths.pop(chance.randrange(len(paths))), LATEST, f"{number:06d}")
                else:
                    volume.delete(paths.pop(chance.randrange(len(paths))))
    live = {path: each for path, each in fls(volume.image).items() if not each.is_deleted}
    by_entry = {int(each.address.partition("-")[0]): path for path, each in live.items()}
    volumes, statuses = volume_references(volume.image), set()
    for number, (path, reference) in enumerate(targets):
        now = by_entry.get(reference[0])
        if not now or icat(volume.image, live[now]) != b"%d" % number:
            expected = TargetStatus("replaced" if path in live else "deleted")
        elif now.startswith(BIN):
            expected = TargetStatus("recycled", query(now).path, time(LATEST))
        else:
            expected = (
                TargetStatus("present") if now == path else TargetStatus("moved", query(now).path)
            )
        assert fate(volumes, query(path, reference)) == expected
        statuses.add(expected.status)
    assert len(statuses) == 5
