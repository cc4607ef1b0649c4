"""Units and dimensions, and the reading of quantities as people type them."""

from problemgen.units.dimension import DIMENSIONLESS, Dimension
from problemgen.units.formatting import format_number
from problemgen.units.outcomes import DecimalMark, Measure, Mismatch, Parsed, Unreadable
from problemgen.units.reading import find_decimal_mark, read_given, read_quantity
from problemgen.units.unit import (
    Unit,
    convert,
    mistakable_words,
    parse_unit,
    plain_symbols,
    si_unit,
)

__all__ = [
    "DIMENSIONLESS",
    "DecimalMark",
    "Dimension",
    "Measure",
    "Mismatch",
    "Parsed",
    "Unit",
    "Unreadable",
    "convert",
    "find_decimal_mark",
    "format_number",
    "mistakable_words",
    "parse_unit",
    "plain_symbols",
    "read_given",
    "read_quantity",
    "si_unit",
]
