"""Splitting a typed formula into numbers, symbols, functions and signs."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple

from problemgen.problems.formula.functions import SWITCHES
from problemgen.problems.formula_keys.symbolic import FUNCTIONS, in_ascii
from problemgen.units.grammar import lower_superscripts

_LONGEST = 200
_MOST_TOKENS = 100
_UNCLEAR_BARS = "It is not clear which bars go together. Write abs(x) for |x|."
_SIGNS = str.maketrans(
    {
        **dict.fromkeys("−‐‑‒–—", "-"),
        **dict.fromkeys("×·⋅∙•∗", "*"),
        **dict.fromkeys("÷⁄∕", "/"),
        **dict.fromkeys("[{", "("),
        **dict.fromkeys("]}", ")"),
        **dict.fromkeys("º˚", "°"),
        "∣": "|",
        "√": " sqrt ",
        "$": "",
    }
)
_REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\\(?:left|right)(?![a-z])|\\[,;! ]", " "),
        (r"\\(?:cdot|times)|(?<=[\w)]) ?\.\*", "*"),
        (r"\\[lr]?vert(?![a-z])", "|"),
        (r"\*\*", "^"),
        (r"\^\{?\\circ\}?", "°"),
        (r"\\(?:mathrm|text|operatorname)\{([^{}]*)\}", r"\1"),
        (r"\\(dot|ddot|bar|hat)\{([^{}]*)\}", r"\2_\1"),
        (r"_[{(]([\w,\\ ]*)[})]", lambda match: "_" + re.sub(r"[,\\ ]", "", match[1]) + " "),
        (r"(?<=[^\W\d]),(?=[^\W\d])", "_"),
        (r"([¼-¾⅐-⅞])", r" (\1) "),
        (r"(Delta|Δ|∆) (?=[^\W\d]|\\)\\?", r"\1"),
        (r"\\(?:var(?=epsilon|phi|theta|rho))?", " "),
    )
]
_TOKEN = re.compile(
    r"(?P<gap>\s*)(?:(?P<number>(?:\d+[.,]\d+|\d+|\.\d+)(?:[eE][-+]?\d+)?)"
    r"|(?P<word>[A-Za-z]\w*)|(?P<sign>[-+*/^()°|])|(?P<other>\S))",
    re.ASCII,
)
_OWN_NAME = re.compile(r"\s*(?:[A-Za-z]\w*\s*(?:\([\w, ]*\))?\s*)?=(?=.*[A-Za-z])")
_WORDS = {name: name for name in (*FUNCTIONS, "pi", "e", "log", "frac") if name not in SWITCHES}
_WORDS |= {f"arc{name}": f"a{name}" for name in ("sin", "cos", "tan")}
_WORDS |= {"dfrac": "frac", "tfrac": "frac"}
# These give way to the part's symbols. A `u` is the unit step only if a bracket follows at once.
_SWITCH_WORDS = {"sign": "sign", "sgn": "sign", "step": "step", "heaviside": "step", "u": "step"}


class UnreadableFormula(Exception):
    """Its text is a sentence for the student."""


class Token(NamedTuple):
    """A symbol's `text` is its name in the problem."""

    kind: Literal["number", "symbol", "word", "sign", "end"]
    text: str
    follows_space: bool = False


def tokens(text: str, spellings: Mapping[str, str]) -> list[Token]:
    """`spellings` has, by name, each symbol as the sheet spells it."""
    if len(text) > _LONGEST:
        raise UnreadableFormula("This is too long for a formula.")
    found: list[Token] = []
    for match in _TOKEN.finditer(plain := _plain(text)):
        gap, number, word, sign, other = match.groups()
        if other:
            raise UnreadableFormula(f'"{other}" has no meaning here. Give one formula.')
        if word:
            is_call = plain.startswith("(", match.end())
            first, *rest = _split(word, tuple(spellings.items()), is_call)
            found += [first._replace(follows_space=bool(gap)), *rest]
        elif sign:
            found.append(Token("sign", sign, bool(gap)))
        elif _has_two_readings(number, spellings):
            raise UnreadableFormula(f"{number} could be read in two ways. Write it plainly.")
        else:
            found.append(Token("number", number.replace(",", "."), bool(gap)))
    if len(found) > _MOST_TOKENS:
        raise UnreadableFormula("This is too long for a formula.")
    return [*_without_bars(found), Token("end", "")]


def _without_bars(found: Sequence[Token]) -> Iterator[Token]:
    """|x| becomes (abs(x)). A bar closes if it can: after a value, with no bracket left open."""
    opening, closing = Token("sign", "("), Token("sign", ")")
    still_open: list[str] = []
    after_value = has_closed = False
    for token, following in pairwise([*found, Token("end", "")]):
        if token.text != "|":
            if token.text == "(":
                still_open.append("(")
            elif token.text == ")" and still_open and still_open.pop() == "|":
                raise UnreadableFormula(_UNCLEAR_BARS)
            after_value = token.kind in ("number", "symbol") or token.text in (")", "°", "pi", "e")
            yield token
        elif after_value and still_open[-1:] == ["|"]:
            still_open.pop()
            has_closed = True
            yield from (closing, closing)
        elif after_value and has_closed and following.text in ("+", "-"):
            # As in |2|t| - 1|, where the pairs may lie one within the other.
            raise UnreadableFormula(_UNCLEAR_BARS)
        else:
            still_open.append("|")
            after_value = False
            yield from (token._replace(text="("), Token("word", "abs"), opening)
    if "|" in still_open:
        raise UnreadableFormula(_UNCLEAR_BARS)


def _has_two_readings(number: str, spellings: Mapping[str, str]) -> bool:
    """The comma of 1,234 may part thousands, and the E of 2E-1 may be one of the symbols."""
    has_symbol = any(letter in number and letter in spellings.values() for letter in "eE")
    return has_symbol or bool(re.fullmatch(r"[1-9]\d{0,2},\d{3}", number))


def _plain(text: str) -> str:
    """In ASCII, without LaTeX and without an "F =" in front."""
    text = lower_superscripts(text.strip().removeprefix("'").rstrip(".; "))
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    text = in_ascii(unicodedata.normalize("NFKC", text.translate(_SIGNS))).translate(_SIGNS)
    own_name = _OWN_NAME.match(text)
    return text[own_name.end() :] if own_name else text


@lru_cache(maxsize=4096)
def _split(word: str, spellings: tuple[tuple[str, str], ...], is_call: bool) -> tuple[Token, ...]:
    """The one way to make the word of known names: rhogh is rho, g and h."""
    known = {text: Token("word", name) for text, name in _WORDS.items()}
    known |= {spelled.replace("_", ""): Token("symbol", name) for name, spelled in spellings}
    has_step = is_call and word.lower().count("u") == 1 and word[-1] in "uU"
    wider = {t: Token("word", n) for t, n in _SWITCH_WORDS.items() if t != "u" or has_step} | known
    for letters, names in (
        (word, known),
        (word.lower(), _in_any_case(known)),
        (word, wider),
        (word.lower(), _in_any_case(wider)),
    ):
        if whole := names.get(letters.replace("_", "")):
            return (whole,)
        ways = _ways(letters, names)
        if len(ways) > 1:
            raise UnreadableFormula(f'"{word}" could be read in two ways. Put * in each product.')
        if ways:
            return ways[0]
    symbols = ", ".join(spelled for _, spelled in spellings)
    power = " Write a power with ^." * word[-1].isdigit()
    raise UnreadableFormula(
        f'"{word[:30]}" is not a function that can be used here, nor one of this part\'s symbols '
        f"({symbols}).{power}"
    )


def _in_any_case(known: Mapping[str, Token]) -> dict[str, Token]:
    """Without those that only their case tells apart; E is likelier an energy than 2.718."""
    folded = [text.lower() for text in known]
    names = {
        text.lower(): token for text, token in known.items() if folded.count(text.lower()) == 1
    }
    return {text: token for text, token in names.items() if token != Token("word", "e")}


def _ways(letters: str, names: Mapping[str, Token]) -> list[tuple[Token, ...]]:
    """Two at the most. An underscore lies within a name, so rho_g is no product."""
    patterns = [(re.compile("_*".join(text)), token) for text, token in names.items()]
    ways: dict[int, list[tuple[Token, ...]]] = {len(letters): [()]}
    for start in reversed(range(len(letters))):
        starts = [(match.end(), t) for p, t in patterns if (match := p.match(letters, start))]
        # Only a function takes the digits after it: D2 may be meant as a square.
        if letters[:start].endswith(FUNCTIONS) and (digits := re.match(r"\d+", letters[start:])):
            starts.append((start + digits.end(), Token("number", digits[0])))
        ways[start] = [(token, *rest) for end, token in starts for rest in ways[end]][:2]
    return ways[0]
