"""The `export` command."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from problemgen.cli.terminal import say

if TYPE_CHECKING:
    from problemgen.workflow.export import Exported

_NEXT_STEPS = {
    "canvas": "In Canvas, open Grades and choose Import.",
    "moodle": (
        'In Moodle, open Grades, then Import. Change "Map to" from "User ID" to the first '
        "column's name, and map the last column to the grade item. The import overrides the "
        "item's grades, so a grading worksheet can no longer change them."
    ),
    "moodle-worksheet": (
        'In the assignment in Moodle, choose Submissions, Actions, "Upload grading worksheet". '
        "Do so before you upload feedback files, with Moodle in the worksheet's language. It "
        "replaces grades that were typed there."
    ),
    "blackboard": "In Blackboard's gradebook, choose Upload Gradebook.",
    "brightspace": "In Brightspace, open Grades, then Enter Grades, and choose Import.",
    "moodle-feedback": (
        'In the assignment in Moodle, choose Submissions, Actions, "Upload feedback files in a '
        'zip". Students see nothing while the grade item is hidden or a marking workflow is not '
        "released."
    ),
    "canvas-feedback": 'In the assignment in Canvas, choose "Re-Upload Submissions".',
    "brightspace-feedback": (
        'In the assignment\'s submissions in Brightspace, choose "Add Feedback Files". Then '
        "publish the feedback."
    ),
    "page": "Post this one file for the whole class. Each student opens it, and types their id.",
}


@click.command()
@click.argument("directory", metavar="DIR", type=click.Path(path_type=Path))
@click.option(
    "--to",
    required=True,
    type=click.Choice(list(_NEXT_STEPS), case_sensitive=False),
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
    help="For moodle-feedback, feedback (the default) or sheets. For page, sheets (the default) "
    "or solutions.",
)
@click.option("--encoding", metavar="NAME", help="Of a --gradebook that is not Unicode.")
def export(directory: Path, to: str, **options: Any) -> None:
    """Write grades or files in the form that an LMS imports.

    \b
    Examples:
      problemgen export hw3 --to page
      problemgen export hw3 --to canvas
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
    say(when + _NEXT_STEPS[to])
