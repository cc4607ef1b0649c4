"""An assignment, with every default resolved."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Literal

from problemgen.course.online import Online
from problemgen.course.policy import Policy
from problemgen.problems.formula.tree import Expression
from problemgen.problems.model import Problem
from problemgen.problems.tolerance import Tolerance
from problemgen.problems.variants.fairness import reported_figures

HandIn = Literal["file", "online", "paper"]
_MONTHS = "January February March April May June July August September October November December"


@dataclass(frozen=True, eq=False)
class Task:
    """A problem as this assignment sets it. `points` has the parts that may be asked, in order."""

    problem: Problem
    points: Mapping[str, float]
    tolerances: Mapping[str, Tolerance]
    # Only amendments set the rest. An accepted answer is a formula or an option's index.
    accepted: Mapping[str, tuple[Expression, ...]] = field(default_factory=dict)
    dropped: frozenset[str] = frozenset()


@dataclass(frozen=True, eq=False)
class Assignment:
    """Each student gets one task from each of the `entries`."""

    title: str
    course: str
    due: str
    instructions: str
    paper: Literal["A4", "Letter"]
    tolerance: Tolerance
    policy: Policy
    entries: tuple[tuple[Task, ...], ...]
    seed: str | None = None
    hand_in: HandIn = "file"
    online: Online = field(default_factory=Online)

    def tasks(self) -> Iterator[Task]:
        return (task for entry in self.entries for task in entry)

    @property
    def figures(self) -> int:
        """The significant figures that students are asked to report."""
        return max(reported_figures(task.problem, task.tolerances) for task in self.tasks())


def printed_date(due: object) -> str:
    """In English whatever the machine's locale, so that a sheet is the same everywhere."""
    if not isinstance(due, date):
        return str(due).strip()
    day = f"{due.day} {_MONTHS.split()[due.month - 1]} {due.year}"
    return f"{day}, {due:%H:%M}" if isinstance(due, datetime) else day
