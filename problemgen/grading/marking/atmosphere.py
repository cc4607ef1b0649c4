"""A gauge pressure given where the absolute one is asked, and the reverse."""

import re
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from problemgen.problems.evaluation import Values
from problemgen.problems.formula import tree as ex
from problemgen.problems.formula.evaluate import Array, Mask, half_third_figure
from problemgen.problems.model import Problem, Step
from problemgen.units import parse_unit

_PRESSURE = parse_unit("Pa").dimension
_STANDARD = parse_unit("atm").factor
_NAME = re.compile(r"(?i)p_?(?:atm|baro|amb)[a-z]*")
# Where the atmosphere is not this many times the rounding, any small slip could look like it.
_CLEAR = 10
_SAYS = {
    "absolute": "This looks like the gauge pressure. The absolute pressure is asked: add the "
    "atmosphere's.",
    "gauge": "This looks like the absolute pressure. The gauge pressure is asked, which leaves "
    "out the atmosphere's.",
}


def atmosphere_slips(
    problem: Problem, step: Step, key: Values, value: Array, right: Array
) -> Iterator[tuple[Mask, str]]:
    """The answers that are out by the atmosphere's pressure, in the direction that fits."""
    if step.measure not in _SAYS or step.unit.dimension != _PRESSURE:
        return
    own = [problem.variables[name].to_si(key[name]) for name in _atmospheres(problem)]
    is_gauge = step.measure == "gauge"
    rounding = half_third_figure(value) + half_third_figure(right)
    # A student may add the standard atmosphere anywhere, but can leave out only the problem's.
    for pascals in [*own, _STANDARD] if is_gauge or not own else own:
        atmosphere = pascals / step.unit.factor
        error = np.abs(value - right - (atmosphere if is_gauge else -atmosphere))
        yield (error <= rounding) & (atmosphere >= _CLEAR * rounding), _SAYS[step.measure]


@lru_cache(maxsize=256)
def _atmospheres(problem: Problem) -> tuple[str, ...]:
    """Known by its name, or as what a step puts between a gauge and an absolute pressure."""
    variables = problem.variables
    names = set(filter(_NAME.fullmatch, variables))
    for step in problem.steps.values():
        match step.measure, step.rule:
            case "absolute", ex.Binary(ex.Name(first), ex.Name(second), "+"):
                pairs = (first, second), (second, first)
                names.update(other for one, other in pairs if variables[one].measure == "gauge")
            case "gauge", ex.Binary(ex.Name(first), ex.Name(second), "-"):
                if variables[first].measure == "absolute":
                    names.add(second)
    return tuple(sorted(name for name in names if variables[name].unit.dimension == _PRESSURE))
