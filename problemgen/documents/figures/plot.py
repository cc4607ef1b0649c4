"""A plot: its formulas worked out for one student, on axes that fit them."""

from collections.abc import Iterator, Sequence
from itertools import cycle
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from problemgen.documents.figures.descriptions import joined
from problemgen.documents.figures.frame import ruler, titled
from problemgen.documents.figures.graph import MARKERS, Curve, Graph
from problemgen.documents.figures.plot_description import described_curves, described_marks
from problemgen.documents.figures.style import CURVE_PENS, LABEL_SIZE
from problemgen.documents.figures.view import Drawn, View
from problemgen.documents.model import Description
from problemgen.errors import ProblemError
from problemgen.problems.figures.keys import Marker, Where
from problemgen.problems.figures.model import Mark, Plot, PlotAxis, Trace
from problemgen.problems.figures.scales import UNIT, Scale, fitted_scale
from problemgen.problems.formula.evaluate import Array, compute
from problemgen.problems.text import Amount, Text
from problemgen.problems.toml_files import at
from problemgen.problems.variants.variant import rounded_amount
from problemgen.typeset.text.lines import line

_SHARES = np.linspace(0, 1, 65)
_HEADROOM = 0.06

# The axes and curves of each fixed plot, which every student's marks are then added to.
_BACKDROPS: WeakKeyDictionary[Plot, dict[Where, tuple[Graph, Description]]] = WeakKeyDictionary()


class _Member(NamedTuple):
    """One curve of a trace, which has several if it is a family."""

    trace: Trace
    amount: Amount | None
    marker: Marker
    xs: Array
    ys: Array


def draw_plot(figure: Plot, view: View) -> Drawn:
    marks = [(mark, _point(figure, mark, view)) for mark in figure.marks if view.shows(mark.show)]
    if figure.fixed:
        backdrops = _BACKDROPS.setdefault(figure, {})
        if view.where not in backdrops:
            graph, curves = _backdrop(figure, view, [])
            _label_curves(graph, curves, view)
            graph.store()
            backdrops[view.where] = graph, _described(figure, curves, view)
        backdrop, description = backdrops[view.where]
        graph, curves = backdrop.copy(), []
    else:
        graph, curves = _backdrop(figure, view, [point for _, point in marks])
        description = _described(figure, curves, view)
    _add_marks(graph, marks, view)
    _label_curves(graph, curves, view)
    text = joined([description.text, described_marks(figure, marks, view)])
    return Drawn(graph.box(), lambda: graph.faults, description._replace(text=text))


def _described(figure: Plot, curves: Sequence[tuple[_Member, Curve]], view: View) -> Description:
    named = [(_name(member, view), member.xs, member.ys) for member, _ in curves]
    return described_curves(figure, named, view)


def _name(member: _Member, view: View) -> Text:
    label = view.variant.text(member.trace.label)
    return joined([label, (member.amount,)], " = ") if member.amount else label


def _point(figure: Plot, mark: Mark, view: View) -> complex:
    with at(mark.place):
        x, y = mark.at
        return complex(view.number(x, figure.x.unit), view.number(y, figure.y.unit))


def _backdrop(
    figure: Plot, view: View, marked: Sequence[complex]
) -> tuple[Graph, list[tuple[_Member, Curve]]]:
    traces = [trace for trace in figure.traces if view.shows(trace.show)]
    width, height = (UNIT * side for side in figure.size)
    # Only a curve with ends of its own can bear on the x axis; the others then span it.
    bounded = {t: list(_members(figure, t, view, None)) for t in traces if t.points or t.over}
    with at("x"):
        xs = [member.xs for members in bounded.values() for member in members]
        x = _scale(figure.x, view, [*xs, np.real(marked)], width, 0.0)
    members = [each for t in traces for each in bounded.get(t) or _members(figure, t, view, x)]
    with at("y"):
        ys = [each.ys[(each.xs >= x.low) & (each.xs <= x.high)] for each in members]
        y = _scale(figure.y, view, [*ys, np.imag(marked)], height, _HEADROOM)
    titles = [titled(view.variant.text(axis.label), axis.unit) for axis in (figure.x, figure.y)]
    bottom = ruler(x, titles[0], "bottom", figure.x.numbers, figure.grid == "fine")
    left = ruler(y, titles[1], "left", figure.y.numbers, figure.grid == "fine")
    graph = Graph(x, y, figure.grid, bottom, left)
    curves = []
    for member in members:
        pen = CURVE_PENS[member.trace.line]
        if curve := graph.curve(x.position(member.xs), y.position(member.ys), pen, member.marker):
            curves.append((member, curve))
        else:
            graph.faults.append(f"{member.trace.place}: no part of it lies within the axes")
    return graph, curves


def _members(figure: Plot, trace: Trace, view: View, x: Scale | None) -> Iterator[_Member]:
    family, across, up = trace.family, figure.x.unit, figure.y.unit
    is_varied = family and trace.marker != "none"
    markers = cycle(MARKERS if is_varied else [trace.marker])
    for value, marker in zip(family.values if family else [0.0], markers, strict=False):
        values, amount = dict(view.values), None
        with at(trace.place):
            if family:
                amount = rounded_amount(view.number(value, family.unit), family.unit)
                values[family.name] = family.unit.to_si(amount.value)
            if trace.formula is None:
                xs = np.array([view.number(a, across, values) for a, _ in trace.points])
                ys = np.array([view.number(b, up, values) for _, b in trace.points])
            else:
                ends = x[:2] if x else [view.number(e, across, values) for e in trace.over or ()]
                low, high = np.log(ends) if figure.x.log else ends
                xs = low + (high - low) * _SHARES
                xs = np.exp(xs) if figure.x.log else xs
                values[figure.x.name] = across.to_si(xs)
                ys = up.from_si(compute(trace.formula, values)) + np.zeros_like(xs)
        yield _Member(trace, amount, marker, xs, np.where(np.abs(ys) < 1e100, ys, np.nan))


def _scale(
    axis: PlotAxis, view: View, data: Sequence[Array], length: float, headroom: float
) -> Scale:
    low, high = (
        None if end is None else view.number(end, axis.unit) for end in (axis.low, axis.high)
    )
    if low is None or high is None:
        values = np.concatenate(data)
        values = values[values > 0] if axis.log else values[np.isfinite(values)]
        if not len(values):
            cause = f"nothing in the {view.where} sets the ends of this axis"
            raise ProblemError(cause, remedy="Give it a `range`.")
        least, most = float(values.min()), float(values.max())
        if low is None:
            low = 0.0 if not axis.log and (0 < least < most / 2 or 0 < least == most) else least
        if high is None:
            high = most + (0.0 if axis.log else headroom * (most - low))
    exact = (isinstance(axis.low, float), isinstance(axis.high, float))
    apart = 20.0 if headroom else 32.0  # numbers side by side need more room than stacked ones
    return fitted_scale(low, high, length, log=axis.log, exact=exact, apart=apart)


def _add_marks(graph: Graph, marks: Sequence[tuple[Mark, complex]], view: View) -> None:
    placed = []
    for (mark, value), usual in zip(marks, cycle(MARKERS), strict=False):
        point = complex(graph.x.position(value.real), graph.y.position(value.imag))
        if not graph.holds(np.array(point)):
            graph.faults.append(f"{mark.place}: it lies outside the axes")
            continue
        if mark.guides:
            graph.guide(complex(point.real, 0), point)
            graph.guide(complex(0, point.imag), point)
        graph.mark(point, mark.marker or usual)
        placed.append((point, mark.marker or usual, mark.label))
    for point, marker, label in placed:
        if label:
            graph.label_mark(point, marker, [view.variant.text(text) for text in label])


def _label_curves(graph: Graph, curves: Sequence[tuple[_Member, Curve]], view: View) -> None:
    ends: list[tuple[Curve, Text]] = []
    title: Text = ()
    for member, curve in curves:
        text = view.variant.text(member.trace.label)
        if member.amount and member.trace.label_at == "end":
            text, title = (member.amount,), text
        elif member.amount and text:
            text = _name(member, view)
        if not text:
            continue
        if member.trace.label_at == "end":
            ends.append((curve, text))
        elif member.trace.label_at == "legend":
            graph.add_key(curve.pen, curve.marker, line(text, LABEL_SIZE))
        else:
            graph.label_curve(curve, text)
    if ends:
        graph.label_ends(ends, title)
