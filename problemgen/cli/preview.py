"""The `preview` command."""

from pathlib import Path
from typing import Any

import click

from problemgen.cli.terminal import counted, say, say_notes


@click.command()
@click.argument("problems", metavar="[PROBLEM]...", nargs=-1)
@click.option(
    "--out",
    default="preview.pdf",
    show_default=True,
    metavar="FILE",
    type=click.Path(path_type=Path),
    help="A PDF, or a web page if it ends in .html.",
)
@click.option("--variants", type=click.IntRange(1, 100), metavar="N", help="Of each problem.")
@click.option("--solutions/--no-solutions", default=True, help="Work each variant through.")
@click.option("--paper", type=click.Choice(["A4", "Letter"], case_sensitive=False), default="A4")
def preview(problems: tuple[str, ...], out: Path, **options: Any) -> None:
    """Print a few variants of problems, with their solutions.

    PROBLEM is a bank id or a problem file. With none, it prints the whole bank as a catalogue.

    \b
    Examples:
      problemgen preview francis-turbine
      problemgen preview problems/my-own.toml --variants 5
      problemgen preview francis-turbine --out preview.html
      problemgen preview --out catalogue.pdf
    """
    from problemgen.workflow.preview import preview as run

    result = run(problems, out, **options)
    say_notes(result.notices)
    say(f"Wrote {result.path} ({counted(result.pages, 'page')}).")
