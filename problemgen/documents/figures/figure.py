"""Each figure of a variant with its caption and description, and what is wrong with them."""

from collections.abc import Iterator

import numpy as np

from problemgen.documents import model
from problemgen.documents.figures.chart import draw_chart
from problemgen.documents.figures.descriptions import joined, sentence
from problemgen.documents.figures.plot import draw_plot
from problemgen.documents.figures.schematic import draw_schematic
from problemgen.documents.figures.style import COLUMN_WIDTH
from problemgen.documents.figures.view import Drawn, View
from problemgen.errors import ProblemError
from problemgen.problems.figures.keys import Where
from problemgen.problems.figures.model import ChartFigure, Figure, Image, Plot, Schematic
from problemgen.problems.figures.scales import UNIT
from problemgen.problems.text import Words
from problemgen.problems.toml_files import located
from problemgen.problems.variants.variant import Variant
from problemgen.typeset.box import Box, scaled
from problemgen.typeset.images import image_box

_TALLEST = 335.0
_LEAST_SCALE = 0.85


def figures_of(variant: Variant, where: Where) -> tuple[model.Figure, ...]:
    """The figures that the sheet or the solution shows, none wider than the column."""
    return tuple(
        _figure(figure, letter, variant, where)
        for letter, figure in _in_order(variant)
        if figure.show in (where, "both")
    )


def _in_order(variant: Variant) -> Iterator[tuple[str, Figure]]:
    """Figures that are options stand together, by their letters, if their part is asked."""
    problem = variant.problem
    options = {place for step in problem.steps.values() for place in step.option_figures}
    asked = {min(own): n for n in variant.parts if (own := problem.steps[n].option_figures)}
    for place, figure in enumerate(problem.figures):
        if place in asked:
            for letter, option in variant.options(asked[place]):
                assert option.figure is not None
                yield letter, problem.figures[option.figure]
        elif place not in options:
            yield "", figure


def _figure(figure: Figure, letter: str, variant: Variant, where: Where) -> model.Figure:
    box, _, derived = _draw(figure, variant, where)
    caption, own = (
        variant.text(each) if each else () for each in (figure.caption, figure.description)
    )
    if letter:
        caption = (Words(f"{letter}. "), *caption) if caption else (Words(letter),)
    description = derived._replace(text=joined([own, derived.text]))
    factor = _reduction(box)
    return model.Figure(box if factor == 1 else scaled(box, factor), caption, description)


def label_faults(variant: Variant) -> list[str]:
    """Labels that overlap or are crossed, and all else that would spoil this variant's figures."""
    faults = (*_faults(variant, "sheet"), *_faults(variant, "solution"))
    return list(dict.fromkeys(faults))


def _faults(variant: Variant, where: Where) -> Iterator[str]:
    for figure in _shown(variant, where):
        try:
            box, faults, _ = _draw(figure, variant, where)
        except ProblemError as error:
            yield f"{error.place}: {error.cause}"
            continue
        yield from (f"{figure.place}.{fault}" for fault in faults())
        if not isinstance(figure, Image) and _reduction(box) < _LEAST_SCALE:
            most = f"{COLUMN_WIDTH / UNIT:.0f} by {_TALLEST // UNIT:.0f}"
            yield f"{figure.place}: it is so much larger than {most} that its text is too small"


def _shown(variant: Variant, where: Where) -> Iterator[Figure]:
    return (figure for figure in variant.problem.figures if figure.show in (where, "both"))


def _reduction(box: Box) -> float:
    return min(1.0, COLUMN_WIDTH / max(box.width, 1.0), _TALLEST / max(box.span, 1.0))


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
                box = scaled(picture, figure.width * UNIT / picture.width)
                text = () if figure.description else sentence("picture")
                return Drawn(box, tuple, model.Description(text))
    raise TypeError(f"{type(figure).__name__} cannot be drawn")
