import pytest

from linktrail.files.places import folder_role, locate, locate_folder, profile_name
from linktrail.files.trees.local import LocalTree
from tests.builder import images

RECENT = "AppData/Roaming/Microsoft/Windows/Recent"
SID = "S-1-5-21-1-2-3-1001"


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
        (f"NTFS:/Users/FolderRedirections/ann/{RECENT}/a.lnk", "ann"),
        ("NTFS:/Users/FolderRedirections/ann/Desktop/a.lnk", "ann"),
        (f"NTFS:/Homes/sales/ann/{RECENT}/a.lnk", "ann"),
        (f"NTFS:/Profiles/ann.lee.V6/{RECENT}/a.lnk", "ann.lee"),
        ("NTFS:/Homes/ann/Application Data/Microsoft/Office/Recent/a.lnk", "ann"),
        (f"NTFS:/Windows/System32/config/systemprofile/{RECENT}/a.lnk", "systemprofile"),
        (f"NTFS:/Windows/ServiceProfiles/LocalService/{RECENT}/a.lnk", "LocalService"),
        ("NTFS:/Users/ann/AppData/Local/Packages/Chat/AC/AppData/Local/a.lnk", "ann"),
        ("NTFS:/Users/ann/Desktop/game/AppData/saves/a.lnk", "ann"),
        ("NTFS:/Program Files/Chat/Users/1234/a.lnk", None),
        ("NTFS:/ProgramData/Application Data/Microsoft/a.lnk", None),
        (f"NTFS:/Profile/{RECENT}/a.lnk", None),
        (f"ZIP:/C/{RECENT}/a.lnk", None),
        (f"ZIP:/uploads/auto/C%3A/{RECENT}/a.lnk", None),
        (f"ZIP:/{RECENT}/a.lnk", None),
    ],
)
def test_the_profile_is_the_innermost_real_one(path, name):
    assert profile_name(path) == name


@pytest.mark.parametrize(
    ("path", "role"),
    [
        (r"NTFS:\Users\jon\AppData\Roaming\Microsoft\Windows\Recent\a.lnk", "recent"),
        ("TSK:/Documents and Settings/jon/Recent/a.lnk", "recent"),
        (r"NTFS:\ProgramData\Microsoft\Windows\Start Menu\Programs\StartUp\a.lnk", "startup"),
        ("ZIP:/uploads/auto/C%3A/ProgramData/Microsoft/Windows/Start%20Menu/a.lnk", "start_menu"),
        ("OS:/Users/examiner/Recent/C/Users/jon/a.lnk", None),
    ],
)
def test_only_windows_own_layouts_have_a_role(path, role):
    assert folder_role(path) == role


@pytest.mark.parametrize(
    ("given", "below", "user"),
    [
        ("Users/analyst/Desktop/case", "", None),
        ("Users/analyst/Desktop/case", "Desktop", None),
        ("Users/analyst/Desktop/case", f"ann/{RECENT}", "ann"),
        ("Users/analyst/Desktop/case", "ann/Desktop", "ann"),
        ("Users/analyst/Desktop/case", "notes/Desktop", None),
        ("Users/analyst/Desktop/case/ann", RECENT, "ann"),
        (f"Users/analyst/Desktop/case/ann/{RECENT}", "AutomaticDestinations", "ann"),
        ("Users/analyst/Desktop/AppData", "Roaming", None),
        ("Users/analyst/AppData/Local/Temp/7z01", "", None),
        (f"Users/analyst/AppData/Local/Temp/7z01/bob/{RECENT}", "", "bob"),
        ("C/Users/bob", "Work", "bob"),
        ("C/Users/bob/AppData", "Local/Temp", "bob"),
        ("C/Documents and Settings/bob/Recent", "", "bob"),
    ],
)
def test_folders_above_the_given_path_name_a_user_only_for_their_appdata(
    given, below, user, tmp_path
):
    images.write_files(tmp_path, {"Users/analyst/Desktop/case/ann/NTUSER.DAT": b""})
    tree = LocalTree()
    top = len(tree.node(tmp_path / given).path) - 1
    assert locate_folder(tree.node(tmp_path / given / below), top).user == user


@pytest.mark.parametrize(
    ("disk", "path", "user"),
    [
        ("Profile_ann.lee.VHDX", f"Profile/{RECENT}", "ann.lee"),
        ("Profile_ann.vhd", "Profile/Desktop", "ann"),
        (f"{SID}_ann/RW.VHDX", f"Profile/{RECENT}", "ann"),
        (f"ann_{SID}/disk.vhdx", f"Profile/{RECENT}", "ann"),
        (f"UVHD-{SID}.vhdx", RECENT, SID),
        ("all.zip", f"Profile_ann/Profile/{RECENT}", "ann"),
        ("disk.vhdx", f"Profile/{RECENT}", None),
        ("Profile_ann.vhdx", "Other", None),
        ("Profile_ann.vhdx", f"Users/bob/{RECENT}", "bob"),
    ],
)
def test_a_profile_disk_names_its_user(disk, path, user):
    assert locate(f"/{path}/a.lnk", container=tuple(disk.split("/"))).user == user
