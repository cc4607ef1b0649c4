"""Solving one problem on any inputs."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from problemgen.errors import ProblemError
from problemgen.problems.examples import Typed, over_defaults, read_inputs, solve_inputs
from problemgen.problems.loading.problem import load_problem
from problemgen.problems.model import Root
from problemgen.problems.toml_files import located
from problemgen.problems.variants.draw import draw_variants

Origin = Literal["input", "example", "drawn", "computed"]


@dataclass(frozen=True)
class Quantity:
    """`value` is a number in `unit`, or the name of an option."""

    value: float | str
    unit: str
    origin: Origin


@dataclass(frozen=True)
class Solution:
    givens: Mapping[str, Quantity]
    steps: Mapping[str, Quantity]


def solve(
    problem: str | Path,
    inputs: Mapping[str, Typed] | None = None,
    *,
    read_charts: bool = False,
) -> Solution:
    """Work a problem through. An input is a given or a step, as a number or text such as "3 m".

    What is left out comes from the first example. That includes its chart readings, unless
    `read_charts` is set. Without an example, it is drawn.
    """
    loaded = load_problem(problem)
    with located(ProblemError, str(problem)):
        stated = read_inputs(loaded, inputs or {})
    if loaded.examples:
        defaults = dict(loaded.examples[0].inputs)
    else:
        drawn = draw_variants(loaded, [0]).variants[0].values
        defaults = {name: value for name, value in drawn.items() if name not in loaded.steps}
    if read_charts:
        defaults = {name: value for name, value in defaults.items() if name not in loaded.steps}
    inputs_used = over_defaults(loaded, defaults, stated)
    variant = solve_inputs(loaded, inputs_used)

    def quantity(name: str) -> Quantity:
        value: float | str = float(f"{variant.values[name]:.14g}")
        if not math.isfinite(variant.values[name]):
            remedy = "Check that they are physically possible, and within any chart or table."
            if name in loaded.steps and isinstance(loaded.steps[name].rule, Root):
                remedy += " Its bracket, `between`, must hold one root."
            raise ProblemError(
                "it has no value for these inputs",
                file=problem,
                place=f"{'step' if name in loaded.steps else 'given'}.{name}",
                remedy=remedy,
            )
        if name in loaded.steps and loaded.steps[name].options:
            value = loaded.steps[name].chosen_names(variant.values[name])
        default: Origin = "example" if loaded.examples else "drawn"
        origin: Origin = (
            "input" if name in stated else default if name in inputs_used else "computed"
        )
        return Quantity(value, loaded.variables[name].unit.text, origin)

    givens = {name: quantity(name) for name, given in loaded.givens.items() if not given.hidden}
    return Solution(givens, {name: quantity(name) for name in loaded.steps})
