"""Reading what a student typed for each part, before anything is compared with the key."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from math import nan
from string import ascii_uppercase
from typing import Literal, NamedTuple

from problemgen.course.paper import Question
from problemgen.course.submissions import Submission, Typed
from problemgen.grading.marking.choices import Wording, read_letter, read_words
from problemgen.grading.marking.formulas.reading import Symbols, TypedFormula, read_formula
from problemgen.grading.marking.formulas.tokens import UnreadableFormula
from problemgen.grading.marking.selections import read_selection
from problemgen.problems.formula_keys.symbolic import spellings
from problemgen.problems.model import Problem, Step
from problemgen.problems.text import plain_text
from problemgen.problems.tolerance import Tolerance
from problemgen.problems.variants.variant import Variant
from problemgen.units import (
    DecimalMark,
    Measure,
    Mismatch,
    Parsed,
    Unit,
    Unreadable,
    find_decimal_mark,
    format_number,
    plain_symbols,
    read_quantity,
)
from problemgen.units.second_readings import before_damage, second_readings

# Looking for the mark costs more than reading, and plain numbers with points need none.
_MAY_SHOW_A_COMMA_MARK = re.compile(r",|\.\d+\.|[^\x00-\x7f]")
_ZERO = re.compile(r"^(?:zero|nil)\b", re.IGNORECASE)
_SHOWN_FIGURES = 10
_FILLER_SHARE = 0.8
FILLER_REPEATS = 3


class Answer(NamedTuple):
    """`value` is as a step's: a number in its unit, or options. NaN for a formula, or unread."""

    state: Literal["read", "blank", "unreadable", "mismatch"]
    submitted: str = ""
    value: float = nan
    half_digit: float = 0.0
    # Why it could not be read or, once read, what to say if it is wrong.
    remark: str = ""
    is_filler: bool = False
    # For a number: how it was typed, and the part's unit or, for a mismatch, the student's.
    parsed: Parsed | None = None
    unit: Unit | None = None
    # For a choice, or "A, C" for a selection.
    letter: str = ""
    # It was typed on a page, so no spreadsheet has guessed at the number.
    is_verbatim: bool = False
    formula: TypedFormula | None = None

    @property
    def read_as(self) -> str:
        """How it was read, in plain text: "0.459 m³/s", or "B". Empty if it was not read."""
        if self.parsed is None or self.unit is None:
            return self.formula.text if self.formula else self.letter
        number = format_number(float(f"{self.value:.{_SHOWN_FIGURES}g}"))
        symbols = plain_symbols(self.unit)
        return number + symbols if symbols in ("", "°", "%") else f"{number} {symbols}"


class Options(NamedTuple):
    """A choice on one sheet. `order` has the index of the option at each letter."""

    order: Sequence[int]
    # By index.
    names: Sequence[str] = ()
    # Called only for an answer in words. None where the options' words are not known.
    wording: Callable[[], Wording] | None = None
    several: bool = False


BLANK = Answer("blank")


def read_answers(
    submission: Submission, questions: Sequence[Question], course_mark: DecimalMark | None
) -> list[list[Answer]]:
    """The answers to each question. The file's own decimal mark wins over the course's."""
    stated, typed = submission.decimal_mark, submission.answers
    mark = stated or _decimal_mark_of(typed.values(), course_mark)
    answers = [
        [
            read_part(typed.get(part.label), question.variant, part.name, mark)
            for part in question.parts
        ]
        for question in questions
    ]
    if stated or submission.attempt_id:
        answers = [[answer._replace(is_verbatim=True) for answer in row] for row in answers]
    _mark_fillers(answers, questions)
    return answers


def _decimal_mark_of(
    answers: Iterable[Typed], course_mark: DecimalMark | None
) -> DecimalMark | None:
    """The mark that a file's numbers show, or else the course's, where either could matter."""
    texts = [typed.text for typed in answers if not typed.is_number]
    if course_mark == "," or _MAY_SHOW_A_COMMA_MARK.search("\n".join(texts)):
        return find_decimal_mark(texts) or course_mark
    return None


def read_part(typed: Typed | None, variant: Variant, name: str, mark: DecimalMark | None) -> Answer:
    """The answer to one part of one student's problem. It does not look at the key."""
    step = variant.problem.steps[name]
    if step.has_tolerance:
        return _read_number(typed, step, mark)
    if step.kind == "formula":
        return _read_formula_part(typed, variant.problem, name)
    order = variant.orders.get(name, range(len(step.options)))
    names = [option.name for option in step.options]
    # A figure has no words on the sheet.
    wording = None if step.option_figures else lambda: _wording(variant, name)
    options = Options(order, names, wording, step.kind == "selection")
    return read_answer(typed, options, mark)


# To three figures, a large class types the same answers again and again.
@lru_cache(maxsize=65536)
def _read_number(typed: Typed | None, step: Step, mark: DecimalMark | None) -> Answer:
    answer = read_answer(typed, step.unit, mark, step.measure)
    return as_direction(answer) if step.is_direction else answer


def as_direction(answer: Answer) -> Answer:
    """Words that would be a harmless remark on another number, such as "clockwise", turn this."""
    if answer.parsed is None or not answer.parsed.remark:
        return answer
    cause = f'"{answer.parsed.remark}" may change the direction. Give only the angle that is asked.'
    return Answer("unreadable", answer.submitted, remark=cause)


@lru_cache(maxsize=4096)
def _read_formula_part(typed: Typed | None, problem: Problem, name: str) -> Answer:
    spelled = spellings(problem, name)
    if problem.steps[name].is_function:  # its numbers hide their units
        return read_answer(typed, Symbols(spelled), None)
    dimensions = {each: problem.variables[each].unit.dimension for each in spelled}
    return read_answer(
        typed, Symbols(spelled, dimensions, problem.steps[name].unit.dimension), None
    )


def read_answer(
    typed: Typed | None,
    asked: Unit | Options | Symbols,
    mark: DecimalMark | None,
    measure: Measure | None = None,
) -> Answer:
    """One answer, as `grade` and `validate` both read it.

    >>> from problemgen.units import parse_unit
    >>> read_answer(Typed("459 L/s"), parse_unit("m^3/s"), None).read_as
    '0.459 m³/s'
    """
    if typed is None or not (typed.text or typed.fault):
        return BLANK
    text, cell = typed.text, typed.unit
    if typed.fault:
        return Answer("unreadable", text, remark=typed.fault_sentence)
    if isinstance(asked, Options):
        return _read_selection(typed, asked) if asked.several else _read_choice(text, asked)
    if isinstance(asked, Symbols):
        try:
            return Answer("read", text, formula=read_formula(text, asked))
        except UnreadableFormula as error:
            return Answer("unreadable", text, remark=str(error))
    mark = "." if typed.is_number else mark
    found = read_quantity(text, cell, asked, measure=measure, decimal_mark=mark)
    if isinstance(found, Unreadable) and _ZERO.match(text):
        found = read_quantity(_ZERO.sub("0", text), cell, asked, measure=measure, decimal_mark=mark)
    if cell and cell != asked.text:
        text = f"{text} {cell}" if text[-1].isdigit() else f"{text} [{cell}]"
    if isinstance(found, Parsed):
        return Answer("read", text, found.value, found.half_digit, found.note, False, found, asked)
    if isinstance(found, Mismatch):
        return Answer("mismatch", text, remark=found.cause, unit=found.unit)
    return Answer("unreadable", text, remark=found.cause)


def doubt_about(answer: Answer, key: float, tolerance: Tolerance) -> str:
    """Why a person should look at a number that misses the key; empty if there is no reason.

    The key never settles a reading, so such an answer earns nothing until someone has looked.
    """
    if answer.parsed is None or answer.unit is None:
        return ""
    others = [*second_readings(answer.submitted, answer.parsed, answer.unit)]
    if not answer.is_verbatim:
        others += before_damage(answer.submitted, answer.parsed)
    return next((doubt for value, doubt in others if tolerance.accepts(value, key)), "")


def _place_of(text: str, options: Options) -> int | None:
    if len(text) > 1 and text in options.names:
        return options.order.index(options.names.index(text))
    place = read_letter(text, len(options.order))
    return read_words(text, options.wording()) if place is None and options.wording else place


def _read_selection(typed: Typed, options: Options) -> Answer:
    count = len(options.order)
    # An unquoted comma in a CSV file puts the second letter in the unit cell.
    text = ", ".join(filter(None, [typed.text, typed.unit]))
    if (places := read_selection(text, count, lambda words: _place_of(words, options))) is None:
        last = ascii_uppercase[count - 1]
        cause = f"This is not a list of options. Give their letters, from A to {last}."
        return Answer("unreadable", text, remark=cause)
    letters = ", ".join(ascii_uppercase[place] for place in sorted(places)) or "none"
    return Answer("read", text, float(sum(1 << options.order[p] for p in places)), letter=letters)


def _read_choice(text: str, options: Options) -> Answer:
    count = len(options.order)
    if (place := _place_of(text, options)) is None:
        cause = f"This is not one option. Give one letter, from A to {ascii_uppercase[count - 1]}."
        return Answer("unreadable", text, remark=cause)
    return Answer("read", text, float(options.order[place]), letter=ascii_uppercase[place])


def _wording(variant: Variant, name: str) -> Wording:
    options = [option for _, option in variant.options(name)]
    texts = [plain_text(variant.text(option.text)) for option in options]
    return Wording(plain_text(variant.question(name)), [option.name for option in options], texts)


def _mark_fillers(answers: list[list[Answer]], questions: Sequence[Question]) -> None:
    """A number that is typed again and again is there to fill the space."""
    numbers = [
        [a.value for a, part in zip(row, question.parts, strict=True) if part.tolerance]
        for row, question in zip(answers, questions, strict=True)
    ]
    typed = [value for row in numbers for value in row if value == value]
    if len(set(typed)) == len(typed):
        return
    commonest, count = Counter(typed).most_common(1)[0]
    fills_sheet = count >= max(FILLER_REPEATS, _FILLER_SHARE * len(typed))
    for row, values, question in zip(answers, numbers, questions, strict=True):
        for position, answer in enumerate(row):
            repeated = (fills_sheet and answer.value == commonest) or _fills(answer.value, values)
            if repeated and question.parts[position].tolerance:
                row[position] = answer._replace(is_filler=True)


def _fills(value: float, problem: list[float]) -> bool:
    """Honest answers coincide too, so less is needed only of a number as plain as 1 or 100."""
    repeats = problem.count(value)
    if repeats < 2:
        return False
    needed = min if value == float(f"{value:.1g}") else max
    return repeats >= needed(len(problem), FILLER_REPEATS)
