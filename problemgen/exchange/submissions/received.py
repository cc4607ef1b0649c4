"""From a received file to submissions and notices, each file on its own."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass, field

from problemgen.course.submissions import Notice, Submission
from problemgen.errors import TableError
from problemgen.exchange.files import limits
from problemgen.exchange.files.archives import Member, members
from problemgen.exchange.submissions.answers import Entry, entries, read_answer_table
from problemgen.exchange.submissions.match_student import Match, Origin, match_student, origin_of
from problemgen.exchange.submissions.store import Received
from problemgen.exchange.submissions.student_index import StudentIndex
from problemgen.exchange.tables.table_file import Table

_MEANT_AS_ANSWERS = (".csv", ".tsv", ".txt", ".xls", ".xlsx", ".ods", ".numbers", ".zip")
_MOST_LISTED = 10


@dataclass(slots=True)
class FileContents:
    """What became of one file, or of one student's rows in it."""

    file: str
    batch: int
    origin: Origin
    # The file's digest. Rows of a shared table have none, since the table grows between downloads.
    digest: str
    submission: Submission | None = None
    notices: list[Notice] = field(default_factory=list)
    doubtful: bool = False
    # A form's time of the response, as written.
    stamp: str = ""


def read_received(
    file: Received, data: bytes | None, origin: Origin, class_index: StudentIndex
) -> Iterator[FileContents]:
    if data is None:
        too_large = Member(file.name, limits.over_limit("bytes", limits.FILE_BYTES, ""))
        yield from _read_member(too_large, file, origin, class_index)
        return
    for member in members(file.name, data):
        inner = origin
        if member.name != file.name:
            inner = _inner_origin(member.name, file.name, origin, class_index)
        yield from _read_member(member, file, inner, class_index)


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
    name, content = member
    digest = file.sha256
    try:
        if isinstance(content, TableError):
            digest += name[len(file.name) :]
            raise content
        if name != file.name:
            digest = hashlib.sha256(content).hexdigest()
        table = read_answer_table(content, name, file.encoding)
        found = entries(table, class_index.timezone)
    except TableError as error:
        yield FileContents(
            name, file.batch, origin, digest, notices=[_refusal(name, error, origin)]
        )
        return
    alone = len(found) == 1
    for entry in found:
        # Padded, so that the names of a form's rows sort in the order of the rows.
        label = name if alone else f"{name} (row {entry.line:0{len(str(found[-1].line))}})"
        shared = not alone or (entry.from_form and not origin.account)
        contents = FileContents(
            label, file.batch, origin, "" if shared else digest, stamp=entry.stamp
        )
        _settle(
            contents, entry, match_student(entry, origin, class_index, alone=alone), class_index
        )
        if table.warnings and contents.submission:
            contents.notices.extend(_warnings(table, contents.submission))
        yield contents
    untimed = [entry.stamp for entry in found if entry.stamp and not entry.time]
    if untimed and not origin.account:
        message = (
            f"Times such as {untimed[0][:40]!r} cannot be read for certain, so those rows count "
            "in their order and get no late penalty. To use them, write them as 2026-09-14 15:05."
        )
        yield FileContents(
            name, file.batch, origin, "", None, [Notice("time", "", name, message, False)]
        )


def _refusal(name: str, error: TableError, origin: Origin) -> Notice:
    message = str(TableError(error.cause, place=error.place, remedy=error.remedy))
    kind = "unreadable-file" if name.lower().endswith(_MEANT_AS_ANSWERS) else "attachment"
    return Notice(kind, origin.student_id, name, f"Not graded: {message.rstrip('.')}.")


def _settle(contents: FileContents, entry: Entry, owner: Match, class_index: StudentIndex) -> None:
    def note(kind: str, message: str, affects_score: bool = True) -> None:
        contents.notices.append(
            Notice(kind, owner.student_id, contents.file, message, affects_score)
        )

    if not owner.student_id:
        contents.notices = [
            Notice(owner.kind, student, contents.file, owner.remark)
            for student in sorted(owner.concerns) or [""]
        ]
        return
    if owner.remark:
        note(owner.kind, owner.remark)
    parts, answers = class_index.sheets[owner.sheet].parts, entry.answers
    if tuple(answers) != parts:
        if unknown := [p for p, typed in answers.items() if p not in parts and typed.is_filled]:
            listed = _listed([repr(part[:20]) for part in unknown])
            note("unknown-part", f"The sheet has no part {listed}, so its answer is not graded.")
        if absent := [part for part in parts if part not in answers]:
            note("absent-part", f"The file has no part {_listed(absent)}: left blank.", False)
        answers = {part: answers[part] for part in parts if part in answers}
    if entry.mended:
        listed = _listed([f"{part} as {entry.answers[part].text[:40]}" for part in entry.mended])
        note("repaired", f"Commas split the numbers across cells. Read {listed}.", False)
    origin = contents.origin
    contents.doubtful = owner.doubtful
    contents.submission = Submission(
        owner.student_id,
        owner.sheet,
        answers,
        contents.file,
        contents.batch,
        # A time inside a student's own file is whatever the student typed.
        origin.time if origin.account or origin.students else entry.time,
        origin.late,
        entry.decimal_mark,
    )


def _warnings(table: Table, submission: Submission) -> Iterator[Notice]:
    """A workbook warns of its other sheets. A text file's guessed encoding may touch no answer."""
    is_text = bool(table.encoding)
    if is_text and all((t.text + t.unit).isascii() for t in submission.answers.values()):
        return
    for warning in table.warnings:
        kind = "encoding" if is_text else "several-tables"
        yield Notice(kind, submission.student_id, submission.file, warning, not is_text)


def _listed(items: list[str]) -> str:
    more = f" and {len(items) - _MOST_LISTED} more" if len(items) > _MOST_LISTED else ""
    return ", ".join(items[:_MOST_LISTED]) + more
