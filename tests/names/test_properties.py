import pytest

from linktrail.names.properties import property_name


@pytest.mark.parametrize(
    ("guid", "number", "name"),
    [
        ("f29f85e0-4ff9-1068-ab91-08002b27b3d9", 2, "System.Title"),
        ("b725f130-47ef-101a-a5f1-02608c9eebac", 10, "System.ItemNameDisplay"),
        ("9f4c2855-9f79-4b39-a8d0-e1d42de1d5f3", 5, "System.AppUserModel.ID"),
        ("9f4c2855-9f79-4b39-a8d0-e1d42de1d5f3", 27, "System.AppUserModel.DestListProvidedTitle"),
        ("b9b4b3fc-2b51-4a42-b5d8-324146afcf25", 2, "System.Link.TargetParsingPath"),
        ("46588ae2-4cbc-4338-bbfc-139326986dce", 4, "System.SID"),
        ("446d16b1-8dad-4870-a748-402ea43d788c", 104, "System.VolumeId"),
        ("ef6b490d-5cd8-437a-affc-da8b60ee4a3c", 4, "WPD_OBJECT_NAME"),
    ],
)
def test_key_has_its_canonical_name(guid: str, number: int, name: str) -> None:
    assert property_name(guid, number) == name


def test_unknown_key_has_no_name() -> None:
    assert property_name("f29f85e0-4ff9-1068-ab91-08002b27b3d9", 9999) is None
    assert property_name("01234567-89ab-cdef-0123-456789abcdef", 2) is None
