"""The rule that makes one action of several uses."""

import random
from itertools import chain, product

import pytest

from linktrail.findings.actions import group_sorted_uses, group_uses, grouping, use_of
from linktrail.findings.origins import EvidenceFile, System

WORD, EXPLORER, QUICK_ACCESS = "fb3b0dbfee58fac8", "f01b4d95cf55d32a", "5f7b5f1e01b83767"
PLAN, FOLDER = r"C:\Work\plan.docx", r"C:\Work"
OBJECT_ID = {"droid_file_identifier": "{2efce4de-ee79-11ea-a1d4-020000000001}"}
RECENT = r"NTFS:\Users\ann\AppData\Roaming\Microsoft\Windows\Recent"


def use(label, second, path, is_entry, name, user="ann", host="WS-01", source="pc.E01", **values):
    file = EvidenceFile(source, rf"{RECENT}\{name}", "", System(source, host), user)
    values = {"target_path": path, **values}
    return use_of(values, is_entry, file, round(second * 1_000_000), label)


def entry(label, second, path=PLAN, app=WORD, entry_number=1, **values):
    values |= {"application_identifier": app, "entry_number": entry_number}
    return use(label, second, path, True, f"{app}.automaticDestinations-ms", **values)


def shortcut(label, second, path=PLAN, **values):
    return use(label, second, path, False, path.rpartition("\\")[2] + ".lnk", **values)


def name_only(label, second, name="plan.docx", **values):
    return shortcut(label, second, name, target_source="shortcut_name", **values)


def grouped(*uses):
    """Return each action's labels: the main one, and then the others, sorted."""
    labels = ([use.item for use in action.uses] for action in group_uses(uses))
    return [main + "".join(sorted(others)) for main, *others in labels]


def test_five_seconds_count_from_the_first_use():
    uses = shortcut("a", 0), shortcut("b", 5), shortcut("c", 5.000001), shortcut("d", 9)
    assert grouped(*uses) == ["ab", "cd"]


@pytest.mark.parametrize(
    "other",
    [{"user": "bob"}, {"host": "WS-02", "source": "other.E01"}, {"path": r"C:\Work\other.docx"}],
)
@pytest.mark.parametrize("second", [0, 1])
def test_another_user_machine_or_item_is_another_action(other, second):
    other = {**other, "entry_number": 2} if "path" in other else other
    assert sorted(grouped(entry("a", 0), entry("b", second, **other))) == ["a", "b"]


def test_machines_without_a_name_are_told_apart_by_their_sources():
    uses = entry("a", 0, host="", source="one"), entry("b", 1, host="", source="other")
    assert grouped(*uses) == ["a", "b"]


def test_an_item_is_known_by_its_object_id_or_by_its_path_in_any_case():
    moved = entry("b", 1, r"E:\plan.docx", QUICK_ACCESS, **OBJECT_ID)
    uses = shortcut("c", 0, PLAN.upper()), moved, entry("a", 2, **OBJECT_ID)
    (action,) = group_uses(uses)
    assert grouped(*uses) == ["abc"] and action.later_path == [moved]


def test_a_programs_object_id_and_its_other_arguments_join_nothing():
    in_arguments = {"target_source": "arguments", **OBJECT_ID}
    uses = [
        *(entry("a", 0, r"C:\a.avi", **in_arguments), entry("b", 1, r"C:\b.avi", **in_arguments)),
        entry("c", 2, r"C:\mstsc.exe", shown_arguments="/v:one", **OBJECT_ID),
        entry("d", 3, r"C:\mstsc.exe", shown_arguments="/v:other", **OBJECT_ID),
    ]
    assert grouped(*uses) == ["a", "b", "c", "d"]


def test_arguments_make_no_other_item_of_a_document():
    assert grouped(entry("a", 0), shortcut("b", 1, shown_arguments="/n")) == ["ab"]


def test_the_first_kind_of_record_that_there_is_stands_for_the_action():
    uses = [
        entry("a", 4),
        shortcut("b", 3),
        shortcut("c", 2, time_source="journal"),
        entry("d", 1, app=QUICK_ACCESS),
        entry("e", 0, recovered_from="free_space"),
    ]
    assert [grouped(*uses[start:]) for start in range(5)] == [["abcde"[n:]] for n in range(5)]
    assert group_uses(uses)[0].time == 4_000_000


@pytest.mark.parametrize(
    ("second", "actions"), [(-5, ["ab"]), (5, ["ab"]), (-5.1, ["b", "a"]), (5.1, ["a", "b"])]
)
def test_the_parent_folder_joins_within_the_seconds_and_never_stands_for_the_item(second, actions):
    assert grouped(entry("a", 0, app=QUICK_ACCESS), entry("b", second, FOLDER, EXPLORER)) == actions


def test_only_the_parent_of_an_actions_item_joins_it():
    uses = shortcut("a", 0), shortcut("b", 0.1, FOLDER), shortcut("c", 0.2, "C:\\")
    assert grouped(*uses) == ["ab", "c"]
    assert grouped(*uses[1:]) == ["bc"]
    pages = entry("a", 0, "https://example.com/a"), entry("b", 1, "https://example.com/a/b")
    assert grouped(*pages) == ["a", "b"]


def test_each_use_of_a_folder_joins_the_nearest_file():
    files = shortcut("a", 0), shortcut("c", 3, r"C:\Work\other.docx")
    assert grouped(*files, shortcut("b", 0.2, FOLDER), shortcut("d", 3.2, FOLDER)) == ["ab", "cd"]


@pytest.mark.parametrize(
    "copy",
    [
        {"source": "pc.E01 p1 vss1"},
        {"source": "a copy.zip", "host": ""},
        {"source": "a loose file", "host": "", "user": ""},
        {"user": "ann (Windows.old)"},
        {"recovered_from": "slack", "source_offset": 4096},
    ],
)
def test_a_record_met_again_is_no_new_action_and_no_more_support(copy):
    uses = entry("b", 0, **copy), entry("a", 0), entry("d", 1, FOLDER, EXPLORER, **copy)
    uses += (entry("c", 1, FOLDER, EXPLORER),)
    assert grouped(*uses) == ["abcd"] and group_uses(uses)[0].record_count == 2


@pytest.mark.parametrize("name", ["plan.docx", "PLAN", "plan.docx (2)", "plan (2).docx"])
def test_a_use_known_by_name_only_joins_a_record_of_that_name(name):
    assert grouped(name_only("b", 0, name, time_source="journal"), entry("a", 1)) == ["ab"]
    assert grouped(name_only("b", 0, name), entry("a", 6)) == ["b", "a"]
    assert grouped(name_only("b", 0, name), entry("a", 1, r"C:\plans.docx")) == ["b", "a"]


def test_a_name_does_not_join_two_files_of_that_name():
    uses = entry("a", 0), name_only("b", 1), entry("c", 3, r"E:\plan.docx")
    assert grouped(*uses) == ["ab", "c"]


def test_a_folder_known_by_name_only_joins_a_file_in_it():
    assert grouped(entry("a", 0), name_only("b", 0, "Work")) == ["ab"]
    assert grouped(entry("a", 0, r"E:\plan.docx"), name_only("b", 0, "STICK (E)")) == ["ab"]


def test_a_journal_use_may_have_been_of_that_name_in_another_folder():
    uses = entry("a", 0), shortcut("b", 1, r"E:\plan.docx", time_source="journal")
    assert grouped(*uses) == ["ab"]


def test_a_number_in_a_name_is_the_files_own_if_a_file_has_it():
    numbered = entry("b", 2, r"C:\Work\plan (2).docx")
    assert grouped(entry("a", 0), numbered, name_only("c", 0.5, "plan (2).docx")) == ["a", "bc"]
    assert grouped(name_only("a", 0), name_only("b", 1, "plan (2).docx")) == ["a", "b"]


def test_a_cut_copy_of_an_entry_is_no_new_action():
    cut = entry("b", 0, r"C:\Work\pl", partial_path=True, recovered_from="slack")
    assert grouped(cut, entry("a", 0)) == ["ab"]


@pytest.mark.parametrize("seed", range(20))
def test_each_use_is_in_one_action_whatever_the_order(seed, monkeypatch):
    monkeypatch.setattr(grouping, "USES_AT_ONCE", 7)
    chance = random.Random(seed)
    kinds = entry, shortcut, lambda n, time, path, **more: name_only(n, time, path[-5:], **more)
    paths = PLAN, FOLDER, r"C:\a.txt", r"C:\Work\a.txt"
    variants = {}, {"user": "bob"}, {"host": "", "source": "copy"}, OBJECT_ID
    drawn = chance.sample([*product(kinds, range(200), paths, variants)], 300)
    uses = [
        make(n, time, path, source_offset=n, **more)
        for n, (make, time, path, more) in enumerate(drawn)
    ]

    def outcome():
        chance.shuffle(uses)
        return [[use.item for use in action.uses] for action in group_uses(uses)]

    assert outcome() == outcome()
    assert sorted(chain.from_iterable(outcome())) == [*range(len(uses))]


@pytest.mark.parametrize("at_once", [1, 7, 10_000])
def test_openings_without_a_pause_are_grouped_a_stretch_at_a_time(at_once, monkeypatch):
    monkeypatch.setattr(grouping, "USES_AT_ONCE", at_once)
    taken = []

    def uses():
        for n in range(0, 3000, 3):
            path = rf"C:\Work\{n}.docx"
            taken.append(n)
            yield from (shortcut(n, n, path), entry(n, n + 0.5, path), shortcut(n, n + 1, FOLDER))

    for n, action in zip(range(0, 3000, 3), group_sorted_uses(uses()), strict=True):
        assert [use.item for use in action.uses] == [n] * 3
        assert taken[-1] - n < 200 + at_once
