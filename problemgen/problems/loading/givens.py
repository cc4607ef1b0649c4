"""Reading the givens of a problem file."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from problemgen.errors import ProblemError, suggest
from problemgen.problems.formula.parse import parse_formula
from problemgen.problems.formula.tree import Expression
from problemgen.problems.loading.schema import GivenKeys, VariableKeys
from problemgen.problems.loading.scope import Scope
from problemgen.problems.model import Column, Given, Grid, Listed, Mistake
from problemgen.problems.symbols import default_symbol
from problemgen.problems.toml_files import at, exactly_one
from problemgen.units import parse_unit

Rows = Sequence[Mapping[str, float | str]]


def variable_fields(name: str, keys: VariableKeys) -> dict[str, Any]:
    """What givens and steps have in common."""
    with at("unit"):
        unit = parse_unit(keys.unit)
    symbol = keys.symbol or default_symbol(name)
    return {"name": name, "symbol": symbol, "unit": unit, "measure": keys.measure}


def table_texts(rows: Rows) -> tuple[Mapping[str, str], ...]:
    return tuple({k: v for k, v in row.items() if isinstance(v, str)} for row in rows)


def read_given_keys(name: str, keys: GivenKeys, tables: Mapping[str, Rows], scope: Scope) -> Given:
    exactly_one(keys, "value", "values", "range", "table")
    draw: Listed | Grid | Column
    if keys.range is not None:
        draw = _grid(keys.range, keys, scope)
    elif keys.step or keys.figures:
        raise ProblemError("`step` and `figures` go with `range`", remedy="Remove it.")
    elif keys.table is not None:
        draw = _column(name, keys.table, tables)
    else:
        draw = Listed(tuple(keys.values or [keys.value or 0.0]))
    mistakes = tuple(_mistakes(name, keys, scope))
    return Given(**variable_fields(name, keys), mistakes=mistakes, draw=draw, hidden=keys.hidden)


def _mistakes(name: str, keys: GivenKeys, scope: Scope) -> Iterator[Mistake]:
    for number, mistake in enumerate(keys.mistakes, start=1):
        with at(f"mistakes[{number}]"):
            if keys.hidden:
                raise ProblemError("no student sees a hidden given", remedy="Remove the mistake.")
            if mistake.formula is None or mistake.solve or mistake.between:
                remedy = f'Give the value that is used instead, as in formula = "2 * {name}".'
                raise ProblemError("a given's mistake takes a `formula` only", remedy=remedy)
            with at("formula"):
                wrong = parse_formula(mistake.formula, scope.vocabulary(name, hidden=False))
        yield Mistake(name, wrong, " ".join(mistake.says.split()), mistake.credit)


def _grid(ends: tuple[float | str, float | str], keys: GivenKeys, scope: Scope) -> Grid:
    exactly_one(keys, "step", "figures")

    def read(end: float | str) -> float | Expression:
        return parse_formula(end, scope.vocabulary()) if isinstance(end, str) else end

    with at("range"):
        low, high = map(read, ends)
        if isinstance(low, float) and isinstance(high, float) and low > high:
            raise ProblemError("its ends are the wrong way round", remedy="Put the lower first.")
    return Grid(low, high, keys.step, keys.figures)


def _column(name: str, table: str, tables: Mapping[str, Rows]) -> Column:
    if table not in tables:
        raise ProblemError(f"there is no table {table!r}", remedy=suggest(table, tables))
    values = []
    for number, row in enumerate(tables[table], start=1):
        if not isinstance(value := row.get(name), float):
            raise ProblemError(f"row {number} of table.{table} has no number for {name}")
        values.append(value)
    return Column(table, tuple(values))
