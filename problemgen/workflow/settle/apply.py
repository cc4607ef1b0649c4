"""Seeing what a change would do, making it, and undoing it."""

from dataclasses import dataclass, replace
from datetime import datetime
from os import PathLike
from pathlib import Path

from problemgen.course.folder import CourseFolder
from problemgen.course.record_file import locked_record
from problemgen.course.transaction import explained_os_errors, transaction
from problemgen.errors import FolderError, ProblemgenError
from problemgen.exchange.course_tables.grades import POINT_PLACES
from problemgen.exchange.course_tables.overridden import overridden_bytes
from problemgen.exchange.course_tables.settled import read_settled
from problemgen.exchange.course_tables.undo import Made, content_digest, history_bytes, read_history
from problemgen.exchange.files.whole_file import content_of
from problemgen.exchange.submissions.inbox import read_store
from problemgen.grading.results import StudentResult
from problemgen.workflow.grade import ScoreChange, write_results
from problemgen.workflow.progress import Progress, no_progress
from problemgen.workflow.scoring import Grading
from problemgen.workflow.settle.change import Change, edit_for, leaving
from problemgen.workflow.settle.review import Item, Review, review
from problemgen.workflow.up_to_date import UpToDate

_SAVED_BUT_NOT_GRADED = (
    "The change was made, so do not repeat it, but the files in grades/ are not up to date. "
    "Close any of them that is open, check the disk's free space, and run problemgen grade."
)


@dataclass(frozen=True)
class Effect:
    """What a change does. `settled` items leave the list, and `raised` ones join it.

    Give `token` to `settle` as `expect`, and it makes the change only if this still holds.
    Afterwards it names the change for `undo`.
    """

    summary: str
    changes: tuple[ScoreChange, ...]
    settled: tuple[Item, ...]
    raised: tuple[Item, ...]
    files: tuple[Path, ...]
    token: str = ""

    @property
    def lowered(self) -> int:
        """How many students are left with a smaller share of the points."""
        return sum(
            (each.after or 0) * each.max_before < (each.before or 0) * each.max_after
            for each in self.changes
        )


def settle(
    directory: str | PathLike[str],
    change: Change,
    *,
    dry_run: bool = False,
    expect: str | None = None,
    jobs: int = 1,
    progress: Progress = no_progress,
) -> Effect:
    """Write `change` into the instructor's files and grade again; or only say what it would do."""
    if dry_run:
        return _plan(change, review(directory))[0]
    folder = CourseFolder(Path(directory))
    with locked_record(folder) as as_issued:
        now = Review.read(folder, as_issued)
        on_disk = _corrections(now)
        effect, edited, after = _plan(change, now)
        if expect not in (None, effect.token) or on_disk != _corrections(now):
            remedy = "Nothing was changed. Look at it again."
            raise FolderError("the files or the scores changed in the meantime", remedy=remedy)
        before = {path: path.read_bytes() if path.exists() else None for path in edited}
        digests = {path: content_digest(data) for path, data in edited.items()}
        if folder.overrides in edited:
            earlier = now.scored.overrides
            before[folder.overridden] = overridden_bytes(earlier) if earlier else None
            edited[folder.overridden] = overridden_bytes(after.scored.overrides)
        made = Made(effect.token, datetime.now(), effect.summary, before, digests)
        _write(folder, {**edited, folder.undo: history_bytes([made, *read_history(folder)])})
        _write_results(after, jobs, progress)
    return effect


def undo(
    directory: str | PathLike[str],
    change_id: str = "",
    *,
    jobs: int = 1,
    progress: Progress = no_progress,
) -> Effect:
    """Put the files back as they were before a change, by default the last, and grade again."""
    folder = CourseFolder(Path(directory))
    with locked_record(folder) as as_issued:
        now, history = Review.read(folder, as_issued), read_history(folder)
        if not (made := next((each for each in history if change_id in ("", each.id)), None)):
            raise FolderError("there is no such change to undo")
        for path in made.changed_since():
            remedy = "Nothing was undone. Undo any later change first, or make a new change."
            raise FolderError("it has changed since then", file=path, remedy=remedy)
        history.remove(made)
        _write(folder, {**made.before, folder.undo: history_bytes(history)})
        after = Review.read(folder, as_issued)
        _write_results(after, jobs, progress)
    return _effect(f"Undo “{made.summary}”", now, after, tuple(made.after))


def _plan(change: Change, now: Review) -> tuple[Effect, dict[Path, bytes], Review]:
    edit, folder = edit_for(change, now), now.grading.folder
    edited = {path: data for path, data in edit.files.items() if data != content_of(path)}
    if not edited:
        raise ProblemgenError("this would change nothing")
    try:
        grading = Grading.read(folder, now.grading.as_issued, edited=edited)
    except ProblemgenError as error:
        # The fault is in the change, and no file has it yet.
        raise type(error)(error.cause, remedy=error.remedy) from None
    if folder.overrides in edited:
        # The instructor has just seen the newest attempts, so the override is for those.
        grading = replace(grading, graded_attempt=grading.newest_attempt)
    stored = read_store(edit.store, grading.class_index) if edit.store else now.stored
    after = Review.of(grading, edit.store or now.store, stored)
    remaining = (after.items[each] for each in change.items if each in after.items)
    if answered := [item for item in remaining if _answers(change, item)]:
        edited |= leaving(answered, after)
        settled = read_settled(folder.settled, edited[folder.settled])
        inputs = UpToDate(folder).grading_inputs(grading.as_issued, edited)
        after = Review.of(replace(grading, settled=settled, inputs=inputs), after.store, stored)
    effect = _effect(edit.summary, now, after, tuple(edited))
    work = [each for each in now.collected.submissions if each.student_id == change.student]
    seen = [(content_of(path), data) for path, data in edited.items()], effect.changes, work
    token = content_digest(ascii(seen).encode())[:20]
    return replace(effect, token=token), edited, after


def _answers(change: Change, item: Item) -> bool:
    """Whether a change made for an item is the decision on it, though its cause is still there.

    Any change answers a mere remark. Points answer a doubt about a file, but not about a part.
    """
    notice = item.notice
    is_decided = change.action == "override" and not notice.part and notice.kind != "override"
    return item.may_be_left and (is_decided or not notice.affects_score)


def _effect(summary: str, now: Review, after: Review, files: tuple[Path, ...]) -> Effect:
    changes = []
    for student_id, result in after.results.items():
        old, new = _points(now.results[student_id]), _points(result)
        if old != new and (old[0], new[0]) != (None, None):
            name = result.student.name
            changes.append(ScoreChange(student_id, name, old[0], new[0], old[1], new[1]))
    return Effect(summary, tuple(changes), _only_in(now, after), _only_in(after, now), files)


def _only_in(one: Review, other: Review) -> tuple[Item, ...]:
    """An item whose message merely quotes other numbers is still the same item."""
    reworded = {item.topic for item in other.items.values() if item.id not in one.items}
    items = one.items.values()
    return tuple(
        item for item in items if item.id not in other.items and item.topic not in reworded
    )


def _points(result: StudentResult) -> tuple[float | None, float]:
    score = None if result.score is None else round(result.score, POINT_PLACES)
    return score, round(result.max_score, POINT_PLACES)


def _corrections(now: Review) -> list[bytes]:
    """An editor does not ask for the folder's lock."""
    folder = now.grading.folder
    return [content_of(path) for path in (folder.overrides, folder.amendments, folder.settled)]


def _write(folder: CourseFolder, files: dict[Path, bytes | None]) -> None:
    """Before the grading, which may be long, so that no edit made meanwhile is overwritten."""
    with transaction(folder) as draft:
        for path, data in files.items():
            if data is None:
                draft.remove(path)
            else:
                draft.write(path, data)
        up_to_date = UpToDate.read(folder)
        up_to_date.mark_corrected()
        up_to_date.write(draft)


def _write_results(after: Review, jobs: int, progress: Progress) -> None:
    folder = after.grading.folder
    feedback = folder.feedback_files.is_dir()
    try:
        with explained_os_errors(folder.root), transaction(folder) as draft:
            write_results(draft, after.grading, after.scored, 0, feedback, jobs, progress)
    except ProblemgenError as error:
        # The usual remedy is to run it again, and a second undo would take back another change.
        error.remedy = _SAVED_BUT_NOT_GRADED
        raise
