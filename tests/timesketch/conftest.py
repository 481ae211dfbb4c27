import shutil
from importlib.util import find_spec

import pytest

from tests.timesketch.case import Case, Templates
from tests.timesketch.server import PASSWORD, USER, timesketch_server

PROGRAMS = {
    "java": "Java is missing: install Debian's default-jdk-headless",
    "mvn": "Maven is missing: install Debian's maven",
    "redis-server": "redis-server is missing: install Debian's package of that name",
}


@pytest.fixture(scope="session")
def api(tmp_path_factory):
    for program, reason in PROGRAMS.items():
        if not shutil.which(program):
            pytest.skip(reason)
    if not find_spec("timesketch"):
        pytest.skip("Timesketch is not installed here: `tox -e timesketch` runs these tests")
    from timesketch_api_client.client import TimesketchApi

    with timesketch_server(tmp_path_factory.mktemp("server")) as url:
        yield TimesketchApi(url, USER, PASSWORD)


@pytest.fixture(scope="session")
def case(api, tmp_path_factory, journalled):
    return Case(api, tmp_path_factory.mktemp("case"), journalled)


@pytest.fixture(scope="session")
def templates(api):
    return Templates(api)
