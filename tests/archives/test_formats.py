import gzip
import hashlib
import io
import random
import subprocess
import tarfile
import zipfile

import pytest

from tests.builder import collections as make
from tests.builder.collections import SHORTCUTS
from tests.builder.links import link_to

# Deflate64 differs from Deflate only in long or distant repeats.
NOISE = random.Random(1).randbytes(40_000)
FILES = {**SHORTCUTS, "long.lnk": bytes(link_to(r"C:\long")) + NOISE * 8, "empty.txt": b""}
HASHES = {hashlib.sha256(data).hexdigest() for data in FILES.values() if data}
THREE = {f"{name}.lnk": bytes(link_to(rf"C:\{name}.txt", arguments="12345 " * 9)) for name in "aüc"}

PLAIN = {
    "deflate64": lambda: make.packed(FILES, "7z a -tzip -mm=Deflate64"),
    "zip with lzma": lambda: make.packed(FILES, "7z a -tzip -mm=LZMA"),
    "zip with bzip2": lambda: make.zipped(FILES, zipfile.ZIP_BZIP2),
    "zip64": lambda: make.packed(FILES, "zip -r -fz"),
    "7z": lambda: make.packed(FILES, "7z a -t7z"),
    "7z not solid": lambda: make.packed(FILES, "7z a -t7z -ms=off"),
    "7z stored": lambda: make.packed(FILES, "7z a -t7z -mx=0"),
    "7z with lzma and bcj": lambda: make.packed(FILES, "7z a -t7z -m0=BCJ -m1=LZMA"),
    "7z with ppmd": lambda: make.packed(FILES, "7z a -t7z -m0=PPMd"),
    "7z with deflate": lambda: make.packed(FILES, "7z a -t7z -m0=Deflate"),
    "7z with bzip2": lambda: make.packed(FILES, "7z a -t7z -m0=BZip2"),
    "tar": lambda: make.packed(FILES, "tar -c -f"),
    "oldest tar": lambda: make.packed(FILES, "tar --format=v7 -c -f"),
    "tar.gz": lambda: make.tarred(FILES, "gz"),
    "tar.gz in two streams": lambda: b"".join(
        map(gzip.compress, (make.tarred(FILES)[:3000], make.tarred(FILES)[3000:]))
    ),
    "tar.bz2": lambda: make.tarred(FILES, "bz2"),
    "tar.xz": lambda: make.tarred(FILES, "xz"),
    "tar.zst": lambda: subprocess.check_output(["zstd"], input=make.tarred(FILES)),
}
ENCRYPTED = [
    "zip -r -P secret",
    "7z a -tzip -mem=AES128 -psecret",
    "7z a -tzip -mem=AES256 -mm=Deflate64 -psecret",
    "7z a -t7z -psecret",
    "7z a -t7z -mhe=on -psecret",
]


@pytest.mark.parametrize("kind", PLAIN)
def test_every_format_gives_each_files_own_bytes(kind, hand_over):
    result = hand_over({"in": PLAIN[kind]()})
    assert result.each("sha256_hash") == HASHES
    assert {name.partition(":/")[2] for name in result.each("display_name")} == {
        *SHORTCUTS,
        "long.lnk",
    }


@pytest.mark.parametrize("command", ENCRYPTED)
def test_an_encrypted_archive_is_read_only_with_its_password(command, hand_over):
    files = {"in": make.packed(FILES, command)}
    assert hand_over(files, "in", "--password", "secret").each("sha256_hash") == HASHES
    without = hand_over(files, "in", status=2).stderr
    assert without.splitlines()[0] == "warning: in: it is encrypted: give --password"
    wrong = hand_over(files, "in", "--password", "wrong", status=2).stderr
    assert "does not open it: check --password" in wrong and wrong.count("warning:") == 1


def test_a_typed_password_serves_later_archives(hand_over, monkeypatch):
    answers = ["secret"]
    monkeypatch.setattr("linktrail.cli.progress.Progress.ask_secret", lambda *_: answers.pop())
    archive = make.packed(SHORTCUTS, ENCRYPTED[1])
    assert hand_over({"a.zip": archive, "b.zip": archive}).each("evidence_source") == {
        "a.zip",
        "b.zip",
    }


@pytest.mark.parametrize(
    ("encoding", "options", "name"),
    [
        ("cp437", (), "café.lnk"),
        ("utf-8", (), "план.lnk"),
        ("utf-8", ("--codepage", "cp932"), "予定.lnk"),
        ("cp866", ("--codepage", "cp866"), "план.lnk"),
        ("cp932", ("--codepage", "cp932"), "表示.lnk"),  # the second byte is a backslash's
    ],
)
def test_names_that_are_not_marked_as_utf8_follow_the_code_page(encoding, options, name, hand_over):
    raw = name.encode(encoding)
    stand_in = "x" * len(raw)
    archive = make.zipped({stand_in: THREE["a.lnk"]}).replace(stand_in.encode(), raw)
    assert hand_over({"a.zip": archive}, "a.zip", *options).each("display_name") == {f"ZIP:/{name}"}


@pytest.mark.filterwarnings("ignore:Duplicate name")
def test_members_of_one_name_or_of_a_path_that_leads_out_are_all_read(hand_over):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name, data in zip(("a.lnk", "a.lnk", "../../b.lnk"), THREE.values(), strict=True):
            archive.writestr(name, data)
    assert len(hand_over({"a.zip": file.getvalue()}).each("target_path")) == 3


def test_a_hard_link_is_read_and_a_symbolic_one_reported(hand_over):
    with tarfile.open(None, "a", file := io.BytesIO(make.tarred({"a.lnk": THREE["a.lnk"]}))) as tar:
        for name, kind in (("hard.lnk", tarfile.LNKTYPE), ("soft.lnk", tarfile.SYMTYPE)):
            link = tarfile.TarInfo(name)
            link.type, link.linkname = kind, "a.lnk"
            tar.addfile(link)
    result = hand_over({"a.tgz": gzip.compress(file.getvalue())}, status=1)
    assert result.each("display_name") == {"TAR:/a.lnk", "TAR:/hard.lnk"}
    assert "soft.lnk: not read: it is a symbolic link" in result.stderr


@pytest.mark.parametrize(
    "pack",
    [lambda: make.zipped(THREE, zipfile.ZIP_STORED), lambda: make.packed(THREE, "7z a -t7z -mx=0")],
)
def test_a_member_whose_checksum_fails_is_marked_and_costs_no_other(pack, hand_over):
    result = hand_over({"in": pack().replace(b"1\x002\x003", b"9\x002\x003", 1)}, status=1)
    assert "a.lnk: at offset" in result.stderr and "CRC" in result.stderr
    assert {
        (row["target_path"], "sha256_hash" in row, "damage" in row) for row in result.links
    } == {(rf"C:\{name}.txt", name != "a", name == "a") for name in "aüc"}


def test_a_changed_byte_under_aes_is_noticed(hand_over):
    archive = bytearray(make.packed({"a.lnk": THREE["a.lnk"]}, "7z a -tzip -mx=0 -mem=AES256 -pp"))
    archive[archive.index(b"PK\1\2") - 40] ^= 1
    result = hand_over({"a.zip": archive}, "a.zip", "--password", "p", status=1)
    assert "authentication code" in result.stderr and result.each("sha256_hash") == {None}


class Pipe(io.BytesIO):
    """Makes zipfile put each member's sizes after its data."""

    def seek(self, *_):
        raise OSError


@pytest.mark.parametrize(
    ("method", "output"),
    [
        (zipfile.ZIP_STORED, io.BytesIO),
        (zipfile.ZIP_DEFLATED, io.BytesIO),
        (zipfile.ZIP_DEFLATED, Pipe),
    ],
)
def test_a_zip_archive_that_is_cut_short_gives_what_is_left(method, output, hand_over):
    with zipfile.ZipFile(file := output(), "w", method) as archive:
        for name, data in THREE.items():
            archive.writestr(name, data)
    result = hand_over(
        {"a.zip": file.getvalue()[: file.getvalue().index(b"PK\1\2") - 30]}, status=1
    )
    assert "a.zip: the ZIP archive is cut short" in result.stderr
    assert {(row["display_name"], row["target_path"], "damage" in row) for row in result.links} == {
        (f"ZIP:/{name}.lnk", rf"C:\{name}.txt", name == "c") for name in "aüc"
    }


def test_a_cut_zip_archive_does_not_take_the_directory_of_one_inside_it(hand_over):
    whole = make.zipped({**THREE, "inner.zip": make.zipped(SHORTCUTS)}, zipfile.ZIP_STORED)
    result = hand_over({"a.zip": whole[: whole.rindex(b"PK\1\2") - 10]}, status=1)
    assert result.each("evidence_source") == {"a.zip", "a.zip > inner.zip"}


@pytest.mark.parametrize("compression", ["", "gz", "xz"])
def test_a_tar_archive_that_is_cut_short_gives_what_is_left(compression, hand_over):
    result = hand_over(
        {"in": make.tarred({**THREE, "z.bin": NOISE}, compression)[:20_000]}, status=1
    )
    assert len(result.each("sha256_hash") - {None}) == 3 and "cut short" in result.stderr


def test_a_tar_archive_is_read_past_a_damaged_header(hand_over):
    archive = make.tarred(THREE, format=tarfile.GNU_FORMAT).replace("ü.lnk".encode(), b"xx.lnk")
    result = hand_over({"a.tar": archive}, status=1)
    assert (
        result.each("display_name") == {"TAR:/a.lnk", "TAR:/c.lnk"} and "damaged" in result.stderr
    )


def test_tar_archives_that_were_joined_are_all_read(hand_over):
    joined = make.tarred(THREE, "gz") + make.tarred(SHORTCUTS, "gz")
    assert len(hand_over({"a.tgz": joined}).each("display_name")) == 6


def test_an_archive_that_7zip_has_split_is_read_once(hand_over):
    whole = make.packed(FILES, "7z a -t7z")
    parts = {f"a.7z.00{n + 1}": whole[n * 20_000 :][:20_000] for n in range(3)}
    for sources in (parts, ["."]):
        assert hand_over(parts, *sources).stderr.splitlines()[-1].startswith("4 files")


@pytest.mark.parametrize(
    "kind", ["deflate64", "zip with lzma", "7z", "7z not solid", "tar.gz", "tar.xz"]
)
def test_no_damage_gives_a_false_hash_or_a_silent_loss(kind, hand_over):
    whole, chance = PLAIN[kind](), random.Random(kind)
    for _ in range(6):
        damaged = bytearray(whole)
        damaged[chance.choice([chance.randrange(len(whole)), chance.randrange(-600, 600)])] ^= 0x55
        result = hand_over({"in": damaged}, "in", "--all-files", status=None)
        hashes = result.each("sha256_hash") - {None}
        assert hashes <= HASHES and "fault of linktrail" not in result.stderr
        assert hashes == HASHES or "warning:" in result.stderr
