"""Keeping the LMS's gradebook the same as the scores.

Nothing has to announce a change. Scores are compared with what was queued whenever the folder
or the attempts change, and at the start, so a regrade or a crash cannot lose one.
"""

import logging
import threading
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from filelock import FileLock

from problemgen.exchange.course_tables.grades import POINT_PLACES
from problemgen.exchange.lti.errors import LtiError, NoAnswerError
from problemgen.exchange.lti.grade_queue import Cell, GradeQueue, Holder, QueuedGrade
from problemgen.exchange.lti.link_store import LinkStore
from problemgen.exchange.lti.platform import LmsCourse, Platform
from problemgen.exchange.lti.services import Score, Services
from problemgen.exchange.lti.tool_store import ToolStore
from problemgen.grading.results import StudentResult
from problemgen.workflow.site.desk import Desk
from problemgen.workflow.site.hosted import Hosted
from problemgen.workflow.site.site import Site

_SECONDS_BETWEEN_ROUNDS = 2

_log = logging.getLogger(__name__)


@dataclass
class _Compared:
    """The state of an assignment when its `cells` were last compared. The `held` were hidden."""

    stamp: object = None
    newest_attempt: int = 0
    cells: dict[Cell, Holder] = field(default_factory=dict)
    held: set[Cell] = field(default_factory=set)
    minute: int = 0


class GradeSender:
    def __init__(self, site: Site) -> None:
        self._site, self._store = site, ToolStore(site.root)
        self._compared: dict[str, _Compared] = {}
        self._services: dict[Platform, Services] = {}
        self._stopping = threading.Event()

    def services(self, course: LmsCourse) -> Services:
        if not (platform := self._store.platform_of(course)):
            raise NoAnswerError("the LMS is not registered with this site")
        return self._services.setdefault(platform, Services(platform, self._store.key))

    def send(self, hosted: Hosted) -> int:
        """Queue what has changed, send what is due, and count what the LMS took."""
        store = LinkStore(hosted.folder)
        if not self._store.exists or not store.courses():
            return 0
        queue, by_course = GradeQueue(store), defaultdict(list)
        # A command may be sending too, and an older grade must not arrive after a newer one.
        with FileLock(hosted.folder.instructor / ".lti.lock"):
            hosted.refresh()
            if hosted.fault:
                return 0
            self._queue_changes(hosted, queue)
            for grade in queue.due():
                by_course[LmsCourse.from_key(grade.cell.course_key)].append(grade)
            return sum(self._send(queue, course, due) for course, due in by_course.items())

    @contextmanager
    def running(self) -> Iterator[None]:
        """In a thread of its own, so that a slow LMS holds up no student."""
        threading.Thread(target=self._run, name="grades", daemon=True).start()
        try:
            yield
        finally:
            self._stopping.set()

    def _run(self) -> None:
        logged: dict[str, str] = {}
        while not self._stopping.wait(_SECONDS_BETWEEN_ROUNDS):
            for name, hosted in self._site.assignments().items():
                try:
                    self.send(hosted)
                    logged.pop(name, None)
                except Exception as error:
                    if logged.get(name) != repr(error):
                        _log.exception("The grades of %s could not be sent to the LMS.", name)
                    logged[name] = repr(error)

    def _queue_changes(self, hosted: Hosted, queue: GradeQueue) -> None:
        before, stamp = self._compared.get(hosted.name, _Compared()), hosted.stamp
        submitted, newest = hosted.attempts.students_since(before.newest_attempt)
        current = before.cells if stamp == before.stamp else {}
        cells, minute = queue.cells(), int(time.time() // 60)
        scores: dict[Cell, Score | None] = {}
        held = before.held & cells.keys()
        for cell, holder in cells.items():
            student_id = holder.student_id
            may_be_shown = cell in held and minute != before.minute
            if current.get(cell) == holder and not (may_be_shown or student_id in submitted):
                continue
            held.discard(cell)
            if student_id not in hosted.record.students:
                scores[cell] = Score(None, 1)
            elif not is_held_back(hosted, student_id):
                scores[cell] = score_of(hosted.result(student_id))
            else:
                held.add(cell)
        if scores:
            queue.want(scores)
        self._compared[hosted.name] = _Compared(stamp, newest, cells, held, minute)

    def _send(self, queue: GradeQueue, course: LmsCourse, grades: list[QueuedGrade]) -> int:
        sent = 0
        for place, grade in enumerate(grades):
            try:
                services = self.services(course)
                services.send_score(grade.cell.column_url, grade.cell.user_id, grade.score)
            except NoAnswerError as error:
                queue.postpone(grades[place:], str(error))
                break
            except LtiError as error:
                queue.postpone([grade], str(error))
            else:
                queue.mark_sent(grade)
                sent += 1
        return sent


def is_held_back(hosted: Hosted, student_id: str) -> bool:
    """The gradebook must not tell a student what the site does not."""
    hides = hosted.record.assignment.online.show == "nothing"
    return hides and Desk(hosted, student_id).shown == "nothing"


def score_of(result: StudentResult) -> Score | None:
    """LTI cannot excuse a student, so their grade is cleared. One who has left is left alone."""
    if result.status == "dropped" or not result.max_score:
        return None
    points = None if result.score is None else round(result.score, POINT_PLACES)
    comment = "Excused" if result.status == "excused" else ""
    return Score(points, round(result.max_score, POINT_PLACES), comment)
