"""Each likely slip gets its warning, and a sound problem of the same look gets none."""

from pathlib import Path

import pytest

from problemgen.problems.checks.dimensions import dimension_faults
from problemgen.problems.checks.review import review
from tests.problems.samples import problem_of

LINES = (Path(__file__).parent / "slips.txt").read_text().splitlines()


def problem_text(givens, steps, statement="A problem."):
    lines = [f"title = 'T'\nstatement = '{statement}'"]
    for given in givens.split("; "):
        name, value, unit, measure = [*given.split(), "", ""][:4]
        lines += [f"[given.{name}]\nvalue = {value}\nunit = '{unit}'"]
        lines += [f"measure = '{measure}'"] if measure else []
    for step in steps.split("; "):
        name, _, rest = step.partition(" = ")
        formula, unit, measure, ask = [*map(str.strip, rest.split("@")), "", "", ""][:4]
        lines += [f"[step.{name}]\nformula = '{formula}'\nunit = '{unit}'\nask = '{ask or 'It'}'"]
        lines += [f"measure = '{measure}'"] if measure else []
    return "\n".join(lines)


@pytest.mark.parametrize("line", [line for line in LINES if line and line[0] != "#"])
def test_a_problem_gets_the_warnings_that_it_deserves(line):
    kinds, *fields = line.split(" | ")
    problem = problem_of(problem_text(*fields))
    assert list(map(str, dimension_faults(problem))) == []
    assert {remark.kind for remark in review(problem)} == set(kinds.split()) - {"sound"}
