"""The rarer TeX, laid out by matplotlib, which is slow to import and to run."""

from pathlib import Path
from typing import Any

from problemgen.errors import ProblemError
from problemgen.typeset.box import EMPTY, Box, Placed, overlay, rule
from problemgen.typeset.fonts import face
from problemgen.typeset.marks import NOTHING, Glyph, GlyphRun, Glyphs, Lacking


def lay_out(tex: str, size: float) -> Box:
    from matplotlib.font_manager import FontProperties
    from matplotlib.mathtext import MathTextParser

    font = FontProperties(family="STIXGeneral", size=size, math_fontfamily="stix")
    try:
        parsed: Any = MathTextParser("path").parse(f"${tex}$", dpi=72, prop=font)
    except (ValueError, RecursionError) as error:
        detail = str(error).strip().splitlines()[-1].partition(": ")[2].partition("  (at")[0]
        raise ProblemError(
            f"the maths ${tex}$ cannot be typeset" + (f" ({detail.strip()})" if detail else ""),
            remedy="Check its braces and the spelling of its commands.",
        ) from error

    placed: list[Placed] = []
    # Some versions of matplotlib give the glyph's number before its position.
    for source, glyph_size, code, *_, x, y in parsed.glyphs:
        placed.append((_glyph(Path(source.fname).stem, chr(code), glyph_size), float(x), float(y)))
    placed += [(rule(width, height), x, y) for x, y, width, height in parsed.rects]
    box = overlay(placed, float(parsed.width))
    # mathtext puts a stand-in for a character that its fonts lack.
    shown = {chr(glyph[2]) for glyph in parsed.glyphs}
    lost = "".join(each for each in tex if not each.isascii() and each not in shown)
    return box.showing(Lacking(box.mark, lost))


def _glyph(face_name: str, character: str, size: float) -> Box:
    font = face(face_name)
    number = font.number(character)
    if not number:
        return EMPTY.showing(Lacking(NOTHING, character))
    _, bottom, _, top = font.bounds(number)
    run = GlyphRun(face_name, size, (Glyph(number, 0.0, 0.0, character),))
    return Box(Glyphs(run), font.advance(number) * size, top * size, -bottom * size)
