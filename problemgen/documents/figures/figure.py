"""Each figure of a variant with its caption, and what is wrong with them."""

from collections.abc import Iterator

import numpy as np

from problemgen.documents.figures.chart import draw_chart
from problemgen.documents.figures.plot import draw_plot
from problemgen.documents.figures.schematic import draw_schematic
from problemgen.documents.figures.style import COLUMN_WIDTH, LABEL_SIZE, UNIT
from problemgen.documents.figures.view import Drawn, View
from problemgen.errors import ProblemError
from problemgen.problems.figures.keys import Where
from problemgen.problems.figures.model import ChartFigure, Figure, Image, Plot, Schematic
from problemgen.problems.toml_files import located
from problemgen.problems.variants.variant import Variant
from problemgen.typeset.box import Box, overlay, scaled, stack
from problemgen.typeset.images import image_box
from problemgen.typeset.text.lines import paragraphs

_TALLEST = 335.0
_LEAST_SCALE = 0.85
_NARROWEST_CAPTION = 220.0


def draw_figures(variant: Variant, where: Where, width: float) -> list[Box]:
    """The figures that the sheet or the solution shows, none wider than `width`."""
    boxes = []
    for figure in _shown(variant, where):
        box = _draw(figure, variant, where).box
        factor = _reduction(box, width)
        box = box if factor == 1 else scaled(box, factor)
        if figure.caption:
            measure = min(width, max(round(box.width), _NARROWEST_CAPTION))
            lines = paragraphs(variant.text(figure.caption), LABEL_SIZE, measure, "italic")
            box = stack([box, stack(lines, align=0.5)], space=3.0, align=0.5)
            box = overlay([(box, 0.0, box.depth)])
        boxes.append(box)
    return boxes


def label_faults(variant: Variant) -> list[str]:
    """Labels that overlap or are crossed, and all else that would spoil this variant's figures."""
    faults = (*_faults(variant, "sheet"), *_faults(variant, "solution"))
    return list(dict.fromkeys(faults))


def _faults(variant: Variant, where: Where) -> Iterator[str]:
    for figure in _shown(variant, where):
        try:
            box, faults = _draw(figure, variant, where)
        except ProblemError as error:
            yield f"{error.place}: {error.cause}"
            continue
        yield from (f"{figure.place}.{fault}" for fault in faults())
        if not isinstance(figure, Image) and _reduction(box, COLUMN_WIDTH) < _LEAST_SCALE:
            most = f"{COLUMN_WIDTH / UNIT:.0f} by {_TALLEST // UNIT:.0f}"
            yield f"{figure.place}: it is so much larger than {most} that its text is too small"


def _shown(variant: Variant, where: Where) -> Iterator[Figure]:
    return (figure for figure in variant.problem.figures if figure.show in (where, "both"))


def _reduction(box: Box, width: float) -> float:
    return min(1.0, width / max(box.width, 1.0), _TALLEST / max(box.span, 1.0))


def _draw(figure: Figure, variant: Variant, where: Where) -> Drawn:
    file = variant.problem.source.file
    with located(ProblemError, file, figure.place), np.errstate(all="ignore"):
        view = View(figure, variant, where)
        match figure:
            case Schematic():
                return draw_schematic(figure, view)
            case Plot():
                return draw_plot(figure, view)
            case ChartFigure():
                return draw_chart(figure, view)
            case Image():
                picture = image_box(figure.data)
                return Drawn(scaled(picture, figure.width * UNIT / picture.width), tuple)
    raise TypeError(f"{type(figure).__name__} cannot be drawn")
