import re

import numpy as np
import pytest
from fluids.friction import Colebrook
from PIL import Image

from problemgen.documents.figures.figure import figures_of, label_faults
from problemgen.documents.figures.geometry import bowed
from problemgen.documents.figures.scales import ticks
from problemgen.errors import ProblemError
from problemgen.problems.figures.parts import PARTS
from problemgen.problems.figures.scales import fitted_scale, matched_scales
from problemgen.problems.loading.problem import load_problem
from problemgen.problems.source import bank_files
from problemgen.problems.variants.draw import draw_variants
from tests.paths import ROOT
from tests.render.reading import BORDER, SCALE, document_of, grey_at, greys, ink_bounds, text_of

MANUAL = "".join(
    (ROOT / "docs/authors" / page).read_text("utf-8") for page in ("figures.md", "schematics.md")
)
PROBLEM = """
title = "A pipe"
statement = "A pipe."
[given]
D = { value = 250, unit = "mm" }
H = { range = [10, 90], step = 1, unit = "m" }
Re = { value = 300000 }
twice = { value = 2, hidden = true }
[chart.pump]
axis = { name = "x", values = [0, 0.5, 1] }
curve.y = { values = [4, 2, 0] }
curve.hill = { values = [0, 3, 1] }
stretch = { y = "twice" }
[step.Q]
formula = "quantity(37, 'L/s')"
unit = "L/s"
ask = "Q"
[step.f]
formula = "colebrook(Re, 0.002)"
[step.y]
formula = "pump.y(0.2)"
"""
AXES = 'kind = "plot"\nx = { name = "s", range = [0, 10] }\ny = { range = [0, 10] }\n'
MOODY = 'kind = "plot"\nuse = "moody"\n'


@pytest.fixture
def variants(tmp_path):
    def make(figure, seeds=(1,), problem=PROBLEM):
        (tmp_path / "pipe.toml").write_text(f"{problem}[[figure]]\n{figure}", encoding="utf-8")
        return draw_variants(load_problem(tmp_path / "pipe.toml"), list(seeds)).variants

    return make


def schematic(*parts):
    return 'kind = "schematic"\nparts = [' + ",".join(f"{{ {part} }}" for part in parts) + "]\n"


def only_box(variant, where="sheet"):
    ((box, _, _),) = figures_of(variant, where)
    return box


def dark_heights(box, across):
    """The heights of a graph's curves at a share of its width, as shares of its height."""
    dark = greys(document_of(box._replace(depth=0)), scale=2 * SCALE) < 70
    rows, columns = np.flatnonzero(dark.mean(1) > 0.55), np.flatnonzero(dark.mean(0) > 0.55)
    bottom, top, left = rows[0] + 2, rows[-1] - 2, columns[0] + 2
    right = columns[columns > left + 100][0] + 2
    found = np.flatnonzero(dark[bottom + 5 : top - 5, round(left + across * (right - left))]) + 5
    runs = np.split(found, np.flatnonzero(np.diff(found) > 1) + 1)
    return [run.mean() / (top - bottom) for run in runs]


@pytest.mark.parametrize("problem_id", bank_files())
def test_the_banks_figures_are_clean_and_fit(problem_id):
    for variant in draw_variants(load_problem(problem_id), [1, 2]).variants:
        assert label_faults(variant) == []
        assert all(each.drawing.width <= 470.01 for each in figures_of(variant, "solution"))


@pytest.mark.parametrize("example", re.findall(r"```toml\n(.*?)```", MANUAL, re.S))
def test_the_manuals_examples_draw_cleanly(variants, example):
    (variant,) = variants(example.removeprefix("[[figure]]"))
    assert label_faults(variant) == []
    assert figures_of(variant, "sheet") + figures_of(variant, "solution")


@pytest.mark.parametrize("name", PARTS)
def test_every_part_stays_in_its_box_with_its_label(variants, name):
    needed = {"at": "[1, 2]", "points": "[[1, 2], [9, 4]]", "size": "[6, 3]", "radius": "2"}
    needed |= {"angles": "[10, 70]", "u": "6", "v": "[8, 4]"}
    if name == "polygon":
        needed["points"] = "[[0, 0], [9, 0], [9, 4], [0, 3]]"
    fields = PARTS[name].model_fields
    keys = [
        f"{key} = {needed[key]}"
        for key, field in fields.items()
        if field.is_required() and key != "part"
    ]
    (variant,) = variants(schematic(f'part = "{name}", label = "Name", {", ".join(keys)}'))
    box = only_box(variant)
    left, bottom, right, top = ink_bounds(box)
    assert 0 <= left < right <= box.width and 0 <= bottom < top <= box.span
    assert text_of(box) == "Name"
    assert label_faults(variant) == []
    assert f"`{name}`" in MANUAL


def test_labels_carry_each_students_own_values(variants):
    figure = schematic(
        'part = "pump", at = [0, 0], label = "{{ H }}"',
        'part = "text", at = [9, 0], label = "{{ Q }}", show = "solution"',
    )
    for variant in variants(figure, seeds=(1, 2, 3)):
        assert text_of(only_box(variant)).split() == [f"{variant.values['H']:g}", "m"]
        assert "37" in text_of(only_box(variant, "solution"))


def test_an_empty_slot_leaves_its_annotation_out(variants):
    figure = 'kind = "schematic"\nuse = "propeller"\n'
    whole, bare = (only_box(variants(figure + more)[0]) for more in ("", 'labels.diameter = ""'))
    assert "D" in text_of(whole) and "D" not in text_of(bare)
    assert bare.width < whole.width - 20


def test_a_branch_opens_the_wall_that_it_joins(variants):
    main, branch = "[[0, 0], [10, 0]], width = 1", "[[5, 0], [5, 4]], width = 1"
    box = only_box(
        variants(schematic(*(f'part = "pipe", points = {p}' for p in (main, branch))))[0]
    )
    left, bottom, _, _ = ink_bounds(box)
    wall = bottom + 11.1
    assert grey_at(box, left + 20, wall) < 100
    assert grey_at(box, left + 50, wall) > 200


@pytest.mark.parametrize(
    ("other", "fault"),
    [
        ('part = "text", at = [1, 0.5], label = "Next"', "overlaps that of parts[2]"),
        ('part = "line", points = [[-5, -5], [5, 5]]', "is crossed by parts[2] (line)"),
        ('part = "pipe", points = [[-5, 1], [5, 1]], width = 1.6', "is crossed by parts[2] (pipe)"),
        (
            'part = "line", points = [[-9, -2], [-9, 2]], repeat = { count = 2, step = [9, 0] }',
            "is crossed by parts[2] (line)",
        ),
    ],
)
def test_a_spoilt_label_is_reported(variants, other, fault):
    (variant,) = variants(schematic('part = "text", at = [0, 0], label = "Inlet"', other))
    assert label_faults(variant) == [f"figure[1].parts[1]: the label 'Inlet' {fault}"]


@pytest.mark.parametrize(
    ("line", "circle", "faults"),
    [
        (", behind = true", 'at = [0, 0], shade = "white"', 0),
        ("", 'at = [0, 0], shade = "white"', 1),
        (", behind = true", 'at = [0, 4], shade = "white"', 1),
    ],
)
def test_a_hidden_line_crosses_no_label(variants, line, circle, faults):
    parts = (
        f'part = "circle", radius = 2, {circle}',
        f'part = "line", points = [[0, -6], [0, 6]]{line}',
        'part = "text", at = [0, 0], label = "+"',
    )
    assert len(label_faults(variants(schematic(*parts))[0])) == faults


def test_a_pipe_behind_a_box_does_not_cross_its_label(variants):
    box = 'part = "box", at = [5, 0], label = "Filter"'
    assert (
        label_faults(variants(schematic('part = "pipe", points = [[0, 0], [9, 0]]', box))[0]) == []
    )


def test_a_formula_with_no_value_is_refused_by_key(variants):
    (variant,) = variants(schematic('part = "dot", at = [0, "sqrt(-Re)"]'))
    with pytest.raises(ProblemError, match=r"pipe.toml: figure\[1\].parts\[1\]: `sqrt\(-Re\)`"):
        figures_of(variant, "sheet")
    assert "gives nan" in label_faults(variant)[0]


def test_a_bow_is_a_circular_arc():
    points = np.array(bowed([-4 + 0j, 4 + 0j], 2))
    assert np.abs(points + 3j) == pytest.approx(5)
    assert points.imag.max() == pytest.approx(2)


def test_a_chart_is_stretched_and_only_the_solution_marks_the_reading(variants):
    (variant,) = variants('kind = "chart"\nchart = "pump"\ncurves = ["y"]')
    sheet = only_box(variant)
    assert "8" in text_of(sheet).split() and "6.4" not in text_of(sheet)
    assert dark_heights(sheet, 0.33) == pytest.approx([0.67], abs=0.003)
    assert "6.4" in text_of(only_box(variant, "solution"))


def test_a_chart_marks_its_peak(variants):
    (variant,) = variants('kind = "chart"\nchart = "pump"\npeak = "hill"')
    assert "peak" in text_of(only_box(variant))


@pytest.mark.parametrize(
    ("x", "over", "fault"),
    [(0.95, "", "y is too near zero"), (0.2, "over = [0.5, 1]", "y lies outside the axes")],
)
def test_a_reading_that_cannot_be_made_is_reported(variants, x, over, fault):
    problem = PROBLEM.replace("y(0.2)", f"y({x})")
    (variant,) = variants(f'kind = "chart"\nchart = "pump"\n{over}', problem=problem)
    assert fault in label_faults(variant)[0]


def test_the_moody_chart_can_be_read_to_half_a_percent(variants):
    box = only_box(variants(MOODY + 'caption = ""')[0])
    read = 0.008 * 10 ** np.array(dark_heights(box, 0.51))
    for roughness in (0.0002, 0.002, 0.02):
        assert np.abs(read / Colebrook(10**5.55, roughness) - 1).min() < 0.005


def test_one_students_marks_never_reach_the_next(variants):
    figure = (
        MOODY + 'marks = [{ at = ["Re * H / D / 100", 0.02], label = "{{ H }}", guides = true }]'
    )
    first, second = variants(figure, seeds=(1, 2))
    (alone,) = variants(figure, seeds=(2,))
    assert document_of(only_box(first)).pages != document_of(only_box(second)).pages
    assert document_of(only_box(second)).pages == document_of(only_box(alone)).pages


def test_a_label_with_no_clear_place_goes_to_the_legend(variants):
    family = f'family = {{ name = "k", values = {[k / 2 for k in range(1, 20)]} }}'
    curves = f'curves = [{{ formula = "k", {family} }}]\n'
    plain = only_box(variants(AXES + curves)[0])
    marked = only_box(variants(AXES + curves + 'marks = [{ at = [5, 5], label = "Here" }]')[0])
    assert "Here" in text_of(marked)
    assert marked.span > plain.span + 10


def test_a_curve_is_cut_at_the_frame_and_where_it_has_no_value(variants):
    (variant,) = variants(AXES + 'curves = [{ formula = "5 + 9 * sqrt(s - 5)" }]')
    box = only_box(variant)
    assert ink_bounds(box)[3] <= box.span
    assert (greys(document_of(box))[-BORDER * SCALE :] == 255).all()
    assert dark_heights(box, 0.6 - 0.085) == pytest.approx([0.85], abs=0.04)


def test_what_falls_off_a_plot_is_reported(variants):
    (variant,) = variants(AXES + 'curves = [{ formula = "s + 20" }]\nmarks = [{ at = [11, 1] }]')
    assert label_faults(variant) == [
        "figure[1].curves[1]: no part of it lies within the axes",
        "figure[1].marks[1]: it lies outside the axes",
    ]


def test_an_axis_ends_on_round_numbers():
    scale = fitted_scale(-0.13, 0.87, 200, log=False, exact=(False, False), apart=30)
    numbers = [tick.number[0].text for tick in ticks(scale) if tick.number]
    assert numbers == ["−0.2", "0", "0.2", "0.4", "0.6", "0.8", "1.0"]


def test_matched_axes_share_a_grid_and_hold_their_curves():
    for tops in 10 ** np.random.default_rng(1).uniform(-3, 3, (50, 3)):
        scales = matched_scales([(top / 3, top) for top in tops], 280)
        assert len({round(scale.high / scale.step) for scale in scales}) == 1
        assert all(
            s.low == 0 and top <= s.high < 3 * top for s, top in zip(scales, tops, strict=True)
        )


def test_an_image_takes_its_width_and_a_damaged_one_is_named(variants, tmp_path):
    Image.new("L", (40, 20), 0).save(tmp_path / "beam.png")
    figure = 'kind = "image"\nfile = "beam.png"\nwidth = 12'
    assert ink_bounds(only_box(variants(figure)[0])) == pytest.approx((0, 0, 120, 60), abs=0.5)
    (tmp_path / "beam.png").write_bytes((tmp_path / "beam.png").read_bytes()[:30])
    assert label_faults(variants(figure)[0]) == ["figure[1]: the image cannot be read"]
