"""The command line. Each command imports its job when it runs, so that --help is instant."""

import atexit
import gc
import io
import os
import sys
from typing import Any

import click

from problemgen.cli.check import check
from problemgen.cli.demo import demo
from problemgen.cli.export import export
from problemgen.cli.generate import generate
from problemgen.cli.grade import grade
from problemgen.cli.init import init
from problemgen.cli.list import list_command
from problemgen.cli.lti import lti
from problemgen.cli.preview import preview
from problemgen.cli.send import send
from problemgen.cli.serve import links, serve
from problemgen.cli.settle import settle
from problemgen.cli.solve import solve
from problemgen.cli.totals import totals
from problemgen.cli.validate import validate
from problemgen.cli.withdraw import withdraw
from problemgen.errors import ProblemgenError


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> Any:
        """In the order of the work, not of the alphabet."""
        return [*self.commands]

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except ProblemgenError as error:
            raise click.ClickException(str(error)) from None
        except OSError as error:
            if error.filename is None:
                raise
            message = f"{error.filename}: {error.strerror}. Check the path and its permissions."
            raise click.ClickException(message) from None


@click.group(
    cls=_Commands,
    commands=[
        demo,
        init,
        list_command,
        preview,
        solve,
        check,
        generate,
        serve,
        links,
        grade,
        settle,
        withdraw,
        validate,
        export,
        send,
        lti,
        totals,
    ],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(package_name="problemgen")
def cli() -> None:
    """Numeric engineering homework: a different sheet for each student, graded for you.

    \b
    Start with:
      problemgen demo        the whole job on a sample class
      problemgen init hw1    a course of your own
    """


def main() -> None:
    # No matrix is multiplied here, so numpy's threads would only slow the start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A class is millions of small objects without cycles; sweeps, at exit too, find nothing.
    gc.set_threshold(500_000, 50, 50)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    cli(prog_name="problemgen")
