"""Excel's workbook format, read by openpyxl."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Any

import openpyxl
from openpyxl.utils.datetime import from_excel

from problemgen.exchange.tables.rows import Row
from problemgen.exchange.tables.workbooks.cells import Tally, Worksheet, number_text
from problemgen.exchange.tables.workbooks.xlsx_package import Package, vetted

# Excel's numbered formats for East Asian dates, which openpyxl takes for plain numbers.
_EAST_ASIAN_DATES = {*range(27, 37), *range(50, 59)}
_LITERALS = re.compile(r'"[^"]*"|\[[^]]*\]|[\\_*].')
_ESCAPE = re.compile(r"_x(00[0-9A-Fa-f]{2})_")
_LONGEST_FORMAT = 255


def sheets(archive: zipfile.ZipFile, tally: Tally) -> list[Worksheet]:
    package = vetted(archive, tally)
    with warnings.catch_warnings():
        # They are about what would be lost if the workbook were saved again.
        warnings.simplefilter("ignore")
        values = _pages(package, stored_values=True)
        # openpyxl gives a formula or its stored value, and never both.
        formulas = _pages(package, stored_values=False) if package.has_formulas else values
        return [_sheet(*pages, package, tally) for pages in zip(values, formulas, strict=True)]


def _pages(package: Package, *, stored_values: bool) -> list[Any]:
    book = openpyxl.load_workbook(
        io.BytesIO(package.data), read_only=True, data_only=stored_values, keep_links=False
    )
    return list(book.worksheets)


def _sheet(values: Any, formulas: Any, package: Package, tally: Tally) -> Worksheet:
    sheet = Worksheet(values.title, values.sheet_state != "visible")
    for line, (cells, sources) in enumerate(_rows(values, formulas), start=1):
        tally.visit(1 + len(cells))
        row = Row(line, [])
        for column, (cell, source) in enumerate(zip(cells, sources, strict=True)):
            if source.data_type == "f" and _is_uncalculated(cell, package):
                tally.put(row, column, str(getattr(source.value, "text", source.value)), False)
            elif cell.value not in (None, ""):
                tally.put(row, column, *_text(cell))
        tally.keep(sheet, row)
    return sheet


def _rows(values: Any, formulas: Any) -> Iterator[tuple[Any, Any]]:
    # Some programs state a smaller size than the sheet has.
    values.reset_dimensions()
    formulas.reset_dimensions()
    if formulas is values:
        return ((row, row) for row in values.rows)
    return zip(values.rows, formulas.rows, strict=True)


def _is_uncalculated(cell: Any, package: Package) -> bool:
    if cell.value is None:
        return bool(cell.data_type != "str")
    return package.uncalculated and cell.data_type == "n" and cell.value == 0


def _text(cell: Any) -> tuple[str, bool]:
    """The cell as its author meant it, and whether it is a number."""
    value = cell.value
    if cell.data_type == "n":
        if cell.style_array.numFmtId not in _EAST_ASIAN_DATES:
            code = _LITERALS.sub("", cell.number_format[:_LONGEST_FORMAT]).partition(";")[0]
            digits = len(code) if set(code) == {"0"} else 0
            return number_text(str(value), percent="%" in code, digits=digits), True
        value = from_excel(value, cell.parent.parent.epoch)
    if isinstance(value, bool):
        return str(value).upper(), False
    if isinstance(value, datetime):
        to_the_second = (value + timedelta(seconds=0.5)).replace(microsecond=0)
        return str(to_the_second).removesuffix(" 00:00:00"), False
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), str(value)), False
