import io

import pytest
from PIL import Image

from problemgen.errors import ProblemError
from problemgen.typeset.box import rule, scaled, shared
from problemgen.typeset.drawing import Drawing, Outline
from problemgen.typeset.images import image_box
from problemgen.typeset.marks import Pen
from tests.render.reading import grey_at, ink_bounds


def picture(mode, colour, form):
    file = io.BytesIO()
    Image.new(mode, (8, 4), colour).save(file, form)
    return file.getvalue()


def test_an_arc_runs_between_its_angles():
    ink = Drawing(100, 100)
    ink.draw(Outline().arc(50, 50, 40, 0, 90), Pen(1))
    assert ink_bounds(ink.box()) == pytest.approx((50, 50, 90, 90), abs=1)
    assert grey_at(ink.box(), 50 + 40 * 0.5**0.5, 50 + 40 * 0.5**0.5) < 200


def test_clipping_and_moving_end_with_their_block():
    ink = Drawing(100, 100)
    with ink.clipped(Outline().rectangle(0, 0, 50, 100)), ink.moved(50, 50, angle=90):
        ink.circle(0, 0, 30, None, fill=0.5)
    ink.rectangle(80, 0, 10, 10, None, fill=0)
    greys = [grey_at(ink.box(), *point) for point in [(40, 50), (60, 50), (85, 5)]]
    assert greys == pytest.approx([128, 255, 0], abs=2)


@pytest.mark.parametrize(
    ("anchor", "angle", "expected"),
    [("sw", 0, (50, 50, 70, 60)), ("n", 0, (40, 40, 60, 50)), ("w", 90, (45, 50, 55, 70))],
)
def test_a_box_is_placed_by_its_anchor(anchor, angle, expected):
    ink = Drawing(100, 100)
    ink.place(rule(20, 10), 50, 50, anchor, angle=angle)
    assert ink_bounds(ink.box()) == pytest.approx(expected, abs=0.7)


@pytest.mark.parametrize(
    ("data", "grey"),
    [
        (picture("L", 100, "JPEG"), 100),
        (picture("RGB", (60, 60, 60), "PNG"), 60),
        (picture("RGBA", (0, 0, 0, 0), "PNG"), 255),
        (picture("I;16", 32768, "PNG"), 128),
    ],
    ids=["jpeg", "png", "transparent", "16-bit"],
)
def test_an_image_shows_even_inside_shared_artwork(data, grey):
    ink = Drawing(100, 100)
    ink.place(scaled(image_box(data), 10), 10, 10)
    assert grey_at(shared(shared(ink.box())), 50, 30) == pytest.approx(grey, abs=3)
    assert grey_at(ink.box(), 50, 55) == 255


def test_a_damaged_image_is_a_problem_error():
    with pytest.raises(ProblemError, match="cannot be read"):
        image_box(b"not a picture")
