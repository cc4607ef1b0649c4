import math

import pytest

from problemgen.errors import UnitError
from problemgen.units import DIMENSIONLESS, parse_unit

LENGTH, TIME = parse_unit("m").dimension, parse_unit("s").dimension


@pytest.mark.parametrize("power", [0.5, 0.75, 1.852, 4.87, 1 / 3, -2, 0.4 / 1.4])
def test_a_power_and_its_inverse_cancel(power):
    assert {(LENGTH**power) ** (1 / power), LENGTH**power * LENGTH ** (1 - power)} == {LENGTH}


def test_fractional_powers_add_exactly():
    assert LENGTH**0.1 * LENGTH**0.2 / LENGTH**0.3 == DIMENSIONLESS


@pytest.mark.parametrize("power", [math.inf, math.nan, 1e300])
def test_an_absurd_power_is_refused(power):
    with pytest.raises(UnitError, match="a length cannot be raised"):
        LENGTH**power


@pytest.mark.parametrize(
    ("dimension", "phrase"),
    [
        (LENGTH, "a length"),
        (LENGTH**3 / TIME, "a flow rate (m^3/s)"),
        (parse_unit("deg").dimension, "a pure number"),
        (parse_unit("psi").dimension, "a pressure or stress (Pa)"),
        (TIME**2 / LENGTH**5, "a quantity in s^2/m^5"),
    ],
)
def test_describe(dimension, phrase):
    assert dimension.describe() == phrase
