"""A schematic: its parts, drawn once where they can be, under each student's labels."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import combinations, pairwise
from typing import Any, NamedTuple

from problemgen.documents.figures import markings, symbols, vessels
from problemgen.documents.figures.descriptions import joined, sentence
from problemgen.documents.figures.geometry import crosses, dot, encloses, extent, overlap, union
from problemgen.documents.figures.style import LABEL_SIZE
from problemgen.documents.figures.surface import Depth, Stroke, Surface, Tag
from problemgen.documents.figures.view import Drawn, View
from problemgen.documents.model import Description
from problemgen.problems.figures import parts
from problemgen.problems.figures.keys import Label, Where
from problemgen.problems.figures.model import Item, Schematic
from problemgen.problems.formula.evaluate import compute
from problemgen.problems.text import Text, Words, plain_text
from problemgen.problems.toml_files import at
from problemgen.typeset.box import Box, overlay, shared, stack
from problemgen.typeset.drawing import bounds
from problemgen.typeset.marks import Bounds
from problemgen.typeset.text.lines import line

_MARGIN = 1.5
_GRAZE = 0.4  # a label's box is a little larger than its letters

_MERE_LABELS = ("text", "leader")
_PAINTERS: dict[type[parts.Element], Callable[[Surface, Any], None]] = {
    parts.Tank: vessels.tank,
    parts.Pipe: vessels.pipe,
    parts.Tube: vessels.pipe,
    parts.Nozzle: vessels.nozzle,
    parts.Symbol: symbols.symbol,
    parts.Block: symbols.block,
    parts.Gauge: symbols.gauge,
    parts.Instrument: symbols.gauge,
    parts.Ground: markings.ground,
    parts.Dimension: markings.dimension,
    parts.Leader: markings.leader,
    parts.Placed: markings.text,
    parts.Line: markings.line,
    parts.Polygon: markings.line,
    parts.Circle: markings.circle,
    parts.Arc: markings.angle,
    parts.Triangle: markings.triangle,
}


class _Sketch(NamedTuple):
    """A drawn part: its marks at each depth, its lines, and where its labels go."""

    item: Item
    layers: Sequence[Box]
    strokes: Sequence[Stroke]
    tags: Sequence[Tag]
    area: Bounds | None


class _Set(NamedTuple):
    """A label as it is printed."""

    sketch: _Sketch
    tag: Tag
    lines: tuple[Text, ...]
    box: Box
    area: Bounds


def draw_schematic(figure: Schematic, view: View) -> Drawn:
    items = _shown(figure, view.where)
    sketches = [
        _fixed_sketch(figure, item) if item.fixed else _sketch(figure, item, view.values)
        for item in items
    ]
    is_fixed = all(item.fixed for item in items)
    artwork = _fixed_artwork(figure, view.where) if is_fixed else _artwork(sketches)
    labels = [
        _set(sketch, tag, _lines(figure, tag.label, view))
        for sketch in sketches
        for tag in sketch.tags
        if figure.labels[tag.label]
    ]
    left, bottom, right, top = _area([*(s.area for s in sketches), *(s.area for s in labels)])
    x, y = _MARGIN - left, _MARGIN - bottom
    placed = [(artwork, x, y)]
    placed += [(each.box, x + each.area[0], y + each.area[1] + each.box.depth) for each in labels]
    box = overlay(placed, right + x + _MARGIN)._replace(height=top + y + _MARGIN, depth=0.0)
    return Drawn(box, lambda: _faults(sketches, labels), Description(_described(figure, labels)))


def _described(figure: Schematic, labels: Sequence[_Set]) -> Text:
    """An author's description is of the sheet's figure, to which a solution may add labels."""
    if figure.description:
        added = [each for each in labels if each.sketch.item.part.show == "solution"]
        return sentence("also_marked", _listed(added)) if added else ()
    return sentence("diagram", _listed(labels)) if labels else sentence("picture")


def _listed(labels: Sequence[_Set]) -> Text:
    def named(label: _Set) -> Text:
        text, part = joined(label.lines, ", "), label.sketch.item.part.part
        return text if part in _MERE_LABELS else sentence("labelled", (Words(part),), text)

    return joined(map(named, labels), "; ")


def _shown(figure: Schematic, where: Where) -> list[Item]:
    return [item for item in figure.items if item.part.show in (where, "both")]


def _sketch(figure: Schematic, item: Item, values: dict[str, Any]) -> _Sketch:
    surface = Surface(item.part, lambda source: float(compute(figure.formulas[source], values)))
    with at(item.place):
        _PAINTERS[type(item.part)](surface, item.part)
        if item.part.repeat:
            surface.repeat(item.part.repeat)
    layers = [drawing.box() for drawing in surface.layers]
    return _Sketch(item, layers, surface.strokes, surface.tags, surface.bounds())


@lru_cache(maxsize=4096)
def _fixed_sketch(figure: Schematic, item: Item) -> _Sketch:
    return _sketch(figure, item, {})


def _artwork(sketches: Sequence[_Sketch]) -> Box:
    """All but the labels, about the grid's origin."""
    return overlay((sketch.layers[depth], 0.0, 0.0) for depth in Depth for sketch in sketches)


@lru_cache(maxsize=256)
def _fixed_artwork(figure: Schematic, where: Where) -> Box:
    sketches = [_fixed_sketch(figure, item) for item in _shown(figure, where)]
    left, bottom, right, top = _area([sketch.area for sketch in sketches])
    artwork = overlay([(_artwork(sketches), -left, -bottom)])
    stored = shared(Box(artwork.mark, right - left, top - bottom))
    return overlay([(stored, left, bottom)])


def _area(areas: Sequence[Bounds | None]) -> Bounds:
    return union([area for area in areas if area] or [(0, 0, 0, 0)])


def _lines(figure: Schematic, label: Label, view: View) -> tuple[Text, ...]:
    return tuple(map(view.variant.text, figure.labels[label]))


def _set(sketch: _Sketch, tag: Tag, lines: tuple[Text, ...]) -> _Set:
    direction = complex(tag.direction)
    boxes = [line(text, LABEL_SIZE) for text in lines]
    align = 0.0 if direction.real > 0.5 else 1.0 if direction.real < -0.5 else 0.5
    box = boxes[0] if len(boxes) == 1 else stack(boxes, space=2.2, align=align)
    half = complex(box.width, box.span) / 2
    if abs(direction) > 1.2:  # a diagonal point of the compass: the label's corner goes there
        offset = complex(half.real * direction.real, half.imag * direction.imag)
    else:
        offset = direction * dot(half, complex(abs(direction.real), abs(direction.imag)))
    centre = tag.point + offset
    return _Set(sketch, tag, lines, box, bounds(box, centre.real, centre.imag, "centre"))


def _faults(sketches: Sequence[_Sketch], labels: Sequence[_Set]) -> Iterator[str]:
    for first, second in combinations(labels, 2):
        if overlap(first.area, second.area, margin=0.5):
            yield f"{_named(first)} overlaps that of {second.sketch.item.place}"
    for label in labels:
        for item in _crossing(label.area, [label.sketch] if label.tag.enclosed else sketches):
            yield f"{_named(label)} is crossed by {item.place} ({item.part.part})"


def _crossing(area: Bounds, sketches: Sequence[_Sketch]) -> list[Item]:
    """The parts whose lines show in an area. A filled shape there hides those drawn before it."""
    near = (sketch for sketch in sketches if sketch.area and overlap(sketch.area, area))
    strokes = [(stroke, sketch.item) for sketch in near for stroke in sketch.strokes]
    centre = complex(area[0] + area[2], area[1] + area[3]) / 2
    found: list[Item] = []
    for stroke, item in sorted(strokes, key=lambda pair: pair[0].depth):
        if _is_crossed(area, stroke):
            found += [] if item in found else [item]
        elif stroke.is_filled and encloses(stroke.points, centre):
            found.clear()
    return found


def _named(label: _Set) -> str:
    return f"{label.sketch.item.place}: the label {' '.join(map(plain_text, label.lines))!r}"


def _is_crossed(area: Bounds, stroke: Stroke) -> bool:
    half = stroke.half_width
    if not overlap(extent(stroke.points, half), area):
        return False
    inner = (area[0] + _GRAZE, area[1] + _GRAZE, area[2] - _GRAZE, area[3] - _GRAZE)
    for start, end in pairwise(stroke.points):
        if start != end:
            across = 1j * half * (end - start) / abs(end - start)
            if any(crosses(start + edge, end + edge, inner) for edge in (across, 0, -across)):
                return True
    return False
