"""Debian's Chromium, driven by Playwright, with a watch on all that a page does besides showing."""

import csv
import shutil
from contextlib import contextmanager

from playwright.sync_api import sync_playwright

SCREEN = {"width": 1400, "height": 900}

# Chromium calls its maker's hosts by itself. With these it resolves no name at all.
_OFFLINE = (
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--no-first-run",
    "--no-proxy-server",
)


@contextmanager
def chromium():
    program = shutil.which("chromium")
    if not program:
        raise FileNotFoundError(2, "No such file or directory", "chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=_OFFLINE)


class Report:
    """An open page. `incidents` has its requests, errors, console lines and dialogs."""

    def __init__(self, browser, path, **settings):
        self.page = page = browser.new_page(**{"viewport": SCREEN, **settings})
        self.incidents = []
        address = path.resolve().as_uri()
        page.on("request", lambda sent: sent.url == address or self.incidents.append(sent.url))
        for event in ("pageerror", "console", "dialog", "popup"):
            page.on(event, lambda incident: self.incidents.append(str(incident)))
        page.goto(address)

    def rows(self, table):
        return self.page.locator(f"{table} tbody tr[aria-rowindex]")

    def column(self, table, title):
        """Return the first line of each cell that is drawn."""
        titles = self.page.locator(f"{table} th > span").all_text_contents()
        cells = self.rows(table).locator(f"td:nth-child({titles.index(title) + 1}) > :first-child")
        return [text.strip() for text in cells.all_text_contents()]

    def text(self, selector):
        return " ".join(self.page.locator(selector).inner_text().split())

    def mark(self, table, text, note=None):
        """Mark the first row that has a text."""
        row = self.rows(table).filter(has_text=text).first
        row.get_by_role("checkbox").check()
        if note is not None:
            row.get_by_role("button", name="Note on").click()
            self.page.get_by_role("textbox", name="Note").fill(note)
            self.page.get_by_role("button", name="Done").click()

    def save_selection(self, path):
        with self.page.expect_download() as download:
            self.page.get_by_role("button", name="Save selection").first.click()
        download.value.save_as(path)
        return path

    def exported(self):
        with self.page.expect_download() as download:
            self.page.get_by_role("button", name="Export CSV").click()
        with open(download.value.path(), encoding="utf-8-sig", newline="") as file:
            return [*csv.DictReader(file)]
