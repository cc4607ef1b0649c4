"""Warnings of a chart reading that must be closer than its grid can show."""

from collections.abc import Iterator, Sequence

import numpy as np

from problemgen.documents.figures.scales import ticks
from problemgen.problems.checks.remarks import Remark
from problemgen.problems.figures.chart_axes import chart_axes
from problemgen.problems.figures.model import ChartFigure
from problemgen.problems.formula.evaluate import compute
from problemgen.problems.variants.variant import Variant


def reading_warnings(variants: Sequence[Variant]) -> Iterator[Remark]:
    """For variants of one problem."""
    for figure in variants[0].problem.figures:
        if isinstance(figure, ChartFigure) and figure.show != "solution":
            measured = [divisions_allowed(figure, variant) for variant in variants]
            for name in measured[0]:
                if (least := min(each[name] for each in measured)) < 0.995:
                    yield Remark(
                        f"step.{name}.tolerance",
                        f"it is as little as {least:.2f} of the chart's smallest division",
                        f"Widen it, or give {figure.place} a narrower `over` or more `height`.",
                        "reading",
                    )


def divisions_allowed(figure: ChartFigure, variant: Variant) -> dict[str, float]:
    """The tolerance of each reading, in the divisions of the grid at that point."""
    chart, si = figure.chart, variant.si_values()
    axes = chart_axes(figure, {name: float(compute(by, si)) for name, by in chart.stretch.items()})
    allowed = {}
    for name, tolerance in variant.problem.tolerances().items():
        if lookup := figure.readings.get(name):
            is_upright = lookup.mode == "at"
            scale = axes.curves[lookup.curve] if is_upright else axes.x
            unit = (chart.curves[lookup.curve] if is_upright else chart.axis).unit
            step, key = variant.problem.steps[name], variant.values[name]
            ends = step.to_si(np.array([key, key + tolerance.width(key)]))
            at, edge = scale.position(unit.from_si(ends))
            # The curves share the grid of the first.
            grid = ticks(next(iter(axes.curves.values())) if is_upright else scale)
            lines = np.array([tick.position for tick in grid])
            allowed[name] = float(abs(edge - at) / np.interp(at, lines[1:], np.diff(lines)))
    return allowed
