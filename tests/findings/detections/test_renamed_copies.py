import pytest

from linktrail.findings.histories import Relation
from tests.builder.basics import object_id
from tests.builder.links import Tracker, Volume, link_to
from tests.findings.cases import STICK, cells, findings_of

BUDGET, HOLIDAY = r"C:\Work\budget.xlsx", r"E:\holiday.xlsx"
SAVED, COPIED = "2026-04-02 16:02:11.300000", "2026-04-09 18:00:00"
TRACKER = Tracker("pc", "7c1d52a0-3b9e-4f60-8a17-52d0c4e9b7f2", object_id("2026-01-01 08:00:00"))
TWIN = TRACKER._replace(file=object_id("2026-01-02 08:00:00"))
ORIGINAL = link_to(BUDGET, modified=SAVED, tracker=TRACKER, reference=(70, 1))


def other(path=HOLIDAY, **fields):
    volume = STICK if path.startswith("E:") else Volume()
    return link_to(path, **{"modified": SAVED, "created": COPIED, "volume": volume, **fields})


@pytest.mark.parametrize(
    "copy",
    [
        other(),
        other(modified="2026-04-02 16:02:12"),
        other(r"C:\Temp\a.dat"),
        other(r"\\s\x\a.jpg"),
    ],
    ids=["equal", "rounded by FAT", "on the same volume", "on a share"],
)
def test_a_copy_under_another_name_is_found(copy):
    findings = findings_of(ORIGINAL, copy)
    assert cells(findings, "Likely copies under", "Looks like") == [(BUDGET,)]
    ((_, step),) = findings.histories
    assert step.tie.relation is Relation.RENAMED_COPY


def test_a_copy_is_found_that_was_renamed_on_the_stick():
    findings = findings_of(ORIGINAL, other(r"E:\budget.xlsx"), other())
    assert cells(findings, "Likely copies under", "Path", "Looks like") == [(HOLIDAY, BUDGET)]


NO_COPIES = {
    "another size": [other(size=1235)],
    "beyond FAT's step": [other(modified="2026-04-02 16:02:14")],
    "two exact times": [other(r"D:\a.xlsx", volume=Volume(9), modified="2026-04-02 16:02:11.9")],
    "the same object ID": [other(tracker=TRACKER)],
    "the same MFT record": [other(r"C:\Work\new.xlsx", reference=(70, 1))],
    "the same creation time": [other(r"C:\Work\new.xlsx", created=ORIGINAL.created)],
    "a twin that was then moved": [
        other(r"C:\Work\twin.xlsx", created=ORIGINAL.created, tracker=TWIN),
        other(tracker=TWIN._replace(volume=object_id(COPIED), birth_volume=TWIN.volume)),
    ],
    "one of a batch": [
        other(r"C:\Work\twin.xlsx", created=ORIGINAL.created, reference=(71, 1)),
        other(),
    ],
    "a folder": [other(attributes=0x10)],
    "a short name": [other(r"E:\BUDGET~1.XLS")],
    "a file of Windows": [other(r"C:\Windows\a.dll")],
    "the parts of an archive": [other(rf"E:\a.part{number}.rar") for number in range(5)],
}


@pytest.mark.parametrize("kind", NO_COPIES)
def test_what_only_resembles_one_is_not(kind):
    assert findings_of(ORIGINAL, *NO_COPIES[kind]).renamed_copies == []
