"""Telling work that was handed in again from a file that `grade` was merely shown twice."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import NamedTuple

from problemgen.course.submissions import Notice, Submission
from problemgen.exchange.submissions.received import FileContents


class Work(NamedTuple):
    contents: FileContents
    submission: Submission


def without_repeats(own: list[Work], notices: list[Notice]) -> list[Work]:
    """One student's work in the order received, with each submission once."""
    history = _History(notices)
    for _, group in groupby(own, key=lambda work: work.contents.batch):
        history.add_batch(list(group))
    return history.kept


@dataclass(slots=True)
class _History:
    notices: list[Notice]
    kept: list[Work] = field(default_factory=list)
    # By key, the place in `kept` of the last work with those answers.
    places: dict[Hashable, int] = field(default_factory=dict)
    # Of earlier batches: every copy by its key, and the digests of the files that they came in.
    copies: dict[Hashable, list[FileContents]] = field(default_factory=lambda: defaultdict(list))
    files: set[str] = field(default_factory=set)

    def add_batch(self, batch: list[Work]) -> None:
        before = [contents for contents, _ in self.kept]
        # A download that has the latest work too has merely kept the older beside it.
        keys = {contents.key for contents, _ in batch}
        if len(keys) > 1 and before and before[-1].key in keys:
            before = []
        for work in batch:
            at = self.places.get(work.contents.key)
            if at is None or self._is_new(work, at, before):
                self.places[work.contents.key] = len(self.kept)
                self.kept.append(work)
            else:
                self.kept[at] = _merged(self.kept[at], work, self.notices)
        for contents, _ in batch:
            self.copies[contents.key].append(contents)
            self.files.add(contents.received.sha256)

    def _is_new(self, work: Work, at: int, before: list[FileContents]) -> bool:
        """Whether work that has the answers of `kept[at]` is a submission of its own."""
        (new, submission), (first, earlier) = work, self.kept[at]
        if not new.digest and new.stamp:
            return False
        if earlier.time and submission.time not in (None, earlier.time):
            return True
        if not new.digest and new.received.sha256 not in self.files:
            # Without a time, rows that return to an earlier answer are a new response.
            return at < len(self.kept) - 1
        since = [c for c in before if c is not first and c.batch >= first.batch]
        if not since:
            return False
        is_new = _was_handed_in_again(new, self.copies[new.key], since)
        self.notices += _remarks(new, first, since[-1], is_new)
        return is_new


def _remarks(
    new: FileContents, first: FileContents, latest: FileContents, is_new: bool
) -> Iterator[Notice]:
    if not is_new and latest.batch > first.batch:
        message = (
            f"It was taken in before, so it does not replace {latest.file}. To make it count, "
            "withdraw that file."
        )
        # One that was picked out by name, and not found in a folder, may be meant to count.
        yield Notice("repeat", new.owner, new.file, message, affects_score="/" not in new.file)
    elif is_new and new.origin.account and not (new.origin.time or latest.origin.account):
        message = (
            f"It has the answers of {first.file}, and may be older than {latest.file}. It is "
            "taken as the later one. Withdraw the one that should not count."
        )
        yield Notice("repeat", new.owner, new.file, message)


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
    if new.digest and first.batch == new.batch and new.origin.says_nothing:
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
