"""Practice on fresh numbers. It is marked as the real sheet is, and nothing of it is stored."""

from collections.abc import Mapping
from dataclasses import replace

from problemgen.course.practice import practice_record
from problemgen.course.submissions import Submission
from problemgen.exchange.submissions.from_site import as_typed
from problemgen.grading.marking.verdicts import mark_submissions
from problemgen.grading.results import PartResult
from problemgen.workflow.site.answer_form import own_texts, readings
from problemgen.workflow.site.desk import Desk


class Practice:
    """The student's practice sheet of that `number`, with what they have typed in `form`."""

    def __init__(self, desk: Desk, number: int, form: Mapping[str, str]) -> None:
        # Its solution shows the method, and the key of a question that has no numbers.
        desk.give_up_attempts()
        self._record = practice_record(
            desk.record, desk.sheet, number, desk.snapshot.issued_numbers
        )
        self._sheet = self._record.current_sheet(desk.student_id)
        self.paper = replace(self._record.paper(self._sheet), due="", code="", hand_in="online")
        self.texts = own_texts(self._record, self._sheet, form)
        self.readings = readings(self._record, self._sheet, self.texts)

    def marks(self) -> dict[str, PartResult]:
        """Of the parts that are answered."""
        work = Submission(self._sheet.student_id, self._sheet.code, as_typed(self.texts), "")
        (parts,) = mark_submissions(self._record, [work])
        return {part.label: part for part in parts if part.label in self.texts}
