"""How a long job tells its caller where it is."""

from collections.abc import Callable

# Called with what is being done, how many are done, and how many there are.
Progress = Callable[[str, int, int], None]


def no_progress(task: str, done: int, total: int) -> None:
    """The default: say nothing."""
