"""The axes of a chart as one student's sheet prints them: for drawing it, and for grading."""

from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from problemgen.problems.figures.model import ChartFigure
from problemgen.problems.figures.scales import UNIT, Scale, fitted_scale, matched_scales
from problemgen.problems.formula.charts import Chart
from problemgen.problems.formula.evaluate import Array
from problemgen.problems.formula.tree import Axis
from problemgen.problems.toml_files import at

_WIDTHS = {1: 390.0, 2: 370.0, 3: 335.0}  # by the number of y axes
_POINTS = 60


class ChartAxes(NamedTuple):
    """`points` are those to draw, of the axis and of each curve, in their own units."""

    x: Scale
    curves: dict[str, Scale]
    points: dict[str, Array]


def chart_axes(figure: ChartFigure, stretch: Mapping[str, float]) -> ChartAxes:
    chart = figure.chart
    data = {
        name: _axis(chart, name).unit.from_si(samples * chart.scale(name, stretch))
        for name, samples in _thinned(chart).items()
        if name == chart.axis.name or name in figure.curves
    }
    xs = data[chart.axis.name]
    low, high = float(xs[0]), float(xs[-1])
    if figure.over:
        unit, factor = chart.axis.unit, chart.scale(chart.axis.name, stretch)
        low, high = (unit.from_si(unit.to_si(end) * factor) for end in figure.over)
    with at("over"):
        width = _WIDTHS[len(figure.curves)]
        x = fitted_scale(low, high, width, log=chart.axis.log, exact=(False, False), apart=34.0)
    shown = (xs >= x.low) & (xs <= x.high)
    spans = [_span(data[name][shown]) for name in figure.curves]
    height = figure.height * UNIT
    scales = dict(zip(figure.curves, matched_scales(spans, height), strict=True))
    for name, (least, most) in zip(figure.curves, spans, strict=True):
        if chart.curves[name].log:
            scales[name] = fitted_scale(
                least, most, height, log=True, exact=(False, False), apart=0
            )
    return ChartAxes(x, scales, data)


def _axis(chart: Chart, name: str) -> Axis:
    return chart.curves.get(name, chart.axis)


@lru_cache(maxsize=64)
def _thinned(chart: Chart) -> Mapping[str, Array]:
    """Enough of the samples to draw, with the ends of every curve among them."""
    axis = chart.samples[chart.axis.name]
    ends = [x for curve in chart.curves.values() for x in (*curve.x[:1], *curve.x[-1:])]
    even = np.linspace(0, len(axis) - 1, _POINTS).astype(int)
    kept = np.union1d(even, np.searchsorted(axis, ends))
    return {name: samples[kept] for name, samples in chart.samples.items()}


def _span(values: Array) -> tuple[float, float]:
    values = values[np.abs(values) < 1e100]
    return (float(values.min()), float(values.max())) if len(values) else (0.0, 1.0)
