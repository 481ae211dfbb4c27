import shutil
from functools import partial
from importlib.util import find_spec

import pytest

from tests.timesketch.server import (
    PASSWORD,
    USER,
    new_sketch,
    run_with_linktrail,
    timesketch_server,
)


@pytest.fixture(scope="session", autouse=True)
def prerequisites():
    if not shutil.which("redis-server"):
        pytest.skip("redis-server is missing: install Debian's package of that name")
    if not find_spec("timesketch"):
        pytest.skip("Timesketch is not installed here: `tox -e timesketch` runs these tests")


@pytest.fixture(scope="session")
def examiner(tmp_path_factory):
    return partial(run_with_linktrail, tmp_path_factory.mktemp("examiner"))


@pytest.fixture(scope="session")
def url(tmp_path_factory):
    with timesketch_server(tmp_path_factory.mktemp("server")) as address:
        yield address


@pytest.fixture(scope="session")
def api(url):
    from timesketch_api_client.client import TimesketchApi

    return TimesketchApi(url, USER, PASSWORD)


@pytest.fixture(scope="session")
def upload(api):
    return partial(new_sketch, api)
