"""A formula in words, for a screen reader. Each fraction, root and long script says its end."""

import re
import unicodedata
from functools import lru_cache

from problemgen.typeset.fonts import DIGIT_SLOT
from problemgen.typeset.maths import symbols, tree
from problemgen.typeset.maths.tex import TOKEN, BeyondReaderError, parse
from problemgen.typeset.maths.tree import Node, Nodes

_SIGNS = {
    "=": "equals", "+": "plus", "−": "minus", "×": "times", "·": "times", "/": "over",
    "÷": "divided by", "±": "plus or minus", "∓": "minus or plus", "∗": "star", "′": "prime",
    "<": "is less than", "≤": "is at most", ">": "is greater than", "≥": "is at least",
    "≠": "is not equal to", "≈": "is about", "≃": "is about", "∼": "is of the order of",
    "∝": "is proportional to", "≪": "is much less than", "≫": "is much greater than",
    "(": "open bracket", "[": "open bracket", "{": "open brace", "|": "bar",
    ")": "close bracket", "]": "close bracket", "}": "close brace",
    "°": "degrees", "∘": "degrees", "%": "per cent", "→": "to", "∂": "partial",
    "ℓ": "l", "ϕ": "phi", "λ": "lambda", "ln": "natural log",
}  # fmt: skip
_WITH_LIMITS = {
    "∑": "sum", "∏": "product", "∫": "integral", "∮": "closed integral",
    "∬": "double integral", "∭": "triple integral",
}  # fmt: skip
_SIGNS |= {sign: f"the {name} of" for sign, name in _WITH_LIMITS.items()}
_IN_UNITS = {"/": "per", "·": "", "μ": "micro"}
_POWERS = {"2": "squared", "3": "cubed", "degrees": "degrees", "prime": "prime", "star": "star"}
_ACCENTS = {accent: command[1:] for command, accent in symbols.ACCENTS.items()}
_ACCENTS |= {"": "bar", "¨": "double dot", "\u20d7": "vector"}
_FENCES = {"|": "absolute value", "⌊": "floor", "⌈": "ceiling"}
_DIGIT_GROUPS = re.compile(r"(?<=\d)\\,(?=\d)")
# A lone digit may be a power with a name, and one after a command may be its whole argument.
_LONG_NUMBER = re.compile(r"(?<![\^_a-z\d.])(\d[\d.]+)")


def spoken(tex: str) -> str:
    r"""
    >>> spoken("H = h_0 - a Q^2")
    'H equals h sub 0 minus a Q squared'
    """
    parts = _LONG_NUMBER.split(_DIGIT_GROUPS.sub("", tex))
    template = _template(DIGIT_SLOT.join(parts[::2]))
    numbers = iter(parts[1::2])
    return "".join(each + next(numbers, "") for each in template)


@lru_cache(maxsize=16384)
def _template(tex: str) -> list[str]:
    """One reading serves all formulas that differ only in their numbers."""
    try:
        words = _say(parse(tex))
    except (BeyondReaderError, RecursionError):
        words = " ".join(map(_unparsed, TOKEN.findall(tex)))
    return " ".join(words.split()).replace(" ,", ",").rstrip(",").split(DIGIT_SLOT)


def _unparsed(token: str) -> str:
    """TeX that is beyond the reader is read out much as it is typed."""
    names = {"^": "super", "_": "sub", "{": "start", "}": "end"}
    if token in symbols.SPACES:
        return ""
    return names.get(token) or _name(symbols.CHARACTERS.get(token, token.lstrip("\\")))


def _name(text: str) -> str:
    if text in _SIGNS or text.isascii() or len(text) != 1:
        return _SIGNS.get(text, text)
    name = unicodedata.name(text, text).lower()
    if name.startswith("greek"):
        letter = name.removesuffix(" symbol").rpartition(" ")[2]
        return f"capital {letter}" if text.isupper() else letter
    return text if text.isalpha() else name


def _say(nodes: Nodes, upright: bool = False) -> str:
    said, nodes = [], tuple(node for node in nodes if not isinstance(node, tree.Space))
    for before, node in zip((None, *nodes), nodes, strict=False):
        if before and _ends_factor(before) and isinstance(node, tree.Root | tree.Fraction):
            said.append("times")
        said.append(_say_node(node, upright))
    return " ".join(said)


def _ends_factor(node: Node) -> bool:
    """A bracket after a factor may hold an argument, but a root or a fraction is multiplied."""
    if isinstance(node, tree.Scripted):
        return _ends_factor(node.base)
    if isinstance(node, tree.Token | tree.Row):
        return node.kind in ("ordinary", "close") and node != tree.Token("/")
    return True


def _say_node(node: Node, upright: bool) -> str:
    match node:
        case tree.Phrase(text):
            return text
        case tree.Token(text):
            return _IN_UNITS[text] if upright and text in _IN_UNITS else _name(text)
        case tree.Row():
            return _say(node.nodes, upright or node.upright)
        case tree.Scripted(tree.Token(sign), limits) if sign in _WITH_LIMITS:
            words = {"_": "from" if "^" in limits else "over", "^": "to"}
            said = (f"{word} {_say(limits[key])}" for key, word in words.items() if key in limits)
            return f"the {_WITH_LIMITS[sign]} {' '.join(said)} of"
        case tree.Scripted(base, scripts):
            said = (_script(sign, nodes) for sign, nodes in scripts.items())
            return " ".join([_say_node(base, upright), *said])
        case tree.Accented(nodes, accent):
            return f"{_say(nodes)} {_ACCENTS[accent]}"
        case tree.Fraction(top, bottom):
            return f"the fraction {_say(top)}, over {_say(bottom)}, end fraction,"
        case tree.Root(body, index):
            kind = f"root, of index {_say(index)}," if index else "square root"
            return f"the {kind} of {_say(body)}, end root,"
        case tree.Fenced(opening, nodes, _) if opening in _FENCES:
            return f"the {_FENCES[opening]} of {_say(nodes)}, end {_FENCES[opening]},"
        case tree.Fenced(opening, nodes, closing):
            return f"{_SIGNS.get(opening, '')} {_say(nodes)} {_SIGNS.get(closing, '')}"
    return ""


def _script(sign: str, nodes: Nodes) -> str:
    said = _say(nodes).strip()
    is_short = len(said.removeprefix("minus ").split()) == 1
    if sign == "_":
        return f"sub {said}" if is_short else f"sub {said}, end sub,"
    return _POWERS.get(said) or f"to the power {said}{'' if is_short else ', end power,'}"
