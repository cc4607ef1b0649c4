"""Made-up answer files of mixed quality, for the demo."""

import numpy as np

from problemgen.course.paper import Question
from problemgen.course.record import Record
from problemgen.course.submissions import ANSWER_COLUMNS
from problemgen.exchange.course_tables.issued import answer_unit
from problemgen.exchange.tables.table_file import write_table
from problemgen.problems.evaluation import evaluate
from problemgen.problems.formula.evaluate import Array, round_figures
from problemgen.problems.formula_keys.symbolic import key_text
from problemgen.problems.model import Step
from problemgen.problems.variants.randomness import digest
from problemgen.problems.variants.variant import stack_values
from problemgen.units import format_number

_SLIPS = (10.0, 0.001, 1.018, 0.83, 1.24, 1 / 60, 0.62)


def sample_files(record: Record) -> dict[str, bytes]:
    """By file name. The last five students copy, type badly, send a photo or send nothing."""
    ids = list(record.students)
    answers = {
        student_id: _answers(record, student_id, slip_chance=place / len(ids))
        for place, student_id in enumerate(ids[:-3])
    }
    answers[ids[-4]] = answers[ids[1]]
    answers[ids[-5]] = answers[ids[-5]] | {"1b": "about 90 or 95", "2a": ""}
    answers[ids[2]] = {label: text.replace(".", ",") for label, text in answers[ids[2]].items()}
    files = {f"sample-{name}.csv": _table(record, name, typed) for name, typed in answers.items()}
    files[f"sample-{ids[-3]}.jpg"] = b"\xff\xd8\xff\xe0 This stands for a photo of a sheet."
    return files


def _answers(record: Record, student_id: str, slip_chance: float) -> dict[str, str]:
    typed: dict[str, str] = {}
    for question in record.questions(record.current_sheet(student_id)):
        luck = digest(student_id, question.number)
        if luck // 7919 % 100 < 60 * slip_chance**2:
            typed |= {part.label: "" for part in question.parts}
        else:
            typed |= _work(question, luck // 100, slips=luck % 100 < 100 * slip_chance)
    return typed


def _work(question: Question, luck: int, slips: bool) -> dict[str, str]:
    """Four figures kept and three reported, with a chart read by eye and perhaps one error."""
    problem = question.variant.problem
    formulas = {step.name for step in problem.steps.values() if step.in_terms_of}
    numeric = [mistake for mistake in problem.mistakes if mistake.step not in formulas]
    known = slips and luck % 3 > 0 and bool(numeric)
    mistakes = [numeric[luck // 3 % len(numeric)]] if known else []
    slipped = question.parts[luck // 3 % len(question.parts)].name if slips and not known else ""

    def by_hand(step: Step, value: Array) -> Array:
        if step.name == slipped:
            value = value * (0.5 if step.in_terms_of else _SLIPS[luck // 50 % len(_SLIPS)])
        if step.reading:
            return round_figures(value * (1 + (luck % 9 - 4) / 200), 3)
        return round_figures(value, 4)

    worked = evaluate(problem, stack_values([question.variant]), mistakes=mistakes, adjust=by_hand)
    typed = {}
    for part in question.parts:
        value, step = float(worked[part.name][0]), problem.steps[part.name]
        options, slips_here = step.options, part.name == slipped
        if not np.isfinite(value):
            typed[part.label] = ""
        elif step.kind == "formula":
            formula = key_text(question.variant, part.name)
            typed[part.label] = f"({formula})/2" if slips_here else formula
        elif step.kind == "selection":
            typed[part.label] = step.chosen_names(int(value) ^ slips_here) or "none"
        elif options:
            typed[part.label] = options[(int(value) + slips_here) % len(options)].name
        else:
            typed[part.label] = format_number(value, 3)
    return typed


def _table(record: Record, student_id: str, typed: dict[str, str]) -> bytes:
    sheet = record.current_sheet(student_id)
    rows = (
        [
            *(student_id, sheet.code, part.label, "A sample answer, made up for the demo"),
            *(typed[part.label], answer_unit(question.variant.problem.steps[part.name])),
        ]
        for question in record.questions(sheet)
        for part in question.parts
    )
    return write_table(ANSWER_COLUMNS, rows)
