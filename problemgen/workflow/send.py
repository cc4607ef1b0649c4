"""Mail each student their own sheet, link or feedback, once."""

import time
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Literal
from urllib.parse import urlsplit

from problemgen.course.amendments import amend
from problemgen.course.folder import CourseFolder
from problemgen.course.record import Record
from problemgen.course.record_file import locked_record
from problemgen.errors import MailError, suggest
from problemgen.exchange.course_tables.scores import attention_notices, read_scores
from problemgen.exchange.files.whole_file import write_whole
from problemgen.exchange.loopback import is_loopback
from problemgen.exchange.mail.log import MailLog
from problemgen.exchange.mail.message import Mailbox, Wording, parse_sender
from problemgen.exchange.mail.smtp import Connection, MailServer, RefusedError, connect
from problemgen.resources import TEMPLATES
from problemgen.workflow.arguments import one_or_several
from problemgen.workflow.handouts import Handouts
from problemgen.workflow.letters import Delivery, Letter, Planner
from problemgen.workflow.links import write_links
from problemgen.workflow.progress import Progress, no_progress
from problemgen.workflow.up_to_date import UpToDate

__all__ = ["Delivery", "Mailed", "send"]


@dataclass(frozen=True, slots=True)
class Mailed:
    """`subject` and `body` are those of the first message that was due, if any was."""

    deliveries: tuple[Delivery, ...]
    notices: tuple[str, ...]
    subject: str = ""
    body: str = ""


def send(
    directory: str | PathLike[str],
    what: Literal["sheets", "feedback", "links"],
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
    A reissued sheet or link is a new message; feedback that has changed goes only with `changed`.
    `pause` is the seconds between messages.
    """
    _check_options(what, server, drafts, sender)
    mailbox = parse_sender(sender) if sender else None
    only, again = set(one_or_several(only)), set(one_or_several(again))
    folder = CourseFolder(Path(directory))
    with locked_record(folder) as as_issued:
        if what == "feedback":
            UpToDate.read(folder).refuse_stale_grades(as_issued)
        record = amend(as_issued, folder.amendments).record
        _refuse_unknown(sorted(only | again), record)
        wording = Wording(Path(template or TEMPLATES / "mail" / f"{what}.txt"))
        log = MailLog(folder.mail_log, what)
        handouts = Handouts(
            folder, record, what, write_links(folder, record) if what == "links" else {}
        )
        planner = Planner(handouts, wording, mailbox, again, changed)
        letters = _plan(planner, log, only)
        due = [letter for letter in letters if letter.delivery.state == "due"]
        notices = _notices(handouts, due)
        done: list[Delivery] = []
        if drafts:
            done = [_draft(letter, planner, Path(drafts)) for letter in due]
        elif server and mailbox and due:
            done = _post_all(due, server, mailbox, log, pause, progress)
    deliveries = {d.student_id: d for d in [*(letter.delivery for letter in letters), *done]}
    subject, body = (due[0].subject, due[0].body) if due else ("", "")
    return Mailed(tuple(deliveries.values()), tuple(notices), subject, body)


def _check_options(
    what: str, server: MailServer | None, drafts: str | PathLike[str] | None, sender: str
) -> None:
    if what not in (known := ("sheets", "feedback", "links")):
        raise MailError(f"{what!r} cannot be mailed", remedy=suggest(what, known))
    if server and drafts:
        raise MailError("drafts are written instead of sending", remedy="Ask for one of the two.")
    if server and not sender:
        raise MailError("the mail has no sender", remedy="Give your own address with --from.")


def _plan(planner: Planner, log: MailLog, only: Collection[str]) -> list[Letter]:
    record = planner.handouts.record
    letters = [
        planner.plan(student, log.last_attempt(student_id))
        for student_id, student in record.students.items()
        if student_id not in record.dropped and (not only or student_id in only)
    ]
    if not only and all(letter.delivery.state == "no_file" for letter in letters):
        raise planner.handouts.none_to("send")
    return letters


def _notices(handouts: Handouts, due: list[Letter]) -> list[str]:
    notices = _shared_addresses(due)
    if any(is_loopback(urlsplit(url).hostname) for url in handouts.urls.values()):
        notices.append(
            "These links work on this computer alone. Give serve the students' address, with --url."
        )
    if handouts.what == "feedback":
        scores = read_scores(handouts.folder.scores, handouts.record.students)
        ids = [letter.delivery.student_id for letter in due]
        notices += attention_notices(scores, ids) + handouts.early_key_notices(ids)
    return notices


def _draft(letter: Letter, planner: Planner, drafts: Path) -> Delivery:
    stem = planner.handouts.record.stems[letter.delivery.student_id]
    name = f"{stem}-{planner.handouts.what}.eml"
    write_whole(drafts / name, letter.message(planner.sender, draft=True))
    return replace(letter.delivery, state="drafted")


def _post_all(
    due: list[Letter],
    server: MailServer,
    sender: Mailbox,
    log: MailLog,
    pause: float,
    progress: Progress,
) -> list[Delivery]:
    done: list[Delivery] = []
    with connect(server) as connection:
        for letter in due:
            time.sleep(pause if done else 0)
            done.append(_post(letter, sender, connection, log))
            progress("Sending", len(done), len(due))
    return done


def _post(letter: Letter, sender: Mailbox, connection: Connection, log: MailLog) -> Delivery:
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
        if student_id in record.dropped:
            remedy = "To mail them, take them out of `dropped` in amendments.toml."
            raise MailError(f"{student_id} has been dropped", remedy=remedy)


def _shared_addresses(due: list[Letter]) -> list[str]:
    counts = Counter(letter.delivery.address.lower() for letter in due)
    return [f"{count} students share {address}." for address, count in counts.items() if count > 1]
