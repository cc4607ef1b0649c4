"""Physical dimensions: powers of the seven SI base units, and of each currency."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from problemgen.errors import UnitError
from problemgen.units.grammar import read_powers, write_powers

BASE_UNITS = ("kg", "m", "s", "K", "A", "mol", "cd")


def _snap(power: float | Fraction) -> Fraction:
    # As fractions, 1.852 * (1 / 1.852) and 3 * (1 / 3) are exactly 1.
    return Fraction(power).limit_denominator(1_000_000)


@dataclass(frozen=True, slots=True, repr=False)
class Dimension:
    """What a quantity measures. Angles and turns are pure numbers."""

    # Each base unit or currency whose power is not zero, in alphabetical order.
    powers: tuple[tuple[str, Fraction], ...] = ()

    def __mul__(self, other: "Dimension") -> "Dimension":
        powers = dict(self.powers)
        for base, power in other.powers:
            powers[base] = powers.get(base, 0) + power
        return _of(powers)

    def __truediv__(self, other: "Dimension") -> "Dimension":
        return self * Dimension(tuple((base, -power) for base, power in other.powers))

    def __pow__(self, exponent: float) -> "Dimension":
        if not self.powers:
            return self
        if not math.isfinite(exponent) or any(abs(exponent * p) > 1e6 for _, p in self.powers):
            raise UnitError(f"{self.describe()} cannot be raised to the power {exponent:g}")
        snapped = _snap(exponent)
        return _of({base: _snap(power * snapped) for base, power in self.powers})

    @property
    def is_familiar(self) -> bool:
        """Whether it has a name of its own, as a force has and a force times a kelvin has not."""
        return self in _NAMES

    @property
    def currency(self) -> str:
        """The currency in it, such as the USD of $/kWh; empty if there is none."""
        return next((base for base, _ in self.powers if base not in BASE_UNITS), "")

    def __repr__(self) -> str:
        return f"<Dimension {self._in_base_units() or 1}>"

    def describe(self) -> str:
        """A phrase for a message.

        >>> (base_dimension("m") ** 3 / base_dimension("s")).describe()
        'a flow rate (m^3/s)'
        """
        if self.currency and self == base_dimension(self.currency):
            return f"an amount of money ({self.currency})"
        return _NAMES.get(self) or f"a quantity in {self._in_base_units()}"

    def _in_base_units(self) -> str:
        powers = dict.fromkeys(BASE_UNITS, Fraction(0)) | dict(self.powers)
        return write_powers((base, float(power)) for base, power in powers.items())


DIMENSIONLESS = Dimension()


def base_dimension(unit: str) -> Dimension:
    """The dimension of one of `BASE_UNITS`, or of a currency."""
    return Dimension(((unit, Fraction(1)),))


def _of(powers: Mapping[str, Fraction]) -> Dimension:
    return Dimension(tuple(sorted(item for item in powers.items() if item[1])))


def _from_base_units(text: str) -> Dimension:
    return _of({power.word: Fraction(power.exponent) for power in read_powers(text)})


_NAMES = {
    _from_base_units(text): name
    for text, name in {
        "": "a pure number",
        "kg": "a mass",
        "m": "a length",
        "s": "a time",
        "K": "a temperature",
        "A": "a current",
        "mol": "an amount of substance",
        "m^2": "an area",
        "m^3": "a volume",
        "1/s": "a frequency or rotational speed (1/s)",
        "m/s": "a velocity (m/s)",
        "m/s^2": "an acceleration (m/s^2)",
        "m^3/s": "a flow rate (m^3/s)",
        "kg/s": "a mass flow rate (kg/s)",
        "kg/m^3": "a density (kg/m^3)",
        "m^3/kg": "a specific volume (m^3/kg)",
        "kg*m/s": "a momentum (kg*m/s)",
        "kg*m/s^2": "a force (N)",
        "kg/s^2": "a force per length (N/m)",
        "kg/(m*s^2)": "a pressure or stress (Pa)",
        "kg/(m^2*s^2)": "a specific weight or pressure gradient (N/m^3)",
        "kg*m^2/s^2": "an energy or torque (J or N*m)",
        "kg*m^2/s^3": "a power (W)",
        "kg/s^3": "a power per area (W/m^2)",
        "m^2/s^2": "an energy per mass (J/kg)",
        "m^2/(s^2*K)": "a specific heat or gas constant (J/(kg*K))",
        "kg*m/(s^3*K)": "a thermal conductivity (W/(m*K))",
        "kg/(s^3*K)": "a heat transfer coefficient (W/(m^2*K))",
        "kg/(m*s)": "a dynamic viscosity (Pa*s)",
        "m^2/s": "a kinematic viscosity or diffusivity (m^2/s)",
        "kg/mol": "a molar mass (kg/mol)",
        "mol/m^3": "a concentration (mol/m^3)",
        "A*s": "a charge (C)",
        "kg*m^2/(s^3*A)": "a voltage (V)",
        "kg*m^2/(s^3*A^2)": "a resistance (ohm)",
        "s^3*A^2/(kg*m^2)": "a conductance (S)",
        "s^4*A^2/(kg*m^2)": "a capacitance (F)",
        "kg*m^2/(s^2*A^2)": "an inductance (H)",
        "kg*m^2/(s^2*A)": "a magnetic flux (Wb)",
        "kg/(s^2*A)": "a magnetic flux density (T)",
    }.items()
}
