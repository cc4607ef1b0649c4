"""The `generate` command."""

from pathlib import Path
from typing import Any

import click

from problemgen.cli.terminal import (
    counted,
    encoding_option,
    jobs_option,
    progress_bars,
    quoted,
    say,
    say_columns,
    say_notes,
)


@click.command()
@click.argument("assignment", type=click.Path(path_type=Path), required=False)
@click.option("--roster", type=click.Path(path_type=Path), metavar="FILE", help="The class list.")
@click.option("--count", type=click.IntRange(1, 100_000), metavar="N", help="Anonymous sheets.")
@click.option(
    "--out", type=click.Path(path_type=Path), required=True, metavar="DIR", help="The folder."
)
@click.option("--reissue", multiple=True, metavar="ID", help="Give this student a new sheet.")
@click.option("--solutions/--no-solutions", default=True, help="Make the worked solutions.")
@click.option("--id-column", metavar="HEADER", help="The roster's column of student ids.")
@click.option("--name-column", metavar="HEADER", help="Its column of names, or two, as First+Last.")
@click.option("--email-column", metavar="HEADER", help="Its column of addresses.")
@encoding_option
@jobs_option
@click.option("--reword", is_flag=True, help="Take changed wording, and remake every sheet.")
@click.option(
    "--versions", type=click.IntRange(1, 1000), metavar="N", help="Share N sets of numbers."
)
@click.option("--add-students", is_flag=True, help="Accept a roster that looks like a new class.")
def generate(assignment: Path | None, out: Path, **options: Any) -> None:
    """Issue a different sheet to each student.

    Run it again to add late enrolments: what was issued stays as it is. The
    folder keeps the assignment, so ASSIGNMENT may then be left out.

    \b
    Examples:
      problemgen generate assignment.toml --roster roster.csv --out hw3
      problemgen generate assignment.toml --count 40 --out practice
      problemgen generate assignment.toml --out hw3 --reissue 20481937
      problemgen generate assignment.toml --out hw3 --reword
      problemgen generate exam.toml --roster roster.csv --versions 4 --out exam
    """
    from problemgen.course.folder import CourseFolder
    from problemgen.workflow.generate import generate as run

    def warn(text: str) -> None:
        say(f"Warning: {text}", err=True)

    with progress_bars() as progress:
        result = run(assignment or out, out, progress=progress, warn=warn, **options)
    say_notes(result.notices)
    kept = result.students - len(result.issued)
    unchanged = f"; {counted(kept, 'student')} had one already" if kept else ""
    say(f"Issued {counted(len(result.issued), 'sheet')}{unchanged}.")
    if options["reword"]:
        say("Remade the sheets with the same numbers. The next run of grade remakes the feedback.")
    folder = CourseFolder(out)
    say_columns(
        [
            (folder.students, "a sheet and an answer file for each student"),
            (folder.print_file, "all the sheets, to print"),
            (folder.instructor, "the key and the solutions: keep this to yourself"),
        ]
    )
    say(f"Next: hand them out. When answers are in, run: problemgen grade {quoted(out)} ANSWERS")
