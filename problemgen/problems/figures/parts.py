"""The keys of a schematic's parts. Lengths are in grid units, and angles in degrees."""

from typing import Annotated, Literal, get_args

from pydantic import Field, PlainValidator, StrictBool

from problemgen.problems.figures.keys import Label, LabelKey, LineStyle, Show
from problemgen.problems.toml_files import Section

LONGEST = 100.0
WIDEST_ANGLE = 720.0


class Formula(str):
    """A number that is worked out for each student."""


def _within(limit: float) -> PlainValidator:
    def validate(value: object) -> float | Formula:
        if isinstance(value, str):
            return Formula(value)
        if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) <= limit:
            raise ValueError(f"it must be a number from -{limit:g} to {limit:g}, or a formula")
        return float(value)

    return PlainValidator(validate)


Length = Annotated[float | Formula, _within(LONGEST)]
Angle = Annotated[float | Formula, _within(WIDEST_ANGLE)]
Point = tuple[Length, Length]
Points = Annotated[list[Point], Field(min_length=2, max_length=60)]
Width = Annotated[float, Field(ge=0.1, le=20, strict=True)]
Fraction = Annotated[float, Field(ge=0, le=1, strict=True)]
Side = Literal["n", "ne", "e", "se", "s", "sw", "w", "nw", "centre"]
Shade = Literal["white", "pale", "light", "mid", "dark", "black"]
Fill = Shade | Literal["hatched", "none"]
SymbolName = Literal[
    "pump", "blower", "fan", "compressor", "turbine", "valve", "control-valve", "exchanger",
    "propeller", "rotor", "windmill", "wheel", "bucket", "aerofoil", "surface", "dot",
]  # fmt: skip


class Repeat(Section):
    """Copies spaced evenly round a centre, or each a step beyond the last."""

    count: Annotated[int, Field(ge=2, le=36)]
    about: Point | None = None
    step: Point | None = None


class Element(Section):
    part: str
    label: LabelKey = Label()
    side: Side | None = None
    shift: Point = (0, 0)
    repeat: Repeat | None = None
    show: Show = "both"


class Placed(Element):
    at: Point


class Route(Element):
    """A part that follows points. Its label stands `along` a share of its length."""

    points: Points
    along: Fraction | None = None


class Layer(Section):
    depth: Length
    shade: Shade = "light"
    label: LabelKey = Label()


class Tank(Placed):
    size: Point
    closed: StrictBool = False
    level: Length | None = None
    layers: Annotated[list[Layer], Field(max_length=6)] = []
    gas: LabelKey = Label()
    mark: Fraction = 0.25


class Column(Section):
    to: Point
    shade: Shade = "light"


class Pipe(Route):
    width: Width = 0.7
    shade: Shade = "light"
    columns: Annotated[list[Column], Field(max_length=8)] = []
    flow: Annotated[list[Fraction], Field(max_length=8)] = []
    capped: StrictBool = False


class Tube(Pipe):
    width: Width = 0.45
    shade: Shade = "white"


class Nozzle(Placed):
    angle: Angle = 0
    width: Width = 0.7
    tip: Width = 0.3
    length: Length = 1.5
    jet: Length = 0
    shade: Shade = "light"


class Symbol(Placed):
    angle: Angle = 0
    size: Annotated[float, Field(ge=0.2, le=5, strict=True)] = 1
    flip: StrictBool = False


class Block(Placed):
    size: Point = (5, 2.4)
    shade: Shade = "white"


class Gauge(Placed):
    to: Point | None = None


class Instrument(Gauge):
    text: LabelKey = Label()


class Ground(Route):
    pass


class Dimension(Route):
    points: Annotated[list[Point], Field(min_length=2, max_length=2)]
    x: Length | None = None
    y: Length | None = None


class Leader(Element):
    points: Points


class Line(Route):
    line: LineStyle = "solid"
    bow: Length = 0
    smooth: StrictBool = False
    behind: StrictBool = False


class Polygon(Line):
    shade: Fill = "none"


class Circle(Placed):
    radius: Length
    line: LineStyle = "solid"
    shade: Fill = "none"
    behind: StrictBool = False


class Arc(Placed):
    radius: Length = 2
    angles: tuple[Angle, Angle]
    line: LineStyle | None = None
    arrow: StrictBool = False


class TriangleLabels(Section):
    u: LabelKey = Label()
    v: LabelKey = Label()
    w: LabelKey = Label()
    alpha: LabelKey = Label()
    beta: LabelKey = Label()


class Triangle(Placed):
    u: Length
    v: Point
    angle: Angle = 0
    labels: TriangleLabels = TriangleLabels.model_construct()


PARTS: dict[str, type[Element]] = {
    "tank": Tank,
    "pipe": Pipe,
    "tube": Tube,
    "nozzle": Nozzle,
    **dict.fromkeys(get_args(SymbolName), Symbol),
    "box": Block,
    "gauge": Gauge,
    "instrument": Instrument,
    "ground": Ground,
    "dimension": Dimension,
    "leader": Leader,
    "text": Placed,
    "line": Line,
    "arrow": Line,
    "polygon": Polygon,
    "circle": Circle,
    "arc": Arc,
    "angle": Arc,
    "triangle": Triangle,
}
# These exist for their label's sake, so an empty slot leaves them out.
ANNOTATIONS = frozenset({"dimension", "leader", "text", "arrow", "angle", "gauge"})
