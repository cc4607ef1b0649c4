"""Running a script on a page in headless Chromium, with no driver."""

import json
import os
import re
import shutil
import subprocess
from urllib.parse import unquote

import pytest

_PROGRAMS = ("chromium", "chromium-browser", "google-chrome", "chrome")
_FLAGS = (
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
)


def run_script(page, script, folder):
    """What `script`, the body of a function, returns once the page's own scripts have run."""
    program = next(filter(None, map(shutil.which, _PROGRAMS)), None)
    if program is None:
        pytest.skip("no Chromium or Chrome on PATH: report.html was not tested in a browser")
    probe = f"""<script>
        let outcome;
        try {{ outcome = {{ value: (() => {{ {script} }})() }}; }}
        catch (error) {{ outcome = {{ error: error.stack }}; }}
        document.body.dataset.outcome = encodeURIComponent(JSON.stringify(outcome));
    </script>"""
    path = folder / "page.html"
    path.write_bytes(page + probe.encode())
    # Chromium will not start as root with its sandbox.
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    profile = f"--user-data-dir={folder / 'profile'}"
    command = [program, *_FLAGS, *as_root, profile, "--dump-dom", path.as_uri()]
    dom = subprocess.run(command, capture_output=True, check=True, timeout=120).stdout.decode()
    outcome = json.loads(unquote(re.search('<body data-outcome="([^"]*)"', dom)[1]))
    assert "error" not in outcome, outcome["error"]
    return outcome["value"]
