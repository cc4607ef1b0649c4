"""Rewriting a unit as people type it (`m3 per hr`, `N-m`, `√psi`) into the grammar's notation."""

import re
from collections.abc import Iterator
from itertools import product

from problemgen.units.grammar import LETTER, WORD

_WORD = re.compile(WORD)
_OTHER_SCRIPTS = {
    **{"мин": "min", "бар": "bar", "град": "deg", "рад": "rad", "сек": "s", "об": "rev"},
    **{"Вт": "W", "Па": "Pa", "Дж": "J", "Гц": "Hz", "Ом": "ohm", "см": "cm"},
    **dict(zip("кмМНсчлгКАВС", "kmMNshLgKAVC", strict=True)),
    **{"立方米": "m^3", "平方米": "m^2", "小时": "h", "分钟": "min", "转": "rev", "度": "deg"},
    **dict(zip("千兆毫厘米秒牛瓦升克", "kMmcmsNWLg", strict=True)),
    "帕": "Pa",
}
_IN_OTHER_SCRIPT = re.compile("|".join(_OTHER_SCRIPTS))
_SCALE = r"(?:([cfkr])|(c)el[sc]ius|(c)entigrade|(f)ah?renheit|(k)elvin|(r)ankine)"

# Applied in order, whatever the case.
_REWRITES = [
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in [
        (r"[\[{]", "("),
        (r"[\]}]", ")"),
        (r"\\", "/"),
        (r"(?<=[a-z]{4})\(s\)", ""),
        (r"^(?:[*'0]|(?-i:d)|\^?o ?)(?=(?-i:[CF])$)", "°"),
        (r'^[-_*] ?(?=[a-z])|^["<](?=.+[">]$)|(?<=[a-z])[">]$', ""),
        (r"\b(?:grad(?:os?|i)?|graus?|degrés?) (?=[cfk])", "deg "),
        (r"\b([rg])\.p\.m\b", r"\1pm"),
        (r"\bp\.s\.i\b", "psi"),
        (r"\bmps(?![a-z])", "m/s"),
        (r"\b(?:per|por|pour) ?ci?ento?\b|%age|\bo/o\b", "%"),
        (r"\bU\.?S\.? (?=g)| \(?US\)?$", ""),
        (r"\b(?:imp(?:erial|\.)?|UK) ?(?=g)", "imp"),
        (r"^(gal(?:lon)?s?|gpm) \(?(?:imp(?:erial)?|UK)\)?", r"imp\1"),
        (r"\bmetric (?:hp|horsepower)|\bhp \(?metric\)?", "metrichp"),
        (r"\bmetric ton(?:ne)?", "tonne"),
        (r"\btons? (?:of )?refrigeration", "TR"),
        (r"\b(?:kg|kilogram)s?[-_ ]force\b", "kgf"),
        (r"\btonnes?[-_ ]force\b", "tf"),
        (r"\bcbm\b", "m^3"),
        (r"\b([kM]W) ?(?:e|el|th)$", r"\1"),
        (r"^(l|gal|r|rev) ?/ ?m$", r"\1/min"),
        (r"^'$", "prime"),
        (r"^(?:\"|'')$", "doubleprime"),
        (r"\b(?:lbs?|pounds?)[-_ ](?:(f)orce|(m)ass)\b|\blb_([fm])\b", r"lb\1\2\3"),
        (r"\b(kilo|mega|giga|centi|milli|micro|horse)[- ]", r"\1"),
        (rf"(?:°|\bdeg(?:ree)?s?\.?)[ _]?{_SCALE}\b", r"deg\1\2\3\4\5\6"),
        (r"\b(?-i:o([CF]))\b|\b([cf]) ?°", r"deg\1\2"),
        (r"\b(?:(m)illi|(c)enti)?(m)et(?:re|er)s?(?= (?:of )?(?:water|mercury|H2O|Hg))", r"\1\2\3"),
        (
            r"(?:\b(in)ch(?:es)?|\b(f)(?:oo|ee)(t))(?= (?:of )?(?:water|mercury|H2O|Hg|w[.cg]))",
            r"\1\2\3",
        ),
        (r'^" ?(?=\w)', "in "),
        (r"\b([cm]?m|in|ft)\.? ?(?:of )?(?:Hg|mercury)\b", r"\1Hg"),
        (
            r"\b([cm]?m|in|ft)\.? ?(?:of )?"
            r"(?:H2[O0]|water(?: column| gauge)?|w\.?[cg]|c\.?[ae]|WS)\b",
            r"\1H2O",
        ),
        (r" (?:of )?head$", ""),
        (rf"\b(?:square |sq\.? ?(?!rt))({LETTER}+)", r"\1^2"),
        (rf"\b(?:cubic |cu[. ]+)({LETTER}+)", r"\1^3"),
        (r" (?:squared?|sq|carrés?|cuadrados?)\b(?! root)", "^2"),
        (r" (?:cubed?|cubes|c[uú]bicos?)\b", "^3"),
        (rf"(?:√|\bsqrt|\broot) ?(\([^()]*\)|{LETTER}+)", r"\1^0.5"),
        (r"(?:\^ ?| )1/2", "^0.5"),
        (r"(?<=\d),(?=\d)", "."),
        (r"\b(?:per|por|par|pro)\b", "/"),
        (r"^ ?/", "1/"),
        (r"[·×]| x ", "*"),
        (rf"(?<=[\w)])[.-](?={LETTER}|\()| - (?={LETTER})", "*"),
        (r"(?<=\w)\.(?!\d)", ""),
        (rf"(?<={LETTER}|\))(?!(?<=H)2O)(?=-?\d)", "^"),
        # As on a pressure gauge: a kilogram's weight.
        (r"^kg ?/ ?cm\^2$", "kgf/cm^2"),
    ]
]

# Units that people run together, as in kNm, J/kgK and kgm-3.
_PIECES = (
    *("m", "mm", "cm", "ft", "in", "s", "sec", "h", "hr", "kg", "g", "lb", "lbs", "lbf", "lbm"),
    *("mol", "kmol", "N", "kN", "MN", "kip", "Pa", "mPa", "J", "kJ", "W", "kW", "A", "V", "L"),
    *("ohm", "K", "C", "F", "degC", "degF"),
)
_MOST_PIECES = 3


def respell(text: str) -> str:
    """A tidy typed unit, in the notation of a problem file. Its words are left as they are.

    >>> respell("cubic metres per hr"), respell("kg.m-3")
    ('metres^3 / hr', 'kg*m^-3')
    """
    text = _IN_OTHER_SCRIPT.sub(lambda match: _OTHER_SCRIPTS[match[0]], text)
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    return text.strip()


def partings(text: str) -> Iterator[str]:
    """A respelled unit, then each way of parting its words into units that were run together.

    >>> list(partings("W/mK"))
    ['W/mK', 'W/m*K']
    """
    between = _WORD.split(text)
    choices = [
        dict.fromkeys([word, *map("*".join, _cut(word, _MOST_PIECES))])
        for word in _WORD.findall(text)
    ]
    for words in product(*choices):
        yield "".join(gap + word for gap, word in zip(between, [*words, ""], strict=True))


def _cut(word: str, most: int) -> Iterator[list[str]]:
    if not word:
        yield []
    elif most:
        for piece in _PIECES:
            if word.lower().startswith(piece.lower()):
                size = len(piece)
                yield from ([word[:size], *others] for others in _cut(word[size:], most - 1))
