"""Text with places for a student's values: reading it from markup, and filling them in.

The markup is `$maths$`, `*emphasis*`, `**bold**`, lists, and a blank line between paragraphs.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from problemgen.errors import ProblemError
from problemgen.problems.text.markup import MARK, plain_markup
from problemgen.problems.text.spans import Amount, Break, Math, Span, Text, Words
from problemgen.units.tex import amount_tex


@dataclass(frozen=True, slots=True)
class Mention:
    """Where a template prints a name: `{{ D }}`, or `{{ D.eq }}` for "D = 3 m"."""

    name: str
    with_symbol: bool
    # Its sentence has the word "gauge", so the value need not.
    is_called_gauge: bool = False


@dataclass(frozen=True, slots=True)
class MathWithValues:
    """TeX, between whose parts a template prints values."""

    parts: tuple[str | Mention, ...]


Piece = Span | Mention | MathWithValues

_MARKUP = re.compile(
    rf"{MARK}(?P<mention>=?\w+){MARK}|\\(?P<escaped>[$*])|\$(?P<math>[^$]+)\$"
    r"|(?P<paragraph>\s*\n\s*\n\s*)|(?P<stars>\*{1,3})|(?P<dollar>\$)"
)
_SENTENCE_END = re.compile(r"[.?!]\s+(?=[A-Z])|\n\s*\n")
_GAUGE = re.compile(r"\bgau?ge\b|\(g\)", re.IGNORECASE)


@lru_cache(maxsize=4096)
def read_pieces(source: str, first_markup: bool) -> tuple[Piece, ...]:
    source = source if first_markup else plain_markup(source)
    pieces: list[Piece] = []
    open_stars = position = 0

    def add_words(text: str) -> None:
        if text:
            words = re.sub(r"[ \t\r\n]+", " ", text)
            pieces.append(Words(words, bool(open_stars & 1), bool(open_stars & 2)))

    for match in _MARKUP.finditer(source):
        add_words(source[position : match.start()])
        position = match.end()
        if match["mention"]:
            pieces.append(_mention(match["mention"], match))
        elif match["math"]:
            pieces.append(_maths(match))
        elif match["paragraph"]:
            pieces.append(Break())
        elif match["dollar"]:
            remedy = r"Close the maths with another $, or write \$ for a dollar sign."
            raise ProblemError("a $ has no partner", remedy=remedy)
        elif match["stars"] and (open_stars & len(match[0]) or _opens_emphasis(match)):
            open_stars ^= len(match[0])
        else:
            add_words(match["escaped"] or match[0])
    add_words(source[position:])
    return tuple(pieces)


def _opens_emphasis(stars: re.Match[str]) -> bool:
    """Not between two factors, as in N*m or x**2."""
    before, after = stars.string[: stars.start()], stars.string[stars.end() :]
    closed = re.match(rf"\S.*?(?<=[^\s\\]){re.escape(stars[0])}", f"{after[:1]}{after}", re.DOTALL)
    return bool(closed) and not re.fullmatch(rf"[A-Za-z0-9)\]{MARK}]", before[-1:])


def _mention(marked: str, place: re.Match[str]) -> Mention:
    before = _SENTENCE_END.split(place.string[: place.start()])[-1]
    after = _SENTENCE_END.split(place.string[place.end() :])[0]
    is_called_gauge = bool(_GAUGE.search(f"{before} {after}"))
    return Mention(marked.lstrip("="), marked.startswith("="), is_called_gauge)


def _maths(match: re.Match[str]) -> Math | MathWithValues:
    parts = " ".join(match["math"].split()).split(MARK)
    if len(parts) == 1:
        return Math(parts[0])
    return MathWithValues(tuple(_mention(p, match) if i % 2 else p for i, p in enumerate(parts)))


def mentions(pieces: Iterable[Piece]) -> Iterator[Mention]:
    """The values that the pieces print, those inside maths too."""
    for piece in pieces:
        parts = piece.parts if isinstance(piece, MathWithValues) else (piece,)
        yield from (part for part in parts if isinstance(part, Mention))


def filled(pieces: Iterable[Piece], show: Callable[[Mention], Sequence[Span]]) -> Text:
    """The text, with what `show` makes of each value."""
    spans: list[Span] = []
    for piece in pieces:
        if isinstance(piece, Mention):
            spans += show(piece)
        elif isinstance(piece, MathWithValues):
            spans.append(Math("".join(_filled_tex(piece.parts, show))))
        else:
            spans.append(piece)
    return tuple(spans)


def _filled_tex(
    parts: Sequence[str | Mention], show: Callable[[Mention], Sequence[Span]]
) -> Iterator[str]:
    for before, part, after in zip(["", *parts], parts, [*parts[1:], ""], strict=False):
        if isinstance(part, str):
            yield part
            continue
        tex = "".join(map(_span_tex, show(part)))
        # Without brackets, these would read as other numbers: -3^2, 3 m^2, 5 - -3, 2 3.
        is_raised = str(after).lstrip().startswith("^") and not re.fullmatch(r"\{[\d.]+\}", tex)
        follows = r"[^=<>(\[{,&\s]\s*$" if tex.startswith("{-") else r"(?<![\^_\d])\d+\s*$"
        is_joined = re.search(follows, str(before)) or (not before and part is not parts[1])
        yield rf"\left({tex}\right)" if is_raised or is_joined else tex


def _span_tex(span: Span) -> str:
    match span:
        case Math():
            return span.tex
        case Amount():
            return amount_tex(*span)
        case Words():
            return re.sub(r"[^\W\d]+", r"\\text{\g<0>}", span.text).replace("\xa0", "~")
    return " "
