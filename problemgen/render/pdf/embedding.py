"""Fonts as PDF objects: subsets, widths, and the maps back to Unicode that make text searchable."""

import hashlib
import struct
import zlib
from collections.abc import Mapping
from functools import cache, lru_cache
from itertools import islice
from typing import NamedTuple

import uharfbuzz as hb

from problemgen.typeset.box import Glyph
from problemgen.typeset.fonts import BaseFont, Face, face, metrics


class Embedded(NamedTuple):
    """A font's dictionary, with a `{}` for the object number of each of the parts."""

    dictionary: str
    parts: tuple[bytes, ...]
    descriptor: str  # with a `{}` for the object number of the program
    program: bytes


def stream(data: bytes, entries: str = "") -> bytes:
    """A stream object that holds the data as given."""
    return b"<<%s/Length %d>>stream\n%s\nendstream" % (entries.encode(), len(data), data)


def _packed(data: bytes, entries: str = "") -> bytes:
    return stream(zlib.compress(data), f"{entries}/Filter/FlateDecode")


@cache
def base_font(base: BaseFont) -> Embedded:
    """A base font's whole repertoire: the same in every document, so it is built once."""
    from reportlab.pdfbase.ttfonts import TTFontFile

    font = face(base.face_name)
    last = max(base.characters)
    characters = [base.characters.get(code, " ") for code in range(last + 1)]
    program = TTFontFile(str(font.path)).makeSubset([ord(each) for each in characters])
    widths = " ".join(f"{metrics(font.name, each).advance * 1000:.0f}" for each in characters[32:])
    name = _subset_name(font, program)
    dictionary = (
        f"<</Type/Font/Subtype/TrueType/BaseFont/{name}/FirstChar 32/LastChar {last}"
        f"/Widths[{widths}]/FontDescriptor {{}} 0 R/ToUnicode {{}} 0 R>>"
    )
    return _embedded(dictionary, (_to_unicode(base.characters, digits=2),), font, program)


@lru_cache(maxsize=64)
def extra_font(glyphs: tuple[Glyph, ...]) -> Embedded:
    """Some glyphs of one face, in sorted order, addressed by their numbers in the font file."""
    font = face(glyphs[0].face)
    texts = {glyph.number: glyph.text for glyph in glyphs}
    wanted = hb.SubsetInput()
    wanted.glyph_set.update(texts)
    wanted.flags = hb.SubsetFlags.NO_HINTING | hb.SubsetFlags.NO_LAYOUT_CLOSURE
    wanted.drop_table_tag_set.update(
        int.from_bytes(tag) for tag in (b"GSUB", b"GPOS", b"GDEF", b"MATH", b"vhea", b"vmtx")
    )
    plan = hb.SubsetPlan(font.font.face, wanted)
    program = plan.execute().blob.data
    renumbered = bytearray(2 * max(texts) + 2)
    for old, new in plan.old_to_new_glyph_mapping.items():
        if old in texts:
            struct.pack_into(">H", renumbered, 2 * old, new)
    name = _subset_name(font, program)
    widths = "".join(f"{number}[{font.advance(number) * 1000:.0f}]" for number in texts)
    dictionary = (
        f"<</Type/Font/Subtype/Type0/BaseFont/{name}/Encoding/Identity-H/DescendantFonts["
        f"<</Type/Font/Subtype/CIDFontType2/BaseFont/{name}/W[{widths}]"
        "/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>"
        "/FontDescriptor {} 0 R/CIDToGIDMap {} 0 R>>]/ToUnicode {} 0 R>>"
    )
    parts = (_packed(bytes(renumbered)), _to_unicode(texts, digits=4))
    return _embedded(dictionary, parts, font, program)


def _embedded(dictionary: str, parts: tuple[bytes, ...], font: Face, program: bytes) -> Embedded:
    slant = -16 if "Ita" in font.name else 0
    descriptor = (
        f"<</Type/FontDescriptor/FontName/{_subset_name(font, program)}/Flags 4/ItalicAngle {slant}"
        "/FontBBox[-250 -300 1200 950]/Ascent 750/Descent -250/CapHeight 660/StemV 80"
        "/FontFile2 {} 0 R>>"
    )
    return Embedded(dictionary, parts, descriptor, _packed(program, f"/Length1 {len(program)}"))


def _subset_name(font: Face, program: bytes) -> str:
    digest = hashlib.blake2b(program, digest_size=6).digest()
    return "".join(chr(ord("A") + byte % 26) for byte in digest) + "+" + font.name


def _to_unicode(texts: Mapping[int, str], digits: int) -> bytes:
    lines = [
        "/CIDInit/ProcSet findresource begin 12 dict begin begincmap",
        "/CIDSystemInfo<</Registry(Adobe)/Ordering(UCS)/Supplement 0>>def",
        "/CMapName/Adobe-Identity-UCS def/CMapType 2 def",
        f"1 begincodespacerange<{'0' * digits}><{'f' * digits}>endcodespacerange",
    ]
    entries = (
        f"<{code:0{digits}x}><{text.encode('utf-16-be').hex()}>"
        for code, text in texts.items()
        if text
    )
    while group := list(islice(entries, 100)):  # the format's limit
        lines += [f"{len(group)} beginbfchar", *group, "endbfchar"]
    lines.append("endcmap CMapName currentdict/CMap defineresource pop end end")
    return _packed("\n".join(lines).encode())
