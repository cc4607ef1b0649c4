"""The fonts, as reportlab embeds them."""

from functools import cache, lru_cache
from typing import Any

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont, makeToUnicodeCMap

from problemgen.typeset.fonts import BASE, Style, face
from problemgen.typeset.marks import Glyph

_PRIVATE_USE = 0xF0000


class _Font(TTFont):
    """A font with names of its own, so that it cannot be taken for one that a script registered."""

    def __init__(self, face_name: str, use: str, ascii_readable: bool) -> None:
        path = str(face(face_name).path)
        super().__init__(f"problemgen-{face_name}-{use}", path, asciiReadable=ascii_readable)
        file: Any = self.face
        file.name += f"-{use}".encode()
        # Most documents have the very same subsets.
        make_subset = lru_cache(maxsize=64)(file.makeSubset)
        file.makeSubset = lambda subset: make_subset(tuple(subset))
        pdfmetrics.registerFont(self)

    def addObjects(self, doc: Any) -> None:
        subsets = self.state[doc].subsets
        names = [self.getSubsetInternalName(number, doc)[1:] for number in range(len(subsets))]
        super().addObjects(doc)
        for name, subset in zip(names, subsets, strict=True):
            self._amend(doc, doc.idToObject[name], subset)

    def _amend(self, doc: Any, font: Any, subset: list[int]) -> None:
        font.Widths = _written(tuple(font.Widths.sequence))


@lru_cache(maxsize=64)
def _written(widths: tuple[float, ...]) -> bytes:
    """reportlab would format the same array, slowly, for every document."""
    return f"[{' '.join(f'{width:.5g}' for width in widths)}]".encode()


@cache
def base_font(style: Style) -> TTFont:
    return _Font(BASE[style].face_name, "base", ascii_readable=True)


class ShapedFont(_Font):
    """Holds glyphs by their numbers, since a ligature or a joining form has no character."""

    def __init__(self, face_name: str) -> None:
        super().__init__(face_name, "shaped", ascii_readable=False)
        self._measures = face(face_name)
        self._stand_ins: dict[tuple[int, str], str] = {}
        self._meanings: dict[int, int] = {}

    def stand_in(self, glyph: Glyph) -> str:
        """A private character that shows the glyph."""
        key = glyph.number, glyph.character
        if key not in self._stand_ins:
            code = _PRIVATE_USE + len(self._stand_ins)
            file: Any = self.face
            file.charToGlyph[code] = glyph.number
            file.charWidths[code] = 1000 * self._measures.advance(glyph.number)
            self._meanings[code] = int.from_bytes(glyph.character.encode("utf-16-be"))
            self._stand_ins[key] = chr(code)
        return self._stand_ins[key]

    def _amend(self, doc: Any, font: Any, subset: list[int]) -> None:
        """Text that is copied must give the characters, and not their stand-ins."""
        super()._amend(doc, font, subset)
        meanings = [self._meanings.get(code, code) for code in subset]
        doc.idToObject[font.ToUnicode.name].content = makeToUnicodeCMap(font.BaseFont, meanings)


shaped_font = cache(ShapedFont)
