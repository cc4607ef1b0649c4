"""What a student may do and see on the site, at one moment."""

from datetime import datetime
from typing import Literal, NamedTuple

from problemgen.course.assignment import Assignment
from problemgen.course.policy import days_late
from problemgen.course.record import IssuedSheet

Closure = Literal["attempts", "deadline", "solutions"]


class Permissions(NamedTuple):
    """`closed` says why no more is taken. `penalty` is what an attempt would cost now."""

    attempts_left: int
    closed: Closure | None
    is_late: bool
    penalty: float
    # While work is still taken, the student must give up their attempts to see it.
    key_is_due: bool

    @property
    def shows_key(self) -> bool:
        return self.key_is_due and self.closed is not None


def permissions(
    assignment: Assignment, sheet: IssuedSheet, now: datetime, used: int, saw_key: bool
) -> Permissions:
    """`now` is on the course's clock, and `used` counts the attempts at this sheet."""
    policy, online = assignment.policy, assignment.online
    left = max(0, online.attempts - used)
    days = days_late(now, policy.deadline_for(sheet.student_id))
    penalty = policy.penalty_for(days)
    takes_late_work = 0 < penalty < 1 if online.late is None else online.late
    key_is_due = _key_is_due(assignment, sheet, now, left)
    closed: Closure | None = None
    if not left:
        closed = "attempts"
    elif days and not takes_late_work:
        closed = "deadline"
    elif saw_key and (key_is_due or days):
        closed = "solutions"
    return Permissions(left, closed, days > 0, penalty, key_is_due)


def _key_is_due(assignment: Assignment, sheet: IssuedSheet, now: datetime, left: int) -> bool:
    policy, when = assignment.policy, assignment.online.solutions
    if policy.withhold or when == "never":
        return False
    if when == "now" or (when == "after-attempts" and not left and not sheet.version):
        return True
    deadline = policy.deadline_for(sheet.student_id)
    if deadline and sheet.version:
        # Classmates have these very numbers, so the key waits for the last of them.
        deadline = max([deadline, *policy.extensions.values()])
    return days_late(now, deadline) > 0
