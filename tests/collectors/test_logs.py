"""Logs that were saved again, and rows that cannot be used."""

import csv
import json

import pytest

from linktrail.collectors.log_times import read_time
from linktrail.collectors.rows import BadRow
from tests.builder import collections as make
from tests.builder.collections import KAPE_LOG, METADATA
from tests.handing_over import LOGGED_USES, TARGETS, logged_uses_without

ROWS = make.kape_rows()
LOG = make.kape_log(ROWS)
OBJECTS = [*map(json.loads, make.velociraptor()[METADATA].splitlines())]


def with_times(rewrite):
    columns = "CreatedOnUtc", "ModifiedOnUtc"
    rows = [{**row, **{name: rewrite(row[name]) for name in columns}} for row in ROWS]
    return make.kape_log(rows).encode()


SAME_TABLES = {
    "utf-16 with tabs": make.kape_log(ROWS, delimiter="\t").encode("utf-16"),
    "utf-16 without a mark": LOG.encode("utf-16-le"),
    "semicolons": ("sep=;\r\n" + make.kape_log(ROWS, delimiter=";")).encode(),
    "all quoted": make.kape_log(ROWS, quoting=csv.QUOTE_ALL).encode("utf-8-sig"),
    "western code page": LOG.encode("cp1252", "replace"),
    "cyrillic code page": LOG.encode("cp1251", "replace"),
    "old mac lines": LOG.replace("\r\n", "\r").encode(),
    "title and empty rows": f"Case 12,,\n\n{LOG},,,,,,,,,\n".encode(),
    "two logs joined": (LOG * 2).encode(),
    "other case": LOG.replace("Users", "USERS").replace("SourceFile,", "source file,").encode(),
    "month first": with_times(lambda time: f"{time[5:7]}/{time[8:10]}/{time[:4]}{time[10:]}"),
    "day first": with_times(lambda time: f"{time[8:10]}.{time[5:7]}.{time[:4]}{time[10:]}"),
    "kept as text": with_times(lambda time: f'="{time}"'),
}
SAME_OBJECTS = {
    "utf-16": make.json_lines(OBJECTS).decode().replace("\n", "\r\n").encode("utf-16"),
    "array": json.dumps(OBJECTS).encode(),
    "indented array": json.dumps(OBJECTS, indent=2).encode(),
    "indented": "\n".join(
        json.dumps({**row, "More": {"a": 1}}, indent=2) for row in OBJECTS
    ).encode(),
}


@pytest.mark.parametrize("form", SAME_TABLES)
def test_a_table_that_was_saved_again_gives_the_same_times(form, hand_over):
    assert hand_over({**make.kape(), KAPE_LOG: SAME_TABLES[form]}, ".").uses == LOGGED_USES


@pytest.mark.parametrize("form", SAME_OBJECTS)
def test_json_that_was_saved_again_gives_the_same_times(form, hand_over):
    assert hand_over({**make.velociraptor(), METADATA: SAME_OBJECTS[form]}, ".").uses == LOGGED_USES


@pytest.mark.parametrize(
    ("log", "why"),
    [
        (with_times(lambda time: time[14:21]), '"00:01.1" is not a date and time with seconds'),
        (with_times(lambda time: f"3/2/2026 {time[11:16]}"), "a spreadsheet may have rewritten"),
        (with_times(lambda time: f"3/2/2026 {time[11:19]}"), "may start with the day or the month"),
        (LOG.replace("OnUtc", "").encode(), "lacks the columns CreatedOnUtc and ModifiedOnUtc"),
        (b"", "not a CSV table with the column SourceFile"),
        (make.zipped({"xl/workbook.xml": b""}), "not a CSV table"),
    ],
    ids=["minutes", "no seconds", "ambiguous", "no columns", "empty", "workbook"],
)
def test_a_log_that_has_lost_its_times_gives_the_cause(log, why, hand_over):
    result = hand_over({**make.kape(), KAPE_LOG: log}, ".", status=1)
    assert why in result.stderr and result.each("time_source") == {"copy"}


@pytest.mark.parametrize(
    "spoil",
    [
        lambda line: line[: line.index(".5000000") + 1],
        lambda line: line.replace("C:", '"C:', 1),
        lambda line: line.replace("False", "False,more"),
        lambda line: line.replace("2026-03-02", "2026-02-30"),
        lambda line: line.replace(ROWS[0]["SourceFileSha1"], "1.2E+39"),
        lambda line: "\0\xff" * 100_000,
    ],
)
def test_a_bad_row_costs_only_itself(spoil, hand_over):
    header, first, *others = LOG.splitlines()
    log = "\n".join([header, spoil(first), *others]).encode()
    result = hand_over({**make.kape(), KAPE_LOG: log}, ".", status=1)
    assert result.uses == logged_uses_without(TARGETS[0])
    assert "CopyLog.csv: line 2 gives no times" in result.stderr and "1 warning" in result.stderr


@pytest.mark.parametrize(
    "line",
    [b"{", b'{"SourceFile": "C:', b"7", b'{"SourceFile": "a", "Created": [1]}', b'{"a":' * 9999],
    ids=range(5),
)
def test_a_bad_json_line_costs_only_itself(line, hand_over):
    log = line + b"\n" + make.json_lines(OBJECTS[1:])
    result = hand_over({**make.velociraptor(), METADATA: log}, ".", status=1)
    assert result.uses == logged_uses_without(TARGETS[0])
    assert "Metadata.json: line 1 gives no times" in result.stderr


def test_an_empty_time_leaves_the_other(hand_over):
    log = make.kape_log([{**ROWS[0], "CreatedOnUtc": ""}, *ROWS[1:]]).encode()
    lost = {use for use in LOGGED_USES if use[:2] == (TARGETS[0], "First Use Time")}
    assert hand_over({**make.kape(), KAPE_LOG: log}, ".").uses == LOGGED_USES - lost


@pytest.mark.parametrize(
    ("text", "time"),
    [
        ("2024-05-01 08:00:00.1234567", "2024-05-01T08:00:00.1234567Z"),
        ("2024-05-01T10:00:00.123456789+02:00", "2024-05-01T08:00:00.1234567Z"),
        ("2024-04-30T23:30:00-08:30", "2024-05-01T08:00:00.0000000Z"),
        ("2024/5/1 12:00:07,5 AM", "2024-05-01T00:00:07.5000000Z"),
        ("5/5/2024 12:00:07 PM", "2024-05-05T12:00:07.0000000Z"),
        ("02-Mar-2026 08:00:01", "2026-03-02T08:00:01.0000000Z"),
        ("September 3, 2026 1:00:01 PM", "2026-09-03T13:00:01.0000000Z"),
        ("0001-01-01T00:00:00Z", "None"),
        ("1601-01-01 00:00:00.0000000", "None"),
        ("1970-01-01T00:00:00Z", "None"),
    ],
)
def test_times_keep_their_precision_and_unset_ones_are_none(text, time):
    assert str(read_time(text)) == time


@pytest.mark.parametrize(
    "text", ["45413.33333", "2024-05-01", "1.5.24 08:00:00", "2024-05-01 25:00:00"]
)
def test_a_time_that_would_be_a_guess_is_refused(text):
    with pytest.raises(BadRow):
        read_time(text)
