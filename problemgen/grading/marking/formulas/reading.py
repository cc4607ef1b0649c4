"""A typed formula as a tree. Nothing is run, and the key plays no part."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import reduce
from itertools import combinations
from typing import NamedTuple

import numpy as np

from problemgen.errors import ProblemError, UnitError
from problemgen.grading.marking.formulas.tokens import Token, UnreadableFormula, tokens
from problemgen.problems.formula import tree as ex
from problemgen.problems.formula.dimensions import expect_dimension
from problemgen.problems.formula.functions import TRIGONOMETRIC
from problemgen.problems.formula_keys.symbolic import FUNCTIONS, formula_text
from problemgen.units import Dimension

_MOST_DOUBTS = 4
_UNCLEAR = "This could be read in two ways. Add brackets, as in a/(b*c) or (a/b)*c."


class Symbols(NamedTuple):
    """What a formula may use, by name. Without the dimensions, `wanted` is None."""

    spellings: Mapping[str, str]
    dimensions: Mapping[str, Dimension] = {}
    wanted: Dimension | None = None

    def fit(self, tree: ex.Expression) -> bool:
        """Whether the formula's units agree with each other, and with the part's."""
        try:
            if self.wanted is not None:
                with np.errstate(all="ignore"):
                    expect_dimension(tree, self.wanted, self.dimensions)
        except (ProblemError, UnitError):
            return False
        return True


class TypedFormula(NamedTuple):
    """`text` shows how it was read."""

    tree: ex.Expression
    text: str
    has_right_units: bool


def read_formula(text: str, symbols: Symbols) -> TypedFormula:
    """Where brackets are left out, as in V^2/2g, the part's dimension may settle what is meant.

    >>> read_formula("p = ½ρV²", Symbols({"rho": "rho", "V": "V"})).text
    '1/2*rho*V^2'
    """
    found = formula_readings(text, symbols)
    fitting = [each for each in found if each.has_right_units]
    if len(fitting) > 1:
        raise UnreadableFormula(_UNCLEAR)
    return (fitting or found)[0]


def formula_readings(text: str, symbols: Symbols) -> list[TypedFormula]:
    trees = _trees(tokens(text, symbols.spellings))
    by_text = {formula_text(tree, symbols.spellings): tree for tree in trees}
    return [TypedFormula(tree, text, symbols.fit(tree)) for text, tree in by_text.items()]


def _trees(found: Sequence[Token]) -> Iterator[ex.Expression]:
    """One for each way to settle the doubts."""
    loose = _Parser(found)
    yield loose.formula()
    if len(loose.doubts) > _MOST_DOUBTS:
        raise UnreadableFormula(_UNCLEAR)
    for count in range(1, len(loose.doubts) + 1):
        for whole in combinations(loose.doubts, count):
            yield _Parser(found, whole).formula()


def _times(left: ex.Expression, right: ex.Expression) -> ex.Expression:
    return ex.Binary(left, right, "*")


class _Parser:
    """A doubt is a run of factors with no sign between them, after a /, a ^ or a bare function.

    The sign takes the first factor, or all in the `whole` runs. A run is known by where it starts.
    """

    def __init__(self, found: Sequence[Token], whole: Collection[int] = ()) -> None:
        self._tokens, self._at, self._whole = found, 0, whole
        self.doubts: list[int] = []

    def formula(self) -> ex.Expression:
        tree = self._sum()
        if self._next.kind != "end":
            raise self._unexpected()
        return tree

    @property
    def _next(self) -> Token:
        return self._tokens[self._at]

    def _take(self, *signs: str) -> str:
        if self._next.kind != "sign" or self._next.text not in signs:
            return ""
        self._at += 1
        return self._tokens[self._at - 1].text

    def _unexpected(self) -> UnreadableFormula:
        if self._next.kind == "end" or self._next.text == ")":
            return UnreadableFormula("The formula is not complete. Check its brackets and signs.")
        return UnreadableFormula(f'"{self._next.text}" is out of place. Check the signs before it.')

    def _sum(self) -> ex.Expression:
        tree = self._product()
        while sign := self._take("+", "-"):
            tree = ex.Binary(tree, self._product(), "+" if sign == "+" else "-")
        return tree

    def _product(self) -> ex.Expression:
        tree = self._factor()
        while (sign := self._take("*", "/")) or self._has_factor():
            if sign != "/":
                tree = _times(tree, self._factor())
            elif self._is_fraction():
                tree = ex.Binary(tree, self._factor(), "/")
            else:
                tree = ex.Binary(tree, self._run(), "/")
        return tree

    def _is_fraction(self) -> bool:
        """As in 1/2 rho V^2. The 2 of V^2/2 g is no numerator."""
        *earlier, top, _, bottom = self._tokens[: self._at + 1]
        if not top.kind == bottom.kind == "number":
            return False
        is_power = bool(earlier) and earlier[-1].text == "^"
        if is_power and float(top.text) == 1:
            raise UnreadableFormula("Put a power that is a fraction in brackets, as in x^(1/2).")
        return not is_power and self._tokens[self._at + 1].follows_space

    def _has_factor(self) -> bool:
        """Whether one follows with no sign. After another, a number needs one, or a bracket."""
        before = self._tokens[self._at - 1]
        if self._next.kind == "number":
            return before.text == ")" or (before.kind != "number" and self._next.follows_space)
        return self._next.kind in ("symbol", "word") or self._next.text == "("

    def _run(
        self, *, ends_at_function: bool = False, ends_at_bracket: bool = False
    ) -> ex.Expression:
        def goes_on() -> bool:
            if ends_at_bracket and self._next.text == "(":
                return False
            is_function = self._next.kind == "word" and self._next.text in FUNCTIONS
            return self._has_factor() and not (ends_at_function and is_function)

        start, factors = self._at, [self._factor()]
        if goes_on():
            self.doubts.append(start)
        while start in self._whole and goes_on():
            factors.append(self._factor())
        return reduce(_times, factors)

    def _factor(self) -> ex.Expression:
        if sign := self._take("+", "-"):
            return ex.Negative(self._factor()) if sign == "-" else self._factor()
        is_e = self._next[:2] == ("word", "e")
        base = self._atom()
        if self._take("°"):
            base = ex.Binary(_times(base, ex.Pi()), ex.Number(180), "/")
        if not self._take("^"):
            return base
        first = self._tokens[self._at + (self._next.text == "-")]
        # x^2y is a product, but e^-2t is as likely to be one power, and so is e^(-R/L)t.
        if first.kind == "symbol" or is_e:
            is_closed = self._next.text == "("
            power = self._run(ends_at_function=is_closed, ends_at_bracket=is_closed)
        else:
            power = self._factor()
        return ex.Call("exp", (power,)) if is_e else ex.Binary(base, power, "**")

    def _atom(self) -> ex.Expression:
        token = self._next
        if self._take("("):
            tree = self._sum()
            if not self._take(")"):
                raise self._unexpected()
            return tree
        if token.kind in ("sign", "end"):
            raise self._unexpected()
        self._at += 1
        if token.kind == "word":
            return self._word(token.text)
        return ex.Name(token.text) if token.kind == "symbol" else ex.Number(float(token.text))

    def _word(self, word: str) -> ex.Expression:
        if word == "log":
            raise UnreadableFormula('"log" has two meanings. Write ln or log10.')
        if word == "frac":
            return ex.Binary(self._atom(), self._atom(), "/")
        if word in ("pi", "e"):
            return ex.Pi() if word == "pi" else ex.Call("exp", (ex.Number(1),))
        power = None
        if self._take("^"):
            power = ex.Negative(self._atom()) if self._take("-") else self._atom()
        argument = self._argument(word)
        if power is None:
            return ex.Call(word, (argument,))
        if f"a{word}" in FUNCTIONS and formula_text(power, {n: n for n in power.names()}) == "-1":
            return ex.Call(f"a{word}", (argument,))
        return ex.Binary(ex.Call(word, (argument,)), power, "**")

    def _argument(self, function: str) -> ex.Expression:
        is_bare = self._next.text != "("
        argument = self._run(ends_at_function=True) if is_bare else self._atom()
        if function in TRIGONOMETRIC:
            # Nobody means the sine of 2 in sin 2x.
            if is_bare and isinstance(argument, ex.Number) and self._has_factor():
                argument = _times(argument, self._factor())
            if any(isinstance(t, ex.Number) and t.value > math.tau for t in ex.terms(argument)):
                raise UnreadableFormula("Give an angle in radians, or with its sign, as in 90°.")
        if is_bare and self._next.text == "/":
            raise UnreadableFormula(f"It is not clear where {function} ends. Add brackets.")
        return argument
