"""Units and dimensions, and the reading of quantities as people type them."""

from problemgen.units.dimension import DIMENSIONLESS, Dimension
from problemgen.units.formatting import format_number
from problemgen.units.unit import Unit, convert, parse_unit, si_unit

__all__ = [
    "DIMENSIONLESS",
    "Dimension",
    "Unit",
    "convert",
    "format_number",
    "parse_unit",
    "si_unit",
]
