"""A loaded problem: givens, and a graph of named steps over them."""

import math
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any, Literal

from problemgen.problems.figures.model import Figure
from problemgen.problems.formula.charts import Chart
from problemgen.problems.formula.lookups import LookupTable
from problemgen.problems.formula.properties import FluidProperty, has_coolprop
from problemgen.problems.formula.statistics import DataList
from problemgen.problems.formula.tree import (
    Binary,
    Compare,
    Conditional,
    Expression,
    Named,
    Number,
    Unknown,
    WithUnit,
    uses,
)
from problemgen.problems.source import Source
from problemgen.problems.text.template import TextTemplate
from problemgen.problems.tolerance import DEFAULT_TOLERANCE, READING_TOLERANCE, Tolerance
from problemgen.units import Measure, Unit, si_unit

# Printed tables of a fluid's properties differ among themselves, and are read by interpolation.
PROPERTY_TOLERANCE = Tolerance(0.02)


@dataclass(frozen=True, eq=False, kw_only=True)
class Variable:
    """A given or a step. Its values are kept in its own unit; formulas see them in SI."""

    name: str
    symbol: str
    unit: Unit
    measure: Measure | None = None
    mistakes: tuple["Mistake", ...] = ()

    @property
    def is_on_a_scale(self) -> bool:
        """Whether it is a temperature in degC or degF, and no difference."""
        return bool(self.unit.offset) and self.measure != "difference"

    def to_si(self, values: Any) -> Any:
        return self.unit.to_si(values, difference=self.measure == "difference")

    def constant(self, value: float) -> Expression:
        """A number in this variable's unit, as a formula."""
        return WithUnit(Number(self.to_si(value)), si_unit(self.unit))

    def from_si(self, values: Any) -> Any:
        return self.unit.from_si(values, difference=self.measure == "difference")


@dataclass(frozen=True, eq=False)
class Listed:
    """One of a few values; a constant is a list of one."""

    values: tuple[float, ...]


@dataclass(frozen=True, eq=False)
class Grid:
    """A value between two ends, on a `step` or to some `figures`. A formula's end is in SI."""

    low: float | Expression
    high: float | Expression
    step: float | None
    figures: int | None


@dataclass(frozen=True, eq=False)
class Derived:
    """A formula of earlier givens, off by up to `noise`, then rounded to a `step` or `figures`."""

    formula: Expression
    step: float | None
    figures: int | None
    noise: Tolerance | None = None


@dataclass(frozen=True, eq=False)
class Column:
    """The value in the row that was drawn from a table."""

    table: str
    values: tuple[float, ...]


@dataclass(frozen=True, eq=False, kw_only=True)
class Given(Variable):
    """A `hidden` given is never printed: it stretches a chart or steers other draws.

    One that is `looked_up` is not printed either, but steps use it: the student must find it.
    """

    draw: Listed | Grid | Column | Derived
    hidden: bool = False
    looked_up: bool = False
    # A figure or the wording tells it, so the statement need not.
    shown: bool = False

    @property
    def is_printed(self) -> bool:
        return not (self.hidden or self.looked_up)


@dataclass(frozen=True, eq=False)
class Root:
    """The value of the step, between two ends in SI, at which the equation holds."""

    equation: Compare
    low: Expression
    high: Expression


@dataclass(frozen=True, eq=False)
class Option:
    name: str
    text: TextTemplate
    when: Expression | None = None
    why: TextTemplate | None = None
    # The place, from 0, of the problem's figure that is this option.
    figure: int | None = None


@lru_cache(maxsize=1024)
def option_key(text: str) -> str:
    """An option's name or text as it is compared: its letters and its numbers."""
    return "".join(re.findall(r"(?<!\w)-(?=[\d.])|[.,](?=\d)|[^\W_]", text.casefold()))


@dataclass(frozen=True, eq=False)
class Choice:
    """Its value is an option's index: the first whose `when` holds, or else `otherwise`.

    With `several`, it has a bit for each option: those of `otherwise`, and each `when` that holds.
    With `row`, the options are the names in a table, and that look-up gives the index.
    """

    options: tuple[Option, ...]
    otherwise: int
    shuffle: bool
    several: bool = False
    partial_credit: bool = False
    row: Expression | None = None


Rule = Expression | Root | Choice
# What a student gives for a part. The step's value is a float whatever its kind.
AnswerKind = Literal["number", "direction", "choice", "selection", "formula"]


def rule_trees(rule: Rule) -> tuple[Expression, ...]:
    if isinstance(rule, Root):
        return rule.equation, rule.low, rule.high
    if isinstance(rule, Choice):
        return tuple(filter(None, (rule.row, *(option.when for option in rule.options))))
    return (rule,)


def subtracts(rule: Rule) -> bool:
    """Equations that are solved together subtract too, though no minus sign may show it."""
    nodes = rule.walk() if isinstance(rule, Expression) else ()
    return any(
        isinstance(node, Unknown) or (isinstance(node, Binary) and node.operator == "-")
        for node in nodes
    )


def rule_inputs(rule: Rule) -> frozenset[str]:
    return frozenset().union(*(tree.names() for tree in rule_trees(rule)))


@dataclass(frozen=True, eq=False)
class Mistake:
    """Another rule for `step`, which may be a given. Its own name stands for its right value."""

    step: str
    rule: Expression | Root
    says: str
    credit: float = 0.0


@dataclass(frozen=True, eq=False, kw_only=True)
class Step(Variable):
    rule: Rule
    why: TextTemplate | None = None
    ask: TextTemplate | None = None
    reading: bool = False
    tolerance: Tolerance | None = None
    # The values that the quantity can physically take, in its own unit.
    possible: tuple[float, float] | None = None
    # A unit that the worked solution reaches first, to avoid a detour through SI.
    via: Unit | None = None
    # Other sound formulas, which give the key's value from other givens and steps.
    also: tuple[Expression, ...] = ()
    is_direction: bool = False
    # The symbols of an answer that is a formula.
    in_terms_of: tuple[str, ...] = ()
    # Those symbols are the variables of a function, and all else in it is the student's numbers.
    is_function: bool = False
    # Plain text for a student whose answer is wrong.
    hint: str = ""
    # The complex step of which this is the real or the imaginary part.
    part_of: Named | None = None
    # It rests on a property of a fluid, which the student takes from printed tables.
    uses_properties: bool = False

    @cached_property
    def kind(self) -> AnswerKind:
        if isinstance(self.rule, Choice):
            return "selection" if self.rule.several else "choice"
        return "formula" if self.in_terms_of else "direction" if self.is_direction else "number"

    @cached_property
    def has_tolerance(self) -> bool:
        return self.kind in ("number", "direction")

    def chosen(self, value: float) -> tuple[Option, ...]:
        """The options that a value of a choice or a selection stands for."""
        if self.kind == "choice":
            return (self.options[int(value)],)
        return tuple(option for i, option in enumerate(self.options) if int(value) >> i & 1)

    def chosen_names(self, value: float) -> str:
        return ", ".join(option.name for option in self.chosen(value))

    def nearest(self, value: Any, target: Any) -> Any:
        """`value` itself or, for a direction, the same direction within half a turn of `target`."""
        if not self.is_direction:
            return value
        turn = self.from_si(math.tau)
        return value - turn * ((value - target + turn / 2) // turn)

    @cached_property
    def inputs(self) -> frozenset[str]:
        return rule_inputs(self.rule) - {self.name}

    @cached_property
    def tests(self) -> tuple[Expression, ...]:
        """What decides how the step is worked: each `if`, or each comparison of a choice."""
        if isinstance(self.rule, Choice):
            nodes = (node for o in self.rule.options if o.when for node in o.when.walk())
            return tuple(node for node in nodes if isinstance(node, Compare))
        tree = self.rule.equation if isinstance(self.rule, Root) else self.rule
        return tuple(node.test for node in tree.walk() if isinstance(node, Conditional))

    @cached_property
    def options(self) -> tuple[Option, ...]:
        """Empty unless the step is a choice."""
        return self.rule.options if isinstance(self.rule, Choice) else ()

    @cached_property
    def option_figures(self) -> tuple[int, ...]:
        """Empty unless its options are figures."""
        return tuple(option.figure for option in self.options if option.figure is not None)

    @property
    def has_partial_credit(self) -> bool:
        return isinstance(self.rule, Choice) and self.rule.partial_credit

    def tolerance_under(self, general: Tolerance = DEFAULT_TOLERANCE) -> Tolerance:
        """The step's own tolerance wins, but a reading is never held tighter than a calculation."""
        if self.uses_properties and not (self.tolerance or self.reading or general.absolute):
            return max(general, PROPERTY_TOLERANCE, key=lambda each: each.amount)
        own = self.tolerance or (READING_TOLERANCE if self.reading else general)
        return general if self.reading and not own.absolute and general.amount > own.amount else own


@dataclass(frozen=True, eq=False)
class Constraint:
    text: str
    condition: Expression


@dataclass(frozen=True, eq=False)
class Example:
    """`inputs` holds every given, and any step that is supplied, such as a chart reading."""

    inputs: Mapping[str, float]
    expect: Mapping[str, float]
    tolerance: Tolerance


@dataclass(frozen=True, eq=False, kw_only=True)
class Problem:
    source: Source
    # Formulas that replace those in the source, by step.
    corrections: Mapping[str, str] = field(default_factory=dict)
    title: str
    topic: str
    statement: TextTemplate
    # Values set out as a table under the statement; the first row is its heading.
    data_table: tuple[tuple[TextTemplate, ...], ...] = ()
    givens: Mapping[str, Given]
    # For each table of givens, the text fields of each row. A variant holds the row's index.
    tables: Mapping[str, tuple[Mapping[str, str], ...]] = field(default_factory=dict)
    charts: Mapping[str, Chart] = field(default_factory=dict)
    steps: Mapping[str, Step]
    constraints: tuple[Constraint, ...] = ()
    figures: tuple[Figure, ...] = ()
    examples: tuple[Example, ...] = ()
    # How many of the parts each student is asked, where they form a pool.
    pool: int | None = None
    lookups: Mapping[str, LookupTable] = field(default_factory=dict)
    lists: Mapping[str, DataList] = field(default_factory=dict)

    @cached_property
    def lacks_coolprop(self) -> bool:
        """It can be loaded and listed, but not worked, until that extra is installed."""
        draws = (given.draw for given in self.givens.values())
        needs = any(step.uses_properties for step in self.steps.values()) or any(
            isinstance(draw, Derived) and uses(draw.formula, FluidProperty) for draw in draws
        )
        return needs and not has_coolprop()

    @cached_property
    def id(self) -> str:
        return self.source.id

    @cached_property
    def variables(self) -> Mapping[str, Variable]:
        return {**self.givens, **self.steps}

    @cached_property
    def parts(self) -> tuple[str, ...]:
        """The steps that can be asked, in order."""
        return tuple(name for name, step in self.steps.items() if step.ask)

    @cached_property
    def shown_givens(self) -> tuple[str, ...]:
        """Those that a student can see: printed, or as the stretch of a chart."""
        factors = (by for chart in self.charts.values() for by in chart.stretch.values())
        stretching = frozenset().union(*(factor.names() for factor in factors))
        return tuple(n for n, given in self.givens.items() if not given.hidden or n in stretching)

    @cached_property
    def mistakes(self) -> tuple[Mistake, ...]:
        return tuple(m for variable in self.variables.values() for m in variable.mistakes)

    @cached_property
    def other_routes(self) -> tuple[Mistake, ...]:
        """Each `also` formula, in the form that `evaluate` swaps in."""
        return tuple(Mistake(n, rule, "") for n, step in self.steps.items() for rule in step.also)

    @cached_property
    def ancestors(self) -> Mapping[str, frozenset[str]]:
        """For each step, every given and step that it rests on."""
        found: dict[str, frozenset[str]] = {}
        for name, step in self.steps.items():
            found[name] = step.inputs.union(*(found.get(source, ()) for source in step.inputs))
        return found

    def behind(self, step: str) -> frozenset[str]:
        """The step itself, with its `ancestors`."""
        return self.ancestors[step] | {step}

    def working(self, part: str, asked: Collection[str]) -> list[str]:
        """The part, and the givens and steps that reach it through no other part, in order."""
        found = {part}
        for name, step in reversed(list(self.steps.items())):
            if name == part or (name in found and name not in asked):
                found |= step.inputs
        return [name for name in self.variables if name in found]

    def tolerances(self, general: Tolerance = DEFAULT_TOLERANCE) -> dict[str, Tolerance]:
        """The tolerance of each numeric part."""
        steps = (self.steps[name] for name in self.parts)
        return {step.name: step.tolerance_under(general) for step in steps if step.has_tolerance}
