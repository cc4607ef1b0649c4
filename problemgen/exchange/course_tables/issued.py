"""The tables that go out with the sheets: each student's answer file, the key and the givens."""

from collections.abc import Iterator

from problemgen.course.paper import Paper
from problemgen.course.record import Record
from problemgen.course.submissions import ANSWER_COLUMNS
from problemgen.exchange.tables.table_file import write_table
from problemgen.problems.formula_keys.symbolic import function_units, key_text, spellings
from problemgen.problems.model import Step
from problemgen.problems.text import plain_text
from problemgen.problems.text.symbols import plain_symbol
from problemgen.problems.tolerance import Tolerance
from problemgen.problems.variants.variant import Variant, stack_values
from problemgen.problems.zeros import allowed_error
from problemgen.units import format_number

KEY_COLUMNS = (
    *("student_id", "sheet", "part", "problem", "name"),
    *("answer", "unit", "low", "high", "letter"),
)
GIVENS_COLUMNS = ("student_id", "problem", "name", "value", "unit")
VERSIONS_COLUMNS = ("student_id", "name", "sheet", "version")


def answer_table(paper: Paper) -> bytes:
    rows = (
        [
            *(paper.student_id, paper.code, part.label, _question(question.variant, part.name)),
            *("", answer_unit(question.variant.problem.steps[part.name])),
        ]
        for question in paper.questions
        for part in question.parts
    )
    return write_table(ANSWER_COLUMNS, rows)


def answer_unit(step: Step) -> str:
    """A formula holds in any units."""
    return step.unit.text if step.has_tolerance else ""


def key_table(record: Record) -> bytes:
    return write_table(KEY_COLUMNS, _key_rows(record))


def givens_table(record: Record) -> bytes:
    rows = (
        [student_id, variant.problem.id, name, format_number(variant.values[name]), given.unit.text]
        for student_id in record.students
        for variant in record.current_sheet(student_id).variants
        for name, given in variant.problem.givens.items()
        if not given.hidden
    )
    return write_table(GIVENS_COLUMNS, rows)


def versions_table(record: Record) -> bytes:
    sheets = map(record.current_sheet, record.students)
    rows = (
        [s.student_id, record.students[s.student_id].name, s.code, str(s.version)] for s in sheets
    )
    return write_table(VERSIONS_COLUMNS, rows)


def _question(variant: Variant, name: str) -> str:
    question = plain_text(variant.question(name))
    kind = variant.problem.steps[name].kind
    letters = [letter for letter, _ in variant.options(name)]
    if units := function_units(variant.problem, name):
        question += f" [{', '.join(f'{plain_symbol(v.symbol)} in {v.unit.text}' for v in units)}]"
    if kind == "formula":
        return f"{question} (a formula in {', '.join(spellings(variant.problem, name).values())})"
    if kind == "selection":
        return f"{question} (all that apply of {', '.join(letters)})"
    if kind == "direction":
        return f"{question} (a direction)"
    if kind == "choice":
        return f"{question} ({', '.join(letters[:-1])} or {letters[-1]})"
    return question


def _key_rows(record: Record) -> Iterator[list[str]]:
    for student_id in record.students:
        sheet = record.current_sheet(student_id)
        for question in record.questions(sheet):
            variant = question.variant
            for label, name, _, tolerance in question.parts:
                place = [student_id, sheet.code, label, variant.problem.id, name]
                letters = ", ".join(variant.right_options(name))
                yield [*place, *_key_cells(variant, name, tolerance), letters]


def _key_cells(variant: Variant, name: str, tolerance: Tolerance | None) -> list[str]:
    problem, key = variant.problem, variant.values[name]
    step = problem.steps[name]
    if tolerance is None:
        return [step.chosen_names(key) if step.options else key_text(variant, name), "", "", ""]
    width = tolerance.width(key)
    width = width or allowed_error(problem, name, tolerance, stack_values([variant]))[0]
    # Thirteen figures hide floating-point dust, and keep both bounds acceptable.
    return [f"{key:.13g}", step.unit.text, f"{key - width:.13g}", f"{key + width:.13g}"]
