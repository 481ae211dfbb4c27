import pytest

from tests.builder.basics import app_id
from tests.support import STOCK

NOTEPAD = "9b9cdc69c1c24e2b\tNotepad\t{1AC14E77-02E7-4E5D-B744-2EB1AE5198B7}\\notepad.exe"


@pytest.mark.parametrize(
    "text",
    [
        r"C:\Windows\System32\notepad.exe",
        "9B9CDC69C1C24E2B",
        "9b9cdc69c1c24e2b.automaticDestinations-ms",
    ],
)
def test_appid_computes_and_looks_up(linktrail, text):
    assert linktrail("appid", text).stdout.splitlines()[0] == NOTEPAD


def test_appid_of_what_no_table_has(linktrail):
    assert linktrail("appid", "Acme.Quill").stdout == f"{app_id('Acme.Quill')}\t-\tAcme.Quill\n"
    assert "LINKTRAIL_APP_IDS" in linktrail("appid", app_id("Acme.Quill"), status=1).stderr


def test_info_says_whether_the_plugin_is_active_and_why_not(linktrail):
    assert "plugin active" in " ".join(linktrail("info").stdout.split())
    assert "not active: LINKTRAIL_DISABLE is set" in linktrail("info", env=STOCK, status=1).stdout


def test_info_prints_one_path_for_scripts(linktrail):
    with open(linktrail("info", "filter").stdout.strip(), encoding="utf-8") as file:
        assert "type: include" in file.read()
