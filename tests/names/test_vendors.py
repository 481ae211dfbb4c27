import sys

import pytest

from linktrail.names.vendors import mac_vendor


def test_registered_prefix_names_its_vendor() -> None:
    pytest.importorskip("netaddr")
    assert mac_vendor("00:0c:29:12:34:56") == "VMware, Inc."


@pytest.mark.parametrize(
    "address",
    [
        pytest.param("01:0c:29:12:34:56", id="multicast"),
        pytest.param("02:60:8c:12:34:56", id="locally administered, though in the registry"),
        pytest.param("fc:ff:fc:12:34:56", id="unregistered"),
        pytest.param("00:00:00:00:00:00", id="zero"),
        pytest.param("00:0c:29", id="short"),
        pytest.param("", id="empty"),
    ],
)
def test_address_without_a_maker_has_no_vendor(address: str) -> None:
    assert mac_vendor(address) is None


def test_missing_netaddr_gives_no_vendor(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setitem(sys.modules, "netaddr", None)
    assert mac_vendor("00:1b:21:12:34:56") is None
