"""Reading a table that values are looked up in."""

from problemgen.errors import ProblemError
from problemgen.problems.formula.lookups import LookupTable, TableColumn
from problemgen.problems.loading.schema import LookupKeys
from problemgen.problems.text.symbols import default_symbol
from problemgen.problems.toml_files import at
from problemgen.units import parse_unit


def read_lookup(keys: LookupKeys) -> LookupTable:
    if keys.printed is None:
        remedy = "Add `printed = true`, or `printed = false` if students have the table elsewhere."
        raise ProblemError("it does not say whether the sheet prints it", remedy=remedy)
    columns = {}
    rows = len(next(iter(keys.columns.values())).values)
    for name, column in keys.columns.items():
        with at(f"columns.{name}"):
            if len(column.values) != rows:
                cause = f"it has {len(column.values)} values, and the first column has {rows}"
                raise ProblemError(cause, remedy="Give every column a value for each row.")
            symbol, unit = column.symbol or default_symbol(name), parse_unit(column.unit)
            columns[name] = TableColumn(name, symbol, column.label, unit, tuple(column.values))
    return LookupTable(" ".join(keys.title.split()), columns, keys.printed)
