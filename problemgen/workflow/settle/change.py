"""A change that an instructor asks for, and what the folder's files would hold after it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date, datetime
from pathlib import Path
from typing import NamedTuple

from problemgen.course.amendments_edit import with_amendment, with_setting
from problemgen.course.assignment import printed_date
from problemgen.errors import ProblemgenError, suggest
from problemgen.exchange.course_tables.overrides import read_overrides, with_override
from problemgen.exchange.course_tables.settled import with_settled
from problemgen.exchange.submissions.answers.entry import read_part_label
from problemgen.exchange.submissions.inbox import read_store
from problemgen.exchange.submissions.store import Store
from problemgen.exchange.submissions.withdrawals import select
from problemgen.grading.scoring.overrides import WHOLE_SHEET
from problemgen.workflow.settle.review import Item, Review
from problemgen.workflow.withdraw import student_named


@dataclass(frozen=True)
class Change:
    """`action` is one of `ACTIONS`. `items` are the ids of what the change is meant to settle.

    `part` is a label or `total` for one student, and a label or `problem.step` for the class.
    """

    action: str
    student: str = ""
    part: str = ""
    value: str = ""
    reason: str = ""
    batch: int | None = None
    items: tuple[str, ...] = ()


class Edit(NamedTuple):
    """A withdrawal also brings the `store` as it would then be."""

    summary: str
    files: dict[Path, bytes]
    store: Store | None = None


def edit_for(change: Change, now: Review) -> Edit:
    if change.action not in ACTIONS:
        remedy = suggest(change.action, ACTIONS)
        raise ProblemgenError(f"there is no change called {change.action!r}", remedy=remedy)
    make, *needed = ACTIONS[change.action]
    change = replace(change, value=change.value.strip(), reason=" ".join(change.reason.split()))
    for name in needed:
        if not getattr(change, name):
            raise ProblemgenError(f"this change needs a {name}", remedy="Give one.")
    if change.student:
        change = replace(change, student=student_named(now.grading, change.student))
    return make(change, now)


def leaving(items: list[Item], now: Review) -> dict[Path, bytes]:
    path, notices = now.grading.folder.settled, [item.notice for item in items]
    return {path: with_settled(path, notices, now.collected.submissions)} if items else {}


def _who(change: Change, now: Review) -> str:
    name = now.record.students[change.student].name
    return f"{name} ({change.student})" if name else change.student


def _override(change: Change, now: Review) -> Edit:
    grading, path = now.grading, now.grading.folder.overrides
    is_total = change.part.casefold() == WHOLE_SHEET
    part = WHOLE_SHEET if is_total else read_part_label(change.part) or change.part
    what, who = "the total" if is_total else f"part {part}", _who(change, now)
    if change.action == "remove-override":
        data = with_override(path, grading.class_index, change.student, part, {})
        return Edit(f"Remove the override of {what} for {who}", {path: data})
    if change.value.startswith("+"):
        raise ProblemgenError("points are set, not added", remedy="Leave out the +.")
    is_reissued = now.record.current_sheet(change.student).edition > 0
    sheet = now.results[change.student].sheet if is_reissued else ""
    cells = {"points": change.value.replace(",", "."), "reason": change.reason, "sheet": sheet}
    data = with_override(path, grading.class_index, change.student, part, cells)
    overrides, faults = read_overrides(path, now.record, grading.class_index, data=data)
    if not (override := overrides.get(change.student, {}).get(part)):
        new = [fault for fault in faults if fault not in grading.faults] or faults
        raise ProblemgenError(new[-1].message.partition(": ")[2])
    summaries = {
        "set": f"Set {what} to {override.amount:g} for {who}",
        "deduct": f"Take {override.amount * 100:g}% off the total for {who}",
        "excuse": f"Excuse {who}",
    }
    replaces = part in grading.overrides.get(change.student, {})
    summary = summaries[override.action] + ", in place of the earlier override" * replaces
    return Edit(summary, {path: data})


def _excuse(change: Change, now: Review) -> Edit:
    return _override(replace(change, part=WHOLE_SHEET, value="EX"), now)


def _extend(change: Change, now: Review) -> Edit:
    path, policy = now.grading.folder.amendments, now.record.assignment.policy
    try:
        is_day = len(change.value) == len("2027-01-31")
        until = (date if is_day else datetime).fromisoformat(change.value)
    except ValueError:
        remedy = "Write it as 2027-01-31 or 2027-01-31T17:00."
        raise ProblemgenError(f"{change.value!r} is not a date", remedy=remedy) from None
    if policy.deadline and until.isoformat() < policy.deadline.isoformat()[: len(change.value)]:
        remedy = f"Choose a time after {printed_date(policy.deadline)}."
        raise ProblemgenError("an extension cannot bring the deadline forward", remedy=remedy)
    data = with_setting(path, ("grading", "extensions", change.student), until)
    summary = f"Extend the deadline to {printed_date(until)} for {_who(change, now)}"
    return Edit(summary, {path: data})


def _on_time(_: Change, now: Review) -> Edit:
    path = now.grading.folder.amendments
    data = with_setting(path, ("grading", "assume_on_time"), True)
    return Edit("Count work that has no time as on time", {path: data})


def _timezone(change: Change, now: Review) -> Edit:
    path = now.grading.folder.amendments
    data = with_setting(path, ("grading", "timezone"), change.value)
    return Edit(f"Set the course's time zone to {change.value}", {path: data})


def _amend(change: Change, now: Review) -> Edit:
    problem, _, part = change.part.rpartition(".")
    keys: dict[str, object] = {"problem": problem, "part": part} if problem else {"part": part}
    keys[change.action] = change.action == "drop" or change.value
    if change.action == "points":
        try:
            points = float(change.value.replace(",", "."))
        except ValueError:
            raise ProblemgenError(f"{change.value!r} is not a number of points") from None
        keys["points"] = int(points) if points.is_integer() else points
    what = f"part {now.labels.get(change.part, change.part)}"
    summaries = {
        "tolerance": f"Widen the tolerance of {what} to {change.value}",
        "points": f"Set the points of {what} to {change.value}",
        "drop": f"Drop {what}",
        "accept": f"Also accept {change.value} for {what}",
        "formula": f"Correct the formula of {what} to {change.value}",
    }
    path = now.grading.folder.amendments
    return Edit(summaries[change.action], {path: with_amendment(path, keys, change.reason)})


def _withdraw(change: Change, now: Review) -> Edit:
    """The name is only looked up among the stored ones, and never on the disk."""
    if not any(change.value in (c.file, c.received.name) for c in now.stored):
        raise ProblemgenError(f"no file called {change.value!r} was taken in")
    undo, store = change.action == "restore", Store(now.grading.folder)
    stored = read_store(store, now.grading.class_index)
    for received, name in select(stored, change.value, change.student, change.batch, undo=undo):
        (received.withdrawn.remove if undo else received.withdrawn.append)(name)
    summary = f"Count {change.value} again" if undo else f"Withdraw {change.value}"
    return Edit(summary, {store.index: store.index_bytes()}, store)


def _leave(change: Change, now: Review) -> Edit:
    if not (items := [now.items[each] for each in change.items if each in now.items]):
        raise ProblemgenError("that item is not on the list", remedy="Look at the list again.")
    for item in items:
        if not item.may_be_left:
            raise ProblemgenError("this cannot be left as it is", remedy=item.advice.remedy)
    student, summary = items[0].notice.student_id, f"Leave {len(items)} items as they are"
    if len(items) == 1:
        about = _who(replace(change, student=student), now) if student else items[0].notice.file
        summary = f"Leave as it is: “{items[0].advice.heading}”" + f" for {about}" * bool(about)
    return Edit(summary, leaving(items, now))


# How each is made, and the fields that it needs.
ACTIONS: dict[str, tuple[Callable[[Change, Review], Edit], *tuple[str, ...]]] = {
    "override": (_override, "student", "part", "value"),
    "remove-override": (_override, "student", "part"),
    "excuse": (_excuse, "student"),
    "extend": (_extend, "student", "value"),
    "withdraw": (_withdraw, "value"),
    "restore": (_withdraw, "value"),
    "tolerance": (_amend, "part", "value"),
    "points": (_amend, "part", "value"),
    "accept": (_amend, "part", "value"),
    "formula": (_amend, "part", "value"),
    "drop": (_amend, "part"),
    "on-time": (_on_time,),
    "timezone": (_timezone, "value"),
    "leave": (_leave,),
}
