"""Zeros, directions, selections and formulas, from the problem file to the verdict."""

from pathlib import Path

import pytest

import problemgen
from problemgen.course.folder import CourseFolder
from problemgen.course.record_file import load_record
from problemgen.errors import AssignmentError, ProblemError
from problemgen.workflow.samples import sample_files
from tests.classroom import assignment_of, issue_class
from tests.course_files import pdf_text
from tests.grading.marking.test_follow_through import marker_for

JET = (Path(__file__).parents[2] / "problems" / "every_kind.toml").read_text(encoding="utf-8")
# With these numbers the flow is 25.08 kg/s, and each force 501.6 N.
ONE_JET = (
    JET.replace("range = [20, 60], step = 1,", "value = 40,")
    .replace("range = [8, 30], step = 0.5,", "value = 20,")
    .replace("range = [30, 150], step = 5,", "value = 90,")
)
RIGHT = {"m": "ρπd²V/4", "Fx": "502", "Fy": "-502", "phi": "-45", "Fb": "0"}
RIGHT |= {"P": "(pi/4) rho d^2 V u (V-u)(1-cos theta)", "facts": "A C"}


def one_problem(text, size=1):
    assignment = 'title = "T"\n[[problems]]\npath = "own.toml"'
    return issue_class(assignment_of(assignment, own=text), size)


@pytest.fixture(scope="module")
def marked():
    mark = marker_for(ONE_JET)
    return lambda **typed: {part.name: part for part in mark((RIGHT | typed).values())}


def lost(parts):
    return {name: part.verdict for name, part in parts.items() if part.verdict != "correct"}


@pytest.mark.parametrize(
    ("name", "right", "wrong", "unreadable"),
    [
        (
            "phi",
            ["315", "-405°", "315.9", "5.498 rad"],
            ["45", "135", "313.9"],
            ["down", "45° clockwise", "-45 deg CW"],
        ),
        # One per cent of the 355 N that cancel.
        ("Fb", ["0.0", "0 kN", "Zero", "-0", "0.3", "-3.5"], ["3.6", "709"], ["x"]),
        (
            "facts",
            ["CA", "a, c", "A and C", "(A) (C)", "ac", "energy; strong", "C+A", "A,C."],
            ["A", "A B C", "none", "all"],
            ["A or C", "A E", "bad", "not B", "A C?", "1 3"],
        ),
        (
            "P",
            ["0.785 rho d^2 V u (V-u)(1-cosθ)", "πρd²V(Vu-u²) sin(θ/2)^2/2"],
            ["0.8 rho d^2 V u (V-u)(1-cosθ)", "pi/4*rho*d^2*V*u*(V-u)", "477", "1/0"],
            ["m u (V-u)"],
        ),
    ],
)
def test_each_kind_is_marked(marked, name, right, wrong, unreadable):
    for verdict, texts in {"correct": right, "wrong": wrong, "unreadable": unreadable}.items():
        assert {t: marked(**{name: t})[name].verdict for t in texts} == dict.fromkeys(
            texts, verdict
        )


def test_numbers_and_formulas_follow_from_a_wrong_formula(marked):
    half = {"m": "ρπd²V/8", "Fx": "251", "Fy": "-251", "facts": "A"}
    parts = marked(**half, P="ρπd²V u(V-u)(1-cosθ)/8")
    assert lost(parts) == {"m": "wrong", **dict.fromkeys(["Fx", "Fy", "P", "facts"], "carried")}
    assert parts["P"].points == 0.5
    assert marked(**half, P="ρπd²V u(V-u)(1-cosθ)/2")["P"].verdict == "wrong"


def test_a_named_mistake_in_a_formula_is_charged_once(marked):
    parts = marked(m="ρπd²V", P="ρπd²V u(V-u)(1-cosθ)")
    assert lost(parts) == {"m": "wrong", "P": "carried"}
    assert parts["m"].diagnosis == "It was read as rho*pi*d^2*V. The area of a circle is πd²/4."


def test_a_direction_and_a_zero_follow_from_a_wrong_component(marked):
    parts = marked(Fy="-88.5", phi="350", Fb="292")
    assert lost(parts) == {"Fy": "wrong", "phi": "carried", "Fb": "carried"}
    # What is left is small, so it keeps the margin of the terms.
    assert lost(marked(Fy="-492", Fb="9")) == {"Fy": "wrong", "Fb": "carried"}


@pytest.mark.parametrize(
    ("name", "text", "says"),
    [
        ("phi", "135", "opposite direction"),
        ("m", "rho d V", "units of this formula"),
        ("m", "25.08", "numbers in place of symbols"),
        ("m", "998*pi*d^2*V/4", "numbers in place of symbols"),
        ("facts", "A B", "B does not apply. The vane does not move. C applies."),
    ],
)
def test_a_wrong_answer_is_diagnosed(marked, name, text, says):
    assert says in marked(**{name: text})[name].diagnosis


def zero_problem(formula):
    givens = "".join(f"{n} = {{ range = [1, 4], step = 1 }}\n" for n in "ab")
    givens += 'c = { range = [0, 2], step = 1 }\ntwice = { formula = "2 * a", step = 1 }\n'
    return f'title="Z"\nstatement="."\n[given]\n{givens}[step.y]\nask="y"\nformula="{formula}"'


@pytest.mark.parametrize(
    ("formula", "keys"),
    [
        ("0 * a", {0}),
        ("a * cos(pi / 2)", {0}),
        ("(a / 10 + b / 10) - a / 10 - b / 10", {0}),
        ("0 if a < 2.5 else 7", {0, 7}),
        # Two draws that happen to be equal make no question.
        ("abs(a - b)", {1, 2, 3}),
        ("2 * c", {2, 4}),
        ("twice - 2 * a", {0}),
        ("imag(polar(a, 0.3) * conj(polar(b, 0.1) * polar(1, 0.2)))", {0}),
    ],
)
def test_only_a_true_zero_is_drawn(formula, keys):
    sheets = one_problem(zero_problem(formula), 60).sheets.values()
    assert {sheet.variants[0].values["y"] for sheet in sheets} == keys


def test_a_tiny_difference_is_not_taken_for_zero():
    with pytest.raises(ProblemError, match="too near zero"):
        one_problem(zero_problem("sqrt(1 + a * 1e-12) - 1"))


TRUSS = """
title = "A joint"
statement = "A load acts along one of two bars."
[given]
P = { range = [1000, 90000], figures = 3, unit = "N" }
a = { range = [20, 70], step = 1, unit = "deg" }
[step.T]
solve = ["T * cos(a) + S == P * cos(a)", "T * sin(a) - S / 3 == P * sin(a)"]
unknowns = ["T", "S"]
unit = "N"
ask = "T"
[step.S]
unit = "N"
ask = "S"
"""


def test_a_bar_that_carries_no_force_is_zero_within_the_rounding_of_the_others():
    assert {s.variants[0].values["S"] for s in one_problem(TRUSS, 60).sheets.values()} == {0}
    mark = marker_for(TRUSS.replace("range = [1000, 90000], figures = 3", "value = 5000"))
    assert [mark(f"5000,{force}")[1].verdict for force in (-2, 60)] == ["correct", "wrong"]


@pytest.mark.parametrize(
    ("old", "new", "says"),
    [
        ('["rho", "d", "V"]', '["rho", "d"]', "also depends on V"),
        ('["rho", "d", "V"]', '["rho", "D", "V"]', "'D' is not a given"),
        ('"rho * A * V"', '"rho * A * max(V, 2 * V)"', "cannot type"),
        ('in_terms_of = ["rho", "d", "V"]', 'in_terms_of = ["V"]\ntolerance = "2%"', "cannot have"),
        ("direction = true", 'direction = true\ntolerance = "2%"', "percentage of a direction"),
        ('"deg"\ndirection', '"N"\ndirection', "is an angle"),
        ('answer = ["energy"]', 'answer = ["enrgy"]', "no option has the name"),
        ('answer = ["energy"]', 'answer = ["strong"]', "has a `when` too"),
        ("all_that_apply = true", "", "one right option"),
        ('Fx > quantity(400, "N")', 'P > quantity(400, "W")', "'P' is not a given"),
    ],
)
def test_an_authors_slip_is_refused(old, new, says):
    with pytest.raises(ProblemError, match=says):
        one_problem(JET.replace(old, new))


def test_an_assignment_cannot_give_a_direction_a_percentage():
    text = 'title = "T"\n[[problems]]\npath = "own.toml"\npart.phi.tolerance = "2%"'
    with pytest.raises(AssignmentError, match="percentage of a direction"):
        assignment_of(text, own=JET)


@pytest.fixture
def jets(course):
    course.write("jet.toml", JET)
    course.write("assignment.toml", 'title = "Jets"\nseed = "s"\n[[problems]]\npath = "jet.toml"')
    course.generate()
    return course


def test_the_key_earns_full_marks_and_validates(jets):
    file = jets.answer("s1", _1g="C, A" if "," in jets.key("s1")["1g"]["answer"] else "A")
    read = [(part.state, part.read_as) for part in problemgen.validate(file).parts]
    assert read[0] == ("formula", "rho*pi*d^2/4*V")
    assert read[6] in [("choice", "A, C"), ("choice", "A")]
    jets.grade(file, jets.answer("s2"), feedback=True)
    assert jets.scores()["s1"] == jets.scores()["s2"] == ("7", "graded")
    zero = jets.key("s1")["1e"]
    assert float(zero["high"]) == -float(zero["low"]) > float(zero["answer"]) == 0


def test_letters_that_commas_spread_over_cells_are_all_read(jets):
    file = jets.answer("s1", _1d="30° clockwise", _1g="LETTERS")
    file.write_text(file.read_text("utf-8").replace("LETTERS", "A, B, D"), "utf-8")
    parts = problemgen.validate(file).parts
    assert (parts[3].state, parts[6].read_as) == ("unreadable", "A, B, D")


def test_the_sheet_says_what_to_give_but_not_which_part_is_zero(jets):
    text = pdf_text(jets.out / "students" / "s1" / "sheet.pdf")
    assert "Select all that apply" in text and "(typed as rho, d, V)" in text.replace("\xa0", " ")
    assert text.count("[tolerance") == 1


def test_the_instructor_can_accept_another_formula_or_selection(jets):
    amend = '[[amend]]\nproblem = "jet"\npart = "{}"\naccept = ["{}"]\n'.format
    jets.amend(amend("m", "2 * m") + amend("facts", "work, momentum"))
    jets.grade(jets.answer("s1", _1a="rho pi d^2 V/2", _1g="B D"))
    assert jets.scores()["s1"] == ("7", "graded")


def test_the_instructor_can_correct_a_formula(jets):
    jets.amend('[[amend]]\nproblem = "jet"\npart = "m"\nformula = "rho * A * V / 2"')
    jets.grade(jets.answer("s1", _1a="rho pi d^2 V/8"))
    assert jets.table("parts")[0]["verdict"] == "correct"
    assert jets.key("s1")["1e"]["answer"] == "0"


def test_the_demos_students_answer_every_kind(course):
    course.enrol(*(f"s{n}" for n in range(12)))
    course.write("jet.toml", JET)
    course.write("assignment.toml", 'title = "Jets"\nseed = "s"\n[[problems]]\npath = "jet.toml"')
    course.generate()
    files = sample_files(load_record(CourseFolder(course.out)))
    course.grade(*(course.write(n, data.decode()) for n, data in files.items() if "csv" in n))
    assert course.scores()["s0"] == ("7", "graded")
    verdicts = [row["verdict"] for row in course.table("parts")]
    assert verdicts.count("unreadable") == 1 and "wrong" in verdicts
