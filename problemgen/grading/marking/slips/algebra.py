"""Slips of algebra: a term, a factor or a power that is lost, or the wrong function."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from problemgen.grading.marking.slips.change import symbol_of
from problemgen.grading.marking.slips.edit import SOMETIMES, Edit
from problemgen.problems.formula import tree as ex
from problemgen.problems.model import Variable
from problemgen.problems.text.symbols import plain_symbol
from problemgen.units import DIMENSIONLESS, format_number

Variables = Mapping[str, Variable]

_CONFUSED = {
    "sin": ("cos", "tan"),
    "cos": ("sin",),
    "tan": ("cot", "sin"),
    "cot": ("tan",),
    "atan": ("asin", "acos"),
    "asin": ("acos", "atan"),
    "acos": ("asin",),
    "ln": ("log10",),
    "log10": ("ln",),
}


def in_sum(node: ex.Expression, variables: Variables) -> Iterator[Edit]:
    for term in ex.terms(node):
        if not isinstance(term, ex.Number):
            name = _describe(term, variables, "the term with ")
            yield Edit(f"{name} was left out", SOMETIMES, term, ex.Number(0))
            yield Edit(f"{name} has the wrong sign", SOMETIMES, term, ex.Negative(term))


def in_product(factors: Iterable[ex.Expression], variables: Variables) -> Iterator[Edit]:
    for factor in factors:
        name = _describe(factor, variables)
        if isinstance(factor, ex.Number | ex.Pi):
            yield Edit(f"the factor {name} was left out", SOMETIMES, factor, ex.Number(1))
        elif isinstance(factor, ex.Name):
            yield Edit(f"{name} was left out", SOMETIMES, factor, ex.Number(1))
            if variables[factor.name].unit.dimension == DIMENSIONLESS:
                words = f"multiplying and dividing by {name} were confused"
                yield Edit(words, SOMETIMES, factor, ex.Binary(ex.Number(1), factor, "/"))


def in_function(node: ex.Expression, variables: Variables) -> Iterator[Edit]:
    match node:
        case ex.Call("sqrt", [argument]):
            words = f"the square root of {_describe(argument, variables)} was not taken"
            yield Edit(words, SOMETIMES, node, argument)
        case ex.Call(function):
            for other in _CONFUSED.get(function, ()):
                words = f"{other} was used in place of {function}"
                yield Edit(words, SOMETIMES, node, replace(node, function=other))
        case ex.Binary(base, ex.Number(power), "**"):
            name = _describe(base, variables)
            for wrong in (1, 2) if power == 3 else {1} - {power}:
                words = f"{name} was raised to the power {wrong:g}, not {power:g}"
                yield Edit(words, SOMETIMES, node, replace(node, right=ex.Number(wrong)))
        case ex.Lookup(chart, curve, "at"):
            for other in sorted(chart.curves.keys() - {curve}):
                wrong_curve, right = (plain_symbol(chart.curves[c].symbol) for c in (other, curve))
                words = f"the curve of {wrong_curve} was read in place of {right}"
                yield Edit(words, SOMETIMES, node, replace(node, curve=other))


def _describe(node: ex.Expression, variables: Variables, lead: str = "the expression in ") -> str:
    match node:
        case ex.Name(name) | ex.InUnit(ex.Name(name)):
            return symbol_of(variables[name])
        case ex.Pi():
            return "π"
        case ex.Number(value):
            return format_number(value)
        case ex.WithUnit(ex.Number(value), unit):
            return f"{format_number(value)} {unit.text}"
    names = (part.name for part in node.walk() if isinstance(part, ex.Name))
    *others, last = dict.fromkeys(symbol_of(variables[name]) for name in names) or ["a constant"]
    return f"{lead}{', '.join(others)} and {last}" if others else f"{lead}{last}"
