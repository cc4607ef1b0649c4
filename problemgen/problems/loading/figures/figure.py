"""From a `[[figure]]` table to its figure."""

from typing import Any

from problemgen.errors import ProblemError, suggest
from problemgen.problems.figures.keys import ChartFigureKeys, ImageKeys, PlotKeys, SchematicKeys
from problemgen.problems.figures.model import ChartFigure, Figure, Image
from problemgen.problems.formula.tree import Lookup
from problemgen.problems.loading.figures.plot import read_plot
from problemgen.problems.loading.figures.reader import Reader
from problemgen.problems.loading.figures.schematic import read_schematic
from problemgen.problems.loading.scope import Scope
from problemgen.problems.toml_files import at, parse_section

_MOST_AXES = 3
_SIGNATURES = (b"\x89PNG\r\n\x1a\n", b"\xff\xd8\xff")


def read_figure(place: str, table: dict[str, Any], scope: Scope) -> Figure:
    with at(place):
        match table.get("kind"):
            case "schematic":
                schematic = parse_section(SchematicKeys, table)
                return read_schematic(place, schematic, Reader(scope, schematic.show))
            case "plot":
                plot = parse_section(PlotKeys, table)
                return read_plot(place, plot, Reader(scope, plot.show))
            case "chart":
                chart = parse_section(ChartFigureKeys, table)
                return _chart(place, chart, Reader(scope, chart.show))
            case "image":
                image = parse_section(ImageKeys, table)
                return _image(place, image, Reader(scope, image.show))
            case kind:
                cause = f"there is no kind {kind!r}" if kind else "the key 'kind' is missing"
                remedy = suggest(str(kind), ["schematic", "chart", "plot", "image"])
                raise ProblemError(cause, place="kind", remedy=remedy)


def _chart(place: str, keys: ChartFigureKeys, reader: Reader) -> ChartFigure:
    charts = reader.scope.charts
    if keys.chart not in charts:
        remedy = suggest(keys.chart, charts) or f"Add a [chart.{keys.chart}] table."
        raise ProblemError(f"there is no chart {keys.chart!r}", place="chart", remedy=remedy)
    chart = charts[keys.chart]
    curves = tuple(dict.fromkeys(keys.curves or chart.curves))
    with at("curves"):
        for curve in curves:
            chart.check_lookup(curve, "at")
        if len(curves) > _MOST_AXES:
            remedy = "List fewer, and put the rest in a second figure."
            raise ProblemError(f"a chart shows at most {_MOST_AXES} curves", remedy=remedy)
    if keys.peak is not None and keys.peak not in curves:
        cause = f"{keys.peak!r} is not among the curves shown"
        raise ProblemError(cause, place="peak", remedy=suggest(keys.peak, curves))
    if keys.over and keys.over[0] >= keys.over[1]:
        remedy = "Put the lower end first."
        raise ProblemError("the range does not rise", place="over", remedy=remedy)
    return ChartFigure(
        **reader.common(place, keys.caption or chart.title, keys.description),
        chart=chart,
        curves=curves,
        over=keys.over,
        peak=keys.peak,
        height=keys.height,
        readings={
            name: rule
            for name, step in reader.scope.steps.items()
            if isinstance(rule := step.rule, Lookup) and rule.chart is chart
            if rule.curve in curves
        },
    )


def _image(place: str, keys: ImageKeys, reader: Reader) -> Image:
    with at("file"):
        data = reader.scope.source.attachment(keys.file)
        if not data.startswith(_SIGNATURES):
            cause = f"{keys.file!r} is not a PNG or a JPEG"
            raise ProblemError(cause, remedy="Save the picture as one of those.")
    return Image(
        **reader.common(place, keys.caption, keys.description), data=data, width=keys.width
    )
