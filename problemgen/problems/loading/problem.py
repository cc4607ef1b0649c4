"""From a problem file to its graph."""

import keyword
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from problemgen.errors import ProblemError
from problemgen.problems.checks.dimensions import dimension_faults
from problemgen.problems.formula.parse import parse_condition
from problemgen.problems.loading.charts import read_chart
from problemgen.problems.loading.choices import check_option_figures
from problemgen.problems.loading.examples import read_examples
from problemgen.problems.loading.figures.figure import read_figure
from problemgen.problems.loading.givens import read_given_keys, read_list, table_texts
from problemgen.problems.loading.lookups import read_lookup
from problemgen.problems.loading.schema import ProblemKeys, StepKeys
from problemgen.problems.loading.scope import Scope
from problemgen.problems.loading.steps import read_steps
from problemgen.problems.loading.systems import Solved, read_system
from problemgen.problems.model import Constraint, Problem, Variable
from problemgen.problems.source import Source, find_source
from problemgen.problems.toml_files import at, exactly_one, located, parse_section, parse_toml

MOST_PARTS = 26
_SECTIONS = ("given", "table", "lookup", "chart", "step")

V = TypeVar("V", bound=Variable)


def load_problem(reference: str | Path) -> Problem:
    """Load a bank id or a file, and refuse it if a formula's dimensions do not agree."""
    problem = build_problem(find_source(reference))
    for fault in dimension_faults(problem):
        raise fault
    return problem


def build_problem(source: Source, formulas: Mapping[str, str] | None = None) -> Problem:
    """The graph of a source. `formulas` replace those of some steps, to correct an issued key."""
    with located(ProblemError, source.file):
        data = parse_toml(source.text)
        if "problems" in data and "step" not in data:
            remedy = "Name a problem's file or id here; `generate` takes an assignment."
            raise ProblemError("this is an assignment, not a problem", remedy=remedy)
        keys = parse_section(ProblemKeys, data)
        _check_names(keys)
        for name in sorted((formulas or {}).keys() - keys.step.keys()):
            remedy = "Correct a later step that uses it."
            raise ProblemError(f"{name} has no formula of its own to correct", remedy=remedy)
        corrected = {name: _corrected(keys.step[name], f) for name, f in (formulas or {}).items()}
        steps = keys.step | corrected
        if corrected:
            # Other formulas were sound only against the old key.
            steps |= {n: s.model_copy(update={"also": []}) for n, s in steps.items() if s.also}
        problem = _build(source, keys, steps)
        examples = read_examples(problem, keys.example)
        return replace(problem, examples=examples, corrections=dict(formulas or {}))


def _build(source: Source, keys: ProblemKeys, steps: Mapping[str, StepKeys]) -> Problem:
    scope = Scope(source, tables={name: table_texts(rows) for name, rows in keys.table.items()})
    for name, lookup in keys.lookup.items():
        with at(f"lookup.{name}"):
            scope.lookups[name] = read_lookup(lookup)
    _add_givens(keys, scope)
    for name, chart in keys.chart.items():
        with at(f"chart.{name}"):
            scope.charts[name] = read_chart(name, chart, scope)
    _add_steps(keys, steps, scope)
    constraints = []
    for number, text in enumerate(keys.require, start=1):
        with at(f"require[{number}]"):
            constraints.append(Constraint(text, parse_condition(text, scope.vocabulary())))
    with at("statement"):
        statement = scope.sheet_text(keys.statement)
    with at("data_table"):
        if len({len(row) for row in keys.data_table}) > 1:
            raise ProblemError("its rows differ in length", remedy='Fill empty cells with "".')
        data_table = tuple(tuple(map(scope.sheet_text, row)) for row in keys.data_table)
    problem = Problem(
        source=source,
        title=keys.title,
        topic=keys.topic or source.topic,
        statement=statement,
        data_table=data_table,
        givens=scope.givens,
        tables=scope.tables,
        charts=scope.charts,
        steps=scope.steps,
        constraints=tuple(constraints),
        figures=tuple(
            read_figure(f"figure[{number}]", table, scope)
            for number, table in enumerate(keys.figure, start=1)
        ),
        pool=keys.pool,
        lookups=scope.lookups,
        lists=scope.lists,
    )
    _check_parts(problem)
    check_option_figures(problem)
    return problem


def _add_givens(keys: ProblemKeys, scope: Scope) -> None:
    for name, given in keys.given.items():
        with at(f"given.{name}"):
            if given.count or given.members:
                scope.lists[name], members = read_list(name, given, scope)
            else:
                members = [read_given_keys(name, given, keys.table, scope)]
            scope.givens |= _by_name(members, name, keys)


def _add_steps(keys: ProblemKeys, steps: Mapping[str, StepKeys], scope: Scope) -> None:
    """A system is read as it was first written, since a correction replaces one unknown alone."""
    solved: dict[str, Solved] = {}
    for name, step in steps.items():
        with at(f"step.{name}"):
            if isinstance(keys.step[name].solve, list) or step.unknowns:
                exactly_one(keys.step[name], "formula", "solve", "options")
                solved |= read_system(name, keys.step, scope)
            own = None if step.formula or isinstance(step.solve, str) else solved.get(name)
            scope.steps |= _by_name(read_steps(name, step, scope, own), name, keys)


def _by_name(variables: Sequence[V], written: str, keys: ProblemKeys) -> dict[str, V]:
    """A list or a complex step brings names that the file does not show."""
    for name in (variable.name for variable in variables):
        if name != written and any(name in getattr(keys, section) for section in _SECTIONS):
            raise ProblemError(f"it needs the name {name}, which is taken", remedy="Rename one.")
    return {variable.name: variable for variable in variables}


def _corrected(step: StepKeys, formula: str) -> StepKeys:
    """The step's mistakes go too: they were named against the old formula, and may be the new."""
    rule: dict[str, str | None] = {"formula": formula, "solve": None, "between": None}
    if step.solve is not None and "==" in formula:
        rule = {"solve": formula}
    return step.model_copy(update={**rule, "mistakes": []})


def _check_names(keys: ProblemKeys) -> None:
    seen: dict[str, str] = {}
    for section in _SECTIONS:
        for name in getattr(keys, section):
            place = f"{section}.{name}"
            is_word = name.isascii() and name.isidentifier() and not name.startswith("_")
            if not is_word or keyword.iskeyword(name) or name in ("pi", "self"):
                remedy = "Use letters, digits and _, and avoid words such as pi, in and lambda."
                raise ProblemError("this cannot be a name", place=place, remedy=remedy)
            if seen.setdefault(name, place) != place:
                cause = f"the name is taken by {seen[name]}"
                raise ProblemError(cause, place=place, remedy="Rename one of them.")


def _check_parts(problem: Problem) -> None:
    count = len(problem.parts)
    if not count:
        raise ProblemError("no step is asked", place="step", remedy="Give a step an `ask`.")
    if problem.pool and problem.pool > count:
        cause = f"{problem.pool} parts cannot be drawn from {count}"
        raise ProblemError(cause, place="pool", remedy="Ask more steps, or make it smaller.")
    if problem.pool and any(step.reading for step in problem.steps.values()):
        cause = "a pool could leave out a chart reading that other parts need"
        raise ProblemError(cause, place="pool", remedy="Remove it.")
    if (problem.pool or count) > MOST_PARTS:
        cause = f"more than {MOST_PARTS} parts are asked"
        raise ProblemError(cause, place="step", remedy="Split the problem in two.")
