"""Gauge for absolute pressure, and the reverse."""

import pytest

from tests.grading.marking.test_follow_through import marker_for

# The key: 196.2 kPa gauge, and 284.2 kPa absolute.
DIVER = """
title = "T"
statement = "S"
[given]
h = { value = 20, unit = "m" }
gamma = { value = 9810, unit = "N/m^3" }
air = { value = 0.88, unit = "bar" }
[step.p]
formula = "gamma * h"
unit = "kPa"
measure = "gauge"
ask = "Gauge"
[step.total]
formula = "air + p"
unit = "kPa"
measure = "absolute"
ask = "Absolute"
"""


def told(problem, answers):
    said = " ".join(part.diagnosis for part in marker_for(problem)(answers))
    return [kind for kind in ("gauge", "absolute") if f"looks like the {kind}" in said]


@pytest.mark.parametrize(
    ("answers", "kinds"),
    [
        ("196,196", ["gauge"]),
        ("150,150", ["gauge"]),
        (",196.2", ["gauge"]),
        ("284,284", ["absolute"]),
        ("298,", ["absolute"]),
        ("196,372", []),
        ("108,", []),
        ("196,183", []),
        ("196,200", []),
    ],
)
def test_an_answer_that_is_out_by_the_atmosphere_is_told(answers, kinds):
    assert told(DIVER, answers) == kinds


def test_nothing_is_said_where_rounding_is_as_large():
    assert told(DIVER.replace("value = 20,", "value = 400,"), ",3920") == []
