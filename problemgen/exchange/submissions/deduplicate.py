"""What shows only when all files are seen together: repeats, and rival claims to one student."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from problemgen.course.submissions import Notice, Submission
from problemgen.exchange.submissions.received import FileContents


def deduplicate(readings: Iterable[FileContents]) -> tuple[list[Submission], list[Notice]]:
    """The submissions that count, by student and in the order received, and all notices."""
    work: dict[str, list[tuple[FileContents, Submission]]] = defaultdict(list)
    ungraded = []
    for reading in readings:
        if reading.submission:
            work[reading.submission.student_id].append((reading, reading.submission))
        else:
            ungraded.append(reading)
    submissions = []
    notices: list[Notice] = []
    newest: dict[str, int] = {}
    for student, pairs in work.items():
        if len(pairs) > 1:
            pairs = _without_repeats(_without_rivals(pairs, notices), notices)
        for reading, submission in pairs:
            submissions.append(submission)
            notices.extend(reading.notices)
            newest[student] = max(reading.batch, newest.get(student, 0))
    seen = set()
    for reading in ungraded:
        for notice in reading.notices:
            key = (reading.digest or reading.file, reading.origin, notice[:2], notice.message)
            if key not in seen or not (notice.student_id or reading.origin.account):
                notices.append(_weighed(notice, reading, newest.get(notice.student_id, 0)))
            seen.add(key)
    return submissions, list(dict.fromkeys(notices))


def _weighed(notice: Notice, reading: FileContents, newest_batch: int) -> Notice:
    """A file that was not graded leaves the score in doubt, unless other work settles it."""
    is_aside = notice.kind == "attachment" or reading.origin.student_id not in (
        "",
        notice.student_id,
    )
    settled = newest_batch > (0 if is_aside else reading.batch)
    return notice._replace(affects_score=False) if settled else notice


def _without_rivals(
    pairs: list[tuple[FileContents, Submission]], notices: list[Notice]
) -> list[tuple[FileContents, Submission]]:
    """Set aside files that may be a classmate's, so that they never compete with the student's."""
    accounts = {r.origin.account for r, _ in pairs if r.origin.account}
    has_sure_work = any(not reading.doubtful for reading, _ in pairs)
    kept = []
    for reading, submission in pairs:
        account = reading.origin.account
        rivals = [
            other for other in accounts - {account} if account and other[0][0] == account[0][0]
        ]
        if rivals and not reading.origin.vouched:
            reason = "files from more than one LMS account bear this student's id or sheet code"
        elif reading.doubtful and has_sure_work:
            reason = (
                "it has this student's sheet code under an unknown id, and they have other work"
            )
        else:
            kept.append((reading, submission))
            continue
        message = f"Not graded: {reason}. If it is theirs, name it with their id and grade again."
        notices.append(Notice("identity", submission.student_id, reading.file, message))
    return kept


def _without_repeats(
    pairs: list[tuple[FileContents, Submission]], notices: list[Notice]
) -> list[tuple[FileContents, Submission]]:
    kept: list[tuple[FileContents, Submission]] = []
    places: dict[object, int] = {}
    for reading, submission in pairs:
        key = reading.digest or (reading.stamp, submission.sheet, *submission.answers.items())
        at = places.get(key)
        # Without a time, rows that return to an earlier answer are a new response.
        if at is not None and (reading.digest or reading.stamp or at == len(kept) - 1):
            first, earlier = kept[at]
            if not (
                reading.digest and earlier.time and submission.time not in (None, earlier.time)
            ):
                time = earlier.time or submission.time
                late = earlier.marked_late if first.origin.account else submission.marked_late
                kept[at] = first, replace(earlier, time=time, marked_late=late)
                if reading.digest and first.batch == reading.batch and not any(reading.origin):
                    message = f"It is the same as {first.file}, so it counts once."
                    notices.append(
                        Notice("repeat", earlier.student_id, reading.file, message, False)
                    )
                continue
        places[key] = len(kept)
        kept.append((reading, submission))
    return kept
