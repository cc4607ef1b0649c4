"""Mail each student their own sheet or feedback, once."""

import hashlib
import time
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import Literal

from problemgen.course.folder import CourseFolder
from problemgen.course.record import Record
from problemgen.course.record_file import locked_record
from problemgen.course.students import Student
from problemgen.errors import FolderError, MailError, suggest
from problemgen.exchange.course_tables.scores import attention_notices, read_scores
from problemgen.exchange.files.whole_file import write_whole
from problemgen.exchange.mail.addresses import usable_address
from problemgen.exchange.mail.log import LogEntry, MailLog
from problemgen.exchange.mail.message import Mailbox, Wording, compose, parse_sender
from problemgen.exchange.mail.smtp import Connection, MailServer, RefusedError, connect
from problemgen.resources import TEMPLATES
from problemgen.workflow.handouts import handouts
from problemgen.workflow.progress import Progress, no_progress
from problemgen.workflow.up_to_date import UpToDate

State = Literal[
    "due", "sent", "drafted", "refused", "already_sent", "changed", "uncertain", "no_address",
    "no_file",
]  # fmt: skip


@dataclass(frozen=True, slots=True)
class Delivery:
    """What became of one student's message. A dry run leaves it `due`."""

    student_id: str
    address: str
    state: State
    detail: str = ""


@dataclass(frozen=True, slots=True)
class Mailed:
    """`subject` and `body` are those of the first message that was due, if any was."""

    deliveries: tuple[Delivery, ...]
    notices: tuple[str, ...]
    subject: str = ""
    body: str = ""


@dataclass(frozen=True, slots=True)
class _Letter:
    delivery: Delivery
    name: str
    version: str = ""
    subject: str = ""
    body: str = ""
    files: Mapping[str, Path] = field(default_factory=dict)

    def message(self, sender: Mailbox | None, *, draft: bool = False) -> bytes:
        recipient = Mailbox(self.name, self.delivery.address)
        attachments = {name: path.read_bytes() for name, path in self.files.items()}
        return compose(sender, recipient, self.subject, self.body, attachments, draft=draft)


def send(
    directory: str | PathLike[str],
    what: Literal["sheets", "feedback"],
    *,
    server: MailServer | None = None,
    drafts: str | PathLike[str] | None = None,
    sender: str = "",
    template: str | PathLike[str] | None = None,
    only: Collection[str] = (),
    again: Collection[str] = (),
    changed: bool = False,
    pause: float = 0,
    progress: Progress = no_progress,
) -> Mailed:
    """Mail through `server`, or write .eml files in `drafts`, or with neither do a dry run.

    Whoever the log shows as mailed, or as perhaps mailed, is passed over unless named in `again`.
    A reissued sheet is a new message; feedback that has changed goes only with `changed`.
    `pause` is the seconds between messages.
    """
    if what not in ("sheets", "feedback"):
        raise MailError(f"{what!r} cannot be mailed", remedy=suggest(what, ["sheets", "feedback"]))
    if server and drafts:
        raise MailError("drafts are written instead of sending", remedy="Ask for one of the two.")
    if server and not sender:
        raise MailError("the mail has no sender", remedy="Give your own address with --from.")
    mailbox = parse_sender(sender) if sender else None
    only, again = ({ids} if isinstance(ids, str) else set(ids) for ids in (only, again))
    folder = CourseFolder(Path(directory))
    with locked_record(folder) as record:
        if what == "feedback":
            UpToDate.read(folder).refuse_stale_grades(record)
        _refuse_unknown(sorted(only | again), record)
        wording = Wording(Path(template or TEMPLATES / "mail" / f"{what}.txt"))
        log = MailLog(folder.mail_log, what)
        planner = _Planner(folder, record, what, wording, mailbox, again, changed)
        letters = [
            planner.plan(student, log.last_attempt(student_id))
            for student_id, student in record.students.items()
            if not only or student_id in only
        ]
        if not only and all(letter.delivery.state == "no_file" for letter in letters):
            job = "generate" if what == "sheets" else "grade"
            remedy = f"Run problemgen {job} first."
            raise FolderError(f"no {what} to send", file=folder.root, remedy=remedy)
        due = [letter for letter in letters if letter.delivery.state == "due"]
        notices = _shared_addresses(due)
        if what == "feedback":
            scores = read_scores(folder.scores, record.students)
            notices += attention_notices(scores, [letter.delivery.student_id for letter in due])
        done: list[Delivery] = []
        if drafts:
            for letter in due:
                name = f"{record.stems[letter.delivery.student_id]}-{what}.eml"
                write_whole(Path(drafts) / name, letter.message(mailbox, draft=True))
                done.append(replace(letter.delivery, state="drafted"))
        elif server and mailbox and due:
            with connect(server) as connection:
                for letter in due:
                    time.sleep(pause if done else 0)
                    done.append(_post(letter, mailbox, connection, log))
                    progress("Sending", len(done), len(due))
    deliveries = {d.student_id: d for d in [*(letter.delivery for letter in letters), *done]}
    subject, body = (due[0].subject, due[0].body) if due else ("", "")
    return Mailed(tuple(deliveries.values()), tuple(notices), subject, body)


@dataclass(frozen=True, slots=True)
class _Planner:
    folder: CourseFolder
    record: Record
    what: str
    wording: Wording
    sender: Mailbox | None
    again: Collection[str]
    changed: bool

    def plan(self, student: Student, earlier: LogEntry | None) -> _Letter:
        student_id = student.student_id
        files = handouts(self.folder, self.record.stems[student_id], self.what)
        if not all(path.is_file() for path in files.values()):
            return _Letter(Delivery(student_id, student.email, "no_file"), student.name)
        address = usable_address(student.email)
        if address is None:
            detail = f"{student.email!r} is not a mail address" if student.email else ""
            return _Letter(Delivery(student_id, "", "no_address", detail), student.name)
        version = sheet = self.record.current_sheet(student_id).code
        if self.what == "feedback":
            content = b"".join(map(Path.read_bytes, files.values()))
            version = hashlib.sha256(content).hexdigest()[:16]
        state = "due" if student_id in self.again else self._state(version, earlier)
        if earlier and state != "due":
            detail = "" if earlier.address == address else f"it went to {earlier.address}"
            return _Letter(Delivery(student_id, address, state, detail), student.name)
        subject, body = self.wording.render(
            {
                "name": student.name,
                "student_id": student_id,
                "title": self.record.assignment.title,
                "course": self.record.assignment.course,
                "sheet": sheet,
                "sender": self.sender.name if self.sender else "",
                "replaces": earlier is not None and earlier.version != version,
            }
        )
        delivery = Delivery(student_id, address, "due")
        return _Letter(delivery, student.name, version, subject, body, files)

    def _state(self, version: str, earlier: LogEntry | None) -> State:
        if earlier is None:
            return "due"
        if earlier.version == version:
            return "already_sent" if earlier.confirmed else "uncertain"
        return "due" if self.what == "sheets" or self.changed else "changed"


def _post(letter: _Letter, sender: Mailbox, connection: Connection, log: MailLog) -> Delivery:
    delivery = letter.delivery
    entry = (delivery.student_id, letter.version, delivery.address)
    message = letter.message(sender)
    try:
        connection.address(sender.address, delivery.address)
        log.write("sending", *entry)
        try:
            connection.deliver(message)
        except RefusedError:
            log.write("refused", *entry)
            raise
    except RefusedError as refusal:
        if not refusal.permanent:
            raise
        return replace(delivery, state="refused", detail=refusal.cause)
    log.write("sent", *entry)
    return replace(delivery, state="sent")


def _refuse_unknown(student_ids: list[str], record: Record) -> None:
    for student_id in student_ids:
        if student_id not in record.students:
            remedy = suggest(student_id, record.students)
            raise MailError(f"no student has the id {student_id!r}", remedy=remedy)


def _shared_addresses(due: list[_Letter]) -> list[str]:
    counts = Counter(letter.delivery.address.lower() for letter in due)
    return [f"{count} students share {address}." for address, count in counts.items() if count > 1]
