import pytest

from linktrail.files.places import profile_name


@pytest.mark.parametrize(
    ("path", "name"),
    [
        (r"NTFS:\Users\ann\Desktop\a.lnk", "ann"),
        (r"NTFS:\Windows.old\Users\ann\Desktop\a.lnk", "ann"),
        (r"OS:D:\Users\ann\a.lnk", "ann"),
        (r"NTFS:\Users\ann\AppData\Local\Chat\Users\1234\a.lnk", "ann"),
        (r"NTFS:\Users\ann\Desktop\backup\Users\bob\AppData\Roaming\a.lnk", "bob"),
        ("ZIP:/uploads/ntfs/%5C%5C.%5CC%3A/Users/ann%2Eb/Desktop/a.lnk", "ann.b"),
        ("OS:/case/C/Users/100%25/a.lnk", "100%25"),
        ("OS:/Users/examiner/case/C/Users/ann/a.lnk", "ann"),
        ("OS:/Users/examiner/case/a.lnk", None),
        (r"NTFS:\Users\a.lnk", None),
        (r"NTFS:\Other Users\ann\a.lnk", None),
    ],
)
def test_the_profile_is_the_innermost_real_one(path, name):
    assert profile_name(path) == name
