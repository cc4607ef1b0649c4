"""A class as it stands now: its scores, and what needs attention, with the evidence."""

from collections import defaultdict
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from hashlib import sha256
from os import PathLike
from pathlib import Path
from typing import NamedTuple, Self

from problemgen.course.folder import CourseFolder
from problemgen.course.notices import SAID_ONCE, collapse
from problemgen.course.record import Record
from problemgen.course.record_file import load_record
from problemgen.course.submissions import Notice
from problemgen.course.transaction import explained_os_errors
from problemgen.exchange.course_tables.settled import answers_digest, may_be_left
from problemgen.exchange.submissions.inbox import Collected, read_store, what_counts
from problemgen.exchange.submissions.received import FileContents
from problemgen.exchange.submissions.store import Store
from problemgen.exchange.submissions.withdrawals import without_withdrawn
from problemgen.grading.results import StudentResult
from problemgen.grading.scoring.overrides import WHOLE_SHEET
from problemgen.grading.suspect_keys import SUSPECT_KEY
from problemgen.render.for_instructor import class_questions, notice_text
from problemgen.workflow.file_stamps import folder_stamp, stamp_of
from problemgen.workflow.handouts import deadlines_to_come
from problemgen.workflow.scoring import Grading, Scored
from problemgen.workflow.settle.advice import Advice, advice_for


class Item(NamedTuple):
    """One thing to look at. Its `id` lasts as long as the notice and the student's answers do."""

    id: str
    notice: Notice
    advice: Advice
    may_be_left: bool

    @property
    def message(self) -> str:
        return notice_text(self.notice)

    @property
    def topic(self) -> Notice:
        return self.notice._replace(message="")


class HandedIn(NamedTuple):
    """A file, a row of a form or an attempt. `student_id` is empty if it is nobody's."""

    file: str
    student_id: str
    batch: int
    is_withdrawn: bool


@dataclass(frozen=True)
class Review:
    grading: Grading
    store: Store
    stored: list[FileContents]
    collected: Collected
    scored: Scored

    @classmethod
    def read(cls, folder: CourseFolder, as_issued: Record) -> Self:
        grading, store = Grading.read(folder, as_issued), Store(folder)
        return cls.of(grading, store, read_store(store, grading.class_index))

    @classmethod
    def of(cls, grading: Grading, store: Store, stored: list[FileContents]) -> Self:
        collected = what_counts(store, stored, grading.class_index)
        return cls(grading, store, stored, collected, grading.score_and_compare(collected))

    @property
    def record(self) -> Record:
        return self.grading.record

    @cached_property
    def results(self) -> Mapping[str, StudentResult]:
        """By student id."""
        return {result.student.student_id: result for result in self.scored.results}

    @cached_property
    def items(self) -> Mapping[str, Item]:
        """By id, with those that leave a score in doubt first."""
        notices = list(filter(self._is_unsettled, self.scored.notices))
        shared = collapse([notice for notice in notices if notice.kind in SAID_ONCE], most_ids=5)
        listed = [*shared, *(notice for notice in notices if notice.kind not in SAID_ONCE)]
        for_all = (*SAID_ONCE, SUSPECT_KEY)
        listed.sort(key=lambda n: (not n.affects_score, n.kind not in for_all, n.kind))
        return {item.id: item for item in map(self._item, listed)}

    @cached_property
    def files(self) -> list[HandedIn]:
        kept = set(without_withdrawn(self.stored)[0])
        found = (HandedIn(c.file, c.owner, c.batch, c not in kept) for c in self.stored)
        return list(dict.fromkeys(found))

    @cached_property
    def uploads(self) -> list[HandedIn]:
        """Each file as it was given, such as a whole ZIP, the newest first."""
        given = reversed(self.store.files)
        return [HandedIn(f.name, "", f.batch, f.name in f.withdrawn) for f in given]

    @cached_property
    def labels(self) -> Mapping[str, str]:
        """By `problem.step`, the label that it has on the sheets, or several such as 1a/1b."""
        found: dict[tuple[int, str, int], set[str]] = defaultdict(set)
        for sheet in self.record.sheets.values():
            for question in self.record.questions(sheet):
                task = self.record.tasks[question.variant.problem.id]
                for part in question.parts:
                    place = question.number, task.problem.id, [*task.points].index(part.name)
                    found[place].add(part.label)
        return {
            f"{problem}.{[*self.record.tasks[problem].points][position]}": "/".join(sorted(labels))
            for (_, problem, position), labels in sorted(found.items())
        }

    @cached_property
    def questions(self) -> Mapping[str, str]:
        return class_questions(self.record)

    def is_in_time(self, student_id: str) -> bool:
        """Whether they have a deadline that is still to come."""
        return bool(deadlines_to_come(self.record.assignment.policy, [student_id]))

    def standing(self, result: StudentResult) -> str:
        """Its status, except that work is `awaited`, and not missing, until a deadline passes."""
        who = result.student.student_id
        if result.status != "missing":
            return result.status
        is_overdue = self.record.assignment.policy.deadline_for(who) and not self.is_in_time(who)
        return "missing" if is_overdue else "awaited"

    def item_or_next(self, item_id: str, place: int | None) -> Item | None:
        """The item; or, once it is settled, the one that has moved up to its `place`."""
        following = [] if place is None else [*self.items.values()][max(place, 0) :]
        return self.items.get(item_id) or next(iter(following), None)

    def files_about(self, student_id: str, file: str = "") -> list[HandedIn]:
        """The student's own, and any other that is called `file`."""
        return [f for f in self.files if f.file == file or "" != student_id == f.student_id]

    def _is_unsettled(self, notice: Notice) -> bool:
        """attention.csv also records what was withdrawn, and doubts that a set total has ended."""
        whole = self.scored.overrides.get(notice.student_id, {}).get(WHOLE_SHEET)
        has_total = whole is not None and whole.action == "set"
        is_ended = has_total and notice.affects_score and notice.kind != "override"
        return notice.kind != "withdrawn" and not is_ended

    def _item(self, notice: Notice) -> Item:
        text = ascii((*notice[:4], answers_digest(self.collected.submissions, notice)))
        item_id = sha256(text.encode()).hexdigest()[:8]
        return Item(item_id, notice, advice_for(notice.kind), may_be_left(notice))


def attention(directory: str | PathLike[str]) -> tuple[Item, ...]:
    """All that is still to be settled. It writes nothing."""
    return tuple(review(directory).items.values())


def review(directory: str | PathLike[str]) -> Review:
    """Every score, and all that needs attention, as `grade` would find them. It writes nothing."""
    folder = CourseFolder(Path(directory))
    with explained_os_errors(folder.root):
        return _review(folder, (folder_stamp(folder), stamp_of(*folder.instructor.glob("[!.]*"))))


@lru_cache(maxsize=2)
def _review(folder: CourseFolder, _stamp: Hashable) -> Review:
    return Review.read(folder, load_record(folder))
