import pytest

from problemgen.errors import ProblemError
from problemgen.problems.loading.problem import build_problem, load_problem
from problemgen.problems.source import Source

PROBLEM = """
title = "A beam"
statement = "A beam."
[given]
L = { range = [1, 3], step = 0.1, unit = "m" }
secret = { range = [1, 2], step = 0.1, hidden = true }
[chart.steel]
axis = { name = "x", values = [0, 1, 2] }
curve.y = { values = [1, 2, 4] }
[step.half]
formula = "L / 2"
unit = "m"
ask = "Half"
[[figure]]
"""
AXES = """kind = "plot"
x = { name = "s", unit = "m", range = [0, 3] }
y = { unit = "m", range = [0, 3] }
"""


def load(folder, figure):
    (folder / "beam.toml").write_text(PROBLEM + figure, encoding="utf-8")
    return load_problem(folder / "beam.toml")


def part(keys):
    return f'kind = "schematic"\nparts = [{{ {keys} }}]\n'


@pytest.mark.parametrize(
    "figure",
    [
        part('part = "text", at = [0, 0], label = "{{ half }}"'),
        part('part = "dot", at = [0, "secret"]'),
        part('part = "dot", at = [0, "half / L"]'),
        part('part = "dot", at = [0, "b"]') + 'values = { a = "half / L", b = "2 * a" }',
        part('part = "text", at = [0, 0], label = "@a"') + 'labels = { a = "{{ half }}" }',
        part('part = "dot", at = [0, 0]') + 'caption = "{{ half.eq }}"',
        AXES + 'marks = [{ at = [1, "half"] }]',
        AXES + 'curves = [{ formula = "s + half" }]',
        AXES.replace("[0, 3]", '[0, "half"]'),
    ],
)
def test_only_the_solution_can_show_a_result(tmp_path, figure):
    with pytest.raises(ProblemError, match="would put a result or a hidden given on the sheet"):
        load(tmp_path, figure)
    assert load(tmp_path, 'show = "solution"\n' + figure).figures[0].show == "solution"


@pytest.mark.parametrize(
    ("figure", "place", "words"),
    [
        ('kind = "plott"', "kind", "Did you mean 'plot'"),
        ('kind = "schematic"', "", "is empty"),
        (part('part = "pumb", at = [0, 0]'), "parts[1].part", "Did you mean 'pump'"),
        (part('part = "pump", at = [0, 0], angel = 3'), "parts[1].angel", "Did you mean 'angle'"),
        (part('part = "pump"'), "parts[1]", "'at' is missing"),
        (part('part = "dot", at = [0, 1e9]'), "parts[1].at[2]", "from -100 to 100"),
        (part('part = "dot", at = [0, nan]'), "parts[1].at[2]", "from -100 to 100"),
        (part('part = "dot", at = [0, "L"]'), "parts[1].at[2]", "length"),
        (part('part = "dot", at = [0, "K"]'), "parts[1].at[2]", "'K' is not a given"),
        (part('part = "dot", at = [0, 0], label = 3'), "parts[1].label", "text in quotes"),
        (part('part = "dot", at = [0, 0], label = "@a"'), "parts[1].label", "has no text"),
        (part('part = "dot", at = [0, 0], repeat = { count = 2 }'), "parts[1].repeat", "one of"),
        (
            'show = "sheet"\n' + part('part = "dot", at = [0, 0], show = "solution"'),
            "parts[1].show",
            "never be seen",
        ),
        (
            'kind = "schematic"\nuse = "propeller"\nlabels = { diamter = "x" }',
            "labels.diamter",
            "Did you mean 'diameter'",
        ),
        ('kind = "plot"', "x", "axis is missing"),
        (AXES + 'curves = [{ formula = "s * L" }]', "curves[1].formula", "length"),
        (AXES + 'curves = [{ label = "a" }]', "curves[1]", "exactly one"),
        (AXES.replace("[0, 3]", "[3, 0]"), "x.range", "does not rise"),
        (AXES.replace("[0, 3]", "[0, 3], log = true"), "x.range", "cannot reach zero"),
        ('kind = "chart"\nchart = "stel"', "chart", "Did you mean 'steel'"),
        ('kind = "chart"\nchart = "steel"\ncurves = ["z"]', "curves", "no curve 'z'"),
        ('kind = "chart"\nchart = "steel"\npeak = "z"', "peak", "not among"),
        ('kind = "image"\nfile = "beam.toml"', "file", "not a PNG or a JPEG"),
        ('kind = "image"\nfile = "../beam.png"', "file", "outside the problem's folder"),
    ],
)
def test_a_fault_names_its_file_and_key(tmp_path, figure, place, words):
    with pytest.raises(ProblemError) as caught:
        load(tmp_path, figure)
    assert caught.value.file.endswith("beam.toml")
    assert caught.value.place == f"figure[1].{place}".rstrip(".")
    assert words in str(caught.value)


def test_a_fault_in_a_shared_file_names_that_file(tmp_path):
    (tmp_path / "span.schematic.toml").write_text('parts = [{ part = "dot", at = [0, true] }]')
    with pytest.raises(ProblemError, match=r"use \(span.schematic.toml\).parts\[1\].at\[2\]"):
        load(tmp_path, 'kind = "schematic"\nuse = "span"')


def test_copies_count_towards_the_limit(tmp_path):
    dots = '{ part = "dot", at = [0, 0], repeat = { count = 36, step = [1, 0] } },' * 9
    with pytest.raises(ProblemError, match="more than 300 parts"):
        load(tmp_path, f'kind = "schematic"\nparts = [{dots}]')


def test_a_shared_file_is_kept_with_the_problem(tmp_path):
    source = load(tmp_path, 'kind = "plot"\nuse = "moody"').source
    kept = build_problem(Source(source.id, source.text, attachments=source.attachments))
    assert len(kept.figures[0].traces) == 3


@pytest.mark.parametrize(
    ("curve", "fixed"),
    [
        ('formula = "s"', True),
        ('formula = "k * s", family = { name = "k", values = [1, 2] }', True),
        ('formula = "s + L"', False),
        ('formula = "s", over = [0, "L"]', False),
        ('formula = "s", label = "{{ L }}"', False),
        ('points = [[0, 0], [1, "L"]]', False),
        ('formula = "s + L", family = { name = "L", unit = "m", values = ["L"] }', False),
    ],
)
def test_a_plot_is_fixed_only_if_no_given_reaches_it(tmp_path, curve, fixed):
    assert load(tmp_path, AXES + f"curves = [{{ {curve} }}]").figures[0].fixed is fixed
