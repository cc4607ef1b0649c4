"""Symbols: the TeX that a name gets by default, and TeX as plain text."""

import re
import unicodedata
from functools import lru_cache

_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
)
_GREEK = {
    name: unicodedata.lookup(
        f"GREEK {'CAPITAL' if name.istitle() else 'SMALL'} LETTER {name.replace('mbd', 'md')}"
    )
    for name in _GREEK_NAMES.split()
}
_PLAIN_COMMANDS = _GREEK | {"varepsilon": "ε", "sqrt": "√", "times": "×", "cdot": "·", "circ": "°"}
_PLAIN_COMMANDS |= {"le": "≤", "leq": "≤", "ge": "≥", "geq": "≥", "ell": "ℓ", "infty": "∞"}
_PLAIN_COMMANDS |= {name: f"{name} " for name in ("ln", "log", "exp", "sin", "cos", "tan", "cot")}
_ACCENTS = {"dot": "\u0307", "ddot": "\u0308", "bar": "\u0304", "hat": "\u0302", "tilde": "\u0303"}
_OF_A_BAR = ("A", "L", "D")
_CHANGES = {"Delta": rf"(?:[A-Za-z]|{'|'.join(_GREEK)})\d*", "delta": r"[pTtxhHU]\d*"}
# In a subscript, psi is more often the unit.
_SIGNS = {name: "\\" + name for name in _GREEK if name != "psi"}
_SIGNS |= dict.fromkeys(("inf", "infty", "infinity"), r"\infty")


def default_symbol(name: str) -> str:
    r"""
    >>> [default_symbol(name) for name in ("rho_air", "D2", "NPSH")]
    ['\\rho_\\mathrm{air}', 'D_{2}', '\\mathrm{NPSH}']
    >>> print(*map(default_symbol, ("m_dot_in", "x_bar", "T_inf", "Delta_T1", "h3s", "c_mu")))
    \dot{m}_\mathrm{in} \bar{x} T_{\infty} \Delta T_{1} h_\mathrm{3s} c_{\mu}
    """
    base, *rest = re.sub(r"^([A-Za-z]+)(\d+[a-z]?)(?=_|$)", r"\1_\2", name).split("_")
    # A small delta is a deflection or a thickness too, whose subscript names a place.
    if rest and re.fullmatch(_CHANGES.get(base, "_"), rest[0]):
        return rf"\{base} {default_symbol('_'.join(rest))}"
    if joined := re.fullmatch(r"([A-Za-z])(dot|ddot|bar)", base):
        base, rest = joined[1], [joined[2], *rest]
    if base in _GREEK:
        base = "\\" + base
    elif len(base) > 1:
        base = rf"\mathrm{{{base}}}"
    # L_bar is the length of a bar, not a mean.
    accent = next((word for word in rest if word in _ACCENTS), None)
    if accent and (accent != "bar" or base not in _OF_A_BAR):
        rest.remove(accent)
        base = rf"\{accent}{{{base}}}"
    if "prime" in rest:
        rest.remove("prime")
        base += "'"
    return base + _subscript([word for word in rest if word])


def _subscript(words: list[str]) -> str:
    if any(word in _SIGNS for word in words):
        return "_{" + ",".join(_SIGNS.get(word, rf"\mathrm{{{word}}}") for word in words) + "}"
    text = ",".join(words)
    if len(text) == 1 or text.isdigit():
        return f"_{{{text}}}"
    return text and rf"_\mathrm{{{text}}}"


@lru_cache(maxsize=1024)
def plain_symbol(tex: str) -> str:
    r"""
    >>> plain_symbol(r"\Delta p_\mathrm{line}"), plain_symbol(r"\frac{a}{b}")
    ('Δp_line', '(a)/(b)')
    """
    text = re.sub(r"\\(?:mathrm|text)\{([^{}]*)\}", r"\1", tex)
    text = re.sub(
        rf"\\({'|'.join(_ACCENTS)})\{{([^{{}}]*)\}}", lambda m: m[2] + _ACCENTS[m[1]], text
    )
    text = re.sub(r"\\frac\{([^{}]*)\}\{([^{}]*)\}", r"(\1)/(\2)", text)
    text = re.sub(r"(\\sqrt|\^)\{([^{}]{2,})\}", r"\1(\2)", text)
    text = re.sub(r"\\([A-Za-z]+) ?", lambda match: _PLAIN_COMMANDS.get(match[1], ""), text)
    return re.sub(r"[{}]", "", re.sub(r"\\[,;! ]|~", " ", text))
