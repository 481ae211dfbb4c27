import pytest


@pytest.fixture(autouse=True)
def no_user_file(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.delenv("LINKTRAIL_APP_IDS", raising=False)
