"""Draws on which a small difference in the working would jump to another size or whole number."""

from collections.abc import Collection, Iterator
from functools import reduce

import numpy as np

from problemgen.problems.evaluation import Values
from problemgen.problems.formula import tree as ex
from problemgen.problems.formula.evaluate import Array, Mask, compute
from problemgen.problems.formula.functions import ROUNDINGS, SWITCHES
from problemgen.problems.formula.lookups import StandardSize
from problemgen.problems.model import Step, rule_trees

# A value keeps this share of itself from an edge; but where edges are close, this share of a gap.
_MARGIN, _MOST_OF_GAP = 0.02, 0.15
# Beyond this many steps from zero, one step more is within any ordinary tolerance.
_MANY_STEPS = 1000
_EXACT = 1e-12


def near_edges(step: Step, si: Values, givens: Collection[str]) -> Iterator[tuple[str, Mask]]:
    for node in (node for tree in rule_trees(step.rule) for node in tree.walk()):
        match node:
            case ex.Procedure(StandardSize() as size, [argument]):
                # A row that a given picks, such as a tax band, is found without any working.
                if not (isinstance(argument, ex.Name) and argument.name in givens):
                    near = _near_size(size, compute(argument, si))
                    yield f"{step.name} is too near the edge between two sizes", near
            case ex.Call(function) if function in ROUNDINGS:
                yield f"{step.name} is too near where {function}() jumps", _near_jump(node, si)
            case ex.Call(function, [argument]) if function in SWITCHES:
                yield f"{step.name} is too near where {function}() jumps", _near_zero(argument, si)


def _near_size(size: StandardSize, value: Array) -> Mask:
    keys = size.rows[0]
    gaps = np.diff(keys)
    narrower = np.minimum(np.append(gaps, np.inf), np.append(np.inf, gaps))
    margins = np.minimum(_MARGIN * np.abs(keys), _MOST_OF_GAP * narrower)
    distances = np.abs(np.subtract.outer(value, keys))
    # A size that was taken from the table finds its own row exactly.
    return np.asarray(((distances < margins) & (distances > _EXACT * np.abs(keys))).any(axis=-1))


def _near_jump(call: ex.Call, si: Values) -> Mask:
    value, *places = (compute(argument, si) for argument in call.arguments)
    count = np.abs(value) * 10.0 ** sum(places)
    shifted = count + 0.5 * (call.function == "round")
    distance = np.abs(shifted - np.rint(shifted))
    # 12/4 is 3 for everybody, but people differ on rounding a half.
    is_exact = (distance <= _EXACT * count) & (call.function != "round")
    near = distance < np.minimum(_MARGIN * count, _MOST_OF_GAP)
    return np.asarray(near & ~is_exact & (count < _MANY_STEPS))


def _near_zero(argument: ex.Expression, si: Values) -> Mask:
    """Zero itself counts too, since books differ on the unit step's value there."""
    size = np.abs(compute(argument, si))
    near = (size <= _MARGIN * np.abs(compute(term, si)) for term in ex.terms(argument))
    return np.asarray(reduce(np.logical_or, near, size == 0))
