"""Rich text cut into measured pieces, with the places where a line may end."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple
from unicodedata import normalize

from problemgen.problems.text import Amount, Math, Span, Words
from problemgen.typeset.bidi import Direction, direction_of
from problemgen.typeset.box import Box, fitted
from problemgen.typeset.fonts import BASE, BaseFont, Style
from problemgen.typeset.marks import Role
from problemgen.typeset.maths import amount_tex, bold_tex, math_box, math_lines
from problemgen.typeset.maths.speech import spoken
from problemgen.typeset.shaping import joins_previous, needs_wide_serif, word

SPACE = 0.25  # in ems, in every base font

_EMPHASISED: dict[Style, Style] = {
    "regular": "italic",
    "italic": "regular",
    "bold": "bold-italic",
    "bold-italic": "bold",
}
_NO_BREAK = "\xa0\u202f"
_WORD = re.compile(r"(\S*)(\s*)")
# Within a word, a line may end after a dash, and between Chinese or Japanese characters.
_UNSPACED = "\u3040-\u30ff\u3400-\u9fff"
_INNER_BREAK = re.compile(
    rf"(?<=[a-z]{{2}}[-–—])(?=[a-zA-Z]{{3}})|(?<=[{_UNSPACED}、。，）」])(?=[{_UNSPACED}（「])"
)


_APOSTROPHE = re.compile(r"(?<=\w)'(?=[a-z])|(?<=[a-z]s)'")


@dataclass(frozen=True, slots=True)
class Verbatim:
    """Text, such as a name or an answer, that is printed exactly as it was typed."""

    text: str


class Piece(NamedTuple):
    """Letters in a base font or else a box, then perhaps a space, then perhaps a line's end.

    A box that cannot be read aloud from its characters is all or part of a `formula`.
    """

    width: float
    spaced: bool
    breaks: bool
    font: BaseFont | None
    letters: str = ""
    box: Box | None = None
    direction: Direction = "left"
    formula: Role | None = None


def blank(breaks: bool = False) -> Piece:
    """A space on its own."""
    return Piece(0.0, True, breaks, BASE["regular"], direction="neutral")


@lru_cache(maxsize=8192)
def pieces_of(span: Span | Verbatim, size: float, style: Style, widest: float) -> tuple[Piece, ...]:
    """The span's pieces, none wider than `widest`."""
    match span:
        case Words():
            style = "bold" if span.bold and style == "regular" else style
            style = _EMPHASISED[style] if span.emphasis else style
            return tuple(_words(with_curly_apostrophes(span.text), size, style, widest))
        case Verbatim():
            return tuple(_words(span.text, size, style, widest))
        case Math():
            *lines, last = math_lines(span.tex, size, widest)
            role = Role("Formula", spoken(span.tex))
            return (
                *(_boxed(line, True, formula=role) for line in lines),
                _boxed(last, formula=role),
            )
        case Amount():
            tex = amount_tex(*span)
            box = fitted(math_box(bold_tex(tex) if style == "bold" else tex, size), widest)
            is_plain = "^" not in tex and "/" not in tex
            return (_boxed(box, formula=None if is_plain else Role("Formula", spoken(tex))),)
    return ()


def with_curly_apostrophes(text: str) -> str:
    return _APOSTROPHE.sub("’", text)


def _boxed(
    box: Box, breaks: bool = False, direction: Direction = "left", formula: Role | None = None
) -> Piece:
    return Piece(box.width, False, breaks, None, "", box, direction, formula)


def _words(text: str, size: float, style: Style, widest: float) -> Iterator[Piece]:
    text = normalize("NFC", text)
    wide_serif = needs_wide_serif(text)
    for letters, spaces in _WORD.findall(text)[:-1]:
        # What follows a number is likely to be its unit.
        breaks = bool(spaces.strip(_NO_BREAK)) and not letters[-1:].isdigit()
        *parts, last = _parts(letters, size, style, wide_serif, widest)
        yield from (part._replace(breaks=True) for part in parts)
        if last.font:
            yield last._replace(spaced=bool(spaces), breaks=breaks)
        else:
            yield last
            if spaces:
                yield blank(breaks)


@lru_cache(maxsize=8192)
def _parts(
    letters: str, size: float, style: Style, wide_serif: bool, widest: float
) -> tuple[Piece, ...]:
    parts = []
    for part in _INNER_BREAK.split(letters):
        piece = _piece(part, size, style, wide_serif)
        if piece.width <= widest:
            parts.append(piece)
        else:
            parts += [_piece(each, size, style, wide_serif) for each in _chopped(part)]
    return tuple(parts)


def _chopped(letters: str) -> Iterator[str]:
    """A word too long for any line, in bits that keep each mark with its letter."""
    start = 0
    for index, character in enumerate(letters):
        if index - start >= 2 and not joins_previous(character):
            yield letters[start:index]
            start = index
    yield letters[start:]


def _piece(letters: str, size: float, style: Style, wide_serif: bool) -> Piece:
    base, direction = BASE.get(style), direction_of(letters)
    if base and not wide_serif and base.covers(letters):
        return Piece(base.width(letters) * size, False, False, base, letters, None, direction)
    return _boxed(word(letters, size, style, wide_serif), direction=direction)
