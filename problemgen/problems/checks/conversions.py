"""Warnings of a unit that is converted by hand, or is not the one that its author means."""

import math
import re
from collections.abc import Iterator

from problemgen.problems.checks.clues import is_said, sheet_words
from problemgen.problems.checks.products import (
    Product,
    formulas,
    is_near,
    place_of,
    products,
)
from problemgen.problems.checks.remarks import Remark
from problemgen.problems.formula import tree as ex
from problemgen.problems.model import Problem, Step, Variable
from problemgen.units import Unit, mistakable_words
from problemgen.units.unit import named_powers

_REMEDY = "Leave it out: values enter a formula in SI, and the result is turned into its `unit`."
# The constants that textbooks in customary units write into their formulas.
_CUSTOMARY = {
    "lb": (32.174, 386.1),
    "lbm": (32.174, 386.1),
    "psi": (144,),
    "hp": (550, 33_000, 5252, 63_025, 1714, 3960),
    "Btu": (778.2, 25_037),
    "gpm": (448.8,),
    "gal": (7.481, 231),
    "rpm": (9549, 9.549),
    "mph": (5280, 1.467),
    "mi": (5280,),
    "deg": (180, 360),
}
_MEANINGS = {"C": "the coulomb", "F": "the farad", "lb": "a pound of mass"}
_FORCE_WORDS = r"\b(?:force|load|weight|tension|thrust|pull|push|reaction|drag|lift|torque|moment)"
_ELECTRIC = re.compile(r"(?i)charg|coulomb|electr|capacit(?:or|ance)|farad")


def conversion_warnings(problem: Problem) -> Iterator[Remark]:
    for formula in formulas(problem):
        for product, step in products(problem, formula):
            if found := _by_hand(product, step):
                number, unit = found
                shown = f"{max(number, 1 / number):.6g}"
                cause = f"the factor {shown} seems to convert {unit.text}, which is done already"
                yield Remark(formula.place, cause, _REMEDY, "conversion")
        for node in formula.tree.walk():
            if name := _percentage_against_number(problem, node):
                cause = f"{name} enters as a fraction, but is set against a percentage"
                yield Remark(
                    formula.place, cause, "Write 1 for 100%, and 0.8 for 80%.", "conversion"
                )


def _by_hand(product: Product, step: Step | None) -> tuple[float, Unit] | None:
    """A number in the product that converts one of its units, or the result's."""
    units = [(f.unit, f.power) for f in product.factors if f.unit.text]
    units += [(step.unit, -1.0)] if step and product.factors else []
    converted = [(unit, power) for unit, power in units if abs(power) < 9 and unit.factor != 1]
    numbers = [*product.numbers, product.coefficient, product.coefficient * math.pi**product.pis]
    if product.pis:  # pi * N / 30 is 2 * pi * N / 60
        numbers.append(product.coefficient / 2**product.pis)
    whole = math.prod(unit.factor**power for unit, power in converted)
    for number in numbers:
        # Tens and small numbers are in too many laws, and 12 is in those of beams.
        if not number or 0.57 < number < 1.75 or round(max(number, 1 / number), 6) in (2, 4, 10):
            continue
        for unit, power in converted:
            if any(is_near(number, each) for each in _conversions(unit, power)):
                return number, unit
        is_twelve = is_near(max(number, 1 / number), 12)
        if is_near(number, whole) and not (is_twelve and any(p > 1 for _, p in units)):
            return number, converted[0][0]
    return None


def _conversions(unit: Unit, power: float) -> Iterator[float]:
    yield unit.factor**power
    for name, exponent in named_powers(unit.text):
        yield float(name.factor) ** (exponent * power)
        for constant in _CUSTOMARY.get(name.spelling, ()):
            yield from (constant, 1 / constant)
        if name.spelling in ("h", "hr"):  # to or from minutes
            yield 60 ** (exponent * power)
        if name.decade and abs(name.decade) % 3 == 0:  # to or from the next prefix
            yield 1000 ** math.copysign(1, name.decade * exponent * power)


def _percentage_against_number(problem: Problem, node: ex.Expression) -> str:
    if not (ex.is_sum(node) or isinstance(node, ex.Compare)):
        return ""
    names = [child.name for child in node.children() if isinstance(child, ex.Name)]
    numbers = [child.value for child in node.children() if isinstance(child, ex.Number)]
    if names and numbers and problem.variables[names[0]].unit.terms == (("%", 1),):
        return names[0] if abs(numbers[0]) >= 5 else ""
    return ""


def unit_warnings(problem: Problem) -> Iterator[Remark]:
    """These need no sound dimensions, and often explain why those do not agree."""
    for variable in problem.variables.values():
        for word, other in mistakable_words(variable.unit).items():
            is_other = _is_force if word == "lb" else _is_thermal
            if is_other(problem, variable):
                place, cause = f"{place_of(problem, variable)}.unit", f"{word} is {_MEANINGS[word]}"
                yield Remark(place, cause, f"Write {other} if you mean that.", "unit")


def _is_force(problem: Problem, variable: Variable) -> bool:
    terms = dict(variable.unit.terms)
    lengths = [power for symbol, power in terms.items() if symbol in ("in", "ft")]
    if terms["lb"] != 1 or len(terms) > 1 + len(lengths):
        return False
    if any(s in ("g", "mg", "kg") for v in problem.variables.values() for s, _ in v.unit.terms):
        return False
    is_mass = re.match(r"m(?![a-z])|mass", variable.name) or is_said(problem, variable, r"\bmass")
    if lengths and not is_mass and (lengths[0] in (1, -2) or terms.get("in") == -1):
        return True
    is_named = re.fullmatch(r"(?:[FWPTNRVw]|[fF]orce|[lL]oad)[xyz\d]?(?:_\w+)?", variable.name)
    is_called = is_said(problem, variable, _FORCE_WORDS, _FORCE_WORDS)
    return not is_mass and lengths in ([], [-1]) and bool(is_named or is_called)


def _is_thermal(problem: Problem, variable: Variable) -> bool:
    if re.fullmatch(r"(?:d|[Dd]elta_?)?T(?:\d+|_\w+|[a-z])?|[tT]emp\w*", variable.name):
        return True
    if is_said(problem, variable, r"temperature|specific heat"):
        return True
    units = [each.unit for each in problem.variables.values()]
    has_current = any(
        "A" in dict(name.dimension.powers) and name.spelling not in ("C", "F")
        for unit in units
        for name, _ in named_powers(unit.text)
    )
    return not has_current and not _ELECTRIC.search(sheet_words(problem))
