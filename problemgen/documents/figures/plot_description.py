"""A plot in words. It gives numbers only where the plot's axes do."""

from collections.abc import Sequence

import numpy as np

from problemgen.documents.figures.descriptions import joined, number_text, sentence, telling_points
from problemgen.documents.figures.frame import titled
from problemgen.documents.figures.view import View
from problemgen.documents.model import Description, Table
from problemgen.problems.figures.model import Mark, Plot
from problemgen.problems.formula.evaluate import Array
from problemgen.problems.text import Text

_EVERY = 8  # of a formula's samples, to start from


def described_curves(
    figure: Plot, curves: Sequence[tuple[Text, Array, Array]], view: View
) -> Description:
    """`curves` are each one's name and points. A solution is not read from, so it lists none."""
    across, up = (titled(view.variant.text(each.label), each.unit) for each in (figure.x, figure.y))
    names = joined((name for name, _, _ in curves), "; ")
    text = joined(
        [
            sentence("graph" if curves else "empty_graph", up, across),
            names and sentence("curves", names),
        ]
    )
    if view.where == "solution" or not _has_numbers(figure):
        return Description(text)
    tables = (
        Table(((across, up), *_points(xs, ys)), sentence("points_on", name or sentence("a_curve")))
        for name, xs, ys in curves
    )
    return Description(text, tuple(tables))


def described_marks(figure: Plot, marks: Sequence[tuple[Mark, complex]], view: View) -> Text:
    def described(mark: Mark, point: complex) -> Text:
        label = joined(map(view.variant.text, mark.label), ", ")
        if not _has_numbers(figure):
            return label
        across, up = map(number_text, (point.real, point.imag))
        return sentence("point", label or sentence("a_point"), across, up)

    listed = joined((described(*each) for each in marks), "; ")
    return listed and sentence("also_marked", listed)


def _has_numbers(figure: Plot) -> bool:
    return figure.x.numbers and figure.y.numbers


def _points(xs: Array, ys: Array) -> list[tuple[Text, Text]]:
    """Points that are few, or that turn back, are given as they are."""
    kept: Sequence[int] = range(len(xs))
    if len(xs) > 2 * _EVERY and (np.diff(xs) > 0).all():
        kept = telling_points(xs, [ys], kept[::_EVERY])
    return [(number_text(xs[i]), number_text(ys[i])) for i in kept if np.isfinite(ys[i])]
