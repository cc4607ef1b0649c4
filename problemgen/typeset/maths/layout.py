"""The geometry of mathematics: scripts, fractions, roots, accents, brackets and spacing.

The proportions are TeX's, adapted to the STIX fonts.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from problemgen.typeset.box import EMPTY, Box, overlay, rule
from problemgen.typeset.drawing import Drawing
from problemgen.typeset.fonts import BASE, STIX, Style, face, metrics
from problemgen.typeset.marks import Letters, Pen, Transformed
from problemgen.typeset.maths.symbols import INTEGRALS, Kind
from problemgen.typeset.shaping import word

_AXIS = 0.253  # the height of a minus sign and of a fraction's bar, in ems
_RULE = 0.05


class Atom(NamedTuple):
    """A piece of a formula. `overhang` is the part of its width that an italic leans into."""

    kind: Kind
    box: Box
    overhang: float = 0.0
    text: str = ""  # where the piece is plain characters


@lru_cache(maxsize=4096)
def characters(text: str, size: float, style: Style, kind: Kind = "ordinary") -> Atom:
    """Characters in a box that fits their ink."""
    box = word(text, size, style)
    base = BASE.get(style)
    if not (base and base.covers(text)) and not all(map(face(STIX[style]).number, text)):
        return Atom(kind, box, text=text)
    inks = [metrics(STIX[style], character) for character in text]
    height = max(ink.top for ink in inks) * size
    depth = max(0.0, -min(ink.bottom for ink in inks)) * size
    overhang = 0.0
    if "italic" in style or text in INTEGRALS:
        overhang = max(0.0, inks[-1].right - inks[-1].advance + 0.02) * size
        if inks[0].left < -0.05:  # the tail of an f, j or p
            box = overlay([(box, (-inks[0].left - 0.03) * size, 0.0)])
    box = box._replace(width=box.width + overhang, height=height, depth=depth)
    return Atom(kind, box, overhang, text)


def integral(sign: str, size: float, display: bool) -> Atom:
    """The sign enlarged about the axis, so that its limits clear each other."""
    larger = round(size * (1.8 if display else 1.15), 2)
    atom = characters(sign, larger, "regular", "function")
    return atom._replace(box=overlay([(atom.box, 0.0, _AXIS * (size - larger))]))


def spaces(atoms: Sequence[Atom], size: float, is_script: bool) -> list[float]:
    """The space before each atom."""
    found = []
    previous: Kind = "open"
    for atom in atoms:
        kind = atom.kind
        if kind == "space":
            found.append(0.0)
            continue
        if kind == "binary" and previous not in ("ordinary", "close"):
            kind = "ordinary"  # a sign
        pair = (previous, kind)
        if not found:
            em = 0.0
        elif "relation" in pair and not is_script:
            em = 0.0 if previous == kind else 0.278
        elif "binary" in pair and not is_script:
            em = 0.222
        elif kind == "function" and previous in ("ordinary", "close", "function"):
            em = 0.167
        else:
            after_comma = previous == "comma" and not is_script
            em = 0.167 if after_comma or pair == ("function", "ordinary") else 0.0
        found.append(em * size)
        previous = kind
    return found


def joined(atoms: Sequence[Atom], before: Sequence[float]) -> Box:
    """Atoms in a row, with the given space before each but the first."""
    if len(atoms) == 1:
        return atoms[0].box
    placed, x = [], -before[0] if before else 0.0
    for atom, space in zip(atoms, before, strict=True):
        placed.append((atom.box, x + space, 0.0))
        x += space + atom.box.width
    return overlay(placed, x)


def scripted(base: Atom, scripts: dict[str, Box], size: float) -> Atom:
    """An atom with what stands after its `^` and `_`, drawn in the order of `scripts`."""
    box, above, below = base.box, scripts.get("^"), scripts.get("_")
    is_tall = box.height > 0.95 * size or box.depth > 0.35 * size
    up = box.height - 0.4 * size if is_tall else 0.38 * size
    down = box.depth + 0.02 * size if is_tall else 0.17 * size
    if above:
        up = max(up, above.depth + 0.14 * size)
    if below:
        down = max(down, below.height - 0.37 * size)
    if above and below:
        lacking = 0.16 * size - (up - above.depth) - (below.height - down)
        down += max(lacking, 0.05 * size)
    places = {"^": (box.width + 0.02 * size, up), "_": (box.width - base.overhang, -down)}
    whole = overlay([(box, 0.0, 0.0), *((scripts[key], *places[key]) for key in scripts)])
    return Atom(base.kind, whole._replace(width=whole.width + 0.04 * size))


def fraction(top: Box, bottom: Box, size: float, display: bool) -> Box:
    axis, half = _AXIS * size, _RULE * size / 2
    clear = (0.18 if display else 0.07) * size
    up = max((0.66 if display else 0.4) * size, axis + half + clear + top.depth)
    down = max((0.68 if display else 0.35) * size, bottom.height + clear + half - axis)
    side = 0.12 * size
    bar = max(top.width, bottom.width) + (0.2 if display else 0.1) * size
    placed = [
        (top, side + (bar - top.width) / 2, up),
        (rule(bar, 2 * half), side, axis - half),
        (bottom, side + (bar - bottom.width) / 2, -down),
    ]
    return overlay(placed, bar + 2 * side)


def root(body: Box, index: Box | None, size: float) -> Box:
    thin = _RULE * size
    top = max(body.height, 0.62 * size) + 0.16 * size
    bottom = -max(body.depth, 0.06 * size) - 0.04 * size
    tall = top - bottom
    hook = bottom + min(0.52 * tall, 0.85 * size)
    foot, shoulder = 0.36 * size, min(0.58 * size + 0.09 * tall, 0.9 * size)
    end = shoulder + body.width + 0.14 * size
    sign = Drawing(end + 0.06 * size, top + thin)
    # The unseen character lets the sign be found and copied as text.
    sign.place(Box(Letters("regular", size, ("√",), visible=False), 0.0, 0.0), 0, 0)
    tick = [(0.05 * size, hook - 0.08 * size), (0.17 * size, hook), (foot, bottom)]
    sign.polyline([*tick, (shoulder, top), (end, top)], Pen(thin, rounded=True))
    thick = Pen(1.7 * thin)
    sign.line(0.16 * size, hook - 0.2 * thin, foot - 0.7 * thin, bottom + 1.6 * thin, thick)
    x = max(0.0, index.width - 0.4 * size) if index else 0.0
    placed = [(index, 0.0, hook + 0.12 * size)] if index else []
    placed.append((sign.box()._replace(depth=-bottom), x, 0.0))
    return overlay([*placed, (body, x + shoulder + 0.07 * size, 0.0)])


def accented(base: Atom, accent: str, size: float) -> Atom:
    ink = metrics(STIX["regular"], accent)
    box = base.box
    lean = 0.14 * box.height if base.text.isalpha() and not base.text.isspace() else 0.0
    x = (box.width - base.overhang + lean - (ink.left + ink.right) * size) / 2
    y = box.height + (0.09 - ink.bottom) * size
    mark = word(accent, size)._replace(height=ink.top * size, depth=-ink.bottom * size)
    return Atom("ordinary", overlay([(box, 0.0, 0.0), (mark, x, y)], box.width), base.overhang)


def overlined(box: Box, size: float) -> Box:
    return overlay([(box, 0.0, 0.0), (rule(box.width, _RULE * size), 0.0, box.height + size / 9)])


def bracket(character: str, kind: Kind, inside: Sequence[Atom], size: float) -> Atom:
    """A bracket grown to the height of what it encloses. A full stop is no bracket."""
    if character == ".":
        return Atom(kind, EMPTY)
    plain = characters(character, size, "regular", kind)
    top = max((atom.box.height for atom in inside), default=0.0)
    bottom = max((atom.box.depth for atom in inside), default=0.0)
    if top + bottom < 1.35 * size:
        return plain
    reach = max(top - _AXIS * size, bottom + _AXIS * size) * 0.97
    taller = 2 * reach / plain.box.span
    wider = min(1.0 + 0.2 * (taller - 1), 1.45) if character in "()" else 1.0
    side = 0.04 * size
    y = _AXIS * size - reach + plain.box.depth * taller
    mark = Transformed(plain.box.mark, (wider, 0, 0, taller, side, y))
    height, depth = reach + _AXIS * size, reach - _AXIS * size
    return Atom(kind, Box(mark, plain.box.width * wider + 2 * side, height, depth))
