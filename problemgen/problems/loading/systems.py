"""Reading equations that are solved together, as a rule for each unknown's step."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from problemgen.errors import ProblemError, suggest
from problemgen.problems.formula import tree as ex
from problemgen.problems.formula.parse import parse_equation
from problemgen.problems.formula.systems import Simultaneous, degree
from problemgen.problems.loading.givens import variable_fields
from problemgen.problems.loading.schema import StepKeys
from problemgen.problems.loading.scope import Scope
from problemgen.problems.model import Variable
from problemgen.problems.toml_files import at


class Solved(NamedTuple):
    """`also` are the ways to find the unknown by putting earlier ones back into one equation."""

    rule: ex.Expression
    also: tuple[ex.Expression, ...]


def read_system(first: str, steps: Mapping[str, StepKeys], scope: Scope) -> dict[str, Solved]:
    texts = steps[first].solve
    variables = _unknowns(first, steps)
    if not isinstance(texts, list) or len(texts) != len(variables):
        cause = f"{len(variables)} unknowns need a list of {len(variables)} equations"
        raise ProblemError(cause, place="solve", remedy='Write solve = ["...", "..."].')
    unknowns = {each.name: ex.Unknown(each.name, each.unit) for each in variables}
    known = scope.vocabulary(hidden=False)
    vocabulary = replace(known, stand_ins={**known.stand_ins, **unknowns})
    equations = []
    for number, text in enumerate(texts, start=1):
        with at(f"solve[{number}]"):
            equations.append(parse_equation(text, vocabulary))
            if not degree(equations[-1], unknowns):
                raise ProblemError("the equation holds none of the unknowns")
    for name in unknowns:
        if not any(degree(equation, [name]) for equation in equations):
            raise ProblemError(f"no equation holds the unknown {name}", place="solve")
    is_linear = all(degree(equation, unknowns) == 1 for equation in equations)
    arguments = (*equations, *(() if is_linear else _brackets(variables, steps, scope)))
    every = tuple(unknowns.values())
    return {
        name: Solved(
            ex.Procedure(Simultaneous(every, unknown), arguments),
            tuple(_back_substitutions(every[place:], equations, scope)),
        )
        for place, (name, unknown) in enumerate(unknowns.items())
    }


def _unknowns(first: str, steps: Mapping[str, StepKeys]) -> list[Variable]:
    """In the order of their steps."""
    names, below = steps[first].unknowns or [], list(steps)[list(steps).index(first) :]
    with at("unknowns"):
        if first not in names:
            remedy = f'Write unknowns = ["{first}", ...], and give each of the others a step below.'
            raise ProblemError("the equations need their unknowns, with this step", remedy=remedy)
        for name in names:
            if name not in below:
                remedy = suggest(name, below) or f"Add [step.{name}], with its unit but no formula."
                raise ProblemError(f"there is no step {name!r} below this one", remedy=remedy)
            if name != first and (steps[name].formula or steps[name].solve or steps[name].options):
                cause = f"step.{name} has a rule of its own"
                raise ProblemError(cause, remedy="Leave it only its unit, `ask` and the like.")
    return [Variable(**variable_fields(name, steps[name])) for name in below if name in names]


def _brackets(
    variables: Sequence[Variable], steps: Mapping[str, StepKeys], scope: Scope
) -> Iterator[ex.Expression]:
    for variable in variables:
        if (between := steps[variable.name].between) is None:
            raise ProblemError(
                "the equations are not linear, so they may have several solutions",
                place="solve",
                remedy=f"Add `between = [low, high]` to each unknown, as to {variable.name}.",
            )
        with at(f"solve (step.{variable.name}.between)"):
            yield from scope.bracket(variable, between)


def _back_substitutions(
    remaining: Sequence[ex.Unknown], equations: Sequence[ex.Expression], scope: Scope
) -> Iterator[ex.Expression]:
    """For the first of the `remaining` unknowns, from an equation that holds none of the rest."""
    wanted, *later = remaining

    def as_known(node: ex.Expression) -> ex.Expression | None:
        is_earlier = isinstance(node, ex.Unknown) and node.name != wanted.name
        return ex.Name(node.name) if isinstance(node, ex.Unknown) and is_earlier else None

    # Without one of the student's own givens, a route would carry whoever copies a whole sheet.
    own = scope.givens.keys() | {name for name, step in scope.steps.items() if not step.ask}
    for equation in equations:
        is_alone = not degree(equation, [each.name for each in later])
        if is_alone and degree(equation, [wanted.name]) == 1 and equation.names() & own:
            yield ex.Procedure(Simultaneous((wanted,), wanted), (ex.rewrite(equation, as_known),))
