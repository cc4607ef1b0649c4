"""Loaded figures. They compare by identity, so that they are cheap keys for caches."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from problemgen.problems.figures.keys import GridStyle, Label, LineStyle, Marker, Show
from problemgen.problems.figures.parts import Element
from problemgen.problems.formula.charts import Chart
from problemgen.problems.formula.tree import Expression, Lookup
from problemgen.problems.text.template import TextTemplate
from problemgen.units import Unit

# A number is in its axis's unit, and a formula is in SI.
Value = float | Expression
Lines = tuple[TextTemplate, ...]


@dataclass(frozen=True, eq=False, kw_only=True)
class Figure:
    """`place` is its key, for messages. `values` are its own named formulas, in order."""

    place: str
    show: Show
    caption: TextTemplate | None
    description: TextTemplate | None
    values: Mapping[str, Expression] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Item:
    """A part of a schematic. One that is `fixed` has the same shape for every student."""

    place: str
    part: Element
    fixed: bool


@dataclass(frozen=True, eq=False, kw_only=True)
class Schematic(Figure):
    """Its parts keep their labels and formulas as typed; the mappings hold them as read."""

    items: tuple[Item, ...]
    labels: Mapping[Label, Lines]
    formulas: Mapping[str, Expression]


@dataclass(frozen=True, eq=False)
class PlotAxis:
    """A limit of None is automatic."""

    name: str
    label: TextTemplate
    unit: Unit
    low: Value | None
    high: Value | None
    log: bool
    numbers: bool


@dataclass(frozen=True, eq=False)
class Family:
    name: str
    unit: Unit
    values: tuple[Value, ...]


@dataclass(frozen=True, eq=False, kw_only=True)
class Trace:
    """A curve of a plot: a formula of the x variable, or straight lines through points."""

    place: str
    formula: Expression | None
    over: tuple[Value, Value] | None
    points: tuple[tuple[Value, Value], ...]
    family: Family | None
    label: TextTemplate
    label_at: str
    line: LineStyle
    marker: Marker
    show: Show


@dataclass(frozen=True, eq=False)
class Mark:
    place: str
    at: tuple[Value, Value]
    label: Lines
    guides: bool
    marker: Marker | None
    show: Show


@dataclass(frozen=True, eq=False, kw_only=True)
class Plot(Figure):
    """One that is `fixed` has the same axes and curves for every student."""

    x: PlotAxis
    y: PlotAxis
    size: tuple[float, float]
    grid: GridStyle
    traces: tuple[Trace, ...]
    marks: tuple[Mark, ...]
    fixed: bool


@dataclass(frozen=True, eq=False, kw_only=True)
class ChartFigure(Figure):
    """`over` is unstretched. `readings` holds the steps that are look-ups in the curves shown."""

    chart: Chart
    curves: tuple[str, ...]
    over: tuple[float, float] | None
    peak: str | None
    height: float
    readings: Mapping[str, Lookup]


@dataclass(frozen=True, eq=False, kw_only=True)
class Image(Figure):
    data: bytes
    width: float
