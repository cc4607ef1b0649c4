"""Hundreds of answers as students type them, from the cell to the verdict."""

from pathlib import Path

import pytest

from problemgen.course.submissions import Submission, Typed
from problemgen.grading.marking.verdicts import mark_submissions
from tests.classroom import assignment_of, issue_class

NUMBER = """formula = "quantity({key}, '{unit}')"\nunit = "{unit}"\nask = "The number"\n"""
CHOICE = """options = [{{ name = "{wrong}", when = "1 > 2" }}, {{ name = "{right}" }}]
ask = "Does the pump cavitate?"
"""


def sections():
    text = Path(__file__).with_name("spellings.txt").read_text("utf-8")
    for section in text.split("\n== ")[1:]:
        heading, *lines = section.strip().splitlines()
        rows = [line.split(": ", 1) for line in lines]
        cases = [(typed, verdict) for verdict, texts in rows for typed in texts.split(" | ")]
        yield pytest.param(heading, cases, id=heading)


def mark(heading, texts, **stated):
    if " / *" in heading:
        wrong, right = heading.split(" / *")
        step, unit = CHOICE.format(wrong=wrong, right=right), ""
    else:
        key, _, unit = heading.partition(" ")
        step = NUMBER.format(key=key, unit=unit)
    problem = f'title = "T"\nstatement = "S"\n[step.x]\n{step}'
    assignment = assignment_of('title = "T"\n[[problems]]\npath = "one.toml"', one=problem)
    record = issue_class(assignment, 1)
    sheet = next(iter(record.sheets))
    files = [Submission("S001", sheet, {"1a": Typed(t, unit)}, "a.csv", **stated) for t in texts]
    return [parts[0] for parts in mark_submissions(record, files)]


@pytest.mark.parametrize(("heading", "cases"), list(sections()))
def test_each_spelling_gets_its_verdict(heading, cases):
    parts = mark(heading, [typed for typed, _ in cases])
    misses = [
        f"{typed}: {part.verdict}, not {verdict}. {part.value} {part.diagnosis}"
        for (typed, verdict), part in zip(cases, parts, strict=True)
        if part.verdict not in (("correct", "unreadable") if verdict == "listed" else (verdict,))
    ]
    assert not misses, "\n".join(misses)


@pytest.mark.parametrize(
    ("heading", "text", "words"),
    [
        ("12.125 m", "12125", "made 12125 of 12.125"),
        ("0.25 m", "46026", "a date of 1/4"),
        ("0.25 m", "04-Jan", "a date"),
        ("82 %", "0.82", "a fraction"),
        ("-45 kN", "45 kN (compression)", "minus sign"),
    ],
)
def test_a_doubt_is_named_and_earns_nothing(heading, text, words):
    (part,) = mark(heading, [text])
    assert (part.verdict, part.points) == ("unreadable", 0)
    assert words in part.diagnosis


def test_no_spreadsheet_is_blamed_where_the_file_states_its_mark():
    assert mark("12.125 m", ["12125"], decimal_mark=".")[0].verdict == "wrong"
