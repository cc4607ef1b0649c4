"""The box model. A box holds ready PDF operators, so it can be cached and placed in any document.

Lengths are in points and y runs upwards. A box's origin is the left end of its baseline.
"""

import hashlib
import zlib
from collections.abc import Iterable
from typing import NamedTuple


class Glyph(NamedTuple):
    """A glyph outside the base repertoire, and the text that it stands for."""

    face: str
    number: int
    text: str


class Missing(NamedTuple):
    """A character that no font has."""

    character: str


class Stored(NamedTuple):
    """An image or a drawing that a file holds once, however often it is shown."""

    name: str
    entries: str
    data: bytes
    uses: tuple[str, ...] | None = None  # the names that a drawing shows; None for an image


Needs = frozenset[Glyph | Missing | Stored]
NO_NEEDS: Needs = frozenset()


class Box(NamedTuple):
    """Marks on paper, reaching `height` above the baseline and `depth` below it."""

    ops: str
    width: float
    height: float
    depth: float = 0.0
    needs: Needs = NO_NEEDS

    @property
    def span(self) -> float:
        """The distance from the box's top to its bottom."""
        return self.height + self.depth

    def at(self, x: float, y: float) -> str:
        """The operators that draw this box with its origin at (x, y)."""
        ops = self.ops
        if ops[:3] == "BT/":  # one bare run of text, which has a shorter way to move
            return f"BT {x:.2f} {y:.2f} Td{ops[2:]}"
        return f"q 1 0 0 1 {x:.2f} {y:.2f} cm {ops}Q\n" if ops else ""


Placed = tuple[Box, float, float]
EMPTY = Box("", 0.0, 0.0)


def gap(width: float = 0.0, height: float = 0.0) -> Box:
    """Blank space."""
    return Box("", width, height)


def rule(width: float, thickness: float, grey: float = 0.0) -> Box:
    """A filled rectangle standing on the baseline. Grey runs from 0, black, to 1, white."""
    return Box(f"q {grey:g} g 0 0 {width:.2f} {thickness:.2f} re f Q\n", width, thickness)


def overlay(placed: Iterable[Placed], width: float | None = None) -> Box:
    """Boxes at given offsets, as one box. They are drawn, and read, in the order given."""
    ops = []
    right = height = depth = 0.0
    needs = NO_NEEDS
    for box, x, y in placed:
        ops.append(box.at(x, y))
        if x + box.width > right:
            right = x + box.width
        if y + box.height > height:
            height = y + box.height
        if box.depth - y > depth:
            depth = box.depth - y
        if box.needs:
            needs |= box.needs
    return Box("".join(ops), right if width is None else width, height, depth, needs)


def row(boxes: Iterable[Box], space: float = 0.0) -> Box:
    """Boxes side by side on one baseline."""
    placed, x = [], 0.0
    for box in boxes:
        placed.append((box, x, 0.0))
        x += box.width + space
    return overlay(placed, x - space if placed else 0.0)


def stack(boxes: Iterable[Box], space: float = 0.0, align: float = 0.0) -> Box:
    """Boxes one under another, on the first's baseline. `align`: 0 left, 0.5 centre, 1 right."""
    boxes = list(boxes)
    if not boxes:
        return EMPTY
    width = max(box.width for box in boxes)
    placed, y = [], boxes[0].height
    for box in boxes:
        y -= box.height
        placed.append((box, (width - box.width) * align, y))
        y -= box.depth + space
    return overlay(placed, width)


def scaled(box: Box, factor: float) -> Box:
    """The box enlarged or reduced."""
    ops = f"q {factor:.4f} 0 0 {factor:.4f} 0 0 cm {box.ops}Q\n"
    return Box(ops, box.width * factor, box.height * factor, box.depth * factor, box.needs)


def fitted(box: Box, width: float) -> Box:
    """The box, reduced if it is wider than `width`."""
    return box if box.width <= width else scaled(box, width / box.width)


def stored_name(data: bytes) -> str:
    """A name that depends on the content alone, so that it is the same in every process."""
    return "X" + hashlib.blake2b(data, digest_size=8).hexdigest()


def shared(box: Box) -> Box:
    """The box compressed now and kept once in each file: for large artwork that is cached."""
    bleed = 72  # a stored drawing is clipped to its bounds, and strokes may stray beyond the box
    bounds = (-bleed, -box.depth - bleed, box.width + bleed, box.height + bleed)
    entries = "/Subtype/Form/Filter/FlateDecode/BBox[{:.0f} {:.0f} {:.0f} {:.0f}]".format(*bounds)
    data = box.ops.encode("latin-1")
    uses = tuple(sorted(need.name for need in box.needs if isinstance(need, Stored)))
    drawing = Stored(stored_name(entries.encode() + data), entries, zlib.compress(data), uses)
    return box._replace(ops=f"/{drawing.name} Do\n", needs=box.needs | {drawing})
