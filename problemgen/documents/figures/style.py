"""The sizes, line weights and greys that all figures share."""

from problemgen.problems.figures.keys import LineStyle
from problemgen.typeset.marks import Pen

COLUMN_WIDTH = 470.0  # the same on either paper, so that lines and figures are too
LABEL_SIZE = 9.0
NUMBER_SIZE = 8.0

WALL = Pen(1.1)
OUTLINE = Pen(0.85, rounded=True)
THIN = Pen(0.45)
HATCH = Pen(0.35, 0.25)
GUIDE = Pen(0.6, dash=(2.5, 1.8))

SHADES = {"white": 1.0, "pale": 0.95, "light": 0.87, "mid": 0.68, "dark": 0.33, "black": 0.0}

SCHEMATIC_PENS: dict[LineStyle, Pen | None] = {
    "solid": OUTLINE,
    "dashed": Pen(0.55, dash=(3.5, 2.2)),
    "dotted": Pen(0.8, dash=(0.01, 2.2), rounded=True),
    "dash-dot": Pen(0.45, dash=(8, 2, 1.2, 2)),
    "thin": THIN,
    "thick": Pen(1.7, rounded=True),
    "none": None,
}
CURVE_PENS: dict[LineStyle, Pen | None] = {
    "solid": Pen(1.1, rounded=True),
    "dashed": Pen(1.1, dash=(6, 2.2)),
    "dotted": Pen(1.3, dash=(0.01, 2.6), rounded=True),
    "dash-dot": Pen(1.1, dash=(8, 1.8, 1.4, 1.8)),
    "thin": Pen(0.65, rounded=True),
    "thick": Pen(3.0, 0.6, rounded=True),
    "none": None,
}
