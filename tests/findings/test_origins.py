import pytest

from linktrail.findings.locations import folder_and_name
from linktrail.findings.name_collisions import distinctions
from linktrail.findings.origins import Origin, evidence_files, of_row

RECENT = "AppData/Roaming/Microsoft/Windows/Recent"


def machines(*origins):
    files = evidence_files(origins)
    return [files[origin].system.name for origin in origins]


def test_an_image_is_one_machine_with_all_its_volumes_and_takes_its_registrys_name():
    system = Origin("/lab/a.E01 p2", r"NTFS:\a.lnk", host="WS-1")
    data, older = (
        Origin("/lab/a.E01 @5242880", r"NTFS:\b.lnk"),
        Origin("/lab/a.E01 p2 vss1", "VSS1:NTFS:"),
    )
    other = Origin("/lab/b.E01 p2", r"NTFS:\a.lnk")
    assert machines(system, data, older, other) == ["WS-1", "WS-1", "WS-1", "b.E01"]


@pytest.mark.parametrize("drive", ["", "/C", "/uploads/auto/C%3A", "/C/Windows.old"])
def test_a_folder_or_an_archive_may_hold_several_machines(drive):
    paths = [f"{host}{drive}/Users/ann/{RECENT}/a.lnk" for host in ("one", "two")]
    assert machines(*(Origin("", f"OS:/lab/{path}") for path in paths)) == ["one", "two"]
    zipped = (Origin("/lab/all.zip", f"ZIP:/{path}") for path in paths)
    assert machines(*zipped) == ["all.zip > one", "all.zip > two"]


def test_one_source_in_two_timelines_is_one_machine_unless_its_files_differ():
    first, same, other = (
        Origin("disk.E01", r"NTFS:\a.lnk", sha256=sha256, timeline=timeline)
        for sha256, timeline in (("11", "a"), ("11", "b"), ("22", "c"))
    )
    assert machines(first, same) == ["disk.E01", "disk.E01"]
    assert machines(first, same, other) == [f"disk.E01 (timeline {each})" for each in "aac"]


def test_a_timeline_finds_its_machine_among_many_clones():
    def files(machine, timeline):
        own = {f"own{machine}": "1", "list": f"{machine}", "menu1": "1", "menu2": "1"}
        return [("pc", timeline, path, sha256) for path, sha256 in own.items()]

    clones = [each for machine in range(50) for each in files(machine, f"a{machine}")]
    added = distinctions([*clones, *files(37, "again"), ("pc", "unhashed", "own41", "")])
    assert len({*added.values()}) == 50
    assert (added["pc", "again"], added["pc", "unhashed"]) == (" (timeline a37)", " (timeline a41)")


def row(path, user=None, version="1.2.0", **values):
    values |= {"user_profile": user, "linktrail_version": version}
    return of_row(values, source="", display_name=f"OS:/lab/Users/analyst/Desktop/{path}")


def test_the_user_is_the_rows_own_and_the_examiners_folders_are_not_cited():
    recent, loose = row(f"case/ann/{RECENT}/a.lnk", "ann"), row("case/loose.lnk")
    files = evidence_files([recent, loose])
    assert [(files[each].profile, files[each].path, files[each].source) for each in files] == [
        ("ann", f"ann/{RECENT}/a.lnk", "case"),
        ("", "loose.lnk", "case"),
    ]


def test_only_the_first_releases_rows_take_the_user_from_their_path():
    origin = row("C/Windows.old/Users/ann/a.lnk", version="1.0.0")
    assert evidence_files([origin])[origin].profile == "ann (Windows.old)"


def test_files_that_were_read_from_one_table_are_told_apart_by_their_own_paths():
    origins = [row("pc/C/$MFT", user, source_path=rf"\Users\{user}\a.lnk") for user in "xy"]
    files = evidence_files([*origins, row("pc/C/Users/z/a.lnk", "z")])
    assert [(each.profile, each.path, each.system.name) for each in files.values()] == [
        ("x", r"C/$MFT > \Users\x\a.lnk", "pc"),
        ("y", r"C/$MFT > \Users\y\a.lnk", "pc"),
        ("z", "C/Users/z/a.lnk", "pc"),
    ]


def test_shadow_copies_and_service_profiles_belong_to_their_drives_machine():
    shadow_copy = "ntfs/%5C%5C%3F%5CGLOBALROOT%5CDevice%5CHarddiskVolumeShadowCopy2"
    origins = (
        row("pc/uploads/auto/C%3A/Users/ann/a.lnk", "ann"),
        row(f"pc/uploads/{shadow_copy}/Users/ann/a.lnk", "ann"),
        row(f"pc/uploads/auto/C%3A/Windows/ServiceProfiles/svc/{RECENT}/a.lnk", "svc"),
    )
    assert machines(*origins) == ["pc"] * 3


def test_a_mounted_drive_does_not_take_the_name_of_the_collectors_machine():
    own = row("pc/C/Users/lab/a.lnk", "lab", source_host="LAB-PC")
    assert machines(own, row("pc/E/Users/ann/a.lnk", "ann")) == ["LAB-PC", "pc"]


def test_a_machines_name_is_one_in_any_letter_case():
    origins = (row(f"{host}/a.lnk", source_host=host) for host in ("ws-1", "WS-1"))
    assert machines(*origins) == ["WS-1", "WS-1"]


@pytest.mark.parametrize(
    "parts",
    [
        ("C:\\a\\", "b.txt"),
        ("C:\\", "a\\"),
        ("", "C:\\"),
        ("C:\\x64\\", "invoice\\u202efdp.exe"),
        ("https://example.com/a/", "b\\c"),
    ],
)
def test_a_path_is_parted_before_its_last_name_and_not_at_an_escape(parts):
    assert folder_and_name("".join(parts)) == parts
