"""Reading what a student typed for each part, before anything is compared with the key."""

import re
from collections import Counter
from collections.abc import Sequence
from math import nan
from typing import Literal, NamedTuple

from problemgen.course.paper import Question
from problemgen.course.submissions import Submission, Typed
from problemgen.problems.model import Step, option_key
from problemgen.problems.text import plain_text
from problemgen.problems.variants.variant import Variant
from problemgen.units import DecimalMark, Mismatch, Parsed, find_decimal_mark, read_quantity

_LETTER = re.compile(r"(?:option\s+)?\(?([a-z])(?:[).:]+|\s+-|$)\s*(.*)", re.IGNORECASE | re.DOTALL)
# Looking for the mark costs more than reading, and plain numbers with points need none.
_MAY_SHOW_A_COMMA_MARK = re.compile(r",|\.\d+\.|[^\x00-\x7f]")
_SHORT_FORMS = {"y": "yes", "n": "no"}
_FILLER_SHARE = 0.8
FILLER_REPEATS = 3


class Answer(NamedTuple):
    """`value` is in the part's unit, or an option's index. NaN unless the state is `read`."""

    state: Literal["read", "blank", "unreadable", "mismatch"]
    submitted: str = ""
    value: float = nan
    half_digit: float = 0.0
    # Why it could not be read or, once read, what to say if it is wrong.
    remark: str = ""
    is_filler: bool = False


BLANK = Answer("blank")


def read_answers(
    submission: Submission, questions: Sequence[Question], course_mark: DecimalMark | None
) -> list[list[Answer]]:
    """The answers to each question. The file's own decimal mark wins over the course's."""
    mark = submission.decimal_mark
    texts = [typed.text for typed in submission.answers.values() if not typed.is_number]
    if mark is None and (course_mark == "," or _MAY_SHOW_A_COMMA_MARK.search("\n".join(texts))):
        mark = find_decimal_mark(texts) or course_mark
    answers = [
        [
            _read(submission.answers.get(part.label), question.variant, part.name, mark)
            for part in question.parts
        ]
        for question in questions
    ]
    _mark_fillers(answers, questions)
    return answers


def _read(typed: Typed | None, variant: Variant, name: str, mark: DecimalMark | None) -> Answer:
    if typed is None or not (typed.text or typed.fault):
        return BLANK
    text, cell, is_number, fault = typed
    if fault:
        return Answer("unreadable", text, remark=typed.fault_sentence)
    step = variant.problem.steps[name]
    if step.options:
        return _read_choice(text, variant, step)
    found = read_quantity(
        text, cell, step.unit, measure=step.measure, decimal_mark="." if is_number else mark
    )
    if cell and cell != step.unit.text:
        text = f"{text} {cell}" if text[-1].isdigit() else f"{text} [{cell}]"
    if isinstance(found, Parsed):
        return Answer("read", text, found.value, found.half_digit, found.note)
    state: Literal["mismatch", "unreadable"]
    state = "mismatch" if isinstance(found, Mismatch) else "unreadable"
    return Answer(state, text, remark=found.cause)


def _read_choice(text: str, variant: Variant, step: Step) -> Answer:
    letters = [letter for letter, _ in variant.options(step.name)]
    match = _LETTER.fullmatch(text)
    if match and match[1].upper() in letters:
        order = variant.orders.get(step.name, range(len(letters)))
        index: int | None = order[letters.index(match[1].upper())]
        if match[2] and _named_option(match[2], variant, step) != index:
            index = None
    else:
        index = _named_option(text, variant, step)
    if index is None:
        cause = f"This is not one option. Give one letter, from A to {letters[-1]}."
        return Answer("unreadable", text, remark=cause)
    return Answer("read", text, float(index))


def _named_option(words: str, variant: Variant, step: Step) -> int | None:
    """The index of the one option that has this name or, failing that, this text."""
    key = option_key(words)
    key = _SHORT_FORMS.get(key, key)
    fits = [i for i, option in enumerate(step.options) if key == option_key(option.name)]
    if key and not fits:
        texts = (plain_text(variant.text(option.text)) for option in step.options)
        fits = [i for i, text in enumerate(texts) if key == option_key(text)]
    return fits[0] if len(fits) == 1 else None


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
