"""Reads the common part of TeX's mathematics, laying it out as it goes."""

import math
import re
from typing import NamedTuple

from problemgen.typeset.box import Box, gap
from problemgen.typeset.fonts import DIGIT_SLOT, Style
from problemgen.typeset.maths import layout, symbols
from problemgen.typeset.maths.layout import Atom
from problemgen.typeset.shaping import word

_TOKEN = re.compile(r"\\[a-zA-Z]+|\\.|.", re.DOTALL)
_NUMERALS = frozenset("0123456789." + DIGIT_SLOT)
_DISPLAY, _TEXT, _SCRIPT = 0, 1, 2
_SCALES = (1.0, 1.0, 0.72, 0.58)
_FRACTIONS = {r"\frac": None, r"\dfrac": _DISPLAY, r"\tfrac": _TEXT}


class BeyondReaderError(Exception):
    """The TeX is faulty, or uses more than this reader knows."""


class _Setting(NamedTuple):
    level: int
    style: Style | None = None  # None sets letters in italics and the rest upright

    def at(self, level: int) -> "_Setting":
        return _Setting(min(level, len(_SCALES) - 1), self.style)


def read(tex: str, size: float, display: bool, widest: float = math.inf) -> list[Atom]:
    """The formula's atoms. A fraction or root beyond `widest` is rewritten so that it can break."""
    return _Reader(tex, size, widest).atoms(_Setting(_DISPLAY if display else _TEXT), until="")


class _Reader:
    def __init__(self, tex: str, size: float, widest: float) -> None:
        self._tokens: list[str] = ["", *reversed(_TOKEN.findall(tex))]
        self._base_size = size
        self._widest = widest

    def _size(self, setting: _Setting) -> float:
        return round(self._base_size * _SCALES[setting.level], 2)

    def _peek(self) -> str:
        while self._tokens[-1].isspace():
            self._tokens.pop()
        return self._tokens[-1]

    def _take(self) -> str:
        if not self._peek():
            raise BeyondReaderError
        return self._tokens.pop()

    def atoms(self, setting: _Setting, until: str) -> list[Atom]:
        atoms: list[Atom] = []
        while (token := self._peek()) != until:
            if token in ("^", "_"):
                base = atoms.pop() if atoms else Atom("ordinary", gap())
                atoms.append(self._scripts(base, setting))
            else:
                atoms += self._item(setting, alone=False)
        if until:
            self._take()
        return atoms

    def _argument(self, setting: _Setting) -> list[Atom]:
        if self._peek() != "{":
            return self._item(setting, alone=True)
        self._take()
        return self.atoms(setting, until="}")

    def _box(self, atoms: list[Atom], setting: _Setting) -> Box:
        before = layout.spaces(atoms, self._size(setting), setting.level >= _SCRIPT)
        return layout.joined(atoms, before)

    def _group(self, setting: _Setting) -> Atom:
        atoms = self._argument(setting)
        if len(atoms) == 1:
            return atoms[0]._replace(kind="ordinary")
        return Atom("ordinary", self._box(atoms, setting), atoms[-1].overhang if atoms else 0.0)

    def _scripts(self, base: Atom, setting: _Setting) -> Atom:
        scripts: dict[str, Box] = {}
        size = self._size(setting)
        while self._peek() in ("^", "_"):
            mark = self._take()
            if mark in scripts:
                raise BeyondReaderError
            script = self._group(setting.at(max(setting.level + 1, _SCRIPT)))
            if (mark, script.text) in (("^", "∘"), ("^", "′")):  # these glyphs stand high already
                sign = layout.characters(script.text.replace("∘", "°"), size, "regular")
                base = Atom(base.kind, layout.joined([base, sign], [0.0, 0.0]))
            else:
                scripts[mark] = script.box
        return layout.scripted(base, scripts, size) if scripts else base

    def _item(self, setting: _Setting, alone: bool) -> list[Atom]:
        """The atoms of the next token and its arguments. `alone` takes no run of characters."""
        if self._peek() == "{":
            return [self._group(setting)]
        token, size = self._take(), self._size(setting)
        if token in symbols.CHARACTERS or (len(token) == 1 and token not in "}^_\\$&#~"):
            return [self._characters(symbols.CHARACTERS.get(token, token), setting, alone)]
        if token in symbols.SPACES:
            width = symbols.SPACES[token] * size
            blank = word(" ", size).ops if width >= 0.25 * size else ""
            return [Atom("space", Box(blank, width, 0.0))]
        if token in symbols.MATH_STYLES:
            group = self._group(_Setting(setting.level, symbols.MATH_STYLES[token]))
            return [group._replace(kind="function") if token == r"\operatorname" else group]
        if token in symbols.TEXT_STYLES:
            return [self._text(symbols.TEXT_STYLES[token], size)]
        if token in symbols.FUNCTIONS:
            return [layout.characters(token[1:], size, "regular", "function")]
        if token in symbols.ACCENTS:
            return [layout.accented(self._group(setting), symbols.ACCENTS[token], size)]
        if token == r"\overline":
            return [Atom("ordinary", layout.overlined(self._group(setting).box, size))]
        if token in _FRACTIONS:
            level = _FRACTIONS[token]
            return self._fraction(setting if level is None else setting.at(level))
        if token == r"\sqrt":
            return self._root(setting)
        if token == r"\left":
            opening = self._delimiter()
            inside = self.atoms(setting, until=r"\right")
            return _bracketed(inside, size, opening, self._delimiter())
        raise BeyondReaderError

    def _characters(self, text: str, setting: _Setting, alone: bool) -> Atom:
        tokens = self._tokens
        if text in _NUMERALS:
            while not alone and tokens[-1] in _NUMERALS:
                text += tokens.pop()
        elif not text.isalpha():
            kind = symbols.KINDS.get(text, "ordinary")
            style: Style = "bold" if setting.style == "bold" else "regular"
            return layout.characters(text, self._size(setting), style, kind)
        elif setting.style:
            while not alone and tokens[-1].isalpha():
                text += tokens.pop()
        leans = text.islower() or (text.isalpha() and text.isascii())
        style = setting.style or ("italic" if leans else "regular")
        return layout.characters(text, self._size(setting), style)

    def _text(self, style: Style, size: float) -> Atom:
        if self._take() != "{":
            raise BeyondReaderError
        text = ""
        while (token := self._tokens.pop()) != "}":
            if len(token) not in (1, 2) or token in ("{", "$") or token[1:].isalpha():
                raise BeyondReaderError
            text += " " if token in symbols.SPACES else token[-1]
        return layout.characters(text, size, style) if text else Atom("ordinary", gap())

    def _delimiter(self) -> str:
        token = self._take()
        if (character := symbols.CHARACTERS.get(token, token)) not in symbols.DELIMITERS:
            raise BeyondReaderError
        return character

    def _fraction(self, setting: _Setting) -> list[Atom]:
        size, inner = self._size(setting), setting.at(setting.level + 1)
        top, bottom = self._argument(inner), self._argument(inner)
        display = setting.level == _DISPLAY
        box = layout.fraction(self._box(top, inner), self._box(bottom, inner), size, display)
        if box.width <= self._widest:
            return [Atom("ordinary", box)]
        slash = layout.characters("/", size, "regular", "binary")
        atoms = [*_bracketed(top, size), slash, *_bracketed(bottom, size)]
        # A factor that came next would seem to belong to the divisor.
        is_last_factor = self._peek() in ("", "}", "+", "-", "=", r"\right")
        return atoms if is_last_factor else _bracketed(atoms, size, "(", ")")

    def _root(self, setting: _Setting) -> list[Atom]:
        size, index = self._size(setting), None
        if self._peek() == "[":
            self._take()
            smallest = setting.at(len(_SCALES))
            index = self._box(self.atoms(smallest, until="]"), smallest)
        body = self._argument(setting)
        box = layout.root(self._box(body, setting), index, size)
        if box.width <= self._widest or index:
            return [Atom("ordinary", box)]
        *atoms, closing = _bracketed(body, size)
        half = layout.characters("1/2", self._size(setting.at(_SCRIPT)), "regular")
        return [*atoms, layout.scripted(closing, {"^": half.box}, size)]


def _bracketed(
    inside: list[Atom], size: float, opening: str = "[", closing: str = "]"
) -> list[Atom]:
    # The brackets stay separate atoms, so that a line can break between them.
    left = layout.bracket(opening, "open", inside, size)
    return [left, *inside, layout.bracket(closing, "close", inside, size)]
