"""Reading a table that values are looked up in."""

from problemgen.errors import ProblemError
from problemgen.problems.formula.lookups import LookupTable, TableColumn
from problemgen.problems.loading.schema import LookupKeys
from problemgen.problems.text.symbols import default_symbol
from problemgen.problems.toml_files import at, exactly_one
from problemgen.units import parse_unit


def read_lookup(keys: LookupKeys) -> LookupTable:
    if keys.printed is None:
        remedy = "Add `printed = true`, or `printed = false` if students have the table elsewhere."
        raise ProblemError("it does not say whether the sheet prints it", remedy=remedy)
    columns = {}
    first = next(iter(keys.columns.values()))
    rows = len(first.values or first.names or ())
    for name, column in keys.columns.items():
        with at(f"columns.{name}"):
            exactly_one(column, "values", "names")
            names = tuple(column.names or ())
            if names and column.unit:
                raise ProblemError("a name has no unit", place="unit", remedy="Remove it.")
            values = tuple(column.values or map(float, range(len(names))))
            if len(values) != rows:
                cause = f"it has {len(values)} values, and the first column has {rows}"
                raise ProblemError(cause, remedy="Give every column a value for each row.")
            symbol, unit = column.symbol or default_symbol(name), parse_unit(column.unit)
            columns[name] = TableColumn(name, symbol, column.label, unit, values, names)
    return LookupTable(" ".join(keys.title.split()), columns, keys.printed)
