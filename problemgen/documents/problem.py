"""One problem as a section of a document: as it is asked, and as it is solved."""

from collections.abc import Iterable
from functools import lru_cache

from problemgen.course import paper
from problemgen.course.paper import Question
from problemgen.documents.data_tables import data_tables
from problemgen.documents.figures.figure import figures_of
from problemgen.documents.model import (
    Block,
    Figures,
    Heading,
    Paragraph,
    Part,
    Parts,
    Section,
    Table,
)
from problemgen.documents.speech import spoken_text
from problemgen.documents.steps import printed_option, workings
from problemgen.documents.wording import points_text, words
from problemgen.problems.figures.keys import Where
from problemgen.problems.formula_keys.symbolic import function_units, spellings
from problemgen.problems.model import Problem, Step
from problemgen.problems.text import Amount, Math, Span, Text, Words, plain_text
from problemgen.problems.tolerance import Tolerance
from problemgen.problems.variants.variant import SHOWN_FIGURES, Variant
from problemgen.typeset.maths import unit_tex


def problem_section(heading: Heading, blocks: Iterable[Block]) -> Section:
    continued = Heading(heading.number, heading.text, words("continued"))
    return Section((heading, *blocks), continued=continued)


def question_heading(question: Question) -> Heading:
    worth = words("points", points_text(sum(part.points for part in question.parts)))
    return Heading(str(question.number), question.variant.problem.title, worth)


def stated(variant: Variant) -> list[Block]:
    table = tuple(map(tuple, variant.data_table()))
    return [
        Paragraph(variant.statement(), "statement"),
        *([Table(table)] if table else []),
        *data_tables(variant),
    ]


def asked(question: Question, general: Tolerance) -> list[Block]:
    """`general` is the sheet's tolerance, which a part does not repeat."""
    variant = question.variant
    parts = tuple(_part(variant, part, general) for part in question.parts)
    return [*stated(variant), *_figures(variant, "sheet"), Parts(parts)]


def solved(question: Question, figures: int = SHOWN_FIGURES) -> list[Block]:
    """The steps and plots of a problem's solution."""
    labels = {part.name: part.label for part in question.parts}
    return [*workings(question.variant, labels, figures), *_figures(question.variant, "solution")]


def _figures(variant: Variant, where: Where) -> list[Block]:
    figures = figures_of(variant, where)
    return [Figures(figures)] if figures else []


def _part(variant: Variant, part: paper.Part, general: Tolerance) -> Part:
    step, question = variant.problem.steps[part.name], variant.question(part.name)
    if step.has_tolerance:
        return _numeric(step, question, part, general)
    if step.kind != "choice" and not plain_text(question).endswith((".", "?", "!", ":")):
        question += (Words("."),)
    if step.kind == "selection":
        question += (Words(" "), Words(words("select_all", step.has_partial_credit), emphasis=True))
    elif step.kind == "formula":
        question += _symbols(variant.problem, part.name)
    options = tuple(printed_option(variant, *each) for each in variant.options(part.name))
    worth = words("points", points_text(part.points))
    hint = words("to_write", step.kind)
    spoken = words("answer_with", step.kind)
    return Part(part.label, question, worth, (), hint, options, spoken, step.kind)


def _symbols(problem: Problem, name: str) -> Text:
    """As they are printed, and then how to type them, unless that is plain."""
    typed = spellings(problem, name)
    printed = [problem.variables[each].symbol for each in typed]
    spans: list[Span] = []
    for place, symbol in enumerate(printed, start=1):
        joint = ", " if place < len(printed) else f" {words('and_also')} "
        spans += [Words(joint if spans else f" {words('in_terms_of')} "), Math(symbol)]
    if printed != list(typed.values()):
        spans.append(Words(" " + words("typed_as", ", ".join(typed.values()))))
    for place, variable in enumerate(function_units(problem, name)):
        spans += [Words(", " if place else f", {words('function_units')} "), Math(variable.symbol)]
        spans += [Words(f" {words('in_unit')} "), Math(unit_tex(variable.unit))]
    if (step := problem.steps[name]).is_function:
        spans.append(Words(". " + words("own_numbers", step.tolerance_under().percent)))
    return (*spans, Words("."))


@lru_cache(maxsize=2048)
def _numeric(step: Step, question: Text, part: paper.Part, general: Tolerance) -> Part:
    if part.tolerance and part.tolerance != general:
        question += _tolerance(part.tolerance, step)
    unit: Text = (Math(unit_tex(step.unit)),) if step.unit.terms else ()
    if step.unit.terms == (("°", 1),):  # alone, the sign is too small to notice
        unit = (Words(words("degrees")),)
    hint = words("measure", step.measure) if step.measure in ("gauge", "absolute") else ""
    spoken = words("answer_in", f"{spoken_text(unit)} {hint}".strip())
    worth = words("points", points_text(part.points))
    return Part(part.label, question, worth, unit, hint, spoken=spoken, kind=step.kind)


def _tolerance(tolerance: Tolerance, step: Step) -> Text:
    before, _, after = words("tolerance", "\0").replace(" ", "\xa0").partition("\0")
    amount: Span = Words(tolerance.percent)
    if tolerance.absolute:
        amount = Amount(float(f"{tolerance.amount:.6g}"), step.unit)
    return Words(f" [{before}±"), amount, Words(f"{after}]")
