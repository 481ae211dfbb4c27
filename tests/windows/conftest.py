import os
import sys
from pathlib import Path

import pytest

collect_ignore_glob = [] if sys.platform == "win32" else ["test_*.py"]


@pytest.fixture(scope="session")
def from_linux():
    """The folder that `python -m tests.windows.prepare` has filled."""
    if not os.environ.get("LINKTRAIL_FROM_LINUX"):
        pytest.skip("these inputs are made on Linux, by `tox -e windows`")
    return Path(os.environ["LINKTRAIL_FROM_LINUX"]).absolute()
