"""Who and what a scope covers, and how it says so."""

import pytest

from linktrail.findings.origins import EvidenceFile, System
from linktrail.findings.scope import Scope
from linktrail.findings.zones import Zone
from tests.builder.basics import microseconds


def file_of(profile, host="WS-01.corp.example", source="pc.E01"):
    return EvidenceFile(source, "a.lnk", "", System(source, host), profile)


@pytest.mark.parametrize(
    ("profile", "is_covered"),
    [
        *(("Ann", True), ("ann.V6", True), ("ann (Windows.old)", True)),
        *(("anna", False), ("ann.smith", False), ("", False)),
    ],
)
def test_a_user_is_a_whole_name_in_any_case(profile, is_covered):
    assert Scope(users=("ANN", "bob")).covers_file(file_of(profile)) is is_covered


@pytest.mark.parametrize(
    ("name", "is_covered"),
    [("ws-01", True), ("ws-01.corp.example", True), ("PC.E01", True), ("ws-0", False)],
)
def test_a_machine_answers_to_its_host_and_its_source(name, is_covered):
    assert Scope(machines=(name,)).covers_file(file_of("ann")) is is_covered


def test_the_terms_are_in_the_zone():
    first, last = microseconds("2026-04-08 22:00:00"), microseconds("2026-04-09 22:00:00") - 1
    assert dict(Scope(first, last, users=("ann", "bob"), zone=Zone("Europe/Oslo")).terms()) == {
        "Period": "2026-04-09 00:00:00 to 2026-04-09 23:59:59 (Europe/Oslo)",
        "Users": "ann, bob",
        "Machines": "All",
        "Time zone": "Europe/Oslo",
    }
    assert dict(Scope(last=last).terms())["Period"] == "Up to 2026-04-09 21:59:59 (UTC)"


def test_a_name_that_nothing_has_gets_the_names_that_there_are():
    scope = Scope(users=("ann", "carl"), machines=("ws-9",))
    of_user, of_machine = scope.unmatched([file_of("bob", ""), file_of("ann", "WS-01")])
    assert "carl" in of_user and of_user.endswith("ann, bob")
    assert "ws-9" in of_machine and of_machine.endswith("pc.E01, WS-01")


def test_the_last_time_of_the_calendar_is_shown_in_any_zone():
    assert Zone("Asia/Tokyo").iso(253402300799_000_000, "seconds") == "9999-12-31T23:59:59+00:00"
