"""Each command as a user runs it."""

import json
import subprocess
import sys

import pypdfium2
import pytest

from problemgen.cli import cli
from tests.course_files import pdf_text, rows_of, run, snapshot
from tests.problems.samples import box


def test_help_imports_nothing_heavy():
    script = "import sys, problemgen.cli; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout
    assert not {"numpy", "pydantic", "jinja2", "rich", "reportlab"} & set(loaded.split())


@pytest.mark.parametrize("name", cli.commands)
def test_help_has_an_example(name):
    assert f"  problemgen {name}" in run(name, "--help").output


def test_the_demo_shows_what_the_grader_does_and_is_safe_to_run_twice(tmp_path):
    demo = tmp_path / "output" / "demo"
    output = run("demo", demo, "--jobs", 1).output
    assert all(words in output for words in ("Follow-through", "A diagnosis", "A copy flag"))
    scores = {row["student_id"]: row for row in rows_of(demo / "grades/scores.csv")}
    assert len(scores) == 30
    assert {row["status"] for row in scores.values()} == {"graded", "attention", "missing"}
    (flag,) = (row for row in rows_of(demo / "grades/attention.csv") if row["kind"] == "copy")
    assert scores[flag["student_id"]]["status"] == "graded"
    assert "S002" in flag["message"]
    assert "S002" not in pdf_text(demo / f"grades/feedback/{flag['student_id']}.pdf")
    before = snapshot(demo)
    assert run("demo", demo, "--jobs", 1).exit_code == 0
    assert snapshot(demo) == before


def test_init_never_overwrites(tmp_path):
    (tmp_path / "roster.csv").write_text("mine")
    result = run("init", tmp_path)
    assert (result.exit_code, snapshot(tmp_path)) == (1, {"roster.csv": b"mine"})


def test_init_finishes_a_run_that_was_cut_short(tmp_path):
    run("init", tmp_path)
    whole = snapshot(tmp_path)
    (tmp_path / "roster.csv").unlink()
    assert (run("init", tmp_path).exit_code, snapshot(tmp_path)) == (0, whole)


def test_list_filters_by_topic_and_word():
    listed = json.loads(run("list", "--json", "--topic", "valves", "STATIC").output)
    assert listed == [
        {
            "id": "valve-static-head",
            "title": "Sizing a valve against a static head",
            "topic": "valves",
            "parts": ["dp_line_max", "dp_valve_max", "Cv", "dp_valve_des", "f_des"],
        }
    ]


def test_solve_takes_any_units_and_steps():
    result = run("solve", "propeller-coefficients", "D=300 cm", "N=1400 rpm", "CT=0.02", "--json")
    assert json.loads(result.stdout)["F"] == {"value": pytest.approx(926.1), "unit": "N"}
    assert "CP: as in the example" in result.stderr
    result = run("solve", "propeller-coefficients", "V=0", "--read-charts", "--json")
    assert json.loads(result.stdout)["CT"]["value"] == pytest.approx(0.048)


def test_preview_writes_one_pdf(tmp_path):
    assert run("preview", "francis-turbine", "--out", tmp_path / "p.pdf").exit_code == 0
    assert len(pypdfium2.PdfDocument(tmp_path / "p.pdf")) >= 3


def test_preview_replaces_nothing_but_a_pdf(tmp_path):
    (tmp_path / "roster.csv").write_text("mine")
    assert run("preview", "pump-affinity", "--out", tmp_path / "roster.csv").exit_code == 1
    assert snapshot(tmp_path) == {"roster.csv": b"mine"}


def test_check_reports_what_the_draws_look_like(tmp_path):
    (tmp_path / "box.toml").write_text(box("[given]", 'require = ["a > h"]\n[given]'))
    result = run("check", tmp_path / "box.toml", "--json")
    (report,) = json.loads(result.output)
    assert (result.exit_code, report["ok"], report["draws"]) == (0, True, 10_000)
    # 21 of the 81 lengths, on average, are no greater than the height.
    assert report["rejections"] == {"require `a > h` fails": pytest.approx(21 / 81, abs=0.02)}
    assert report["variants"] == pytest.approx(60 * 71 * 3, rel=0.1)
    assert 1 < report["parts"][0]["low"] < report["parts"][0]["high"] <= 36


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("area = 3,", "area = 3.1,", "the example expects 3.1 m^2"),
        ('"m^3"', '"m^2"', "step.volume.formula"),
        ("area * h", "area * sqrt(h**2 + b**2 - a**2 + quantity(1.75, 'm^2'))", "no finite value"),
        ('"The area"', "'The area $\\nonsense$'", "nonsense"),
        ("title =", "titel =", "Did you mean 'title'"),
    ],
)
def test_check_fails_on_a_finding(tmp_path, old, new, words):
    (tmp_path / "box.toml").write_text(box(old, new))
    result = run("check", tmp_path / "box.toml", "--draws", 500)
    assert result.exit_code == 1
    assert words in result.output


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["grade", "nowhere"], "no sheets were issued here"),
        (["generate", "none.toml", "--count", "2", "--out", "nowhere"], "none.toml: there is no"),
        (["generate", "none.toml", "--out", "nowhere"], "--roster or --count"),
        (["solve", "francis-turbine", "Q=3 kg"], "francis-turbine: Q:"),
        (["solve", "francis-turbine", "QQ=3"], "Did you mean 'Q'"),
        (["solve", "pump-operating-point", "h0=1"], "step.Q: it has no value"),
        (["list", "--topic", "pump"], "Did you mean 'pumps'"),
    ],
)
def test_a_fault_is_one_message(tmp_path, monkeypatch, arguments, words):
    monkeypatch.chdir(tmp_path)
    result = run(*arguments)
    assert (result.exit_code, result.stderr.count("\n")) == (1, 1)
    assert words in result.stderr
    assert not list(tmp_path.iterdir())
