"""Every unit in the data file, against pint."""

import math

import pint
import pytest

from problemgen.units import parse_unit
from problemgen.units.dimension import BASE_UNITS
from problemgen.units.names import plain_names, prefixed_spellings

PINT_BASES = ["mass", "length", "time", "temperature", "current", "substance", "luminosity"]

# Where pint spells a unit differently. A turn enters a formula as 1, where pint has 2 pi.
IN_PINT = {
    "ppb": "ppm / 1000",
    "dB": "count",
    "rev": "count",
    "rpm": "count / minute",
    "rps": "count / second",
    "acre": "43560 * foot**2",
    "bbl": "oil_barrel",
    "fpm": "foot / minute",
    "gpm": "gallon / minute",
    "gph": "gallon / hour",
    "lps": "liter / second",
    "lpm": "liter / minute",
    "lph": "liter / hour",
    "cfs": "foot**3 / second",
    "cfm": "foot**3 / minute",
    "cumec": "meter**3 / second",
    "lbm": "pound",
    "lbmol": "mole * pound / gram",
    "psf": "lbf / foot**2",
    "Torr": "torr",
    "mH2O": "100 * cmH2O",
    "inH2O": "inch_H2O",
    "ftH2O": "foot_H2O",
    "Btu": "Btu_it",
    "var": "volt * ampere",
    "degC": "delta_degC",
    "degF": "delta_degF",
    "%": "percent",
    "in": "inch",
    "microstrain": "ppm",
    "mil": "thou",
    "impgal": "imperial_gallon",
    "cmh": "meter**3 / hour",
    "cmm": "meter**3 / minute",
    "cmd": "meter**3 / day",
    "cfh": "foot**3 / hour",
    "lpd": "liter / day",
    "gpd": "gallon / day",
    "igpm": "imperial_gallon / minute",
    "bpd": "oil_barrel / day",
    "MLD": "megaliter / day",
    "MGD": "megagallon / day",
    "shortton": "short_ton",
    "plf": "lbf / foot",
    "klf": "kip / foot",
    "pcf": "lbf / foot**3",
    "ksf": "kip / foot**2",
    "ksc": "kgf / cm**2",
    "inWC": "inch_H2O",
    "MMBtu": "1e6 * Btu_it",
    "therm": "1e5 * Btu_it",
    "metrichp": "metric_horsepower",
    "TR": "12000 * Btu_it / hour",
}


@pytest.fixture(scope="module")
def registry():
    return pint.UnitRegistry()


@pytest.mark.parametrize(
    "spelling", [text for text, name in plain_names().items() if not name.dimension.currency]
)
def test_factor_and_dimension_agree_with_pint(registry, spelling):
    stem = plain_names()[spelling].stem
    reference = registry.Quantity(IN_PINT.get(stem, stem)).to_base_units()
    unit = parse_unit(spelling)
    assert unit.factor == pytest.approx(reference.magnitude, rel=1e-8, abs=0)
    assert dict.fromkeys(BASE_UNITS, 0) | dict(unit.dimension.powers) == {
        base: reference.dimensionality[f"[{name}]"]
        for base, name in zip(BASE_UNITS, PINT_BASES, strict=True)
    }


@pytest.mark.parametrize("scale", ["degC", "degF", "degR", "K"])
def test_temperatures_agree_with_pint(registry, scale):
    kelvins = registry.Quantity(68, scale).to("K").magnitude
    assert parse_unit(scale).to_si(68) == pytest.approx(kelvins, rel=1e-12)


def test_every_prefix_agrees_with_pint(registry):
    prefixed = [text for text, (_, name) in prefixed_spellings().items() if name.stem == "W"]
    assert len(prefixed) >= 24
    for text in prefixed:
        assert math.isclose(parse_unit(text).factor, registry.Quantity(text).to("W").magnitude)
