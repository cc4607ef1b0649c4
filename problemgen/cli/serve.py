"""The `serve` and `links` commands."""

import gc
import logging
import sys
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any
from urllib.parse import urlsplit

import click

from problemgen.cli.terminal import counted, directory_argument, say, say_notes
from problemgen.exchange.loopback import is_loopback

if TYPE_CHECKING:
    from problemgen.web.server import Serving

_url = click.option("--url", help="The address that students use, as https://hw.example.edu.")


@click.command()
@directory_argument
@click.option("--port", type=click.IntRange(0, 65535), default=8000, show_default=True)
@click.option(
    "--host", default="127.0.0.1", metavar="H", help="Listen here.  [default: this computer only]"
)
@_url
@click.option("--classroom", is_flag=True, help="Allow plain HTTP on a network that you trust.")
def serve(directory: Path, **options: Any) -> None:
    """Run the site: your pages in a browser, and the students' own.

    DIR is your course's folder, which may be new, or one issued folder. The command prints a
    secret link to your pages, where you choose problems, issue sheets and grade. Each student's
    link is written to instructor/links.csv. The other commands work while the site is up.

    \b
    Examples:
      problemgen serve my-course
      problemgen serve autumn --url https://hw.example.edu
      problemgen serve hw3 --classroom --host 192.168.1.20
    """
    from problemgen.web.server import serve as run

    logging.basicConfig(format="%(asctime)s %(message)s", datefmt="%Y-%m-%d %H:%M:%S")
    # Unlike the other commands, this one runs long enough for its garbage to matter.
    gc.set_threshold(20_000, 10, 10)
    # A thread that holds the database must not wait long for one that is marking.
    sys.setswitchinterval(0.001)
    run(directory, ready=_announce, **options)


def _announce(serving: "Serving") -> None:
    gc.freeze()
    say_notes(serving.notices)
    for path in serving.links:
        say(f"Students' links: {path}")
    say(f"Your pages, by a link to keep secret: {serving.instructor_url}")
    say(f"Serving at {serving.url}. Leave this window open. Ctrl+C stops it.")
    is_at_this_screen = sys.stdout.isatty() and is_loopback(urlsplit(serving.url).hostname)
    if is_at_this_screen and not serving.links:
        with suppress(OSError):
            click.launch(serving.instructor_url)


@click.command()
@directory_argument
@_url
@click.option("--revoke", multiple=True, metavar="ID", help="Replace this student's link.")
def links(directory: Path, **options: Any) -> None:
    """Write the students' links to the site, or replace one that has leaked.

    A revoked link stops working at once. The student's work is kept.

    \b
    Examples:
      problemgen links hw3 --revoke 20481937
      problemgen links hw3 --url https://hw.example.edu
    """
    from problemgen.workflow.links import links as run

    result = run(directory, **options)
    say(f"Wrote {counted(len(result.urls), 'link')}: {result.file}")
    for student_id in options["revoke"]:
        say(f"New link for {student_id}: {result.urls.get(student_id, 'none (dropped)')}")
