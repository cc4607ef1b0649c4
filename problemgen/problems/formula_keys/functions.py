"""The key of a part that asks for a function, such as v(t), with the student's own numbers in it.

The function takes each variable in that variable's unit, and gives its value in the part's.
"""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import replace
from functools import partial, reduce

from problemgen.problems.formula import tree as ex
from problemgen.problems.formula.evaluate import compute
from problemgen.problems.formula.functions import SWITCHES
from problemgen.problems.model import Step, Variable

_FIGURES = 4


class Coefficient(ex.Named):
    """A part of a formula that holds no variable, and so is one number on each sheet."""


def key_function(step: Step, variables: Mapping[str, Variable]) -> ex.Expression:
    """The step's formula in the sheet's units, with all but its variables in coefficients."""

    def in_own_units(node: ex.Expression) -> ex.Expression | None:
        if isinstance(node, ex.Call) and node.function in SWITCHES:
            return switch(node)
        if not isinstance(node, ex.Name):
            return None
        if node.name in step.in_terms_of:
            return _to_si(node, variables[node.name])
        earlier = variables[node.name]
        if isinstance(earlier, Step) and earlier.in_terms_of:
            assert isinstance(earlier.rule, ex.Expression)
            return ex.rewrite(earlier.rule, in_own_units)
        return None

    def switch(call: ex.Call) -> ex.Expression | None:
        """Its argument has no scale, so with t in ms it is t - 2, and not 0.001*t - 0.002."""
        terms = list(_operands(call.arguments[0], "+", "-"))
        in_si = {term: ex.rewrite(term, in_own_units) for _, term in terms}
        match [term for term in in_si if not in_si[term].names().isdisjoint(step.in_terms_of)]:
            case [ex.Name(name) as bare] if name in step.in_terms_of:
                variable = variables[name]
                if not variable.is_on_a_scale:
                    own = {term: _from_si(in_si[term], variable) for term in in_si} | {bare: bare}
                    argument = _joined([(minus, own[term]) for minus, term in terms], "+", "-")
                    return replace(call, arguments=(argument,))
        return None

    assert isinstance(step.rule, ex.Expression)
    return _gathered(_from_si(ex.rewrite(step.rule, in_own_units), step), step.in_terms_of)


def in_si_units(
    function: ex.Expression, step: Step, variables: Mapping[str, Variable]
) -> ex.Expression:
    """A function in the sheet's units as a step's formula, which works in SI."""
    of_si = ex.rewrite(
        function, lambda n: _from_si(n, variables[n.name]) if isinstance(n, ex.Name) else None
    )
    return _to_si(of_si, step)


def coefficients(function: ex.Expression) -> Iterator[Coefficient]:
    return (node for node in function.walk() if isinstance(node, Coefficient))


def with_coefficients(
    function: ex.Expression, written: Callable[[Coefficient], ex.Expression]
) -> ex.Expression:
    return ex.rewrite(function, lambda n: written(n) if isinstance(n, Coefficient) else None)


def as_written(
    function: ex.Expression, number: Callable[[ex.Expression], ex.Expression]
) -> ex.Expression:
    """With the `number` for each coefficient. A plain multiple of π stays one, as in sin(2πt)."""

    def written(coefficient: Coefficient) -> ex.Expression:
        factors = list(_operands(coefficient.operand, "*", "/"))
        rest = [(divides, f) for divides, f in factors if divides or not isinstance(f, ex.Pi)]
        is_plain = all(
            isinstance(f, ex.Number) or (isinstance(f, ex.Name) and not divides)
            for divides, f in rest
        )
        if len(factors) - len(rest) != 1 or not is_plain:
            return number(coefficient)
        multiple = number(_joined(rest, "*", "/")) if rest else ex.Number(1)
        is_one = isinstance(multiple, ex.Number) and multiple.value == 1
        return ex.Pi() if is_one else ex.Binary(multiple, ex.Pi(), "*")

    return with_coefficients(function, written)


def with_numbers(function: ex.Expression, si: Mapping[str, float]) -> ex.Expression:
    """One student's function, as they would write it."""

    def number(coefficient: ex.Expression) -> ex.Expression:
        value = float(f"{compute(coefficient, si):.{_FIGURES}g}")
        return ex.Negative(ex.Number(-value)) if value < 0 else ex.Number(value)

    return _tidied(as_written(function, number))


def _tidied(tree: ex.Expression) -> ex.Expression:
    """With no factor of 1, and no sign straight after another."""
    match ex.rewrite(tree, lambda node: None if node is tree else _tidied(node)):
        case ex.Binary(ex.Number(1), factor, "*") | ex.Negative(ex.Negative(factor)):
            return factor
        case ex.Binary(ex.Negative(left), right, "*" | "/" as operator):
            return ex.Negative(_tidied(ex.Binary(left, right, operator)))
        case ex.Binary(left, ex.Negative(right), "+" | "-" as operator):
            return ex.Binary(left, right, "-" if operator == "+" else "+")
        case other:
            return other


def _to_si(tree: ex.Expression, variable: Variable) -> ex.Expression:
    if variable.unit.factor != 1:
        tree = ex.Binary(ex.Number(variable.unit.factor), tree, "*")
    return ex.Binary(tree, ex.Number(zero), "+") if (zero := variable.to_si(0.0)) else tree


def _from_si(tree: ex.Expression, variable: Variable) -> ex.Expression:
    if zero := variable.to_si(0.0):
        tree = ex.Binary(tree, ex.Number(zero), "-")
    factor = variable.unit.factor
    return tree if factor == 1 else ex.Binary(tree, ex.Number(factor), "/")


def _gathered(
    tree: ex.Expression, names: Collection[str], scale: ex.Expression | None = None
) -> ex.Expression:
    """`tree` times `scale`, with one coefficient for each product and one constant for each sum."""
    if tree.names().isdisjoint(names):
        is_plain = isinstance(tree, ex.Number) and tree.value == round(tree.value, 2)
        if is_plain and not scale:
            return tree
        return Coefficient(ex.Binary(scale, tree, "*") if scale else tree, "")
    if isinstance(tree, ex.Negative) or ex.is_sum(tree):
        return _sum(tree, names, scale)
    if scale or (isinstance(tree, ex.Binary) and tree.operator in ("*", "/")):
        return _product(tree, names, scale)
    return ex.rewrite(tree, lambda node: None if node is tree else _gathered(node, names))


def _sum(tree: ex.Expression, names: Collection[str], scale: ex.Expression | None) -> ex.Expression:
    terms = list(_operands(tree, "+", "-"))
    fixed = [term for term in terms if term[1].names().isdisjoint(names)]
    merged = [(False, _joined(fixed, "+", "-"))] if len(fixed) > 1 else fixed
    place = terms.index(fixed[0]) if fixed else 0
    terms = [term for term in terms if term not in fixed]
    terms[place:place] = merged
    return _joined([(minus, _gathered(term, names, scale)) for minus, term in terms], "+", "-")


def _product(
    tree: ex.Expression, names: Collection[str], scale: ex.Expression | None
) -> ex.Expression:
    factors = [*([(False, scale)] if scale else []), *_operands(tree, "*", "/")]
    is_negative = sum(isinstance(factor, ex.Negative) for _, factor in factors) % 2
    factors = [(d, f.operand if isinstance(f, ex.Negative) else f) for d, f in factors]
    fixed = [factor for factor in factors if factor[1].names().isdisjoint(names)]
    rest = [factor for factor in factors if factor not in fixed]
    gather = partial(_gathered, names=names)
    constant = _joined(fixed, "*", "/") if fixed else None
    if constant and len(rest) == 1 and not rest[0][0] and _has_scale(rest[0][1]):
        product = _gathered(rest[0][1], names, constant)
    else:
        first = [(False, gather(constant))] if constant else []
        product = _joined([*first, *((d, gather(factor)) for d, factor in rest)], "*", "/")
    return ex.Negative(product) if is_negative else product


def _has_scale(tree: ex.Expression) -> bool:
    """Whether a factor outside it is better multiplied in. That is not so of 1 - exp(-t)."""
    terms = (term for _, term in _operands(tree, "+", "-"))
    return not any(isinstance(term, ex.Number) and term.value == 1 for term in terms) and (
        ex.is_sum(tree) or (isinstance(tree, ex.Binary) and tree.operator != "**")
    )


def _operands(
    tree: ex.Expression, forward: ex.Operator, inverse: ex.Operator, is_inverse: bool = False
) -> Iterator[tuple[bool, ex.Expression]]:
    """The terms of a sum or the factors of a product, and whether each subtracts or divides."""
    if isinstance(tree, ex.Binary) and tree.operator in (forward, inverse):
        yield from _operands(tree.left, forward, inverse, is_inverse)
        yield from _operands(tree.right, forward, inverse, is_inverse != (tree.operator == inverse))
    elif isinstance(tree, ex.Negative) and inverse == "-":
        yield from _operands(tree.operand, forward, inverse, not is_inverse)
    else:
        yield is_inverse, tree


def _joined(
    operands: list[tuple[bool, ex.Expression]], forward: ex.Operator, inverse: ex.Operator
) -> ex.Expression:
    (is_inverse, first), *rest = operands
    if is_inverse:
        first = ex.Negative(first) if inverse == "-" else ex.Binary(ex.Number(1), first, "/")
    return reduce(lambda a, b: ex.Binary(a, b[1], inverse if b[0] else forward), rest, first)
