"""The `settle` command."""

from pathlib import Path
from typing import Any

import click

from problemgen.cli.grade import say_changes
from problemgen.cli.terminal import counted, directory_argument, jobs_option, progress_bars, say


@click.command()
@directory_argument
@click.argument("action", metavar="[CHANGE]", default="")
@click.option("--student", metavar="ID", default="", help="Whose score or file it is.")
@click.option("--part", metavar="LABEL", default="", help="Such as 1b, total or problem.step.")
@click.option("--value", default="", help="The points, date, file name, tolerance or formula.")
@click.option("--reason", default="", help="The student sees an override's reason.")
@click.option("--batch", type=click.IntRange(1), metavar="N", help="Which file of that name.")
@click.option("--item", "items", metavar="ID", multiple=True, help="An item of the list.")
@click.option("--dry-run", is_flag=True, help="Only show whose scores would change.")
@jobs_option
def settle(directory: Path, action: str, dry_run: bool, jobs: int, **fields: Any) -> None:
    """List what needs attention, or make one correction and grade again.

    \b
    A CHANGE is one of:
      for a student  override, remove-override, excuse, extend
      for a file     withdraw, restore
      for a part     tolerance, points, accept, formula, drop
      for the class  on-time, timezone
      for the list   leave, undo

    \b
    Examples:
      problemgen settle hw3
      problemgen settle hw3 override --student 20481937 --part 2b --value 0.5
      problemgen settle hw3 tolerance --part 1b --value 3% --dry-run
      problemgen settle hw3 undo
    """
    from problemgen.workflow.settle import apply
    from problemgen.workflow.settle.change import Change

    if not action:
        _list(directory)
        return
    if action == "undo" and (dry_run or any(fields.values())):
        raise click.UsageError("undo takes back the last change, and has no such option.")
    with progress_bars() as progress:
        if action == "undo":
            effect = apply.undo(directory, jobs=jobs, progress=progress)
        else:
            change = Change(action, **fields)
            effect = apply.settle(directory, change, dry_run=dry_run, jobs=jobs, progress=progress)
    say(f"{'Dry run, nothing changed' if dry_run else 'Done'}: {effect.summary}.")
    say_changes(effect.changes, "would change" if dry_run else "changed")
    if not effect.changes:
        say("No score changes.")
    for item in effect.raised:
        say(f"New on the list: {item.message}")


def _list(directory: Path) -> None:
    from problemgen.workflow.settle.review import attention

    items = attention(directory)
    for item in items:
        about = ", ".join(filter(None, [item.notice.student_id, item.notice.file]))
        say(f"{item.id}  {item.advice.heading}" + f": {about}" * bool(about))
        say(f"  {item.message}")
        say(f"  {item.advice.remedy}")
    say(f"{counted(len(items), 'item')} to settle.")
