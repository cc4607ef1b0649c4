"""A chart in words, with enough of its points to read it to within the tolerance."""

from collections.abc import Mapping

import numpy as np

from problemgen.documents.figures.descriptions import joined, number_text, sentence, telling_points
from problemgen.documents.figures.frame import titled
from problemgen.documents.figures.view import View
from problemgen.documents.model import Description, Inline, Table
from problemgen.problems.figures.model import ChartFigure
from problemgen.problems.figures.scales import Scale
from problemgen.problems.formula.evaluate import Array, round_figures
from problemgen.problems.formula.tree import Axis
from problemgen.problems.text import Math, Text, Words

# Points are chosen from those that divide each numbered step of the axis into so many.
_DIVISIONS = 20


def chart_description(
    figure: ChartFigure, view: View, x: Scale, stretch: Mapping[str, float]
) -> Description:
    chart = figure.chart
    titles = [axis_title(chart.curves[name]) for name in figure.curves]
    sentences = [sentence("graph", joined(titles, "; "), axis_title(chart.axis))]
    if figure.peak:
        value = number_text(chart.axis.unit.from_si(float(chart.peak(figure.peak, stretch))))
        curve, axis = Math(chart.curves[figure.peak].symbol), Math(chart.axis.symbol)
        sentences.append(sentence("peak", (curve,), (axis,), value))
    if view.where == "solution":
        readings = joined((reading_label(name, view) for name in figure.readings), "; ")
        return Description(joined([*sentences, readings and sentence("also_marked", readings)]))
    rows: tuple[tuple[Inline, ...], ...] = (
        (axis_title(chart.axis), *titles),
        *_points(figure, x, stretch),
    )
    return Description(
        joined(sentences), (Table(rows, sentence("points_on", sentence("the_curves"))),)
    )


def axis_title(axis: Axis) -> Text:
    return titled((Words(f"{axis.label}, " if axis.label else ""), Math(axis.symbol)), axis.unit)


def reading_label(name: str, view: View) -> Text:
    return Math(view.variant.problem.steps[name].symbol), Words(" = "), view.variant.amount(name)


def _points(figure: ChartFigure, x: Scale, stretch: Mapping[str, float]) -> list[tuple[Text, ...]]:
    chart = figure.chart

    def samples(axis: Axis) -> Array:
        return np.asarray(
            axis.unit.from_si(chart.samples[axis.name] * chart.scale(axis.name, stretch))
        )

    dense = samples(chart.axis)
    if x.step:
        count = round((x.high - x.low) / x.step) * _DIVISIONS + 1
        xs = np.linspace(x.low, x.high, count)
    else:
        count = round(np.log10(x.high / x.low)) * 3 * _DIVISIONS + 1
        xs = round_figures(np.geomspace(x.low, x.high, count), 3)
    curves = [
        np.interp(xs, dense, samples(chart.curves[name]), left=np.nan, right=np.nan)
        for name in figure.curves
    ]
    kept = telling_points(xs, curves, range(0, count, _DIVISIONS))
    rows = np.column_stack([xs, *curves])[kept]
    return [
        tuple(map(number_text, row)) for row in rows[np.isfinite(rows[:, 1:]).any(axis=1)].tolist()
    ]
