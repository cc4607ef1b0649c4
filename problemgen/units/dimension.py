"""Physical dimensions: powers of the seven SI base units."""

import math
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

    powers: tuple[Fraction, ...] = (Fraction(0),) * len(BASE_UNITS)

    def __mul__(self, other: "Dimension") -> "Dimension":
        return Dimension(tuple(a + b for a, b in zip(self.powers, other.powers, strict=True)))

    def __truediv__(self, other: "Dimension") -> "Dimension":
        return Dimension(tuple(a - b for a, b in zip(self.powers, other.powers, strict=True)))

    def __pow__(self, exponent: float) -> "Dimension":
        if not any(self.powers):
            return self
        if not math.isfinite(exponent) or abs(exponent) * max(map(abs, self.powers)) > 1e6:
            raise UnitError(f"{self.describe()} cannot be raised to the power {exponent:g}")
        snapped = _snap(exponent)
        return Dimension(tuple(_snap(power * snapped) for power in self.powers))

    def __repr__(self) -> str:
        return f"<Dimension {self._in_base_units() or 1}>"

    def describe(self) -> str:
        """A phrase for a message.

        >>> (base_dimension("m") ** 3 / base_dimension("s")).describe()
        'a flow rate (m^3/s)'
        """
        return _NAMES.get(self) or f"a quantity in {self._in_base_units()}"

    def _in_base_units(self) -> str:
        return write_powers(zip(BASE_UNITS, map(float, self.powers), strict=True))


DIMENSIONLESS = Dimension()


def base_dimension(unit: str) -> Dimension:
    """The dimension of one of `BASE_UNITS`."""
    return Dimension(tuple(Fraction(base == unit) for base in BASE_UNITS))


def _from_base_units(text: str) -> Dimension:
    powers = {power.word: power.exponent for power in read_powers(text)}
    return Dimension(tuple(Fraction(powers.get(base, 0)) for base in BASE_UNITS))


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
