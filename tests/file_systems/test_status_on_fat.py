import pytest

from tests.builder.fat import STICK_SERIAL, ExFat, Fat
from tests.file_systems.support import FIRST, LATEST, query, status, volume_references


def on_stick(path, created=FIRST):
    return query(path, created=created, volume_serial=STICK_SERIAL, removable=True)


@pytest.fixture(scope="module", params=[12, 16, 32, "exfat"])
def stick(request, tmp_path_factory):
    image = tmp_path_factory.mktemp("stick") / "stick.raw"
    volume = ExFat(image) if request.param == "exfat" else Fat(image, request.param)
    for name in "Budget plan.txt", "Straße.txt", "replaced.txt", "deleted.txt", "gone/a.txt":
        volume.create(f"plans/{name}", b"figures", FIRST)
    for number in range(10):  # the folder grows past its first cluster
        volume.create(f"plans/Another file {number}", b"x", FIRST)
    volume.delete("plans/replaced.txt")
    volume.create("plans/replaced.txt", b"others", LATEST)
    volume.delete("plans/deleted.txt")
    volume.delete("plans/gone")
    return image


@pytest.mark.parametrize(
    ("path", "created", "expected"),
    [
        ("PLANS/budget PLAN.txt", FIRST, "present"),
        ("plans/Another file 9", FIRST, "present"),
        ("plans/straße.TXT", FIRST, "present"),
        ("plans/STRASSE.txt", FIRST, "missing"),
        ("plans/replaced.txt", FIRST, "replaced"),
        ("plans/deleted.txt", FIRST, "missing"),
        ("plans/gone/a.txt", FIRST, "missing"),
        ("plans/Budget plan.txt", None, None),
        ("", FIRST, None),
    ],
)
def test_the_path_and_the_creation_time_decide(stick, path, created, expected):
    assert status(volume_references(stick), on_stick(path, created)) == expected


@pytest.mark.parametrize(
    ("zone", "created", "expected"),
    [
        ("Europe/Berlin", "2026-03-02 07:12:05.370000", "present"),
        ("Europe/Berlin", "2026-03-02 07:12:06", "present"),
        (None, "2026-03-02 07:12:05.370000", "present"),
        (None, "2026-03-02 02:27:05.370000", "present"),
        (None, "2026-03-02 07:12:06", None),
        (None, "2026-03-02 07:19:05.370000", "replaced"),
        (None, "2026-02-20 08:12:05.370000", "replaced"),
    ],
)
def test_an_unknown_zone_never_makes_a_file_replaced(stick, zone, created, expected):
    assert (
        status(volume_references(stick, zone), on_stick("plans/Budget plan.txt", created))
        == expected
    )


def test_short_names_are_followed_but_not_guessed_at(tmp_path):
    volume = Fat(tmp_path / "stick.raw")
    volume.create("Budget plan.txt", b"x", FIRST)
    entry = volume.create("PLAN.TXT", b"x", FIRST)
    volume.patch(entry, "ПЛАН".encode("cp866"))
    volumes = volume_references(volume.image)
    assert status(volumes, on_stick("BUDGET~1.TXT")) == "present"
    assert status(volumes, on_stick("ПЛАН.TXT")) is None
