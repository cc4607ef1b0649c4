"""The functions that a formula may call: elementary ones, and the solver core's."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from importlib import import_module
from typing import Any

import numpy as np

from problemgen import solver
from problemgen.problems.formula.tree import (
    Binary,
    Call,
    Expression,
    InUnit,
    Negative,
    Number,
    Operator,
    Pi,
    WithUnit,
)
from problemgen.solver.marks import EMPIRICAL_UNITS, IMPLICIT_EQUATIONS
from problemgen.units import parse_unit

# 0.1 * 3 / 0.3 is a float's error above 1, and must not be rounded up to 2.
_DUST = 1e-12


def _round(x: Any, places: Any = 0) -> Any:
    """A half goes away from zero, as it does by hand."""
    scale = 10.0**places
    return np.sign(x) * np.floor(np.abs(x) * scale * (1 + _DUST) + 0.5) / scale + 0.0


def _special(name: str) -> Callable[..., Any]:
    """scipy is imported late, since that takes longer than most commands."""
    return lambda *arguments: getattr(import_module("scipy.special"), name)(*arguments)


ELEMENTARY: dict[str, Callable[..., Any]] = {
    "sqrt": np.sqrt,
    "exp": np.exp,
    "ln": np.log,
    "log10": np.log10,
    "sin": np.sin,
    "cos": np.cos,
    "tan": np.tan,
    "cot": lambda angle: np.cos(angle) / np.sin(angle),
    "asin": np.arcsin,
    "acos": np.arccos,
    "atan": np.arctan,
    "abs": np.abs,
    "sign": np.sign,
    "step": lambda x: np.heaviside(x, 1.0),
    "min": np.minimum,
    "max": np.maximum,
    "atan2": np.arctan2,
    "sinh": np.sinh,
    "cosh": np.cosh,
    "tanh": np.tanh,
    "asinh": np.arcsinh,
    "acosh": np.arccosh,
    "atanh": np.arctanh,
    "round": _round,
    "ceil": lambda x: np.ceil(x - _DUST * np.abs(x)) + 0.0,
    "floor": lambda x: np.floor(x + _DUST * np.abs(x)),
    "real": np.real,
    "imag": np.imag,
    "conj": np.conj,
    "arg": np.angle,
    "polar": lambda size, angle: size * np.exp(1j * angle),
    "erf": _special("erf"),
    "factorial": lambda n: _special("gamma")(n + 1),
    "comb": _special("binom"),
    "normal_cdf": _special("ndtr"),
    "normal_inv": _special("ndtri"),
    "t_cdf": lambda t, freedom: _special("stdtr")(freedom, t),
    "t_inv": lambda p, freedom: _special("stdtrit")(freedom, p),
    "chi2_cdf": lambda x, freedom: _special("chdtr")(freedom, x),
    "chi2_inv": lambda p, freedom: _special("chdtri")(freedom, 1 - p),
    "poisson_cdf": _special("pdtr"),
    "binomial_cdf": lambda k, n, p: _special("betainc")(n - np.floor(k), np.floor(k) + 1, 1 - p),
}
# How many arguments a function takes, where that is not one.
ARGUMENTS = dict.fromkeys(["atan2", "polar", "comb", "t_cdf", "t_inv", "chi2_cdf", "chi2_inv"], 2)
ARGUMENTS |= {"poisson_cdf": 2, "binomial_cdf": 3}
# A student takes these from a table or a calculator, so a solution shows their values.
TABULATED = frozenset(name for name in ELEMENTARY if name.endswith(("_cdf", "_inv", "erf")))
ROUNDINGS = frozenset({"round", "ceil", "floor"})
# These jump where their argument, of any dimension, passes zero.
SWITCHES = frozenset({"sign", "step"})
TRIGONOMETRIC = frozenset({"sin", "cos", "tan", "cot"})
RELATIONS: dict[str, Callable[..., Any]] = {name: getattr(solver, name) for name in solver.__all__}

_UFUNC_NAMES = {function: name for name, function in ELEMENTARY.items()}


def apply_relation(name: str, arguments: list[Expression]) -> Expression:
    """A solver function as a tree: a closed form is run on operands that record its arithmetic."""
    if name in IMPLICIT_EQUATIONS:
        return Call(name, tuple(arguments))
    if name not in EMPIRICAL_UNITS:
        return _as_tree(RELATIONS[name](*map(_Operand, arguments)))
    *units, result_unit = map(parse_unit, EMPIRICAL_UNITS[name])
    numbers = [
        InUnit(a, unit) if unit.text else a for a, unit in zip(arguments, units, strict=True)
    ]
    return WithUnit(_as_tree(RELATIONS[name](*map(_Operand, numbers))), result_unit)


def _arithmetic(operator: Operator, *, reflected: bool = False) -> Callable[..., _Operand]:
    def method(self: _Operand, other: _Operand | float) -> _Operand:
        left, right = (other, self) if reflected else (self, other)
        return _Operand(Binary(_as_tree(left), _as_tree(right), operator))

    return method


class _Operand:
    def __init__(self, tree: Expression) -> None:
        self.tree = tree

    __add__, __radd__ = _arithmetic("+"), _arithmetic("+", reflected=True)
    __sub__, __rsub__ = _arithmetic("-"), _arithmetic("-", reflected=True)
    __mul__, __rmul__ = _arithmetic("*"), _arithmetic("*", reflected=True)
    __truediv__, __rtruediv__ = _arithmetic("/"), _arithmetic("/", reflected=True)
    __pow__, __rpow__ = _arithmetic("**"), _arithmetic("**", reflected=True)

    def __neg__(self) -> _Operand:
        return _Operand(Negative(self.tree))

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: _Operand | float) -> _Operand:
        return _Operand(Call(_UFUNC_NAMES[ufunc], tuple(map(_as_tree, inputs))))


def _as_tree(value: _Operand | float) -> Expression:
    """Python has already folded `2 * pi` and `16 / 27` into floats; unfold them for the reader."""
    if isinstance(value, _Operand):
        return value.tree
    if float(f"{value:.8g}") == value:
        return Number(float(value))
    for has_pi in (True, False):
        scaled = value / math.pi if has_pi else value
        ratio = Fraction(scaled).limit_denominator(100)
        if math.isclose(ratio, scaled, rel_tol=1e-14):
            top: Expression = Number(ratio.numerator)
            if has_pi:
                top = Pi() if ratio.numerator == 1 else Binary(top, Pi(), "*")
            return top if ratio.denominator == 1 else Binary(top, Number(ratio.denominator), "/")
    if 0 < value < 10 and math.isclose(value**2, square := round(value**2), rel_tol=1e-14):
        return Call("sqrt", (Number(square),))
    return Number(value)
