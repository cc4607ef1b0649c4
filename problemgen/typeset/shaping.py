"""A word in any script as a box: font fallback, shaping and direction."""

from functools import lru_cache
from itertools import groupby
from unicodedata import category

import uharfbuzz as hb

from problemgen.typeset import bidi
from problemgen.typeset.box import Box, row
from problemgen.typeset.fonts import BASE, FALLBACKS, STIX, WIDE_SERIF, Face, Style, face, fallbacks
from problemgen.typeset.marks import Glyph, GlyphRun, Glyphs, Lacking, Letters

# How far a line of text is taken to reach above and below its baseline, in ems.
ASCENT, DESCENT = 0.69, 0.22
_REPLACEMENT = "\ufffd"


def needs_wide_serif(text: str) -> bool:
    """Whether the text has letters that STIX lacks, and so looks best wholly in another serif."""
    if text.isascii():
        return False
    stix = face(STIX["regular"])
    lacking = (each for each in text if each.isalpha() and not stix.number(each))
    return any(face(WIDE_SERIF).number(letter) for letter in lacking)


@lru_cache(maxsize=8192)
def word(text: str, size: float, style: Style = "regular", wide_serif: bool = False) -> Box:
    """Text that is not broken across lines."""
    base = BASE.get(style)
    if base and not wide_serif and base.covers(text):
        letters = Letters(style, size, (text,))
        return Box(letters, base.width(text) * size, ASCENT * size, DESCENT * size)
    faces = _faces(text, face(WIDE_SERIF if wide_serif else STIX[style]))
    levels = _levels(text)
    runs = [
        (font, level, "".join(text[index] for index in indices))
        for (font, level), indices in groupby(range(len(text)), lambda i: (faces[i], levels[i]))
    ]
    boxes = [
        _shape(part, font, size, style, level % 2 == 1) if font else _missing(part, size)
        for font, level, part in runs
    ]
    return row(boxes[index] for index in bidi.visual_order([level for _, level, _ in runs]))


def joins_previous(character: str) -> bool:
    """Whether the character is a mark or a joiner, which cannot stand alone."""
    return category(character) in ("Mn", "Mc", "Me", "Cf")


def _levels(text: str) -> list[int]:
    directions = [bidi.direction_of(character) for character in text]
    for index in range(1, len(text)):
        within_number = directions[index - 1 : index + 2 : 2] == ["number", "number"]
        if joins_previous(text[index]) or (within_number and text[index] in ".,:/-"):
            directions[index] = directions[index - 1]
    return bidi.levels(directions, bidi.starts_from_right(directions))


def _faces(text: str, preferred: Face) -> list[Face | None]:
    chosen: list[Face | None] = []
    for character in text:
        previous = chosen[-1] if chosen else preferred
        invisible = category(character) == "Cf" or "\ufe00" <= character <= "\ufe0f"
        if invisible or (previous and joins_previous(character) and previous.number(character)):
            chosen.append(previous)
        elif category(character) in ("Cc", "Cs", "Cn", "Co"):
            chosen.append(None)
        elif preferred.number(character):
            chosen.append(preferred)
        else:
            chosen.append(next((font for font in fallbacks() if font.number(character)), None))
    return chosen


def _missing(text: str, size: float) -> Box:
    box = word(_REPLACEMENT * len(text), size)
    return box.showing(Lacking(box.mark, text))


def _shape(text: str, font: Face, size: float, style: Style, from_right: bool) -> Box:
    buffer = hb.Buffer()
    buffer.add_codepoints([ord(character) for character in text])
    buffer.direction = "rtl" if from_right else "ltr"
    buffer.language = "und"  # otherwise the user's locale would choose the glyphs
    buffer.flags = hb.BufferFlags.REMOVE_DEFAULT_IGNORABLES
    buffer.guess_segment_properties()
    hb.shape(font.font, buffer, {"liga": False})

    height, depth = ASCENT * size, DESCENT * size
    size *= FALLBACKS.get(font.name, 1.0)
    unit = size / font.em
    is_styled = font.name == STIX[style]
    slant = 0.2 if "italic" in style and not is_styled else 0
    glyphs, x = [], 0.0
    ambiguous = False
    for info, position in zip(buffer.glyph_infos, buffer.glyph_positions or (), strict=True):
        number, y = info.codepoint, position.y_offset * unit
        meaning = _meaning(font, number, text, info.cluster)
        ambiguous |= not meaning
        glyphs.append(Glyph(number, x + position.x_offset * unit, y, meaning or text[info.cluster]))
        _, bottom, _, top = font.bounds(number)
        height, depth = max(height, y + top * size), max(depth, -y - bottom * size)
        x += position.x_advance * unit

    is_misspelled = not from_right and (ambiguous or any(map(joins_previous, text)))
    thickening = size * 0.025 if "bold" in style and not is_styled else 0.0
    run = GlyphRun(font.name, size, tuple(glyphs), text * is_misspelled, slant, thickening)
    return Box(Glyphs(run), x, height, depth)


def _meaning(font: Face, number: int, text: str, cluster: int) -> str:
    """The text that a glyph stands for, or nothing if only the whole word can say."""
    for character in text[cluster:] + text[:cluster]:
        if font.number(character) == number:
            return character
    if bidi.direction_of(text[cluster]) != "right":
        return ""
    return text[cluster]  # a joining form of an Arabic letter
