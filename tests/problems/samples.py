"""Small problems for tests of the engine."""

from problemgen.problems.loading.problem import build_problem
from problemgen.problems.source import Source

BOX = """
title = "A box"
statement = "A box is {{ a.eq }} by {{ b.eq }}."

[given]
a = { range = [1, 9], step = 0.1, unit = "m" }
b = { range = [50, 400], step = 5, unit = "cm" }
h = { values = [2, 3, 4], unit = "m" }

[step.area]
formula = "a * b"
unit = "m^2"
ask = "The area"

[step.volume]
formula = "area * h"
unit = "m^3"
ask = "The volume"

[[example]]
given = { a = 2, b = 150, h = 4 }
expect = { area = 3, volume = 12 }
"""


def box(*replacements, extra=""):
    text = BOX
    for old, new in zip(replacements[::2], replacements[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return text + extra


def requiring(*conditions):
    return box("[given]", f"require = {list(conditions)!r}\n[given]")


def problem_of(text):
    return build_problem(Source("box", text, file="box.toml"))
