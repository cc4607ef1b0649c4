"""The fonts that a page carries within it, so that it looks the same on every device."""

from base64 import b64encode
from functools import cache

import uharfbuzz as hb

from problemgen.typeset.fonts import BASE, face
from problemgen.typeset.maths import symbols

_LATIN = "".join(map(chr, range(0xA0, 0x100))) + "\u202f"
_STYLES = {"regular": "", "italic": "font-style:italic;", "bold": "font-weight:bold;"}
# A browser sets a variable in Unicode's mathematical italic: Latin, Planck's h, and Greek.
_ITALICS = [*range(0x1D434, 0x1D468), 0x210E, *range(0x1D6E2, 0x1D71C)]


@cache
def font_faces() -> str:
    """CSS. Without a font made for it, a browser cannot grow a bracket or a root."""
    rules = [
        _rule("Sheet", base.face_name, base.characters + _LATIN, _STYLES[style])
        for style, base in BASE.items()
    ]
    signs = [*symbols.CHARACTERS.values(), *symbols.ACCENTS.values(), *map(chr, _ITALICS), "‾"]
    rules.append(
        _rule("Sheet Maths", "STIXMath-Regular", BASE["regular"].characters + "".join(signs))
    )
    return "\n".join(rules)


def _rule(family: str, face_name: str, characters: str, style: str = "") -> str:
    wanted = hb.SubsetInput()
    wanted.unicode_set.update(set(map(ord, characters)))
    wanted.flags = hb.SubsetFlags.NO_HINTING
    data = b64encode(hb.subset(face(face_name).font.face, wanted).blob.data).decode()
    return f'@font-face{{font-family:"{family}";{style}src:url(data:font/sfnt;base64,{data})}}'
