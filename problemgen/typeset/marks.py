"""What a box holds: drawing calls, which each medium paints in its own way.

Marks never change, and compare by identity, so one that is cached is painted only once.
"""

from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from problemgen.typeset.fonts import Style

Bounds = tuple[float, float, float, float]  # left, bottom, right, top
Matrix = tuple[float, float, float, float, float, float]
Segment = tuple[Literal["move", "line", "curve", "rectangle", "close"], tuple[float, ...]]


class Pen(NamedTuple):
    """How a line is stroked. `dash` gives lengths on and off; `rounded` is for ends and corners."""

    width: float = 0.8
    grey: float = 0.0
    dash: tuple[float, ...] = ()
    rounded: bool = False


class Glyph(NamedTuple):
    """A glyph by its number in its font, with its place and the character that it stands for."""

    number: int
    x: float
    y: float
    character: str


class GlyphRun(NamedTuple):
    """Glyphs of one face. `text` is given where their characters do not spell it."""

    face: str
    size: float
    glyphs: tuple[Glyph, ...]
    text: str = ""
    slant: float = 0.0
    thickening: float = 0.0


@dataclass(slots=True, eq=False)
class Role:
    """What some marks are to a reader who cannot see them. `kind` is a PDF structure type."""

    kind: str
    spoken: str = ""
    heads: Literal["", "Column", "Row"] = ""
    columns: int = 1


@dataclass(slots=True, eq=False)
class Mark:
    # Kept here, so that it lives exactly as long as the mark.
    painted: Any = field(default=None, init=False, repr=False)


@dataclass(slots=True, eq=False)
class Letters(Mark):
    """Words and spaces in a base font. Each word is kerned, and each space gains `stretch` ems."""

    style: Style
    size: float
    words: tuple[str, ...]
    stretch: float = 0.0
    visible: bool = True


@dataclass(slots=True, eq=False)
class Glyphs(Mark):
    run: GlyphRun


@dataclass(slots=True, eq=False)
class Shape(Mark):
    """Greys run from 0, black, to 1, white."""

    segments: tuple[Segment, ...]
    pen: Pen | None
    fill: float | None


@dataclass(slots=True, eq=False)
class Picture(Mark):
    """An upright, opaque PNG or JPEG, which fills a square of side 1."""

    data: bytes
    kind: Literal["png", "jpeg"]


@dataclass(slots=True, eq=False)
class Group(Mark):
    """Marks at offsets, which are drawn and read in this order."""

    placed: list[tuple[Mark, float, float]]


@dataclass(slots=True, eq=False)
class Wrapper(Mark):
    inner: Mark


@dataclass(slots=True, eq=False)
class Transformed(Wrapper):
    matrix: Matrix


@dataclass(slots=True, eq=False)
class Clipped(Wrapper):
    segments: tuple[Segment, ...]


@dataclass(slots=True, eq=False)
class Shared(Wrapper):
    """Large artwork that is the same for many students, and worth storing once in a file."""

    bounds: Bounds


@dataclass(slots=True, eq=False)
class Numbered(Wrapper):
    """A layout whose digit slots are filled, in order, with these digits."""

    digits: str


@dataclass(slots=True, eq=False)
class Lacking(Wrapper):
    """What stands in for characters that no font has."""

    characters: str


@dataclass(slots=True, eq=False)
class Content(Wrapper):
    """One run of what is read aloud. A mark outside any content is decoration."""


@dataclass(slots=True, eq=False)
class Decoration(Wrapper):
    """Text that is not read aloud, such as a running head."""


@dataclass(slots=True, eq=False)
class Within(Wrapper):
    """Part of a role, which may go on in other boxes. `area` is where a figure lies."""

    role: Role
    area: Bounds | None = None


@dataclass(slots=True, eq=False)
class Linked(Wrapper):
    """An area that leads to a page, counted from 0."""

    area: Bounds
    page: int


NOTHING = Group([])


def letters_in(mark: Mark) -> str:
    """All that the mark sets in the base fonts."""
    if isinstance(mark, Group):
        return "".join(letters_in(inner) for inner, _, _ in mark.placed)
    if isinstance(mark, Wrapper):
        return letters_in(mark.inner)
    return "".join(mark.words) if isinstance(mark, Letters) else ""
