"""Attempts that were made on the site, as one more kind of submission."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import datetime, timedelta

from problemgen.course.folder import safe_name
from problemgen.course.policy import on_course_clock
from problemgen.course.submissions import Notice, Submission, Typed
from problemgen.exchange.site.attempts import SiteAttempt
from problemgen.exchange.submissions.match_student import Origin
from problemgen.exchange.submissions.received import FileContents
from problemgen.exchange.submissions.store import Received, Store
from problemgen.exchange.submissions.student_index import StudentIndex

_UNKNOWN_SHEET = (
    "Not graded: record.json has no such sheet of this student. Were record.json and site.sqlite "
    "restored from different backups?"
)
_AFTER_KEY = (
    "The student {} seen this sheet's solutions before they handed this in. Withdraw it, or set "
    "their `total` in overrides.csv. To let them try again fairly, reissue their sheet."
)
_NOT_SUBMITTED = "They typed answers on the site, and never pressed Submit."


def attempt_name(attempt: SiteAttempt) -> str:
    """What results show in place of a file's name."""
    return f"site/{safe_name(attempt.student_id)}/attempt-{attempt.number}"


def as_typed(texts: Mapping[str, str]) -> dict[str, Typed]:
    return {label: Typed(text) for label, text in texts.items()}


def read_attempts(
    attempts: Iterable[SiteAttempt], store: Store, class_index: StudentIndex
) -> Iterator[FileContents]:
    """`attempts` are in the order in which they were made."""
    times: dict[str, datetime] = {}
    for attempt in attempts:
        student_id, name = attempt.student_id, attempt_name(attempt)
        # A clock that is put back must not make a later attempt the earlier one.
        earliest = times.get(student_id, datetime.min) + timedelta(microseconds=1)
        times[student_id] = max(earliest, on_course_clock(attempt.time, class_index.timezone))
        # It is in no batch's ZIP, so the store keeps one list of the attempts that are withdrawn.
        received = Received(name, 0, name, "", None, withdrawn=store.withdrawn_attempts)
        contents = FileContents(name, received, Origin(frozenset([student_id]), True), name)
        sheet = class_index.sheets.get(attempt.sheet)
        if sheet is None or sheet.student_id != student_id:
            contents.notices.append(Notice("sheet", student_id, name, _UNKNOWN_SHEET))
        else:
            contents.submission = Submission(
                student_id,
                attempt.sheet,
                as_typed(attempt.answers),
                name,
                attempt.batch,
                times[student_id],
                attempt_id=attempt.id,
            )
            if attempt.after_key:
                contents.notices.append(
                    Notice("saw-key", student_id, name, _AFTER_KEY.format("had"))
                )
        yield contents


def files_after_key(
    store: Store, submissions: Sequence[Submission], class_index: StudentIndex
) -> Iterator[Notice]:
    """A file with no time is in doubt only if it is late, or was sent besides an attempt."""
    files = [each for each in submissions if not each.attempt_id]
    seen = store.site.keys_seen(file.sheet for file in files) if store.site and files else {}
    attempted = {each.sheet for each in submissions if each.attempt_id}
    for file in (file for file in files if file.sheet in seen):
        if file.time and file.time > on_course_clock(seen[file.sheet], class_index.timezone):
            yield Notice("saw-key", file.student_id, file.file, _AFTER_KEY.format("had"))
        elif not file.time and (file.marked_late or file.sheet in attempted):
            yield Notice("saw-key", file.student_id, file.file, _AFTER_KEY.format("may have"))


def unsubmitted_notices(
    store: Store, files: Iterable[FileContents], class_index: StudentIndex
) -> Iterator[Notice]:
    sheets = store.site.sheets_with_drafts() if store.site else []
    typists = [class_index.sheets[code].student_id for code in sheets if code in class_index.sheets]
    submitted = {contents.owner for contents in files} if typists else set()
    for student_id in typists:
        if student_id not in submitted:
            yield Notice("not-submitted", student_id, "", _NOT_SUBMITTED, affects_score=False)
