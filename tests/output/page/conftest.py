import pytest

from linktrail.cli.main import main
from tests.browser import Report, chromium
from tests.builder import images
from tests.builder.links import Volume, link_to
from tests.builder.lists import Entry, automatic
from tests.support import AUTOMATIC, SAMPLE

RECENT = "AppData/Roaming/Microsoft/Windows/Recent"
STICK = Volume(0x307A8A81, "KINGSTON", 2)


def used(number, path, when, volume=None, **fields):
    times = dict.fromkeys(("created", "modified", "accessed"), "2025-12-01 08:00:00.250000")
    link = link_to(path, size=len(path), volume=volume or Volume(), **times)
    return Entry(number, path, link, used=f"2026-{when}", **fields)


def lists_of(profile, lists):
    folder = f"{profile}/{RECENT}/AutomaticDestinations"
    return {f"{folder}/{name}": automatic(entries) for name, entries in lists.items()}


def page_of(folder, *arguments, status=0, name="case.html"):
    command = ["report", *map(str, arguments), "--force", "-o", name]
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        assert main(command) == status
    return folder / name


@pytest.fixture(scope="session")
def sample_page(tmp_path_factory):
    return page_of(tmp_path_factory.mktemp("sample_page"), SAMPLE)


@pytest.fixture(scope="session")
def office_page(tmp_path_factory):
    """Two machines that one stick was in, and an entry of each kind that shows no use."""
    folder = tmp_path_factory.mktemp("office")
    of_ann = {
        AUTOMATIC: [
            used(1, r"C:\work\Zebra.txt", "01-10 09:00:00"),
            used(2, r"E:\plans\apple.txt", "03-20 23:30:00", STICK),
            used(3, r"\\files\hr\mango.txt", "07-01 12:00:00"),
            Entry(4, r"C:\pinned.txt", link_to(r"C:\pinned.txt"), used=0, count=0, pin=0),
        ],
        "f01b4d95cf55d32a.automaticDestinations-ms": [
            used(1, r"C:\Users\ann\Music", "01-01 08:00:00", count=3)
        ],
        "5a2098e080cf7ac4.automaticDestinations-ms": [used(1, r"C:\synced", "02-01 08:00:00")],
        "5b60ff9d777810f7.automaticDestinations-ms": [used(1, r"C:\suggested", "02-02 08:00:00")],
    }
    of_bob = {AUTOMATIC: [used(1, r"F:\plans\apple.txt", "06-28 10:00:00", STICK)]}
    files = lists_of("desk/C/Users/ann", of_ann) | lists_of("laptop/C/Users/bob", of_bob)
    return page_of(folder, images.write_files(folder / "evidence", files))


@pytest.fixture(scope="module")
def browser():
    with chromium() as running:
        yield running


@pytest.fixture
def open_page(browser):
    """Every test also shows that its page made no request, raised no error and broke no policy."""
    opened = []

    def open_one(path, **settings):
        opened.append(Report(browser, path, **settings))
        return opened[-1]

    yield open_one
    for report in opened:
        report.page.close()
        assert report.incidents == []


@pytest.fixture
def office(open_page, office_page):
    return open_page(office_page)
