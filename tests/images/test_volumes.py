"""Images, partitions and volumes, through the command."""

import os
import subprocess
import zipfile

import pytest

from tests.builder import differencing, ewf, images, partition_tables, wrapped_volumes
from tests.builder.basics import patched
from tests.builder.links import link_to
from tests.support import BIN, json_lines, values

KEY = "-".join(f"{11 * number:06d}" for number in range(1001, 1009))
DATA, RESERVED = "ebd0a0a2-b9e5-4433-87c0-68b6b72699c7", "e3c9e316-0b5c-4db8-817d-f92df00215ae"
TARGET = r"C:\plans\budget.txt"


def folder_with(parent, target=TARGET):
    return images.write_files(parent / "files", {"a.lnk": bytes(link_to(target))})


@pytest.fixture(scope="module")
def volume(tmp_path_factory):
    folder = tmp_path_factory.mktemp("volume")
    return images.ntfs(folder_with(folder), folder / "volume.raw")


@pytest.fixture
def per_item(linktrail):
    return lambda *arguments, **options: linktrail("timeline", "--per-item", *arguments, **options)


def column(result, name="target_path"):
    return values(json_lines(result.stdout), name)


def converted(kind, *options):
    def convert(volume, folder):
        disk = images.partitioned([volume], folder / "disk.raw")
        images.run_tool("qemu-img", "convert", "-O", kind, *options, disk, folder / f"disk.{kind}")
        return folder / f"disk.{kind}"

    return convert


def split(volume, folder):
    data = volume.read_bytes()
    parts = {f"disk.00{number + 1}": data[number << 21 :][: 1 << 21] for number in range(4)}
    return images.write_files(folder, parts) / "disk.001"


def gpt(volume, folder):
    return images.gpt([(RESERVED, bytes(1 << 20)), (DATA, volume.read_bytes())], folder / "a.raw")


IMAGES = {
    "gpt": gpt,
    "split": split,
    "s01": lambda volume, folder: ewf.acquire(volume, folder, "smart"),
    "fixed vhd": converted("vpc", "-o", "subformat=fixed"),
    "vhdx": converted("vhdx"),
    "vmdk": converted("vmdk"),
    "qcow2": converted("qcow2"),
}


@pytest.mark.parametrize("kind", IMAGES)
def test_every_kind_of_image_is_read(kind, per_item, volume, tmp_path):
    assert column(per_item(IMAGES[kind](volume, tmp_path))) == [TARGET]


def test_an_unreadable_partition_does_not_stop_the_others(per_item, volume, tmp_path):
    broken = tmp_path / "broken.raw"
    broken.write_bytes(volume.read_bytes()[:512].ljust(1 << 20, b"\xaa"))
    fat = images.fat(folder_with(tmp_path), tmp_path / "fat.raw")
    images.partitioned([volume, broken, fat], tmp_path / "disk.raw")
    result = per_item("disk.raw", status=1)
    assert "warning: disk.raw p2: " in result.stderr
    assert sorted(column(result, "evidence_source")) == ["disk.raw p1", "disk.raw p3"]


@pytest.mark.parametrize("end", [b"", bytes(1 << 16)], ids=["cut off", "zeroed"])
def test_a_disk_without_its_backup_gpt_is_read(end, per_item, volume, tmp_path):
    disk = gpt(volume, tmp_path)
    disk.write_bytes(disk.read_bytes()[: -(1 << 16)] + end)
    result = per_item(disk, status=1)
    assert column(result) == [TARGET]
    assert "its GPT is damaged" in result.stderr


@pytest.mark.parametrize("has_gpt", [False, True])
def test_an_e01_without_its_last_segment_gives_what_it_holds(has_gpt, per_item, volume, tmp_path):
    disk = gpt(volume, tmp_path) if has_gpt else volume
    image = ewf.acquire(disk, tmp_path, compression="none", segment_size="1MiB")
    max(tmp_path.glob("disk.E*")).unlink()
    result = per_item(image, status=1)
    assert column(result) == [TARGET]
    assert "are missing: bytes" in result.stderr


@pytest.mark.parametrize("size", [20, 1000, 3000])
def test_an_e01_that_is_cut_short_is_called_so(size, per_item, volume, tmp_path):
    image = ewf.acquire(volume, tmp_path)
    os.truncate(image, size)
    assert "cut short" in per_item(image, status=2).stderr


@pytest.fixture(scope="module")
def large_sector_volumes(tmp_path_factory):
    """NTFS and FAT, each made for 4096-byte sectors."""
    folder = tmp_path_factory.mktemp("large")
    files, ntfs, fat = folder_with(folder), folder / "ntfs.raw", folder / "fat.raw"
    images.empty(ntfs, 8)
    images.run_tool("mkntfs", "-F", "-Q", "-s", 4096, "-p", 256, "-H", 255, "-S", 63, ntfs)
    images.run_tool("ntfscp", ntfs, files / "a.lnk", "a.lnk")
    images.empty(fat, 8)
    images.run_tool("mformat", "-i", fat, "-S", 5, "-M", 4096, "-T", 2048, "-h", 8, "-s", 32, "::")
    images.run_tool("mcopy", "-i", fat, files / "a.lnk", "::")
    return ntfs.read_bytes(), patched(fat.read_bytes(), 446, bytes(64))


@pytest.mark.parametrize("is_e01", [False, True])
def test_an_mbr_with_4096_byte_sectors(is_e01, per_item, large_sector_volumes, tmp_path):
    disk = tmp_path / "disk.raw"
    disk.write_bytes(partition_tables.with_large_sectors(*large_sector_volumes))
    result = per_item(ewf.acquire(disk, tmp_path, sector_size=4096) if is_e01 else disk)
    assert column(result) == [TARGET, TARGET]
    assert {*column(result, "display_name")} == {r"NTFS:\a.lnk", r"FAT:\a.lnk"}


DIFFERENCING = "vhd", "vhdx", "vmdk", "qcow2"


@pytest.mark.parametrize("kind", DIFFERENCING)
def test_a_differencing_disk_needs_its_parent_beside_it(kind, per_item, volume, tmp_path):
    parent, child = differencing.parent_and_child(volume, tmp_path, kind)
    assert column(per_item(child)) == [TARGET]
    parent.unlink()
    advice = f"a differencing disk, and its parent {parent.name} is missing: put the parent"
    assert advice in per_item(child, status=2).stderr


def test_a_differencing_disk_that_does_not_name_its_parent(per_item, volume, tmp_path):
    _, child = differencing.parent_and_child(volume, tmp_path, "vhd", stored_name="")
    assert "a differencing disk that does not name its parent" in per_item(child, status=2).stderr


def test_another_disk_does_not_pass_for_the_parent(per_item, volume, tmp_path):
    parent, child = differencing.parent_and_child(volume, tmp_path, "vhd")
    images.run_tool("qemu-img", "convert", "-O", "vpc", volume, parent)
    assert "may be another disk" in per_item(child, status=2).stderr


APFS = patched(bytes(1 << 20), 32, b"NXSB")
NOT_READ = {
    "a.L01": (b"LVF\t\r\n\xff\0\1\1\0\0\0", "EnCase logical evidence", "export its files"),
    "a.ad1": (b"ADSEGMENTEDFILE\0", "an AD1 logical image", "FTK Imager"),
    "a.E02": (b"EVF\t\r\n\xff\0\1\2\0\0\0", "segment 2 of an E01", "give the first"),
    "apfs.raw": (APFS, "an APFS file system", "copy its files out"),
    "refs.raw": (b"\0\0\0ReFS", "a ReFS file system", "copy its files out"),
}


@pytest.mark.parametrize("name", NOT_READ)
def test_what_is_not_read_is_named_with_advice(name, per_item, tmp_path):
    start, what, advice = NOT_READ[name]
    (tmp_path / name).write_bytes(start.ljust(1 << 20, b"\0"))
    warning = per_item(name, status=2).stderr
    assert what in warning
    assert advice in warning


def test_aff4_does_not_pass_for_an_empty_zip_archive(per_item, tmp_path):
    with zipfile.ZipFile(tmp_path / "evidence.bin", "w") as archive:
        archive.writestr("container.description", "aff4://made-up")
        archive.writestr("information.turtle", "")
    assert "an AFF4 container" in per_item("evidence.bin", status=2).stderr


def test_an_apfs_partition_is_named_and_the_others_are_read(per_item, volume, tmp_path):
    images.gpt([(DATA, APFS), (DATA, volume.read_bytes())], tmp_path / "a.raw")
    result = per_item("a.raw", status=1)
    assert column(result) == [TARGET]
    assert "a.raw p1: it holds an APFS file system" in result.stderr


def test_shadow_copies_on_request(per_item, volume, tmp_path):
    then = images.ntfs(folder_with(tmp_path, r"C:\then"), tmp_path / "then.raw")
    both = wrapped_volumes.with_shadow_copy(volume.read_bytes(), then.read_bytes())
    (tmp_path / "a.raw").write_bytes(both)
    result = per_item("a.raw")
    assert column(result) == [TARGET]
    assert "--shadow-copies" in result.stderr
    result = per_item("a.raw", "--shadow-copies")
    assert column(result) == [TARGET, r"C:\then"]
    assert column(result, "display_name") == [r"NTFS:\a.lnk", r"VSS1:NTFS:\a.lnk"]


@pytest.fixture(scope="module")
def locked(volume, tmp_path_factory):
    """A disk with a BitLocker volume and a plain one."""
    encrypted = tmp_path_factory.mktemp("locked") / "volume.raw"
    encrypted.write_bytes(wrapped_volumes.bitlocker(volume.read_bytes(), "made up é", KEY))
    return images.partitioned([encrypted, volume], encrypted.with_name("disk.raw"))


@pytest.mark.parametrize(
    "secret", [("--recovery-key", KEY), ("--password", "made up é", "--recovery-key", "1")]
)
def test_bitlocker_opens_with_a_password_or_recovery_key(locked, per_item, secret):
    assert column(per_item(locked, *secret)) == [TARGET, TARGET]


@pytest.mark.parametrize(
    ("secret", "advice"), [((), "give --password"), (("--password", "wrong"), "does not open it")]
)
def test_a_locked_volume_is_reported_without_a_prompt(locked, per_item, secret, advice):
    result = per_item(locked, *secret, status=1)
    assert column(result) == [TARGET]
    assert "p1: the BitLocker volume is locked" in result.stderr
    assert advice in result.stderr


def test_carving_reads_the_decrypted_volume_too(locked, linktrail):
    sources = column(linktrail("carve", locked, "--recovery-key", KEY), "evidence_source")
    assert sources.count(f"{locked} p1 decrypted") == len(sources) / 2 > 0


def test_carving_says_that_it_passes_over_a_locked_volume(locked, linktrail):
    result = linktrail("carve", locked, status=1)
    assert TARGET in column(result)
    assert "p1: not carved, since the BitLocker volume is locked: give --password" in result.stderr


def test_a_terminal_is_asked_for_the_secret(locked, tmp_path):
    ours, theirs = os.openpty()
    command = [BIN / "linktrail", "timeline", locked, "-o", "out.csv"]
    with subprocess.Popen(
        command, cwd=tmp_path, stdin=theirs, stderr=theirs, start_new_session=True
    ) as process:
        os.close(theirs)
        shown = b""
        while b"Password or recovery key" not in shown:
            shown += os.read(ours, 999)
        os.write(ours, f"{KEY}\n".encode())
    os.close(ours)
    assert process.returncode == 0
