import math
import pickle
from dataclasses import replace

import numpy as np
import pytest

from problemgen.errors import UnitError
from problemgen.units import convert, parse_unit, si_unit


@pytest.mark.parametrize(
    ("text", "factor", "coherent"),
    [
        ("", 1, ""),
        ("%", 0.01, ""),
        ("mm/m", 0.001, ""),
        ("kPa", 1000, "Pa"),
        ("psi", 6894.757, "Pa"),
        ("rpm", 1 / 60, "rev/s"),
        ("rad/s", 1, "rad/s"),
        ("kHz", 1000, "Hz"),
        ("1/min", 1 / 60, "1/s"),
        ("deg", math.pi / 180, "rad"),
        ("degC", 1, "K"),
        ("lbf/ft^3", 157.0875, "N/m^3"),
        ("kN*m", 1000, "N*m"),
        ("ft*lbf", 1.355818, "N*m"),
        ("kWh", 3.6e6, "J"),
        ("kW*h", 3.6e6, "J"),
        ("Btu/h", 0.2930711, "W"),
        ("L/min", 1 / 60000, "m^3/s"),
        ("g/mol", 0.001, "kg/mol"),
        ("mA/K", 0.001, "A/K"),
        ("mA/gpm", 15.85032, "A*s/m^3"),
        ("cP", 0.001, "Pa*s"),
        ("kohm", 1000, "ohm"),
        ("mM", 1, "mol/m^3"),
        ("kJ/(kg*degC)", 1000, "J/(kg*K)"),
        ("J/kg/K", 1, "J/kg/K"),
        ("gpm/psi^0.5", 7.598054e-7, "m^3/(s*Pa^0.5)"),
        ("MPa*m^(1/2)", 1e6, "Pa*m^0.5"),
        ("ft/gpm^2", 7.657574e7, "s^2/m^5"),
        ("(km/h)**-2", 12.96, "s^2/m^2"),
    ],
)
def test_factor_and_coherent_unit(text, factor, coherent):
    unit = parse_unit(text)
    assert unit.factor == pytest.approx(factor, rel=1e-6, abs=0)
    assert (si_unit(unit).text, si_unit(unit).factor) == (coherent, 1)
    assert si_unit(unit).dimension == unit.dimension


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("degC", (("°C", 1),)),
        ("deg", (("°", 1),)),
        ("um", (("µm", 1),)),
        ("Mohm", (("MΩ", 1),)),
        ("1/s", (("s", -1),)),
        ("W/(m^2*K)", (("W", 1), ("m", -2), ("K", -1))),
    ],
)
def test_terms(text, terms):
    assert parse_unit(text).terms == terms


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("kpa", "Did you mean 'kPa'"),
        ("Nm", r"Did you mean 'N\*m'"),
        ("m3/s", r"'m3' in 'm3/s'. Did you mean 'm\^3'"),
        ("metres", "Did you mean 'm'"),
        ("psig", "gauge or absolute"),
        ("J/kg*K", r"J/\(kg\*K\)"),
        ("m**9**9**9", "cannot read"),
        ("m^99", "exponent"),
        ("m^0", "exponent"),
        ("Qm^20", "too large"),
        ("(m", "cannot read"),
        ("m)", "cannot read"),
        ("m/", "cannot read"),
        ("2*m", "cannot read"),
        ("(" * 500, "80 characters"),
    ],
)
def test_a_fault_says_what_to_do(text, message):
    with pytest.raises(UnitError, match=message):
        parse_unit(text)


def test_only_a_lone_temperature_has_an_offset():
    celsius = parse_unit("degC")
    assert celsius.to_si(np.array([0.0, 100.0])) == pytest.approx([273.15, 373.15])
    assert celsius.from_si(300.0) == pytest.approx(26.85)
    assert celsius.to_si(10, difference=True) == celsius.from_si(10, difference=True) == 10
    assert parse_unit("degC/min").to_si(60) == 1


@pytest.mark.parametrize(
    ("value", "source", "target", "result"),
    [
        (157.08, "rad/s", "rpm", 1500),
        (25, "Hz", "rpm", 1500),
        (50, "Hz", "rad/s", 314.159),
        (25, "1/s", "rpm", 1500),
        (25, "1/s", "rad/s", 25),
        (1, "rev", "deg", 360),
        (1, "V/rpm", "V*s/rad", 9.5493),
        (100, "degC", "degF", 212),
    ],
)
def test_convert(value, source, target, result):
    assert convert(value, parse_unit(source), parse_unit(target)) == pytest.approx(result, rel=1e-5)


def test_a_failed_conversion_names_both_dimensions():
    with pytest.raises(UnitError, match=r"a length.*a flow rate"):
        convert(1, parse_unit("m"), parse_unit("gpm"))


@pytest.mark.parametrize(
    ("typed", "plain"),
    [("m³/s", "m^3/s"), ("N·m", "N*m"), ("W/(m²⋅K)", "W/(m^2*K)"), ("s⁻¹", "1/s"), ("℃", "degC")],
)
def test_an_author_may_type_a_unit_as_it_is_printed(typed, plain):
    assert replace(parse_unit(typed), text=plain) == parse_unit(plain)


def test_money_converts_only_within_its_currency():
    assert convert(0.12, parse_unit("$/kWh"), parse_unit("USD/MWh")) == pytest.approx(120)
    assert convert(700, parse_unit("€/month"), parse_unit("kEUR/yr")) == pytest.approx(8.4)
    with pytest.raises(UnitError, match=r"money \(USD\).*money \(EUR\)"):
        convert(1, parse_unit("$"), parse_unit("EUR"))


@pytest.mark.parametrize("word", ["mikrons", "mill", "tanh"])
def test_no_far_fetched_unit_is_suggested(word):
    with pytest.raises(UnitError) as error:
        parse_unit(word)
    assert "'min'" not in str(error.value)


def test_a_unit_survives_pickling():
    unit = parse_unit("gpm/psi^0.5")
    assert {pickle.loads(pickle.dumps(unit)), unit} == {unit}
