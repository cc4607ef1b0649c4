"""The steps of one problem's worked solution."""

from collections.abc import Mapping, Sequence

from problemgen.documents.model import Equation, Option, Step, Working
from problemgen.documents.wording import words
from problemgen.problems import model
from problemgen.problems.solution import steps as solution
from problemgen.problems.text import Math, Span, Text, Words
from problemgen.problems.variants.variant import Variant
from problemgen.typeset.maths.formulas import formula_tex


def workings(variant: Variant, labels: Mapping[str, str], figures: int) -> list[Working]:
    """Each part's question, then the steps that lead to it. `labels` is by the step's name."""
    found: list[Working] = []
    leading_up: list[Step] = []
    for worked in solution.worked_steps(variant, figures):
        name = worked.step.name
        leading_up.append(_step(variant, worked, labels.get(name, "")))
        if name in labels:
            found.append(Working(labels[name], variant.question(name), tuple(leading_up)))
            leading_up = []
    return found


def printed_option(variant: Variant, letter: str, option: model.Option) -> Option:
    """A text that only repeats the letter is left out."""
    return Option(letter, () if option.text.source == letter else variant.text(option.text))


def right_option(variant: Variant, name: str) -> Option:
    """With its letter on this student's sheet. Those of a selection are joined into one."""
    right = variant.right_options(name)
    texts = (printed_option(variant, *each).text for each in right.items())
    spans = [span for text in texts if text for span in (Words("; "), *text)]
    return Option(", ".join(right), tuple(spans[1:]))


def written(equation: solution.Equation) -> Equation:
    """Without a side that the next side merely repeats."""
    sides: list[str] = []
    for side in equation.sides:
        tex = formula_tex(side, equation.amounts)
        if len(sides) > 1 and tex.strip("{} ") == sides[-1].strip("{} "):
            sides.pop()
        sides.append(tex)
    return Equation(tuple(sides))


def _step(variant: Variant, worked: solution.Working, label: str) -> Step:
    prose = tuple(filter(None, [worked.why, _conversions(worked.conversions)]))
    equations = tuple(map(written, worked.equations))
    if worked.step.options:
        name = worked.step.name
        return Step(prose, equations, label, right_option(variant, name), _reasons(variant, name))
    lead = words("solving" if len(equations) > 1 else "solved_above") * worked.solved
    result = Equation(equations[-1].sides, lead, bool(label))
    return Step(prose, (*equations[:-1], result), label)


def _conversions(conversions: Sequence[solution.Equation]) -> Text:
    spans: list[Span] = []
    for conversion in conversions:
        spans += [
            Words("; " if spans else words("converting") + " "),
            Math(written(conversion).tex),
        ]
    return (*spans, Words(".")) if spans else ()


def _reasons(variant: Variant, name: str) -> tuple[Text, ...]:
    """Why the right option is right, then why each other one is wrong."""
    right = variant.problem.steps[name].chosen(variant.values[name])
    reasons = []
    for letter, option in sorted(variant.options(name), key=lambda pair: pair[1] not in right):
        if option.why and right == (option,):
            reasons.append(variant.text(option.why))
        elif option.why:
            lead = Words(letter if option in right else words("not_option", letter), emphasis=True)
            text = printed_option(variant, letter, option).text
            named = (Words(" ("), *text, Words("). ")) if text else (Words(". "),)
            reasons.append((lead, *named, *variant.text(option.why)))
    return tuple(reasons)
