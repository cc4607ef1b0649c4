"""A problem's chart, stretched for one student. Each curve has an axis, and all share one grid."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from problemgen.documents.figures.chart_description import (
    axis_title,
    chart_description,
    reading_label,
)
from problemgen.documents.figures.frame import ruler
from problemgen.documents.figures.graph import Graph
from problemgen.documents.figures.style import CURVE_PENS
from problemgen.documents.figures.view import Drawn, View
from problemgen.problems.figures.chart_axes import chart_axes
from problemgen.problems.figures.keys import LineStyle
from problemgen.problems.figures.model import ChartFigure
from problemgen.problems.figures.scales import Scale
from problemgen.problems.formula.charts import Chart
from problemgen.problems.formula.evaluate import compute
from problemgen.problems.text import Math, Words
from problemgen.typeset.marks import Pen

_LINES: tuple[LineStyle, ...] = ("solid", "dashed", "dash-dot")
_PEAK_LINE = Pen(0.7)
# A reading is good to 2% where that much of its value is this far on the paper, in points.
_READABLE = 0.02
_LEAST_SEEN = 1.0


def draw_chart(figure: ChartFigure, view: View) -> Drawn:
    chart = figure.chart
    stretch = {name: float(compute(by, view.values)) for name, by in chart.stretch.items()}
    x, scales, data = chart_axes(figure, stretch)
    xs = data[chart.axis.name]
    graph = _frame(chart, x, scales)
    curves = {
        name: graph.curve(x.position(xs), scale.position(data[name]), CURVE_PENS[style])
        for (name, scale), style in zip(scales.items(), _LINES, strict=False)
    }
    points = {
        name: _position(chart, x, scales, curve, a, b)
        for name, curve, a, b in _readings(figure, view, stretch)
    }
    if figure.peak:
        value = float(chart.peak(figure.peak, stretch))
        peak = _position(
            chart, x, scales, figure.peak, value, chart.at(figure.peak, value, stretch)
        )
        _mark_peak(graph, peak, chart.curves[figure.peak].symbol)
    if view.where == "solution":
        _mark_readings(graph, figure, points, view)
    for name, curve in curves.items():
        if curve:
            graph.label_curve(curve, (Math(chart.curves[name].symbol),))
        else:
            graph.faults.append(f"over: no part of {name} lies within it")
    return Drawn(
        graph.box(),
        lambda: [*graph.faults, *_faults(figure, graph, scales, points, view)],
        chart_description(figure, view, x, stretch),
    )


def _frame(chart: Chart, x: Scale, scales: Mapping[str, Scale]) -> Graph:
    (name, first), *others = scales.items()
    first = first._replace(last=np.inf)
    bottom = ruler(x, axis_title(chart.axis), "bottom", True, True)
    left = ruler(first, axis_title(chart.curves[name]), "left", True, True)
    graph = Graph(x, first, "fine", bottom, left)
    for name, scale in others:
        graph.add_ruler(ruler(scale, axis_title(chart.curves[name]), "right", True, True))
    return graph


def _readings(
    figure: ChartFigure, view: View, stretch: Mapping[str, float]
) -> Iterator[tuple[str, str, float, float]]:
    """Each step that is looked up, with its curve and its point in SI."""
    for name, lookup in figure.readings.items():
        value = view.values[name]
        if lookup.mode == "peak":
            yield name, lookup.curve, value, figure.chart.at(lookup.curve, value, stretch)
        elif lookup.mode == "at":
            yield name, lookup.curve, compute(lookup.arguments[0], view.values), value
        else:
            yield name, lookup.curve, value, compute(lookup.arguments[0], view.values)


def _position(
    chart: Chart, x: Scale, ys: Mapping[str, Scale], curve: str, a: Any, b: Any
) -> complex:
    across = x.position(chart.axis.unit.from_si(float(a)))
    return complex(across, ys[curve].position(chart.curves[curve].unit.from_si(float(b))))


def _mark_peak(graph: Graph, peak: complex, symbol: str) -> None:
    if not graph.holds(np.array(peak)):
        graph.faults.append("peak: it lies outside the axes")
        return
    graph.guide(complex(peak.real, 0), complex(peak.real, graph.y.length), _PEAK_LINE)
    graph.mark(peak, "ring")
    graph.label_mark(peak, "ring", [(Words("peak "), Math(symbol))])


def _mark_readings(
    graph: Graph, figure: ChartFigure, points: Mapping[str, complex], view: View
) -> None:
    points = {name: point for name, point in points.items() if graph.holds(np.array(point))}
    tops: dict[float, float] = {}
    for name, point in points.items():
        across = round(point.real, 1)
        tops[across] = max(tops.get(across, 0.0), point.imag)
        if figure.readings[name].mode != "peak":
            order = figure.curves.index(figure.readings[name].curve)
            graph.guide(complex(graph.x.length if order else 0, point.imag), point)
        graph.mark(point, "dot")
    for across, top in tops.items():
        graph.guide(complex(across, 0), complex(across, top))
    for name, point in points.items():
        graph.label_mark(point, "dot", [reading_label(name, view)])


def _faults(
    figure: ChartFigure,
    graph: Graph,
    scales: Mapping[str, Scale],
    points: Mapping[str, complex],
    view: View,
) -> Iterator[str]:
    for name, point in points.items():
        lookup = figure.readings[name]
        scale, place = (
            (scales[lookup.curve], point.imag) if lookup.mode == "at" else (graph.x, point.real)
        )
        if not graph.holds(np.array(point)):
            yield f"over: the reading {name} lies outside the axes"
        elif not scale.step:
            step = view.variant.problem.steps[name]
            tolerance, value = step.tolerance_under(), view.variant.values[name]
            if scale.position(scale.low * (1 + tolerance.width(value) / value)) < _LEAST_SEEN:
                cause = f"{name} cannot be read to its tolerance on so many decades"
                yield f"over: {cause}; show less of the chart, or widen the tolerance"
        elif abs(place - scale.position(0.0)) * _READABLE < _LEAST_SEEN:
            cause = f"{name} is too near zero on its axis to be read to {_READABLE:.0%}"
            yield f"over: {cause}; show less of the chart, or narrow the draws"
