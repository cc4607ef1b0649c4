"""A condition with no value. The chart ends at x = 10, and half of the draws lie beyond it."""

import pytest

from problemgen.problems.checks.review import review
from tests.problems.samples import problem_of

HEAD = """
title = "T"
statement = "S"
given.x = { values = [2, 8, 12, 18] }
[chart.line]
axis = { name = "u", values = [0, 10] }
curve.v = { values = [0, 100] }
[step.y]
ask = "?"
"""


def options(*conditions):
    listed = "".join(f'{{ name = "o{n}", when = "{when}" }}, ' for n, when in enumerate(conditions))
    return f'options = [{listed}{{ name = "other" }}]'


@pytest.mark.parametrize(
    ("rule", "is_found"),
    [
        (options("line.v(x) > 50"), True),
        (options("x > 5 and line.v(x) > 50"), True),
        (options("x < 5 or line.v(x) > 50"), True),
        (options("line.v(x) > 50", "x > 10"), True),
        (options("x > 1", "line.v(x) > 50") + "\nall_that_apply = true", True),
        ('formula = "1 + (x if line.v(x) > 50 else 2 * x)"', True),
        (options("x < 10 and line.v(x) > 50"), False),
        (options("x > 10 or line.v(x) > 50"), False),
        (options("x > 10", "line.v(x) > 50"), False),
        ('formula = "x if x > 10 else (1 if line.v(x) > 50 else 2)"', False),
    ],
)
def test_it_is_a_finding_only_where_the_key_rests_on_it(rule, is_found):
    findings = [remark for remark in review(problem_of(HEAD + rule)) if remark.kind is None]
    assert [remark.place for remark in findings] == ["step.y"] * is_found
