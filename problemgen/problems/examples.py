"""Solving a problem on stated inputs: its own examples, or a user's."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from problemgen.errors import ProblemError, suggest
from problemgen.problems.evaluation import evaluate, in_si
from problemgen.problems.formula.statistics import DataList
from problemgen.problems.model import Column, Derived, Problem
from problemgen.problems.toml_files import at
from problemgen.problems.variants.sampling import derive
from problemgen.problems.variants.variant import Variant
from problemgen.problems.zeros import without_dust
from problemgen.units import format_number, read_given

Typed = float | str | Sequence[float | str]


def read_inputs(problem: Problem, typed: Mapping[str, Typed]) -> dict[str, float]:
    """Givens and steps in their own units, from numbers, "3 m", or the name of an option or row."""
    inputs: dict[str, float] = {}
    # Rows come first, so that a value stated beside one replaces its cell.
    for name in sorted(typed, key=lambda name: name not in problem.tables):
        value = typed[name]
        with at(name):
            if name in problem.lists:
                inputs |= read_inputs(problem, _members(problem.lists[name], value))
            elif isinstance(value, Sequence) and not isinstance(value, str):
                raise ProblemError("this is one value, not a list", remedy="Remove the brackets.")
            elif name in problem.tables:
                inputs |= _row(problem, name, str(value))
            elif name not in problem.variables:
                remedy = suggest(name, [*problem.variables, *problem.tables, *problem.lists])
                raise ProblemError("there is no such given or step", remedy=remedy)
            elif name in problem.steps and (options := problem.steps[name].options):
                names = [option.name for option in options]
                if problem.steps[name].kind == "selection":
                    listed = {each.strip() for each in str(value).split(",")}
                    inputs[name] = sum(2 ** _position(each, names) for each in listed)
                else:
                    inputs[name] = _position(str(value), names)
            elif isinstance(value, str):
                variable = problem.variables[name]
                inputs[name] = read_given(value, variable.unit, measure=variable.measure)
            else:
                inputs[name] = float(value)
    return inputs


def over_defaults(
    problem: Problem, defaults: Mapping[str, float], stated: Mapping[str, float]
) -> dict[str, float]:
    """Both together, less each derived given whose default rests on something that changed."""
    inputs = {**defaults, **stated}
    changed = {name for name, value in stated.items() if defaults.get(name) != value}
    for name, given in problem.givens.items():
        sources = given.draw.formula.names() if isinstance(given.draw, Derived) else frozenset()
        if name not in stated and sources & changed:
            inputs.pop(name, None)
            changed.add(name)
    return inputs


def solve_inputs(problem: Problem, inputs: Mapping[str, float]) -> Variant:
    """Work through the steps. Derived givens may be left out; a step is taken as stated."""
    givens = {k: np.array([v]) for k, v in inputs.items() if k not in problem.steps}
    for name, given in problem.givens.items():
        if name not in givens and isinstance(given.draw, Derived):
            givens[name] = derive(given, given.draw, np.array([0.5]), in_si(problem, givens))
    fixed = {k: np.array([v]) for k, v in inputs.items() if k in problem.steps}
    worked = without_dust(problem, evaluate(problem, givens, fixed=fixed))
    values = {k: float(v[0]) for k, v in worked.items()}
    return Variant(problem, values, problem.parts[: problem.pool])


def example_faults(problem: Problem) -> Iterator[ProblemError]:
    for number, example in enumerate(problem.examples, start=1):
        values = solve_inputs(problem, example.inputs).values
        for name, expected in example.expect.items():
            found = values[name]
            if name in problem.steps:
                found = problem.steps[name].nearest(found, expected)
            if not (
                example.tolerance.accepts(found, expected) or (abs(found) < 1e-12 and not expected)
            ):
                yield ProblemError(
                    f"the steps give {describe_value(problem, name, found)}, but the example "
                    f"expects {describe_value(problem, name, expected)}",
                    file=problem.source.file,
                    place=f"example[{number}].expect.{name}",
                    remedy="Correct the formula or the example.",
                )


def describe_value(problem: Problem, name: str, value: float) -> str:
    if not np.isfinite(value):
        return "no value"
    if name in problem.steps and problem.steps[name].options:
        return problem.steps[name].chosen_names(value)
    return f"{format_number(float(f'{value:.6g}'))} {problem.variables[name].unit.text}".rstrip()


def _members(data: DataList, typed: Typed) -> dict[str, float | str]:
    """From a list, or from text with commas between the values."""
    values = typed.strip("[] ").split(",") if isinstance(typed, str) else typed
    if not isinstance(values, Sequence) or len(values) != len(data.members):
        remedy = "Write them with commas between, as in [1.5, 2, 3]."
        raise ProblemError(f"this is a list of {len(data.members)} values", remedy=remedy)
    return dict(zip(data.members, values, strict=True))


def _position(name: str, names: Sequence[str]) -> int:
    if name not in names:
        raise ProblemError(f"{name!r} is not one of its options", remedy=suggest(name, names))
    return names.index(name)


def _row(problem: Problem, table: str, name: str) -> dict[str, float]:
    index = _position(name, [row.get("name", "") for row in problem.tables[table]])
    return {table: float(index)} | {
        key: given.draw.values[index]
        for key, given in problem.givens.items()
        if isinstance(given.draw, Column) and given.draw.table == table
    }
