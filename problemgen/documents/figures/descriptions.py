"""A figure in words and numbers, for a student who cannot see it."""

from collections.abc import Iterable, Sequence

import numpy as np

from problemgen.documents.wording import words
from problemgen.problems.formula.evaluate import Array
from problemgen.problems.text import Math, Span, Text, Words
from problemgen.typeset.maths import number_tex
from problemgen.units import format_number

# How far a straight line between listed points may stray from a curve, as a share of its value.
# It is a small part of a reading's tolerance, since a flat curve may be read backwards too.
_STRAY = 0.002
# Near zero a share means little, so the stray is taken of this much of the largest value.
_FLOOR = 0.05
_MOST_POINTS = 60


def sentence(macro: str, *texts: Text) -> Text:
    """A sentence of the wording, with rich text for its arguments."""
    pieces = words(macro, *(f"\0{number}\0" for number in range(len(texts)))).split("\0")
    spans: list[Span] = []
    for position, piece in enumerate(pieces):
        spans += texts[int(piece)] if position % 2 else [Words(piece)]
    return tuple(spans)


def joined(texts: Iterable[Text], joint: str = " ") -> Text:
    spans: list[Span] = []
    for text in filter(None, texts):
        spans += [Words(joint), *text] if spans else text
    return tuple(spans)


def number_text(value: float) -> Text:
    if not np.isfinite(value):
        return (Words(words("no_value")),)
    rounded = float(f"{value:.4g}")
    plain = format_number(rounded)
    return (Math(number_tex(rounded)) if "e" in plain else Words(plain.replace("-", "−")),)


def telling_points(xs: Array, curves: Sequence[Array], start: Iterable[int]) -> list[int]:
    """The indices in `start`, and enough more for straight lines between them to fit each curve."""
    kept = set(start)
    for ys in curves:
        drawn = np.flatnonzero(np.isfinite(ys))
        if not len(drawn):
            continue
        x, y = xs[drawn], ys[drawn]
        kept |= {int(drawn[0]), int(drawn[-1]), int(drawn[y.argmax()])}
        allowed = _STRAY * np.maximum(np.abs(y), _FLOOR * np.abs(y).max()) + 1e-300
        is_kept = np.zeros(len(xs), dtype=bool)
        is_kept[list(kept)] = True
        is_kept = is_kept[drawn]
        while len(kept) < _MOST_POINTS:
            strays = np.abs(np.interp(x, x[is_kept], y[is_kept]) - y) / allowed
            if strays[worst := strays.argmax()] <= 1:
                break
            is_kept[worst] = True
            kept.add(int(drawn[worst]))
    return sorted(kept)
