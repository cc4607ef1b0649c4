"""The `init` command."""

from pathlib import Path

import click

from problemgen.cli.terminal import directory_argument, quoted, say


@click.command()
@directory_argument
@click.option("--topic", help="Start from the ready assignment on a topic of `problemgen list`.")
def init(directory: Path, topic: str | None) -> None:
    """Make an assignment, a roster and a problem to start from.

    \b
    Examples:
      problemgen init hw1
      problemgen init hw2 --topic pumps
    """
    from problemgen.workflow.init import init as run

    for path in run(directory, topic=topic):
        say(f"Wrote {path}")
    say("Next: put your students in the roster, choose the problems, and run:")
    if not directory.samefile("."):
        say(f"  cd {quoted(directory)}")
    say("  problemgen generate assignment.toml --roster roster.csv --out issued")
