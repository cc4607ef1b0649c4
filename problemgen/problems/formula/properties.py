"""Properties of steam and other fluids. CoolProp is an extra, and takes seconds to import."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from typing import Any, NamedTuple

import numpy as np

from problemgen.errors import ProblemError, suggest
from problemgen.problems.formula import tree as ex
from problemgen.problems.formula.dimensions import expect_argument
from problemgen.problems.formula.evaluate import Array, compute
from problemgen.units import Dimension, Unit, parse_unit

INSTALL_COOLPROP = "Install it with: pip install CoolProp"
FLUIDS = {"steam": "Water", "water": "Water", "air": "Air"}


class _Property(NamedTuple):
    """`code` is CoolProp's name, and `unit` is that of a printed table."""

    code: str
    symbol: str
    unit: str


_STATE = {
    "p": _Property("P", "p", "kPa"),
    "T": _Property("T", "T", "degC"),
    "x": _Property("Q", "x", ""),
    "h": _Property("H", "h", "kJ/kg"),
    "s": _Property("S", "s", "kJ/(kg*K)"),
    "u": _Property("U", "u", "kJ/kg"),
    "v": _Property("D", "v", "m^3/kg"),
    "rho": _Property("D", r"\rho", "kg/m^3"),
}
_PROPERTIES = _STATE | {
    "cp": _Property("C", "c_p", "kJ/(kg*K)"),
    "cv": _Property("O", "c_v", "kJ/(kg*K)"),
    "mu": _Property("V", r"\mu", "Pa*s"),
    "k": _Property("L", "k", "W/(m*K)"),
    "Pr": _Property("Prandtl", r"\mathrm{Pr}", ""),
    "c": _Property("A", "c", "m/s"),
}
# The industrial formulation for water is several times faster, but takes only these states.
_IF97_STATES = [{"p", "T"}, {"p", "x"}, {"T", "x"}, {"p", "h"}, {"p", "s"}]
# For each convention: the saturated liquid's temperature in K, and its h and s there.
_REFERENCES = {"ASHRAE": (233.15, 0.0, 0.0), "IIR": (273.15, 200e3, 1e3)}


def has_coolprop() -> bool:
    return find_spec("CoolProp") is not None


def _coolprop() -> Any:
    if not has_coolprop():
        cause = "steam and fluid properties need CoolProp, which is not installed"
        raise ProblemError(cause, remedy=INSTALL_COOLPROP)
    return import_module("CoolProp.CoolProp")


@dataclass(frozen=True, eq=False)
class FluidProperty(ex.Routine):
    """The `wanted` property, from the two of `state`. NaN where the fluid has no such state."""

    fluid: str
    wanted: str
    state: tuple[str, ...]
    reference: str = ""

    def __post_init__(self) -> None:
        if self.wanted not in _PROPERTIES:
            remedy = f"Use one of {', '.join(_PROPERTIES)}."
            raise ProblemError(f"there is no property {self.wanted!r}", remedy=remedy)
        codes = {_STATE[name].code for name in self.state if name in _STATE}
        if len(self.state) != 2 or len(codes) != 2:
            remedy = f"Name two of {', '.join(_STATE)}, as in steam.h(p=p1, T=T1)."
            raise ProblemError("a state is fixed by two properties", remedy=remedy)
        if self.reference and self.reference not in _REFERENCES:
            cause = f"there is no reference state {self.reference!r}"
            raise ProblemError(cause, remedy='Write "ASHRAE" or "IIR".')
        if self.fluid not in FLUIDS.values() and has_coolprop():
            _check_fluid(self.fluid)

    def value(self, arguments: Sequence[ex.Expression], values: Mapping[str, Any]) -> Any:
        first, second = np.broadcast_arrays(*(compute(each, values) for each in arguments))
        known = np.isfinite(first) & np.isfinite(second)
        # A class has few different states, and a complex number is a pair that numpy can sort.
        states, places = np.unique(first[known] + 1j * second[known], return_inverse=True)
        found = np.full(first.shape, np.nan)
        with np.errstate(all="ignore"):
            found[known] = self._at(states.real, states.imag)[places]
        return found

    def dimension(self, arguments: Sequence[Dimension]) -> Dimension:
        for name, found in zip(self.state, arguments, strict=True):
            expect_argument(found, parse_unit(_STATE[name].unit).dimension, f"the fluid's {name}")
        return self.unit(()).dimension

    def written(self, arguments: Sequence[ex.Expression]) -> ex.Expression:
        state = zip(self.state, arguments, strict=True)
        stated = (ex.Compare(ex.Symbol(_STATE[name].symbol), value, "==") for name, value in state)
        return ex.Applied(_PROPERTIES[self.wanted].symbol, tuple(stated))

    def unit(self, arguments: Sequence[Unit]) -> Unit:
        return parse_unit(_PROPERTIES[self.wanted].unit)

    def _at(self, *state: Array) -> Array:
        inputs: list[Any] = []
        for name, value in zip(self.state, state, strict=True):
            inputs += [_STATE[name].code, 1 / value if name == "v" else value - self._shift(name)]
        is_if97 = self.fluid == "Water" and set(self.state) in _IF97_STATES
        library = f"{'IF97' if is_if97 else 'HEOS'}::{self.fluid}"
        try:
            found = _coolprop().PropsSI(_PROPERTIES[self.wanted].code, *inputs, library)
        except ValueError:  # It raises only where no state at all has a value.
            return np.full(len(state[0]), np.nan)
        found = np.reshape(found, -1)
        exists = (found >= 0) & (found <= 1) if self.wanted == "x" else np.isfinite(found)
        found = 1 / found if self.wanted == "v" else found + self._shift(self.wanted)
        return np.where(exists, found, np.nan)

    def _shift(self, name: str) -> float:
        if not self.reference or name not in ("h", "u", "s"):
            return 0.0
        return _reference_shifts(self.fluid, self.reference)[name == "s"]


@cache
def _reference_shifts(fluid: str, reference: str) -> tuple[float, float]:
    """What is added to CoolProp's h and s. Its own setting would change them for every problem."""
    temperature, h, s = _REFERENCES[reference]
    try:
        own = [_coolprop().PropsSI(code, "T", temperature, "Q", 0, fluid) for code in "HS"]
    except ValueError:
        cause = f"{fluid} is never a liquid at the {reference} reference state"
        raise ProblemError(cause, remedy="Leave `reference` out.") from None
    return h - own[0], s - own[1]


@cache
def _check_fluid(fluid: str) -> None:
    library = _coolprop()
    try:
        # Anything but a plain name could make CoolProp load another library.
        if re.fullmatch(r"[\w(),-]+", fluid) and "REFPROP" not in fluid.upper():
            library.get_fluid_param_string(fluid, "name")
            return
    except (ValueError, RuntimeError):
        pass
    remedy = suggest(fluid, library.FluidsList())
    raise ProblemError(f"CoolProp has no fluid {fluid!r}", remedy=remedy)
