"""The little LaTeX that people type into an answer, as plain text."""

import re

_SIGNS = {
    **{"times": "×", "cdot": "*", "div": "/", "pi": "π", "sqrt": "√", "approx": "≈", "sim": "~"},
    **{"circ": "°", "degree": "°", "Omega": "Ω", "mu": "µ", "pm": "±", "quad": " ", "%": "%"},
    **{"le": "≤", "leq": "≤", "ge": "≥", "geq": "≥", "lt": "<", "gt": ">", "ne": "≠", "neq": "≠"},
    **{"left": "", "right": "", "rm": "", "displaystyle": "", "$": "$", "!": ""},
    **dict.fromkeys(",;: ", " "),
}
_MATHS = re.compile(r"\$\$?([^$]+?)\$?\$|\\[(\[](.*)\\[)\]]")
_COMMAND = re.compile(r"\\([A-Za-z]+|.)")
_GROUP = r"\{([^{}]*)\}"
_INNERMOST = [
    (re.compile(pattern), replacement)
    for pattern, replacement in [
        (r"\{([,.])\}", r"\1"),
        (r"\^\{?°\}?", "°"),
        (r"\^\{([-+]?[\d.]+)\}", r"^\1"),
        (rf"([\^√]){_GROUP}", r"\1(\2)"),
        (rf"_{_GROUP}", r"_\1"),
        (rf"\\(?:text(?:rm|bf|it)?|math(?:rm|bf|it)|mbox|boxed|si|unit|num) ?{_GROUP}", r"\1"),
        (rf"\\(?:SI|qty){_GROUP}{_GROUP}", r"\1 \2"),
        (r"(?<=\d) ?\\[dt]?frac\{(\d+)\}\{(\d+)\}", r" \1/\2"),
        (r"\\[dt]?frac\{([\w.]+)\}\{([\w.]+)\}", r"\1/\2"),
        (rf"\\[dt]?frac{_GROUP}{_GROUP}", r"(\1)/(\2)"),
    ]
]
_DEEPEST = 4


def without_latex(text: str) -> str:
    r"""Commands that are not known stay as they are, and so make the answer unreadable.

    >>> without_latex(r"$4.5\times10^{4}\,\mathrm{N}$"), without_latex(r"\frac{1}{4}")
    ('4.5×10^4 N', '1/4')
    """
    if maths := _MATHS.fullmatch(text.strip()):
        text = maths[1] or maths[2]
    elif "\\" not in text and "{" not in text and text.count("$") < 2:
        return text
    text = re.sub(r"(?<!\\)\$([^$]*[^$ (\\])\$(?!\d)", r"\1", text)
    text = re.sub(r"(?<=[\d}])~", " ", text)
    text = _COMMAND.sub(lambda match: _SIGNS.get(match[1], match[0]), text)
    for _ in range(_DEEPEST):
        for pattern, replacement in _INNERMOST:
            text = pattern.sub(replacement, text)
    return text
