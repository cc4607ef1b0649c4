"""Which of a student's submissions counts, and what lateness costs it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from problemgen.course.assignment import Assignment, printed_date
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
# So far from the deadline, one of the two dates has the wrong year, or was read in the wrong order.
_ANOTHER_TERM = timedelta(days=200)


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
    def highest_score(self) -> float:
        """If every answer that cannot be read is right."""
        points = (p.max_points if p.verdict == "unreadable" else p.points for p in self.parts)
        return sum(points) * (1 - self.penalty)

    @property
    def answers(self) -> list[str]:
        return [part.submitted for part in self.parts]

    @property
    def is_blank(self) -> bool:
        return all(part.verdict == "blank" for part in self.parts)


_Order = Callable[[Attempt], tuple[int, datetime]]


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
    order = _order_of(filled)
    tied = filled if policy.submissions == "best" else _foremost(filled, policy, order)
    chosen = max(tied, key=lambda a: (a.score, order(a), a.submission.file))
    if all(attempt.submission.attempt_id for attempt in attempts):
        # Attempts on the site are expected, and their order is known.
        return chosen, []
    doubt = _doubt_of_choice(chosen, tied, filled, policy)
    reason = doubt or f"the {policy.submissions} counts"
    others = sorted(
        f"{a.submission.file} ({'blank' if a.is_blank else f'score {a.score:.4g}'})"
        for a in attempts
        if a is not chosen
    )
    message = f"{len(attempts)} submissions; {reason}. Not counted: {listed(others)}."
    student_id, file = chosen.submission.student_id, chosen.submission.file
    return chosen, [Notice("several-submissions", student_id, file, message, bool(doubt))]


def _order_of(attempts: Sequence[Attempt]) -> _Order:
    """By time if all have one. If not, by batch, and then by time if all of that batch have one."""
    untimed = {a.submission.batch for a in attempts if a.submission.time is None}

    def order(attempt: Attempt) -> tuple[int, datetime]:
        batch, time = attempt.submission.batch, attempt.submission.time
        return batch if untimed else 0, datetime.min if batch in untimed or not time else time

    return order


def _foremost(attempts: Sequence[Attempt], policy: Policy, order: _Order) -> list[Attempt]:
    """The latest or the first, with any that are level with it. Batches never overrule times."""
    pick = max if policy.submissions == "latest" else min
    time = pick(filter(None, (a.submission.time for a in attempts)), default=None)
    contenders = [attempt for attempt in attempts if attempt.submission.time in (None, time)]
    wanted = pick(map(order, contenders))
    return [attempt for attempt in contenders if order(attempt) == wanted]


def _doubt_of_choice(
    chosen: Attempt, tied: Sequence[Attempt], filled: Sequence[Attempt], policy: Policy
) -> str:
    which = policy.submissions
    if which == "best":
        rivals = (other for other in filled if other.answers != chosen.answers)
        if any(other.highest_score > max(other.score, chosen.score) for other in rivals):
            return "the best counts, but another could beat it with an answer that cannot be read"
        return ""
    if any(other.answers != chosen.answers for other in tied):
        return f"nothing shows which is the {which}, so the better one counts"
    if (own := chosen.submission.serial) is None:
        return ""
    serials = [
        other.submission.serial
        for other in filled
        if other.submission.serial is not None and other.answers != chosen.answers
    ]
    by_batch = f"the {which} that was given to grade counts"
    if serials and 0 in (own, *serials):
        return f"{by_batch}, but a download that was unzipped does not show its age"
    if (max if which == "latest" else min)([own, *serials]) != own:
        return f"{by_batch}, but an older download was given after a newer one"
    return ""


def late_note(attempt: Attempt) -> str:
    days = f"up to {attempt.days_late} day{'s' if attempt.days_late > 1 else ''} "
    taken = f": {attempt.penalty * 100:.4g}% of the points is taken off" if attempt.penalty else ""
    return f"Handed in {days if attempt.days_late else ''}late{taken}."


def lateness_notices(attempt: Attempt, assignment: Assignment) -> list[Notice]:
    submission, policy = attempt.submission, assignment.policy
    where = submission.student_id, submission.file
    if doubt := _doubt_of_time(submission, policy):
        return [Notice("time", *where, doubt)]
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


def _doubt_of_time(submission: Submission, policy: Policy) -> str:
    """About a time that is there, which `assume_on_time` does not cover."""
    deadline, time = policy.deadline_for(submission.student_id), submission.time
    if not (policy.late_penalty and deadline) or submission.attempt_id:
        return ""
    if time and abs(time - deadline) > _ANOTHER_TERM:
        return (
            f"Its time is read as {printed_date(time)}, and the deadline is "
            f"{printed_date(deadline)}. The score rests on both, so check them."
        )
    if submission.unread_time and policy.assume_on_time:
        return (
            f"Its time, {submission.unread_time[:40]!r}, cannot be read for certain, so "
            "`late_penalty` was not applied. If it was late, take off a share in overrides.csv."
        )
    return ""
