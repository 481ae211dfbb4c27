"""`linktrail report` against `timeline` on 200,000 records, and its page in Chromium."""

import os
import time
from collections.abc import Callable
from datetime import datetime, timedelta
from pathlib import Path

from benchmarks.data import RECENT
from benchmarks.measuring import Cost, cost
from tests.browser import Report, chromium
from tests.builder import images
from tests.builder.basics import app_id, object_id
from tests.builder.links import Link, Tracker, Volume, link_to
from tests.builder.lists import Entry, automatic

MACHINES, SHORTCUTS, LISTS, ENTRIES = 50, 400, 12, 300

_RECORDS = SHORTCUTS + LISTS * ENTRIES
_PROGRAMS = ("Microsoft.Office.WINWORD.EXE.15", "Microsoft.Office.EXCEL.EXE.15", "MSEdge")
_START = datetime(2025, 1, 6)
_ROUNDS = 1
_NEXT_FRAME = "new Promise((done) => requestAnimationFrame(() => setTimeout(done)))"


def _moment(number: int) -> datetime:
    return _START + timedelta(seconds=number * 7919 % (400 * 86400))


def _link(machine: int, number: int) -> Link:
    """One in ten is on a share, and one in fifty on a stick that five machines have in common."""
    unique = machine * _RECORDS + number
    folder, name = f"project {number % 97}", f"report {unique}.docx"
    used = str(_moment(unique))
    facts = {"size": unique + 1, "created": str(_START), "modified": used, "accessed": used}
    if number % 50 == 0:
        stick = Volume(0x7000 + machine // 5, "STICK", 2)
        return link_to(rf"E:\{folder}\{name}", volume=stick, **facts)
    if number % 10 == 0:
        return link_to(rf"\\files\team{machine % 7}\{folder}\{name}", **facts)
    return link_to(
        rf"C:\Users\user{machine}\Documents\{folder}\{name}",
        reference=(number + 100, 1),
        volume=Volume(machine + 1),
        tracker=Tracker(f"ws-{machine}", file=object_id(str(_START), counter=unique)),
        **facts,
    )


def write_machine(folder: Path, machine: int) -> None:
    def recent(number: int) -> Path:
        return folder / f"ws-{machine:02d}/C/Users/user{machine}{'abcd'[number % 4]}/{RECENT}"

    for number in range(SHORTCUTS):
        images.write_files(recent(number), {f"{number}.lnk": bytes(_link(machine, number))})
        used = _moment(machine * _RECORDS + number).timestamp()
        os.utime(recent(number) / f"{number}.lnk", (used, used))
    for number in range(LISTS):
        first = SHORTCUTS + number * ENTRIES
        links = (_link(machine, first + each) for each in range(ENTRIES))
        entries = [
            Entry(each, link.local_path or f"{link.share}\\{link.suffix}", link, link.modified)
            for each, link in enumerate(links, 1)
        ]
        name = f"{app_id(_PROGRAMS[number // 4])}.automaticDestinations-ms"
        images.write_files(recent(number) / "AutomaticDestinations", {name: automatic(entries)})


def fleet(folder: Path) -> Path:
    if not folder.exists():
        for machine in range(MACHINES):
            write_machine(folder, machine)
    return folder


def _described(used: Cost) -> str:
    return f"{used.wall:.1f} s, {used.cpu:.1f} s of CPU, {used.megabytes:.0f} MB"


def _commands(source: Path, page: Path) -> None:
    rounds = [
        (
            cost("linktrail", "report", source, "--force", "-o", page),
            cost("linktrail", "timeline", source, "-o", "out.jsonl"),
        )
        for _ in range(_ROUNDS)
    ]
    of_report, of_timeline = map(min, zip(*rounds, strict=True))
    print(f"report: {_described(of_report)}\ntimeline: {_described(of_timeline)}")
    print(f"report / timeline: {of_report.wall / of_timeline.wall:.2f}")
    print(f"page: {page.stat().st_size / 1e6:.1f} MB", flush=True)


def _in_browser(path: Path) -> None:
    """Each time lasts until the browser has painted the result."""
    with chromium() as browser:
        opened = Report(browser, path)
        page = opened.page

        def timed(name: str, act: Callable[[], object]) -> None:
            start = time.perf_counter()
            act()
            page.evaluate(_NEXT_FRAME)
            print(f"{name}: {time.perf_counter() - start:.2f} s", flush=True)

        timed("open", page.reload)
        print(f"rows drawn: {opened.rows('#uses').count()} of {opened.text('#uses [role=status]')}")
        timed("first search", lambda: page.fill("#search", "report 1234"))
        timed("later search", lambda: page.fill("#search", "stick user7"))
        timed("empty search", lambda: page.fill("#search", ""))
        timed("sort by target", lambda: page.dispatch_event("#uses th >> text=Target", "click"))
        timed("mark a row", lambda: page.locator("#uses .mark input").first.dispatch_event("click"))
        timed("narrow to a period", lambda: page.press("#chart", "End"))
        timed("change the zone", lambda: page.select_option("#zone", "Europe/Berlin"))
        if opened.incidents:
            raise RuntimeError(opened.incidents)


def report(scratch: Path) -> None:
    page = scratch / "case.html"
    _commands(fleet(scratch / "fleet"), page)
    _in_browser(page)
