"""One student at their sheet, for the length of one request: all that they can see and do."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime
from typing import Literal, NamedTuple

from problemgen.course.assignment import printed_date
from problemgen.course.online import Shown
from problemgen.course.paper import Paper
from problemgen.course.permissions import Permissions, permissions
from problemgen.course.policy import on_course_clock
from problemgen.exchange.site.attempts import History, SiteAttempt, Texts
from problemgen.exchange.submissions.from_site import attempt_name
from problemgen.grading.marking.answers import Answer
from problemgen.grading.marking.verdicts import mark_submissions
from problemgen.grading.results import PartResult, StudentResult
from problemgen.workflow.site.answer_form import is_unreadable, own_texts, read_upload, readings
from problemgen.workflow.site.hosted import Hosted

Outcome = Literal["saved", "submitted", "closed", "reissued", "unreadable", "empty", "unchanged"]


class Marks(NamedTuple):
    """Only what the student may see. `parts` are those of their last attempt, by label."""

    score: float | None = None
    max_score: float = 0
    is_excused: bool = False
    # Whether the score is that of the last attempt, and not of an earlier one or a file.
    last_counts: bool = True
    notes: tuple[str, ...] = ()
    parts: Mapping[str, PartResult] = {}


class Desk:
    def __init__(self, hosted: Hosted, student_id: str) -> None:
        self.hosted, self.student_id = hosted, student_id
        self.is_faulty, self.snapshot = hosted.fault is not None, hosted.snapshot
        self.record = self.snapshot.record
        self.assignment = self.record.assignment
        self.sheet = self.record.current_sheet(student_id)
        self._now = datetime.now().astimezone()
        self._history = hosted.attempts.history(student_id, self.sheet.code)

    @property
    def attempts(self) -> list[SiteAttempt]:
        """Those that count against the limit: a reissue or a withdrawal gives attempts back."""
        return self._used(self._history)

    @property
    def permissions(self) -> Permissions:
        return self._permissions(self._history)

    def paper_of(self, code: str) -> Paper:
        """One of their sheets, with their own deadline."""
        paper, policy = self.record.paper(self.record.sheets[code]), self.assignment.policy
        deadline = policy.deadline_for(self.student_id)
        due = paper.due if deadline == policy.deadline else printed_date(deadline)
        return replace(paper, due=due, hand_in="online")

    @property
    def last_submitted(self) -> str:
        return printed_date(self._on_course_clock(self.attempts[-1].time)) if self.attempts else ""

    @property
    def last_texts(self) -> Texts:
        return self.attempts[-1].answers if self.attempts else {}

    @property
    def texts(self) -> Texts:
        """What the inputs hold."""
        return (self.last_texts if self.permissions.closed else {}) or self._history.draft

    @property
    def has_unsubmitted(self) -> bool:
        return bool(self.texts) and self.texts != self.last_texts

    @property
    def shown(self) -> Shown:
        if self.is_faulty:
            return "nothing"
        may, show = self.permissions, self.assignment.online.show
        if may.shows_key:
            return "diagnoses"
        return "score" if show == "nothing" and may.closed and may.is_late else show

    def readings(self) -> dict[str, Answer]:
        return readings(self.record, self.sheet, self.texts)

    def marks(self) -> Marks:
        if self.shown == "nothing":
            return Marks()
        work = self.snapshot.work_of(self.student_id, self._history.attempts)
        result = self.snapshot.guarded_result(self.student_id, work)
        name = attempt_name(self.attempts[-1]) if self.attempts else None
        last = [each for each in work.submissions if each.attempt_id and each.file == name]
        parts = [] if self.shown == "score" or not last else [*result.parts]
        if self.shown != "score" and last and result.file != name:
            (parts,) = mark_submissions(self.snapshot.guarded.record, last)
        if self.shown == "verdicts":
            parts = [part._replace(diagnosis="") for part in parts]
        return Marks(
            result.score,
            result.max_score,
            result.status == "excused",
            result.file == name,
            result.notes,
            {part.label: part for part in parts},
        )

    def save(self, code: str, form: Mapping[str, str]) -> Outcome:
        """`code` is that of the sheet which the student had before them."""
        if code != self.sheet.code:
            return "reissued"
        if self.permissions.closed:
            return "closed"
        self._history = self._history._replace(draft=own_texts(self.record, self.sheet, form))
        self.hosted.attempts.save_draft(code, self._history.draft)
        return "saved"

    def upload(self, name: str, data: bytes) -> tuple[Outcome, dict[str, str]]:
        """Fill the inputs from an answer file. It also gives the parts that were left out."""
        index = self.snapshot.grading.class_index
        texts, left_out = read_upload(self.record, self.sheet, index, name, data)
        return self.save(self.sheet.code, texts), left_out

    def submit(self, code: str, form: Mapping[str, str]) -> Outcome:
        """Anything but `submitted` costs no attempt, and so must not depend on the key."""
        if code != self.sheet.code:
            return "reissued"
        texts = own_texts(self.record, self.sheet, form)
        is_readable = not any(map(is_unreadable, readings(self.record, self.sheet, texts).values()))

        def refuse(history: History) -> Outcome | None:
            if (used := self._used(history)) and used[-1].answers == texts:
                return "unchanged"
            if self._permissions(history).closed:
                return "closed"
            return "empty" if not texts else None if is_readable else "unreadable"

        attempts, batch = self.hosted.attempts, self.snapshot.store.batch
        return attempts.add(self.student_id, code, texts, self._now, batch, refuse) or "submitted"

    def give_up_attempts(self) -> None:
        """In return for the key, if that is due."""
        if self.permissions.key_is_due and not self._history.saw_key:
            self.hosted.attempts.note_key_seen(self.sheet.code, self._now)
            self._history = self._history._replace(saw_key=True)

    def open_key(self) -> StudentResult | None:
        """Their result with its key, if they may see that. That they did is stored first."""
        if not self.permissions.shows_key:
            return None
        self.give_up_attempts()
        work = self.snapshot.work_of(self.student_id, self._history.attempts)
        return self.snapshot.result(self.student_id, work)

    @property
    def awaits_key(self) -> bool:
        """Whether the deadline will bring it."""
        policy = self.assignment.policy
        is_offered = self.assignment.online.solutions != "never" and not policy.withhold
        return is_offered and policy.deadline is not None and not self.is_faulty

    @property
    def may_practise(self) -> bool:
        return self.assignment.online.practice and self.permissions.shows_key

    def _used(self, history: History) -> list[SiteAttempt]:
        counted = self.snapshot.not_withdrawn(history.attempts)
        return [attempt for attempt in counted if attempt.sheet == self.sheet.code]

    def _permissions(self, history: History) -> Permissions:
        now, used = self._on_course_clock(self._now), len(self._used(history))
        found = permissions(self.assignment, self.sheet, now, used, history.saw_key)
        # The file that cannot be read may be one that grants an extension.
        return found._replace(key_is_due=False) if self.is_faulty else found

    def _on_course_clock(self, time: datetime) -> datetime:
        return on_course_clock(time, self.assignment.policy.timezone)
