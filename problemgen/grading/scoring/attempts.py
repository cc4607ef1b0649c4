"""Which of a student's submissions counts, and what lateness costs it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from problemgen.course.assignment import Assignment
from problemgen.course.policy import Policy, days_late
from problemgen.course.submissions import Notice, Submission
from problemgen.errors import listed
from problemgen.grading.results import PartResult

_MARKED_LATE = "The LMS marked it late but gave no time, so no penalty was applied."
_HOW_TO_CHARGE = ' To charge for it, set `marked_late_penalty`, such as "10%", under [grading].'
_NO_TIME = (
    "Nothing says when this work came, so `late_penalty` was not applied. Take off a share in "
    "overrides.csv where it was late, then set `assume_on_time = true` under [grading]."
)
_NO_ZONE = (
    "The times name a time zone and the course has none, so no work was taken to be late. "
    'Set `timezone` under [grading], such as "America/New_York", and grade again.'
)


@dataclass(frozen=True, slots=True)
class Attempt:
    """`penalty` is the share of the points that is taken for lateness."""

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
    if deadline and submission.time:
        days = days_late(submission.time, deadline)
        return Attempt(submission, parts, days, policy.penalty_for(days))
    is_late = submission.marked_late and submission.student_id not in policy.extensions
    return Attempt(submission, parts, 0, (policy.marked_late_penalty or 0.0) if is_late else 0.0)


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
    if all(attempt.submission.attempt_id for attempt in attempts):
        # Attempts on the site are expected, and their order is known.
        return chosen, []
    is_unsure = policy.submissions != "best" and any(
        [p.submitted for p in other.parts] != [p.submitted for p in chosen.parts] for other in tied
    )
    reason = f"the {policy.submissions} counts"
    if is_unsure:
        reason = f"nothing shows which is the {policy.submissions}, so the better one counts"
    others = sorted(
        f"{a.submission.file} ({'blank' if a.is_blank else f'score {a.score:.4g}'})"
        for a in attempts
        if a is not chosen
    )
    message = f"{len(attempts)} submissions; {reason}. Not counted: {listed(others)}."
    student_id, file = chosen.submission.student_id, chosen.submission.file
    return chosen, [Notice("several-submissions", student_id, file, message, is_unsure)]


def late_note(attempt: Attempt) -> str:
    days = f"up to {attempt.days_late} day{'s' if attempt.days_late > 1 else ''} "
    taken = f": {attempt.penalty * 100:.4g}% of the points is taken off" if attempt.penalty else ""
    return f"Handed in {days if attempt.days_late else ''}late{taken}."


def lateness_notices(attempt: Attempt, assignment: Assignment) -> list[Notice]:
    submission, policy = attempt.submission, assignment.policy
    where = submission.student_id, submission.file
    if attempt.days_late or attempt.penalty:
        return [Notice("late", *where, late_note(attempt), affects_score=False)]
    if submission.time or submission.marked_on_time or not submission.file:
        return []
    if submission.marked_late:
        is_decided = policy.marked_late_penalty is not None or where[0] in policy.extensions
        is_open = bool(policy.late_penalty) and not is_decided
        return [Notice("late", *where, _MARKED_LATE + _HOW_TO_CHARGE * is_open, is_open)]
    if submission.needs_timezone:
        return [Notice("no-time", *where, _NO_ZONE, bool(policy.late_penalty))]
    is_open = bool(policy.late_penalty) and not policy.assume_on_time
    return (
        [Notice("no-time", *where, _NO_TIME)] if is_open and assignment.hand_in != "paper" else []
    )
