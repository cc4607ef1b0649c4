"""The lines in which each kind of step is written out. They are the same for the whole class."""

import inspect
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from problemgen.problems.formula import tree as ex
from problemgen.problems.formula.functions import RELATIONS, ROUNDINGS
from problemgen.problems.formula.lookups import Interpolation, StandardSize
from problemgen.problems.formula.parse import parse_equation
from problemgen.problems.formula.properties import FluidProperty
from problemgen.problems.formula.statistics import Scatter
from problemgen.problems.formula.systems import Simultaneous
from problemgen.problems.formula.tree import rewrite
from problemgen.problems.formula.vocabulary import Vocabulary
from problemgen.problems.formula_keys.functions import as_written, key_function
from problemgen.problems.formula_keys.symbolic import key_formula
from problemgen.problems.model import Choice, Problem, Root, Step
from problemgen.problems.solution.substitution import (
    Line,
    Operand,
    Writer,
    differs,
    is_plane_angle,
    operand_of,
)
from problemgen.problems.solution.written_units import written_unit
from problemgen.solver.marks import IMPLICIT_EQUATIONS
from problemgen.units import parse_unit, si_unit

_MOST_TESTS = 12
_OPPOSITE: dict[ex.Relation, ex.Relation] = {"<": ">=", "<=": ">", "==": "!="}
_OPPOSITE |= {second: first for first, second in _OPPOSITE.items()}


@dataclass(frozen=True)
class Plan:
    """Conversions are keyed by name and unit; `reached` are those that the lines already show.

    `system` names the unknowns of equations that are solved together, which are shown only once.
    """

    conversions: Mapping[tuple[str, str], Line]
    lines: tuple[Line, ...]
    reached: tuple[tuple[str, str], ...] = ()
    solved: bool = False
    system: frozenset[str] = frozenset()


@lru_cache(maxsize=4096)
def plan_step(problem: Problem, step: Step, outcomes: tuple[bool, ...]) -> Plan:
    """The lines of a step, given the outcome of each of its `tests`."""
    taken = dict(zip(step.tests, outcomes, strict=True))
    if isinstance(step.rule, Choice):
        if isinstance(step.rule.row, ex.Procedure):
            return Plan({}, _plan_lookup(problem, step, step.rule.row).lines[:1])
        return _plan_choice(problem, _deciding(step.rule, taken))
    if step.in_terms_of and isinstance(step.rule, ex.Expression):
        return _plan_symbolic(problem, step, step.rule)

    def take_branch(node: ex.Expression) -> ex.Expression | None:
        if isinstance(node, ex.Conditional):
            return rewrite(node.then if taken[node.test] else node.otherwise, take_branch)
        if isinstance(node, ex.Procedure) and isinstance(node.routine, Interpolation):
            return node.routine.written([rewrite(each, take_branch) for each in node.arguments])
        return None

    if isinstance(step.rule, Root):
        return _plan_root(problem, step, rewrite(step.rule.equation, take_branch))
    formula = rewrite(step.rule, take_branch)
    if isinstance(formula, ex.Call) and formula.function in IMPLICIT_EQUATIONS:
        return _plan_root(problem, step, _equation_behind(formula, step.name))
    match formula:
        case ex.Call("real", [whole]) if step.part_of:
            return _plan_complex(problem, step, step.part_of, whole)
        case ex.Procedure(Simultaneous() as system, arguments):
            return _plan_system(problem, step, system, arguments)
        case ex.Procedure(FluidProperty() | StandardSize()):
            return _plan_lookup(problem, step, formula)
    return _plan_formula(problem, step, formula)


def _plan_lookup(problem: Problem, step: Step, lookup: ex.Procedure) -> Plan:
    """Nothing is calculated, so every value stays in its own unit."""
    writer = Writer(problem, as_declared=True, keep_angles=True)
    result = writer.slot(operand_of(step, step.unit))
    if not isinstance(size := lookup.routine, StandardSize):
        state = writer.numbers(lookup.routine.written(lookup.arguments))
        return Plan({}, (writer.line(ex.Symbol(step.symbol), state, result),))
    needed = lookup.arguments[0]
    value = writer.slot(Operand(needed, size.key.unit))
    match problem.steps.get(needed.name) if isinstance(needed, ex.Name) else None:
        case Step(rule=ex.Procedure(StandardSize(result=column))) if (
            column is size.key and not step.options
        ):
            its_row = ex.Applied(step.symbol, (ex.Compare(writer.symbols(needed), value, "=="),))
            return Plan({}, (writer.line(its_row, result),))
    row = ex.Procedure(replace(size, result=size.key), lookup.arguments)
    chosen = ex.Compare(ex.Symbol(size.key.symbol), writer.slot(Operand(row, size.key.unit)), "==")
    fits = ex.Compare(
        ex.Compare(writer.symbols(needed), value, "=="),
        writer.slot(Operand(row, size.key.unit)) if size.result is size.key else chosen,
        "<=" if size.upwards else ">=",
    )
    return Plan({}, (writer.line(fits), writer.line(ex.Symbol(step.symbol), result)))


def _plan_complex(problem: Problem, step: Step, whole: ex.Named, formula: ex.Expression) -> Plan:
    writer = Writer(problem, as_declared=True)
    numbers = writer.numbers(formula)
    if not writer.holds(formula, numbers, operand_of(step, step.unit)):
        writer = Writer(problem, as_declared=False)
        numbers = writer.numbers(formula)
    parts = Writer(problem, as_declared=True, operands=writer.operands).numbers(whole)
    sides = ex.Symbol(whole.tex), writer.symbols(formula), numbers, parts
    return Plan(writer.conversions, (writer.line(*sides),))


def _plan_system(
    problem: Problem, step: Step, system: Simultaneous, arguments: Sequence[ex.Expression]
) -> Plan:
    names = frozenset(unknown.name for unknown in system.unknowns)
    equations = [
        rewrite(each, lambda node: ex.Name(node.name) if isinstance(node, ex.Unknown) else None)
        for each in arguments[: len(names)]
    ]
    return replace(_plan_root(problem, step, *equations, unknowns=names), system=names)


def _plan_formula(problem: Problem, step: Step, formula: ex.Expression) -> Plan:
    gives_angle = is_plane_angle(step.unit)
    # Several sums, each written out, would not fit a line.
    is_alone = sum(isinstance(node, ex.Procedure) for node in formula.walk()) == 1
    writer = Writer(problem, as_declared=True, keep_angles=gives_angle, spells_sums=is_alone)
    numbers = writer.numbers(formula)
    units = [step.unit, *filter(None, [step.via]), si_unit(step.unit)]
    unit = next((u for u in units if writer.holds(formula, numbers, operand_of(step, u))), None)
    if isinstance(formula, ex.Lookup):
        unit = step.unit
    elif unit is None:
        writer = Writer(problem, as_declared=False, keep_angles=gives_angle, spells_sums=is_alone)
        numbers, unit = writer.numbers(formula), si_unit(step.unit)
    sides = [ex.Symbol(step.symbol), writer.symbols(formula), numbers]
    if isinstance(formula, ex.Lookup):
        sides = [numbers]
    elif isinstance(numbers, ex.Slot) or not formula.names():
        sides.pop()
    elif any(map(_rounds_a_result, formula.walk())):
        sides.append(_before_rounding(writer, formula))
    if differs(unit, step.unit) and not gives_angle:
        sides.append(writer.slot(operand_of(step, unit)))
    sides.append(writer.slot(operand_of(step, step.unit)))
    reached = () if gives_angle else ((step.name, unit.text),)
    return Plan(writer.conversions, (*_statistics(writer, formula), writer.line(*sides)), reached)


def _statistics(writer: Writer, formula: ex.Expression) -> Iterator[Line]:
    """The means behind each sum of deviations; then the sum, if its units must be converted."""
    procedures = [node for node in formula.walk() if isinstance(node, ex.Procedure)]
    sums = {node: node.routine for node in procedures if isinstance(node.routine, Scatter)}
    for node in dict.fromkeys([*(mean for each in sums.values() for mean in each.means), *sums]):
        unit = written_unit(node, writer.problem.variables)
        units = [unit]
        if not writer.as_declared and differs(unit, si_unit(unit)):
            units.append(si_unit(unit))
        if node not in sums or len(units) > 1:
            yield writer.line(writer.symbols(node), *(writer.slot(Operand(node, u)) for u in units))


def _rounds_a_result(node: ex.Expression) -> bool:
    is_rounding = isinstance(node, ex.Call) and node.function in ROUNDINGS
    return is_rounding and not isinstance(node.children()[0], ex.Name)


def _before_rounding(writer: Writer, formula: ex.Expression) -> ex.Expression:
    """The formula once more, with what it rounds worked out."""

    def worked_out(node: ex.Expression) -> ex.Expression | None:
        if not (isinstance(node, ex.Call) and _rounds_a_result(node)):
            return None
        value, *places = node.arguments
        unit = si_unit(written_unit(value, writer.problem.variables))
        return replace(node, arguments=(writer.slot(Operand(value, unit)), *places))

    return writer.numbers(rewrite(formula, worked_out))


def _plan_symbolic(problem: Problem, step: Step, formula: ex.Expression) -> Plan:
    """The answer comes last. Its number is worked out first, if a later step needs one."""
    writer = Writer(problem, as_declared=True)
    sides = [ex.Symbol(step.symbol), writer.symbols(formula)]
    if step.is_function:
        function = as_written(
            key_function(step, problem.variables),
            lambda number: writer.slot(Operand(number, parse_unit(""))),
        )
        written = writer.symbols(function)
        sides.append(ex.WithUnit(written, step.unit) if step.unit.terms else written)
    elif not step.inputs <= set(step.in_terms_of):
        sides.append(writer.symbols(key_formula(step, problem.steps)))
    answer = writer.line(*sides)
    if not any(step.name in s.inputs and not s.in_terms_of for s in problem.steps.values()):
        return Plan({}, (answer,))
    numeric = _plan_formula(problem, step, formula)
    return Plan(numeric.conversions, (*numeric.lines, answer), numeric.reached)


def _plan_root(
    problem: Problem, step: Step, *equations: ex.Expression, unknowns: frozenset[str] = frozenset()
) -> Plan:
    writer, numbers = _write_comparisons(problem, equations, unknowns | {step.name})
    result = [ex.Symbol(step.symbol), writer.slot(operand_of(step, step.unit))]
    in_si = si_unit(step.unit)
    reached: tuple[tuple[str, str], ...] = ()
    if not writer.as_declared and differs(in_si, step.unit):
        result.insert(1, writer.slot(operand_of(step, in_si)))
        reached = ((step.name, in_si.text),)
    if unknowns:
        numbers = [each for each in numbers if any(isinstance(n, ex.Slot) for n in each.walk())]
    lines = (*map(writer.line, [*map(writer.symbols, equations), *numbers]), writer.line(*result))
    return Plan(writer.conversions, lines, reached, solved=True)


def _deciding(choice: Choice, outcomes: dict[ex.Expression, bool]) -> dict[ex.Expression, bool]:
    """Of a long ladder of comparisons, only the first that holds and the one before it."""
    whens = [option.when for option in choice.options if option.when]
    if choice.several or len(whens) < _MOST_TESTS or whens != list(outcomes):
        return outcomes
    first = next((place for place, when in enumerate(whens) if outcomes[when]), len(whens))
    return {when: outcomes[when] for when in whens[max(first - 1, 0) : first + 1]}


def _plan_choice(problem: Problem, outcomes: Mapping[ex.Expression, bool]) -> Plan:
    conversions: dict[tuple[str, str], Line] = {}
    lines = []
    for test, holds in outcomes.items():
        assert isinstance(test, ex.Compare)
        if any(problem.steps[name].options for name in test.names() & problem.steps.keys()):
            continue
        writer, (numbers,) = _write_comparisons(problem, [test])
        assert isinstance(numbers, ex.Compare)
        left, right = numbers.left, numbers.right
        if test.left.names():
            left = ex.Compare(writer.symbols(test.left), left, "==")
        if test.right.names():
            right = ex.Compare(writer.symbols(test.right), right, "==")
        relation = test.relation if holds else _OPPOSITE[test.relation]
        lines.append(writer.line(ex.Compare(left, right, relation)))
        conversions |= writer.conversions
    return Plan(conversions, tuple(lines))


def _write_comparisons(
    problem: Problem, comparisons: Sequence[ex.Expression], unknowns: frozenset[str] = frozenset()
) -> tuple[Writer, list[ex.Expression]]:
    writer = Writer(problem, as_declared=True, unknowns=unknowns)
    numbers = [writer.numbers(each) for each in comparisons]
    if not all(map(writer.holds, comparisons, numbers)):
        writer = Writer(problem, as_declared=False, unknowns=unknowns)
        numbers = [writer.numbers(each) for each in comparisons]
    return writer, numbers


def _equation_behind(call: ex.Call, unknown: str) -> ex.Expression:
    """The equation that an iterative function solves, in terms of its arguments."""
    names = inspect.signature(RELATIONS[call.function]).parameters
    arguments = {"x": ex.Name(unknown), **dict(zip(names, call.arguments, strict=True))}
    equation = parse_equation(IMPLICIT_EQUATIONS[call.function], Vocabulary(arguments))
    return rewrite(equation, lambda n: arguments[n.name] if isinstance(n, ex.Name) else None)
