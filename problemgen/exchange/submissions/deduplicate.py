"""What shows only when all files are seen together: repeats, and rival claims to one student."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from problemgen.course.submissions import Notice, Submission
from problemgen.exchange.submissions.received import FileContents


def deduplicate(all_contents: Iterable[FileContents]) -> tuple[list[Submission], list[Notice]]:
    """The submissions that count, by student and in the order received, and all notices."""
    work: dict[str, list[tuple[FileContents, Submission]]] = defaultdict(list)
    ungraded = []
    for contents in all_contents:
        if contents.submission:
            work[contents.submission.student_id].append((contents, contents.submission))
        else:
            ungraded.append(contents)
    submissions = []
    notices: list[Notice] = []
    newest: dict[str, int] = {}
    for student, pairs in work.items():
        if len(pairs) > 1:
            pairs = _without_repeats(_without_rivals(pairs, notices), notices)
        for contents, submission in pairs:
            submissions.append(submission)
            notices.extend(contents.notices)
            newest[student] = max(contents.batch, newest.get(student, 0))
    seen = set()
    for contents in ungraded:
        for notice in contents.notices:
            key = (contents.digest or contents.file, contents.origin, notice[:2], notice.message)
            if key not in seen or not (notice.student_id or contents.origin.account):
                notices.append(_weighed(notice, contents, newest.get(notice.student_id, 0)))
            seen.add(key)
    return submissions, list(dict.fromkeys(notices))


def _weighed(notice: Notice, contents: FileContents, newest_batch: int) -> Notice:
    """A file that was not graded leaves the score in doubt, unless other work settles it."""
    is_aside = notice.kind == "attachment" or contents.origin.student_id not in (
        "",
        notice.student_id,
    )
    settled = newest_batch > (0 if is_aside else contents.batch)
    return notice._replace(affects_score=False) if settled else notice


def _without_rivals(
    pairs: list[tuple[FileContents, Submission]], notices: list[Notice]
) -> list[tuple[FileContents, Submission]]:
    """Set aside files that may be a classmate's, so that they never compete with the student's."""
    accounts = {r.origin.account for r, _ in pairs if r.origin.account}
    has_sure_work = any(not contents.doubtful for contents, _ in pairs)
    kept = []
    for contents, submission in pairs:
        account = contents.origin.account
        rivals = [
            other for other in accounts - {account} if account and other[0][0] == account[0][0]
        ]
        if rivals and not contents.origin.vouched:
            reason = "files from more than one LMS account bear this student's id or sheet code"
        elif contents.doubtful and has_sure_work:
            reason = (
                "it has this student's sheet code under an unknown id, and they have other work"
            )
        else:
            kept.append((contents, submission))
            continue
        message = f"Not graded: {reason}. If it is theirs, name it with their id and grade again."
        notices.append(Notice("identity", submission.student_id, contents.file, message))
    return kept


def _without_repeats(
    pairs: list[tuple[FileContents, Submission]], notices: list[Notice]
) -> list[tuple[FileContents, Submission]]:
    kept: list[tuple[FileContents, Submission]] = []
    places: dict[object, int] = {}
    for contents, submission in pairs:
        key = contents.digest or (contents.stamp, submission.sheet, *submission.answers.items())
        at = places.get(key)
        # Without a time, rows that return to an earlier answer are a new response.
        if at is not None and (contents.digest or contents.stamp or at == len(kept) - 1):
            first, earlier = kept[at]
            if not (
                contents.digest and earlier.time and submission.time not in (None, earlier.time)
            ):
                time = earlier.time or submission.time
                late = earlier.marked_late if first.origin.account else submission.marked_late
                kept[at] = first, replace(earlier, time=time, marked_late=late)
                if contents.digest and first.batch == contents.batch and not any(contents.origin):
                    message = f"It is the same as {first.file}, so it counts once."
                    notices.append(
                        Notice("repeat", earlier.student_id, contents.file, message, False)
                    )
                continue
        places[key] = len(kept)
        kept.append((contents, submission))
    return kept
