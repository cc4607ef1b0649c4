from contextlib import nullcontext

import pytest

from problemgen import ProblemError
from problemgen.problems.checks.self_test import check_problem
from problemgen.problems.loading.problem import load_problem
from tests.problems.samples import BOX, box, problem_of

STATEMENT = "A box is {{ a.eq }} by {{ b.eq }}."


@pytest.fixture
def load(tmp_path):
    def load(text, encoding="utf-8"):
        (tmp_path / "own").mkdir(exist_ok=True)
        (tmp_path / "own/box.toml").write_bytes(text.encode(encoding))
        return load_problem(tmp_path / "own/box.toml")

    return load


@pytest.mark.parametrize(
    "formula",
    [
        "__import__('os').system('true')",
        "a.__class__",
        "a.__class__.__init__(b)",
        "().__class__.__bases__[0]",
        "open('/etc/hostname').read()",
        "9**9**9",
        "a * b * 9**9**9**9",
        "a * b * 1e999",
        "[x for x in (1, 2)]",
        "(lambda: a)()",
        "'a' * 10**9",
        "a * b * " + "9" * 900,
        "(" * 400 + "a" + ")" * 400,
        "-" * 900 + "a",
        "colebrook_roughness(" * 30 + "a" + ", 1)" * 30,
    ],
    ids=lambda formula: formula[:30],
)
def test_a_formula_cannot_run_code_or_hang(load, formula):
    with pytest.raises(ProblemError) as caught:
        load(box("a * b", formula))
    assert caught.value.file.endswith("box.toml")
    assert caught.value.place == "step.area.formula"


@pytest.mark.parametrize(
    "statement",
    [
        "{{ a.__class__ }}",
        "{{ a.eq.upper }}",
        "{{ 9**9**9 }}",
        "{{ 'a' * 10**10 }}",
        "{% for i in range(10**9) %}x{% endfor %}",
        "{% include '/etc/hostname' %}",
        "{% import 'os' as os %}",
        "{{ a['__class__'] }}",
        "{{ a | center(10000000000) }}",
        "{{ self }}",
        "{{ cycler }}",
        "{{ '\ue000area\ue000' }}",
        "The area is {{ area }}",
    ],
)
def test_a_statement_cannot_run_code_hang_or_print_an_answer(load, statement):
    with pytest.raises(ProblemError) as caught:
        load(box(STATEMENT, statement))
    assert caught.value.place == "statement"


def test_a_problem_cannot_read_another_folder(load, tmp_path):
    chart = 'axis = { name = "x", values = [0, 1] }\ncurve.y = { values = [0, 1] }'
    (tmp_path / "secret.chart.toml").write_text(chart)
    (tmp_path / "own").mkdir()
    (tmp_path / "own/link.chart.toml").symlink_to(tmp_path / "secret.chart.toml")
    for name in ("../secret", str(tmp_path / "secret"), "link"):
        with pytest.raises(ProblemError, match="outside the problem's folder"):
            load(box(extra=f"[chart.c]\nuse = '{name}'"))


@pytest.mark.parametrize(
    ("old", "new", "place", "words"),
    [
        ('formula = "a * b"', 'formual = "a * b"', "step.area.formual", "Did you mean 'formula'?"),
        ("area * h", "aera * h", "step.volume.formula", "Did you mean 'area'?"),
        ("a * b", "a * volume", "step.area.formula", "not a given or an earlier"),
        ("a * b", "a ^ 2", "step.area.formula", "Write a power with **"),
        ("a * b", "a * b * log(2)", "step.area.formula", "ln or log10"),
        ("a * b", "a + b", "step.area.formula", "gives a length"),
        ("a * b", "a * b + h", "step.area.formula", "adds or subtracts"),
        ("a * b", "a * b * sin(h)", "step.area.formula", "the argument of sin()"),
        ("a * b", "circle_area(a, b)", "step.area.formula", "circle_area(diameter)"),
        ('unit = "cm"', 'unit = "cmx"', "given.b.unit", "unknown unit"),
        ("step = 0.1, ", "", "given.a", "`step`, `figures`"),
        ("[1, 9]", "[9, 1]", "given.a.range", "wrong way round"),
        ("step = 0.1", "step = 0", "given.a.step", "greater than 0"),
        ("[step.area]", "[step.a]", "step.a", "taken by given.a"),
        ("h = { values", "lambda = { values", "given.lambda", "cannot be a name"),
        ("a = 2, ", "", "example[1].given", "no value for a"),
        ("a = 2,", 'a = "2 kg",', "example[1].given.a", "mass"),
        ("{{ b.eq }}", "$x", "statement", "no partner"),
        ('title = "A box"', "", "", "'title' is missing"),
        ('"A box"', '"A \\Delta"', "line 2", "single quotes"),
    ],
)
def test_a_fault_names_its_file_key_and_cause(load, old, new, place, words):
    with pytest.raises(ProblemError) as caught:
        load(box(old, new))
    assert caught.value.file.endswith("box.toml")
    assert caught.value.place == place
    assert words in str(caught.value)


def test_a_missing_two_pi_is_caught(load):
    spin = '[given.N]\nvalue = 60\nunit = "rpm"\n[step.omega]\nformula = "N"\nunit = "rad/s"'
    with pytest.raises(ProblemError, match="with no pi"):
        load(box(extra=spin))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_on_windows_reads_the_same(load, encoding):
    assert load(BOX.replace("\n", "\r\n"), encoding).source.text == BOX


def test_an_unknown_id_suggests_the_nearest():
    with pytest.raises(ProblemError, match="Did you mean 'francis-turbine'"):
        load_problem("frances-turbine")


@pytest.mark.parametrize(
    ("step", "words"),
    [
        ('formula = "T2 - T1"\nunit = "degC"', 'Add measure = "difference"'),
        ('formula = "(T2 - T1) / 2"\nunit = "K"', 'Add measure = "difference"'),
        ('formula = "T1 + quantity(5, \'degC\')"\nunit = "degC"', "where a difference is due"),
        ('formula = "T1"\nunit = "K"\nmeasure = "difference"', "where a difference is due"),
        ("formula = \"number(T2 - T1, 'degC')\"", "Use K or degR"),
        ('formula = "(T1 + T2) / 2 + 0.3 * (T2 - T1)"\nunit = "degF"', None),
    ],
)
def test_a_temperature_is_never_taken_for_a_difference(load, step, words):
    givens = "".join(f'[given.T{n}]\nvalue = {n}0\nunit = "degC"\n' for n in (1, 2))
    with pytest.raises(ProblemError, match=words) if words else nullcontext():
        assert "x" in load(box(extra=f"{givens}[step.x]\n{step}")).steps


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ('mistakes = [{ solve = "h == 2", says = "No." }]', "`formula` only"),
        ('mistakes = [{ formula = "area", says = "No." }]', "not a given"),
        ('hidden = true, mistakes = [{ formula = "2 * h", says = "No." }]', "hidden"),
    ],
)
def test_a_faulty_mistake_on_a_given_is_refused(keys, cause):
    with pytest.raises(ProblemError, match=cause) as caught:
        problem_of(box("values = [2, 3, 4],", f"values = [2, 3, 4], {keys},"))
    assert caught.value.place.startswith("given.h.mistakes[1]")


@pytest.mark.parametrize(
    ("formula", "finding"),
    [("a * b * h", ""), ("2 * a * b * h", "does not give the step's value"), ("a * b", "an area")],
)
def test_check_holds_another_formula_to_the_key(formula, finding):
    problem = problem_of(box('"area * h"', f'"area * h"\nalso = ["{formula}"]'))
    findings = " ".join(check_problem(problem, 100).findings)
    assert finding in findings and "step.volume.also" in findings if finding else not findings
