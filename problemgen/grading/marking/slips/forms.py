"""Wrong forms that people give to formulas, found from the formulas themselves.

A form is used throughout: every place that the same words describe is changed together.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

from problemgen.grading.marking.slips import algebra, physics
from problemgen.grading.marking.slips.change import Change
from problemgen.grading.marking.slips.edit import Edit
from problemgen.problems.formula import tree as ex
from problemgen.problems.model import Choice, Mistake, Problem, Root, Step

# Against the same slip with one quantity alone.
_HABIT = 0.03


@lru_cache(maxsize=256)
def wrong_forms(problem: Problem) -> tuple[Change, ...]:
    alike: dict[str, list[tuple[Step, Edit]]] = defaultdict(list)
    habits: dict[str, list[tuple[Step, Edit]]] = defaultdict(list)
    for step in problem.steps.values():
        for edit in _edits(problem, step):
            alike[edit.words].append((step, edit))
            if edit.habit:
                habits[edit.habit].append((step, edit))
    forms = [_form(words, edits[0][1].prior, edits) for words, edits in alike.items()]
    # A habit is the better account only where it shows in more than one quantity.
    forms += [
        _form(words, _HABIT * edits[0][1].prior, edits)
        for words, edits in habits.items()
        if len({edit.words for _, edit in edits}) > 1
    ]
    return tuple(forms)


def _form(words: str, prior: float, edits: Sequence[tuple[Step, Edit]]) -> Change:
    by_step: dict[Step, dict[ex.Expression, ex.Expression]] = defaultdict(dict)
    for step, edit in edits:
        by_step[step][edit.node] = edit.replacement
    rules = tuple(_edited(step, nodes) for step, nodes in by_step.items())
    return Change(prior, f"It looks as though {words}.", rules=rules)


def _edited(step: Step, nodes: Mapping[ex.Expression, ex.Expression]) -> Mistake:
    if isinstance(step.rule, Root):
        equation = ex.rewrite(step.rule.equation, nodes.get)
        assert isinstance(equation, ex.Compare)
        return Mistake(step.name, replace(step.rule, equation=equation), "")
    assert isinstance(step.rule, ex.Expression)
    return Mistake(step.name, ex.rewrite(step.rule, nodes.get), "")


def _edits(problem: Problem, step: Step) -> Iterator[Edit]:
    if isinstance(step.rule, Choice):
        return
    variables = problem.variables
    nodes = list((step.rule.equation if isinstance(step.rule, Root) else step.rule).walk())
    in_product = {child for node in nodes if _is_product(node) for child in node.children()}
    in_sum = {child for node in nodes if ex.is_sum(node) for child in node.children()}
    for node in nodes:
        if _is_product(node) and node not in in_product:
            factors = dict(_factors(node))
            relations = list(physics.in_product(factors, variables))
            yield from relations
            # Where the constants belong to a known relation, that says it better.
            named = [factor for factor in factors if isinstance(factor, ex.Name)]
            yield from algebra.in_product(named if relations else factors, variables)
        if ex.is_sum(node) and node not in in_sum:
            yield from algebra.in_sum(node, variables)
        yield from algebra.in_function(node, variables)
        yield from physics.in_quantity(node, step, problem)


def _is_product(node: ex.Expression) -> bool:
    match node:
        case ex.Binary(operator="*" | "/") | ex.Binary(operator="**", right=ex.Number()):
            return True
    return isinstance(node, ex.Call) and node.function == "sqrt"


def _factors(node: ex.Expression, power: float = 1) -> Iterator[tuple[ex.Expression, float]]:
    match node:
        case ex.Binary(left, right, "*" | "/" as operator):
            yield from _factors(left, power)
            yield from _factors(right, power if operator == "*" else -power)
        case ex.Binary(base, ex.Number(exponent), "**"):
            yield from _factors(base, power * exponent)
        case ex.Call("sqrt", [argument]):
            yield from _factors(argument, power / 2)
        case _:
            yield node, power
