"""Every recipe of the manual is checked, printed, issued and graded."""

import math
import re
from importlib import import_module
from pathlib import Path

import pytest

import problemgen
from problemgen.grading.marking.verdicts import mark_submissions
from problemgen.problems.evaluation import evaluate
from problemgen.problems.formula import properties
from problemgen.problems.variants.variant import stack_values
from tests.classroom import assignment_of, hand_in, issue_class, marked
from tests.course_files import Course, pdf_text, run
from tests.problems.samples import problem_of

PAGES = sorted((Path(__file__).parents[1] / "docs/authors/recipes").glob("*.md"))
MANUAL = "".join(page.read_text(encoding="utf-8") for page in PAGES)
RECIPES = {
    re.match(r'title = "(.*)"', text)[1]: text
    for text in re.findall(r"```toml\n(.*?)```", MANUAL, re.DOTALL)
}
HEAD = 'title = "Homework"\nseed = "test"\n'


def saved(folder, title):
    if problem_of(RECIPES[title]).lacks_coolprop:
        pytest.skip("CoolProp is not installed")
    path = folder / "recipe.toml"
    path.write_text(RECIPES[title], encoding="utf-8")
    return path


def results(text, **how):
    assignment = assignment_of(HEAD + '[[problems]]\npath = "recipe.toml"', recipe=text)
    return marked(issue_class(assignment, 12), "recipe", **how)


@pytest.mark.parametrize("title", RECIPES)
def test_a_recipe_passes_check_and_makes_a_page(title, tmp_path):
    path = saved(tmp_path, title)
    (check,) = problemgen.check([path], draws=200)
    assert (check.findings, check.warnings, check.examples) == ([], [], 1)
    problemgen.preview([path], tmp_path / "page.html", variants=1)
    assert title in (tmp_path / "page.html").read_text(encoding="utf-8")


def test_all_recipes_are_issued_and_graded_from_the_record(tmp_path):
    course = Course(tmp_path)
    texts = [text for text in RECIPES.values() if not problem_of(text).lacks_coolprop]
    files = [course.write(f"r{number}.toml", text).name for number, text in enumerate(texts)]
    course.write("assignment.toml", HEAD + "".join(f'[[problems]]\npath = "{f}"\n' for f in files))
    course.enrol("s1")
    course.generate()
    course.grade(course.answer("s1"))
    assert float(course.scores()["s1"][0]) == len(course.key("s1"))
    givens = str(course.table("givens"))
    assert "x_6" in givens and "price" in givens and "centre" not in givens
    sheet = pdf_text(next((course.out / "students/s1").glob("*.pdf")))
    assert "Rods in stock" in sheet and "0.888" in sheet
    assert "GPa" not in sheet


@pytest.mark.parametrize(
    ("title", "wrong", "later"),
    [
        ("Oil in a pipe", "nu", "Re"),
        ("A tie rod", "d", "m"),
        ("Shaft diameters", "s", "margin"),
        ("Calibrating a spring", "c", "L0"),
        ("Breaking even", "n", "tax"),
    ],
)
def test_a_wrong_answer_is_carried(title, wrong, later):
    text = RECIPES[title].replace('formula = "intercept(F, L)"', 'formula = "mean(L) - c*mean(F)"')
    parts = results(text, factors={wrong: 0.7})
    assert {part.verdict for part in parts[wrong]} == {"wrong"}
    assert "carried" in {part.verdict for part in parts[later]} <= {"carried", "correct"}


def test_an_unknown_from_back_substitution_is_carried():
    by_hand = RECIPES["Two meshes"].split("[step.I1]")[0] + (
        '[step.I1]\nunit = "mA"\nask = "?"\n'
        'formula = "(V1*(R2+R3) - V2*R3) / ((R1+R3)*(R2+R3) - R3**2)"\n'
        '[step.I2]\nunit = "mA"\nask = "?"\nformula = "(V2 - R3*I1) / (R2+R3)"\n'
    )

    assignment = assignment_of(HEAD + '[[problems]]\npath = "r.toml"', r=RECIPES["Two meshes"])
    record = issue_class(assignment, 12)
    key = stack_values([sheet.variants[0] for sheet in record.sheets.values()])
    worked = evaluate(problem_of(by_hand), key, fixed={"I1": 0.63 * key["I1"]})
    marks = mark_submissions(record, hand_in(record, {"r": worked}))
    assert {(first.verdict, second.verdict) for first, second in marks} == {("wrong", "carried")}


@pytest.mark.parametrize(
    ("title", "given", "first"),
    [
        ("Shaft diameters", "x_3", "x_bar"),
        ("Two meshes", "R1", "I1"),
        ("A coil and a capacitor", "R", "I"),
    ],
)
def test_a_slipped_decimal_point_costs_one_part(title, given, first):
    record = issue_class(
        assignment_of(HEAD + '[[problems]]\npath = "r.toml"', r=RECIPES[title]), 12
    )
    variants = [sheet.variants[0] for sheet in record.sheets.values()]
    key = stack_values(variants)
    worked = evaluate(variants[0].problem, key, fixed={given: key[given] / 10})
    for parts in mark_submissions(record, hand_in(record, {"r": worked})):
        assert [part.name for part in parts if part.verdict == "wrong"] == [first]


def test_solve_takes_a_list_and_derives_givens_afresh(tmp_path):
    solved = problemgen.solve(saved(tmp_path, "Shaft diameters"), {"x": "1, 2, 3, 4, 5, 0.9 cm"})
    assert solved.steps["s"].value == pytest.approx(math.sqrt(8))
    assert (
        problemgen.solve(saved(tmp_path, "Breaking even"), {"cost": 12}).givens["price"].value
        == 22.2
    )


def test_solve_speaks_of_an_example_only_if_there_is_one(tmp_path):
    path = saved(tmp_path, "A lifting chain")
    assert "(from the example)" in run("solve", path, "n=4").output
    path.write_text(RECIPES["A lifting chain"].partition("[[example]]")[0], encoding="utf-8")
    output = run("solve", path, "n=4").output
    assert "(drawn)" in output and "example" not in output


def test_without_coolprop_a_problem_loads_and_says_what_to_install(tmp_path, monkeypatch):
    path = tmp_path / "steam.toml"
    path.write_text(RECIPES["An ideal steam turbine"], encoding="utf-8")
    monkeypatch.setattr(properties, "find_spec", lambda name: None)
    assert problem_of(RECIPES["An ideal steam turbine"]).lacks_coolprop
    for command in ("check", "solve"):
        result = run(command, path)
        assert result.exit_code and "pip install CoolProp" in result.output


def test_without_coolprop_the_catalogue_says_what_it_leaves_out(tmp_path, monkeypatch):
    steam = tmp_path / "steam.toml"
    steam.write_text(RECIPES["An ideal steam turbine"], encoding="utf-8")
    monkeypatch.setattr(properties, "find_spec", lambda name: None)
    module = import_module("problemgen.workflow.preview")
    monkeypatch.setattr(module, "bank_files", lambda: [steam, "layered-tank"])
    (notice,) = problemgen.preview([], tmp_path / "catalogue.html").notices
    assert notice.startswith("steam is left out")
