"""Volumes that Windows and Linux wrote, against The Sleuth Kit and their publishers' answers."""

import gzip
import hashlib
import random
import re
import tarfile
import zipfile
from functools import partial

import pytest

from linktrail.errors import Failure
from linktrail.files.options import Options
from linktrail.images.volumes import find_volumes
from tests.file_systems.support import (
    Heard,
    Walked,
    fls,
    icat,
    largest_partition,
    query,
    status,
    volume_references,
)

CHUNK = 1 << 20
MOST_COMPARED = 15  # files of a volume; each takes a run of icat
MD5 = "[0-9a-f]{32}"


def write_sparse(source, path):
    with source, path.open("wb") as file:
        for chunk in iter(partial(source.read, CHUNK), b""):
            file.seek(len(chunk), 1) if chunk == bytes(len(chunk)) else file.write(chunk)
        file.truncate()
    return path


def unpack_tar(packed, folder):
    with tarfile.open(packed) as archive:
        for member in filter(tarfile.TarInfo.isfile, archive):
            if member.issparse():
                archive.extract(member, folder, filter="data")
            else:
                write_sparse(archive.extractfile(member), folder / member.name)
            yield folder / member.name


@pytest.fixture(scope="module")
def images(volumes, tmp_path_factory):
    folder = tmp_path_factory.mktemp("real")
    found = []
    for packed in sorted(volumes.glob("*/*gz")):
        if packed.name.endswith((".tgz", ".tar.gz")):
            found += unpack_tar(packed, folder)
        else:
            found.append(write_sparse(gzip.open(packed), folder / packed.stem))  # noqa: SIM115
    assert len(found) >= 8
    return found


def own_files(paths):
    """Leave out those of the file system itself, and named streams."""
    return {path for path in paths if not re.search(r"^\$(?!RECYCLE)|:|\(Volume Label", path)}


def by_shortened_path(files):
    """The Sleuth Kit cuts the longest names on FAT."""
    return {re.sub("([^/]{240})[^/]+", r"\1", path): each for path, each in files.items()}


def sample(paths):
    return random.Random(0).sample(sorted(paths), min(len(paths), MOST_COMPARED))


def test_live_files_are_those_that_the_sleuth_kit_reads(images):
    """It does not know clusters of 2 MiB; there the next test has libfsntfs's list of files."""
    compared, left_out = 0, []
    for image in (each for each in images if "-2m" not in each.name):
        sector = largest_partition(image)
        walked = Walked(image, all_files=True, deleted=False)
        assert not walked.warnings, image.name
        live = by_shortened_path(walked.live)
        listed = by_shortened_path(fls(image, sector=sector))
        wanted = {path for path in own_files(listed) if not listed[path].is_deleted}
        assert own_files(live) <= wanted, image.name
        for path in wanted - live.keys():
            assert not any(icat(image, listed[path], sector)), path
            left_out.append(image.name)
        for path in sample(own_files(live)):
            assert live[path].data == icat(image, listed[path], sector)[: 1 << 24], path
            compared += 1
    assert compared > 50
    assert len(left_out) == 1 and "cloud" in left_out[0]  # a placeholder


def test_each_live_file_is_present_and_another_name_is_missing(images):
    for image in images:
        (volume,) = volume_references(image)
        walked = Walked(image, all_files=True, deleted=False)
        for path in sample(own_files(walked.live)):
            target = query(path, volume_serial=volume.serial)
            target = target._replace(created=walked.live[path].file.times.created)
            assert status([volume], target) == ("present" if target.created else None), path
            assert status([volume], target._replace(path=f"{target.path}~")) == "missing", path


def test_deleted_files_have_the_published_hashes_or_say_what_is_lost(volumes, tmp_path):
    outcomes = []
    for packed in sorted(volumes.glob("*/*undel*.zip")):
        with zipfile.ZipFile(packed) as archive:
            archive.extractall(folder := tmp_path / packed.stem)
        (image,), (page,) = folder.rglob("*.dd"), folder.rglob("index.html")
        text = re.sub("<[^>]*>", " ", page.read_text())
        deleted = Walked(image, all_files=True).deleted
        for name, size, md5 in re.findall(rf"\\(\w+\.dat)\s+(\d+)\s+({MD5})", text):
            (seen,) = (each for path, each in deleted.items() if path.endswith(name[1:]))
            assert len(seen.data) == int(size)
            is_right = hashlib.md5(seen.data).hexdigest() == md5
            outcomes.append("right" if is_right else "cut" if seen.holes else "wrong")
    # On FAT, nothing shows that one file went round the later clusters of another.
    assert sorted(outcomes) == ["cut"] * 2 + ["right"] * 11 + ["wrong"]


def test_of_dynamic_disks_only_whole_volumes_are_read(volumes, tmp_path):
    """Each disk is named for the kind of volume that it was made for."""
    (packed,) = volumes.glob("*/ldm*.tar.xz")
    disks = [*unpack_tar(packed, tmp_path)]
    assert len(disks) > 10
    for disk in disks:
        if re.search("simple|mirrored", disk.name):
            assert own_files(Walked(disk, all_files=True).live), disk.name
            continue
        heard = Heard()
        with pytest.raises(Failure):
            find_volumes(str(disk), Options([]), heard)
        assert "spanned, striped or RAID" in heard.warnings[0]


def test_a_shadow_copy_that_is_stored_on_another_volume_is_named(images):
    (image,) = (each for each in images if "vss" in each.name)
    warnings = Walked(image, shadow_copies=True).warnings
    assert warnings and all("keeps its data on another volume" in each for each in warnings)
