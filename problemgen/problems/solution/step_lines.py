"""The lines in which each kind of step is written out. They are the same for the whole class."""

import inspect
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from problemgen.problems.formula import tree as ex
from problemgen.problems.formula.functions import RELATIONS
from problemgen.problems.formula.parse import Vocabulary, parse_equation
from problemgen.problems.formula.tree import rewrite
from problemgen.problems.model import Choice, Problem, Root, Step
from problemgen.problems.solution.substitution import Line, Writer, differs, is_angle, operand_of
from problemgen.problems.symbolic import key_formula
from problemgen.solver.marks import IMPLICIT_EQUATIONS
from problemgen.units import si_unit

_OPPOSITE: dict[ex.Relation, ex.Relation] = {"<": ">=", "<=": ">", "==": "!="}
_OPPOSITE |= {second: first for first, second in _OPPOSITE.items()}


@dataclass(frozen=True)
class Plan:
    """Conversions are keyed by name and unit; `reached` are those that the lines already show."""

    conversions: Mapping[tuple[str, str], Line]
    lines: tuple[Line, ...]
    reached: tuple[tuple[str, str], ...] = ()
    solved: bool = False


@lru_cache(maxsize=4096)
def plan_step(problem: Problem, step: Step, outcomes: tuple[bool, ...]) -> Plan:
    """The lines of a step, given the outcome of each of its `tests`."""
    taken = dict(zip(step.tests, outcomes, strict=True))
    if isinstance(step.rule, Choice):
        return _plan_choice(problem, taken)
    if step.in_terms_of and isinstance(step.rule, ex.Expression):
        return _plan_symbolic(problem, step, step.rule)

    def take_branch(node: ex.Expression) -> ex.Expression | None:
        if isinstance(node, ex.Conditional):
            return rewrite(node.then if taken[node.test] else node.otherwise, take_branch)
        return None

    if isinstance(step.rule, Root):
        return _plan_root(problem, step, rewrite(step.rule.equation, take_branch))
    formula = rewrite(step.rule, take_branch)
    if isinstance(formula, ex.Call) and formula.function in IMPLICIT_EQUATIONS:
        return _plan_root(problem, step, _equation_behind(formula, step.name))
    return _plan_formula(problem, step, formula)


def _plan_formula(problem: Problem, step: Step, formula: ex.Expression) -> Plan:
    gives_angle = is_angle(step.unit)
    writer = Writer(problem, as_declared=True, keep_angles=gives_angle)
    numbers = writer.numbers(formula)
    units = [step.unit, *filter(None, [step.via]), si_unit(step.unit)]
    unit = next((u for u in units if writer.holds(formula, numbers, operand_of(step, u))), None)
    if isinstance(formula, ex.Lookup):
        unit = step.unit
    elif unit is None:
        writer = Writer(problem, as_declared=False, keep_angles=gives_angle)
        numbers, unit = writer.numbers(formula), si_unit(step.unit)
    sides = [ex.Symbol(step.symbol), writer.symbols(formula), numbers]
    if isinstance(formula, ex.Lookup):
        sides = [numbers]
    elif isinstance(numbers, ex.Slot) or not formula.names():
        sides.pop()
    if differs(unit, step.unit) and not gives_angle:
        sides.append(writer.slot(operand_of(step, unit)))
    sides.append(writer.slot(operand_of(step, step.unit)))
    reached = () if gives_angle else ((step.name, unit.text),)
    return Plan(writer.conversions, (writer.line(*sides),), reached)


def _plan_symbolic(problem: Problem, step: Step, formula: ex.Expression) -> Plan:
    """The answer comes last. Its number is worked out first, if a later step needs one."""
    writer = Writer(problem, as_declared=True)
    sides = [ex.Symbol(step.symbol), writer.symbols(formula)]
    if not step.inputs <= set(step.in_terms_of):
        sides.append(writer.symbols(key_formula(step, problem.steps)))
    answer = writer.line(*sides)
    if not any(step.name in s.inputs and not s.in_terms_of for s in problem.steps.values()):
        return Plan({}, (answer,))
    numeric = _plan_formula(problem, step, formula)
    return Plan(numeric.conversions, (*numeric.lines, answer), numeric.reached)


def _plan_root(problem: Problem, step: Step, equation: ex.Expression) -> Plan:
    writer, numbers = _write_comparison(problem, equation, unknown=step.name)
    result = [ex.Symbol(step.symbol), writer.slot(operand_of(step, step.unit))]
    in_si = si_unit(step.unit)
    reached: tuple[tuple[str, str], ...] = ()
    if not writer.as_declared and differs(in_si, step.unit):
        result.insert(1, writer.slot(operand_of(step, in_si)))
        reached = ((step.name, in_si.text),)
    lines = (writer.line(writer.symbols(equation)), writer.line(numbers), writer.line(*result))
    return Plan(writer.conversions, lines, reached, solved=True)


def _plan_choice(problem: Problem, outcomes: Mapping[ex.Expression, bool]) -> Plan:
    conversions: dict[tuple[str, str], Line] = {}
    lines = []
    for test, holds in outcomes.items():
        assert isinstance(test, ex.Compare)
        if any(problem.steps[name].options for name in test.names() & problem.steps.keys()):
            continue
        writer, numbers = _write_comparison(problem, test)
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


def _write_comparison(
    problem: Problem, comparison: ex.Expression, unknown: str = ""
) -> tuple[Writer, ex.Expression]:
    writer = Writer(problem, as_declared=True, unknown=unknown)
    numbers = writer.numbers(comparison)
    if not writer.holds(comparison, numbers):
        writer = Writer(problem, as_declared=False, unknown=unknown)
        numbers = writer.numbers(comparison)
    return writer, numbers


def _equation_behind(call: ex.Call, unknown: str) -> ex.Expression:
    """The equation that an iterative function solves, in terms of its arguments."""
    names = inspect.signature(RELATIONS[call.function]).parameters
    arguments = {"x": ex.Name(unknown), **dict(zip(names, call.arguments, strict=True))}
    equation = parse_equation(IMPLICIT_EQUATIONS[call.function], Vocabulary(arguments))
    return rewrite(equation, lambda n: arguments[n.name] if isinstance(n, ex.Name) else None)
