"""An author's slips, from the file to what `check` and `generate` say and the sheet prints."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner

import problemgen
from problemgen.cli.check import check
from problemgen.problems.loading.problem import load_problem
from problemgen.problems.text import plain_text
from problemgen.problems.variants.draw import draw_variants
from tests.classroom import assignment_of

FILES = Path(__file__).parents[1] / "data/authoring"


def checked(path):
    return problemgen.check([path], draws=200)[0]


def edited(tmp_path, name, old, new):
    text = (FILES / f"{name}.toml").read_text()
    assert old in text
    (path := tmp_path / f"{name}.toml").write_text(text.replace(old, new))
    return path


def statement(name):
    return plain_text(
        draw_variants(load_problem(FILES / f"{name}.toml"), [1]).variants[0].statement()
    )


@pytest.mark.parametrize(
    ("name", "kind", "line", "words"),
    [
        ("rise-in-celsius", "temperature", 7, 'measure = "difference"'),
        ("given-rise-in-celsius", "temperature", 5, 'measure = "difference"'),
        ("rpm-without-two-pi", "two-pi", 9, "Divide by 2*pi"),
        ("gauge-in-gas-law", "gauge", 10, "atmosphere"),
        ("bare-degrees", "degrees", 8, 'quantity(30, "deg")'),
        ("converted-twice", "conversion", 8, "convert mm"),
        ("percent-twice", "conversion", 9, "convert %"),
        ("three-roots", None, 9, "narrower"),
        ("double-quoted-tex", None, 2, "single quotes"),
    ],
)
def test_a_slip_is_named_at_its_line_with_its_mend(name, kind, line, words):
    result = CliRunner().invoke(check, ["--json", "--draws=200", f"{FILES / name}.toml"])
    (report,) = json.loads(result.stdout)
    assert [(remark["kind"], remark["line"]) for remark in report["remarks"]] == [(kind, line)]
    assert words in report["warnings" if kind else "findings"][0]
    assert result.exit_code == (0 if kind else 1)


@pytest.mark.parametrize(
    ("name", "old", "new", "given", "value"),
    [
        ("given-rise-in-celsius", '"degC"', '"degC", measure = "difference"', {"dT": 21}, 87.78),
        ("rpm-without-two-pi", "v/r", "v/(2*pi*r)", {"v": 5}, 47.746),
        ("three-roots", "[0,10]", '["1.5*L", "2.5*L"]', {"L": 2}, 4),
    ],
)
def test_the_mend_gives_the_right_key_and_no_remark(tmp_path, name, old, new, given, value):
    path = edited(tmp_path, name, old, new)
    assert checked(path).remarks == []
    assert problemgen.solve(path, given).steps["y"].value == pytest.approx(value, rel=1e-4)


@pytest.mark.parametrize(
    ("old", "new", "left"),
    [
        ("[step.y]", '[step.y]\nmeant = ["conversion"]', []),
        ("[given]", 'meant = ["conversion"]\n[given]', []),
        ("[step.y]", '[step.y]\nmeant = ["gauge"]', ["conversion"]),
        ("[step.y]", '[step.y]\nmeant = ["convertion"]', ["conversion", None]),
    ],
)
def test_a_warning_can_be_marked_as_meant(tmp_path, old, new, left):
    remarks = checked(edited(tmp_path, "converted-twice", old, new)).remarks
    assert [remark.kind for remark in remarks] == left


@pytest.mark.parametrize(
    ("bracket", "words"), [("[20,30]", "holds no root"), ('["0.5*L", "2.5*L"]', "several roots")]
)
def test_a_bracket_that_gives_no_value_is_blamed(tmp_path, bracket, words):
    remark = checked(edited(tmp_path, "three-roots", "[0,10]", bracket)).remarks[0]
    assert remark.place == "step.y.between"
    assert words in remark.cause


@pytest.mark.parametrize("name", ["rpm-without-two-pi", "three-roots", "double-quoted-tex"])
def test_generate_warns_before_it_issues_and_still_takes_a_late_student(tmp_path, name):
    shutil.copy(FILES / f"{name}.toml", tmp_path / "own.toml")
    (assignment := tmp_path / "a.toml").write_text('title = "T"\n[[problems]]\npath = "own.toml"')
    out, folder_existed = tmp_path / "out", []
    problemgen.generate(
        assignment, out, count=2, warn=lambda _: folder_existed.append(out.exists())
    )
    assert folder_existed == [False]
    assert problemgen.generate(out, out, count=3).issued == ("S003",)


def test_the_sheet_prints_what_the_author_means():
    assert " kPa gauge" in statement("gauge-in-gas-law")
    assert "costs $5 plus $2 a metre" in statement("two-dollars")
    assert all(f"{s} = " in statement("symbols") for s in ("m\u0307", "x\u0304", "T_∞", "ΔT"))


def test_a_tight_tolerance_asks_for_more_figures_and_keeps_the_draws():
    path = FILES / "tight-tolerance.toml"
    assert assignment_of(f"title = 'T'\n[[problems]]\npath = '{path}'").figures == 5
    variants = draw_variants(load_problem(path), range(400)).variants
    assert np.mean([variant.values["b"] == 0 for variant in variants]) < 0.1  # 1 in 21


def test_a_reading_finer_than_the_grid_gets_a_warning(tmp_path):
    text = (Path(problemgen.__file__).parents[1] / "bank/fans/fan-power.toml").read_text()
    (path := tmp_path / "fan.toml").write_text(text.replace('tolerance = "4%"', 'tolerance = "2%"'))
    assert [(r.kind, r.place) for r in checked(path).remarks] == [("reading", "step.CP.tolerance")]
