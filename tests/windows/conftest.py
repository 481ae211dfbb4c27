import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def from_linux():
    """The folder that `python -m tests.windows.prepare` has filled."""
    if not os.environ.get("LINKTRAIL_FROM_LINUX"):
        pytest.skip("these inputs are made on Linux, by `tox -e windows`")
    return Path(os.environ["LINKTRAIL_FROM_LINUX"]).absolute()
