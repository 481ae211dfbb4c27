import pytest

from linktrail.file_systems import fates


@pytest.fixture(autouse=True)
def volumes_are_closed():
    yield
    fates.close_volumes()
