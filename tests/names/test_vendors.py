import sys

import netaddr
import pytest

from linktrail.names import vendors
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
    vendors._registry.cache_clear()
    assert mac_vendor("00:1b:21:12:34:56") is None
    vendors._registry.cache_clear()


def test_vendors_are_those_that_netaddr_gives() -> None:
    netaddr.OUI(0)  # loads its index
    for prefix in sorted(netaddr.eui.ieee.OUI_INDEX)[1::50]:
        if not prefix & 0x030000:
            expected = " ".join(netaddr.OUI(prefix).registration().org.split())
            assert mac_vendor(prefix.to_bytes(3, "big").hex(":") + ":00:00:01") == expected
