import numpy as np
import pytest

from problemgen.documents.figures.figure import figures_of
from problemgen.documents.speech import spoken_description
from problemgen.problems.figures.model import ChartFigure
from problemgen.problems.formula.evaluate import compute
from problemgen.problems.loading.problem import build_problem, load_problem
from problemgen.problems.source import Source, bank_files
from problemgen.problems.text import plain_text
from problemgen.problems.variants.draw import draw_variants

CHARTED = [
    name for name, path in bank_files().items() if 'kind = "chart"' in path.read_text("utf-8")
]
TANK = """
title = "A tank"
statement = "A tank."
given.H = { value = 3, unit = "m" }
step.V = { formula = "2 * H", unit = "m", ask = "Twice the depth" }

[[figure]]
kind = "schematic"
parts = [
  { part = "tank", at = [0, 0], size = [9, 9], label = "Water" },
  { part = "dimension", points = [[11, 0], [11, 9]], label = "{{ H.eq }}" },
  { part = "text", at = [20, 3], label = "{{ V.eq }}", show = "solution" },
]
"""


def described(text, where):
    (variant,) = draw_variants(build_problem(Source("tank", text)), [1]).variants
    return spoken_description(figures_of(variant, where)[0].description)


def test_without_a_description_a_schematic_lists_its_labels():
    expected = "A diagram, which shows: tank labelled Water; dimension labelled H = 3 m."
    assert described(TANK, "sheet") == expected


def test_a_solution_adds_its_own_labels_to_the_authors_description():
    text = TANK + 'description = "A tank holds {{ H }} of water."'
    assert described(text, "sheet") == "A tank holds 3 m of water."
    assert described(text, "solution") == "A tank holds 3 m of water. Also marked: V = 6 m."


@pytest.mark.parametrize("name", CHARTED)
def test_a_charts_listed_points_give_each_reading_to_a_third_of_its_tolerance(name):
    problem = load_problem(name)
    on_sheet = [figure for figure in problem.figures if figure.show != "solution"]
    for variant in draw_variants(problem, range(8)).variants:
        for figure, shown in zip(on_sheet, figures_of(variant, "sheet"), strict=True):
            if isinstance(figure, ChartFigure):
                for step, read in readings(figure, shown.description.tables[0], variant):
                    key = variant.si_values()[step]
                    assert read == pytest.approx(
                        key, rel=problem.steps[step].tolerance_under().amount / 3
                    )


def readings(figure, table, variant):
    """What a student gets from the table alone, in SI."""
    cells = [
        [plain_text(cell).replace("−", "-").replace("none", "nan") for cell in row]
        for row in table.rows[1:]
    ]
    columns = np.array(cells, dtype=float).T
    for step, lookup in figure.readings.items():
        xs = figure.chart.axis.unit.to_si(columns[0])
        ys = figure.chart.curves[lookup.curve].unit.to_si(
            columns[1 + figure.curves.index(lookup.curve)]
        )
        xs, ys = xs[np.isfinite(ys)], ys[np.isfinite(ys)]
        if lookup.mode == "peak":
            yield step, xs[ys == ys.max()].mean()
            continue
        known, wanted = (xs, ys) if lookup.mode == "at" else (ys, xs)
        order = np.argsort(known)
        value = compute(lookup.arguments[0], variant.si_values())
        yield step, np.interp(value, known[order], wanted[order])
