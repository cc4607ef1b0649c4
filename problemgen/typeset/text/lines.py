"""Rich text as one line, or as paragraphs of lines. A plain string is printed as it is typed."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache

from problemgen.problems.text import Break, Math, Span, Text
from problemgen.typeset import bidi
from problemgen.typeset.box import Box, overlay
from problemgen.typeset.fonts import BASE, Style
from problemgen.typeset.marks import NOTHING, Content, Group, Letters, Mark, Role, Within
from problemgen.typeset.maths import math_lines
from problemgen.typeset.maths.speech import spoken
from problemgen.typeset.shaping import ASCENT, DESCENT
from problemgen.typeset.text.words import SPACE, Piece, Verbatim, blank, pieces_of

_ABOVE, _BELOW = 0.93, 0.34  # a paragraph's line, in ems; together they are its leading
_TIGHTEST, _LOOSEST = -0.045, 0.33  # what justifying may add to a space, in ems
# It takes no room, but keeps the words of two lines apart when they are read aloud.
_LINE_END = Piece(0.0, False, False, BASE["regular"], " ")


@lru_cache(maxsize=8192)
def line(text: Text | str, size: float, style: Style = "regular", spaced: bool = False) -> Box:
    """Text on one line, in a box as high as its capitals and as deep as its descenders.

    One that is `spaced` is read apart from what follows it.

    >>> from problemgen.problems.text import Amount, Words
    >>> from problemgen.units import parse_unit
    >>> label = line((Math("Q_1"), Words(" = "), Amount(0.2, parse_unit("m^3/s"))), 9)
    >>> 50 < label.width < 60
    True
    """
    pieces = _pieces((Verbatim(text),) if isinstance(text, str) else text, size, style, math.inf)
    if any(piece.direction == "right" for piece in pieces):
        pieces = _reordered(pieces, bidi.starts_from_right([each.direction for each in pieces]))
    pieces += [_LINE_END] * spaced
    return _set(pieces, size, 0.0, ASCENT * size, DESCENT * size, 0.0)


@lru_cache(maxsize=1024)
def paragraphs(
    text: Text | str, size: float, width: float, style: Style = "regular", justify: bool = False
) -> Sequence[Box]:
    """The text's lines, each with its share of the space between lines, so that they stack."""
    lines: list[Box] = []
    split = list(_split(text))
    for spans in split:
        first = len(lines)
        if len(spans) == 1 and isinstance(spans[0], Math) and spans != text:
            lines += _displayed(spans[0].tex, size, width)
        else:
            pieces = _pieces(spans, size, style, width)
            lines += _paragraph(pieces, size, width, justify, is_followed=spans is not split[-1])
        if 0 < first < len(lines):
            lines[first] = lines[first]._replace(height=lines[first].height + 0.45 * size)
    return lines


def _split(text: Text | str) -> Iterator[Sequence[Span | Verbatim]]:
    if isinstance(text, str):
        yield (Verbatim(text),)
        return
    start = 0
    for index, span in enumerate(text):
        if type(span) is Break:
            yield text[start:index]
            start = index + 1
    yield text[start:]


def _pieces(
    spans: Sequence[Span | Verbatim], size: float, style: Style, widest: float
) -> list[Piece]:
    pieces: list[Piece] = []
    for span in spans:
        pieces += (blank(),) if type(span) is Break else pieces_of(span, size, style, widest)
    return pieces


def _displayed(tex: str, size: float, width: float) -> Iterator[Box]:
    role = Role("Formula", spoken(tex))
    for formula in math_lines(tex, size, width, display=True):
        formula = formula.showing(Within(Content(formula.mark), role))
        box = overlay([(formula, (width - formula.width) / 2, 0.0)], width)
        yield box._replace(height=box.height + 0.3 * size, depth=box.depth + 0.3 * size)


def _paragraph(
    pieces: list[Piece], size: float, width: float, justify: bool, is_followed: bool
) -> Iterator[Box]:
    directions = [piece.direction for piece in pieces]
    is_mixed = "right" in directions
    from_right = is_mixed and bidi.starts_from_right(directions)
    justify = justify and not is_mixed
    start = 0
    while start < len(pieces):
        end, slack, spaces = _line_end(pieces, start, size, width, justify)
        on_line = pieces[start:end]
        is_spaced = on_line[-1].spaced if end < len(pieces) else is_followed
        on_line[-1] = on_line[-1]._replace(spaced=False)
        stretch = slack / spaces if justify and spaces else 0.0
        if stretch > (_LOOSEST * size if end < len(pieces) else 0.0):
            stretch = 0.0
        if is_mixed:
            on_line = _reordered(on_line, from_right)
        if is_spaced:
            on_line.append(_LINE_END)
        box = _set(on_line, size, stretch, _ABOVE * size, _BELOW * size, 0.1 * size)
        yield overlay([(box, slack, 0.0)]) if from_right else box
        start = end


def _line_end(
    pieces: list[Piece], start: int, size: float, width: float, may_tighten: bool
) -> tuple[int, float, int]:
    """The end of the line from `start`, the room that it leaves, and its number of spaces."""
    space = SPACE * size
    give = _TIGHTEST * size if may_tighten else 0.0
    room, spaces = width, 0
    best = None
    for index in range(start, len(pieces)):
        piece = pieces[index]
        room -= piece.width
        if room < give * spaces and index > start and piece.width:
            if best:
                return best
            was_spaced = pieces[index - 1].spaced  # no break is allowed, so one is forced
            return index, room + piece.width + was_spaced * space, spaces - was_spaced
        if piece.breaks:
            best = (index + 1, room, spaces)
        if piece.spaced and index + 1 < len(pieces):
            room -= space
            spaces += 1
    return len(pieces), room, spaces


def _reordered(pieces: list[Piece], from_right: bool) -> list[Piece]:
    apart = []
    for piece in pieces:
        apart += [piece._replace(spaced=False), blank()] if piece.spaced else [piece]
    levels = bidi.levels([piece.direction for piece in apart], from_right)
    return [apart[index] for index in bidi.visual_order(levels)]


def _set(
    pieces: list[Piece], size: float, stretch: float, height: float, depth: float, clearance: float
) -> Box:
    """One line, with `stretch` added to each space. Neighbours in one font share one mark."""
    stretch = round(stretch / size, 3)
    space = (SPACE + stretch) * size
    runs: list[tuple[Mark, float, float]] = []
    prose: list[tuple[Mark, float, float]] = []
    words: list[str] = []
    x = words_x = 0.0
    words_font = None
    for width, spaced, _, font, letters, box, _, formula in (*pieces, Piece(0, False, False, None)):
        if font is not words_font:
            if words_font and words:
                prose.append((Letters(words_font.style, size, tuple(words), stretch), words_x, 0.0))
            words_font, words, words_x = font, [], x
        if box:
            height, depth = max(height, box.height + clearance), max(depth, box.depth + clearance)
            if formula:
                runs += [*_as_content(prose), (Within(Content(box.mark), formula), x, 0.0)]
                prose = []
            else:
                prose.append((box.mark, x, 0.0))
        elif letters:
            words.append(letters)
        x += width
        if spaced:
            words.append(" ")
            x += space
    runs += _as_content(prose)
    return Box(Group(runs) if runs else NOTHING, x, height, depth)


def _as_content(prose: list[tuple[Mark, float, float]]) -> list[tuple[Mark, float, float]]:
    if len(prose) == 1:
        ((mark, x, y),) = prose
        return [(Content(mark), x, y)]
    return [(Content(Group(prose)), 0.0, 0.0)] if prose else []
