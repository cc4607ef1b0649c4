"""Reading the steps of a problem file."""

from dataclasses import replace

from problemgen.errors import ProblemError
from problemgen.problems.formula.complex_numbers import from_parts, is_complex
from problemgen.problems.formula.parse import (
    parse_complex,
    parse_equation,
    parse_formula,
)
from problemgen.problems.formula.properties import FluidProperty
from problemgen.problems.formula.tree import Call, Expression, Named, uses
from problemgen.problems.loading.choices import read_choice, read_named_size
from problemgen.problems.loading.givens import variable_fields
from problemgen.problems.loading.kinds import with_kind
from problemgen.problems.loading.schema import MistakeKeys, StepKeys
from problemgen.problems.loading.scope import Scope
from problemgen.problems.loading.systems import Solved
from problemgen.problems.model import (
    Choice,
    Mistake,
    Root,
    Step,
    Variable,
    rule_trees,
)
from problemgen.problems.tolerance import parse_tolerance
from problemgen.problems.toml_files import at, exactly_one
from problemgen.units import parse_unit

_NUMERIC_ONLY = {"unit", "tolerance", "mistakes", "also", "reading", "possible", "via", "between"}


def read_steps(name: str, keys: StepKeys, scope: Scope, solved: Solved | None) -> list[Step]:
    """The step or, if its formula is complex, its two parts. `solved` is its rule in a system."""
    if solved is None:
        exactly_one(keys, "formula", "solve", "options")
    steps = named = None
    if keys.formula is not None and not keys.asks_formula:
        with at("formula"):
            formula = parse_complex(
                keys.formula, replace(scope.vocabulary(hidden=False), takes_names=True)
            )
            named = read_named_size(formula, scope)
            is_split = is_complex(formula)
        steps = _complex_parts(name, formula, keys, scope) if is_split else None
    steps = steps or [_step(name, keys, scope, solved, named)]
    return [_noting_properties(step, scope) for step in steps]


def _noting_properties(step: Step, scope: Scope) -> Step:
    earlier = (scope.steps[name] for name in step.inputs & scope.steps.keys())
    found = any(uses(tree, FluidProperty) for tree in rule_trees(step.rule))
    return replace(step, uses_properties=found or any(each.uses_properties for each in earlier))


def _complex_parts(name: str, formula: Expression, keys: StepKeys, scope: Scope) -> list[Step]:
    if misplaced := sorted(keys.model_fields_set - {"formula", "unit", "symbol", "why", "meant"}):
        remedy = f"Put it on a later step, such as abs({name}), arg({name}) or real({name})."
        raise ProblemError("a complex step cannot have this", place=misplaced[0], remedy=remedy)
    fields = variable_fields(name, keys)
    names = {"real": f"{name}_re", "imag": f"{name}_im"}
    whole = Named(from_parts(*names.values()), fields["symbol"])
    with at("why"):
        why = scope.solution_text(keys.why) if keys.why else None
    return [
        Step(
            name=own,
            symbol=rf"\mathrm{{{own[-2:].title()}}}({whole.tex})",
            unit=fields["unit"],
            rule=Call(function, (formula,)),
            why=why,
            part_of=whole,
        )
        for function, own in names.items()
    ]


def _step(
    name: str, keys: StepKeys, scope: Scope, solved: Solved | None, named: Choice | None
) -> Step:
    _check_combination(keys, is_choice=bool(keys.options or named))
    fields = variable_fields(name, keys)
    variable = Variable(**fields)
    rule = read_choice(keys, scope) if keys.options else solved.rule if solved else named
    symbols = scope.vocabulary().numbers if keys.asks_formula else ()
    mistakes = []
    for number, mistake in enumerate(keys.mistakes, start=1):
        with at(f"mistakes[{number}]"):
            exactly_one(mistake, "formula", "solve")
            between = mistake.between or keys.between
            wrong = _rule(variable, mistake, between, scope, name, *symbols)
            mistakes.append(Mistake(name, wrong, " ".join(mistake.says.split()), mistake.credit))
    with at("why"):
        itself = () if keys.options or named else (name,)
        why = scope.solution_text(keys.why, *itself) if keys.why else None
    with at("ask"):
        ask = scope.sheet_text(keys.ask) if keys.ask else None
    with at("tolerance"):
        tolerance = (
            None if keys.tolerance is None else parse_tolerance(keys.tolerance, variable.unit)
        )
    with at("via"):
        via = None if keys.via is None else parse_unit(keys.via)
    with at("also"):
        also = tuple(parse_formula(text, scope.vocabulary(hidden=False)) for text in keys.also)
    step = Step(
        **fields,
        rule=rule or _rule(variable, keys, keys.between, scope, *symbols),
        why=why,
        ask=ask,
        hint=" ".join(keys.hint.split()),
        reading=keys.reading,
        tolerance=tolerance,
        possible=keys.possible,
        via=via,
        mistakes=tuple(mistakes),
        also=also + (solved.also if solved else ()),
    )
    return with_kind(step, keys, scope)


def _check_combination(keys: StepKeys, *, is_choice: bool) -> None:
    refused = (_NUMERIC_ONLY if is_choice else set()) | (set() if keys.options else {"answer"})
    if misplaced := sorted(keys.model_fields_set & refused):
        kind = (
            "a choice" if keys.options else "a name from a table" if is_choice else "a numeric step"
        )
        raise ProblemError(f"{kind} cannot have this", place=misplaced[0], remedy="Remove it.")
    if keys.hint and not keys.ask:
        cause = "a step that is not asked would never show its hint"
        raise ProblemError(cause, place="hint", remedy="Move it to a step that has an `ask`.")
    if keys.reading and not keys.ask:
        raise ProblemError(
            "a chart reading must be asked, so that what follows is graded from the student's own",
            remedy="Give it an `ask`.",
        )


def _rule(
    variable: Variable,
    keys: StepKeys | MistakeKeys,
    between: tuple[float | str, float | str] | None,
    scope: Scope,
    *extra: str,
) -> Expression | Root:
    if keys.formula is not None:
        with at("formula"):
            return parse_formula(keys.formula, scope.vocabulary(*extra, hidden=False))
    if between is None:
        raise ProblemError("`solve` needs a bracket", remedy="Add `between = [low, high]`.")
    name = variable.name
    with at("solve"):
        equation = parse_equation(str(keys.solve), scope.vocabulary(name, hidden=False))
        if name not in equation.names():
            raise ProblemError(f"the equation does not hold its unknown, {name}")
    with at("between"):
        low, high = scope.bracket(variable, between)
    return Root(equation, low, high)
