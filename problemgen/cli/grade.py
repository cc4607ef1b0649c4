"""The `grade` command."""

import gc
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from problemgen.cli.terminal import (
    counted,
    directory_argument,
    encoding_option,
    jobs_option,
    progress_bars,
    quoted,
    say,
    say_columns,
    say_notes,
)

if TYPE_CHECKING:
    from problemgen.grading.results import Status
    from problemgen.workflow.grade import Graded, ScoreChange


@click.command()
@directory_argument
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

    with progress_bars() as progress, _without_sweeps():
        result = run(directory, submissions, progress=progress, **options)
    summarise(result)


@contextmanager
def _without_sweeps() -> Iterator[None]:
    """A class is millions of small objects without cycles, so a sweep of them finds nothing."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def summarise(result: "Graded") -> None:
    from problemgen.course.folder import CourseFolder

    say_notes(result.notices)
    percents = [each.percent for each in result.results if each.percent is not None]
    statuses = Counter(each.status for each in result.results)
    shown: tuple[Status, ...] = ("missing", "excused", "dropped")
    unscored = ", ".join(
        f"{statuses[status]:,} {status}"
        for status in shown
        if statuses[status] or status == "missing"
    )
    mean = f", with a mean of {sum(percents) / len(percents):.1f}%" if percents else ""
    say(
        f"Took in {counted(result.new_files, 'new file')}. Scored {len(percents):,} of "
        f"{counted(len(result.results), 'student')}{mean}; {unscored}."
    )
    if statuses["attention"]:
        say(f"{counted(statuses['attention'], 'score')} may change: the status is attention.")
    say_changes(result.changes, "changed")
    folder = CourseFolder(result.directory)
    files = [
        (folder.report, "the class report: open it in a browser"),
        (folder.scores, "the scores"),
    ]
    if folder.feedback_files.is_dir():
        files.append((folder.feedback_files, "a PDF for each student"))
    say("Results:")
    say_columns(files)
    root = quoted(folder.root)
    if result.attention:
        kinds = Counter(notice.kind for notice in result.attention).most_common()
        say(f"Next: look at {folder.attention} ({', '.join(f'{n} {kind}' for kind, n in kinds)}).")
    elif percents:
        say(f"Next: problemgen export {root} --to TARGET, or problemgen send {root} feedback")
    else:
        say(f"Next: problemgen grade {root} ANSWERS")


def say_changes(changes: "Sequence[ScoreChange]", verb: str) -> None:
    if changes:
        say(f"{counted(len(changes), 'score')} {verb}:")
        say_columns(map(_change, changes))


def _change(change: "ScoreChange") -> tuple[str, ...]:
    if change.before is None or change.after is None:
        ends = (
            "no score" if score is None else f"{score:g}" for score in (change.before, change.after)
        )
        return change.student_id, change.name, " -> ".join(ends), ""
    scores = f"{change.before:g} -> {change.after:g}"
    if change.max_before != change.max_after:
        scores = f"{change.before:g}/{change.max_before:g} -> {change.after:g}/{change.max_after:g}"
    return change.student_id, change.name, scores, f"{round(change.after - change.before, 4):+g}"
