"""Times a report in headless Chromium."""

import shutil
from pathlib import Path
from time import perf_counter

from throng_tools.benchmark.engine import BenchmarkError

FRAME_DRAWN = "new Promise(done => requestAnimationFrame(() => setTimeout(done)))"


def opening_time(report: Path) -> float:
    """Seconds in a new browser until the playback is unpacked and the page is drawn."""
    from playwright.sync_api import sync_playwright

    program = shutil.which("chromium")
    if not program:
        raise BenchmarkError("there is no chromium on PATH; install Debian's package of that name")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program)
        page = browser.new_page(offline=True)
        started = perf_counter()
        page.goto(report.as_uri())
        page.wait_for_selector("body[data-state=ready]", state="attached")
        page.evaluate(FRAME_DRAWN)
        elapsed = perf_counter() - started
        browser.close()
    return elapsed
