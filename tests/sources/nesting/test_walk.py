import gzip
import io
import json
import os
import signal
import subprocess
import zipfile
from types import SimpleNamespace

import pytest

from linktrail.sources.nesting.placeholders import is_placeholder
from tests.builder import collections as make
from tests.builder import images
from tests.builder.collections import SHORTCUTS, under
from tests.builder.hive import system_hive
from tests.handing_over import LOGGED_USES, TARGETS
from tests.support import BIN

LINK = next(iter(SHORTCUTS.values()))
ARCHIVE = make.zipped({"inside.lnk": LINK})
RAR = b"Rar!\x1a\x07\x01\x00" + bytes(100)


@pytest.fixture(scope="module")
def disk():
    """A suspect's volume with two archives on it, and a photograph named like an image."""
    return make.ntfs(
        {
            **SHORTCUTS,
            "Windows/System32/config/SYSTEM": system_hive(computer="WS-09"),
            "Users/ann/Downloads/a.zip": ARCHIVE,
            "Temp/b.tar.gz": make.tarred({"inside.lnk": LINK}, "gz"),
            "Temp/photo.raw": b"II*\0" * 200,
        }
    )


@pytest.fixture(scope="module")
def segments(disk, tmp_path_factory):
    folder = tmp_path_factory.mktemp("segments")
    (folder / "volume.raw").write_bytes(disk)
    images.e01(folder / "volume.raw", folder / "disk.E01", "none", "1MiB")
    return {path.name: path.read_bytes() for path in sorted(folder.glob("disk.E0*"))}


def protected(files, password="secret", **beside):
    archive = make.packed({"data.zip": make.zipped(files)}, f"7z a -tzip -mem=AES256 -p{password}")
    with zipfile.ZipFile(file := io.BytesIO(archive), "a") as outer:
        for name, value in beside.items():
            outer.writestr(f"{name}.json", json.dumps(value))
    return file.getvalue()


def test_machines_in_a_folder_stay_apart(hand_over):
    files = {
        "a/one.zip": protected(make.velociraptor("ONE")),
        "b/two.zip": make.zipped({"two.vhdx": make.virtual_disk(make.ntfs(make.kape("TWO")))}),
        "C/lab.7z": make.packed(
            {"in/three.tgz": make.tarred(make.kape("THREE"), "gz")}, "7z a -t7z"
        ),
        "upload": make.zipped(make.kape("FOUR")),
    }
    result = hand_over(under("case", files), "case", "--password", "secret")
    assert result.uses == LOGGED_USES
    assert result.each("evidence_source", "source_host") == {
        ("case/a/one.zip > data.zip", "ONE"),
        ("case/b/two.zip > two.vhdx p1", "TWO"),
        ("case/C/lab.7z > in/three.tgz", "THREE"),
        ("case/upload", "FOUR"),
    }


@pytest.mark.parametrize("command", ["timeline", "carve", "show"])
def test_every_command_reaches_a_nested_image(command, disk, hand_over):
    files = {"in/a.zip": make.zipped({"b.zip": make.zipped({"c.raw.gz": gzip.compress(disk)})})}
    assert "plan.docx" in hand_over(files, "in", command=command).stdout


@pytest.mark.parametrize("command", ["timeline", "carve"])
@pytest.mark.parametrize("form", ["as a shell expands it", "folder", "zip", "tar.gz"])
def test_the_segments_of_an_image_are_read_once(form, command, segments, hand_over):
    once = hand_over(segments, "disk.E01", command=command)
    files, sources = {
        "as a shell expands it": ({}, segments),
        "folder": (under("in", segments), ["in"]),
        "zip": ({"in": make.zipped(segments)}, ["in"]),
        "tar.gz": (
            {"in": make.tarred(dict(reversed(segments.items())), "gz", compresslevel=1)},
            ["in"],
        ),
    }[form]
    assert len(segments) > 2
    assert len(hand_over(files, *sources, command=command).links) == len(once.links) > 0


def test_a_differencing_disk_is_unpacked_with_its_parent(disk, hand_over, tmp_path):
    (tmp_path / "base.qcow2").write_bytes(make.virtual_disk(disk, "qcow2"))
    create = "qemu-img create -q -f qcow2 -F qcow2 -b base.qcow2 child.qcow2"
    subprocess.run(create.split(), cwd=tmp_path, check=True)
    disks = {path.name: path.read_bytes() for path in tmp_path.glob("*.qcow2")}
    assert "a.zip > child.qcow2 p1" in hand_over({"a.zip": make.zipped(disks)}).each(
        "evidence_source"
    )
    alone = {"b.zip": make.zipped({"child.qcow2": disks["child.qcow2"]})}
    assert "parent base.qcow2 is missing" in hand_over(alone, status=2).stderr


def test_archives_in_an_image_are_counted_and_opened_on_request(disk, hand_over):
    result = hand_over({"a.raw": disk})
    assert result.each("evidence_source") == {"a.raw"} and "2 archives" in result.stderr
    opened = hand_over({}, "a.raw", "--open-archives", "--trust-file-times")
    assert opened.each("evidence_source", "source_host", "time_source") == {
        ("a.raw", "WS-09", "file_system"),
        ("a.raw > Users/ann/Downloads/a.zip", "WS-09", "copy"),
        ("a.raw > Temp/b.tar.gz", "WS-09", "copy"),
    }
    assert "archives" not in opened.stderr.splitlines()[-1]


@pytest.mark.parametrize(
    "path",
    [
        "C/Users/ann/Downloads/a.zip",
        "C/a.zip",
        "D/data/a.zip",
        "uploads/auto/E%3A/a.zip",
        "uploads/ntfs/%5C%5C.%5CC%3A/Temp/a.zip",
        "other/Users/bob/a.zip",
        "Documents and Settings/bob/My Documents/a.zip",
    ],
)
@pytest.mark.parametrize(
    "pack", [lambda files: under("in", files), lambda files: {"in": make.zipped(files)}]
)
def test_archives_below_a_drive_or_profile_folder_are_left(path, pack, hand_over):
    files = pack({**under("C", SHORTCUTS), path: ARCHIVE})
    result = hand_over(files, "in")
    assert "ZIP:/inside.lnk" not in result.each("display_name")
    assert "1 archive" in result.stderr.splitlines()[-1]
    assert "ZIP:/inside.lnk" in hand_over(files, "in", "--open-archives").each("display_name")


def test_the_examiners_own_profile_is_no_suspects(hand_over):
    files = {"c/Users/me/cases/a.zip": ARCHIVE, "c/Users/me/NTUSER.DAT": b""}
    assert hand_over(files, "c/Users/me/cases").each("target_path") == {TARGETS[0]}


UNREADABLE = {
    "a.rar": (RAR, "it is a RAR archive"),
    "a.ad1": (b"ADSEGMENTEDFILE\0" + bytes(999), "AD1"),
    "a.L01": (b"LVF\t\r\n\xff\0" + bytes(999), "L01"),
    "a.aff4": (make.zipped({"container.description": b"aff4://1"}), "AFF4"),
    "a.7z": (b"7z\xbc\xaf\x27\x1c" + bytes(999), "the 7z archive is damaged or cut short"),
    "b.7z": (b"<html>Sign in</html>", "not the archive that its name says"),
    "a.zip": (b"", "it is empty"),
    "b.zip": (b"PK\7\x08" + ARCHIVE, "split ZIP archive"),
}


@pytest.mark.parametrize("name", UNREADABLE)
def test_what_cannot_be_read_is_named_wherever_it_lies(name, hand_over):
    content, why = UNREADABLE[name]
    files = {f"in/{name}": content, "outer.zip": make.zipped({name: content})}
    for source in (f"in/{name}", "in", "outer.zip"):
        assert why in hand_over(files, source, status=2).stderr
    assert hand_over({"in/good.zip": ARCHIVE}, "in", status=1).links


def test_a_sealed_collection_is_called_so_and_opens_with_its_recovered_password(hand_over):
    seal = [{"EncryptedPass": "bWFkZSB1cA==", "Scheme": "X509"}]
    files = {"a.zip": protected(make.velociraptor(), metadata=seal)}
    assert "sealed with a certificate" in hand_over(files, status=2).stderr
    assert hand_over(files, "a.zip", "--password", "secret").uses == LOGGED_USES


def test_a_folder_of_locked_archives_counts_as_not_read(hand_over):
    result = hand_over({"in/a.zip": protected(SHORTCUTS), "in/notes.txt": b"a"}, "in", status=2)
    assert "in/a.zip: it is encrypted: give --password" in result.stderr


def test_containers_with_nothing_to_find_were_read(hand_over):
    assert (
        "0 files" in hand_over({"in/a.zip": make.zipped({"b.zip": make.zipped({})})}, "in").stderr
    )


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_run_leaves_no_temporary_file(ending, tmp_path):
    """The run stops within the image, when nobody reads its output."""
    many = make.ntfs({f"{n}.lnk": LINK for n in range(200)})
    (tmp_path / "a.zip").write_bytes(make.zipped({"a.raw": many}))
    (temporary := tmp_path / "temporary").mkdir()
    with subprocess.Popen(
        [BIN / "linktrail", "show", tmp_path / "a.zip"],
        env={**os.environ, "TMPDIR": str(temporary)},
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a shell's `&` ignores it
    ) as process:
        process.stdout.read(1)
        assert [*temporary.rglob("a.raw")]
        process.send_signal(ending)
        process.stdout.read()
    assert process.returncode == 130 and not [*temporary.iterdir()]


def test_a_cloud_placeholder_is_a_note_and_no_damage(hand_over):
    hand_over({"OneDrive/Desktop/here.lnk": LINK}, ".")
    with open("OneDrive/Desktop/hollow.lnk", "wb") as file:
        file.truncate(900)
    os.symlink("unsupported reparse tag 0x9000601a", "OneDrive/Desktop/mounted.lnk")
    result = hand_over({}, ".")
    assert result.stderr.count("its content is not on the disk") == 2
    assert result.each("target_path") == {TARGETS[0]}


@pytest.mark.parametrize(
    ("marks", "expected"),
    [
        ({"st_file_attributes": 0x400020}, True),
        ({"st_file_attributes": 0x80420}, False),  # kept on this device
        ({"st_flags": 0x40000000}, True),
    ],
)
def test_windows_and_macos_mark_their_placeholders(marks, expected, monkeypatch):
    status = SimpleNamespace(st_mode=0o100644, st_size=900, **marks)
    with monkeypatch.context() as patch:
        patch.setattr(os, "lstat", lambda path: status)
        assert is_placeholder("a.lnk") is expected
