"""Formulas as lines that fit. One layout serves all formulas that differ only in their digits."""

import math
from collections.abc import Sequence
from functools import lru_cache

from problemgen.typeset.box import Box, fitted
from problemgen.typeset.fonts import DIGIT_SLOT
from problemgen.typeset.marks import Numbered, letters_in
from problemgen.typeset.maths import layout, mathtext
from problemgen.typeset.maths.atoms import atoms_of
from problemgen.typeset.maths.layout import Atom
from problemgen.typeset.maths.tex import BeyondReaderError, parse

_ZEROS = bytes.maketrans(b"123456789", b"0" * 9)
_NOT_DIGITS = bytes(code for code in range(256) if code not in b"0123456789")
_SHRINK = 0.88  # a fraction or root is reduced this far before it is rewritten to break


@lru_cache(maxsize=8192)
def math_box(tex: str, size: float, display: bool = False) -> Box:
    """A formula on one line. `display` sets fractions at full size."""
    return math_lines(tex, size, math.inf, display)[0]


@lru_cache(maxsize=1024)
def math_lines(tex: str, size: float, width: float, display: bool = False) -> Sequence[Box]:
    """A formula broken before relations and operators into lines of at most `width`."""
    encoded = tex.encode("utf-8", "replace")  # bytes are much the faster to translate
    templates = _templates(encoded.translate(_ZEROS), size, width, display)
    if templates is None:
        return _unmasked(tex, size, width, display)
    digits = encoded.translate(None, _NOT_DIGITS).decode()
    return [box.showing(Numbered(box.mark, digits[slots])) for box, slots in templates]


@lru_cache(maxsize=16384)
def _templates(
    zeroed: bytes, size: float, width: float, display: bool
) -> list[tuple[Box, slice]] | None:
    """Each line with slots for its digits, and which digits those are; None if that cannot be."""
    masked = zeroed.decode().replace("0", DIGIT_SLOT)
    try:
        lines = _lay_out(masked, size, width, display)
    except (BeyondReaderError, RecursionError):
        return None
    templates, start = [], 0
    for line in lines:
        end = start + letters_in(line.mark).count(DIGIT_SLOT)
        templates.append((line, slice(start, end)))
        start = end
    return templates if start == masked.count(DIGIT_SLOT) else None


@lru_cache(maxsize=1024)
def _unmasked(tex: str, size: float, width: float, display: bool) -> Sequence[Box]:
    try:
        return _lay_out(tex, size, width, display)
    except (BeyondReaderError, RecursionError):
        return [fitted(mathtext.lay_out(tex, size), width)]


def _lay_out(tex: str, size: float, width: float, display: bool) -> list[Box]:
    atoms = atoms_of(parse(tex), size, display, width / _SHRINK)
    before = layout.spaces(atoms, size, is_script=False)
    lines: list[Box] = []
    start = 0
    while not lines or start < len(atoms):
        end = _line_end(atoms, before, start, width)
        line, spaces = atoms[start:end], before[start:end]
        lines.append(fitted(layout.joined(line, spaces), width))
        start = end
    return lines


def _line_end(atoms: Sequence[Atom], before: Sequence[float], start: int, width: float) -> int:
    """Where the line from `start` is best ended: late, outside brackets, at a weak operator."""
    best, least = 0, math.inf
    x, nesting = 0.0, 0
    for index in range(start, len(atoms)):
        atom = atoms[index]
        if index > start + 1 and atom.kind in ("binary", "relation") and before[index]:
            strength = 0 if atom.kind == "relation" else 1 if atom.text in "+−" else 2
            cost = strength + 2 * nesting + 6 * (1 - x / width)
            if x > width:
                return best or index
            if cost <= least:
                best, least = index, cost
        nesting += (atom.kind == "open") - (atom.kind == "close")
        x += before[index] + atom.box.width
    return best if x > width and best else len(atoms)
