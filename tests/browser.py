"""Pages in the system's own Chromium, driven by Playwright, and checked by axe-core."""

import shutil
from contextlib import contextmanager

import pytest
from axe_playwright_python.base import AXE_SCRIPT
from playwright.sync_api import sync_playwright

_PROGRAMS = ("chromium", "chromium-browser", "google-chrome", "chrome")
_WCAG_2_1_AA = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"]


@contextmanager
def opened(url, width=1280):
    program = next(filter(None, map(shutil.which, _PROGRAMS)), None)
    if program is None:
        pytest.skip("no Chromium or Chrome on PATH: the page was not tested in a browser")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program)
        page = browser.new_page(viewport={"width": width, "height": 800})
        page.goto(url)
        yield page
        browser.close()


def accessibility_faults(page):
    page.evaluate(AXE_SCRIPT)
    found = page.evaluate(
        "tags => axe.run({runOnly: tags, resultTypes: ['violations']})", _WCAG_2_1_AA
    )
    return [(each["id"], each["nodes"][0]["html"][:200]) for each in found["violations"]]


def overflows(page):
    return page.evaluate("document.documentElement.scrollWidth > innerWidth")


def run_script(page, script, folder):
    """What `script`, the body of a function, returns once the page's own scripts have run."""
    path = folder / "page.html"
    path.write_bytes(page)
    with opened(path.as_uri()) as loaded:
        return loaded.evaluate(f"() => {{ {script} }}")
