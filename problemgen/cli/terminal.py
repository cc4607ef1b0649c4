"""What the commands share: options, progress bars and safe printing."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from problemgen.workflow.progress import Progress, no_progress

_MOST_JOBS_UNASKED = 8
_MOST_NOTES = 20


def _cores() -> int:
    usable = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    return min(usable, _MOST_JOBS_UNASKED)


directory_argument = click.argument("directory", metavar="DIR", type=click.Path(path_type=Path))
jobs_option = click.option(
    "--jobs",
    type=click.IntRange(1, 60),
    default=_cores,
    metavar="N",
    help="Processes that make PDFs.  [default: one a core, up to 8]",
)
encoding_option = click.option(
    "--encoding", metavar="NAME", help="The code page of a file that is not Unicode, as cp1250."
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON, for scripts.")


@contextmanager
def progress_bars() -> Iterator[Progress]:
    """On standard error, and only if that is a terminal."""
    if not sys.stderr.isatty():
        yield no_progress
        return
    from rich.console import Console
    from rich.progress import Progress as Bars
    from rich.progress import TaskID

    tasks: dict[str, TaskID] = {}
    # No refreshing thread: workers may be forked while the bars are showing.
    with Bars(console=Console(stderr=True), transient=True, auto_refresh=False) as bars:

        def show(task: str, done: int, total: int) -> None:
            if task not in tasks:
                tasks[task] = bars.add_task(task, total=total)
            bars.update(tasks[task], completed=done, refresh=done % (total // 100 + 1) == 0)

        yield show


def say(text: str = "", *, err: bool = False) -> None:
    """Print one line. A file's control characters must not reach the terminal."""
    click.echo("".join(" " if c < " " or "\x7f" <= c <= "\x9f" else c for c in text), err=err)


def say_notes(notes: Iterable[str]) -> None:
    lines = list(notes)
    for note in lines[:_MOST_NOTES]:
        say(f"Note: {note}", err=True)
    if len(lines) > _MOST_NOTES:
        say(f"... and {len(lines) - _MOST_NOTES} more notes.", err=True)


def say_columns(rows: Iterable[Iterable[object]], indent: str = "  ") -> None:
    table = [[str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    for row in table:
        say(indent + "  ".join(map(str.ljust, row, widths)).rstrip())


def say_json(data: Any) -> None:
    import json

    click.echo(json.dumps(data, indent=2))


def quoted(path: object) -> str:
    """A path as it can be pasted into a command, in any common shell."""
    return f'"{path}"' if any(c in str(path) for c in " &()';") else str(path)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
