"""The `export` command."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from problemgen.cli.terminal import directory_argument, say
from problemgen.workflow.exports.next_steps import NEXT_STEPS

if TYPE_CHECKING:
    from problemgen.workflow.export import Exported


@click.command()
@directory_argument
@click.option(
    "--to",
    required=True,
    type=click.Choice(list(NEXT_STEPS), case_sensitive=False),
    help="What to write.",
)
@click.option(
    "--out",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Where to write it. By default, in DIR/grades.",
)
@click.option("--zeros", is_flag=True, help="Give missing students 0 instead of leaving them out.")
@click.option(
    "--gradebook",
    type=click.Path(dir_okay=False, path_type=Path),
    help="A fresh gradebook or worksheet from the LMS. By default, the roster that came from it.",
)
@click.option(
    "--column", metavar="TITLE", help="The LMS's column. By default, the assignment's title."
)
@click.option(
    "--out-of",
    type=float,
    metavar="POINTS",
    help="The maximum to scale scores to. By default, that column's.",
)
@click.option(
    "--files",
    type=click.Choice(["feedback", "sheets", "solutions"]),
    help="For zip and moodle-feedback, feedback (the default) or sheets. For page, sheets (the "
    "default) or solutions.",
)
@click.option("--encoding", metavar="NAME", help="Of a --gradebook that is not Unicode.")
def export(directory: Path, to: str, **options: Any) -> None:
    """Write grades or files in the form that an LMS imports.

    \b
    Examples:
      problemgen export hw3 --to page
      problemgen export hw3 --to canvas
      problemgen export hw3 --to zip
      problemgen export hw3 --to blackboard --gradebook gc.xls --column "HW 3"
      problemgen export hw3 --to moodle-feedback --files sheets
    """
    from problemgen.workflow.export import export as run

    report_export(run(directory, to, **options), to)


def report_export(result: "Exported", to: str) -> None:
    for notice in result.notices:
        say(f"Note: {notice}", err=True)
    total = result.students + result.left_out
    content = f"grades, in the column {result.column!r}," if result.column else result.files
    say(f"Wrote {content} for {result.students} of {total} students: {result.path}")
    if result.gradebook:
        say(f"It is based on {result.gradebook}")
    when = "When all work is in: " if result.files == "solutions" else "Next: "
    say(when + NEXT_STEPS[to])
