from datetime import datetime, timedelta

import pytest

from linktrail.cli.dates import read_period
from linktrail.findings.zones import Zone
from tests.builder.basics import microseconds

DAY = "2026-03-31T00:00:00", "2026-03-31T23:59:59.999999"
MONTH = "2024-02-01T00:00:00", "2024-02-29T23:59:59.999999"
MINUTE = "2026-03-31T17:45:00", "2026-03-31T17:45:59.999999"
SPELLINGS = {
    DAY: [
        *("2026-03-31", "2026/3/31", "2026.03.31", "20260331", " 31.03.2026 ", "31/3/2026"),
        *("3/31/2026", "03-31-2026", "31 March 2026", "March 31st, 2026", "31-Mar-2026"),
        *("Tuesday, 31 Mar 2026", "31st of March 2026", "2026-03-31Z", "2026 Mar 31"),
    ],
    MONTH: ["2024-02", "02/2024", "Feb 2024"],
    MINUTE: [
        *("2026-03-31 17:45", "2026-03-31T17:45Z", "2026-03-31 17:45 UTC", "3/31/2026 5:45 PM"),
        *("2026-03-31T19:45+02:00", "2026-03-31 12:45-0500", "31 March 2026 at 23:15 UTC+5:30"),
    ],
    ("2026-01-01T00:00:00", "2026-12-31T23:59:59.999999"): ["2026"],
    ("2026-04-04T00:00:00", "2026-04-04T23:59:59.999999"): ["04/04/2026"],
    ("2026-03-31T00:00:00", "2026-03-31T00:00:59.999999"): ["2026-03-31 12am"],
    ("2026-03-31T17:45:09", "2026-03-31T17:45:09.999999"): ["2026-03-31 17:45:09"],
    ("2026-03-31T17:45:09.482000",) * 2: [
        *("2026-03-31T17:45:09.482000+00:00", "2026-03-31T17:45:09.4820000Z"),
        "2026-03-31T16:45:09.4820000-01:00",
    ],
    ("2026-03-30T22:00:00", "2026-03-31T21:59:59.999999"): ["2026-03-31 +02:00"],
}


@pytest.mark.parametrize(
    ("text", "ends"), [(text, ends) for ends, texts in SPELLINGS.items() for text in texts]
)
def test_a_date_covers_all_of_its_last_unit(text, ends):
    moments = (datetime(1970, 1, 1) + timedelta(microseconds=end) for end in read_period(text))
    assert tuple(moment.isoformat() for moment in moments) == ends


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("03/04/2026", "ambiguous, and can mean 2026-04-03 or 2026-03-04"),
        ("3.4.2026 10:00", "ambiguous"),
        ("31/03/26", "year of four digits"),
        ("31 March", "year of four digits"),
        ("2026-02-30", "day is out of range|must be in range"),
        ("2026-03-00", "no calendar"),
        ("31 Brumaire 2026", "no English month"),
        ("2026-03-31 17:45 EST", "no date"),
        ("2026-03-31 17:45 pm", "from 1 to 12"),
        ("2026-03 17:45", "whole date"),
        ("yesterday", "no date"),
        ("", "no date"),
    ],
)
def test_a_doubtful_date_is_refused_with_its_cause(text, cause):
    with pytest.raises(ValueError, match=cause):
        read_period(text)


@pytest.mark.parametrize(
    ("text", "zone", "first", "after"),
    [
        ("2026-07-01", "Europe/Oslo", "2026-06-30 22:00:00", "2026-07-01 22:00:00"),
        ("2026-03-29", "Europe/Oslo", "2026-03-28 23:00:00", "2026-03-29 22:00:00"),
        ("2026-10-25", "Europe/Oslo", "2026-10-24 22:00:00", "2026-10-25 23:00:00"),
        ("2026-10-25 02:30", "Europe/Oslo", "2026-10-25 00:30:00", "2026-10-25 01:31:00"),
        ("2026-03-08", "America/Havana", "2026-03-08 05:00:00", "2026-03-09 04:00:00"),
        ("2026-07-01 12:00Z", "Europe/Oslo", "2026-07-01 12:00:00", "2026-07-01 12:01:00"),
    ],
)
def test_a_date_without_an_offset_is_on_the_zones_clock(text, zone, first, after):
    assert read_period(text, Zone(zone)) == (microseconds(first), microseconds(after) - 1)
