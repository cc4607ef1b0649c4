"""Show a student how their answer file will be read. It needs no key."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Literal

from problemgen.course.submissions import Typed
from problemgen.course.transaction import explained_os_errors
from problemgen.errors import TableError, UnitError
from problemgen.exchange.files import limits
from problemgen.exchange.files.decoding import check_encoding
from problemgen.exchange.submissions.answers import Entry, entries, read_answer_table
from problemgen.exchange.submissions.answers.by_part import questions
from problemgen.exchange.submissions.answers.entry import is_part_label
from problemgen.grading.marking.answers import Options, as_direction, read_answer
from problemgen.grading.marking.formulas.reading import Symbols, formula_readings
from problemgen.grading.marking.formulas.tokens import UnreadableFormula
from problemgen.units import DecimalMark, Unit, find_decimal_mark, parse_unit

_LETTERS = re.compile(r"\((?:[A-Z](?:, [A-Z])* or [A-Z]|(all that apply of )[A-Z](?:, [A-Z])+)\)$")
_SYMBOLS = re.compile(r"\(a formula in ([A-Za-z]\w*(?:, [A-Za-z]\w*)*)\)$", re.ASCII)
_WORDS = re.compile(r"(?!(?:nan|inf|infinity)$)[^\W\d][\w -]*", re.IGNORECASE)
_LONG_WORD = re.compile(r"(?!and\b|or\b)\b[^\W\d]{2}")
_SHEET_CODE = re.compile(r"[A-Z]{4}\W*[A-Z]{6}", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class PartReading:
    """`value` and `unit` are as typed. `remark` is a caution, or why it is unreadable.

    `read_as` is the answer in the unit cell's unit, as plain text, or letters, or a formula.
    """

    part: str
    typed: str
    state: Literal["number", "choice", "blank", "unreadable", "formula"]
    value: float | None = None
    unit: str = ""
    remark: str = ""
    read_as: str = ""


@dataclass(frozen=True, slots=True)
class Validation:
    """`faults` must be mended before the file is handed in; `notes` are only for information."""

    student_id: str
    sheet: str
    parts: list[PartReading]
    faults: list[str]
    notes: list[str]

    @property
    def ok(self) -> bool:
        """Whether everything can be read. A blank answer can."""
        return not self.faults and all(part.state != "unreadable" for part in self.parts)


def validate(
    file: str | PathLike[str],
    *,
    encoding: str | None = None,
    decimal_mark: DecimalMark | None = None,
) -> Validation:
    """Read one student's answer file as the grader will. It says nothing of right and wrong.

    `decimal_mark` is the assignment's. Without it, an answer that hangs on it gets a caution.
    """
    check_encoding(encoding)
    path = Path(file)
    with explained_os_errors(path), path.open("rb") as source:
        data = source.read(limits.FILE_BYTES + 1)
    try:
        table = read_answer_table(data, str(path), encoding, within=limits.ONE_STUDENT)
        entry, *others = entries(table)
    except TableError as error:
        return Validation("", "", [], [str(error)], [])
    texts = (typed.text for typed in entry.answers.values() if not typed.is_number)
    mark = entry.decimal_mark or find_decimal_mark(texts) or decimal_mark
    asked = questions(table)
    parts = [
        _read(part, typed, " ".join(asked.get(part, "").split()), mark)
        for part, typed in entry.answers.items()
        if is_part_label(part)
    ]
    faults = list(_faults(entry, others))
    notes: list[str] = []
    (notes if table.encoding else faults).extend(table.warnings)
    if entry.mended:
        notes.append(f"A comma split the number of {', '.join(entry.mended)}; it was joined again.")
    return Validation(entry.student_id, entry.sheet, parts, faults, notes)


def _faults(entry: Entry, others: list[Entry]) -> Iterator[str]:
    if others:
        yield (
            f"Line {others[0].line} has another student_id or sheet code. Every row must have "
            "your own; only the first student's rows are shown."
        )
    if not (entry.student_id or entry.sheet):
        yield "The file has no student_id and no sheet code. Copy both from your sheet."
    if entry.sheet and not _SHEET_CODE.fullmatch(entry.sheet):
        yield f"{entry.sheet[:40]!r} is not a sheet code. Copy the code from your sheet."
    for part, typed in entry.answers.items():
        if typed.is_filled and not is_part_label(part):
            yield f"The answer {typed.text[:40]!r} is for {part[:20]!r}, not for a part such as 1a."


def _read(part: str, typed: Typed, question: str, mark: DecimalMark | None) -> PartReading:
    """The unit cell and the question's text stand in for the sheet."""
    text = typed.text
    if not typed.is_filled:
        return PartReading(part, text, "blank")
    if (letters := _LETTERS.search(question)) and (letters[1] or not typed.unit):
        return _read_choice(part, typed, letters[0][1:-1], several=bool(letters[1]))
    if (symbols := _SYMBOLS.search(question)) and not typed.fault:
        return _read_formula(part, text, symbols[1].split(", "))
    if not (typed.unit or question or typed.fault) and _WORDS.fullmatch(text):
        return PartReading(part, text, "choice", remark="Only a choice can be answered in words.")
    return _read_number(part, typed, mark, is_direction=question.endswith("(a direction)"))


def _read_formula(part: str, text: str, names: list[str]) -> PartReading:
    try:
        first, *others = formula_readings(text, Symbols({name: name for name in names}))
    except UnreadableFormula as error:
        return PartReading(part, text, "unreadable", remark=str(error))
    caution = f"It could also be {others[-1].text}. Add brackets." if others else ""
    return PartReading(part, text, "formula", remark=caution, read_as=first.text)


def _read_choice(part: str, typed: Typed, letters: str, *, several: bool) -> PartReading:
    text = typed.text
    places = range(ord(letters[-1]) - ord("A") + 1)
    answer = read_answer(typed, Options(places, several=several), None)
    if answer.state == "read":
        return PartReading(part, text, "choice", read_as=answer.read_as)
    has_words = (
        _LONG_WORD.search(text) if several else sum(map(str.isalpha, text)) > 1
    ) or text.lower() in ("y", "n")
    if typed.fault or not has_words or text.startswith(("=", "#")):
        return PartReading(part, text, "unreadable", remark=answer.remark)
    remark = f"Words count only if they name an option. A letter is safer: {letters}."
    return PartReading(part, text, "choice", remark=remark)


def _read_number(
    part: str, typed: Typed, mark: DecimalMark | None, *, is_direction: bool
) -> PartReading:
    unit = _unit_of_cell(typed.unit)
    answer = read_answer(typed, unit, mark)
    caution = ""
    if answer.state == "mismatch":
        # The cell may have been changed or emptied, so the answer's own unit may be the right one.
        caution = answer.remark if unit.text else ""
        unit = answer.unit or unit
        answer = read_answer(typed, unit, mark)
    if is_direction:
        answer = as_direction(answer)
    if answer.parsed is None:
        return PartReading(part, typed.text, "unreadable", remark=answer.remark)
    if mark is None and (doubt := read_answer(typed, unit, ",")).state == "unreadable":
        caution = f"If your course uses the decimal comma, this cannot be read. {doubt.remark}"
    number, typed_unit = answer.parsed.number, answer.parsed.unit
    return PartReading(part, typed.text, "number", number, typed_unit, caution, answer.read_as)


def _unit_of_cell(text: str) -> Unit:
    try:
        return parse_unit(text)
    except UnitError:
        return parse_unit("")
