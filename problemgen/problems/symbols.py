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
_PLAIN_COMMANDS |= {"le": "≤", "leq": "≤", "ge": "≥", "geq": "≥", "ell": "ℓ"}
_PLAIN_COMMANDS |= {name: f"{name} " for name in ("ln", "log", "exp", "sin", "cos", "tan", "cot")}


def default_symbol(name: str) -> str:
    r"""
    >>> [default_symbol(name) for name in ("rho_air", "D2", "NPSH")]
    ['\\rho_\\mathrm{air}', 'D_{2}', '\\mathrm{NPSH}']
    """
    base, _, subscript = re.sub(r"^([A-Za-z]+)(\d+)(?=_|$)", r"\1_\2", name).partition("_")
    if base in _GREEK:
        base = "\\" + base
    elif len(base) > 1:
        base = rf"\mathrm{{{base}}}"
    if len(subscript) == 1 or subscript.isdigit():
        return f"{base}_{{{subscript}}}"
    return rf"{base}_\mathrm{{{subscript.replace('_', ',')}}}" if subscript else base


@lru_cache(maxsize=1024)
def plain_symbol(tex: str) -> str:
    r"""
    >>> plain_symbol(r"\Delta p_\mathrm{line}"), plain_symbol(r"\frac{a}{b}")
    ('Δp_line', '(a)/(b)')
    """
    text = re.sub(r"\\(?:mathrm|text)\{([^{}]*)\}", r"\1", tex)
    text = re.sub(r"\\frac\{([^{}]*)\}\{([^{}]*)\}", r"(\1)/(\2)", text)
    text = re.sub(r"(\\sqrt|\^)\{([^{}]{2,})\}", r"\1(\2)", text)
    text = re.sub(r"\\([A-Za-z]+) ?", lambda match: _PLAIN_COMMANDS.get(match[1], ""), text)
    return re.sub(r"[{}]", "", re.sub(r"\\[,;! ]", " ", text))
