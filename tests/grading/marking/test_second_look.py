"""Neither a doubt about a number, nor reading more spellings, takes credit or a diagnosis away."""

import pytest

from tests.grading.marking.test_follow_through import marker_for

# The key: P = 35.712, E = 71.424, cost = 214.272, total = 314.272.
PROBLEM = """
title = "A bill"
statement = "Work it through."
[given]
x = { value = 17.856, unit = "kW" }
t = { value = 2, unit = "h" }
[step.P]
formula = "2 * x"
unit = "kW"
ask = "P"
mistakes = [{ formula = "1000 * P", says = "These are watts.", credit = 0.25 }]
[step.E]
formula = "P * t"
unit = "kWh"
ask = "E"
[step.cost]
formula = '3 * number(E, "kWh")'
ask = "cost"
[step.total]
formula = "cost + 100"
ask = "total"
"""


@pytest.fixture(scope="module")
def mark():
    return marker_for(PROBLEM)


def test_a_number_in_doubt_keeps_its_credit_its_diagnosis_and_what_it_carries(mark):
    doubted, plain = mark("35712,71400,214200,214300"), mark("35700,71400,214200,214300")
    assert [part.verdict for part in doubted] == ["unreadable", "carried", "carried", "carried"]
    assert [part.points for part in doubted] == [p.points for p in plain] == [0.25, 0.5, 0.5, 0.5]
    assert doubted[0].diagnosis.startswith("A spreadsheet may have made 35712 of 35.712")
    assert doubted[0].diagnosis.endswith(plain[0].diagnosis)
    assert doubted[0].cause == plain[0].cause == "These are watts."


def test_a_number_in_doubt_is_listed_and_counted(course):
    course.write("bill.toml", PROBLEM)
    course.write("assignment.toml", 'title = "T"\n[[problems]]\npath = "bill.toml"')
    course.generate()
    course.grade(course.answer("s1", _1a="35712", _1b=1000, _1c=1000, _1d="214400"))
    assert course.scores()["s1"] == ("3.25", "attention")
    assert ("unreadable-answer", "s1") in course.notices()
    report = (course.out / "grades" / "report.html").read_text(encoding="utf-8")
    assert "These are watts." in report.partition("<script")[0]


@pytest.mark.parametrize(
    ("unread", "read"),
    [
        # The student went on from 100, whatever they wrote for E.
        ("50,?,300,400", "50,2*40 kWh (I think),300,400"),
        ("50,?,300,400", "50,71.4 kWh (approx),300,400"),
        ("50,?,?,400", "50,2*40,3*70,400"),
        # One unusual answer must be used, and the other passed over.
        ("50000 W,?,300,400", "50000 W,2*40,300,400"),
    ],
)
def test_an_answer_that_is_read_costs_no_later_part(mark, unread, read):
    before, after = mark(unread), mark(read)
    assert before[3].verdict == "carried" and "unreadable" not in [p.verdict for p in after]
    assert all(new.points >= old.points for old, new in zip(before, after, strict=True))
