"""A course folder as it was at one moment, arranged so that one student is scored quickly."""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

from problemgen.course.folder import CourseFolder
from problemgen.course.practice import issued_numbers
from problemgen.course.record import Record
from problemgen.course.submissions import Notice
from problemgen.exchange.site.attempts import SiteAttempt
from problemgen.exchange.submissions.deduplicate import deduplicate
from problemgen.exchange.submissions.from_site import attempt_name, read_attempts
from problemgen.exchange.submissions.inbox import Collected, read_files, what_counts
from problemgen.exchange.submissions.received import FileContents
from problemgen.exchange.submissions.store import Store
from problemgen.exchange.submissions.store_faults import refuse_lost_files, stray_notices
from problemgen.exchange.submissions.withdrawals import without_withdrawn
from problemgen.grading.results import StudentResult
from problemgen.workflow.scoring import Grading
from problemgen.workflow.site.together import Together


class Snapshot:
    """It holds no attempts, which are read afresh for each request."""

    def __init__(self, folder: CourseFolder, as_issued: Record) -> None:
        self.grading = Grading.read(folder, as_issued)
        self.record, self.store = self.grading.record, Store(folder)
        self._all_files = read_files(self.store, self.grading.class_index)
        kept, _ = without_withdrawn(self._all_files)
        refuse_lost_files(self.store, kept)
        self._withdrawn = set(self.store.withdrawn_attempts)
        self._files: dict[str, list[FileContents]] = defaultdict(list)
        for contents in kept:
            for student_id in {contents.owner, *(n.student_id for n in contents.notices)}:
                self._files[student_id].append(contents)
        self._faults: dict[str, list[Notice]] = defaultdict(list)
        strays = stray_notices(self.store, self._all_files, self.grading.class_index)
        for notice in (*self.grading.faults, *strays):
            self._faults[notice.student_id].append(notice)
        # As `result`, but no remark gives an option away. Marking works on arrays, so in a rush
        # those who are waiting are marked together.
        self.guarded_result: Together[Collected, StudentResult] = Together(
            lambda work: self._score(self.guarded, work)
        )

    def not_withdrawn(self, attempts: Sequence[SiteAttempt]) -> list[SiteAttempt]:
        return [attempt for attempt in attempts if attempt_name(attempt) not in self._withdrawn]

    def work_of(self, student_id: str, attempts: Sequence[SiteAttempt]) -> Collected:
        """The student's files together with `attempts`, which are all of theirs."""
        on_site = read_attempts(self.not_withdrawn(attempts), self.store, self.grading.class_index)
        return Collected(*deduplicate([*self._files.get(student_id, []), *on_site]))

    def result(self, student_id: str, work: Collected) -> StudentResult:
        """As `grade` gives it."""
        return self._score(self.grading, {student_id: work})[0]

    def _score(self, grading: Grading, work: Mapping[str, Collected]) -> list[StudentResult]:
        overrides = {each: grading.overrides[each] for each in work if each in grading.overrides}
        faults = [notice for each in work for notice in self._faults.get(each, [])]
        submissions = [each for own in work.values() for each in own.submissions]
        notices = [each for own in work.values() for each in own.notices]
        alone = replace(grading, overrides=overrides, faults=faults)
        return alone.score(Collected(submissions, notices), work.keys()).results

    def results(self, attempts: Sequence[SiteAttempt]) -> list[StudentResult]:
        index = self.grading.class_index
        files = [*self._all_files, *read_attempts(attempts, self.store, index)]
        return self.grading.score(what_counts(self.store, files, index)).results

    @cached_property
    def guarded(self) -> Grading:
        """The same grading, with the key withheld."""
        assignment = self.record.assignment
        policy = assignment.policy.model_copy(update={"withhold": True})
        record = replace(self.record, assignment=replace(assignment, policy=policy))
        return replace(self.grading, amended=replace(self.grading.amended, record=record))

    @cached_property
    def issued_numbers(self) -> frozenset[Hashable]:
        return issued_numbers(self.record)
