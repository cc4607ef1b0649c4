"""Boxes as inline SVG."""

from base64 import b64encode
from collections.abc import Iterable, Iterator
from functools import lru_cache
from hashlib import blake2b
from html import escape
from typing import Any

import uharfbuzz as hb
from markupsafe import Markup

from problemgen.typeset import marks
from problemgen.typeset.box import Box
from problemgen.typeset.fonts import BASE, DIGIT_SLOT, face
from problemgen.typeset.marks import Mark

_BLEED = 2.0
# On a screen, a figure's labels come out a little smaller than the text, as they do on paper.
_POINTS_IN_AN_EM = 11.0


def figure_svg(box: Box) -> Markup:
    """A picture that its container names. It shrinks to fit a narrow screen."""
    width, height = box.width + 2 * _BLEED, box.span + 2 * _BLEED
    view = _numbers(-_BLEED, -box.height - _BLEED, width, height)
    size = f'width="{width / _POINTS_IN_AN_EM:.1f}em"'
    return Markup(f'<svg viewBox="{view}" {size} aria-hidden="true">{_upright(box)}</svg>')


def inline_svg(box: Box, size: float, spoken: str) -> Markup:
    """A formula that was set at `size`, as large as the text around it."""
    view = _numbers(0, -box.height, box.width, box.span)
    extent = f'width="{box.width / size:.2f}em" height="{box.span / size:.2f}em"'
    name = f'role="img" aria-label="{escape(spoken)}"'
    return Markup(f'<svg class="formula" viewBox="{view}" {extent} {name}>{_upright(box)}</svg>')


def _upright(box: Box) -> str:
    return f'<g transform="scale(1 -1)">{_svg(box.mark, 0.0, 0.0)}</g>'


def _numbers(*numbers: float) -> str:
    return " ".join(map(_number, numbers))


@lru_cache(maxsize=16384)
def _number(number: float) -> str:
    return f"{round(number, 2) + 0:g}"


def _grey(grey: float) -> str:
    return "#" + f"{round(255 * grey):02x}" * 3


def _svg(mark: Mark, x: float, y: float, digits: Iterator[str] | None = None) -> str:
    """The mark with its origin at (x, y). `digits` fill its slots."""
    # Digits are used up as they go, so only a mark without them comes out the same again.
    return _drawn(mark, x, y, digits) if digits else _drawn_once(mark, x, y)


@lru_cache(maxsize=4096)
def _drawn_once(mark: Mark, x: float, y: float) -> str:
    return _drawn(mark, x, y, None)


def _drawn(mark: Mark, x: float, y: float, digits: Iterator[str] | None) -> str:
    match mark:
        case marks.Group():
            return "".join(_svg(each, x + dx, y + dy, digits) for each, dx, dy in mark.placed)
        case marks.Letters():
            return _letters(mark, x, y, digits)
        case marks.Numbered():
            return _svg(mark.inner, x, y, iter(mark.digits))
        case marks.Transformed():
            a, b, c, d, e, f = mark.matrix
            matrix = f"{a:.4g} {b:.4g} {c:.4g} {d:.4g} {_numbers(x + e, y + f)}"
            return f'<g transform="matrix({matrix})">{_svg(mark.inner, 0, 0, digits)}</g>'
        case marks.Clipped():
            outline = _outline(mark.segments, x, y)
            name = "c" + blake2b(outline.encode(), digest_size=6).hexdigest()
            clip = f'<clipPath id="{name}"><path d="{outline}"/></clipPath>'
            return f'{clip}<g clip-path="url(#{name})">{_svg(mark.inner, x, y, digits)}</g>'
        case marks.Wrapper():
            return _svg(mark.inner, x, y, digits)
        case marks.Shape():
            return f'<path d="{_outline(mark.segments, x, y)}"{_paint(mark)}/>'
        case marks.Glyphs():
            return _glyphs(mark.run, x, y)
    assert isinstance(mark, marks.Picture)
    source = f"data:image/{mark.kind};base64,{b64encode(mark.data).decode()}"
    place = f'transform="matrix(1 0 0 -1 {_numbers(x, y + 1)})" preserveAspectRatio="none"'
    return f'<image width="1" height="1" {place} href="{source}"/>'


def _letters(letters: marks.Letters, x: float, y: float, digits: Iterator[str] | None) -> str:
    text = "".join(letters.words)
    if digits:
        text = "".join(next(digits) if each == DIGIT_SLOT else each for each in text)
    if not (letters.visible and text.strip()):
        return ""
    # The length holds a label to its place, should a browser put its own font for ours.
    length = sum(map(BASE[letters.style].width, letters.words)) * letters.size
    style = "" if letters.style == "regular" else f' class="{letters.style}"'
    return (
        f'<text transform="matrix(1 0 0 -1 {_numbers(x, y)})" font-size="{letters.size:g}"'
        f' textLength="{_numbers(length)}"{style}>{escape(text)}</text>'
    )


def _outline(segments: Iterable[marks.Segment], x: float, y: float) -> str:
    commands = []
    for kind, numbers in segments:
        if kind == "rectangle":
            left, bottom, width, height = numbers
            corner, across, up = _numbers(x + left, y + bottom), _numbers(width), _numbers(height)
            commands.append(f"M{corner}h{across}v{up}h{_numbers(-width)}Z")
        else:
            placed = (number + (y if index % 2 else x) for index, number in enumerate(numbers))
            letter = {"move": "M", "line": "L", "curve": "C", "close": "Z"}[kind]
            commands.append(letter + _numbers(*placed))
    return "".join(commands)


def _paint(shape: marks.Shape) -> str:
    paint = f' fill="{"none" if shape.fill is None else _grey(shape.fill)}"'
    if pen := shape.pen:
        paint += f' stroke="{_grey(pen.grey)}" stroke-width="{_numbers(pen.width)}"'
        if pen.dash:
            paint += f' stroke-dasharray="{_numbers(*pen.dash)}"'
        if pen.rounded:
            paint += ' stroke-linecap="round" stroke-linejoin="round"'
    return paint


def _glyphs(run: marks.GlyphRun, x: float, y: float) -> str:
    """As outlines, since the page has only the base fonts."""
    font, pen = face(run.face), hb.DrawFuncs()
    for letter, name in zip("MLQC", ("move", "line", "quadratic", "cubic"), strict=True):

        def add(*arguments: Any, letter: str = letter) -> None:
            arguments[-1].append(letter + _numbers(*arguments[:-1]))

        getattr(pen, f"set_{name}_to_func")(add)
    scale, paths = run.size / font.em, []
    for glyph in run.glyphs:
        commands: list[str] = []
        font.font.draw_glyph(glyph.number, pen, commands)
        matrix = f"{scale:.5g} 0 {scale * run.slant:.5g} {scale:.5g}"
        place = _numbers(x + glyph.x, y + glyph.y)
        paths.append(f'<path transform="matrix({matrix} {place})" d="{"".join(commands)}"/>')
    return "".join(paths)
