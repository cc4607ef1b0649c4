"""The `withdraw` command."""

from pathlib import Path
from typing import Any

import click

from problemgen.cli.grade import summarise
from problemgen.cli.terminal import counted, directory_argument, jobs_option, progress_bars, say
from problemgen.errors import listed


@click.command()
@directory_argument
@click.argument("files", metavar="[FILE]...", nargs=-1)
@click.option("--student", metavar="ID", help="All of this student's files, or which is meant.")
@click.option(
    "--batch", type=click.IntRange(1), metavar="N", help="All that the Nth ZIP in submissions/ has."
)
@click.option("--undo", is_flag=True, help="Count them again.")
@jobs_option
def withdraw(directory: Path, files: tuple[str, ...], **options: Any) -> None:
    """Stop counting files that were taken in, and grade again.

    A FILE is a name, or a path as scores.csv and attention.csv show it. Nothing is deleted.

    \b
    Examples:
      problemgen withdraw hw3 wrong-download.zip
      problemgen withdraw hw3 --student 20481937
      problemgen withdraw hw3 wrong-download.zip --undo
    """
    from problemgen.workflow.withdraw import withdraw as run

    with progress_bars() as progress:
        result = run(directory, files, progress=progress, **options)
    done = "Brought back" if options["undo"] else "Withdrew"
    say(f"{done} {counted(len(result.files), 'file')}: {listed(result.files)}")
    summarise(result.graded)
