"""Retake docs/timesketch.png: `python -m scripts.take_timesketch_screenshot`, from the root.

Use the Python of tox's `timesketch` environment, with playwright added and chromium on PATH.
"""

import shutil
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright
from timesketch_api_client.client import TimesketchApi

from tests.support import ROOT, SAMPLE
from tests.timesketch import server

QUERY = "tag:distinct_use"
# The page names font servers; the browser is to reach nothing but the test server.
LOCAL_ONLY = f"--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE {server.HOST}"


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as name,
        server.timesketch_server(Path(name)) as url,
        sync_playwright() as playwright,
    ):
        storage = Path(name, "ws-014.plaso")
        server.run_with_linktrail(
            storage.parent, "plaso.scripts.log2timeline", "--storage_file", storage, SAMPLE
        )
        analysis = "--analysis", "linktrail", "-o", "null"
        server.run_with_linktrail(storage.parent, "plaso.scripts.psort", *analysis, storage)
        api = TimesketchApi(url, server.USER, server.PASSWORD)
        sketch = server.import_with_client(api, storage)
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=[LOCAL_ONLY]
        )
        page = browser.new_page(viewport={"width": 1700, "height": 1200})
        page.goto(f"{url}/login/")
        page.fill("[name=username]", server.USER)
        page.fill("[name=password]", server.PASSWORD)
        page.press("[name=password]", "Enter")
        page.wait_for_url(f"{url}/")
        page.goto(f"{url}/sketch/{sketch.id}/explore")
        page.fill("#tsSearchInput", QUERY)
        page.press("#tsSearchInput", "Enter")
        page.wait_for_selector("text=with Notepad")
        page.mouse.click(1200, 20)
        page.wait_for_timeout(2000)
        page.screenshot(path=ROOT / "docs" / "timesketch.png")


if __name__ == "__main__":
    main()
