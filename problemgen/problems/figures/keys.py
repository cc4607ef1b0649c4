"""The keys of a figure, but for a schematic's parts. docs/authors/figures.md explains them."""

from typing import Annotated, Any, Literal

from pydantic import Field, PlainValidator, StrictBool

from problemgen.problems.toml_files import NumberOrText, Real, Section

Where = Literal["sheet", "solution"]
Show = Literal["sheet", "solution", "both"]
LineStyle = Literal["solid", "dashed", "dotted", "dash-dot", "thin", "thick", "none"]
Marker = Literal["dot", "square", "triangle", "diamond", "ring", "none"]
GridStyle = Literal["none", "major", "fine"]

_MOST_LINES = 6


class Label(tuple[str, ...]):
    """The lines of a label, as they are typed."""


def _label(value: object) -> Label:
    lines: list[Any] = value if isinstance(value, list) else [value]
    if len(lines) > _MOST_LINES or not all(isinstance(line, str) for line in lines):
        raise ValueError(f"a label is text in quotes, or a list of up to {_MOST_LINES} lines")
    return Label(line for line in lines if line.strip())


LabelKey = Annotated[Label, PlainValidator(_label)]
Pair = tuple[NumberOrText, NumberOrText]
Values = Annotated[dict[str, NumberOrText], Field(max_length=40)]
Size = tuple[Annotated[Real, Field(ge=8, le=42)], Annotated[Real, Field(ge=5, le=30)]]


class FigureKeys(Section):
    kind: str = ""
    show: Show = "both"
    caption: str = ""
    description: str = ""


class SharableKeys(FigureKeys):
    use: str | None = None
    values: Values = {}


class SchematicKeys(SharableKeys):
    labels: Annotated[dict[str, LabelKey], Field(max_length=60)] = {}
    parts: Annotated[list[dict[str, Any]], Field(max_length=150)] = []


class PlotAxisKeys(Section):
    name: str = ""
    label: str = ""
    unit: str = ""
    range: Pair = ("auto", "auto")
    log: StrictBool = False
    numbers: StrictBool = True


class FamilyKeys(Section):
    name: str
    unit: str = ""
    values: Annotated[list[NumberOrText], Field(min_length=1, max_length=30)]


class TraceKeys(Section):
    formula: str | None = None
    over: Pair | None = None
    points: Annotated[list[Pair], Field(min_length=1, max_length=60)] | None = None
    family: FamilyKeys | None = None
    label: str = ""
    label_at: Literal["curve", "end", "legend"] = "curve"
    line: LineStyle = "solid"
    marker: Marker = "none"
    show: Show = "both"


class MarkKeys(Section):
    at: Pair
    label: LabelKey = Label()
    guides: StrictBool = False
    marker: Marker | None = None
    show: Show = "both"


class PlotKeys(SharableKeys):
    x: PlotAxisKeys | None = None
    y: PlotAxisKeys | None = None
    size: Size = (30, 16)
    grid: GridStyle = "major"
    curves: Annotated[list[TraceKeys], Field(max_length=12)] = []
    marks: Annotated[list[MarkKeys], Field(max_length=12)] = []


class ChartFigureKeys(FigureKeys):
    chart: str
    curves: Annotated[list[str], Field(min_length=1)] | None = None
    over: tuple[Real, Real] | None = None
    peak: str | None = None
    height: Annotated[Real, Field(ge=10, le=30)] = 28


class ImageKeys(FigureKeys):
    file: str
    width: Annotated[Real, Field(ge=1, le=47)] = 30
