"""The `totals` command."""

from pathlib import Path
from typing import Any

import click

from problemgen.cli.export import report_export
from problemgen.cli.terminal import counted, say, say_notes

_PATH = click.Path(path_type=Path)


@click.command()
@click.argument("directories", metavar="DIR...", nargs=-1, required=True, type=_PATH)
@click.option("--out", type=_PATH, required=True, metavar="FILE", help="The CSV to write.")
@click.option(
    "--drop-lowest",
    type=click.IntRange(0),
    default=0,
    metavar="N",
    help="Of each student's scores.",
)
@click.option(
    "--weigh",
    type=click.Choice(["points", "equal"]),
    default="points",
    show_default=True,
    help="What each assignment is worth.",
)
@click.option(
    "--missing",
    type=click.Choice(["zero", "skip"]),
    default="zero",
    show_default=True,
    help="How missing work counts.",
)
@click.option(
    "--to",
    type=click.Choice(["canvas", "moodle", "blackboard", "brightspace"], case_sensitive=False),
    help="Write that gradebook's import file instead.",
)
@click.option("--gradebook", type=_PATH, metavar="FILE", help="With --to: a download from it.")
@click.option("--column", metavar="TITLE", help="With --to: the column to fill.")
@click.option("--out-of", type=float, metavar="N", help="With --to: that column's maximum.")
def totals(directories: tuple[Path, ...], out: Path, **options: Any) -> None:
    """Total a term's assignments for each student.

    Each DIR must be graded. Excused work and dropped students are left out.

    \b
    Examples:
      problemgen totals hw1 hw2 hw3 --drop-lowest 1 --out totals.csv
      problemgen totals hw1 hw2 hw3 --weigh equal --to canvas --out canvas.csv
    """
    from problemgen.workflow.totals import totals as run

    result = run(directories, out, **options)
    method, *notes = result.notices
    say_notes(notes)
    say(method)
    if result.exported:
        report_export(result.exported, options["to"])
    else:
        students = counted(len(result.students), "student")
        say(f"Wrote {result.path}: {students}, {counted(len(result.assignments), 'assignment')}.")
