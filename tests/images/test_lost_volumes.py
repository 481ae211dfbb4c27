"""Volumes that no table lists, and those that open only through a backup copy."""

import pytest

from linktrail.formats.stream import Extent
from linktrail.images import unlisted
from tests.builder import collections as make
from tests.builder import differencing, images, wrapped_volumes
from tests.builder.basics import patched, u64, wide
from tests.builder.fat import ExFat, Fat
from tests.builder.links import link_to
from tests.builder.ntfs import Ntfs
from tests.builder.partition_tables import laid_out

MIB = 1 << 20
BASIC, DYNAMIC = 0x07, 0x42
GPT_DATA = "ebd0a0a2-b9e5-4433-87c0-68b6b72699c7"
GPT_DYNAMIC = "af9b60a0-1431-4f62-bc68-3311714a69ad"
KEYS = ["-".join(f"{11 * n:06d}" for n in range(first, first + 8)) for first in (1001, 2001)]


def with_link(volume, name):
    volume.create("a.lnk", bytes(link_to(name)))
    return volume.image


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    """Volumes by the name of the one target that each has a shortcut to."""
    folder, found = tmp_path_factory.mktemp("volumes"), {}
    for name in ("one", "two"):
        with Ntfs(folder / name, 2) as volume:
            with_link(volume, rf"C:\{name}")
        found[name] = volume.image.read_bytes()
    found["fat32"] = with_link(Fat(folder / "fat32", 32), r"C:\fat32").read_bytes()
    found["exfat"] = with_link(ExFat(folder / "exfat"), r"C:\exfat").read_bytes()
    return found


def found(result):
    return {
        (path.removeprefix("C:\\"), source)
        for path, source in result.each("target_path", "evidence_source")
    }


def zeroed(data, offset, size=512):
    return patched(data, offset, bytes(size))


@pytest.mark.parametrize("offset", [3 * MIB, 3 * MIB + 63 * 512])
@pytest.mark.parametrize("kind", ["two", "fat32", "exfat"])
def test_a_deleted_partition_is_read_with_a_note(kind, offset, made, hand_over):
    disk = laid_out({MIB: made["one"], offset: made[kind]}, (BASIC, MIB, 2 * MIB))
    result = hand_over({"a.raw": disk})
    assert found(result) == {("one", "a.raw p1"), (kind, f"a.raw @{offset}")}
    assert f"a.raw @{offset} is a volume in no partition" in result.stderr


def test_a_deleted_partition_is_found_by_the_copy_of_its_boot_sector(made, hand_over):
    disk = laid_out({MIB: zeroed(made["two"], 0), 3 * MIB: made["one"]}, (BASIC, 3 * MIB, 2 * MIB))
    result = hand_over({"a.raw": disk}, status=1)
    assert found(result) == {("one", "a.raw p1"), ("two", f"a.raw @{MIB}")}


def test_what_an_earlier_format_left_is_no_damage(made, hand_over):
    disk = laid_out({63 * 512: made["two"][:512], MIB: made["one"]}, (BASIC, MIB, 2 * MIB))
    result = hand_over({"a.raw": disk})
    assert found(result) == {("one", "a.raw p1")}
    assert "the boot sector of a former volume at offset 32256" in result.stderr


@pytest.mark.parametrize("offset", [900 * MIB, 100 * 255 * 63 * 512, (100 * 255 + 1) * 63 * 512])
def test_a_large_space_is_searched_where_partitions_begin_and_not_read_whole(offset, made):
    class Disk:
        size, bytes_read = 2000 * MIB, 0

        def read_at(self, at, size):
            self.bytes_read += size
            return made["one"][at - offset :][:size] if at >= offset else bytes(size)

    disk = Disk()
    search = unlisted.Search(disk, opens=lambda extent: True, tick=lambda: None)
    assert [each.offset for each in search.volumes(Extent(512, disk.size - 512))] == [offset]
    assert disk.bytes_read < disk.size / 10


@pytest.mark.parametrize("given", ["in/a.raw", "in"])
def test_a_disk_without_its_partition_table(given, made, hand_over):
    disk = zeroed(laid_out({MIB: made["one"], 3 * MIB: made["two"]}), 0)
    result = hand_over({"in/a.raw": disk}, given, status=1)
    assert found(result) == {("one", f"in/a.raw @{MIB}"), ("two", f"in/a.raw @{3 * MIB}")}
    assert "it lists no partitions" in result.stderr


def test_the_simple_volumes_of_a_dynamic_disk(made, hand_over, tmp_path):
    both = made["one"] + made["two"] + bytes(2 * MIB)
    result = hand_over({"a.raw": laid_out({MIB: both}, (DYNAMIC, MIB, len(both)))})
    assert found(result) == {("one", "a.raw p1"), ("two", f"a.raw @{3 * MIB}")}
    gpt = images.gpt([(GPT_DYNAMIC, bytes(94 * 512) + both)], tmp_path / "gpt")
    assert hand_over({"b.raw": gpt.read_bytes()}).each("target_path") == {r"C:\one", r"C:\two"}


@pytest.mark.parametrize("member", ["first", "first, and free space", "last", "middle"])
def test_a_part_of_a_spanned_volume_does_not_pass_for_a_volume(member, made, hand_over):
    part = {
        "first": made["two"][: -MIB // 4],
        "first, and free space": made["two"][: -MIB // 4] + bytes(MIB),
        "last": made["two"][MIB:],
        "middle": b"\xaa" * MIB,
    }[member]
    both = made["one"] + part
    result = hand_over({"a.raw": laid_out({MIB: both}, (DYNAMIC, MIB, len(both)))}, status=1)
    assert found(result) == {("one", "a.raw p1")}
    assert "a spanned, striped or RAID volume" in result.stderr


@pytest.mark.parametrize("kind", ["one", "fat32", "exfat"])
@pytest.mark.parametrize("is_bare", [False, True])
def test_the_copy_of_a_boot_sector_is_used(kind, is_bare, made, hand_over):
    volume = zeroed(made[kind], 0)
    disk = volume if is_bare else laid_out({MIB: volume}, (BASIC, MIB, len(volume) + 4096))
    result = hand_over({"in/a.raw": disk}, "in", status=1)
    assert result.each("target_path") == {rf"C:\{kind}"}
    assert "its boot sector is damaged; the backup copy is used" in result.stderr


def test_a_changed_boot_sector_gives_way_to_its_copy(made, hand_over):
    table_cluster_at = 48
    result = hand_over({"a.raw": patched(made["one"], table_cluster_at, u64(1 << 40))}, status=1)
    assert found(result) == {("one", "a.raw")}


@pytest.mark.parametrize("sector", [0, 1, 6])
def test_the_first_records_come_from_the_mirror(sector, made, hand_over):
    table = made["one"].index(b"FILE0")
    result = hand_over({"a.raw": zeroed(made["one"], table + 512 * sector)}, status=1)
    assert found(result) == {("one", "a.raw")}
    assert f"$MFTMirr gives record {sector // 2}" in result.stderr


def test_a_volume_is_read_without_its_security_descriptors(made, hand_over):
    secure = made["one"].index(b"FILE0") + 9 * 1024
    result = hand_over({"a.raw": zeroed(made["one"], secure)}, status=1)
    assert found(result) == {("one", "a.raw")}


@pytest.mark.parametrize("lost", [512, 1024], ids=["header", "entries"])
def test_the_backup_gpt_is_used(lost, made, hand_over, tmp_path):
    disk = images.gpt([(GPT_DATA, made["one"]), (GPT_DATA, made["two"])], tmp_path / "gpt")
    result = hand_over({"a.raw": zeroed(disk.read_bytes(), lost)}, status=1)
    assert found(result) == {("one", "a.raw p1"), ("two", "a.raw p2")}
    assert "the backup copy at the end of the disk is used" in result.stderr


def test_a_disk_without_either_gpt(made, hand_over, tmp_path):
    disk = images.gpt([(GPT_DATA, made["one"])], tmp_path / "gpt").read_bytes()
    result = hand_over({"a.raw": zeroed(disk, 512)[:-512]}, status=1)
    assert found(result) == {("one", f"a.raw @{MIB}")}


def test_an_old_backup_gpt_does_not_replace_an_mbr(made, hand_over, tmp_path):
    old = images.gpt([(GPT_DATA, bytes(4 * MIB))], tmp_path / "gpt").read_bytes()
    disk = patched(old, 0, laid_out({MIB: made["one"]}, (BASIC, MIB, 2 * MIB)))
    assert found(hand_over({"a.raw": disk})) == {("one", "a.raw p1")}


def test_an_exfat_label_of_fifteen_letters_is_no_damage(made, hand_over):
    label = made["exfat"].index(b"\x83\x05" + wide("STICK", ""))
    volume = patched(made["exfat"], label + 1, b"\x0f" + wide("A LONGER LABEL!", ""))
    assert found(hand_over({"a.raw": volume})) == {("exfat", "a.raw")}


def test_each_bitlocker_volume_opens_with_its_own_key(made, hand_over):
    one = wrapped_volumes.bitlocker(made["one"], None, KEYS[0])
    two = wrapped_volumes.bitlocker(made["two"], None, KEYS[1])
    disk = laid_out({MIB: one, 4 * MIB: two}, (BASIC, MIB, len(one)))
    keys = "--recovery-key", KEYS[1], "--recovery-key", KEYS[0]
    result = hand_over({"a.raw": disk}, "a.raw", *keys)
    assert found(result) == {("one", "a.raw p1"), ("two", f"a.raw @{4 * MIB}")}


def test_a_second_recovery_key_is_not_just_called_wrong(made, hand_over):
    files = {"a.raw": wrapped_volumes.bitlocker(made["one"], None, *KEYS)}
    result = hand_over(files, "a.raw", "--recovery-key", KEYS[1], status=2)
    assert "It has 2 recovery keys, and libbde tries only the first" in result.stderr


@pytest.mark.parametrize("is_packed", [False, True])
def test_a_fixed_parent_that_is_named_in_another_case(is_packed, made, hand_over, tmp_path):
    (raw := tmp_path / "volume").write_bytes(made["one"])
    disks = differencing.parent_and_child(raw, tmp_path, "vhd", r"D:\BASE.Vhd", is_fixed=True)
    files = {disk.name: disk.read_bytes() for disk in disks}
    if is_packed:
        assert ("one", "a.zip > child.vhd") in found(hand_over({"a.zip": make.zipped(files)}))
    else:
        assert found(hand_over(files, "child.vhd")) == {("one", "child.vhd")}


@pytest.mark.parametrize("has_entry", [False, True])
def test_a_vhdx_whose_log_was_not_replayed(has_entry, made, hand_over, tmp_path):
    (raw := tmp_path / "volume").write_bytes(made["one"])
    images.run_tool("qemu-img", "convert", "-O", "vhdx", raw, disk := tmp_path / "a.vhdx")
    differencing.leave_open(disk, has_entry)
    result = hand_over({"a.vhdx": disk.read_bytes()}, status=int(has_entry))
    assert found(result) == {("one", "a.vhdx")}
    assert ("`qemu-img check -r all` on a copy" in result.stderr) == has_entry


PKCS7 = bytes.fromhex("06092a864886f70d0107")
NOT_READ = {
    "backup.wim": (b"MSWIM\0\0\0", "`wimapply`"),
    "install.ESD": (b"MSWIM\0\0\0", "`wimapply`"),
    "ws.tar.gz.enc": (b"ENCRYPTEDACQUIRE", "`acquire-decrypt`"),
    "ws.enc": (b"ENCRYPTEDACQUIRE", "`acquire-decrypt`"),
    "General.7z.p7b": (b"\x30\x80" + PKCS7 + b"\3", "`orc-decrypt`"),
    "General.p7b": (b"\x30\x83\1\2\3" + PKCS7 + b"\3", "`orc-decrypt`"),
    "ws.zip.gpg": (b"\x85\2", "decrypt it"),
    "ws.mrimg": (b"", "Macrium Reflect"),
}


def test_every_container_in_a_folder_is_read_or_named(made, hand_over):
    disk = make.virtual_disk(made["one"], "vmdk", "-o", "subformat=streamOptimized")
    files = {name: start + b"\xaa" * 600 for name, (start, _) in NOT_READ.items()}
    files |= {"certificates.p7b": b"\x30\x80" + PKCS7 + b"\2", "notes.enc": b"\xaa" * 600}
    files["vm.ova"] = make.tarred({"vm.ovf": b"<Envelope/>", "vm-disk1.vmdk": disk})
    result = hand_over(make.under("in", files), "in", status=1)
    assert found(result) == {("one", "in/vm.ova > vm-disk1.vmdk p1")}
    *warnings, _ = result.stderr.splitlines()
    by_name = {line.split(": ")[1].removeprefix("in/"): line for line in warnings}
    assert by_name.keys() == NOT_READ.keys()
    assert all(advice in by_name[name] for name, (_, advice) in NOT_READ.items())
