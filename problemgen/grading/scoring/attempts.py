"""Which of a student's submissions counts, and what lateness costs it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from problemgen.course.policy import Policy
from problemgen.course.submissions import Notice, Submission
from problemgen.grading.results import PartResult


@dataclass(frozen=True, slots=True)
class Attempt:
    """`penalty` is the share of the points that is taken for `days_late`."""

    submission: Submission
    parts: list[PartResult]
    days_late: int
    penalty: float

    @property
    def score(self) -> float:
        return sum(part.points for part in self.parts) * (1 - self.penalty)

    @property
    def is_blank(self) -> bool:
        return all(part.verdict == "blank" for part in self.parts)


def attempt_of(submission: Submission, parts: list[PartResult], policy: Policy) -> Attempt:
    deadline = policy.deadline_for(submission.student_id)
    days = 0
    # An LMS counts the whole of the deadline's minute as in time.
    if deadline and submission.time and submission.time.replace(second=0, microsecond=0) > deadline:
        days = math.ceil((submission.time - deadline) / timedelta(days=1))
    return Attempt(submission, parts, days, min(1.0, days * policy.late_penalty))


def choose(attempts: Sequence[Attempt], policy: Policy) -> tuple[Attempt, list[Notice]]:
    """Where nothing tells which came later, the student gets the better one."""
    if len(attempts) == 1:
        return attempts[0], []
    filled = [attempt for attempt in attempts if not attempt.is_blank] or attempts
    all_timed = all(attempt.submission.time for attempt in filled)
    untimed = {a.submission.batch for a in filled if a.submission.time is None}

    def order(attempt: Attempt) -> tuple[int, datetime]:
        batch, time = attempt.submission.batch, attempt.submission.time
        return 0 if all_timed else batch, datetime.min if batch in untimed or not time else time

    tied = filled
    if policy.submissions != "best":
        wanted = (max if policy.submissions == "latest" else min)(map(order, filled))
        tied = [attempt for attempt in filled if order(attempt) == wanted]
    chosen = max(tied, key=lambda a: (a.score, order(a), a.submission.file))
    is_unsure = policy.submissions != "best" and any(
        [p.submitted for p in other.parts] != [p.submitted for p in chosen.parts] for other in tied
    )
    reason = f"the {policy.submissions} counts"
    if is_unsure:
        reason = f"nothing shows which is the {policy.submissions}, so the better one counts"
    others = sorted(
        f"{a.submission.file} ({'blank' if a.is_blank else f'{a.score:.4g} points'})"
        for a in attempts
        if a is not chosen
    )
    message = f"{len(attempts)} submissions; {reason}. Not counted: {', '.join(others)}."
    student_id, file = chosen.submission.student_id, chosen.submission.file
    return chosen, [Notice("several-submissions", student_id, file, message, is_unsure)]


def late_note(attempt: Attempt) -> str:
    days = f"{attempt.days_late} day{'s' if attempt.days_late > 1 else ''}"
    taken = f": {attempt.penalty * 100:.4g}% of the points is taken off" if attempt.penalty else ""
    return f"Handed in up to {days} late{taken}."


def lateness_notices(attempt: Attempt, policy: Policy) -> list[Notice]:
    submission = attempt.submission
    where = submission.student_id, submission.file
    if attempt.days_late:
        return [Notice("late", *where, late_note(attempt), affects_score=False)]
    if submission.marked_late and not submission.time:
        is_open = bool(policy.late_penalty) and submission.student_id not in policy.extensions
        message = "The LMS marked it late but gave no time, so no penalty was applied."
        return [Notice("late", *where, message, is_open)]
    return []
