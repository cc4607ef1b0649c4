"""From a received file to submissions and notices, each file on its own."""

import hashlib
import re
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field

from problemgen.course.students import folded_id
from problemgen.course.submissions import Notice, Submission
from problemgen.errors import TableError, listed
from problemgen.exchange.files import limits
from problemgen.exchange.files.archives import Member, members
from problemgen.exchange.submissions.answers import Entry, entries, read_answer_table
from problemgen.exchange.submissions.match_student import Match, Origin, match_student, origin_of
from problemgen.exchange.submissions.store import Absent, Received
from problemgen.exchange.submissions.student_index import StudentIndex
from problemgen.exchange.tables.table_file import Table

_MEANT_AS_ANSWERS = (".csv", ".tsv", ".txt", ".xls", ".xlsx", ".ods", ".numbers", ".zip")
_HEAD_THE_COLUMN = (
    " If its column has another heading, withdraw the file, put that label there and grade it "
    "again. If it was not asked, add an empty column for it."
)
_ROW = re.compile(r" \(row [0-9]+\)$")


@dataclass(slots=True, eq=False)
class FileContents:
    """What became of one file, or of one student's rows in it. `file` is as results show it."""

    file: str
    received: Received
    origin: Origin
    # The file's digest. Rows of a shared table have none, since the table grows between downloads.
    digest: str
    submission: Submission | None = None
    notices: list[Notice] = field(default_factory=list)
    doubtful: bool = False
    # A form's time of the response, as written.
    stamp: str = ""
    is_lost: bool = False
    has_sheet_code: bool = False

    @property
    def batch(self) -> int:
        return self.received.batch

    @property
    def owner(self) -> str:
        return self.submission.student_id if self.submission else self.origin.student_id

    @property
    def path(self) -> str:
        """`file` without the number of a row."""
        return self.file if self.digest else _ROW.sub("", self.file)

    @property
    def key(self) -> Hashable:
        """The same for the same work, wherever it came."""
        if self.digest or not self.submission:
            return self.digest or self.file
        return self.stamp, self.submission.sheet, *self.submission.answers.items()

    @property
    def upload(self) -> Hashable:
        """The same for one upload in every download, whatever the download is called."""
        return self.origin.account, self.origin.time, self.file.rpartition("/")[2]


def read_received(
    file: Received, data: bytes | Absent, class_index: StudentIndex
) -> Iterator[FileContents]:
    origin = origin_of(file.name, class_index)
    if data is Absent.LOST:
        yield FileContents(file.name, file, origin, file.sha256, is_lost=True)
    elif data is Absent.TOO_LARGE:
        too_large = Member(file.name, limits.too_large(limits.FILE_BYTES, ""))
        yield from _read_member(too_large, file, origin, class_index)
    else:
        for member in members(file.name, data, _limits(file, class_index)):
            inner = origin
            if member.name != file.name:
                inner = _inner_origin(member.name, file.name, origin, class_index)
            yield from _read_member(member, file, inner, class_index)


def _limits(file: Received, class_index: StudentIndex) -> limits.Limits | None:
    return None if file.from_format_1 else class_index.limits


def _inner_origin(name: str, archive: str, outer: Origin, class_index: StudentIndex) -> Origin:
    """A download renamed `phys_101_2026_hw.zip` looks like one unknown Canvas student's file."""
    if outer.account and not outer.students and "/" not in archive:
        origin = origin_of(name.removeprefix(f"{archive}/"), class_index)
        if origin.account:
            return origin
    return origin_of(name, class_index)


def _read_member(
    member: Member, file: Received, origin: Origin, class_index: StudentIndex
) -> Iterator[FileContents]:
    name, content, date = member
    digest = file.sha256
    try:
        if isinstance(content, TableError):
            digest += name[len(file.name) :]
            raise content
        if name != file.name:
            digest = hashlib.sha256(content).hexdigest()
        table = read_answer_table(content, name, file.encoding, _limits(file, class_index))
        found = entries(table, class_index.timezone)
    except TableError as error:
        yield FileContents(name, file, origin, digest, notices=[_refusal(name, error, origin)])
        return
    alone = len(found) == 1
    if not (alone or (origin.account and origin.students)) and _has_several_authors(found):
        # The 1001 in "ENGR 1001 HW3.csv" is no student, whatever the roster says.
        origin = Origin()
    for entry in found:
        # Padded, so that the names of a form's rows sort in the order of the rows.
        label = name if alone else f"{name} (row {entry.line:0{len(str(found[-1].line))}})"
        shared = not alone or (entry.from_form and not origin.account)
        contents = FileContents(label, file, origin, "" if shared else digest, stamp=entry.stamp)
        owner = match_student(entry, origin, class_index, alone=alone)
        if owner.student_id:
            contents.doubtful, contents.has_sheet_code = owner.doubtful, bool(entry.sheet)
            parts = class_index.sheets[owner.sheet].parts
            contents.submission = _submission(contents, entry, owner, parts, date)
            contents.notices = list(_remarks(contents, entry, owner, parts))
            if table.warnings:
                contents.notices += _warnings(table, contents.submission)
        else:
            concerned = sorted(owner.concerns) or [""]
            contents.notices = [Notice(owner.kind, each, label, owner.remark) for each in concerned]
        yield contents
    untimed = [entry.unread_time for entry in found if entry.unread_time]
    if untimed and not origin.account:
        message = (
            f"Times such as {untimed[0][:40]!r} cannot be read for certain, so those rows have "
            "no time. To use them, write them as 2026-09-14 15:05."
        )
        yield FileContents(name, file, origin, "", None, [Notice("time", "", name, message, False)])


def _has_several_authors(found: list[Entry]) -> bool:
    return len({folded_id(e.student_id) or e.email or e.name or e.sheet for e in found}) > 1


def _refusal(name: str, error: TableError, origin: Origin) -> Notice:
    message = str(TableError(error.cause, place=error.place, remedy=error.remedy))
    kind = "unreadable-file" if name.lower().endswith(_MEANT_AS_ANSWERS) else "attachment"
    return Notice(kind, origin.student_id, name, f"Not graded: {message.rstrip('.')}.")


def _submission(
    contents: FileContents, entry: Entry, owner: Match, parts: tuple[str, ...], zip_date: int
) -> Submission:
    origin, answers = contents.origin, entry.answers
    if tuple(answers) != parts:
        answers = {part: answers[part] for part in parts if part in answers}
    time, unread_time, needs_timezone = entry.time, entry.unread_time, entry.needs_timezone
    if origin.account or origin.students:
        # A time inside a student's own file is whatever the student typed.
        time, unread_time, needs_timezone = origin.time, "" if origin.time else origin.stamp, False
    return Submission(
        owner.student_id,
        owner.sheet,
        answers,
        contents.file,
        contents.batch,
        time,
        marked_late=origin.late,
        decimal_mark=entry.decimal_mark,
        marked_on_time=origin.on_time,
        needs_timezone=needs_timezone,
        unconfirmed=owner.unconfirmed,
        unread_time=unread_time,
        # Where the LMS does not number its uploads, only the dates in its download order them.
        serial=(origin.serial or zip_date) if origin.account and not time else None,
    )


def _remarks(
    contents: FileContents, entry: Entry, owner: Match, parts: tuple[str, ...]
) -> Iterator[Notice]:
    where, answers = (owner.student_id, contents.file), entry.answers
    if owner.remark:
        yield Notice(owner.kind, *where, owner.remark)
    if tuple(answers) != parts:
        if unknown := [p for p, typed in answers.items() if p not in parts and typed.is_filled]:
            names = listed([repr(part[:20]) for part in unknown])
            message = f"The sheet has no part {names}, so its answer is not graded."
            yield Notice("unknown-part", *where, message)
        if absent := [part for part in parts if part not in answers]:
            # A student may delete a row, but had no say in a form's headings.
            in_doubt = entry.from_form and not contents.origin.account
            message = f"The file has no part {listed(absent)}: left blank."
            yield Notice("absent-part", *where, message + _HEAD_THE_COLUMN * in_doubt, in_doubt)
    if entry.mended:
        names = listed([f"{part} as {answers[part].text[:40]}" for part in entry.mended])
        message = f"Commas split the numbers across cells. Read {names}."
        yield Notice("repaired", *where, message, affects_score=False)


def _warnings(table: Table, submission: Submission) -> Iterator[Notice]:
    """A workbook warns of its other sheets. A text file's guessed encoding may touch no answer."""
    is_text = bool(table.encoding)
    if is_text and all((t.text + t.unit).isascii() for t in submission.answers.values()):
        return
    for warning in table.warnings:
        kind = "encoding" if is_text else "several-tables"
        yield Notice(kind, submission.student_id, submission.file, warning, not is_text)
