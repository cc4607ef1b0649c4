"""What a student has typed, and how it is read. Nothing here looks at the key."""

from collections.abc import Mapping
from typing import NamedTuple

from problemgen.course.record import IssuedSheet, Record
from problemgen.course.submissions import Submission, Typed
from problemgen.errors import TableError
from problemgen.exchange.files import limits
from problemgen.exchange.site.attempts import Texts
from problemgen.exchange.submissions.answers import Entry, entries, read_answer_table
from problemgen.exchange.submissions.from_site import as_typed
from problemgen.exchange.submissions.student_index import StudentIndex
from problemgen.grading.marking.answers import Answer, read_answers
from problemgen.units import DecimalMark

LONGEST_ANSWER = 200


class Uploaded(NamedTuple):
    """`left_out` has, by label, why a part of the file must be typed by hand."""

    texts: dict[str, str]
    left_out: dict[str, str]


def own_texts(record: Record, sheet: IssuedSheet, form: Mapping[str, str]) -> dict[str, str]:
    """The filled parts of this sheet. What is cut short is marked so, and is then unreadable."""
    labels = (part.label for question in record.questions(sheet) for part in question.parts)
    return {
        label: text[:LONGEST_ANSWER] + " […]" * (len(text) > LONGEST_ANSWER)
        for label in labels
        if (text := form.get(label, "").strip())
    }


def readings(record: Record, sheet: IssuedSheet, texts: Texts) -> dict[str, Answer]:
    return _read(record, sheet, as_typed(texts), None)


def is_unreadable(answer: Answer) -> bool:
    """A unit of the wrong kind is no answer to the question either."""
    return answer.state in ("unreadable", "mismatch")


def read_upload(
    record: Record, sheet: IssuedSheet, class_index: StudentIndex, name: str, data: bytes
) -> Uploaded:
    """An answer file as texts for the inputs, each of which reads just as the file's cell does."""
    entry, *others = entries(read_answer_table(data, name, within=limits.ONE_STUDENT))
    if others or not _is_for(entry, sheet, class_index):
        remedy = f"It must hold your answers alone, for sheet {sheet.code}."
        raise TableError("this file is for another sheet", file=name, remedy=remedy)
    in_file = _read(record, sheet, entry.answers, entry.decimal_mark)
    texts = own_texts(record, sheet, {label: each.submitted for label, each in in_file.items()})
    texts |= {label: each.letter for label, each in in_file.items() if each.letter}
    if not texts:
        raise TableError("it has no answers", file=name, remedy="Fill in its “answer” column.")
    questions = record.questions(sheet)
    choices = {p.label for q in questions for p in q.parts if q.variant.options(p.name)}
    left_out = {}
    for label, typed in readings(record, sheet, texts).items():
        cell = in_file[label]
        if (typed.state, typed.read_as) != (cell.state, cell.read_as) or (
            label in choices and is_unreadable(cell)
        ):
            left_out[label] = cell.remark if is_unreadable(cell) else f"It has {cell.read_as}."
            texts.pop(label, None)
    return Uploaded(texts, left_out)


def _is_for(entry: Entry, sheet: IssuedSheet, class_index: StudentIndex) -> bool:
    if entry.sheet:
        return class_index.code(entry.sheet) == sheet.code
    return not entry.student_id or sheet.student_id in class_index.with_id(entry.student_id)


def _read(
    record: Record, sheet: IssuedSheet, answers: Mapping[str, Typed], mark: DecimalMark | None
) -> dict[str, Answer]:
    questions = record.questions(sheet)
    submission = Submission(sheet.student_id, sheet.code, answers, "", decimal_mark=mark)
    rows = read_answers(submission, questions, record.assignment.policy.decimal_mark)
    return {
        part.label: answer
        for question, row in zip(questions, rows, strict=True)
        for part, answer in zip(question.parts, row, strict=True)
    }
