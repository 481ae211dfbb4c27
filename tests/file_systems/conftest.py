import pytest

from linktrail.file_systems import target_checks


@pytest.fixture(autouse=True)
def volumes_are_closed():
    yield
    target_checks.close_volumes()
