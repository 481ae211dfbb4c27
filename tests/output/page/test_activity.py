"""The chart, the period that it chooses, and the time zone."""

from tests.output.page.conftest import page_of
from tests.output.page.test_uses import BY_TIME, items


def lanes(report):
    return report.page.locator("#chart svg").get_attribute("aria-label")


def drag(report, start, end):
    """Drag between two shares of the chart's width."""
    chart, mouse = report.page.locator("#chart"), report.page.mouse
    chart.scroll_into_view_if_needed()
    box = chart.bounding_box()
    middle = box["y"] + box["height"] / 2
    mouse.move(box["x"] + start * box["width"], middle)
    mouse.down()
    mouse.move(box["x"] + end * box["width"], middle, steps=3)
    mouse.up()


def test_the_chart_counts_actions_by_kind_of_place_or_by_user(office):
    assert lanes(office) == "Local disk: 1 action. Removable: 2 actions. Share: 1 action"
    office.page.get_by_role("radio", name="User").check()
    assert lanes(office) == "ann: 3 actions. bob: 1 action"


def test_dragging_narrows_everything_below(office):
    drag(office, 0.7, 0.3)
    assert office.column("#uses", "Time") == ["2026-03-20"]
    assert office.column("#files-to-choose", "Target") == ["apple.txt"]
    assert max(office.column("#traces", "Time")) == "2026-03-20"
    assert [office.rows(table).count() for table in ("#volumes", "#shares")] == [1, 0]
    assert len(office.exported()) == 1
    assert office.text("#narrowed-to").startswith("Narrowed to the time from 2026-02-")
    office.page.get_by_role("button", name="Show all times").click()
    assert (items(office), office.rows("#shares").count()) == (BY_TIME, 1)


def test_a_drag_beyond_the_edge_takes_in_the_last_use(office):
    drag(office, 0.8, 1.01)
    assert items(office) == ["apple.txt", "mango.txt"]


def test_the_keyboard_chooses_a_period(office):
    for key, found in (("Home", ["Zebra.txt"]), ("Shift+End", BY_TIME), ("End", ["mango.txt"])):
        office.page.press("#chart", key)
        assert items(office) == found
    office.page.press("#chart", "Escape")
    assert items(office) == BY_TIME


def test_a_typed_period_includes_its_ends_and_can_be_zoomed_to(office):
    office.page.fill("#from", "2026-06-28T10:00")
    office.page.fill("#to", "2026-07-01T12:00")
    assert items(office) == ["apple.txt", "mango.txt"]
    office.page.get_by_role("button", name="Zoom in").click()
    assert lanes(office) == "Removable: 1 action. Share: 1 action"
    office.page.get_by_role("button", name="Zoom out").click()
    assert lanes(office).startswith("Local disk")


def test_times_are_utc_whatever_the_readers_own_zone(open_page, office_page):
    report = open_page(office_page, timezone_id="Asia/Tokyo")
    assert "2026-03-20 23:30:00 UTC" in report.text("#uses tbody")


def test_the_zone_switch_follows_summer_time_everywhere(office):
    office.page.get_by_label("Time zone").select_option("Europe/Berlin")
    assert "2026-03-21 00:30:00 +01:00" in office.text("#uses tbody")
    assert "Latest use 2026-07-01 14:00:00 +02:00" in office.text(".tiles")
    assert "2026-06-28 12:00:00 +02:00" in office.text("#volumes tbody")
    office.page.fill("#from", "2026-07-01T14:00")
    assert [row["time"] for row in office.exported()] == ["2026-07-01T14:00:00+02:00"]


def test_the_page_opens_in_the_zone_that_it_was_made_for(open_page, office_page, tmp_path):
    options = "--output-time-zone", "Asia/Kolkata"
    path = page_of(tmp_path, office_page.parent / "evidence", *options)
    for report in (open_page(path, java_script_enabled=False), open_page(path)):
        assert "Time zone Asia/Kolkata" in report.text(".heading")
        assert "First use 2026-01-10 14:30:00 +05:30" in report.text(".tiles")
    assert "2026-03-21 05:00:00 +05:30" in report.text("#uses tbody")
