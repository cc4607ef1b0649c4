"""Which message each student is due, given what the log shows of earlier ones."""

import hashlib
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Literal

from problemgen.course.students import Student
from problemgen.exchange.mail.addresses import usable_address
from problemgen.exchange.mail.log import LogEntry
from problemgen.exchange.mail.message import Mailbox, Wording, compose
from problemgen.workflow.handouts import Handouts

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
class Letter:
    delivery: Delivery
    name: str
    version: str = ""
    subject: str = ""
    body: str = ""
    # Read only when it is sent, since a class's files need not fit in memory.
    attachments: Callable[[], Mapping[str, bytes]] = dict

    def message(self, sender: Mailbox | None, *, draft: bool = False) -> bytes:
        recipient = Mailbox(self.name, self.delivery.address)
        return compose(sender, recipient, self.subject, self.body, self.attachments(), draft=draft)


@dataclass(frozen=True, slots=True)
class Planner:
    handouts: Handouts
    wording: Wording
    sender: Mailbox | None
    again: Collection[str]
    changed: bool

    def plan(self, student: Student, earlier: LogEntry | None) -> Letter:
        student_id, record = student.student_id, self.handouts.record
        files = partial(self.handouts.files, student_id)
        if not self.handouts.exist_for(student_id):
            return Letter(Delivery(student_id, student.email, "no_file"), student.name)
        address = usable_address(student.email)
        if address is None:
            detail = f"{student.email!r} is not a mail address" if student.email else ""
            return Letter(Delivery(student_id, "", "no_address", detail), student.name)
        version = sheet = record.current_sheet(student_id).code
        link = self.handouts.urls.get(student_id, "")
        if self.handouts.what != "sheets":
            content = link.encode() + b"".join(files().values())
            version = hashlib.sha256(content).hexdigest()[:16]
        state = "due" if student_id in self.again else self._state(version, earlier)
        if earlier and state != "due":
            detail = "" if earlier.address == address else f"it went to {earlier.address}"
            return Letter(Delivery(student_id, address, state, detail), student.name)
        subject, body = self.wording.render(
            {
                "name": student.name,
                "student_id": student_id,
                "title": record.assignment.title,
                "course": record.assignment.course,
                "sheet": sheet,
                "link": link,
                "hand_in": record.assignment.hand_in,
                "sender": self.sender.name if self.sender else "",
                "replaces": earlier is not None and earlier.version != version,
            }
        )
        delivery = Delivery(student_id, address, "due")
        return Letter(delivery, student.name, version, subject, body, files)

    def _state(self, version: str, earlier: LogEntry | None) -> State:
        if earlier is None:
            return "due"
        if earlier.version == version:
            return "already_sent" if earlier.confirmed else "uncertain"
        return "due" if self.handouts.what != "feedback" or self.changed else "changed"
