"""Storing once what many students' pages have in common. templates/html/unseal.js undoes it."""

import re
from collections import Counter
from collections.abc import Iterable

_PIECE = re.compile(r"<[^<\n]*\n?|[^<\n]+\n?|\n")


class CommonPieces:
    """The tags and lines that two or more of the `samples` have.

    They are sorted, so that their order tells nothing of any one sample.
    """

    def __init__(self, samples: Iterable[str]) -> None:
        counts = Counter(piece for text in samples for piece in set(_PIECE.findall(text)))
        self.pieces = sorted(piece for piece, count in counts.items() if count > 1)
        self._places = {piece: place for place, piece in enumerate(self.pieces)}

    def shortened(self, text: str) -> list[int | str]:
        """The text's pieces, with its place in `pieces` for each common one.

        >>> common = CommonPieces(["<p>Take <b>2</b>", "<p>Take <b>3</b>"])
        >>> common.pieces, common.shortened("<p>Take <b>5</b>")
        (['</b>', '<p>Take '], [1, '<b>5', 0])
        """
        return [self._places.get(piece, piece) for piece in _PIECE.findall(text)]
