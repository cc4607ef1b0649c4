"""The fonts, and their measurements.

Text is set in STIX, which matplotlib's wheel carries. Each of its three main faces has a base
repertoire, which every document holds whole. Any other glyph is found by shaping.
"""

from collections.abc import Iterator
from functools import cache, lru_cache
from importlib.util import find_spec
from itertools import pairwise
from pathlib import Path
from typing import Literal, NamedTuple

import uharfbuzz as hb

Style = Literal["regular", "italic", "bold", "bold-italic"]

STIX: dict[Style, str] = {
    "regular": "STIXGeneral",
    "italic": "STIXGeneralItalic",
    "bold": "STIXGeneralBol",
    "bold-italic": "STIXGeneralBolIta",
}
WIDE_SERIF = "NotoSerif-Regular"  # the Latin, Greek and Cyrillic letters that STIX lacks
# Each fallback, with the scale at which its letters match STIX's in size.
FALLBACKS = {
    STIX["regular"]: 1.0,
    WIDE_SERIF: 0.9,
    "NotoSerifHebrew-Regular": 0.92,
    "NotoNaskhArabic-Regular": 1.0,
    "NotoSerifDevanagari-Regular": 0.95,
    "NotoSerifBengali-Regular": 0.95,
    "NotoSerifGujarati-Regular": 0.95,
    "NotoSerifGurmukhi-Regular": 0.95,
    "NotoSerifTamil-Regular": 0.9,
    "NotoSansTelugu-Regular": 0.95,
    "NotoSerifThai-Regular": 0.95,
    "wqy-microhei": 0.92,
    "DejaVuSans": 0.85,
}

# Stands for any digit while a layout is made. Digits are of one width, so it serves all numbers.
DIGIT_SLOT = "\ufdd0"

_ASCII = "".join(map(chr, range(32, 127)))
_GREEK = "αβγδεζηθκλμνξπρστφϕχψω"
_PUNCTUATION = "–—‘’“”"
_SYMBOLS = "ΓΔΘΛΠΣΦΨΩ−×·°±≈≤≥≠√∞′→…˙¯²³•"
_KERNING_ONLY = {"liga": False, "clig": False, "ccmp": False}


class Face:
    """One font file. Lengths are in ems."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.path = _font_file(name)
        self.font = hb.Font(hb.Face(hb.Blob.from_file_path(str(self.path))))
        self.em: int = self.font.face.upem

    def number(self, character: str) -> int:
        """The character's glyph, or 0 if this font has none."""
        return int(self.font.get_nominal_glyph(ord(character)) or 0)

    def advance(self, number: int) -> float:
        return float(self.font.get_glyph_h_advance(number) / self.em)

    def bounds(self, number: int) -> tuple[float, float, float, float]:
        """The glyph's left, bottom, right and top."""
        ink = self.font.get_glyph_extents(number)
        left, top = ink.x_bearing / self.em, ink.y_bearing / self.em
        return left, top + ink.height / self.em, left + ink.width / self.em, top


@cache
def face(name: str) -> Face:
    """The font file with this name, opened when it is first needed."""
    return Face(name)


def fallbacks() -> Iterator[Face]:
    """The fonts to try for a character, best first."""
    return map(face, FALLBACKS)


def _font_file(name: str) -> Path:
    for ours in Path(__file__).with_name("typefaces").glob(f"{name}.[ot]t[fc]"):
        return ours
    matplotlib = find_spec("matplotlib")  # found without the cost of importing it
    assert matplotlib and matplotlib.origin
    return Path(matplotlib.origin).with_name("mpl-data") / "fonts" / "ttf" / f"{name}.ttf"


class BaseFont:
    """A face with a fixed repertoire."""

    def __init__(self, style: Style, beyond_ascii: str) -> None:
        self.style = style
        self.face_name = STIX[style]
        self.characters = _ASCII + beyond_ascii
        self._repertoire = frozenset(self.characters + DIGIT_SLOT)

    def covers(self, text: str) -> bool:
        return self._repertoire.issuperset(text)

    def kerns(self, word: str) -> list[int]:
        """What is added after each character, in thousandths of an em."""
        return [_kern(self.face_name, first + second) for first, second in pairwise(word + " ")]

    def width(self, word: str) -> float:
        """In ems."""
        advances = sum(metrics(self.face_name, character).advance for character in word)
        return advances + sum(self.kerns(word)) / 1000


class Metrics(NamedTuple):
    """A character's advance and the bounds of its ink, in ems."""

    advance: float
    left: float
    bottom: float
    right: float
    top: float


@lru_cache(maxsize=4096)
def metrics(face_name: str, character: str) -> Metrics:
    font = face(face_name)
    number = font.number("0" if character == DIGIT_SLOT or character.isdecimal() else character)
    return Metrics(font.advance(number), *font.bounds(number))


@cache
def _kern(face_name: str, pair: str) -> int:
    """The change to the space within a pair, in thousandths of an em. Digits have none."""
    if not pair[0].isalpha() or not (pair[1].isalpha() or pair[1] in ".,"):
        return 0
    font = face(face_name)
    buffer = hb.Buffer()
    buffer.add_str(pair)
    buffer.guess_segment_properties()
    hb.shape(font.font, buffer, _KERNING_ONLY)
    kerned = buffer.glyph_positions[0].x_advance / font.em
    kern = round(1000 * (kerned - metrics(face_name, pair[0]).advance))
    return kern if abs(kern) >= 15 else 0


BASE: dict[Style, BaseFont] = {
    "regular": BaseFont("regular", _PUNCTUATION + _SYMBOLS + "μπ"),
    "italic": BaseFont("italic", _PUNCTUATION + _GREEK),
    "bold": BaseFont("bold", _PUNCTUATION + "−×·°"),
}
