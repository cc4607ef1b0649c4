"""Undoing what keyboards, word processors and spreadsheets do to a typed quantity."""

import re
import unicodedata

from problemgen.units.grammar import lower_superscripts
from problemgen.units.typed_latex import without_latex

_VULGAR_FRACTION = re.compile(r"[¼-¾⅐-⅞]")
_LOOKALIKES = str.maketrans(
    {
        **dict.fromkeys("−‐‑‒–—﹣", "-"),
        **dict.fromkeys("’‘′´`٬", "'"),
        **dict.fromkeys("“”„″", '"'),
        **dict.fromkeys("º˚∘", "°"),
        **dict.fromkeys("⋅∙•", "·"),
        **dict.fromkeys("⁄∕", "/"),
        **dict.fromkeys("✕⨯", "×"),
        **dict.fromkeys("≃≅∼", "≈"),
        "∗": "*",
        "٫": ".",
        "٪": "%",
        "。": ".",
        "⇒": "→",
    }
)
# UTF-8 that was opened as Windows-1252: Â°C, mÂ³.
_STRAY_LEAD_BYTE = re.compile("Â(?=[°²³µ·\xa0])")
_ZERO_FOR_DEGREE = re.compile(r"(?<=[\d ])(?:⁰(?= ?[CF]$)|(?<!10)⁰$)")
_QUOTED = re.compile(r"""=?"([^"]*)"|'([^']*)'?""")
# The British decimal point, but not the product in 4·10^3 or 2·3·4.
_RAISED_POINT = re.compile(r"(?<![\d.,·^])(\d+)·(?!10 ?(?:\^|\*\*|-))(\d+)(?![\d.,]|·(?!10\^))")


def tidy(text: str) -> str:
    """The same text with plain digits, signs and spaces, and no LaTeX or quoting.

    >>> tidy("'−４.59×10⁻¹\xa0m³/s.")
    '-4.59×10^-1 m^3/s'
    """
    if not text.isascii():
        text = _STRAY_LEAD_BYTE.sub("", text)
        text = _ZERO_FOR_DEGREE.sub("°", text)
        # Before NFKC, which would turn 10³ into 103 and 1½ into 11/2.
        text = lower_superscripts(text)
        text = _VULGAR_FRACTION.sub(r" \g<0>", text)
        text = "".join(map(_plain, text.translate(_LOOKALIKES))).translate(_LOOKALIKES)
        text = _RAISED_POINT.sub(r"\1.\2", text)
    text = " ".join(without_latex(text).split())
    if quoted := _QUOTED.fullmatch(text):
        text = (quoted[1] or quoted[2] or "").strip()
    return text.removeprefix("'").rstrip(".,; ")


def _plain(character: str) -> str:
    category = unicodedata.category(character)
    if category == "Nd":
        return str(unicodedata.decimal(character))
    if category == "Cf":
        return ""
    return unicodedata.normalize("NFKC", character)
