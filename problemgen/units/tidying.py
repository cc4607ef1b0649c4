"""Undoing what keyboards, word processors and spreadsheets do to a typed quantity."""

import re
import unicodedata

_SUPERSCRIPTS = re.compile(r"\^?([⁺⁻]?[⁰¹²³⁴-⁹]+(?:[.·˙][⁰¹²³⁴-⁹]+)?)")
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
    }
)
# UTF-8 that was opened as Windows-1252: Â°C, mÂ³.
_STRAY_LEAD_BYTE = re.compile("Â(?=[°²³µ·\xa0])")
_QUOTED = re.compile(r"""=?"([^"]*)"|'([^']*)'?""")
_LABEL_WORD = re.compile(r"(?:[^\W\d]|∆)[\w']*|~")
_ROUGHLY = re.compile(r"(?:[≈~] ?|(?:approx(?:imately|\.)?|about|ca\.) ?)", re.IGNORECASE)


def tidy(text: str) -> str:
    """The same text with plain digits, signs and spaces, and no spreadsheet quoting.

    >>> tidy("'−４.59×10⁻¹\xa0m³/s.")
    '-4.59×10^-1 m^3/s'
    """
    if not text.isascii():
        text = _STRAY_LEAD_BYTE.sub("", text)
        # Before NFKC, which would turn 10³ into 103 and 1½ into 11/2.
        text = _SUPERSCRIPTS.sub(lambda match: "^" + re.sub("[·˙]", ".", match[1]), text)
        text = _VULGAR_FRACTION.sub(r" \g<0>", text)
        text = "".join(map(_plain, text.translate(_LOOKALIKES))).translate(_LOOKALIKES)
    text = " ".join(text.split())
    if quoted := _QUOTED.fullmatch(text):
        text = (quoted[1] or quoted[2] or "").strip()
    return text.removeprefix("'").rstrip(". ")


def drop_lead_in(text: str) -> str:
    """Tidy text without its leading `Q =` or `≈`."""
    name, sign, _ = text.replace(":", "=").replace("≈", "=").partition("=")
    if sign and _is_label(name):
        text = text[len(name) + 1 :].lstrip()
    if roughly := _ROUGHLY.match(text):
        return text[roughly.end() :]
    return text


def _is_label(text: str) -> bool:
    # One that might hold a unit or another number ("P in W", "x 5 or y") is not passed over.
    words = text.split()
    return "in" not in words[1:-1] and all(map(_LABEL_WORD.fullmatch, words))


def _plain(character: str) -> str:
    category = unicodedata.category(character)
    if category == "Nd":
        return str(unicodedata.decimal(character))
    if category == "Cf":
        return ""
    return unicodedata.normalize("NFKC", character)
