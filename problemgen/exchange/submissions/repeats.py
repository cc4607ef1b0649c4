"""Telling work that was handed in again from a file that `grade` was merely shown twice."""

from collections.abc import Hashable
from dataclasses import replace
from typing import NamedTuple

from problemgen.course.submissions import Notice, Submission
from problemgen.exchange.submissions.received import FileContents


class Work(NamedTuple):
    contents: FileContents
    submission: Submission


def without_repeats(own: list[Work], notices: list[Notice]) -> list[Work]:
    """One student's work in the order received, with each submission once."""
    kept: list[Work] = []
    places: dict[Hashable, int] = {}
    for work in own:
        at = places.get(work.contents.key)
        if at is None or _is_new(work, at, kept, own, notices):
            places[work.contents.key] = len(kept)
            kept.append(work)
        else:
            kept[at] = _merged(kept[at], work, notices)
    return kept


def _is_new(work: Work, at: int, kept: list[Work], own: list[Work], notices: list[Notice]) -> bool:
    """Whether work that has the answers of `kept[at]` is a submission of its own."""
    (new, submission), (first, earlier) = work, kept[at]
    if not new.digest and new.stamp:
        return False
    if earlier.time and submission.time not in (None, earlier.time):
        return True
    if not new.digest and new.received.sha256 not in _other_files(new, own):
        # Without a time, rows that return to an earlier answer are a new response.
        return at < len(kept) - 1
    since = [c for c, _ in kept if c is not first and first.batch <= c.batch < new.batch]
    alongside = {c.key for c, _ in own if c.batch == new.batch}
    if not since or since[-1].key in alongside:
        return False
    copies = [c for c, _ in own if c.key == new.key and c.batch < new.batch]
    where = submission.student_id, new.file
    if not _was_handed_in_again(new, copies, since):
        if since[-1].batch > first.batch:
            message = (
                f"It was taken in before, so it does not replace {since[-1].file}. To make it "
                "count, withdraw that file."
            )
            notices.append(Notice("repeat", *where, message, affects_score=False))
        return False
    if new.origin.account and not (new.origin.time or since[-1].origin.account):
        message = (
            f"It has the answers of {first.file}, and may be older than {since[-1].file}. It is "
            "taken as the later one. Withdraw the one that should not count."
        )
        notices.append(Notice("repeat", *where, message))
    return True


def _other_files(new: FileContents, own: list[Work]) -> set[str]:
    return {c.received.sha256 for c, _ in own if c.batch < new.batch}


def _was_handed_in_again(
    new: FileContents, copies: list[FileContents], since: list[FileContents]
) -> bool:
    """A file that is where it always was is new only if other work took its place meanwhile."""
    if new.received.given_alone and new.path == new.received.name:
        return True
    if new.path in {c.path for c in copies}:
        return new.path in {c.path for c in since}
    if new.origin.account and new.upload in {c.upload for c in copies}:
        return new.upload in {c.upload for c in since}
    return True


def _merged(kept: Work, repeat: Work, notices: list[Notice]) -> Work:
    """The first copy, with whatever an LMS says of the second."""
    (first, earlier), (new, submission) = kept, repeat
    if new.digest and first.batch == new.batch and not any(new.origin):
        message = f"It is the same as {first.file}, so it counts once."
        notices.append(Notice("repeat", earlier.student_id, new.file, message, False))
    marked = earlier if first.origin.account else submission
    merged = replace(
        earlier,
        time=earlier.time or submission.time,
        marked_late=marked.marked_late,
        marked_on_time=marked.marked_on_time,
    )
    return Work(first, merged)
