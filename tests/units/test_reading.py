import math
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from problemgen.errors import UnitError
from problemgen.units import (
    Mismatch,
    Parsed,
    Unreadable,
    format_number,
    parse_unit,
    read_given,
    read_quantity,
)
from problemgen.units.names import look_up, plain_names

BANK_UNITS = [
    *["", "%", "1/s", "J/(kg*K)", "J/(mol*K)", "K", "L/min", "L/s", "MW", "N", "bar", "cm", "deg"],
    *["degC", "ft", "ft/gpm^2", "g/mol", "gpm", "gpm/psi^0.5", "kN*m", "kPa", "kW", "kg/m^3"],
    *["kg/s", "km/h", "lbf/ft^3", "m", "m/s^2", "m^2/s", "m^3/h", "m^3/s", "mA", "mA/K", "mA/gpm"],
    *["mA/psi", "min", "mm", "psi", "psi/gpm^2", "rpm", "s^2/m^5"],
]
seeded = settings(derandomize=True, database=None, deadline=None, max_examples=300)


def read(text, unit, cell=None, **options):
    return read_quantity(text, unit if cell is None else cell, parse_unit(unit), **options)


@pytest.mark.parametrize(
    ("key", "unit", "measure", "texts"),
    [
        (0.459, "m^3/s", None, ["459 L/s", "1652 m3/h", "0.459 m³/s", "459 l/s", "0,459m3s-1"]),
        (0.459, "m^3/s", None, ["7275 gpm", "27540 lpm", "972.6 cfm", "16.21 cfs", "459 LPS"]),
        (0.459, "m^3/s", None, ["0.459 cubic metres per second", "0.459 [m^3/s]", "0.459 mÂ³/s"]),
        (0.459, "m^3/s", None, ["0.459 M3/S", "7275 US gal/min", "16.21 cu. ft./sec."]),
        (-73, "kPa", "gauge", ["−73", "-0.73 bar", "-73 kpa", "-0.073 Mpa", "-73 kN/m2"]),
        (35.7, "kW", None, ["35700 W", "35.7 KW", "47.9 hp", "35.7 Kw", "35.7 kilo watts"]),
        (1.2, "MW", None, ["1.2 mw", "1.2 Mw", "1.2 megawatts", "1200kW"]),
        (1500, "rpm", None, ["25 rev/s", "25 rps", "25 Hz", "157.1 rad/s", "1500 RPM", "25 1/s"]),
        (1500, "rpm", None, ["1500 r.p.m.", "1500/min", "1500 min⁻¹", "1500 r/min", "25 revs/sec"]),
        (9425, "rpm", None, ["157.1 Hz"]),
        (160, "K", "difference", ["160 °C", "288 °F", "160 C", "160 degrees", "160 k"]),
        (293.15, "K", None, ["20 °C", "20 C", "68 F", "20℃", "20 ºC", "20 deg C", "527.67 R"]),
        (20, "degC", None, ["20°", "20 degrees Celsius", "20 oC", "293.15 °K", "20 c", "68°f"]),
        (2, "bar", "gauge", ["2 barg", "29 psig", "200 kPa", "200 kPa (gauge)", "2 bar(g)"]),
        (2, "bar", "gauge", ["2 gauge", "200 kPag", "29 PSIG", "2 bar g", "2.04 kg/cm2"]),
        (2, "bar", "absolute", ["2 bara", "29 psia", "200 kPa abs.", "1500 mmHg", "1500 mm Hg"]),
        (2, "bar", "difference", ["29 psid", "29 psig", "29 lb/in2", "20.39 m of water"]),
        (6.36, "deg", None, ["6.36°", "6°22'", "0.111 rad", "6° 21′ 36″", "6.36 degrees"]),
        (25.5, "%", None, ["25.5", "25.5%", "25.5 percent", "0.255 dimensionless"]),
        (124, "kPa", None, ["124000 Pa", "124000 PA", "124000 pascals"]),
        (5, "m", None, ["5 metres", "5 M", "500 CM", "5000 MM", "16.4 feet", "5 m H2O", "5. m"]),
        (5, "m", None, ["50 decimetres", "5 m of head", "16.4 ft."]),
        (0, "m", None, ["0 m*km/mm"]),
        (5, "m^2", None, ["5 sq m", "5 m**2", "5 square meters", "5 ㎡"]),
        (10, "m/s", None, ["10 m/sec", "36 kph", "10 m s-1", "10 ms⁻¹", "36 km/hr", "10 m.s^-1"]),
        (2, "kN*m", None, ["2000 Nm", "2000 N-m", "2 kN.m", "2 kNm", "2 KNM", "2000 N·m"]),
        (2, "kN*m", None, ["1475 ft-lb", "1475 lbf ft", "1475 ftlbs", "2000 newton metres"]),
        (287, "J/(kg*K)", None, ["287 J/kg K", "287 J/kgK", "287 J/kg/K", "0.287 kJ/kg-°C"]),
        (287, "J/(kg*K)", None, ["287 J kg⁻¹ K⁻¹", "287 J/kg.K", "287 J/kg°C", "287 Nm/kgK"]),
        (40, "W/(m*K)", None, ["40 W/mK", "40 W/m C"]),
        (40, "W/(m^2*K)", None, ["40 W/m2K", "40 W/m²·K"]),
        (1, "cP", None, ["1 mPas", "0.001 Pa s", "0.001 Ns/m2", "0.001 kg/ms", "0.001 N/m^2*s"]),
        (100, "N", None, ["22.48 lb", "22.48 lbs", "22.48 pounds-force", "100 n", "0.1 KN"]),
        (94, "gpm/psi^0.5", None, ["94 gpm/√psi", "94 gpm/sqrt(psi)", "94 GPM/PSI^(1/2)"]),
        (94, "gpm/psi^0.5", None, ["94 gpm/psi^1/2", "94 gpm/psi^0,5", "94 gpm psi-0.5"]),
        (0.2, "mA/psi", None, ["0.2 MA/PSI", "0.2 ma/psi", "200 µA/psi"]),
        (4.7, "kohm", None, ["4.7 kΩ", "4700 Ω", "4700 ohms", "4.7 KOhms"]),
        (5, "uF", None, ["5 μF", "5 uf", "5000 nf", "5 microfarads"]),
    ],
)
def test_other_units_convert(key, unit, measure, texts):
    values = {text: read(text, unit, measure=measure)[0] for text in texts}
    assert values == dict.fromkeys(texts, pytest.approx(key, rel=2e-3))


@pytest.mark.parametrize(
    ("text", "cell", "unit", "parsed"),
    [
        ("46.0", "m", "m", Parsed(46, 46, "m", 0.05)),
        ("46", "", "m", Parsed(46, 46, "", 0.5)),
        ("1e-12", "", "", Parsed(1e-12, 1e-12, "", 5e-13)),
        ("3.54e5", " ", "", Parsed(354000, 354000, "", 500)),
        ("35700", "W", "kW", Parsed(35.7, 35700, "W", 0.0005)),
        ("35.7 kW", "W", "kW", Parsed(35.7, 35.7, "kW", 0.05)),
        ("35.7 kW", "nonsense", "kW", Parsed(35.7, 35.7, "kW", 0.05)),
        ("68", "°F", "degC", Parsed(20, 68, "°F", 5 / 18)),
        ("25.5", "%", "", Parsed(0.255, 25.5, "%", 0.0005)),
        ("25.5%", "%", "", Parsed(0.255, 25.5, "%", 0.0005)),
        ("0.255", "-", "%", Parsed(25.5, 0.255, "-", 0.05)),
        ("5", "-", "mm", Parsed(5, 5, "-", 0.5)),
        ("51/200", "", "", Parsed(0.255, 0.255, "", 0)),
        ("-6°30'", "deg", "deg", Parsed(-6.5, -6.5, "°", 1 / 120)),
        ("200 (gauge)", "kPa", "bar", Parsed(2, 200, "kPa (gauge)", 0.005)),
    ],
)
def test_the_unit_cell_and_the_last_digit(text, cell, unit, parsed):
    value, half_digit = (
        pytest.approx(x, rel=1e-12, abs=0) for x in (parsed.value, parsed.half_digit)
    )
    assert read(text, unit, cell) == parsed._replace(value=value, half_digit=half_digit)


def test_a_prefix_in_the_wrong_case_is_taken_as_typed_and_noted():
    reading = read("1.2 mW", "MW")
    assert reading.value == pytest.approx(1.2e-9, abs=0)
    assert reading.note == "mW is milliwatts; megawatts are MW."
    assert read("1200 kW", "MW").note == ""


@pytest.mark.parametrize(
    ("text", "unit", "measure", "words"),
    [
        ("0.459 m", "m^3/s", None, ["a length", "a flow rate"]),
        ("5 mm", "m^2", None, ["a length", "an area"]),
        ("5 Nm", "kW", None, ["torque", "a power"]),
        ("5 Nm", "m", None, ["torque", "a length"]),
        ("5 Pa", "mA", None, ["a pressure", "a current"]),
        ("5 kg", "N", None, ["a mass", "a force"]),
        ("5 psig", "m", None, ["a pressure", "a length"]),
        ("5 m", "", None, ["a length", "a pure number"]),
        ("5%", "m", None, ["a pure number", "a length"]),
        ("11%", "deg", None, ["a pure number", "an angle"]),
        ("2 bara", "bar", "gauge", ["an absolute pressure, but a gauge"]),
        ("2 (abs)", "bar", "gauge", ["an absolute pressure, but a gauge"]),
        ("29 psig", "bar", "absolute", ["a gauge pressure, but an absolute"]),
    ],
)
def test_a_mismatch_names_both_sides(text, unit, measure, words):
    reading = read(text, unit, measure=measure)
    assert isinstance(reading, Mismatch)
    assert all(word in reading.cause for word in words), reading.cause


@pytest.mark.parametrize(
    ("text", "cell", "unit", "cause"),
    [
        ("5 furlongs", "m", "m", '"furlongs" is not known. Give the value in m.'),
        ("73 kPa vacuum", "kPa", "kPa", '"vacuum" means'),
        ("5m-6m", "m", "m", "not known"),
        ("5 m or 6 m", "m", "m", "more than one number"),
        ("5 m**9**9**9", "m", "m", "calculation"),
        ("0", "459", "", '"459" is not known'),
        ("5", "m" * 500, "m", "too long"),
        ("20 dB", "", "", "Decibels"),
    ],
)
def test_what_is_not_surely_a_unit_is_unreadable_and_not_wrong(text, cell, unit, cause):
    reading = read(text, unit, cell)
    assert isinstance(reading, Unreadable)
    assert cause in reading.cause


def test_a_unit_with_two_readings_is_not_guessed():
    reading = read("0.2 mpa", "kPa")
    assert reading.ambiguous
    assert "MPa or mPa" in reading.cause


@pytest.mark.parametrize("unit", [*BANK_UNITS, *plain_names()])
def test_a_unit_reads_as_itself_however_it_is_passed(unit):
    for text, cell in [("2.5", unit), ("2.5", f"'{unit} "), (f"2.5 {unit}", "")]:
        assert read(text, unit, cell).value == 2.5
    if unit:
        assert read(f"2.5 ({unit})", unit).value == 2.5


def test_read_given():
    assert read_given("1400 rpm", parse_unit("rev/s")) == pytest.approx(23.3333, rel=1e-5)
    assert read_given("18 degF", parse_unit("K"), measure="difference") == pytest.approx(10)
    with pytest.raises(UnitError, match=r"'3 kg'.*a mass.*a length"):
        read_given("3 kg", parse_unit("m"))
    with pytest.raises(UnitError, match="could mean 1400"):
        read_given("1,400", parse_unit("rpm"))


@seeded
@given(
    st.floats(1e-30, 1e30) | st.floats(-1e4, -1e-3),
    st.none() | st.integers(1, 8),
    st.sampled_from(BANK_UNITS),
    st.sampled_from(".,"),
    st.booleans(),
)
def test_what_is_written_reads_back(value, figures, unit, mark, beside):
    written = format_number(value, figures)
    typed = written.replace(".", mark) + (f" {unit}" if beside else "")
    assert read(typed, unit, decimal_mark=mark).value == float(written)


@seeded
@given(st.sampled_from([*BANK_UNITS[1:], "hp", "kohm", "MPa", "mmHg", "kWh", "cfs"]), st.data())
def test_no_spacing_dotting_or_capitalising_makes_a_unit_wrong(unit, data):
    typed = ""
    for here, after in zip(unit, unit[1:] + " ", strict=True):
        typed += data.draw(st.sampled_from([here, here.swapcase()]))
        if here.isalpha() or (after in "/*^" and here != "."):
            typed += data.draw(st.sampled_from(["", "", " ", ".", ". "][: 3 + 2 * here.isalpha()]))
    reading = read(f"2.5 {typed}", unit)
    if not isinstance(reading, Unreadable) and reading[0] != pytest.approx(2.5):
        # It must then spell another real unit: mW for MW.
        words = re.findall("[A-Za-z]+", re.sub("[ .]", "", typed))
        assert any(look_up(word) for word in words if word not in unit), typed


FRAGMENTS = [*"0159.,-+ /*^()'\"=%°e×√²⁻½mMkKsNgaCF", "10", "000", "psi", " per ", "abs", "^24"]
FRAGMENTS += ["pi", "$", " or ", ";", "\\frac{", "}", " ft ", " in", "10^", "E"]


@seeded
@given(
    st.text(max_size=30) | st.lists(st.sampled_from(FRAGMENTS), max_size=12).map("".join),
    st.sampled_from(BANK_UNITS),
    st.sampled_from([None, ".", ","]),
)
def test_any_text_gives_a_value_or_a_sentence(text, unit, mark):
    for answer, cell in [(text, unit), (f"5 {text}", unit), ("5", text)]:
        reading = read(answer, unit, cell, decimal_mark=mark)
        if isinstance(reading, Parsed):
            assert math.isfinite(reading.value)
            assert reading.half_digit >= 0
        else:
            assert reading.cause[0].isupper()
            assert reading.cause.endswith(".")
