"""Reads the common part of TeX's mathematics as a tree."""

import re

from problemgen.typeset.fonts import DIGIT_SLOT, Style
from problemgen.typeset.maths import symbols, tree
from problemgen.typeset.maths.tree import Node, Nodes

TOKEN = re.compile(r"\\[a-zA-Z]+|\\.|.", re.DOTALL)
NUMERALS = frozenset("0123456789." + DIGIT_SLOT)
_FRACTIONS = {r"\frac": None, r"\dfrac": True, r"\tfrac": False}


class BeyondReaderError(Exception):
    """The TeX is faulty, or uses more than this reader knows."""


def parse(tex: str) -> Nodes:
    try:
        return _Reader(tex).nodes(None, until="")
    except RecursionError:
        raise BeyondReaderError from None


class _Reader:
    """A `style` of None sets letters in italics and the rest upright."""

    def __init__(self, tex: str) -> None:
        self._tokens: list[str] = ["", *reversed(TOKEN.findall(tex))]

    def _peek(self) -> str:
        while self._tokens[-1].isspace():
            self._tokens.pop()
        return self._tokens[-1]

    def _take(self) -> str:
        if not self._peek():
            raise BeyondReaderError
        return self._tokens.pop()

    def nodes(self, style: Style | None, until: str) -> Nodes:
        nodes: list[Node] = []
        while (token := self._peek()) != until:
            if token in ("^", "_"):
                nodes.append(self._scripts(nodes.pop() if nodes else tree.Row(()), style))
            else:
                nodes.append(self._item(style, alone=False))
        if until:
            self._take()
        return tuple(nodes)

    def _argument(self, style: Style | None) -> Nodes:
        if self._peek() != "{":
            return (self._item(style, alone=True),)
        self._take()
        return self.nodes(style, until="}")

    def _scripts(self, base: Node, style: Style | None) -> Node:
        scripts: dict[str, Nodes] = {}
        while self._peek() in ("^", "_"):
            if (sign := self._take()) in scripts:
                raise BeyondReaderError
            scripts[sign] = self._argument(style)
        return tree.Scripted(base, scripts)

    def _item(self, style: Style | None, alone: bool) -> Node:
        """The next token with its arguments. `alone` takes no run of characters."""
        if self._peek() == "{":
            return tree.Row(self._argument(style))
        token = self._take()
        if token in symbols.CHARACTERS or (len(token) == 1 and token not in "}^_\\$&#~"):
            return self._characters(symbols.CHARACTERS.get(token, token), style, alone)
        if token in symbols.SPACES:
            return tree.Space(symbols.SPACES[token])
        if token in symbols.MATH_STYLES:
            style = symbols.MATH_STYLES[token]
            kind: symbols.Kind = "function" if token == r"\operatorname" else "ordinary"
            return tree.Row(self._argument(style), kind, upright="italic" not in style)
        if token in symbols.TEXT_STYLES:
            return self._phrase(symbols.TEXT_STYLES[token])
        if token in symbols.FUNCTIONS:
            return tree.Token(token[1:], kind="function")
        return self._construction(token, style)

    def _construction(self, command: str, style: Style | None) -> Node:
        if command in symbols.ACCENTS or command == r"\overline":
            return tree.Accented(self._argument(style), symbols.ACCENTS.get(command, ""))
        if command in _FRACTIONS:
            return tree.Fraction(self._argument(style), self._argument(style), _FRACTIONS[command])
        if command == r"\sqrt":
            index = self.nodes(style, until="]") if self._peek() == "[" and self._take() else ()
            return tree.Root(self._argument(style), index)
        if command == r"\left":
            return tree.Fenced(self._delimiter(), self.nodes(style, r"\right"), self._delimiter())
        raise BeyondReaderError

    def _characters(self, text: str, style: Style | None, alone: bool) -> Node:
        tokens = self._tokens
        if text in NUMERALS:
            while not alone and tokens[-1] in NUMERALS:
                text += tokens.pop()
        elif not text.isalpha():
            kind = symbols.KINDS.get(text, "ordinary")
            return tree.Token(text, "bold" if style == "bold" else "regular", kind)
        elif style:
            while not alone and tokens[-1].isalpha():
                text += tokens.pop()
        leans = text.islower() or (text.isalpha() and text.isascii())
        return tree.Token(text, style or ("italic" if leans else "regular"))

    def _phrase(self, style: Style) -> Node:
        if self._take() != "{":
            raise BeyondReaderError
        text = ""
        while (token := self._tokens.pop()) != "}":
            if len(token) not in (1, 2) or token in ("{", "$") or token[1:].isalpha():
                raise BeyondReaderError
            text += " " if token in symbols.SPACES else token[-1]
        return tree.Phrase(text, style) if text else tree.Row(())

    def _delimiter(self) -> str:
        token = self._take()
        if (character := symbols.CHARACTERS.get(token, token)) not in symbols.DELIMITERS:
            raise BeyondReaderError
        return character
