"""TeX mathematics as boxes."""

from problemgen.typeset.maths.lines import math_box, math_lines
from problemgen.units.tex import amount_tex, bold_tex, number_tex, unit_tex

__all__ = ["amount_tex", "bold_tex", "math_box", "math_lines", "number_tex", "unit_tex"]
