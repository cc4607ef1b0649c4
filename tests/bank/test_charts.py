"""The machine charts describe machines that could exist, however a problem stretches them."""

import numpy as np
import pytest

from problemgen.problems.evaluation import in_si
from problemgen.problems.formula.evaluate import compute
from problemgen.problems.loading.problem import load_problem
from problemgen.problems.source import bank_files
from problemgen.problems.variants.draw import draw_variants
from problemgen.problems.variants.variant import stack_values

# The curve that efficiency derives from, and the part of the axis that must hold its peak.
MACHINES = {
    "axial-pump": ("CH", 0.5, 0.64),
    "radial-pump": ("CH", 0.12, 0.126),
    "propeller": ("CT", 0.275, 0.295),
}
MOST_EFFICIENT = 0.95
CHARTED = [name for name, path in bank_files().items() if "[chart." in path.read_text("utf-8")]


@pytest.fixture(params=MACHINES)
def machine(request):
    return request.param


@pytest.fixture
def chart(machine, tmp_path):
    path = tmp_path / "unstretched.toml"
    path.write_text(
        'title = "Chart"\nstatement = "Read it."\n'
        f'chart.machine.use = "{machine}"\n'
        'step.best = { formula = "peak(machine.eta)", ask = "The peak" }\n'
    )
    return load_problem(path).charts["machine"]


def test_efficiency_is_useful_power_over_shaft_power(machine, chart):
    curves = chart.samples
    useful = curves[chart.axis.name] * curves[MACHINES[machine][0]]
    assert curves["eta"] == pytest.approx(useful / curves["CP"])


def test_efficiency_rises_to_one_peak_and_then_falls(chart):
    eta = chart.samples["eta"]
    # Two samples can all but coincide at a knot, and then differ only by rounding.
    slopes = np.sign(np.round(np.diff(eta), 12))
    assert np.count_nonzero(np.diff(slopes[slopes != 0])) == 1
    assert max(eta[0], eta[-1]) < eta.max() < MOST_EFFICIENT


def test_the_peak_lies_at_the_design_point(machine, chart):
    _, low, high = MACHINES[machine]
    assert low < chart.peak("eta", {}) < high


@pytest.mark.parametrize("problem_id", CHARTED)
def test_no_stretch_makes_a_machine_too_efficient(problem_id):
    problem = load_problem(problem_id)
    values = in_si(problem, stack_values(draw_variants(problem, range(2000)).variants))
    for chart in problem.charts.values():
        if "eta" in chart.curves:
            stretch = {name: compute(by, values) for name, by in chart.stretch.items()}
            assert np.max(chart.at("eta", chart.peak("eta", stretch), stretch)) < MOST_EFFICIENT


def test_the_radial_pump_in_a_pipeline_has_the_radial_charts_curve():
    in_metres = load_problem("radial-pump-system").charts["pump"].curves["H"]
    coefficient = load_problem("radial-pump-discharge").charts["pump"].curves["CH"]
    assert (in_metres.x, in_metres.y) == (coefficient.x, coefficient.y)
