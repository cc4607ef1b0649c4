"""What is typed, against a key, from the cell to the verdict."""

import pytest

from problemgen.course.submissions import Submission, Typed
from problemgen.grading.marking.verdicts import mark_submissions
from tests.classroom import assignment_of, issue_class

PROBLEM = """
title = "One number"
statement = "Give it."
[step.x]
formula = "quantity({key}, '{unit}')"
unit = "{unit}"
ask = "The number"
{keys}
[step.other]
formula = "0.5"
ask = "Another"
"""
FLOW = (0.459, "m^3/s", "")
GAUGE = (2, "bar", 'measure = "gauge"')
TABLE = [
    (FLOW, "correct", ".459|4.59E-01|4.59 x 10^-1|4.59×10⁻¹|Q = 0.459|≈0.459|459 L/s|1652 m3/h"),
    (FLOW, "correct", "0.459 m³/s|0,459|7275 gpm|27540 lpm|459 l/s|972.6 cfm|16.21 cfs"),
    (FLOW, "wrong", "0.459 m"),
    (FLOW, "unreadable", "0.45 or 0.46|#DIV/0!|nan|=B2*3|9**9**9"),
    ((353678, "", ""), "correct", "353 678|353'678|3.54e5"),
    ((1.234, "", ""), "unreadable", "1,234"),
    ((1234, "", ""), "unreadable", "1,234"),
    ((-73, "kPa", ""), "correct", "−73|-0.73 bar|-72.5|-547.5 mmHg"),
    ((35.7, "kW", ""), "correct", "35700 W|35.7 KW|47.9 hp"),
    ((1.2, "MW", ""), "wrong", "1.2 mW"),
    ((1500, "rpm", ""), "correct", "25 rev/s|25 rps|25 Hz|157.1 rad/s"),
    ((1500, "rpm", ""), "wrong", "157.1 Hz"),
    ((160, "K", 'measure = "difference"'), "correct", "160 °C|288 °F"),
    ((293.15, "K", ""), "correct", "20 °C"),
    (GAUGE, "correct", "2 barg|29 psig|200 kPa"),
    (GAUGE, "wrong", "2 bara"),
    ((6.36, "deg", ""), "correct", "6.36°|6°22'|0.111 rad"),
    ((0.255, "", ""), "correct", "25.5%|51/200"),
    ((45.8, "", "tolerance = 0.2"), "correct", "46.0|45.6"),
    ((45.8, "", "tolerance = 0.2"), "wrong", "46.01"),
    ((124, "kPa", 'tolerance = "5 kPa"'), "correct", "126000 Pa|129000 Pa"),
    ((1e-9, "", ""), "wrong", "0|1e-12"),
    ((5, "m", ""), "wrong", "0 m*km/mm"),
    ((5, "m", ""), "correct", "5 metres"),
    ((5, "kN*m", ""), "correct", "5000 Nm|5000 N-m|5 kN.m"),
    ((287, "J/(kg*K)", ""), "correct", "287 J/kg K"),
    ((10, "m/s", ""), "correct", "10 m/sec|36 kph"),
]


def result(key, text, cell=None, other="", policy=""):
    value, unit, keys = key
    problem = PROBLEM.format(key=value, unit=unit, keys=keys)
    assignment = f'title = "T"\n[[problems]]\npath = "one.toml"\n[grading]\n{policy}'
    record = issue_class(assignment_of(assignment, one=problem), 1)
    answers = {"1a": Typed(text, unit if cell is None else cell), "1b": Typed(other)}
    return mark_submissions(
        record, [Submission("S001", next(iter(record.sheets)), answers, "a.csv")]
    )[0][0]


@pytest.mark.parametrize(
    ("key", "verdict", "text"),
    [(key, verdict, text) for key, verdict, texts in TABLE for text in texts.split("|")],
)
def test_the_verdict(key, verdict, text):
    part = result(key, text)
    assert (part.verdict, part.points) == (verdict, verdict == "correct")
    assert part.diagnosis or verdict != "unreadable"


def test_a_changed_unit_cell_counts():
    part = result((35.7, "kW", ""), "35700", cell="W")
    assert (part.verdict, part.submitted) == ("correct", "35700 W")


def test_the_file_or_else_the_assignment_settles_the_decimal_mark():
    assert result((353678, "", ""), "353,678", other="0.5").verdict == "correct"
    assert result((1.234, "", ""), "1,234", other="0,5").verdict == "correct"
    assert result((1.234, "", ""), "1,234", other="0.5").verdict == "wrong"
    assert result((1.234, "", ""), "1.234", other="1.234.567").verdict == "unreadable"
    assert result((1.234, "", ""), "1,234", policy='decimal_mark = ","').verdict == "correct"


@pytest.mark.parametrize(
    ("key", "text", "words"),
    [
        (FLOW, "0.459 m", "length|flow"),
        ((1.2, "MW", ""), "1.2 mW", "milli"),
        (GAUGE, "2 bara", "absolute|gauge"),
        (FLOW, "-0.459", "sign"),
        (FLOW, "459", "1,000 times too large"),
        (FLOW, "0.0459", "10 times too small"),
        (FLOW, "27.5", "60 times too large"),
        (FLOW, "1652", "3600 times too large"),
        ((1500, "rpm", ""), "238.7", "2π times too small"),
        (FLOW, "0.1213", "gallons"),
        ((1.24, "m", ""), "1.2", "rounded too far"),
    ],
)
def test_a_slip_is_diagnosed_with_no_authoring(key, text, words):
    part = result(key, text)
    assert part.verdict == "wrong"
    assert all(word in part.diagnosis for word in words.split("|"))


@pytest.mark.parametrize(
    ("key", "text"),
    [(FLOW, "0.61"), (FLOW, "0.467"), (FLOW, "0.0731"), ((5, "m", ""), "300"), (GAUGE, "7.57")],
)
def test_without_evidence_nothing_is_claimed(key, text):
    assert result(key, text).diagnosis == ""
