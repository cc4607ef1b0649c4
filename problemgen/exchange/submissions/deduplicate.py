"""What shows only when all files are seen together: repeats, and rival claims to one student."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from problemgen.course.submissions import Notice, Submission
from problemgen.exchange.submissions.received import FileContents
from problemgen.exchange.submissions.repeats import Work, without_repeats


class _Claims(NamedTuple):
    """What all the files that were matched to one student have in their favour."""

    accounts: set[tuple[tuple[str, str], ...]]
    any_undoubted: bool
    any_confirmed: bool


def deduplicate(files: Iterable[FileContents]) -> tuple[list[Submission], list[Notice]]:
    """The submissions that count, by student and in the order received, and all notices."""
    by_student: dict[str, list[Work]] = defaultdict(list)
    ungraded = []
    for contents in files:
        if contents.submission:
            by_student[contents.owner].append(Work(contents, contents.submission))
        else:
            ungraded.append(contents)
    notices: list[Notice] = []
    counted: list[Work] = []
    for own in by_student.values():
        kept = without_repeats(_without_rivals(own, notices), notices) if len(own) > 1 else own
        counted += kept
        notices += [notice for work in kept for notice in work.contents.notices]
    if ungraded:
        notices += _ungraded_notices(ungraded, counted)
    return [work.submission for work in counted], list(dict.fromkeys(notices))


def _ungraded_notices(ungraded: list[FileContents], counted: list[Work]) -> Iterator[Notice]:
    newest = {submission.student_id: submission.batch for _, submission in counted}
    senders = defaultdict(set)
    for contents, submission in counted:
        if contents.origin.account:
            senders[contents.origin.account].add(submission.student_id)
    seen = set()
    for contents in ungraded:
        # An account that the roster lacks is known by the work that was matched from it.
        sender, *others = senders.get(contents.origin.account) or [""]
        for notice in contents.notices:
            if not (notice.student_id or others):
                notice = notice._replace(student_id=sender)
            key = (contents.key, contents.origin, notice[:2], notice.message)
            if key not in seen or not (notice.student_id or contents.origin.account):
                yield _weighed(notice, contents, newest.get(notice.student_id, 0))
            seen.add(key)


def _weighed(notice: Notice, contents: FileContents, newest_batch: int) -> Notice:
    """A file that was not graded leaves the score in doubt, unless other work settles it."""
    is_aside = notice.kind == "attachment" or contents.origin.student_id not in (
        "",
        notice.student_id,
    )
    settled = newest_batch > (0 if is_aside else contents.batch)
    return notice._replace(affects_score=False) if settled else notice


def _without_rivals(own: list[Work], notices: list[Notice]) -> list[Work]:
    """Set aside files that may be a classmate's, so that they never compete with the student's."""
    claims = _Claims(
        {contents.origin.account for contents, _ in own if contents.origin.account},
        any(not contents.doubtful for contents, _ in own),
        any(not (c.doubtful or submission.unconfirmed) for c, submission in own),
    )
    reasons = [(work, _why_set_aside(work, claims)) for work in own]
    kept = [work for work, reason in reasons if not reason]
    known = {work.contents.key for work in kept}
    for (contents, submission), reason in reasons:
        if reason and (contents.origin.account or contents.key not in known):
            message = (
                f"Not graded: {reason}. If it is theirs, name it with their id and grade again. "
                "If not, withdraw it."
            )
            notices.append(Notice("identity", submission.student_id, contents.file, message))
    return [_beside_an_upload(work) for work in kept] if claims.accounts else kept


def _beside_an_upload(work: Work) -> Work:
    """A student who mistypes their id may name their file with it too, so that proves little."""
    if work.contents.origin.account or work.contents.has_sheet_code:
        return work
    return work._replace(submission=replace(work.submission, unconfirmed=True))


def _why_set_aside(work: Work, claims: _Claims) -> str:
    contents, account = work.contents, work.contents.origin.account
    rivals = [a for a in claims.accounts - {account} if account and a[0][0] == account[0][0]]
    if rivals and not contents.origin.vouched:
        return "files from more than one LMS account bear this student's id or sheet code"
    if contents.doubtful and claims.any_undoubted:
        return "it has this student's sheet code under an unknown id, and they have other work"
    # A form may leave the sheet code optional, so its responses give way only to an upload.
    is_outweighed = claims.any_confirmed and (claims.accounts or not contents.stamp)
    if work.submission.unconfirmed and not account and is_outweighed:
        return "it has no sheet code to confirm the id in it, and this student has other work"
    return ""
