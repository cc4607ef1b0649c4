"""The `grade` command."""

from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from problemgen.cli.terminal import (
    counted,
    encoding_option,
    jobs_option,
    progress_bars,
    say,
    say_columns,
    say_notes,
)

if TYPE_CHECKING:
    from problemgen.workflow.grade import Graded, ScoreChange


@click.command()
@click.argument("directory", metavar="DIR", type=click.Path(path_type=Path))
@click.argument("submissions", metavar="[SUBMISSION]...", nargs=-1, type=click.Path(path_type=Path))
@click.option(
    "--feedback/--no-feedback", default=True, help="Make a feedback PDF for each student."
)
@encoding_option
@jobs_option
def grade(directory: Path, submissions: tuple[Path, ...], **options: Any) -> None:
    """Take in answer files, and grade all that were ever taken in.

    A SUBMISSION is a file, a folder or a ZIP, such as an LMS's bulk download. With none, it
    grades again, after a change to overrides.csv or amendments.toml in DIR/instructor.

    \b
    Examples:
      problemgen grade hw3 submissions.zip
      problemgen grade hw3 late/20481937.xlsx
      problemgen grade hw3 --no-feedback
    """
    from problemgen.workflow.grade import grade as run

    with progress_bars() as progress:
        result = run(directory, submissions, progress=progress, **options)
    summarise(result)


def summarise(result: "Graded") -> None:
    from problemgen.course.folder import CourseFolder

    say_notes(result.notices)
    percents = [each.percent for each in result.results if each.percent is not None]
    missing = sum(each.status == "missing" for each in result.results)
    mean = f", with a mean of {sum(percents) / len(percents):.1f}%" if percents else ""
    say(
        f"Took in {counted(result.new_files, 'new file')}. Scored {len(percents):,} of "
        f"{counted(len(result.results), 'student')}{mean}; {missing:,} missing."
    )
    if result.changes:
        say(f"{counted(len(result.changes), 'score')} changed:")
        say_columns(map(_change, result.changes))
    folder = CourseFolder(result.directory)
    files = [
        (folder.report, "the class report: open it in a browser"),
        (folder.scores, "the scores"),
    ]
    if (feedback := folder.feedback("").parent).is_dir():
        files.append((feedback, "a PDF for each student"))
    say("Results:")
    say_columns(files)
    if result.attention:
        kinds = Counter(notice.kind for notice in result.attention).most_common()
        say(f"Next: look at {folder.attention} ({', '.join(f'{n} {kind}' for kind, n in kinds)}).")
    elif percents:
        say(f"Next: problemgen export {folder.root} --to TARGET, or send {folder.root} feedback")
    else:
        say(f"Next: problemgen grade {folder.root} ANSWERS")


def _change(change: "ScoreChange") -> tuple[str, ...]:
    if change.after is None:
        return change.student_id, change.name, f"{change.before:g} -> no score", ""
    difference = round(change.after - change.before, 4)
    return (
        change.student_id,
        change.name,
        f"{change.before:g} -> {change.after:g}",
        f"{difference:+g}",
    )
