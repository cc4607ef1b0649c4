"""Marks as PDF operators. A Canvas makes each mark's once, and they are then placed in any file.

Only glyphs outside the base fonts have codes that depend on the file. The operators keep a place
for those, which is filled when the file is written.
"""

import hashlib
import io
import zlib
from collections.abc import Iterable
from functools import cache
from typing import Any, NamedTuple

from reportlab.pdfbase.pdfdoc import xObjectName
from reportlab.pdfgen.canvas import Canvas

from problemgen.render.pdf.canvas import PrimedCanvas
from problemgen.typeset import marks
from problemgen.typeset.fonts import DIGIT_SLOT
from problemgen.typeset.marks import Bounds, GlyphRun, Mark

_NON_ZERO_WINDING = 1
PLACE = "\0"  # on each side of a run's name


class Run(NamedTuple):
    name: str
    glyphs: GlyphRun


class Image(NamedTuple):
    name: str
    data: bytes


class Form(NamedTuple):
    """Artwork that a file holds once, however often it is shown. `content` is compressed."""

    name: str
    bounds: Bounds
    content: bytes
    needs: "Needs"


class Missing(NamedTuple):
    """A character that no font has."""

    character: str


Needs = frozenset[Run | Image | Form | Missing]
NO_NEEDS: Needs = frozenset()
Painted = tuple[str, Needs]


def paint(mark: Mark) -> Painted:
    painted: Painted | None = mark.painted
    if painted is None:
        painted = mark.painted = _PAINTERS.get(type(mark), _inner)(mark)
    return painted


def moved(operators: str, x: float, y: float) -> str:
    if not (operators and (x or y)):
        return operators
    if operators[:3] == "BT/" and "\n" not in operators:  # one run has a shorter way
        return f"BT {x:.2f} {y:.2f} Td{operators[2:]}"
    return f"q 1 0 0 1 {x:.2f} {y:.2f} cm {operators} Q"


@cache
def _easel() -> PrimedCanvas:
    return PrimedCanvas(io.BytesIO())


def _name(content: bytes) -> str:
    """It depends on the content alone, so that it is the same in every process."""
    return hashlib.blake2b(content, digest_size=8).hexdigest()


def _inner(mark: marks.Wrapper) -> Painted:
    return paint(mark.inner)


def _group(group: marks.Group) -> Painted:
    pieces, needs = [], NO_NEEDS
    for mark, x, y in group.placed:
        operators, more = mark.painted or paint(mark)
        pieces.append(moved(operators, x, y))
        if more:
            needs |= more
    return "\n".join(pieces), needs


def _letters(letters: marks.Letters) -> Painted:
    easel = _easel()
    easel.draw_letters(letters)
    return easel.take_operators(), NO_NEEDS


def _numbered(mark: marks.Numbered) -> Painted:
    operators, needs = paint(mark.inner)
    # The base fonts keep ASCII's codes.
    return operators.replace("%", "%%").replace(DIGIT_SLOT, "%s") % tuple(mark.digits), needs


def _glyphs(mark: marks.Glyphs) -> Painted:
    name = _name(repr(mark.run).encode("utf-8", "replace"))
    return f"{PLACE}{name}{PLACE}", frozenset({Run(name, mark.run)})


def _lacking(mark: marks.Lacking) -> Painted:
    operators, needs = paint(mark.inner)
    return operators, needs.union(map(Missing, mark.characters))


def _path(easel: Canvas, segments: Iterable[marks.Segment]) -> Any:
    path = easel.beginPath()
    calls: dict[str, Any] = {
        "move": path.moveTo,
        "line": path.lineTo,
        "curve": path.curveTo,
        "rectangle": path.rect,
        "close": path.close,
    }
    for kind, numbers in segments:
        calls[kind](*[round(number, 2) for number in numbers])
    return path


def _shape(shape: marks.Shape) -> Painted:
    easel, pen, fill = _easel(), shape.pen, shape.fill
    easel.saveState()
    if fill:
        easel.setFillGray(fill)
    if pen:
        easel.setLineWidth(pen.width)
        if pen.grey:
            easel.setStrokeGray(pen.grey)
        if pen.dash:
            easel.setDash(list(pen.dash))
        if pen.rounded:
            easel.setLineCap(1)
            easel.setLineJoin(1)
    path = _path(easel, shape.segments)
    easel.drawPath(path, int(pen is not None), int(fill is not None), _NON_ZERO_WINDING)
    easel.restoreState()
    return easel.take_operators(), NO_NEEDS


def _transformed(mark: marks.Transformed | marks.Clipped) -> Painted:
    operators, needs = paint(mark.inner)
    easel = _easel()
    easel.saveState()
    if isinstance(mark, marks.Clipped):
        easel.clipPath(_path(easel, mark.segments), stroke=0, fillMode=_NON_ZERO_WINDING)
    else:
        easel.transform(*(round(number, 4) for number in mark.matrix))
    easel.addLiteral(operators)
    easel.restoreState()
    return easel.take_operators(), needs


def _picture(picture: marks.Picture) -> Painted:
    name = _name(picture.data)
    return f"/{xObjectName(name)} Do", frozenset({Image(name, picture.data)})


def _shared(mark: marks.Shared) -> Painted:
    operators, needs = paint(mark.inner)
    name = _name(f"{mark.bounds}{operators}".encode())
    form = Form(name, mark.bounds, zlib.compress(operators.encode()), needs)
    return f"/{xObjectName(name)} Do", needs | {form}


_PAINTERS: dict[type[Mark], Any] = {
    marks.Group: _group,
    marks.Letters: _letters,
    marks.Numbered: _numbered,
    marks.Glyphs: _glyphs,
    marks.Lacking: _lacking,
    marks.Shape: _shape,
    marks.Transformed: _transformed,
    marks.Clipped: _transformed,
    marks.Picture: _picture,
    marks.Shared: _shared,
}
